"""A closed form with decimal coefficients."""

from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import ceil, prod
from typing import Any

import sympy
from flint import acb, acb_mat, arb

from fieldjordan.core.errors import FieldJordanError
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.sympy_types import Expr
from fieldjordan.functions.formula import Formula
from fieldjordan.functions.numeric.balls import Evaluator, Mode, Modes
from fieldjordan.functions.realization import Realization, parameters_of
from fieldjordan.functions.scalars import Power, Scalar
from fieldjordan.functions.scaling import with_radicands
from fieldjordan_domains.algebraic import NoValueError, is_negligible, precisions
from fieldjordan_domains.algebraic.symbolic import Radical, accurate_float, expression, to_float
from fieldjordan_domains.shared.threads import current_precision, working_precision

#: The bits that are carried beyond those of the answer.
_GUARD_BITS = 64
#: A ball that holds zero at this precision is taken to be zero, if it is below every double.
_ZERO_BITS = 2048


def _is_accurate(z: acb, bits: int) -> bool:
    may_vanish = current_precision() >= _ZERO_BITS
    return all(
        x.rel_accuracy_bits() >= bits or (may_vanish and x.contains(0) and is_negligible(x)) for x in (z.real, z.imag)
    )


def in_decimals(e: Expr, digits: int) -> Expr:
    """Return an expression with each number that is no integer as a decimal."""
    if e.is_number:
        value = e if e.is_Number else accurate_float(e, 4 * digits + _GUARD_BITS)  # `evalf` proves no digit.
        return e if e.is_Integer or value is None else value.evalf(digits)
    if e.is_Add or e.is_Mul:
        number = e.func(*(part for part in e.args if part.is_number))
        return e.func(
            in_decimals(number, digits), *(in_decimals(part, digits) for part in e.args if not part.is_number)
        )
    if e.is_Pow and e.exp.is_Rational:
        return in_decimals(e.base, digits) ** e.exp
    is_plain = e.is_Pow or str(type(e).__module__).startswith("sympy.functions.elementary")
    return e.func(*(in_decimals(part, digits) for part in e.args)) if is_plain else e


def _cancellation(evaluator: Evaluator, f: Scalar, found: Modes, unit: acb) -> list[arb]:
    """Return how many times each entry's terms exceed their sum, with f's variables at 1, 2 and 4 units."""
    samples = [dict.fromkeys(f.variables, unit * k) for k in (1, 2, 4)]
    modes = acb_mat([[evaluator.coefficient(mode, values) for mode in found.modes] for values in samples])

    def sizes(a: acb_mat) -> acb_mat:
        return acb_mat(a.nrows(), a.ncols(), list(map(abs, a.entries())))

    def largest(a: acb_mat) -> list[arb]:
        return [max(z.abs_lower() for z in column) for column in a.transpose().tolist()]

    terms, sums = largest(sizes(modes) * sizes(found.rows)), largest(modes * found.rows)
    return [term / total if term else arb(1) for term, total in zip(terms, sums, strict=True)]


def _spare_digits(formula: Formula) -> list[int]:
    """Return the digits that each entry's terms lose by cancelling, as those of two close rates do.

    They are measured at one point of the parameters, on the time scale 1 and on that of the matrix.
    """
    f, spare = formula.f, [0] * prod(formula.system.shape)
    point = {symbol: Fraction(809 + 131 * i, 1000) for i, symbol in enumerate(formula.parameters.values())}
    evaluator = Evaluator(formula.system, lambda: formula.expansion, f, point) if point else formula.evaluator
    for bits in (256, _ZERO_BITS):
        with suppress(FieldJordanError), working_precision(bits):  # Some formulas have no numerical value.
            found = evaluator.modes(bits)
            if not (found and found.modes):
                continue
            fastest = max(mode.root.abs_upper() for mode in found.modes)
            unit = acb(len(found.modes)) if isinstance(f, Power) else 1 / acb(fastest or 1)
            ratios = [_cancellation(evaluator, f, found, scale) for scale in (acb(1), unit)]
            spare = [max(map(_digits_lost, pair)) for pair in zip(*ratios, strict=True)]
            if all(ratio.is_finite() for row in ratios for ratio in row):
                break
    return spare


def _digits_lost(ratio: arb) -> int:
    """The loss of less than a digit is not made up for, and a sum that vanishes has none to lose."""
    return ceil(float(ratio.log_base(10))) if ratio.is_finite() and ratio > 10 else 0


