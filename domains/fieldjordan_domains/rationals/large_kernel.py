"""Large matrices over QQ: integers in limbs over one denominator where that pays, and FLINT's matrices elsewhere."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from math import gcd, lcm, prod

import numpy as np
from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from fieldjordan.core.bulk import beside
from fieldjordan.core.cores import share
from fieldjordan.core.field import Rational
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.memory import require_memory
from fieldjordan.core.poly import Poly, wrap_poly
from fieldjordan.core.poly_kernel import poly_kernel
from fieldjordan.core.progress import report
from fieldjordan.core.spot_check import agree, fixed_numbers
from fieldjordan.core.sweep import complement
from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array, index_array
from fieldjordan_domains.rationals import crossovers, lifting, limbs, products, remaindering, spectrum
from fieldjordan_domains.rationals.factoring import integer_factors
from fieldjordan_domains.rationals.views import ViewKernel, is_small, limbs_if_even
from fieldjordan_domains.shared.remainders import primes_from

_Matrix = Matrix[Rational]

#: Residues below 2^28 times limbs, summed over the limbs of any entry that has them, stay within int64.
_CHECK_PRIMES = 2**27
#: A matrix is sparse if fewer than one entry in this many is not zero.
_SPARSE = 8
_TILE = 100
#: Scaling Krylov vectors of so many limbs is worth a thread.
_SHARED_LIMBS = 2**14


def _suits_limbs(a: Array, b: Array) -> bool:
    """Tell whether the product of two matrices is exact on limbs, and quicker there than on FLINT."""
    length = min(len(a), len(b))
    if length <= crossovers.FLINT_OVER_SPARSE_LIMBS:
        return products.can_multiply(a, b)
    sparse = [np.count_nonzero(m.any(axis=0)) * _SPARSE < m[0].size for m in (a, b)]
    mean_length = np.count_nonzero(a.any(axis=2)) // a.shape[1]  # A row's limbs that are all zero cost nothing.
    is_long = min(mean_length, len(b)) > crossovers.FLINT_OVER_FULL_LIMBS and min(*a.shape[1:], b.shape[2]) > _TILE
    is_long_and_sparse = sparse[0] and (sparse[1] or mean_length > crossovers.FLINT_OVER_SPARSE_LIMBS)
    return products.can_multiply(a, b) and not is_long and not is_long_and_sparse


def _residue(e: Rational, p: int) -> int:
    return int(e.numerator % p) * pow(int(e.denominator % p), -1, p) % p


class LargeRationalKernel(ViewKernel):
    """The arithmetic and the elimination. Each falls back on FLINT where an operand has no limbs."""

    def add_scaled(self, a: _Matrix, b: _Matrix, c: Rational) -> _Matrix:
        both = self.scaled_all([a, b])
        if both is None:
            return self.of_flint(self.flint.add_scaled(self.as_flint(a), self.as_flint(b), c))
        (first, lower), (second, other) = both
        denominator = lcm(lower, other * int(c.denominator))
        multiple = int(c.numerator) * (denominator // (other * int(c.denominator)))
        second = limbs.scaled(second, abs(multiple))
        total = limbs.combined(limbs.scaled(first, denominator // lower), second, multiple)
        return self.in_lower_terms(total, denominator)

    def add_diagonal(self, a: _Matrix, c: Rational) -> _Matrix:
        found = self.scaled_all([a])
        if found is None or found[0].denominator % int(c.denominator):
            return super().add_diagonal(a, c)
        (integers, denominator), places = found[0], np.arange(a.shape[0])
        digits = limbs.digits_of(int(c.numerator) * (denominator // int(c.denominator)))
        shift = np.broadcast_to(digits[:, np.newaxis, np.newaxis], (len(digits), 1, len(places)))
        diagonal = limbs.combined(integers[:, np.newaxis, places, places], shift)
        total = limbs.padded(integers, len(diagonal)).copy()
        total[:, places, places] = limbs.padded(diagonal, len(total))[:, 0]
        return self.of_limbs(total, denominator)

    def mul(self, a: _Matrix, b: _Matrix) -> _Matrix:
        both = self.scaled_all([a, b])
        if both is None or not _suits_limbs(both[0].integers, both[1].integers):
            return self.of_flint(self._mul_in_tiles(self.as_flint(a), self.as_flint(b)))
        (left, lower), (right, other) = both
        require_memory(4 * (len(left) + len(right)) * a.shape[0] * b.shape[1], "this product")
        return self.in_lower_terms(products.product(left, right), lower * other)

    def _mul_in_tiles(self, a: _Matrix, b: _Matrix) -> _Matrix:
        """Multiply on FLINT. Between tiles Ctrl-C is seen, and a long entry slows only the tiles that it meets."""
        (rows, inner), columns, flint = a.shape, b.shape[1], self.flint
        if min(rows, inner, columns) <= 2 * _TILE:
            return flint.mul(a, b)
        panels, strips = [b[:, at : at + _TILE] for at in range(0, columns, _TILE)], []
        for at in range(0, rows, _TILE):
            left = a[at : at + _TILE]
            strips.append(beside(flint, [flint.mul(left, panel) for panel in panels]))
            report("Multiplying", at, rows)
        return flint.stack(strips)

    def krylov(self, vectors: _Matrix, b: _Matrix, depth: int) -> _Matrix:
        if depth == 1:
            return self.wrap(self.storage(vectors), *vectors.shape)
        both = self.scaled_all([vectors, b])
        if both is None or not products.can_multiply(both[1].integers, both[1].integers):
            return self.of_flint(self.flint.krylov(self.as_flint(vectors), self.as_flint(b), depth))
        (start, lower), (right, other) = both
        factor, steps, (count, n) = products.RightFactor(right), [start], vectors.shape
        with blas.one_thread():
            while len(steps) < depth:
                # The chain at most doubles, so the last check of memory covers these steps.
                stretch = min(depth - len(steps), len(steps), factor.steps_at_once(steps[-1]))
                steps += factor.images(steps[-1], stretch)
                require_memory(6 * depth * steps[-1].size, "these Krylov vectors")
                report("Krylov vectors", len(steps), depth)
            if other > 1:
                steps = share(
                    lambda k: limbs.scaled(steps[k], other ** (depth - 1 - k)),
                    range(depth),
                    threads=1 + steps[-1].size // _SHARED_LIMBS,
                )
        rows = limbs.stacked([v[:, :, np.newaxis] for v in steps], 2)
        return self.of_limbs(rows.reshape(len(rows), count * depth, n), lower * other ** (depth - 1))

    def primitive(self, a: _Matrix, length: int) -> _Matrix:
        found = self.scaled_all([a])
        if found is None:
            return self.of_flint(self.flint.primitive(self.as_flint(a), length))
        integers = found[0].integers
        if len(integers) <= 3:
            runs = limbs.to_words(integers).reshape(-1, length * a.shape[1])
            signs = np.sign(runs[np.arange(len(runs)), (runs != 0).argmax(axis=1)])
            contents = np.where(signs == 0, 1, np.gcd.reduce(runs, axis=1) * signs)
            return self.from_array((runs // contents[:, np.newaxis]).reshape(a.shape))
        return self.stack([self._primitive_run(integers[:, at : at + length]) for at in range(0, a.shape[0], length)])

    def _primitive_run(self, integers: Array) -> _Matrix:
        """Two rows usually show that there is no common factor, and then the others stay in their limbs."""
        run = self.of_limbs(integers, 1)
        first = limbs.to_ints(limbs.trimmed(integers[:, :1]))
        if not any(first) or gcd(*first, *limbs.to_ints(limbs.trimmed(integers[:, -1:]))) != 1:
            return self.of_flint(self.flint.primitive(self.as_flint(run), run.shape[0]))
        return run if next(filter(None, first)) > 0 else self.neg(run)

    # Elimination

    def rank_bound(self, a: _Matrix) -> int:
        listed = self.storage(a).listed
        if listed is not None:
            p = next(p for p in lifting.small_primes() if all(e.denominator % p for _, _, e in listed))
            return lifting.listed_image(a.shape, [(i, j, _residue(e, p)) for i, j, e in listed], p).rank()
        found = self.scaled_all([a])
        if found is None:
            return self.flint.rank_bound(self.as_flint(a))
        return lifting.image(found[0].integers, next(lifting.small_primes())).rank()

    def has_independent_rows(self, a: _Matrix) -> bool:
        return 0 < a.shape[0] <= a.shape[1] and self.rank_bound(a) == a.shape[0]

    def _relations(self, a: _Matrix) -> tuple[list[int], Array, int] | None:
        found = self.scaled_all([a])
        return None if found is None else lifting.relations(found[0].integers)

    def left_kernel(self, a: _Matrix) -> tuple[_Matrix, list[int]]:
        found = self._relations(a)
        if found is None:
            basis, dependent = self.flint.left_kernel(self.as_flint(a))
            return self.of_flint(basis), dependent
        rows, r, denominator = found
        dependent = complement(rows, a.shape[0])
        return self._beside_identity(dependent, rows, limbs.scaled(r, -1), denominator), dependent

    def reduced(self, a: _Matrix) -> tuple[_Matrix, list[int]]:
        found = self._relations(self.transpose(a))
        if found is None:
            form, pivots = self.flint.reduced(self.as_flint(a))
            return self.of_flint(form), pivots
        pivots, r, denominator = found
        return self._beside_identity(pivots, complement(pivots, a.shape[1]), limbs.transposed(r), denominator), pivots

    def _beside_identity(self, units: list[int], others: list[int], integers: Array, denominator: int) -> _Matrix:
        """Return the rows that are the identity in some columns, and these integers over a denominator in the rest."""
        digits = limbs.digits_of(denominator)
        rows = np.zeros((max(len(integers), len(digits)), len(units), len(units) + len(others)), np.int32)
        rows[: len(integers), :, index_array(others)] = integers
        rows[: len(digits), np.arange(len(units)), index_array(units)] = digits[:, np.newaxis]
        return self.of_limbs(rows, denominator)

    def determinant(self, a: _Matrix) -> Rational:
        n = a.shape[0]
        if n <= crossovers.LIFTED_OVER_FLINT_DETERMINANT:
            return self.flint.determinant(self.as_flint(a))
        scaled = self.storage(a).scaled
        if scaled is not None and scaled.denominator == 1:
            integers: Array | None = scaled.integers
            scale = 1
        else:
            rows, denominators = remaindering.cleared_lines(self.rows(a))
            integers, scale = limbs_if_even(list(chain.from_iterable(rows)), a.shape), prod(denominators)
        if integers is None or len(integers) * n > limbs.MOST_TERMS // 2:
            return self.flint.determinant(self.as_flint(a))
        divisor = lifting.denominator_of_inverse(integers)
        if divisor is None and self.of_limbs(integers, 1).rank() < n:
            return self.zero
        return mpq(remaindering.determinant(integers, divisor or 1), scale)

    # The characteristic polynomial

    def _of_quotient(self, f: fmpz_poly, denominator: int) -> Poly[Rational]:
        """Return the monic polynomial whose roots are those of f over a denominator."""
        native = fmpq_poly(f) if denominator == 1 else fmpq_poly(f)(fmpq_poly([0, denominator]))
        return wrap_poly(poly_kernel(self.field), native / native.leading_coefficient())

    def recurrence(self, terms: _Matrix) -> Poly[Rational]:
        return self.flint.recurrence(self.as_flint(terms))

    def charpoly(self, a: _Matrix) -> Poly[Rational] | None:
        if (found := self._spectrum(a)) is not None:
            return self._of_quotient(found[0].characteristic, found[1])
        if is_small(a):
            return self.flint.charpoly(self.as_flint(a))
        return wrap_poly(poly_kernel(self.field), remaindering.charpoly(remaindering.cleared_lines(self.rows(a))))

    def primary_factors(self, a: _Matrix) -> list[tuple[Poly[Rational], int, int]] | None:
        if (found := self._spectrum(a)) is None:
            return None
        proved, denominator = found
        factors = proved.factors or [(q, e, e) for q, e in integer_factors(proved.minimal)]
        return [(self._of_quotient(q, denominator), multiplicity, index) for q, multiplicity, index in factors]

    def _spectrum(self, a: _Matrix) -> tuple[spectrum.Spectrum, int] | None:
        """Return that of the integers, and their denominator. None leaves the matrix to the remainders."""
        found = self.scaled_all([a])
        if found is None:
            return None
        integers, denominator = found[0]

        def suits_sequence(degree: int) -> bool:
            """Tell whether the sequence is quicker than remainders, which clear each row of its own denominators."""
            n, work = a.shape[0], crossovers.SEQUENCE_OVER_REMAINDERS * (degree * len(integers)) ** 2
            if denominator == 1 or len(integers) == 1 or work <= n * n:  # The remainders need at least n bits.
                return True
            return work <= n * remaindering.cleared_lines(self.rows(a)).bits

        proved = spectrum.spectrum(integers, suits_sequence)
        return None if proved is None else (proved, denominator)

    def passes_spot_check(self, a: _Matrix, p: _Matrix, j: _Matrix) -> bool:
        """Test A(P v) = P(J v) modulo a prime, in int64 and with none of the arithmetic above."""
        denominators = {d for m in (a, p, j) for d in self._denominators(m)}
        prime = next(q for q in primes_from(_CHECK_PRIMES) if all(d % q for d in denominators))

        def action(m: _Matrix) -> Callable[[list[int]], list[int]]:
            residues = self._residues(m, prime)
            return lambda v: (limbs.reduce(residues * np.array(v), prime).sum(axis=1) % prime).tolist()

        return agree(action, list(fixed_numbers(prime, a.shape[0])), a, p, j)

    def _denominators(self, a: _Matrix) -> set[int]:
        scaled = self.storage(a).scaled
        return {int(e.denominator) for _, _, e in self._listed(a)} if scaled is None else {scaled.denominator}

    def _residues(self, a: _Matrix, prime: int) -> Array:
        scaled = self.storage(a).scaled
        if scaled is not None:
            weights = [
                pow(2, limbs.WIDTH * k, prime) * pow(scaled.denominator, -1, prime) % prime
                for k in range(len(scaled.integers))
            ]
            return limbs.weighed(scaled.integers, weights, prime)
        residues = np.zeros(a.shape, np.int64)
        for i, j, e in self._listed(a):
            residues[i, j] = _residue(e, prime)
        return residues
