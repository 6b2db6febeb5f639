"""A closed form's value, in ball arithmetic at a precision that doubles until every entry is settled."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from flint import acb, acb_mat, acb_poly, fmpq

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.evaluation import NotArithmeticError, rational_value
from fieldjordan.core.expression import Node
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.settling import double, is_settled
from fieldjordan.functions.spectral import Component
from fieldjordan.io.entries import simplify
from fieldjordan_domains.algebraic import CUT_BITS, Extension, ball, ordered_roots, precisions
from fieldjordan_domains.shared.leaves import is_sympy
from fieldjordan_domains.shared.threads import lazy, working_precision

#: A ball that is not finite at this precision is taken as a singularity.
_SINGULAR_BITS = 4096
#: With parameters the caller gives up sooner, and puts their values into the matrix, which is always right.
_SPECIAL_BITS = 512


def exact_value(name: str, value: Any) -> Any:
    """Return a value as a Fraction, or as a SymPy number. A short float is the decimal that was typed."""
    try:
        try:
            entry = simplify(value, "decimal")
        except InputError:
            entry = simplify(value, "exact")
        if isinstance(entry, Node):
            try:
                return rational_value(entry)
            except NotArithmeticError:
                from fieldjordan_domains.algebraic.symbolic import to_expression

                entry = to_expression(entry, {})
    except InputError as error:
        raise type(error)(f"the value of {name}: {error}") from None
    entry = _of_element(entry) if isinstance(entry, OperatorElement) else entry
    if isinstance(entry, int | Fraction):
        return Fraction(entry)
    if not (is_sympy(entry) and entry.is_number):
        raise InputTypeError(f"the value of {name} must be a number, not {quote(value)}")
    return entry


def _of_element(e: OperatorElement) -> Any:
    from fieldjordan_domains.algebraic.symbolic import expression

    if e.field.characteristic:
        raise InputTypeError(f"{quote(e)} lies in {e.field}, and is no complex number")
    return expression(e)


def value_ball(value: Any) -> acb:
    """Return an exact value as a ball. That of an integer is exact at any precision."""
    if isinstance(value, Fraction):
        return acb(value.numerator if value.denominator == 1 else fmpq(value.numerator, value.denominator))
    from fieldjordan_domains.algebraic.symbolic import exact, expression_ball

    return expression_ball(exact(value), {})


class Evaluator:
    """The components at one point of the parameters. What does not depend on f's own variables is kept."""

    def __init__(self, components: Sequence[Component[Any]], f: Scalar, point: Mapping[Any, Any]) -> None:
        self._components, self._f, self._point = components, f, point
        self._at = cache(self._prepare)

    def _balls(self, elements: Sequence[Any]) -> list[acb]:
        if not self._point:
            return list(map(ball, elements))
        from fieldjordan_domains.algebraic.symbolic import expression, expression_ball

        values = {symbol: value_ball(value) for symbol, value in self._point.items()}
        return [expression_ball(expression(e), values) for e in elements]

    def _roots(self, q: Poly[Any]) -> list[acb] | None:
        if q.degree == 1:
            return [-self._balls(q.coefficients[:1])[0]]
        return ordered_roots(self._balls(q.coefficients)) if self._point else Extension(q).values()

    def _prepare(self, bits: int) -> tuple[list[list[tuple[acb, list[acb]]]], acb_mat] | None:
        """Return each root with its powers over the denominator, and all the rows of the components."""
        weights = []
        for component in self._components:
            roots, bottom = self._roots(component.factor), acb_poly(self._balls(component.denominator.coefficients))
            if roots is None:
                return None
            weights.append([(z, [z**i / bottom(z) for i in range(len(roots))]) for z in roots])
        return weights, acb_mat([self._balls(row) for row in self._rows])

    @lazy
    def _rows(self) -> list[list[Any]]:
        return [row for component in self._components for term in component.terms for row in term.tolist()]

    def _coefficient(self, component: Component[Any], k: int, z: acb, values: Mapping[str, acb]) -> acb:
        value = self._f.ball(k, z, values)
        if value.is_finite() or component.factor.degree > 1:
            return value
        from fieldjordan_domains.algebraic.symbolic import expression, expression_ball

        limit = self._f.expression(k, -expression(component.factor.coefficients[0]))  # The singularity is removable.
        return expression_ball(limit, {symbol: values[str(symbol)] for symbol in limit.free_symbols})

    def _entries(self, bits: int, given: Mapping[str, Any]) -> list[acb] | None:
        prepared = self._at(bits)
        if prepared is None:
            return None
        values, weights = {name: value_ball(value) for name, value in given.items()}, []
        for component, roots in zip(self._components, prepared[0], strict=True):
            for k in range(len(component.terms)):
                coefficients = acb_mat([[self._coefficient(component, k, z, values) for z, _ in roots]])
                weights += (coefficients * acb_mat([row for _, row in roots])).entries()
        entries: list[acb] = (acb_mat([weights]) * prepared[1]).entries()
        return entries if all(z.is_finite() for z in entries) else None

    def __call__(self, given: Mapping[str, Any]) -> list[complex] | None:
        """Return the entries row by row, or None where the formula is singular."""
        size = max((abs(v.numerator).bit_length() for v in given.values() if isinstance(v, Fraction)), default=0)
        for bits in precisions(128):
            with working_precision(bits):
                entries = self._entries(bits, given)
                if entries is None and bits >= (_SPECIAL_BITS if self._point else _SINGULAR_BITS + 2 * size):
                    return None
                if entries and all(is_settled(z.real) and is_settled(z.imag) for z in entries):
                    return [complex(double(z.real), double(z.imag)) for z in entries]
                if self._point and 2 * bits >= CUT_BITS:  # The exact matrix tells which side of a cut a root is on.
                    return None
        raise AssertionError
