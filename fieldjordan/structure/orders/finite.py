"""The order of x modulo a polynomial over a finite field."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import gcd, prod
from typing import Any

from fieldjordan.arithmetic.cyclotomic import CyclotomicPart, group_order_parts
from fieldjordan.arithmetic.factoring import (
    OrderBounds,
    common_multiple,
    is_prime,
    read_primes,
    remove,
    thorough_parts,
    unfactored,
)
from fieldjordan.core.factoring.factors import is_irreducible
from fieldjordan.core.field import E, Field, finite_order
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import NamedField, RawPoly
from fieldjordan.core.text.printing import shorten
from fieldjordan.io.arguments import read_poly, require_finite

# Experiments meet the same few small polynomials again and again.
_REMEMBERED_DEGREE = 16


def is_primitive(
    poly: Poly[Any] | RawPoly, field: Field[Any] | NamedField | None = None, *, primes: Iterable[int] = ()
) -> bool:
    """Tell whether a polynomial of degree d over GF(q) is irreducible with roots of order q^d - 1.

    Args:
        poly: A `Poly`, a `galois.Poly`, or text or coefficients (lowest first) with a field. It need not be monic.
        field: The field of text or coefficients.
        primes: Primes of q^d - 1, for when it does not factor within the effort limit.

    Returns:
        True if each root generates the multiplicative group of GF(q^d).

    Raises:
        InputError: The field is infinite.
        CapabilityError: The field is your own, and does not say that it is finite.
        FactoringError: The answer needs the primes of a number that does not factor. Pass them as `primes`.

    See Also:
        `order`, `Poly.is_irreducible`.

    >>> from fieldjordan import GF, is_primitive
    >>> is_primitive("x^4 + x + 1", GF(2)), is_primitive("x^4 + x^3 + x^2 + x + 1", GF(2))
    (True, False)
    """
    with Job():
        f, hints = read_poly(poly, field).monic(), read_primes(primes)
        q = require_finite(f.field, "is_primitive")
        if f.degree < 1 or not f % monomial(f.field, 1) or not is_irreducible(f):
            return False
        # A "no" often shows at a known prime, so no composite part is factored until all of those have passed.
        projections = list(_projections(_x(f), f, _group_parts(f, hints)))
        if any(_is_one(pow(y, base ** (e - 1), f)) for (base, e), y in projections):
            return False
        order = common_multiple(_part_order(y, f, part) for part, y in projections)
        return order.multiple == q**f.degree - 1 and order.exact() == order.multiple


def root_order(q: Poly[E], hints: tuple[int, ...]) -> int:
    """Return the multiplicative order of a root of an irreducible polynomial other than x."""
    order = root_order_bounds(q, hints)
    if order.cause is not None:
        raise unfactored(order.cause.number, _group_order_text(q))
    return order.divisor


def root_order_bounds(q: Poly[E], hints: tuple[int, ...]) -> OrderBounds:
    """Return what the effort tells about `root_order`."""
    return (_remembered_order if q.degree <= _REMEMBERED_DEGREE else _root_order)(q, hints)


def root_order_primes(q: Poly[E], hints: tuple[int, ...]) -> list[int]:
    """Return the primes of `root_order`, which has had to find them all."""
    order = root_order(q, hints)
    bases = [base for base, _ in _group_parts(q, hints) if gcd(base, order) > 1]
    return [
        prime for base in bases for prime in ([base] if is_prime(base) else thorough_parts(base)) if order % prime == 0
    ]


def unipotent_order(p: int, exponent: int) -> int:
    """Return ord(Q^exponent) / ord(Q) in characteristic p: the least power of p that reaches the exponent."""
    power = 1
    while power < exponent:
        power *= p
    return power


def _root_order(q: Poly[E], hints: tuple[int, ...]) -> OrderBounds:
    return common_multiple(_part_order(y, q, part) for part, y in _projections(_x(q), q, _group_parts(q, hints)))


_remembered_order = lru_cache(maxsize=4096)(_root_order)


def _x(q: Poly[E]) -> Poly[E]:
    return monomial(q.field, 1) % q


def _is_one(y: Poly[E]) -> bool:
    return y.degree == 0 and y == y**0


def _prime_degree(q: Poly[E]) -> int:
    """Return the degree over the prime field of the field that q's roots generate."""
    return q.degree * remove(finite_order(q.field) or 1, q.field.characteristic)[1]


def _group_parts(q: Poly[E], hints: tuple[int, ...]) -> tuple[CyclotomicPart, ...]:
    return group_order_parts(q.field.characteristic, _prime_degree(q), hints)


def _projections(y: Poly[E], q: Poly[E], parts: Sequence[CyclotomicPart]) -> Iterator[tuple[CyclotomicPart, Poly[E]]]:
    """Yield each part with y to the power of all the others. Halving shares the work between them."""
    if len(parts) < 2 or _is_one(y):
        yield from ((part, y) for part in parts)
        return
    # The halves have about equal numbers of bits, so that the largest parts leave the recursion soonest.
    sizes = [base.bit_length() * exponent for base, exponent in parts]
    cut = min(range(1, len(parts)), key=lambda i: abs(sum(sizes[:i]) - sum(sizes[i:])))
    for done, (kept, others) in enumerate(((parts[:cut], parts[cut:]), (parts[cut:], parts[:cut]))):
        report("Powers of x", done, 2)
        yield from _projections(pow(y, prod(base**exponent for base, exponent in others), q), q, kept)


def _group_order_text(q: Poly[E]) -> str:
    return f"{shorten(str(q.field.characteristic))}^{_prime_degree(q)} - 1"


def _part_order(y: Poly[E], q: Poly[E], part: CyclotomicPart, *, last_try: bool = False) -> OrderBounds:
    """Bound the order of y, which divides the part. A composite base is factored only if the order involves it."""
    base, exponent = part
    if _is_one(y):
        return OrderBounds(1, 1)
    if not is_prime(base) and not last_try:
        finer = [CyclotomicPart(b, remove(base, b)[1] * exponent) for b in thorough_parts(base)]
        return common_multiple(_part_order(z, q, piece, last_try=True) for piece, z in _projections(y, q, finer))
    power = 1
    while power < exponent and not _is_one(y := pow(y, base, q)):
        power += 1
    if is_prime(base):
        return OrderBounds(base**power, base**power)
    return OrderBounds(1, base**power, unfactored(base, _group_order_text(q)))
