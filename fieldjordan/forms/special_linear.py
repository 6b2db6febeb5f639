"""A matrix that commutes with A and has a given determinant, which turns conjugacy in GL into conjugacy in SL.

On a block Q^e, a unit u of K[x]/(Q) has the determinant N(u)^e, and the determinants of the whole centralizer are the
products of these. So they lie among the g-th powers, for the gcd g of the exponents. Over a finite field every element
is a norm, and they are all the g-th powers.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import gcd
from random import Random

import gmpy2

from fieldjordan.arithmetic.cyclic_groups import random_residue
from fieldjordan.core.bulk import identity
from fieldjordan.core.errors import InputError
from fieldjordan.core.field import E, Field, field_name, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import divide, one, power
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.rational import pseudo_rational_form


def commuting_with_determinant(a: Matrix[E], c: E) -> Matrix[E] | None:
    """Return a matrix of the determinant c, not 0, that commutes with A, or None. Raise where that is left open."""
    field = a.field
    if c == one(field):
        return identity(a)
    form = pseudo_rational_form(a)
    exponents = [e for _, e in form.blocks]
    sizes = [q.degree * e for q, e in form.blocks]
    if (scalar := _root(field, c, gcd(*sizes))) is not None:
        units = [poly([power(field, scalar, weight)], field) for weight in _bezout(sizes)]
    elif (norm := _root(field, c, gcd(*exponents))) is None:
        return None
    elif finite_order(field) is not None:
        weighted = zip(form.blocks, _bezout(exponents), strict=True)
        units = [_of_norm(q, power(field, norm, weight)) for (q, _), weight in weighted]
    else:
        raise InputError(
            f"the matrices are similar, but over {field_name(field)} a witness of determinant 1 is left open: it"
            f" depends on whether {shorten(str(c))} is a product of norms from the eigenvalues' fields. Over a finite"
            " field, or one that holds the eigenvalues, it is decided"
        )
    spans = [slice(end - size, end) for size, end in zip(sizes, accumulate(sizes), strict=True)]
    blocks = [u(form.J[span, span]) for u, span in zip(units, spans, strict=True)]
    return form.P @ Matrix.block_diagonal(blocks) @ form.P.inverse()


def _root(field: Field[E], c: E, k: int) -> E | None:
    roots = (monomial(field, k) - poly([c], field)).roots()
    return roots[0][0] if roots else None


def _bezout(numbers: Sequence[int]) -> list[int]:
    """Return weights, few of them not 0, with which the numbers add up to their gcd."""
    total, weights = numbers[0], [1]
    for number in numbers[1:]:
        if number % total:
            total, old, new = map(int, gmpy2.gcdext(total, number))
            weights = [*(old * weight for weight in weights), new]
        else:
            weights.append(0)
    return weights


def _of_norm(q: Poly[E], c: E) -> Poly[E]:
    """Return a residue modulo an irreducible q, over a finite field, that has the norm c.

    A scalar s multiplies a norm by s^d, for q's degree d. So at least one random unit in d can be scaled to fit.
    """
    field, rng, companion = q.field, Random(0), Matrix.companion(q)
    u = q**0
    while not u or (scalar := _root(field, divide(field, c, u(companion).det()), q.degree)) is None:
        u = random_residue(q, rng)
    return u * poly([scalar], field)
