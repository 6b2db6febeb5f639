"""The number field of some radicals, built by adjoining one at a time.

A radical is a root of a polynomial over the field so far. Of that polynomial's factors, balls prove all but one to be
nonzero at the radical. So dependent radicals are found exactly, each with its own complex value.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import count
from typing import Any, cast

from flint import acb, fmpq_mat, fmpq_poly, fmpz_poly

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan_domains.algebraic.isolation import Ball, precisions, roots_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.field import NumberField, OutsideError, new_field
from fieldjordan_domains.algebraic.symbolic.atoms import (
    RADICAL_DEGREE,
    atoms_in,
    cosine_turns,
    is_algebraic,
    principal_root,
    rational_equation,
    rewritten,
    too_large,
)
from fieldjordan_domains.algebraic.symbolic.notation import Notation
from fieldjordan_domains.algebraic.symbolic.sympy_text import simplicity, to_expression
from fieldjordan_domains.shared.leaves import skeleton
from fieldjordan_domains.shared.threads import working_precision


def field_of_radicals(entries: Iterable[Any]) -> NumberField:
    """Return the field that the radicals in these parsed or SymPy expressions generate."""
    leaves = {to_expression(leaf, {}) for entry in entries for leaf in skeleton(entry)[1]}
    for leaf in sorted(leaves, key=simplicity):
        if not is_algebraic(leaf):
            raise InputError(f"{quote(leaf)} is not a radical or another algebraic number. Use FunctionField")
    return _tower(tuple(sorted({atom for leaf in leaves for atom in atoms_in(leaf)}, key=simplicity)))


@lru_cache(maxsize=256)
def _tower(atoms: tuple[Any, ...]) -> NumberField:
    if not atoms:
        return NumberField("a")
    field, atom = _tower(atoms[:-1]), atoms[-1]
    f, ball = _minimal_polynomial(field, atom)
    if f.degree == 1:
        field.notation.known[atom] = (-f.coefficients[0])._value
        return field
    if f.degree * field.degree > RADICAL_DEGREE:
        raise too_large(atom)
    return adjoin(field, atom, f, ball)


def radical_in(field: NumberField, leaf: Any) -> AlgebraicNumber:
    """Return a parsed or SymPy leaf as an element of a given field, or raise."""
    known = field.notation.known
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
    return field.wrap(known[leaf])


def _minimal_polynomial(field: NumberField, atom: Any) -> tuple[Poly[AlgebraicNumber], Ball]:
    if atom.is_Pow:
        radicand, index = field.from_sympy(atom.base), int(atom.exp.q)
        if index > 2 * RADICAL_DEGREE:
            raise too_large(atom)
        f, ball = monomial(field, index) - poly([radicand], field), principal_root(radicand, index)
    else:
        equation, ball = rational_equation(atom)
        if (value := _from_known_cosine(field, atom)) is not None:
            return poly([-value, field.element(1)], field), ball
        f = poly([field.from_coefficients([c]) for c in equation.coeffs()], field)
    return vanishing_factor(f, ball), ball


def _from_known_cosine(field: NumberField, atom: Any) -> AlgebraicNumber | None:
    """Return a cosine by Chebyshev's polynomial, if its angle is a multiple of a known one. That spares a factoring."""
    wanted = cosine_turns(atom)
    for leaf, value in list(field.notation.known.items()) if wanted is not None else ():
        turns = cosine_turns(leaf)
        if turns is not None and turns.q % wanted.q == 0:
            multiple = int(wanted * turns.q) * pow(int(turns.p), -1, int(turns.q)) % int(turns.q)
            return Poly(fmpz_poly.chebyshev_t(multiple).coeffs(), field)(field.wrap(value))
    return None


def vanishing_factor(f: Poly[AlgebraicNumber], ball: Ball) -> Poly[AlgebraicNumber]:
    """Return the irreducible factor of f that has this root of f."""
    factors = [q for q, _ in cast(NumberField, f.field).factor(f)]
    for bits in precisions():
        if len(factors) == 1:
            break
        factors = [q for q in factors if _value(q, ball(bits), bits).contains(0)]
    return factors[0]


def _value(f: Poly[AlgebraicNumber], point: Any, bits: int) -> Any:
    total = acb(0)
    with working_precision(bits):
        for c in reversed(f.coefficients):
            total = total * point + c.ball(bits)
    return total


def adjoin(field: NumberField, atom: Any, f: Poly[AlgebraicNumber], ball: Ball) -> NumberField:
    """Return field[x] / f with the generator (old generator) + s x, for the first s whose powers span it."""
    d, size = field.degree, field.degree * f.degree
    for s in count(1):
        step, power, rows = poly([field.generator, field.element(s)], field), monomial(field, 0), []
        for _ in range(size + 1):
            padded = [*power.coefficients, *[field.element(0)] * (f.degree - power.degree - 1)]
            rows.append([x for c in padded for x in field.notation.coordinates(c._value)])
            power = power * step % f
        change = fmpq_mat(rows[:-1])
        if change.rank() == size:
            break
    # The old basis starts the new one, so the old radicals keep their coordinates.
    old = {leaf: field.notation.coordinates(value) + [0] * (size - d) for leaf, value in field.notation.known.items()}
    old[atom] = [int(i == d) for i in range(size)]
    relation, *values = change.transpose().solve(fmpq_mat([rows[-1], *old.values()]).transpose()).transpose().tolist()
    modulus = fmpq_poly([*(-c for c in relation), 1])

    def generator_ball(bits: int) -> Any:
        with working_precision(bits):
            return field.generator.ball(bits) + s * ball(bits)

    radicals = (*field.radicals, atom)
    larger = new_field(modulus, roots_of(modulus).locate(generator_ball), (), radicals)
    larger.notation = Notation(radicals, (*field.notation.degrees, f.degree)[-len(radicals) :], change)
    larger.notation.known = {leaf: fmpq_poly(value) for leaf, value in zip(old, values, strict=True)}
    return larger
