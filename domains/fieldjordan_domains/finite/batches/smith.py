"""The Smith form of a few relations. Their determinant kills the whole space, so entries are kept reduced modulo it."""

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.batches.polys import degree, divide, set_constant, set_shifted, subtract_product
from fieldjordan_domains.finite.batches.relations import ROWS_USED, SIDE
from fieldjordan_domains.finite.dispatch import by_class
from fieldjordan_domains.finite.scalars import Scalars

#: Rows of the polynomials. Invariant factor t ends in `FACTORS + t`. All are known only up to a constant factor.
CHARPOLY, _QUOTIENT, _SPARE, _REST, FACTORS = range(ROWS_USED, ROWS_USED + 5)
ROW_COUNT = FACTORS + SIDE


@by_class
def _multiply(field: Scalars, polys: Array, a: int, b: int) -> None:
    """Replace a by -a b."""
    set_shifted(field, polys, _SPARE, a, 0)
    set_constant(field, polys, a, 0)
    subtract_product(field, polys, a, b, _SPARE)


@by_class
def _cancel(field: Scalars, polys: Array, a: int, b: int) -> None:
    """Divide a by its divisor b."""
    if degree(field, polys, b) > 0:
        divide(field, polys, a, b, _QUOTIENT)
        set_shifted(field, polys, a, _QUOTIENT, 0)


@by_class
def _gcd(field: Scalars, polys: Array, a: int, b: int) -> None:
    """Replace a by its greatest common divisor with b."""
    if degree(field, polys, a) == 0:
        return
    set_shifted(field, polys, _SPARE, b, 0)
    last, rest = _SPARE, a
    while degree(field, polys, rest) > 0:
        divide(field, polys, last, rest, _QUOTIENT)
        last, rest = rest, last
    if degree(field, polys, rest) == 0:
        set_constant(field, polys, a, 1)
    elif last != a:
        set_shifted(field, polys, a, last, 0)


@by_class
def _swap(field: Scalars, polys: Array, a: int, b: int) -> None:
    if a != b:
        set_shifted(field, polys, _SPARE, a, 0)
        set_shifted(field, polys, a, b, 0)
        set_shifted(field, polys, b, _SPARE, 0)


@by_class
def _move_least(field: Scalars, polys: Array, last: int) -> None:
    """Bring an entry of least degree to the corner (last, last) of the leading block, which is not all zero."""
    row, column, least = last, last, 2 * SIDE
    for i in range(last, -1, -1):
        for j in range(last, -1, -1):
            size = degree(field, polys, i * SIDE + j)
            if 0 <= size < least:
                row, column, least = i, j, size
    for j in range(last + 1):
        _swap(field, polys, row * SIDE + j, last * SIDE + j)
    for i in range(last + 1):
        _swap(field, polys, i * SIDE + column, i * SIDE + last)


@by_class
def _clear_corner(field: Scalars, polys: Array, last: int) -> bool:
    """Reduce the corner's column and then its row modulo the corner. Tell whether both became zero."""
    corner, is_clear = last * SIDE + last, True
    for i in range(last):
        divide(field, polys, i * SIDE + last, corner, _QUOTIENT)
        is_clear &= degree(field, polys, i * SIDE + last) < 0
        for j in range(last):
            subtract_product(field, polys, i * SIDE + j, _QUOTIENT, last * SIDE + j)
            if degree(field, polys, i * SIDE + j) > degree(field, polys, CHARPOLY):
                divide(field, polys, i * SIDE + j, CHARPOLY, _SPARE)
    if not is_clear or degree(field, polys, corner) == 0:
        return is_clear
    for j in range(last):
        divide(field, polys, last * SIDE + j, corner, _QUOTIENT)
        is_clear &= degree(field, polys, last * SIDE + j) < 0
    return is_clear


@by_class
def find_charpoly(field: Scalars, polys: Array, count: int) -> None:
    """Write the determinant of the triangle of relations."""
    set_shifted(field, polys, CHARPOLY, 0, 0)
    for t in range(1, count):
        _multiply(field, polys, CHARPOLY, t * SIDE + t)


@by_class
def find_factors(field: Scalars, polys: Array, count: int) -> None:
    """Write `count` invariant factors, each dividing the next, given the determinant. The first may be constants."""
    for i in range(count):
        for j in range(i + 1, count):
            set_constant(field, polys, i * SIDE + j, 0)
    largest = FACTORS + count - 1
    set_shifted(field, polys, largest, CHARPOLY, 0)
    for last in range(count - 1, 0, -1):
        factor = largest - last
        if last > 1:
            while True:  # A remainder has a lower degree than the corner, so this ends.
                _move_least(field, polys, last)
                if _clear_corner(field, polys, last):
                    break
        set_shifted(field, polys, factor, last * SIDE + last, 0)
        # The first factor of a 2 by 2 block is the gcd of its entries, and the second is what remains.
        for other in (0, SIDE, 1, CHARPOLY):
            if last == 1 or other == CHARPOLY:
                _gcd(field, polys, factor, other)
        _cancel(field, polys, largest, factor)
    if count > 2:
        _make_chain(field, polys, count)


@by_class
def _make_chain(field: Scalars, polys: Array, count: int) -> None:
    """Replace pairs of factors by their gcd and their lcm, until each divides the next."""
    for a in range(FACTORS, FACTORS + count):
        for b in range(a + 1, FACTORS + count):
            if degree(field, polys, a) > 0:
                set_shifted(field, polys, _REST, a, 0)
                _gcd(field, polys, a, b)
                _cancel(field, polys, _REST, a)
                _multiply(field, polys, b, _REST)
