"""Roots of elements: finding one in a function field, and adjoining one to it."""

from collections.abc import Collection
from contextlib import suppress
from math import prod

import sympy

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.poly import monomial, poly
from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic import OutsideError
from fieldjordan_domains.algebraic.symbolic import rational, simplicity
from fieldjordan_domains.functionfields.element import RationalFunction
from fieldjordan_domains.functionfields.enclosures import Enclosures
from fieldjordan_domains.functionfields.factoring import factor
from fieldjordan_domains.functionfields.field import FunctionField, new_field
from fieldjordan_domains.functionfields.relations import is_root
from fieldjordan_domains.functionfields.symbols import generator
from fieldjordan_domains.shared.threads import working_precision

#: The largest product of the indices of the roots of parameters.
ROOT_DEGREE = 256
#: A root of an index up to this always keeps its relation, which is likely to matter.
_LOW_INDEX = 8
_PRECISIONS = (128, 4096)


class BranchError(InputError):
    """A root has one formula on one region and another elsewhere, or it is not known that it has not."""


def too_high(roots: Collection[Expr]) -> set[Expr]:
    """Return the roots, such as k^0.123, that pass the limit by their high indices. They become guarded parameters."""
    indices = {root: int(root.exp.q) if is_root(root) else 2 for root in roots}
    degree, loose = 1, set()
    for root in sorted(roots, key=lambda root: (indices[root], simplicity(root))):
        if indices[root] > _LOW_INDEX and degree * indices[root] > ROOT_DEGREE:
            loose.add(root)
        else:
            degree *= indices[root]
    return loose


def adjoined(field: FunctionField, root: Expr) -> FunctionField:
    """Return a field with one more principal root, or with the sine of one of its cosines. It may be the same field."""
    if is_root(root):
        if _from_a_root_of_a_multiple(field, root) is not None:
            return field
        index, radicand = int(root.exp.q), field.from_sympy(root.base)
    else:
        index, radicand = 2, 1 - field.from_sympy(sympy.cos(root.args[0])) ** 2
    if index * prod(level.degree for level in field._root_levels) > ROOT_DEGREE:
        raise LimitError(f"with {quote(root)} the indices of the roots of parameters multiply to over {ROOT_DEGREE}")
    if [(q.degree, e) for q, e in factor(field, monomial(field, index) - poly([radicand], field))] != [(index, 1)]:
        if root_in(field, root) is not None:
            return field
        raise BranchError(
            f"{quote(root)} has a sign or a branch that is not known unless its symbols are declared positive, so the"
            " answer could be wrong. Rewrite it, or use a new symbol for it"
        )
    top, bottom = radicand._value
    ring = field._ring.extended([-top * bottom ** (index - 1), *[0] * (index - 1), 1])
    roots, scales = (*field._roots, generator(root)), (*field._root_scales, bottom)
    return new_field(field.base, ring, field._parameters, roots, scales)


def root_in(field: FunctionField, root: Expr) -> RationalFunction | None:
    """Return the element that is proved to be a principal root everywhere, or None."""
    index = int(root.exp.q)
    if (value := _from_a_root_of_a_multiple(field, root)) is not None or index > ROOT_DEGREE:
        return value
    equation = monomial(field, index) - poly([field.from_sympy(root.base)], field)
    candidates = (-q.coefficients[0] for q, _ in factor(field, equation) if q.degree == 1)
    return next((value for value in candidates if _is_principal(field, value, root)), None)


def _from_a_root_of_a_multiple(field: FunctionField, root: Expr) -> RationalFunction | None:
    """Find a root without factoring, where the field has one of a positive rational multiple of its radicand."""
    top, bottom = field.from_sympy(root.base)._value
    for g in field._roots:
        if top and is_root(g.given) and g.given.exp.q % root.exp.q == 0:
            own_top, own_bottom = field.from_sympy(g.given.base)._value
            ratio = top.leading_coefficient() / own_top.leading_coefficient()
            if ratio > 0 and bottom == own_bottom and top == own_top * ratio:
                with suppress(OutsideError):
                    scale = field.from_sympy(sympy.Pow(rational(ratio), root.exp))
                    return scale * field.generators[g.text] ** int(root.exp / g.given.exp)
    return None


def _is_principal(field: FunctionField, value: RationalFunction, root: Expr) -> bool:
    """Tell whether one of the radicand's roots is shown to be the principal one."""
    index = int(root.exp.q)
    if not value:
        return True
    if root.is_number and (number := value.to_sympy()).is_number:
        for bits in _PRECISIONS:
            with working_precision(bits):
                ball = Enclosures({}, 0)
                if abs(ball(root) / ball(number) - 1) * index < 1:  # Any other root of unity is further from 1.
                    return True
        return False
    # The principal root is the one in a sector round the positive axis, where a root of a higher index lies too.
    narrower = [field.generators[g.text] for g in field._roots if is_root(g.given) and g.given.exp.q >= index]
    ratios = (value / other for other in (field.element(1), *narrower))
    return any(e.is_nonnegative or sympy.factor(e).is_nonnegative for e in (r.to_sympy() for r in ratios))
