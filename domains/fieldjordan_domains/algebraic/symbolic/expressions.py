"""Elements as SymPy expressions."""

from functools import partial
from typing import cast

import sympy

from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import E, Rational, field_name
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.extensions import Extension, Root
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber, residue
from fieldjordan_domains.algebraic.numbers.field import NumberField
from fieldjordan_domains.algebraic.quotients import coefficient
from fieldjordan_domains.algebraic.symbolic import evaluation
from fieldjordan_domains.algebraic.symbolic.indexed_roots import indexed_roots
from fieldjordan_domains.algebraic.symbolic.short_radicals import Radical, expression, radicals
from fieldjordan_domains.algebraic.symbolic.spelling import in_real_terms, phase, shortest
from fieldjordan_domains.algebraic.towers import Tower
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import exclusive


def _rational_norm(field: NumberField, q: Poly[AlgebraicNumber]) -> Poly[Rational]:
    """Return the minimal polynomial over QQ of the roots of an irreducible polynomial over a number field."""
    tower = Tower(field.modulus, list(map(residue, q.coefficients)))
    return tower.minimal_polynomial([field.modulus * 0, field.modulus**0])


def _find_roots(extension: Extension[E]) -> list[Expr]:
    q = extension.modulus
    if extension.is_radical:
        return [side * sympy.sqrt(expression(extension.radicand)) for side in (-1, 1)]
    if short := radicals(q):
        roots = [root for radical in short.roots for root in radical.numbers]
        if not extension.is_numeric:
            return roots
        return sorted(roots, key=lambda e: extension.complex_roots.locate(partial(evaluation.expression_ball, e, {})))
    lower = [expression(c) for c in q.coefficients[:-1]]
    if all(c.is_Rational for c in lower):
        return indexed_roots(poly([*(QQ.element(c.p) / c.q for c in lower), QQ.element(1)], QQ))
    field: object = q.field
    if isinstance(field, NumberField):
        norm = _rational_norm(field, cast(Poly[AlgebraicNumber], q))
        found = indexed_roots(norm)
        return [found[roots_of(norm).locate(root.ball)] for root in extension.roots]
    return [evaluation.Root(place + 1, *lower) for place in range(q.degree)]


@exclusive()
def root_expressions(extension: Extension[E]) -> list[Expr]:
    """Return the roots in order: as short radicals, else as `CRootOf`, else as our own `Root`."""
    return extension.noted("sympy", lambda: _find_roots(extension))


@exclusive()
def root_parts(root: Root[E]) -> Radical | None:
    """Return the real and the imaginary part of a root of a real polynomial that is not real, if they are short."""
    extension = root.extension
    if extension.is_radical:
        return Radical(sympy.S.Zero, sympy.sqrt(-expression(extension.radicand)))
    if "parts" not in extension.notes:
        short = radicals(extension.modulus)
        pairs = [Radical(y.real, side * y.imaginary) for y in (short.roots if short else ()) for side in (-1, 1)]
        extension.notes["parts"] = {y.numbers[-1]: y for y in pairs}
    found: Radical | None = extension.notes["parts"].get(root_expressions(extension)[root.place])
    return found


def _powers(root: Root[E]) -> list[Expr]:
    value = root_expressions(root.extension)[root.place]
    plain = value.free_symbols or value.has(sympy.CRootOf, evaluation.Root) or root.extension.degree > 4
    return [value**k if plain else sympy.expand(value**k) for k in range(root.extension.degree)]


@exclusive()
def exponential_part(radicand: Expr) -> Expr:
    """Return the exponential whose square is all that keeps a polynomial from being one in cos, sin, cosh and sinh."""
    if not radicand.has(sympy.exp):
        return sympy.S.One
    angle = phase(sympy.expand(radicand))
    real = in_real_terms(sympy.expand(radicand * sympy.exp(-angle)))
    factors = sympy.Mul.make_args(real.as_content_primitive()[1])
    exponent = sympy.Add(*(factor.args[0] for factor in factors if isinstance(factor, sympy.exp)))
    return sympy.S.One if real.has(sympy.I) else sympy.exp((angle + exponent) / 2)


def _square_root(radicand: Expr) -> Expr:
    """Return the principal root, in cos and sin if that makes the radicand real."""
    if not radicand.has(sympy.exp):
        return sympy.sqrt(shortest(radicand))
    real = in_real_terms(sympy.expand(radicand))
    if real.has(sympy.I):
        return sympy.sqrt(radicand)
    content, rest = real.as_content_primitive()
    square = sympy.sqrt(content).as_coeff_Mul()[0]
    return square * sympy.sqrt(content / square**2 * rest)


@exclusive()
def element_expression(value: Poly[E], root: Root[E] | None) -> Expr:
    """Return the value of a polynomial at a root."""
    if value.field.characteristic:
        raise InputTypeError(
            f"SymPy has no expression for an element of the closure of {field_name(value.field)}."
            " Use over_splitting_field()"
        )
    if root is None:
        return in_real_terms(expression(coefficient(value, 0)))
    if root.extension.is_radical and not root.extension.is_numeric:
        radicand = root.extension.written[1]
        radical = root.extension.noted("real terms", lambda: _square_root(expression(radicand)))
        u, v = map(expression, root.extension.as_written(value).coefficients)
        return in_real_terms(u) + in_real_terms(v) * radical
    powers = root.extension.noted(("powers", root.place), lambda: _powers(root))
    return sympy.Add(*(expression(c) * power for c, power in zip(value.coefficients, powers, strict=False)))
