"""The maps between finite fields of one characteristic.

Between fields on Conway polynomials the map is Conway's, as in GAP and Magma. A field on another modulus is first
identified with the default field of its order, by sending its generator to the root with the least number.

Past Conway's table, an embedding is fixed by what it does to the subfields whose degrees are prime powers, which
generate the field. Each of those has one chosen image in each field, so the maps compose.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import gcd

from flint import fmpz

from fieldjordan.core.errors import InputError, InputTypeError, LimitError, quote
from fieldjordan.core.factoring.conjugate_roots import conjugate_roots
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.poly import poly
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.field import GF
from fieldjordan_domains.finite.moduli import conway_polynomial

FiniteMap = Callable[[FiniteElement], FiniteElement]


def finite_map(source: GF, target: GF) -> FiniteMap:
    """Return the embedding into a larger field, or its inverse on the image of a smaller one."""
    if target.degree % source.degree == 0:
        image = _generator_image(source, target)
        return lambda a: _value_at(a, target.element(image))
    if source.degree % target.degree == 0:
        lower = _descent(source, target)
        return lambda a: target.element(lower(a))  # An equal field may call its generator otherwise.
    common = f"GF({source.characteristic}^{gcd(source.degree, target.degree)})"
    raise InputTypeError(
        f"there is no natural map from {source} to {target}: neither of the degrees {source.degree} and"
        f" {target.degree} divides the other. For entries in the subfield {common}, go through it"
    )


def _value_at(a: FiniteElement, image: FiniteElement) -> FiniteElement:
    """Return the image of an element under the map that sends its field's generator to `image`."""
    target = image.field
    return poly(map(target.element, a.coefficients), target)(image)


def _roots(source: GF, target: GF) -> Sequence[FiniteElement]:
    return conjugate_roots(source.modulus, source.characteristic, target, target.element)


def _least_root(source: GF, target: GF) -> FiniteElement:
    return min(_roots(source, target), key=int)


def _default(field: GF) -> GF:
    """Return the default field of the same order. One that is too large to have a default stands for itself."""
    try:
        return GF(field.characteristic, field.degree)
    except LimitError:
        return field


@lru_cache(maxsize=256)
def _generator_image(source: GF, target: GF) -> FiniteElement:
    if source.degree == 1:
        return target.element(0)
    small, large = _default(source), _default(target)
    image = small.generator if source == small else _least_root(source, small)
    if large != small:
        image = _value_at(image, _default_image(small, large))
    if target == large:
        return image
    return _inverse(target, large, _least_root(target, large))(image)


def _is_conway(field: GF) -> bool:
    return conway_polynomial(field.characteristic, field.degree) is not None


def _norm(small: GF, large: GF) -> FiniteElement:
    return large.generator ** ((large.order - 1) // (small.order - 1))


def _default_image(small: GF, large: GF) -> FiniteElement:
    """Return the image of the generator between two default fields."""
    if _is_conway(large):
        return _norm(small, large)
    powers = [(int(prime), exponent) for prime, exponent in fmpz(small.degree).factor()]
    pairs = [(_subfield_generator(small, *power), _subfield_generator(large, *power)) for power in powers]
    return next(root for root in _roots(small, large) if all(_value_at(a, root) == b for a, b in pairs))


@lru_cache(maxsize=256)
def _subfield_generator(field: GF, prime: int, exponent: int) -> FiniteElement:
    """Return the chosen image of the generator of the default field of the degree prime^exponent."""
    subfield = GF(field.characteristic, prime**exponent)
    if field == subfield:
        return field.generator
    if _is_conway(field):
        return _norm(subfield, field)
    largest = gcd(field.degree, prime ** field.degree.bit_length())
    between = GF(field.characteristic, largest // prime if largest == field.degree else largest)
    return _value_at(_subfield_generator(between, prime, exponent), _least_root(between, field))


@lru_cache(maxsize=256)
def _descent(large: GF, small: GF) -> FiniteMap:
    return _inverse(small, large, large.element(_generator_image(small, large)))


def _inverse(small: GF, large: GF, image: FiniteElement) -> FiniteMap:
    """Return the inverse of the embedding with this image of the generator, by linear algebra over GF(p)."""
    p = small.characteristic
    kernel = matrix_kernel(GF(p), 1)
    basis = kernel.from_ints([(image**i).coefficients for i in range(small.degree)], large.degree)
    duals = kernel.sweep(basis).functionals(range(small.degree)).T

    def lower(a: FiniteElement) -> FiniteElement:
        row = kernel.from_ints([a.coefficients], large.degree)
        coordinates = row @ duals
        if coordinates @ basis != row:
            raise InputError(f"{quote(a)} does not lie in the subfield {small}")
        return small.element(sum(int(c) * p**i for i, c in enumerate(coordinates[0])))

    return lower
