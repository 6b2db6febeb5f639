"""The maps between finite fields of one characteristic.

Between fields on Conway polynomials the map is Conway's, as in GAP and Magma. A field on another modulus is first
identified with the default field of its order, by sending its generator to the root with the least number.
"""

from collections.abc import Callable
from functools import lru_cache
from math import gcd

from fieldjordan.core.errors import InputError, InputTypeError, LimitError, quote
from fieldjordan.core.factoring.conjugate_roots import conjugate_roots
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.poly import poly
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.field import GF

FiniteMap = Callable[[FiniteElement], FiniteElement]


def finite_map(source: GF, target: GF) -> FiniteMap:
    """Return the embedding into a larger field, or its inverse on the image of a smaller one."""
    if target.degree % source.degree == 0:
        image = _generator_image(source, target)
        return lambda a: _value_at(a, target.element(image))
    if source.degree % target.degree == 0:
        return _descent(source, target)
    common = f"GF({source.characteristic}^{gcd(source.degree, target.degree)})"
    raise InputTypeError(
        f"there is no natural map from {source} to {target}: neither of the degrees {source.degree} and"
        f" {target.degree} divides the other. For entries in the subfield {common}, go through it"
    )


def _value_at(a: FiniteElement, image: FiniteElement) -> FiniteElement:
    """Return the image of an element under the map that sends its field's generator to `image`."""
    target = image.field
    return poly(map(target.element, a.coefficients), target)(image)


def _least_root(source: GF, target: GF) -> FiniteElement:
    return min(conjugate_roots(source.modulus, source.characteristic, target, target.element), key=int)


@lru_cache(maxsize=256)
def _generator_image(source: GF, target: GF) -> FiniteElement:
    p = source.characteristic
    if source.degree == 1:
        return target.element(0)
    try:
        small, large = GF(p, source.degree), GF(p, target.degree)
    except LimitError:  # No default modulus can be found for a field this large.
        return _least_root(source, target)
    image = small.element(p) if source == small else _least_root(source, small)
    if large != small:
        image = _value_at(image, _default_image(small, large))
    if target == large:
        return image
    return _inverse(target, large, _least_root(target, large))(image)


def _default_image(small: GF, large: GF) -> FiniteElement:
    """Return the image of the generator between two default fields. Past Conway's tables, it is the least root."""
    norm = large.element(large.characteristic) ** ((large.order - 1) // (small.order - 1))
    modulus = poly(map(large.element, small.modulus.coefficients), large)
    return _least_root(small, large) if modulus(norm) else norm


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
