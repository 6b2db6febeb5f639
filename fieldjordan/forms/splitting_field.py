"""A Jordan form over a closure, written over one field that holds all its eigenvalues."""

from collections.abc import Callable, Sequence
from functools import cache
from math import lcm
from typing import Any, NamedTuple

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, VerificationError
from fieldjordan.core.factoring.conjugate_roots import conjugate_roots
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.factoring.ordering import factor_key
from fieldjordan.core.field import Field, finite_order
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, poly, poly_storage
from fieldjordan.core.printing import polynomial_text
from fieldjordan.core.scalars import divide, power, subtract
from fieldjordan.forms.conjugates import placed
from fieldjordan.forms.proof import prove_grouped, prove_similarity
from fieldjordan.forms.result import NormalForm
from fieldjordan_domains.algebraic import (
    as_residue,
    closure,
    coefficient,
    constants,
    finite_splitting,
    least_splitting_degree,
    number_field_modulus,
    parts,
    splitting,
    substitute,
    too_large,
)
from fieldjordan_domains.rationals import QQ


class _Target(NamedTuple):
    """A splitting field of polynomials over K, the map from K into it, and the roots of each where they are known."""

    field: Field[Any]
    embed: Callable[[Any], Any]
    roots: dict[Poly[Any], list[Any]]

    def roots_of(self, q: Poly[Any]) -> list[Any]:
        if q not in self.roots:
            linear = factor(poly(map(self.embed, q.coefficients), self.field))
            self.roots[q] = [self.field.neg(f.coefficients[0]) for f, _ in linear]
        return self.roots[q]


def _finite_target(base: Any, polynomials: Sequence[Poly[Any]]) -> _Target:
    field = type(base)(base.characteristic, base.degree * lcm(*(q.degree for q in polynomials)))
    embed = field.element if base.degree == 1 else _embedding(base, field)
    return _Target(field, embed, {q: conjugate_roots(q, base.order, field, embed) for q in polynomials})


