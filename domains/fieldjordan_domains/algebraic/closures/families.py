"""Vectors in one root, and families of conjugate vectors.

A vector over K(r) is the sum of r^i V_i for vectors V_i over K, its planes. Its d conjugates are the planes times a
Vandermonde matrix, which is invertible. So rank and inverse of a matrix of whole families are those of its planes.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Generic, NamedTuple

from fieldjordan.core.field import E
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.algebraic.closures.element import Algebraic
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.algebraic.quotients import constants, divide_by_root

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure


class Vector(NamedTuple, Generic[E]):
    """Polynomials at one root, which is None for a vector over K."""

    values: tuple[Poly[E], ...]
    root: Root[E] | None

    @property
    def degree(self) -> int:
        """The number of planes, and of conjugates."""
        return 1 if self.root is None else self.root.extension.degree


def as_vector(entries: Sequence[Algebraic[E]]) -> Vector[E] | None:
    """Return the entries as a vector in one root, or None if they use several."""
    root = None
    for e in entries:
        if e._root is not root and e._root is not None:
            if root is not None and root != e._root:
                return None
            root = e._root
    return Vector(tuple([e._value for e in entries]), root)


def elements(field: Closure[E], vector: Vector[E]) -> list[Algebraic[E]]:
    """Return the entries of a vector."""
    return [field._at(value, vector.root) for value in vector.values]


def conjugates(vector: Vector[E]) -> list[Vector[E]]:
    """Return the vector at each root of its polynomial in turn."""
    if vector.root is None:
        return [vector]
    if not vector.root.extension.is_radical:
        return [Vector(vector.values, root) for root in vector.root.extension.roots]
    mirrored = (f if f.degree < 1 else constants(f)[0] - (f - constants(f)[0]) for f in vector.values)
    return [Vector(tuple(mirrored), vector.root), vector]


def planes(field: Closure[E], vector: Vector[E]) -> Matrix[E]:
    """Return the planes as rows."""
    return matrix_kernel(field.base, len(vector.values)).from_polys(vector.values, vector.degree).T


def from_planes(rows: Matrix[E], root: Root[E] | None) -> Vector[E]:
    """Return the vector with these planes."""
    return Vector(tuple(kernel_of(rows).to_polys(rows.T)), root)


class Family(NamedTuple, Generic[E]):
    """A vector, and the places of its conjugates among the rows of a matrix."""

    vector: Vector[E]
    places: list[int]


def families(rows: Sequence[Sequence[Algebraic[E]]]) -> list[Family[E]] | None:
    """Sort the rows into whole families, or return None where that cannot be done."""
    waiting: dict[Vector[E], list[int]] = {}
    for i, row in enumerate(rows):
        vector = as_vector(row)
        if vector is None:
            return None
        waiting.setdefault(vector, []).append(i)
    found = []
    for vector, places in waiting.items():
        while places:
            members = [waiting.get(member) for member in conjugates(vector)]
            if not all(members):
                return None
            found.append(Family(vector, [member.pop() for member in members if member]))
    return found


def dual_vector(rows: Matrix[E], root: Root[E] | None) -> Vector[E]:
    """Return the vector dual to a family's, given the rows dual to its planes.

    The inverse of the Vandermonde matrix holds the coefficients of Q(y) / ((y - r) Q'(r)).
    """
    if root is None:
        return from_planes(rows, None)
    q, kernel = root.extension.modulus, kernel_of(rows)
    x = poly([kernel.zero, kernel.one], q.field)
    weight = pow(q.derivative(), -1, q)
    lagrange = kernel.from_polys([f * weight % q for f in divide_by_root(constants(q), x, q)], q.degree)
    return from_planes(lagrange.T @ rows, root)
