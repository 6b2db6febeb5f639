"""The Jordan-Chevalley decomposition."""

from typing import Any, overload

from fieldjordan.core.field import E, Field, Rational
from fieldjordan.core.matrix import Matrix, RationalRows, RawMatrix, square_matrix
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.progress import Job
from fieldjordan.forms.invariants import minpoly
from fieldjordan.forms.semisimple import semisimple_part, separable_radical


@overload
def jordan_chevalley(A: RationalRows, field: None = None) -> tuple[Matrix[Rational], Matrix[Rational]]: ...
@overload
def jordan_chevalley(A: Matrix[E] | RawMatrix, field: Field[E] | None = None) -> tuple[Matrix[E], Matrix[E]]: ...
def jordan_chevalley(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None) -> tuple[Matrix[Any], Matrix[Any]]:
    """Return (S, N) over A's own field, with A = S + N, S N = N S, S semisimple and N nilpotent.

    Both are polynomials in A. No eigenvalue is computed, and in characteristic 0 or over a prime field nothing is
    factored. An inseparable factor is an error.

    >>> from fieldjordan import jordan_chevalley
    >>> s, n = jordan_chevalley([[3, 1], [-1, 1]])
    >>> s.tolist() == [[2, 0], [0, 2]], n.tolist() == [[1, 1], [-1, -1]]
    (True, True)
    """
    with Job():
        a = square_matrix(A, field)
        m = minpoly(a)
        radical = separable_radical(m)
        s = a if radical == m else evaluate_at(semisimple_part(m, radical), a)
        return s, a - s
