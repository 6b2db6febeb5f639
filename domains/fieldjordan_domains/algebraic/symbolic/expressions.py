"""Elements as SymPy expressions."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy
from flint import acb, fmpq, fmpq_poly

from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import E, field_name
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan_domains.algebraic.absolute import rational_norm
from fieldjordan_domains.algebraic.balls import precisions
from fieldjordan_domains.algebraic.extensions import Extension, Root
from fieldjordan_domains.algebraic.quotients import coefficient
from fieldjordan_domains.algebraic.symbolic import evaluation as evalf
from fieldjordan_domains.algebraic.symbolic.indexed_roots import indexed_roots
from fieldjordan_domains.algebraic.symbolic.short_radicals import Radical, expression, radicals
from fieldjordan_domains.shared.threads import working_precision


def _matching(extension: Extension[E], candidates: Sequence[Any], values: Callable[[], Sequence[acb]]) -> list[Any]:
    """Return, for each root in turn, the one candidate that has its value."""
    for bits in precisions():
        with working_precision(bits):
            balls = values()
            matches = [[k for k, z in enumerate(balls) if z.overlaps(root)] for root in extension.values()]
        if all(len(match) <= 1 for match in matches):
            break
    return [candidates[k] for (k,) in matches]


def _find_roots(extension: Extension[E]) -> list[Any]:
    q = extension.modulus
    if extension.is_radical:
        return [side * sympy.sqrt(expression(extension.radicand)) for side in (-1, 1)]
    if short := radicals(q):
        roots = [root for radical in short.roots for root in radical.numbers]
        if not extension.is_numeric:
            return roots
        return _matching(extension, roots, lambda: [evalf.expression_ball(root, {}) for root in roots])
    lower = [expression(c) for c in q.coefficients[:-1]]
    if all(c.is_Rational for c in lower):
        return indexed_roots(fmpq_poly([*(fmpq(c.p, c.q) for c in lower), 1]))
    if (norm := rational_norm(q)) is not None:
        over_rationals = Extension(norm)
        found = indexed_roots(poly_storage(norm))
        return _matching(extension, found, over_rationals.values)
    return [evalf.Root(place + 1, *lower) for place in range(q.degree)]


def root_expressions(extension: Extension[E]) -> list[Any]:
    """Return the roots in order: as short radicals, else as `CRootOf`, else as our own `Root`."""
    if "sympy" not in extension.notes:
        extension.notes["sympy"] = _find_roots(extension)
    found: list[Any] = extension.notes["sympy"]
    return found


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


def _powers(root: Root[E]) -> list[Any]:
    notes, key = root.extension.notes, ("powers", root.place)
    if key not in notes:
        value = root_expressions(root.extension)[root.place]
        plain = value.free_symbols or value.has(sympy.CRootOf, evalf.Root) or root.extension.degree > 4
        notes[key] = [value**k if plain else sympy.expand(value**k) for k in range(root.extension.degree)]
    found: list[Any] = notes[key]
    return found


def element_expression(value: Poly[E], root: Root[E] | None) -> Any:
    """Return the value of a polynomial at a root."""
    if value.field.characteristic:
        raise InputTypeError(
            f"SymPy has no expression for an element of the closure of {field_name(value.field)}."
            " Use over_splitting_field()"
        )
    if root is None:
        return expression(coefficient(value, 0))
    return sympy.Add(*(expression(c) * power for c, power in zip(value.coefficients, _powers(root), strict=False)))