def _accurate_modes(evaluator: Evaluator, bits: int) -> Modes:
    for precision in precisions(2 * bits):
        with working_precision(precision):
            found = evaluator.modes(precision)
            balls = [*found.rows.entries(), *(mode.root for mode in found.modes)] if found else []
            if found and all(_is_accurate(z, bits) for z in balls):
                return found
    raise AssertionError


def _numbers(evaluator: Evaluator, bits: int) -> list[Expr]:
    """Return the entries of a closed form without variables."""
    for precision in precisions(2 * bits):
        with working_precision(precision):
            balls, is_real = evaluator.entries(precision, {}) or ([acb("nan")], False)
            balls = [acb(z.real) for z in balls] if is_real else balls
            if all(_is_accurate(z, bits) for z in balls):
                break
    return [to_float(z, bits) for z in balls]


def _functions_of(mode: Mode, f: Scalar, is_real: bool, bits: int) -> list[tuple[acb, Expr]]:
    """Return functions, each with the weight by which the mode's coefficient gives its own."""
    if mode.factor.degree == 1:
        return [(acb(1), f.expression(mode.order, -expression(mode.factor.coefficients[0])))]
    root = mode.root
    upper = Radical(to_float(acb(root.real), bits), abs(to_float(acb(root.imag), bits)))
    parts = f.parts(mode.order, upper) if is_real and upper.imaginary != 0 else None
    if parts is None:
        return [(acb(1), f.expression(mode.order, to_float(root, bits)))]
    return [(acb(2), parts[0]), (acb(0, 2), parts[1])] if root.imag > 0 else []


def _entries(evaluator: Evaluator, f: Scalar, digits: int) -> list[Expr]:
    """Return the entries of a closed form without parameters, row by row. They have more digits than asked for."""
    bits = 4 * digits + _GUARD_BITS
    if not f.variables:
        with suppress(NoValueError):  # An undefined function stays as it is.
            return _numbers(evaluator, bits)
    found = _accurate_modes(evaluator, bits)
    terms: list[list[Any]] = [[] for _ in range(found.rows.ncols())]
    with working_precision(bits):
        for mode, row in zip(found.modes, found.rows.tolist(), strict=True):
            functions = _functions_of(mode, f, found.is_real, bits)
            is_real = len(functions) == 2 or (found.is_real and mode.root.imag.is_zero())
            for (weight, function), (entry, z) in product(functions, zip(terms, row, strict=True)):
                c = acb((weight * z).real) if is_real else weight * z
                entry.append(to_float(c, bits) * function)
    return [sympy.Add(*entry) for entry in terms]


def _by_linearity(formula: Formula, digits: int) -> Expr:
    """Return L f(M) R where only L and R hold parameters, with the terms of each mode together."""
    left, matrix, right = (a.to_sympy() for a in formula.system.matrices)
    inner = Formula(Realization.of(Matrix(matrix)), formula.f)
    middle = sympy.Matrix(*matrix.shape, _entries(inner.evaluator, formula.f, digits))
    own = formula.f.symbols().values()

    def gathered(entry: Expr) -> Expr:
        modes: dict[Any, Any] = {}
        for term in sympy.Add.make_args(sympy.expand_mul(entry, deep=False)):
            c, mode = term.as_independent(*own, as_Add=False) if own else (term, sympy.S.One)
            modes[mode] = modes.get(mode, 0) + c
        return sympy.Add(*(c * mode for mode, c in modes.items()))

    return with_radicands((left * middle).applyfunc(gathered) * right, formula.system).applyfunc(gathered)


def decimal_matrix(formula: Formula, digits: int) -> Any:
    """Return a formula with decimal coefficients. Eigenvalues that hold parameters stay exact."""
    shape = formula.system.shape
    matrix: Any
    places = [digits + spare for spare in _spare_digits(formula)] if formula.variables else [digits] * prod(shape)
    most = max(places, default=digits)
    if not formula.parameters:
        matrix = sympy.Matrix(*shape, _entries(formula.evaluator, formula.f, most))
    elif not parameters_of(formula.system.matrix):
        matrix = _by_linearity(formula, most)
    else:
        matrix = sympy.Matrix(*shape, lambda i, j: formula.entry(int(i), int(j)))
    return sympy.Matrix(*shape, list(map(in_decimals, matrix, places)))
