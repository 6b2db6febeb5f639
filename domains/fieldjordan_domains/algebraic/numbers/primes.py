"""Primes at which a number field can be reduced, and the way back from residues to rationals."""

from collections.abc import Iterator, Sequence
from itertools import count

import gmpy2
from flint import fmpq_poly, fmpz_mod_poly_ctx, fq_default_ctx, nmod_mat, nmod_poly

from fieldjordan_domains.algebraic import crossovers
from fieldjordan_domains.shared.threads import exclusive, lazy

_LARGE = 2**61
#: Finding a root, and factoring, take time in proportion to the prime's length.
_SMALL = 2**20


def reduce(f: fmpq_poly, p: int) -> nmod_poly | None:
    """Return a rational polynomial mod p, or None if p divides its denominator."""
    denominator = int(f.denom() % p)
    return nmod_poly(f.numer(), p) * pow(denominator, -1, p) if denominator else None


def _frobenius(f: nmod_poly, p: int) -> nmod_poly:
    """Return x^p - x mod f, which vanishes at f's roots in GF(p)."""
    x = nmod_poly([0, 1], p) % f
    return x.pow_mod(p, f) - x


class Prime:
    """A prime modulo which the modulus is squarefree, so that the field reduces to a product of finite fields."""

    def __init__(self, p: int, modulus: nmod_poly) -> None:
        self.p, self._modulus = p, modulus

    @lazy
    def factors(self) -> list[nmod_poly]:
        """The moduli of those fields."""
        return [q for q, _ in self._modulus.factor()[1]]

    @lazy
    def fields(self) -> list[fq_default_ctx]:
        """The fields, as FLINT's contexts."""
        ring = fmpz_mod_poly_ctx(self.p)
        moduli = (ring([int(c) for c in q.coeffs()]) for q in self.factors)
        return [fq_default_ctx(self.p, modulus=q, check_prime=False, check_modulus=False) for q in moduli]

    @lazy
    def forward(self) -> nmod_mat:
        """The matrix that takes a row of coefficients to its coefficients in all the fields, side by side."""
        powers, rows = [nmod_poly([1], self.p)] * len(self.factors), []
        for _ in range(self._modulus.degree()):
            rows.append([power[i] for power, q in zip(powers, self.factors, strict=True) for i in range(q.degree())])
            powers = [power.left_shift(1) % q for power, q in zip(powers, self.factors, strict=True)]
        return nmod_mat(rows, self.p)

    @lazy
    def backward(self) -> nmod_mat:
        """The inverse of `forward`."""
        return self.forward.inv()


class Primes:
    """The primes of one field. Each kind is searched for once, as far as it is needed.

    A find is stored at its own place, so two threads that make it store it once.
    """

    def __init__(self, modulus: fmpq_poly) -> None:
        self._modulus = modulus
        self._any: list[Prime] = []
        self._split: list[Prime] = []
        self._roots: list[tuple[int, int]] = []
        #: Where the search for primes that split stands, and how many more it may try.
        self._last, self._budget = _LARGE, 2 * crossovers.PRIMES_TO_SUBSTITUTION_RARITY

    def _after(self, p: int) -> tuple[int, nmod_poly]:
        while True:  # Only the finitely many primes in the modulus's denominator and discriminant are passed over.
            p = int(gmpy2.next_prime(p))
            image = reduce(self._modulus, p)
            if image is not None and image.gcd(image.derivative()).degree() == 0:
                return p, image

    def large(self) -> Iterator[Prime]:
        """Yield word-sized primes without end."""
        for i in count():
            if i == len(self._any):
                self._any[i : i + 1] = [Prime(*self._after(self._any[i - 1].p if i else _LARGE))]
            yield self._any[i]

    @exclusive()
    def split(self, wanted: int) -> list[Prime] | None:
        """Return this many primes above 2^61 at which the modulus has all its roots, or None if they are too rare."""
        while len(self._split) < wanted and self._budget:
            p, image = self._after(self._last)
            found = [Prime(p, image)] if _frobenius(image, p).is_zero() else []
            budget = self._budget - 1 + len(found) * crossovers.PRIMES_TO_SUBSTITUTION_RARITY
            self._split, self._last, self._budget = self._split + found, p, budget
        return self._split[:wanted] if len(self._split) >= wanted else None

    def roots(self) -> Iterator[tuple[int, int]]:
        """Yield, without end, primes p with a root r of the modulus: the generator maps to r in GF(p)."""
        for i in count():
            p = self._roots[i - 1][0] if i else _SMALL
            while i == len(self._roots):  # By Chebotarev's theorem, at least one prime in `degree` has a root.
                p, image = self._after(p)
                linear = image.gcd(_frobenius(image, p))
                if linear.degree() > 0:
                    self._roots[i : i + 1] = [(p, min(int(root) for root, _ in linear.roots()))]
            yield self._roots[i]


def image_at(values: Sequence[fmpq_poly], p: int, root: int) -> nmod_poly | None:
    """Return the polynomial over GF(p) with the images of these coefficients, or None unless it has their degree."""
    images = [image for value in values if (image := reduce(value, p)) is not None]
    if len(images) < len(values):
        return None
    f = nmod_poly([image(root) for image in images], p)
    return f if f.degree() == len(values) - 1 else None
