"""The Jordan-Chevalley decomposition."""

from typing import Any, overload

from fieldjordan.core.field import E, Entry, Field, Rational, entries_grow
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.scalars import divide
from fieldjordan.forms.invariants import minpoly
from fieldjordan.forms.semisimple import semisimple_part, separable_radical
from fieldjordan.io.matrices import square_matrix


@overload
def jordan_chevalley(
    A: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> tuple[Matrix[Rational], Matrix[Rational]]: ...
@overload
def jordan_chevalley(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[Matrix[Entry], Matrix[Entry]]: ...
def jordan_chevalley(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[Matrix[Any], Matrix[Any]]:
    """Return (S, N) over A's own field, with A = S + N, S N = N S, S semisimple and N nilpotent.

    Both are polynomials in A. No eigenvalue is computed, and in characteristic 0 or over a prime field nothing is
    factored. An inseparable factor is an error.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats are read, as in `Matrix`.

    Returns:
        The semisimple part and the nilpotent part, each a `Matrix`.

    Raises:
        InputError: A is not square, or a factor is inseparable.

    See Also:
        `jordan_form`, `primary_components`.

    >>> from fieldjordan import jordan_chevalley
    >>> s, n = jordan_chevalley([[3, 1], [-1, 1]])
    >>> s.tolist() == [[2, 0], [0, 2]], n.tolist() == [[1, 1], [-1, -1]]
    (True, True)
    """
    with Job():
        a = square_matrix(A, field, floats)
        m = minpoly(a)
        radical = separable_radical(m)
        if radical == m:
            return a, a - a
        nilpotent = _at_matrix(monomial(a.field, 1) - semisimple_part(m, radical), radical, a)
        return a - nilpotent, nilpotent


def _at_matrix(f: Poly[E], divisor: Poly[E], a: Matrix[E]) -> Matrix[E]:
    """Return f(A) for a multiple f of the divisor, with the long coefficients in as few products as can be."""
    if not entries_grow(a.field):
        return evaluate_at(f, a)
    kernel, quotient = kernel_of(a), f // divisor
    whole = kernel.primitive(kernel.from_polys([quotient], quotient.degree + 1), 1)[0]  # It has no denominators.
    power = evaluate_at(divisor, a)
    total = power * whole[0]
    for c in whole[1:]:
        power = power @ a
        total = kernel.add_scaled(total, power, c)
    return total * divide(a.field, quotient.coefficients[-1], whole[-1])
