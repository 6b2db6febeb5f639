"""The shortest recurrence of rational terms, from those modulo primes. Euclid's remainders would be far longer."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz_mod_poly_ctx

from fieldjordan.core.field import Field, Rational
from fieldjordan.core.poly import Poly, wrap_poly
from fieldjordan.core.poly_kernel import poly_kernel
from fieldjordan.core.progress import report
from fieldjordan.core.recurrences import annihilates, recurrence
from fieldjordan_domains.shared.remainders import combine, fractions, primes_from

_PRIMES = 2**62


def rational_recurrence(terms: Sequence[fmpq], field: Field[Rational]) -> Poly[Rational]:
    """Return a monic polynomial of least degree that annihilates the terms.

    If the least degree modulo a prime is d, and there are 2 d terms or more, then their Hankel matrix of size d is
    invertible there. So it is over QQ, and no lower degree will do. All but finitely many primes give the true degree
    and the true residues, so the loop ends.
    """
    count, kernel = len(terms), poly_kernel(field)
    backwards = fmpq_poly(list(reversed(terms)))
    cleared = backwards.numer()
    integers = [cleared[k] for k in reversed(range(count))]
    series = wrap_poly(kernel, backwards)
    by_degree: dict[int, tuple[list[int], int]] = {}
    for done, p in enumerate(primes_from(_PRIMES), 1):
        found = fmpz_mod_poly_ctx(p).minpoly([term % p for term in integers])
        degree = found.degree()
        if 2 * degree > count:
            break
        known, modulus = by_degree.get(degree, ([0] * (degree + 1), 1))
        known, modulus = by_degree[degree] = combine(known, modulus, found.coeffs(), p), modulus * p
        is_due = done & (done - 1) == 0
        if is_due and (coefficients := fractions(known, modulus)) is not None:
            f = wrap_poly(kernel, fmpq_poly(coefficients))
            if f.degree == degree and annihilates(f, series, count):
                return f
        report("Recurrences modulo primes", done, 1 << done.bit_length())
    return recurrence(series, count)
