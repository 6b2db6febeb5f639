"""The discrete logarithm of a matrix, by the reduction of Menezes and Wu to the eigenvalues and the unipotent part."""

from collections.abc import Iterable, Iterator, Sequence
from math import lcm
from typing import Any, SupportsInt

from fieldjordan.arithmetic.cyclic_groups import SEARCH_BITS, past_effort, prime_log, prime_power_log, search
from fieldjordan.arithmetic.factoring import read_primes, remove
from fieldjordan.core.errors import InputTypeError, Use, VerificationError, quote
from fieldjordan.core.field import E, Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix, RawVector
from fieldjordan.core.scalars import integer, power
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.io.arguments import require_finite
from fieldjordan.io.matrices import square_matrix
from fieldjordan.io.operands import read_pair, read_vector
from fieldjordan.structure.cyclic_subspaces import cyclic_subspace
from fieldjordan.structure.orders.finite import root_order, root_order_primes, unipotent_order

#: Where a prime is past the effort, so many of the least exponents that agree with the other primes are still tried.
_SMALL_EXPONENTS = 2**24


def discrete_log(
    A: Matrix[Any] | RawMatrix,
    B: Matrix[Any] | RawMatrix | RawVector,
    field: Field[Any] | NamedField | None = None,
    *,
    start: Matrix[Any] | RawVector | None = None,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> int | None:
    """Return the least e >= 0 with A^e = B over a finite field, or with A^e v = B for a `start` v. A may be singular.

    The work is about the square root of the largest prime in an eigenvalue's order. Past 40 bits, the call raises
    `LimitError` unless e is small. What Jordan blocks add to the order costs nothing, however large the field.

    Args:
        A: A square `Matrix`, or data for one.
        B: Another of the same size. With a `start`, a vector.
        field: The field of the data. By default, the data's own.
        start: A vector: a sequence of entries, or a matrix of one row or one column.
        primes: Primes of q^d - 1, as in `order`. They are needed only if the call raises `FactoringError`.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        An int, or None.

    Raises:
        InputError: A is not square, B or the start does not fit it, or the field is infinite.
        LimitError: An eigenvalue's order has a prime of more than 40 bits, and e is not small.
        CapabilityError: The field is your own, and does not say that it is finite.
        FactoringError: The answer needs the primes of a number that does not factor. Pass them as `primes`.

    See Also:
        `order`, `matrix_root`, and `cyclic_subspace` for the polynomial of a start.

    >>> from fieldjordan import GF, Matrix, discrete_log
    >>> a = Matrix([[0, 1], [1, 1]], GF(7))
    >>> discrete_log(a, a**21), discrete_log(a, [[1, 1], [0, 1]]), discrete_log(a, [5, 1], start=[0, 1])
    (5, None, 5)
    """
    with Job():
        hints = read_primes(primes)
        if start is None:
            found = _power_as_residue(A, B, field, floats)
        else:
            found = _state_as_residue(A, B, start, field, floats)
        if found is None:
            return None
        r, minimal = found
        if r == r**0 % minimal:
            return 0
        e = _log_of_residue(r, minimal, hints)
        if e is not None and pow(monomial(r.field, 1), e, minimal) != r:
            raise VerificationError("A to the exponent that was found is not B")
        return e


def _power_as_residue(
    A: object, B: object, field: Field[Any] | NamedField | None, floats: Floats
) -> tuple[Poly[Any], Poly[Any]] | None:
    """Return the r with r(A) = B, and A's minimal polynomial, or None if there is no such r."""
    if isinstance(B, list | tuple) and B and all(isinstance(e, int | OperatorElement) for e in B):
        raise InputTypeError(f"{quote(B)} is a vector. For the steps from a vector v to it, add ", Use("start", "v"))
    a, b = read_pair(A, B, field, floats)
    require_finite(a.field, "discrete_log")
    if b == a**0:  # This needs no form: any modulus will do.
        return monomial(a.field, 0), monomial(a.field, 1)
    form = frobenius_form(a)
    minimal = form.blocks[-1].factor
    chain = form.P[:, a.shape[0] - minimal.degree :]  # Only multiples of the minimal polynomial kill its start.
    coefficients = chain.solve(b @ chain[:, :1])
    if coefficients is None or (r := poly(coefficients.T[0], a.field))(a) != b:
        return None
    return r, minimal


def _state_as_residue(
    A: Any, state: object, start: object, field: Field[Any] | NamedField | None, floats: Floats
) -> tuple[Poly[Any], Poly[Any]] | None:
    """Return the r with r(A) start = state, and the start's minimal polynomial, or None if there is no such r."""
    a = square_matrix(A, field, floats)
    require_finite(a.field, "discrete_log")
    v, w = read_vector(start, a, "the start", floats), read_vector(state, a, "the state B", floats)
    cyclic = cyclic_subspace(a, v)
    coefficients = cyclic.basis.solve(w.T)
    if coefficients is None:
        return None
    if cyclic.basis @ coefficients != w.T:
        raise VerificationError("the polynomial that was found does not take the start to B")
    return poly(coefficients.T[0], a.field), cyclic.minpoly


def _log_of_residue(r: Poly[E], minimal: Poly[E], hints: tuple[int, ...]) -> int | None:
    """Return the least e with x^e = r modulo a polynomial, or None."""
    x, factors = monomial(r.field, 1), minimal.factor()
    transient = next((e for q, e in factors if q == x), 0)
    if low := r % x**transient:
        return low.degree if pow(x, low.degree, minimal) == r else None
    found = _log_of_unit(r, minimal // x**transient, [(q, e) for q, e in factors if q != x], hints)
    if found is None:
        return None
    e, period = found
    return transient + (e - transient) % period


def _log_of_unit(
    r: Poly[E], modulus: Poly[E], factors: Sequence[tuple[Poly[E], int]], hints: tuple[int, ...]
) -> tuple[int, int] | None:
    """Return a logarithm of r and the order of x, modulo a polynomial that x does not divide, or None."""
    x, one, p = monomial(r.field, 1), r**0, r.field.characteristic
    if not factors:
        return 0, 1
    orders = [root_order(q, hints) for q, _ in factors]
    if any(pow(r, order, q) != one for (q, _), order in zip(factors, orders, strict=True)):
        return None
    period = lcm(*orders) * unipotent_order(p, max(e for _, e in factors))
    e, known, hard = 0, 1, []
    for prime, f, order in _prime_parts(factors, orders, hints):
        if prime != p and prime.bit_length() > SEARCH_BITS:
            hard.append(prime)
            continue
        others, exponent = remove(order, prime)
        digit = _unipotent_log if prime == p else prime_log
        residue = prime_power_log(pow(x, others, f), pow(r, others, f), f, prime, exponent, digit)
        if residue is None:
            return None
        size = prime**exponent
        e, known = e + known * ((residue - e) * pow(known, -1, size) % size), known * size
    left = r * pow(x, -e, modulus) % modulus
    if left == one:
        return e, period
    if pow(left, period // known, modulus) != one:
        return None
    steps = search(pow(x, known, modulus), left, modulus, _SMALL_EXPONENTS)
    if steps is None:
        raise past_effort(max(hard))
    return e + known * steps, period


def _prime_parts(
    factors: Sequence[tuple[Poly[E], int]], orders: Sequence[int], hints: tuple[int, ...]
) -> Iterator[tuple[int, Poly[E], int]]:
    """Yield each prime of x's order, with a modulus under which x has all of its power, and x's order under that."""
    pairs = [(q, order) for (q, _), order in zip(factors, orders, strict=True)]
    (q, longest), order = max(zip(factors, orders, strict=True), key=lambda pair: pair[0][1])
    if longest > 1:
        p = q.field.characteristic
        yield p, q**longest, order * unipotent_order(p, longest)
    for prime in sorted({prime for q, _ in pairs for prime in root_order_primes(q, hints)}):
        yield prime, *max(pairs, key=lambda pair: (remove(pair[1], prime)[1], -pair[0].degree))


def _unipotent_log(base: Poly[E], target: Poly[E], modulus: Poly[E], p: int) -> int | None:
    """Return the only possible logarithm to a base 1 + z of order p, from (1 + z)^d = 1 + d z modulo z^2."""
    z, w = base - 1, target - 1
    if not w:
        return 0
    common = z.gcd(modulus)
    finer = common.gcd(modulus // common)
    quotient, remainder = divmod(w, common)
    ratio = quotient * pow(z // common, -1, finer) % finer
    if remainder or ratio.degree != 0:
        return None
    d = ratio.coefficients[0]
    if power(base.field, d, p) != d:
        return None
    if isinstance(d, SupportsInt) and integer(base.field, int(d)) == d:
        return int(d) % p
    return prime_log(base, target, modulus, p)  # Nothing tells which multiple of one this element is.
