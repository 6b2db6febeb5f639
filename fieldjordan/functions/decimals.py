"""A closed form with decimal coefficients."""

from typing import Any

import sympy
from flint import acb, arb

from fieldjordan.core.matrix import Matrix
from fieldjordan.functions.evaluating import Evaluator, Mode, Modes
from fieldjordan.functions.formulas import Formula
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.scaling import with_radicands
from fieldjordan.functions.settling import is_negligible
from fieldjordan.functions.systems import System, parameters_of
from fieldjordan_domains.algebraic import precisions
from fieldjordan_domains.algebraic.symbolic import Radical, expression, to_float
from fieldjordan_domains.shared.threads import working_precision

#: The bits that are carried beyond those of the answer.
_GUARD_BITS = 64


def in_decimals(e: Any, digits: int) -> Any:
    """Return an expression with each number that is no integer as a decimal."""
    if e.is_number:
        return e if e.is_Integer else e.evalf(digits)
    if e.is_Add or e.is_Mul:
        number = e.func(*(part for part in e.args if part.is_number))
        return e.func(
            in_decimals(number, digits), *(in_decimals(part, digits) for part in e.args if not part.is_number)
        )
    if e.is_Pow and e.exp.is_Rational:
        return in_decimals(e.base, digits) ** e.exp
    is_plain = e.is_Pow or type(e).__module__.startswith("sympy.functions.elementary")
    return e.func(*(in_decimals(part, digits) for part in e.args)) if is_plain else e


def _accurate_modes(evaluator: Evaluator, bits: int) -> Modes:
    def is_accurate(x: arb) -> bool:
        return bool(x.rel_accuracy_bits() >= bits or (x.contains(0) and is_negligible(x)))

    for precision in precisions(2 * bits):
        with working_precision(precision):
            found = evaluator.modes(precision)
        balls = [*found.rows.entries(), *(mode.root for mode in found.modes)] if found else []
        if found and all(is_accurate(z.real) and is_accurate(z.imag) for z in balls):
            return found
    raise AssertionError


def _waves(mode: Mode, f: Scalar, is_real: bool, bits: int) -> list[tuple[acb, Any]]:
    """Return functions, each with the weight by which the mode's coefficient gives its own."""
    if mode.factor.degree == 1:
        return [(acb(1), f.expression(mode.order, -expression(mode.factor.coefficients[0])))]
    root = mode.root
    upper = Radical(to_float(acb(root.real), bits), abs(to_float(acb(root.imag), bits)))
    parts = f.parts(mode.order, upper) if is_real and upper.imaginary != 0 else None
    if parts is None:
        return [(acb(1), f.expression(mode.order, to_float(root, bits)))]
    return [(acb(2), parts[0]), (acb(0, 2), parts[1])] if root.imag > 0 else []


def _entries(evaluator: Evaluator, f: Scalar, digits: int) -> list[Any]:
    """Return the entries of a closed form without parameters, row by row. They have more digits than asked for."""
    bits = 4 * digits + _GUARD_BITS
    found = _accurate_modes(evaluator, bits)
    terms: list[list[Any]] = [[] for _ in range(found.rows.ncols())]
    with working_precision(bits):
        for mode, row in zip(found.modes, found.rows.tolist(), strict=True):
            waves = _waves(mode, f, found.is_real, bits)
            is_real = len(waves) == 2 or (found.is_real and mode.root.imag.is_zero())
            for (weight, wave), (entry, z) in ((wave, pair) for wave in waves for pair in zip(terms, row, strict=True)):
                entry.append(to_float(acb((weight * z).real) if is_real else weight * z, bits) * wave)
    return [sympy.Add(*entry) for entry in terms]


def _by_linearity(formula: Formula, digits: int) -> Any:
    """Return L f(M) R where only L and R hold parameters, with the terms of each wave together."""
    left, matrix, right = (a.to_sympy() for a in formula.system.matrices)
    inner = Formula(System.of(Matrix(matrix)), formula.f)
    middle = sympy.Matrix(*matrix.shape, _entries(inner.evaluator, formula.f, digits))
    own = formula.f.symbols().values()

    def gathered(entry: Any) -> Any:
        waves: dict[Any, Any] = {}
        for term in sympy.Add.make_args(sympy.expand_mul(entry, deep=False)):
            c, wave = term.as_independent(*own, as_Add=False) if own else (term, sympy.S.One)
            waves[wave] = waves.get(wave, 0) + c
        return sympy.Add(*(c * wave for wave, c in waves.items()))

    return with_radicands((left * middle).applyfunc(gathered) * right, formula.system).applyfunc(gathered)


def decimal_matrix(formula: Formula, digits: int) -> Any:
    """Do the work of `ClosedForm.numeric`. Eigenvalues that hold parameters stay exact."""
    shape = formula.system.shape
    if not formula.parameters:
        matrix = sympy.Matrix(*shape, _entries(formula.evaluator, formula.f, digits))
    elif not parameters_of(formula.system.matrix):
        matrix = _by_linearity(formula, digits)
    else:
        matrix = sympy.Matrix(*shape, lambda i, j: formula.entry(int(i), int(j)))
    return matrix.applyfunc(lambda entry: in_decimals(entry, digits))