def _embedding(base: Any, field: Any) -> Callable[[Any], Any]:
    p, modulus = base.characteristic, poly(map(field.element, base.modulus.coefficients), field)
    # Between Conway polynomials this power is the standard embedding, the one that GAP and Magma use.
    image = power(field, field.element(p), (field.order - 1) // (base.order - 1))
    if modulus(image):
        image = min(conjugate_roots(base.modulus, p, field, field.element), key=int)

    @cache
    def embed(e: Any) -> Any:
        return poly([field.element(int(e) // p**i % p) for i in range(base.degree)], field)(image)

    return embed


def _number_target(base: Any, polynomials: Sequence[Poly[Any]]) -> _Target:
    from fieldjordan_domains.algebraic import NumberField, roots_of

    limit, start = limits.SPLITTING_DEGREE, number_field_modulus(base) or monomial(QQ, 1)
    tops = [constants(q) if base is QQ else list(map(as_residue, q.coefficients)) for q in polynomials]
    if start.degree * lcm(*(least_splitting_degree(start, top) for top in tops)) > limit:
        raise too_large(limit)
    modulus, generator, roots = splitting(start, tops, limit)
    if not getattr(base, "names", ()) and all(q.degree == 2 for q in polynomials):  # It prints in radicals.
        found_roots = [parts(closure(base).roots_of_irreducible(q)[0])[1] for q in polynomials]
        squares = dict.fromkeys(f"sqrt({root.extension.radicand})" for root in found_roots if root)
        field = NumberField(*getattr(base, "radicals", ()), *squares)
        return _Target(field, field.element, {})
    text = polynomial_text(list(map(str, modulus.coefficients)), "b" if "a" in getattr(base, "names", ()) else "a")
    field = NumberField(text)
    if base is not QQ:  # The new generator must give K's generator its own complex value.
        own, candidates = roots_of(poly_storage(start)), roots_of(poly_storage(modulus))
        fields = (NumberField(text, root=candidates.text(i)) for i in range(modulus.degree))
        field = next(
            f for f in fields if own.locate(f.from_coefficients(generator.coefficients).ball) == base.root_index
        )

    def embed(e: Any) -> Any:
        return (
            field.element(e)
            if base is QQ
            else field.from_coefficients(substitute(as_residue(e), generator, modulus).coefficients)
        )

    found = [[field.from_coefficients(root.coefficients) for root in group] for group in roots]
    return _Target(field, embed, dict(zip(polynomials, found, strict=True)))


def _closure_target(base: Any, polynomials: Sequence[Poly[Any]]) -> _Target:
    field, limit = closure(base), limits.SPLITTING_DEGREE_OTHER
    if finite_order(base):
        modulus, _, roots = finite_splitting(base, polynomials, limits.SPLITTING_DEGREE)
    else:
        modulus, _, roots = splitting(monomial(base, 1), list(map(constants, polynomials)), limit)
    value, root = parts(field.roots_of_irreducible(modulus)[-1])
    assert root is not None
    found = [[field.at(substitute(f, value, root.extension.modulus), root) for f in group] for group in roots]
    return _Target(field, field.lift, dict(zip(polynomials, found, strict=True)))


def _target(base: Field[Any], polynomials: Sequence[Poly[Any]]) -> _Target:
    from fieldjordan_domains.finite import GF

    if isinstance(base, GF):
        return _finite_target(base, polynomials)
    if base is QQ or number_field_modulus(base) is not None:
        return _number_target(base, polynomials)
    return _closure_target(base, polynomials)


def split_form(
    a: Matrix[Any], blocks: Sequence[Block[Any]], planes: Matrix[Any]
) -> tuple[Matrix[Any], Matrix[Any], Matrix[Any], tuple[Block[Any], ...]]:
    """Return A, P, J and the blocks over a splitting field, proved, given the planes of P over the closure."""
    target = _target(a.field, list(dict.fromkeys(q for q, _ in blocks if q.degree > 1)))
    field, n = target.field, a.shape[0]
    kernel = matrix_kernel(field, n)
    a, rows = (kernel.from_rows([list(map(target.embed, row)) for row in m.tolist()], n) for m in (a, planes.T))
    chains = []
    for (q, exponent), block in zip(blocks, placed(closure(planes.field), blocks), strict=True):
        roots = target.roots_of(q) if q.degree > 1 else [target.embed(planes.field.neg(q.coefficients[0]))]
        # The planes are in the closure's own root y, in which the eigenvalue is middle + slope y.
        middle, slope = (target.embed(coefficient(parts(block.roots[-1])[0], k)) for k in (0, 1))
        points = [divide(field, subtract(field, r, middle), slope) for r in roots] if q.degree > 1 else roots
        vandermonde = kernel.from_rows([_powers(field, y, q.degree) for y in points], q.degree)
        steps = [kernel.mul(vandermonde, kernel.take_rows(rows, block.planes(step))) for step in range(exponent)]
        for i, r in enumerate(roots):
            linear = poly([field.neg(r), kernel.one], field)
            chains.append((Block(linear, exponent), kernel.stack([kernel.take_rows(step, [i]) for step in steps])))
    first: dict[Poly[Any], int] = {}
    chains.sort(key=lambda chain: (factor_key(chain[0].factor), first.setdefault(chain[0].factor, len(first))))
    found = tuple(block for block, _ in chains)
    p, j = kernel.stack([chain for _, chain in chains]).T, block_matrix(kernel, found, "identity")
    prove_similarity(a, p, j)
    return a, p, j, found


def _powers(field: Field[Any], y: Any, count: int) -> list[Any]:
    found = [field.element(1)]
    while len(found) < count:
        found.append(field.mul(found[-1], y))
    return found


def prove_one_extension(form: NormalForm[Any]) -> None:
    """Prove a Jordan form over a closure whose blocks have linear factors over that closure."""
    try:
        prove_grouped(form.blocks)
        if block_matrix(kernel_of(form.J), form.blocks, "identity") != form.J:
            raise VerificationError("J is not the matrix of its blocks")
        prove_similarity(Matrix(form.A, form.field), form.P, form.J)
    except InputError as error:
        raise VerificationError(f"the entries are not in one extension: {error}") from None
