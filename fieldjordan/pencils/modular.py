"""A matrix of integers modulo any m: its inverse, solutions, kernel and powers."""

from math import gcd
from operator import mul
from typing import Any

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, NotInvertibleError, VerificationError, quote
from fieldjordan.core.field import Rational, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.scalars import repeat
from fieldjordan.io.arguments import natural
from fieldjordan.pencils import howell
from fieldjordan.pencils.integers import Integers, from_rows, integer_rows, to_rows
from fieldjordan_domains.rationals import QQ


def read_modulus(modulus: object) -> int:
    """Check the `modulus` argument of a call."""
    m = natural(modulus, "the modulus", 1)
    if m.bit_length() > limits.MODULUS_BITS:
        raise LimitError(f"a modulus may have {limits.MODULUS_BITS} bits at most")
    return m


def residues(a: Matrix[Any], m: int, role: str = "A") -> fmpz_mat:
    """Return a matrix of integers with its entries reduced."""
    if a.field.characteristic:
        raise InputError(f"a modulus goes with a matrix of integers, and {role} is over {field_name(a.field)}")
    rows = integer_rows(a, [f"With a modulus, {role} must hold integers"])
    return fmpz_mat(*a.shape, [e % m for row in rows for e in row])


def _result(rows: list[list[int]], width: int, m: int) -> Matrix[Rational]:
    return Integers().matrix([[e % m for e in row] for row in rows], width)


def _prove(difference: fmpz_mat, m: int, claim: str) -> None:
    if any(e % m for e in difference.entries()):
        raise VerificationError(f"{claim} fails modulo {quote(m)}")


def _solution(a: fmpz_mat, b: fmpz_mat, m: int) -> list[list[int]] | None:
    """The solutions of [-B A] v = 0 must hold one that begins with each unit vector."""
    count, width = b.ncols(), b.ncols() + a.ncols()
    joined = from_rows([left + right for left, right in zip(to_rows(-b), to_rows(a), strict=True)], width)
    found = howell.pivots(joined, m)
    if found and found[0].column < count:
        return None
    x = to_rows(howell.solution_lattice(found, m, width, count))[count:]
    _prove(a * from_rows(x, count) - b, m, "A X = B")
    return x


def solve(a: Matrix[Any], b: Matrix[Any], modulus: object) -> Matrix[Any] | None:
    """Return one X with A X = B modulo m, or None."""
    m = read_modulus(modulus)
    x = _solution(residues(a, m), residues(b, m, "the right side"), m)
    return None if x is None else _result(x, b.shape[1], m)


def inverse(a: Matrix[Any], modulus: object) -> Matrix[Any]:
    """Return the X with A X = I modulo m, or raise."""
    x = solve(a, Matrix.identity(QQ, a.shape[0]), modulus)
    if x is None:
        m = read_modulus(modulus)
        shared = quote(gcd(int(residues(a, m).det()), m))
        raise NotInvertibleError(f"the matrix has no inverse modulo {quote(m)}: {shared} divides its determinant too")
    return x


def kernel(a: Matrix[Any], modulus: object) -> Matrix[Any]:
    """Return columns that generate the solutions of A v = 0 modulo m: their Hermite form, without its zero columns."""
    m, width = read_modulus(modulus), a.shape[1]
    own = residues(a, m)
    lattice = howell.solution_lattice(howell.pivots(own, m), m, width, width)
    _prove(own * lattice, m, "A v = 0")
    columns = [column for column in to_rows(lattice.transpose()) if any(e % m for e in column)]
    return _result(columns, width, m).T


def raised(a: fmpz_mod_mat, exponent: int) -> fmpz_mod_mat:
    """Return a power, for an exponent >= 0 of any length."""
    return repeat(mul, a, exponent) if exponent else a**0


def power(a: Matrix[Any], exponent: int, modulus: object) -> Matrix[Any]:
    """Return any integer power modulo m."""
    m, n = read_modulus(modulus), a.shape[0]
    with Job():
        base = fmpz_mod_mat(residues(inverse(a, m) if exponent < 0 else a, m), fmpz_mod_ctx(m))
        return _result(to_rows(raised(base, abs(exponent))), n, m)
