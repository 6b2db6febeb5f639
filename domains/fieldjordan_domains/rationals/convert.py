"""Rationals between gmpy2, FLINT and SymPy. They go through ints, since none knows the others' types."""

from functools import cache
from typing import Any

from flint import fmpq
from gmpy2 import mpq

from fieldjordan.core.field import Rational


def to_fmpq(e: Rational) -> fmpq:
    """Return FLINT's rational for an element of QQ."""
    return fmpq(int(e.numerator), int(e.denominator))


def to_mpq(x: Any) -> Rational:
    """Return the element of QQ for an int, an `fmpz` or an `fmpq`."""
    return mpq(int(x.p), int(x.q)) if type(x) is fmpq else mpq(int(x))


def to_sympy(e: Rational) -> Any:
    """Return SymPy's rational for one of gmpy2's numbers."""
    import sympy

    return sympy.Rational(int(e.numerator), int(e.denominator))


@cache
def teach_sympy() -> None:
    """Register gmpy2's numbers with SymPy. Where it runs on FLINT, it would take `x * A[0, 0]` through a float."""
    import sympy  # noqa: F401  # Waits for another thread that is still importing it, as the next line would not.
    from sympy.core.sympify import converter

    for kind in (type(mpq(0)), type(mpq(0).numerator)):
        converter.setdefault(kind, to_sympy)
