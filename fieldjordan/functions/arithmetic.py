"""Sums and products of closed forms.

Two with one function f add as a direct sum. Since exp(tM) K exp(tN) is the exponential of Z -> M Z + Z N at K, two
exponentials multiply to another, and so do two powers. Two functions of one matrix combine as functions. In any other
pair, one is written out, and counts as a constant matrix.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from operator import add, mul, sub
from typing import Any

import sympy

from fieldjordan.algorithms.chain import chain
from fieldjordan.core import limits
from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.bulk import is_zero
from fieldjordan.core.errors import FieldJordanError, InputError, LimitError, NameClashError
from fieldjordan.core.matrix import Matrix
from fieldjordan.functions.analytic import Analytic, as_analytic
from fieldjordan.functions.formula import Formula
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.scalars import Evolution, Exponential, Power, Scalar
from fieldjordan.io.operands import over_one_field
from fieldjordan_domains.algebraic.symbolic import Signs
from fieldjordan_domains.shared.threads import exclusive

#: The function of a constant, whose M is 0.
_EXP = Exponential(Fraction(1))
_Found = tuple[Realization, Scalar] | None


def constant(value: Matrix[Any]) -> Formula:
    """Return a matrix as a formula."""
    width = value.shape[1]
    system = Realization.of(Matrix.zeros(value.field, width, width))
    return Formula(replace(system, left=value, row_radicands=(1,) * value.shape[0]), _EXP)


def _has_time(f: Scalar) -> bool:
    return isinstance(f, Evolution) and f.time is not None


def _is_constant(formula: Formula) -> bool:
    return formula.plain.f == _EXP and is_zero(formula.plain.system.matrix)


def _in_terms_of(formula: Formula, f: Scalar) -> Realization | None:
    """Return a system that has the same value under another function, or None."""
    own, system = formula.f, formula.system
    if own == f:
        return system
    if not isinstance(f, Evolution):
        return None
    if _is_constant(formula):
        system = formula.plain.system
        return replace(system, matrix=system.matrix**0) if isinstance(f, Power) else system
    if isinstance(own, Exponential) and isinstance(f, Exponential) and f.exponent != 0:
        ratio = sympy.cancel(own.exponent / f.exponent)
        if not sympy.fraction(ratio)[1].free_symbols:
            return system.having(system.left, system.matrix.kron(Matrix([[ratio]])), system.right)
    if isinstance(own, Power) and isinstance(f, Power) and f.time:
        offset = own.exponent.xreplace({f.exponent: sympy.S.Zero})
        slope = sympy.cancel((own.exponent - offset) / f.exponent)
        if all(k.is_Integer and k.is_nonnegative for k in (slope, offset)):
            return replace(
                system, matrix=system.matrix ** int(slope), right=system.matrix ** int(offset) @ system.right
            )
    return None


def _with_one_function(first: Formula, second: Formula) -> tuple[Realization, Realization, Scalar] | None:
    candidates = sorted([first.f, second.f], key=_has_time, reverse=True)
    for f in (*candidates, _EXP):
        if (a := _in_terms_of(first, f)) and (b := _in_terms_of(second, f)):
            return a, b, f
    return None


def _of_one_matrix(operation: Callable[[Any, Any], Any], f: Scalar, g: Scalar) -> Analytic:
    first, second = as_analytic(f), as_analytic(g)
    return Analytic(operation(first.formula, second.formula.xreplace({second.z: first.z})), first.z)


def _sum(first: Formula, second: Formula) -> _Found:
    if found := _with_one_function(first, second):
        a, b, f = found
        b = b.rescaled(a.row_radicands, a.column_radicands)
        if (a.matrix, a.right) == (b.matrix, b.right):
            return a.having(a.left + b.left, a.matrix, a.right), f
        matrix = Matrix.block_diagonal([a.matrix, b.matrix])
        return a.having(Matrix.block([[a.left, b.left]]), matrix, Matrix.block([[a.right], [b.right]])), f
    a, b = first.system, second.system
    for operation, left in ((add, b.left), (sub, -b.left)):
        if a == replace(b, left=left):
            return a, _of_one_matrix(operation, first.f, second.f)
    return None


def _joined(a: Realization, b: Realization) -> tuple[Realization, Matrix[Any], Realization]:
    """Return the outside of a product, the matrix K between its two functions, and the second system."""
    b = b.rescaled(a.column_radicands, b.column_radicands)
    return replace(a, column_radicands=b.column_radicands), a.right @ b.left, b


def _product(first: Formula, second: Formula) -> _Found:
    if _is_constant(second):
        a, between, b = _joined(first.system, second.plain.system)
        return a.having(a.left, a.matrix, between @ b.right), first.f
    if _is_constant(first):
        a, between, b = _joined(first.plain.system, second.system)
        return a.having(a.left @ between, b.matrix, b.right), second.f
    found = _with_one_function(first, second)
    if found and isinstance(found[2], Evolution):
        return _evolving_product(*_joined(*found[:2]), isinstance(found[2], Exponential)), found[2]
    a, between, b = _joined(first.system, second.system)
    if a.matrix == b.matrix and between @ a.matrix == a.matrix @ between:
        return a.having(a.left, a.matrix, between @ b.right), _of_one_matrix(mul, first.f, second.f)
    return None


def _evolving_product(a: Realization, between: Matrix[Any], b: Realization, is_flow: bool) -> Realization:
    """Return L f(M) K f(N) R. Its state is Z = f(M) K f(N), row by row, with one copy for each column of the answer."""
    left, m, k, n, right = over_one_field([a.left, a.matrix, between, b.matrix, b.right])
    if m == n and m @ k == k @ m:
        return a.having(left, m + m if is_flow else m @ m, k @ right)
    width, size = right.shape[1], m.shape[0] * n.shape[0]
    if size * width > limits.PRODUCT_SIZE:
        raise LimitError(
            f"the product needs a matrix of size {size * width}, and the limit is {limits.PRODUCT_SIZE}. Multiply by a"
            " vector first, or multiply the values of evaluate() or to_sympy()"
        )
    if is_zero(k) or not width:
        return a.having(left @ k, n, right)
    step = m.kron(n**0) + (m**0).kron(n.T) if is_flow else m.kron(n.T)
    start = Matrix([[e for row in k for e in row]], k.field).T
    outputs = [left.kron(right.T[j : j + 1]) for j in range(width)]
    if conditions_of(k.field) is None:  # With parameters, the zeros of the larger matrix keep the formulas short.
        orbit = chain(start.T, step.T)
        step = Matrix.companion(orbit.order)
        start, outputs = (step**0)[:, :1], [output @ orbit.rows.T for output in outputs]
    copies = Matrix.identity(k.field, width)
    return a.having(Matrix.block([outputs]), copies.kron(step), copies.kron(start))


def _written_out(formula: Formula) -> Formula:
    height, width = formula.system.shape
    return constant(Matrix([[formula.entry(i, j) for j in range(width)] for i in range(height)]))


def _attempts(first: Formula, second: Formula) -> Iterator[tuple[Formula, Formula]]:
    """Yield the pair as it is, and with one or both written out. exp(tA) and A^n stay as they are if they can."""
    keeps_first = _has_time(first.f) or not _has_time(second.f)
    ways = [(False, False), (not keeps_first, keeps_first), (keeps_first, not keeps_first), (True, True)]
    kept, other = (first, second) if keeps_first else (second, first)
    if _has_time(kept.f) and isinstance(other.f, Exponential) and not other.f.variables and not _is_constant(other):
        ways[:2] = ways[1::-1]  # Beside exp(B), the t of exp(tA) would become a mere parameter.
    for writes_first, writes_second in ways:
        with suppress(FieldJordanError):
            yield _written_out(first) if writes_first else first, _written_out(second) if writes_second else second


def _in_shared_symbols(first: Formula, second: Formula) -> tuple[Formula, Formula]:
    """Return both with one symbol for each name. A variable that is only a name takes the other's symbol."""
    symbols: dict[str, Any] = {}
    for formula in (first, second):
        is_name = isinstance(formula.f, Evolution) and isinstance(formula.f.argument, str)
        for name, symbol in (formula.parameters if is_name else formula.symbols()).items():
            if symbols.setdefault(name, symbol) != symbol:
                raise NameClashError.of(name)
    return replace(first, f=first.f.in_symbols(symbols)), replace(second, f=second.f.in_symbols(symbols))


@exclusive()
def combined(first: Formula, second: Formula, *, is_product: bool) -> Formula:
    """Return the sum or the product of two formulas whose shapes fit."""
    known = tuple(dict.fromkeys([*first.known, *second.known]))
    Signs(known).require_consistent()
    for pair in _attempts(*_in_shared_symbols(first, second)):
        if found := (_product if is_product else _sum)(*pair):
            return Formula(*found, known).checked()
    raise InputError(
        f"{first.f.title} and {second.f.title} are not functions of one kind or of one matrix, and their entries lie in"
        " no field of ours. Combine the values of evaluate() or to_sympy()"
    )
