"""The number field of some radicals, built by adjoining one at a time.

A radical is a root of a polynomial over the field so far. Of that polynomial's factors, balls prove all but one to be
nonzero at the radical. So dependent radicals are found exactly, each with its own complex value.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import count
from math import lcm, prod
from typing import cast

import gmpy2
import sympy
from flint import acb, fmpq_mat, fmpz_mat, fmpz_poly

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Rational
from fieldjordan.core.poly import Poly, monomial, poly, poly_storage
from fieldjordan.core.sympy_types import Expr, RawEntry
from fieldjordan_domains.algebraic.absolute import over_rationals, simplest
from fieldjordan_domains.algebraic.balls import Ball
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber, residue
from fieldjordan_domains.algebraic.numbers.embeddings import lifted, lowered
from fieldjordan_domains.algebraic.numbers.field import NumberField, OutsideError, new_field
from fieldjordan_domains.algebraic.symbolic.atoms import (
    RADICAL_DEGREE,
    atoms_in,
    cosine_turns,
    is_algebraic,
    rational_equation,
    rewritten,
    too_large,
)
from fieldjordan_domains.algebraic.symbolic.notation import Notation
from fieldjordan_domains.algebraic.symbolic.sympy_text import simplicity, to_expression
from fieldjordan_domains.algebraic.towers import Tower
from fieldjordan_domains.algebraic.values import ball, principal_root, vanishing_factor
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.kernel import RationalKernel
from fieldjordan_domains.shared.contents import coprime_base
from fieldjordan_domains.shared.leaves import name_of, skeleton, value_of
from fieldjordan_domains.shared.threads import exclusive


@exclusive()
def field_of_radicals(entries: Iterable[RawEntry]) -> NumberField:
    """Return the field that the radicals in these parsed or SymPy expressions generate."""
    leaves = {to_expression(leaf, {}) for entry in entries for leaf in skeleton(entry)[1]}
    for leaf in sorted(leaves, key=simplicity):
        if not is_algebraic(leaf):
            raise InputError(f"{quote(leaf)} is not a radical or another algebraic number. Use FunctionField")
    atoms = tuple(sorted({atom for leaf in leaves for atom in atoms_in(leaf)}, key=simplicity))
    if _least_degree(atoms) > RADICAL_DEGREE:
        raise too_large(atoms[-1])
    return _tower(atoms)


def _least_degree(atoms: Sequence[Expr]) -> int:
    """Bound the field's degree from below without building it, by the roots of positive integers and by I.

    Real radicals give the order of their group modulo the rationals (Mordell), which is the index of a lattice.
    """
    roots = [(int(e.base), int(e.exp.q)) for e in atoms if e.is_Pow and e.base.is_Integer and e.base > 0]
    base = [q for q in coprime_base(radicand for radicand, _ in roots) if not gmpy2.is_power(q)]
    scale = lcm(*(index for _, index in roots))
    rows = [[int(gmpy2.remove(radicand, q)[1]) * scale // index for q in base] for radicand, index in roots]
    rows += [[scale * (q == other) for q in base] for other in base]
    echelon = fmpz_mat(rows).hnf()
    real_degree = prod(scale // int(echelon[i, i]) for i in range(len(base)))
    return real_degree * (2 if sympy.I in atoms else 1)


@lru_cache(maxsize=256)
def _tower(atoms: tuple[Expr, ...]) -> NumberField:
    if not atoms:
        return NumberField("a")
    field, atom = _tower(atoms[:-1]), atoms[-1]
    f, number = _minimal_polynomial(field, atom)
    if f.degree == 1:
        field._notation.known[atom] = (-f.coefficients[0])._value
        return field
    if f.degree * field.degree > RADICAL_DEGREE:
        raise too_large(atom)
    return adjoin(field, atom, f, number)


def radical_in(field: NumberField, leaf: RawEntry) -> AlgebraicNumber:
    """Return a parsed or SymPy leaf as an element of a given field, or raise."""
    known = field._notation.known
    if leaf not in known:
        e = to_expression(leaf, {})
        if field.names:  # The generator may stand under a root.
            e = e.xreplace({s: field.generator.to_sympy() for s in e.free_symbols if str(s) in field.names})
        if not is_algebraic(e):
            raise OutsideError(f"{quote(e)} is not an element of {field}")
        if e != leaf or rewritten(e) is not None:
            value = field.from_sympy(e if e != leaf else rewritten(e))
        else:
            f = _minimal_polynomial(field, e)[0]
            if f.degree > 1:
                raise OutsideError(f"{quote(e)} is not an element of {field}")
            value = -f.coefficients[0]
        known[leaf] = value._value
    return field._wrap(known[leaf])


def _minimal_polynomial(field: NumberField, atom: Expr) -> tuple[Poly[AlgebraicNumber], Ball]:
    if atom.is_Pow:
        radicand, index = field.from_sympy(atom.base), int(atom.exp.q)
        if index > 2 * RADICAL_DEGREE:
            raise too_large(atom)
        f = monomial(field, index) - poly([radicand], field)
        number: Ball = partial(principal_root, radicand, index)
    else:
        equation, number = rational_equation(atom)
        if (value := _from_known_cosine(field, atom)) is not None:
            return poly([-value, field.element(1)], field), number
        f = lifted(field, over_rationals(equation))
    return vanishing_factor(field.factor(f), number), number


def _from_known_cosine(field: NumberField, atom: Expr) -> AlgebraicNumber | None:
    """Return a cosine by Chebyshev's polynomial, if its angle is a multiple of a known one. That spares a factoring."""
    wanted = cosine_turns(atom)
    for leaf, value in list(field._notation.known.items()) if wanted is not None else ():
        turns = cosine_turns(leaf)
        if turns is not None and turns.q % wanted.q == 0:
            multiple = int(wanted * turns.q) * pow(int(turns.p), -1, int(turns.q)) % int(turns.q)
            return Poly(fmpz_poly.chebyshev_t(multiple).coeffs(), field)(field._wrap(value))
    return None


