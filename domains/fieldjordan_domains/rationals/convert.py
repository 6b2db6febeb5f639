"""Rationals between gmpy2 and FLINT. They go through ints, since neither library knows the other's types."""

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
