"""Algebraic numbers of any field as elements of a number field, by their complex values."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from fieldjordan.core.field import Rational
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, poly, poly_storage
from fieldjordan_domains.algebraic.absolute import Absolute, simplest
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber, residue
from fieldjordan_domains.algebraic.quotients import powers
from fieldjordan_domains.algebraic.values import vanishing_factor
from fieldjordan_domains.rationals import QQ

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField


def lifted(field: NumberField, f: Poly[Rational]) -> Poly[AlgebraicNumber]:
    """Return a polynomial over QQ as one over the field."""
    return poly(map(field.element, f.coefficients), field)


@lru_cache(maxsize=256)
def root_image(field: NumberField, root: Absolute) -> Poly[Rational] | None:
    """Return a root of a modulus as a polynomial in the field's generator, or None if it is not in the field."""
    if field.degree % root.modulus.degree:
        return None
    if root.modulus == field.modulus and root.place == field._place:
        return root.value
    if root in field._known_roots:
        return field._known_roots[root]
    q = vanishing_factor(field.factor(lifted(field, root.modulus)), root.ball)
    return -residue(q.coefficients[0]) if q.degree == 1 else None


@lru_cache(maxsize=64)
def _embedding(field: NumberField, root: Absolute) -> Matrix[Rational] | None:
    """Return the rows that the powers of a root are in the field, or None if it is not in the field."""
    image = root_image(field, root)
    if image is None:
        return None
    return matrix_kernel(QQ, field.degree).from_polys(powers(image, root.modulus.degree, field.modulus), field.degree)


@lru_cache(maxsize=16)
def _projection(field: NumberField, larger: NumberField) -> tuple[Matrix[Rational], Matrix[Rational]] | None:
    """Return the rows that the powers of the field's generator are in a larger field, and a right inverse of them."""
    rows = _embedding(larger, field._root)
    if rows is None:
        return None
    return rows, kernel_of(rows).sweep(rows).functionals(range(field.degree)).T


def _row(f: Poly[Rational], length: int) -> Matrix[Rational]:
    return matrix_kernel(QQ, length).from_polys([f], length)


def _element(field: NumberField, row: Matrix[Rational]) -> AlgebraicNumber:
    return field._wrap(poly_storage(kernel_of(row).to_polys(row)[0]))


def image_in(field: NumberField, number: Absolute) -> AlgebraicNumber | None:
    """Return a number as an element of the field, or None if it is not one."""
    if number.value.degree < 1:
        return field._wrap(poly_storage(number.value))
    rows = _embedding(field, number.generator)
    if rows is not None:
        return _element(field, _row(number.value, number.modulus.degree) @ rows)
    image = root_image(field, simplest(number))
    return None if image is None else field._wrap(poly_storage(image))


def lowered(field: NumberField, e: AlgebraicNumber) -> AlgebraicNumber | None:
    """Return another number field's element in this one, or None. From a larger one, that is linear algebra."""
    own = e._field
    found = _projection(field, own) if own.degree > field.degree and e._value.degree() > 0 else None
    if found is None:
        return image_in(field, e._absolute())
    rows, inverse = found
    row = _row(residue(e), own.degree)
    coefficients = row @ inverse
    return _element(field, coefficients) if coefficients @ rows == row else None
