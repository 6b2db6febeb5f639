"""The splitting field of polynomials over QQ or a number field, as a number field."""

from collections.abc import Sequence
from itertools import count, islice
from math import lcm
from typing import Any

from flint import fmpz, nmod_poly

from fieldjordan.core import limits
from fieldjordan.core.builtin import SplittingField, tree_in
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import Rational
from fieldjordan.core.poly import Poly, poly, poly_storage
from fieldjordan.core.text.parser import Call
from fieldjordan_domains.algebraic.absolute import Absolute
from fieldjordan_domains.algebraic.extensions import completed_square
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber, residue
from fieldjordan_domains.algebraic.numbers.field import NumberField, new_field
from fieldjordan_domains.algebraic.numbers.primes import image_at
from fieldjordan_domains.algebraic.quotients import substitute
from fieldjordan_domains.algebraic.splitting import splitting, too_large

_PRIMES_TRIED = 40


def least_splitting_degree(modulus: Poly[Rational], q: Sequence[Poly[Rational]]) -> int:
    """Return a divisor of the order of the Galois group of an irreducible q over QQ[x]/(modulus).

    It comes from the cycle lengths of the Frobenius elements at a few primes of degree 1.
    """
    degree = d = len(q) - 1
    for p in islice((p for p in count(1009, 2) if fmpz(p).is_prime()), _PRIMES_TRIED):
        for point, multiplicity in nmod_poly(poly_storage(modulus).numer(), p).roots():
            image = image_at(list(map(poly_storage, q)), p, int(point))
            if multiplicity > 1 or image is None:
                continue
            lengths = [f.degree() for f, _ in image.factor()[1]]
            if sum(lengths) == d:  # An element that fixes a root lies in a stabilizer, whose index is d.
                degree = lcm(degree, lcm(*lengths) * (d if 1 in lengths else 1))
    return degree


def _in_square_roots(radicals: Sequence[object], quadratics: Sequence[Poly[Any]]) -> SplittingField[AlgebraicNumber]:
    squares = dict.fromkeys(Call("sqrt", (tree_in(q.field, completed_square(q)[2]),)) for q in quadratics)
    field = NumberField(*radicals, *squares)
    images = [poly(map(field.element, q.coefficients), field) for q in quadratics]
    return SplittingField(field, field.element, [[-f.coefficients[0] for f, _ in factor(q)] for q in images])


def _root_index(modulus: Poly[Rational], generator: Poly[Rational], base: NumberField) -> int:
    """Return the first root of the modulus at which this polynomial has the value of the base's generator."""
    if base.degree == 1:
        return 0
    images = (Absolute(generator, modulus, place) for place in roots_of(modulus).falling)
    return next(i for i, image in enumerate(images) if roots_of(base.modulus).locate(image.ball) == base._place)


def number_splitting_field(
    base: NumberField | None, polynomials: Sequence[Poly[Any]]
) -> SplittingField[AlgebraicNumber]:
    """Split irreducible polynomials over a number field, or for None, over QQ."""
    names = base.names if base else ()
    base = base or NumberField("a")
    limit = limits.SPLITTING_DEGREE
    tops = [[residue(base.element(c)) for c in q.coefficients] for q in polynomials]
    if base.degree * lcm(*(least_splitting_degree(base.modulus, top) for top in tops)) > limit:
        raise too_large(limit)
    modulus, generator, roots = splitting(base.modulus, tops, limit)
    if not names and all(q.degree == 2 for q in polynomials):  # It prints in radicals.
        return _in_square_roots(base.radicals, polynomials)
    field = new_field(poly_storage(modulus), _root_index(modulus, generator, base), ("b" if "a" in names else "a",))

    def embed(e: Rational | AlgebraicNumber) -> AlgebraicNumber:
        if not isinstance(e, AlgebraicNumber):
            return field.element(e)
        return field._wrap(poly_storage(substitute(residue(e), generator, modulus)))

    return SplittingField(field, embed, [[field._wrap(poly_storage(root)) for root in group] for group in roots])
