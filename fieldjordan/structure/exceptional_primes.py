"""The primes at which a rational matrix changes its block structure.

Let p divide no denominator. Eigenvalues merge mod p exactly when p divides the discriminant of the product of the
distinct irreducible factors. Where none merge, a block breaks exactly when some Q(A)^k loses rank mod p.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import gcd, lcm
from random import Random
from typing import Any

from flint import fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, fmpz_poly

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.arithmetic.factoring import prime_divisors, read_primes, remove
from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import Field, Rational, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.io.matrices import square_matrix
from fieldjordan_domains.rationals import QQ

# A prime survives in a gcd of this many random minors by chance only if it is small, and so easy to find.
_MINORS = 3


def exceptional_primes(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> list[int]:
    """Return, ascending, the primes p at which a matrix over QQ has no reduction or changes its block structure.

    The structure is that over the algebraic closure, so a factor that merely splits mod p is no change. Merging
    eigenvalues and breaking blocks are. `primes` helps with a discriminant that does not factor within the effort
    limit.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        primes: Known primes, to divide out of that discriminant.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A list of primes, with none missing and none too many.

    Raises:
        InputError: A is not square.
        InputTypeError: A is not over QQ.
        FactoringError: A discriminant does not factor. Pass its primes as `primes`.

    See Also:
        `Matrix.over`, which reduces a matrix; `jordan_cases` for special values of parameters.

    >>> from fieldjordan import exceptional_primes
    >>> exceptional_primes([[1, 6], [0, 1]]), exceptional_primes([[1, 1], [0, 36]])
    ([2, 3], [5, 7])
    """
    with Job():
        a, hints = square_matrix(A, field, floats), read_primes(primes)
        if a.field is not QQ:
            raise InputTypeError(f"exceptional_primes needs a matrix over QQ, not over {field_name(a.field)}")
        found: set[int] = set()

        def new_primes(n: int, origin: str) -> list[int]:
            for p in found:
                n = remove(n, p)[0]
            return prime_divisors(abs(n), origin, hints)

        for denominator in sorted({int(e.denominator) for row in a.tolist() for e in row}):
            found.update(new_primes(denominator, "a denominator"))
        components = exponents_by_factor(elementary_divisors(a))
        for n in sorted({abs(n) for n in _discriminant_parts([q for q, _ in components])}):
            found.update(new_primes(n, "the discriminant of the eigenvalues"))
        for done, (q, exponents) in enumerate(components):
            for m, rank in _deciding_powers(a, q, exponents):
                suspects = new_primes(_multiple_of_minors(m, rank), "the minors of a polynomial in A")
                found.update(p for p in suspects if fmpz_mod_mat(m, fmpz_mod_ctx(p)).rank() < rank)
            report("Ranks modulo primes", done + 1, len(components))
        return sorted(found)


def _integers(values: Sequence[Rational]) -> list[int]:
    """Clear the denominators, whose primes are exceptional already."""
    scale = lcm(*(int(e.denominator) for e in values))
    return [int(e.numerator) * (scale // int(e.denominator)) for e in values]


def _discriminant_parts(factors: Sequence[Poly[Rational]]) -> Iterator[int]:
    """Yield each factor's discriminant and each pair's resultant, which are far easier to factor than their product."""
    polys: list[Any] = [fmpz_poly(_integers(q.coefficients)) for q in factors]
    yield from (int(f.discriminant()) for f in polys if f.degree() > 1)
    yield from (int(f.resultant(g)) for f, g in combinations(polys, 2))


def _deciding_powers(a: Matrix[Rational], q: Poly[Rational], exponents: Sequence[int]) -> Iterator[tuple[Any, int]]:
    """Yield integer multiples of powers Q(A)^k with their ranks. If these keep their ranks mod p, all powers do.

    Mod p the nullity of Q(A)^k is concave in k and at least that over QQ, which is linear between two block lengths.
    So if the two agree one step after a length, they agree up to the next.
    """
    steps = sorted(k for k in {1, *(e + 1 for e in exponents)} if k < exponents[0])
    if not steps:
        return
    n = a.shape[0]
    m = fmpz_mat(n, n, _integers([e for row in evaluate_at(q, a).tolist() for e in row]))
    for k in steps:
        yield m**k, n - q.degree * sum(min(e, k) for e in exponents)


def _multiple_of_minors(m: Any, rank: int) -> int:
    """Return a nonzero multiple of the gcd of m's largest nonzero minors: by Cauchy-Binet, each det(U m V) is one."""
    rng, n = Random(0), m.nrows()
    multiple = tried = 0
    while tried < _MINORS and multiple != 1:
        u, v = (fmpz_mat(rank, n, [rng.randint(-99, 99) for _ in range(rank * n)]) for _ in range(2))
        minor = int((u * m * v.transpose()).det())
        multiple, tried = gcd(multiple, minor), tried + (minor != 0)
    return multiple
