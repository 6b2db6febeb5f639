"""The functions that pickles name, beside the public classes. Each rebuilds one kind of value from plain data.

Users keep pickles, so a name or an argument here never changes. Everything that these functions import may move.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import fieldjordan as fj
from fieldjordan.core import poly as polynomials
from fieldjordan.core.kernel import matrix_kernel

_Field: TypeAlias = "fj.Field[Any]"
_Matrix: TypeAlias = "fj.Matrix[Any]"
_Poly: TypeAlias = "fj.Poly[Any]"
#: The fields of a named tuple.
_Record: TypeAlias = tuple[Any, ...]


def matrix(field: _Field, shape: tuple[int, int], entries: Any) -> _Matrix:
    """The entries are rows of elements, or an array of their numbers."""
    kernel = matrix_kernel(field, max(shape))
    return kernel.from_rows(entries, shape[1]) if isinstance(entries, list) else kernel.from_array(entries)


def poly(coefficients: Sequence[Any], field: _Field) -> _Poly:
    return polynomials.poly(coefficients, field)


def poly_matrix(coefficients: Sequence[_Matrix], variable: object) -> fj.PolyMatrix[Any]:
    """The variable is a name, a SymPy symbol or None."""
    from fieldjordan.io.polynomial_rows import read_variable
    from fieldjordan.pencils.matrix import of_coefficients

    return of_coefficients(coefficients, read_variable(variable, coefficients[0].field))


def finite_field(p: int, modulus: tuple[int, ...], name: str) -> fj.GF:
    from fieldjordan_domains.finite.field import field_on

    return field_on(p, modulus, name)


def finite_element(field: fj.GF, number: int) -> fj.FiniteElement:
    return field.element(number)


def number_field(coefficients: tuple[Any, ...], name: str, root_index: int) -> fj.NumberField:
    from fieldjordan_domains.algebraic.numbers.field import field_by_polynomial

    return field_by_polynomial(coefficients, name, root_index)


def algebraic_number(field: fj.NumberField, coefficients: Sequence[Any]) -> fj.AlgebraicNumber:
    return field._from_coefficients(coefficients)


def closure(base: _Field) -> fj.Closure[Any]:
    return fj.closure(base)


def extension(modulus: _Poly) -> object:
    from fieldjordan_domains.algebraic.extensions import Extension

    return Extension(modulus)


def root(extension: Any, place: int) -> object:
    from fieldjordan_domains.algebraic.extensions import Root

    return Root(extension, place)


def function_field(generators: Sequence[object], base: _Field) -> _Field:
    """The generators are names and SymPy expressions."""
    from fieldjordan_domains.functionfields.inference import declared_field

    return declared_field(generators, base)


def generator(text: str, given: Any, facts: str) -> object:
    from fieldjordan_domains.functionfields.generators import Generator

    return Generator(text, given, facts)


def field_of_variety(base: Any, parameters: Sequence[Any], roots: Sequence[Any], *tables: list[Any]) -> _Field:
    """The two tables hold the terms of each root's relation, and of its scale."""
    from fieldjordan_domains.functionfields.field import new_field
    from fieldjordan_domains.functionfields.ring import Ring

    context = Ring(0, len(parameters), room=len(tables[0])).context
    relations, scales = ([context.from_dict(terms) for terms in table] for table in tables)
    return new_field(base, Ring(0, len(parameters), relations), parameters, roots, scales, is_of_variety=True)


def rational_function(field: fj.FunctionField, parts: list[dict[tuple[int, ...], object]]) -> fj.RationalFunction:
    numerator, denominator = map(field._ring.context.from_dict, parts)
    return field._wrap((numerator, denominator))


def determinant(name: str, rows: Any) -> fj.Assumption:
    from fieldjordan_domains.functionfields.conditions import Determinant

    return Determinant(name, rows)


def sympy_expression(kind: str, arguments: _Record) -> object:
    """The kind names one of our subclasses of SymPy's expressions."""
    from fieldjordan.functions.spelling.root_sums import Integral, RootSum
    from fieldjordan_domains.algebraic.symbolic.evaluation import Root
    from fieldjordan_domains.algebraic.symbolic.indexed_roots import ComplexRootOf

    kinds: dict[str, Any] = {"ComplexRootOf": ComplexRootOf, "Integral": Integral, "Root": Root, "RootSum": RootSum}
    return kinds[kind](*arguments)


def _inequalities(records: Sequence[_Record]) -> tuple[Any, ...]:
    if not records:
        return ()
    from fieldjordan_domains.algebraic.symbolic import Inequality

    return tuple(Inequality(*record) for record in records)


def closed_form(given: _Record, system: _Record, function: _Record, known: Sequence[_Record], name: str) -> object:
    """The function is its kind, and then its arguments."""
    from fieldjordan.functions import formula as formulas, inputs as operands, realization as systems, scalars

    kind, *arguments = function
    if kind == "analytic":
        from fieldjordan.functions.analytic import Analytic

        f: scalars.Scalar = Analytic(*arguments)
    else:
        kinds = {
            "exp": scalars.Exponential,
            "power": scalars.Power,
            "log": scalars.Logarithm,
            "sqrt": scalars.SquareRoot,
        }
        f = kinds[kind](*arguments)
    formula = formulas.Formula(systems.Realization(*system), f, _inequalities(known))
    return fj.ClosedForm(operands.Given(*given), formula, name)


def nonzero(expression: object) -> fj.Assumption:
    from fieldjordan.functions.analytic import Nonzero

    return Nonzero(expression)


def quotients(constants: _Field, name: str, *fraction: _Poly) -> object:
    """The result is K(s) for a user's field K or, given a numerator and a denominator, an element of it."""
    from fieldjordan.functions.resolvent import PolyFraction, Quotients

    return PolyFraction(fraction[0], fraction[1], name) if fraction else Quotients(constants, name)


def real_matrix(name: str, rows: Sequence[Sequence[_Record]]) -> fj.RealMatrix:
    """An entry is an element, whether it is that element's imaginary part, and the radical at which it is taken."""
    from fieldjordan.functions.real_parts import RealPart
    from fieldjordan_domains.algebraic.symbolic import Radical

    parts = ([RealPart(element, imaginary, at and Radical(*at)) for element, imaginary, at in row] for row in rows)
    return fj.RealMatrix(name, tuple(map(tuple, parts)))


def real_form(p: fj.RealMatrix, j: fj.RealMatrix, complex_form: Any, known: Sequence[_Record]) -> fj.RealJordanForm:
    return fj.RealJordanForm(p, j, complex_form, _inequalities(known))


def cases(a: _Matrix, steps: int) -> fj.JordanCases:
    """FLINT's polynomials do not pickle, so the cases are found again. Another version may count steps otherwise."""
    from fieldjordan.cases.result import cases_of
    from fieldjordan.core import limits

    return cases_of(a, 10 * max(steps, limits.CASE_STEPS))


def case(a: _Matrix, steps: int, equations: tuple[fj.RationalFunction, ...]) -> fj.JordanCase:
    return next(found for found in cases(a, steps) if found.equations == equations)


def coordinates(p: _Matrix) -> object:
    from fieldjordan.structure.components import _Coordinates

    return _Coordinates(p)


def stream(field: _Field, n: int, indices: range, seed: str | None, invertible: bool) -> fj.MatrixStream[Any]:
    from fieldjordan.surveys.streams import stream_of

    return stream_of(field, n, indices, seed, invertible)