def adjoin(field: NumberField, atom: Expr, f: Poly[AlgebraicNumber], number: Ball) -> NumberField:
    """Return field[y] / f with the generator (old generator) + s y, for the first s = 1, 2, ... that gives one."""
    old = field._notation
    tower = Tower(field.modulus, list(map(residue, f.coefficients)))
    weights = ((QQ.element(1), QQ.element(s)) for s in count(1))
    primitive = tower.primitive_element(weights, list(map(over_rationals, old.known.values())))

    def generator() -> acb:
        return field._root.ball() + ball(primitive.weights[1]) * number()

    roots, radicals = roots_of(primitive.modulus), (*field.radicals, atom)
    larger = new_field(poly_storage(primitive.modulus), roots.falling.index(roots.locate(generator)), (), radicals)
    # Each row of the basis holds one element of the old field for each power of y.
    size, cells = larger.degree, cast(RationalKernel, QQ.matrix_kernel(0)).native(primitive.basis).entries()
    change = fmpq_mat(size, size, old.printed(fmpq_mat(size * f.degree, field.degree, cells)).entries())
    larger._notation = Notation(radicals, (*old.degrees, f.degree)[-len(radicals) :], change)
    images = map(poly_storage, [*primitive.others, primitive.y])
    larger._notation.known = dict(zip([*old.known, atom], images, strict=True))
    return larger


def field_of_numbers(entries: Sequence[RawEntry]) -> NumberField:
    """Return the smallest field that holds these parsed or SymPy numbers, written in single radicals if it has them."""
    whole = field_of_radicals(entries)
    numbers = {_core(to_expression(entry, {})) for entry in entries}
    return whole if numbers >= set(whole.radicals) else _subfield(whole, tuple(sorted(numbers, key=simplicity)))


def _core(e: Expr) -> Expr:
    """Drop a rational term and a rational factor."""
    return sympy.Add(*(term for term in sympy.Add.make_args(e) if not term.is_Rational)).as_coeff_Mul()[1]


@lru_cache(maxsize=256)
def _subfield(whole: NumberField, numbers: tuple[Expr, ...]) -> NumberField:
    field = NumberField("a")
    for number in numbers:
        value = whole.from_sympy(number)
        f = vanishing_factor(field.factor(lifted(field, simplest(value._absolute()).modulus)), value.ball)
        if f.degree * field.degree == whole.degree:
            return whole
        field = adjoin(field, number, f, value.ball) if f.degree > 1 else field
    return field if field.radicals == numbers or field.degree == 1 else field_of_numbers(field.radicals)


@exclusive()
def with_radicals_of(field: NumberField, entry: RawEntry) -> NumberField | None:
    """Return a field that holds this one and an entry's radicals, or None if that passes the limit."""
    leaves = (to_expression(leaf, {}) for leaf in skeleton(entry)[1])
    try:
        return field_of_radicals([*field._notation.generators, *filter(is_algebraic, leaves)])
    except LimitError:
        return None


def through_larger_field(field: NumberField, entry: RawEntry) -> AlgebraicNumber | None:
    """Return the value of an entry with radicals outside the field, if the value itself is inside."""
    leaves = (leaf for leaf in skeleton(entry)[1] if name_of(leaf) not in field.names)
    larger = with_radicals_of(field, entry) if all(is_algebraic(to_expression(leaf, {})) for leaf in leaves) else None
    if larger is None:
        return None
    image = larger.from_sympy(field.generator.to_sympy())
    return lowered(
        field, value_of(entry, larger, lambda x: image if name_of(x) in field.names else larger.from_sympy(x))
    )


@exclusive()
def rational_radicals(entry: RawEntry) -> Rational:
    """Return an entry with radicals whose value is rational, as that of sqrt(4) is, or raise."""
    outside = [e for leaf in skeleton(entry)[1] if not is_algebraic(e := to_expression(leaf, {}))]
    value, *rest = (None,) if outside else field_of_radicals([entry]).from_sympy(entry).coefficients
    if value is None or any(rest):
        raise OutsideError(f"{quote(outside[0] if outside else to_expression(entry, {}))} is not an element of QQ")
    return value
