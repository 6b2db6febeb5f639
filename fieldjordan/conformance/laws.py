"""`check_field`: a field's laws and capabilities, tested on seeded samples."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import combinations
from math import isqrt
from operator import mul
from random import Random
from typing import Any, TypeAlias, cast

from fieldjordan.conformance.kernels import matrix_laws, poly_laws
from fieldjordan.core.errors import VerificationError, quote
from fieldjordan.core.factoring.cantor_zassenhaus import cantor_zassenhaus
from fieldjordan.core.field import (
    E,
    Entry,
    FactoringField,
    Field,
    FiniteField,
    capabilities,
    field_name,
    finite_order,
    generators_of,
    read_capabilities,
)
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.scalars import integer, power, repeat
from fieldjordan.io.libraries.recognition import as_field

#: A law's name, a test that it holds, and the values that it is tested on.
Law: TypeAlias = tuple[str, Callable[..., bool], tuple[Any, ...]]

_NO_ZERO_DIVISORS = "no product of nonzero elements is 0 (is its modulus irreducible?)"
_TRIPLES = 200
_TRIAL_DIVISORS = 10**4


def check_field(field: Field[Entry] | NamedField, *, samples: tuple[Entry, ...] | list[Entry] = ()) -> None:
    """Test a field's laws, and its capabilities against the generic defaults.

    The elements tested are made from 0, 1, the field's `random_element` and `generators` if it has them, and `samples`.
    Give samples for an infinite field that is more than its prime field.

    Args:
        field: Any field, usually one of your own.
        samples: More elements to test.

    Raises:
        VerificationError: A law is broken. The message names it and the values.

    See Also:
        `Field`, `MatrixKernel`, `PolyKernel`.

    >>> from fieldjordan import GF, check_field
    >>> check_field(GF(9))
    """
    field = as_field(field)
    read_capabilities(field)
    rng = Random(0)
    elements: list[Entry] = []
    _hold(field, _constant_laws(field))
    _hold(field, iter([("the operations take any elements", _collect, (field, samples, rng, elements))]))
    for laws in (_arithmetic_laws, _finite_laws, _order_laws, poly_laws, _factoring_laws, matrix_laws):
        _hold(field, laws(field, elements, rng))


def _hold(field: Field[E], laws: Iterator[Law]) -> None:
    name = "the operations take any elements"
    values: tuple[Any, ...] = ()
    try:
        for name, holds, values in laws:  # noqa: B007 - the error below names them
            if not holds(*values):
                break
        else:
            return
        cause, raised = None, ""
    except Exception as error:  # Whatever a user's field raises, the law is broken.
        cause, raised = error, f" ({type(error).__name__}: {error})"
    where = f" at {', '.join(map(quote, values))}" if values else ""
    raise VerificationError(f"{field_name(field)} breaks the law that {name}{where}{raised}") from cause


def _collect(field: Field[E], samples: list[E], rng: Random, elements: list[E]) -> bool:
    seeds = [*(integer(field, k) for k in (0, 1, -1, 2, 3, 5)), *samples, *generators_of(field).values()]
    if (draw := capabilities(field).random_element) is not None:
        seeds += [draw(rng) for _ in range(12)]
    elements += seeds
    elements += [field.add(field.mul(rng.choice(seeds), rng.choice(seeds)), rng.choice(seeds)) for _ in range(12)]
    elements += [field.inv(a) for a in seeds if a != seeds[0]]
    return True


def _constant_laws(field: Field[E]) -> Iterator[Law]:
    def is_zero_or_prime() -> bool:
        p = field.characteristic
        if p == 0 or p < 2:
            return p == 0
        return all(p % d for d in range(2, min(isqrt(p), _TRIAL_DIVISORS) + 1)) and pow(6, p, p) == 6 % p

    def ones(count: int) -> E:
        return repeat(field.add, field.element(1), count)

    yield "the characteristic is 0 or a prime", is_zero_or_prime, ()
    yield "equal elements compare equal with ==", lambda: field.element(1) == field.element(1), ()
    yield "0 and 1 differ", lambda: field.element(0) != field.element(1), ()
    if field.characteristic:
        yield "p ones add up to 0 in characteristic p", lambda: ones(field.characteristic) == field.element(0), ()
    else:
        yield (
            "no sum of ones is 0 in characteristic 0",
            lambda: all(ones(k) != field.element(0) for k in range(1, 300)),
            (),
        )
    if capabilities(field).ints_are_multiples:
        yield "element(k) is k ones, as ints_are_multiples says", lambda k: field.element(k) == ones(k), (1009,)


def _arithmetic_laws(field: Field[E], elements: list[E], rng: Random) -> Iterator[Law]:
    add, times, zero, one = field.add, field.mul, field.element(0), field.element(1)
    for a in elements:
        yield "element(a) is a", lambda a: field.element(a) == a, (a,)
        yield "a + 0 = a", lambda a: add(a, zero) == a, (a,)
        yield "a * 1 = a", lambda a: times(a, one) == a, (a,)
        yield "a + neg(a) = 0", lambda a: add(a, field.neg(a)) == zero, (a,)
        yield "a * inv(a) = 1", lambda a: a == zero or times(a, field.inv(a)) == one, (a,)
    for _ in range(_TRIPLES):
        a, b, c = rng.choices(elements, k=3)
        yield "addition commutes", lambda a, b: add(a, b) == add(b, a), (a, b)
        yield "multiplication commutes", lambda a, b: times(a, b) == times(b, a), (a, b)
        yield "addition is associative", lambda a, b, c: add(add(a, b), c) == add(a, add(b, c)), (a, b, c)
        yield "multiplication is associative", lambda a, b, c: times(times(a, b), c) == times(a, times(b, c)), (a, b, c)
        yield (
            "multiplication distributes",
            lambda a, b, c: times(a, add(b, c)) == add(times(a, b), times(a, c)),
            (a, b, c),
        )


def _finite_laws(field: Field[E], elements: list[E], rng: Random) -> Iterator[Law]:
    if capabilities(field).order is None:
        return
    yield "a field with an order has random_element", lambda: capabilities(field).is_finite, ()
    finite, p = cast(FiniteField[E], field), field.characteristic
    q = finite.order
    degree = next(k for k in range(1, q.bit_length() + 2) if p < 2 or p**k >= q)
    yield "the order is a power of the characteristic", lambda: p**degree == q, ()
    for a in elements[:16]:
        yield "a^order = a, as it is where the modulus is irreducible", lambda a: power(field, a, q) == a, (a,)

    def draws(seed: int) -> list[E]:
        source = Random(seed)
        return [finite.random_element(source) for _ in range(64)]

    def leaves(subfield_order: int) -> bool:
        return any(power(field, a, subfield_order) != a for a in draws(1))

    def has_no_zero_divisor(a: E, k: int) -> bool:
        """Where a^(p^k) = a, a field has only 0 and 1 for the idempotent that a gives, and a product of fields more."""
        if power(field, a, p**k) != a:
            return True
        zero, one = field.element(0), field.element(1)
        if p == 2:
            return reduce(field.add, (power(field, a, 2**i) for i in range(k))) in (zero, one)
        return power(field, a, (p**k - 1) // 2) in (zero, one, field.neg(one))

    for k in (k for k in range(1, degree + 1) if degree % k == 0):
        for a in draws(1)[:24]:
            yield _NO_ZERO_DIVISORS, partial(has_no_zero_divisor, k=k), (a,)
    yield "random_element depends on its generator alone", lambda: draws(1) == draws(1), ()
    yield "random_element varies", lambda: draws(1) != draws(2), ()
    for k in range(1, degree):
        if degree % k == 0:
            yield "random_element reaches all `order` elements, beyond any subfield", leaves, (p**k,)


def _order_laws(field: Field[E], elements: list[E], rng: Random) -> Iterator[Law]:
    key = capabilities(field).sort_key
    if key is None:
        return
    for a, b in combinations(elements, 2):
        yield (
            "sort_key orders different elements, and only those",
            lambda a, b: (key(a) < key(b)) + (key(b) < key(a)) == (a != b),
            (a, b),
        )


def _factoring_laws(field: Field[E], elements: list[E], rng: Random) -> Iterator[Law]:
    if capabilities(field).factor is None:
        return
    one = monomial(field, 0)

    def factors(f: Poly[E]) -> list[tuple[Poly[E], int]]:
        return [(q.monic(), e) for q, e in cast(FactoringField[E], field).factor(f) if q.degree > 0]

    def agrees(f: Poly[E]) -> bool:
        return set(factors(f)) == set(cantor_zassenhaus(f, cast(FiniteField[E], field)))

    for _ in range(6):
        parts = [poly([*rng.choices(elements, k=degree), field.element(1)], field) for degree in (1, 1, 2)]
        f = reduce(mul, parts) * parts[0]
        yield "factor's result multiplies back", lambda f: reduce(mul, (q**e for q, e in factors(f)), one) == f, (f,)
        yield (
            "factor's factors are coprime",
            lambda f: all(g.gcd(h) == one for (g, _), (h, _) in combinations(factors(f), 2)),
            (f,),
        )
        for part in parts:
            yield (
                "factor's factors are irreducible",
                lambda f, part: all(q.gcd(part) in (one, q) for q, _ in factors(f)),
                (f, part),
            )
        if finite_order(field) is not None:
            yield "factor agrees with the default", agrees, (f,)
