"""Reading what the calls are given: the matrix, a variable or its value, and what multiplies a closed form."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf
from numbers import Complex, Rational
from typing import Any, NamedTuple

from fieldjordan.core.builtin import constants_of, is_closure, modulus_of
from fieldjordan.core.errors import (
    FieldJordanError,
    InputError,
    InputTypeError,
    LimitError,
    NameClashError,
    located,
    quote,
)
from fieldjordan.core.factoring.factors import require_factoring
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.raw_data import Floats, NamedField
from fieldjordan.core.text.evaluation import NotArithmeticError, rational_value
from fieldjordan.core.text.parser import Node
from fieldjordan.forms.jordan import base_matrix
from fieldjordan.functions import crossovers
from fieldjordan.functions.realization import Realization
from fieldjordan.io.entries import simplify
from fieldjordan.io.floats import rule_for, size_of
from fieldjordan.io.letters import Letters
from fieldjordan.io.libraries.recognition import package_of
from fieldjordan.io.operands import is_flat
from fieldjordan.io.stochastic import holds_floats
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.shared.leaves import as_entry, is_sympy, name_of, skeleton
from fieldjordan_domains.shared.threads import exclusive

_DECIMAL = re.compile(r"\.|\b[0-9]+[eE]-")


class Given(NamedTuple):
    """The matrix of a closed form.

    Attributes:
        matrix: A `Matrix`, or a SymPy matrix where no field of ours holds all its square roots.
        is_rounded: Whether a rounded float was taken as it is.
        is_exact: Whether it is known to hold no decimal or float. Equal matrices are equal however they were written.
    """

    matrix: Any
    is_rounded: bool = False
    is_exact: bool = False

    def beside(self, other: Given) -> Given:
        """Return what a sum or a product of two closed forms was given: the direct sum, if the matrices differ."""
        matrix = self.matrix
        if matrix != other.matrix and isinstance(matrix, Matrix) and isinstance(other.matrix, Matrix):
            matrix = Matrix.block_diagonal([matrix, other.matrix])
        return Given(matrix, self.is_rounded or other.is_rounded, self.is_exact and other.is_exact)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Given) and self[:2] == other[:2]

    def __hash__(self) -> int:
        return hash(self[:2])


def is_written_exactly(value: Any) -> bool:
    """Tell whether an entry, or nested sequences of them, is plainly without decimals and floats."""
    if isinstance(value, str):
        return not _DECIMAL.search(value)
    if isinstance(value, list | tuple | range):
        return all(map(is_written_exactly, value))
    if hasattr(value, "free_symbols"):
        import sympy

        return not value.has(sympy.Float)
    return isinstance(value, Rational | OperatorElement) or (type(value) is float and value == inf)


def complex_matrix(
    data: Any, field: Field[Any] | NamedField | None, floats: Floats, call: str, way: str = ""
) -> Matrix[Any]:
    """Read the matrix of a call that works in the complex numbers."""
    a = base_matrix(data, field, floats)
    require_complex(a.field, call, way)
    return a


def require_complex(field: Field[Any], call: str, way: str) -> None:
    """Raise unless the characteristic is 0."""
    if field.characteristic:
        raise InputError(f"{call} needs characteristic 0, and the matrix is over {field_name(field)}{way}")


def _degree(field: Field[Any]) -> int:
    modulus = modulus_of(constants_of(field))
    return 1 if modulus is None else modulus.degree


def _rows(data: Any) -> list[Any] | None:
    """Return the rows of nested sequences or of a SymPy matrix."""
    rows = data.tolist() if package_of(data) == "sympy" else data
    return list(rows) if isinstance(rows, Sequence) and all(isinstance(row, Sequence) for row in rows) else None


def _count_roots(rows: list[Any]) -> int:
    """Count the different roots and values of functions in the entries."""
    cells = (entry for row in rows for entry in row if isinstance(entry, Hashable))
    entries = {entry for entry in cells if isinstance(entry, str) or is_sympy(entry)}
    try:
        leaves = {leaf for entry in entries for leaf in skeleton(as_entry(entry))[1]}
    except InputError:  # `Matrix` reports it, with the entry's place.
        return 0
    return sum(name_of(leaf) is None for leaf in leaves)


def _without_field(rows: list[Any] | None, floats: Floats) -> tuple[Given, Realization] | None:
    """Scale the square roots away before any field has to hold them all. Return None where that does not help."""
    if not rows or len(rows) != len(rows[0]):
        return None
    from fieldjordan.functions.scaling import entrywise, scaled_system

    with suppress(FieldJordanError):
        entries = entrywise(rows, floats)
        system = scaled_system(entries)
        if system.is_scaled:
            return Given(entries), system
    return None


def read_system(
    data: Any, field: Field[Any] | NamedField | None, floats: Floats, call: str, way: str = ""
) -> tuple[Given, Realization]:
    """Read the matrix of a closed form."""
    given, system = _read_system(data, field, floats, call, way)
    if isinstance(data, Matrix):  # It keeps no record of its floats, so the caller vouches for it.
        return given._replace(is_exact=floats == "exact" and not holds_floats(data)), system
    return given._replace(is_exact=is_written_exactly(data)), system


def _read_system(
    data: Any, field: Field[Any] | NamedField | None, floats: Floats, call: str, way: str
) -> tuple[Given, Realization]:
    rows = _rows(data) if field is None else None
    is_typed = floats in ("decimal", "measured")
    has_many_roots = rows and is_typed and _count_roots(rows) > crossovers.OWN_FIELD_TO_SCALING_ROOTS
    if has_many_roots and (found := _without_field(rows, "decimal")):
        return found
    try:
        a = complex_matrix(data, field, "decimal" if floats == "measured" else floats, call, way)
    except LimitError:
        if floats != "stochastic" and (found := _without_field(rows, floats)):
            return found
        raise
    except InputError:
        if floats != "measured":
            raise
        a = complex_matrix(data, field, floats, call, way)
        given = Given(a, is_rounded=True)
    else:
        given = Given(a, is_rounded=floats == "stochastic" and holds_floats(a))
    require_factoring(a.field)
    if _degree(a.field) > crossovers.OWN_FIELD_TO_SCALING_DEGREE:
        from fieldjordan.functions.scaling import scaled_system

        with suppress(LimitError):
            scaled = scaled_system(a.to_sympy())
            if scaled.is_scaled and _degree(scaled.matrix.field) < _degree(a.field):
                return given, scaled
    return given, Realization.of(a)


def exact_value(role: str, value: Any, symbols: Mapping[str, Any], floats: Floats = "measured") -> Any:
    """Return a value as a Fraction or a SymPy expression. An error names it by its role."""
    with located(f"{role}: "):
        entry = simplify(value, rule_for(floats, map(size_of, [value if isinstance(value, Complex) else 1])))
        if isinstance(entry, Node):
            entry = Letters([entry], symbols).read(entry)
            with suppress(NotArithmeticError):
                return rational_value(entry)
            with exclusive():
                entry = symbolic.to_expression(entry, symbols)
    if isinstance(entry, OperatorElement) and not entry.field.characteristic:
        entry = entry.field.to_sympy(entry)
    if isinstance(entry, int | Fraction):
        return Fraction(entry)
    if not is_sympy(entry):
        raise InputTypeError(f"{role} must be a number, not {quote(value)}")
    import sympy

    if not isinstance(entry, sympy.Expr) or entry.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"{role}: {quote(value)} is not a finite number")
    for symbol in entry.free_symbols:
        twin = symbols.get(str(symbol), symbol)
        if is_sympy(twin) and twin != symbol:
            raise NameClashError.of(str(symbol))
    return entry


def read_argument(given: object, role: str, parameters: Mapping[str, Any]) -> Any:
    """Return a name or a SymPy symbol that is no parameter, or else the value of a number or an expression."""
    is_name = isinstance(given, str) and given.isidentifier() and given not in ("I", "pi")
    if not is_name and not _is_symbol(given):
        return exact_value(f"the value of {role}", given, parameters)
    if str(given) in parameters:
        raise InputError(
            f"{given} already occurs in the entries, but the coefficients must be constant. If {given} is a constant"
            f' there, name another variable, such as {role}="{given}1", or give a value, such as {role}=1'
        )
    return given


def _is_symbol(value: Any) -> bool:
    return bool(is_sympy(value) and value.is_Symbol)


def read_assumptions(assume: object, symbols: Mapping[str, Any]) -> tuple[symbolic.Inequality, ...]:
    """Return the inequalities of `assume=`, or raise if they contradict each other."""
    if assume is None:
        return ()
    from fieldjordan.functions.inequalities import read_inequalities

    with exclusive():
        known = read_inequalities(assume, symbols)
        symbolic.Signs(known).require_consistent()
    return known


def as_columns(data: Any, *, row: bool = False) -> Any:
    """Return a flat sequence as rows of one entry each, or as one row. Any other data stays as it is."""
    if not is_flat(data):
        return data
    return [list(data)] if row else [[entry] for entry in data]


def flat_entries(data: Any) -> list[Any] | None:
    """Return the entries of a flat sequence or of one column, or None for any other data."""
    if is_flat(data):
        return list(data)
    rows = data.tolist() if hasattr(data, "tolist") else _rows(data)
    if isinstance(rows, list) and all(isinstance(row, list | tuple) and len(row) == 1 for row in rows):
        return [row[0] for row in rows]
    return None


def read_factor(data: Any, field: Field[Any], floats: Floats) -> Matrix[Any]:
    """Return a matrix over this field, or over its own where its entries need that."""
    if not isinstance(data, Matrix):
        with suppress(FieldJordanError):
            return Matrix(data, field, floats=floats)
    b: Matrix[Any] = Matrix(data, floats=floats)
    if b.field.characteristic:
        raise InputError(f"a closed form is over the complex numbers, and this matrix is over {field_name(b.field)}")
    return Matrix(b.to_sympy()) if is_closure(b.field) else b


def product(
    system: Realization, data: Any, floats: Floats, *, on_left: bool = False, strip: bool = True
) -> Realization:
    """Return the system times a matrix, or the matrix times the system."""
    rows = _rows(data) if system.is_scaled else None
    if rows:
        from fieldjordan.functions.scaling import entrywise

        b = entrywise(rows, floats)
    else:
        b = read_factor(data, system.matrix.field, floats)
    first, second = (b.shape, system.shape) if on_left else (system.shape, b.shape)
    if first[1] != second[0]:
        raise InputError(f"cannot multiply a {first[0]} x {first[1]} matrix by a {second[0]} x {second[1]} matrix")
    own, b, radicands = (system.T, b.T, None) if on_left else (system, b, None)
    if system.is_scaled:
        from fieldjordan.functions.scaling import scaled_columns

        b, radicands = scaled_columns(
            b if rows else b.to_sympy(), own.column_radicands, 1 if on_left else -1, strip=strip
        )
    return own.times(b, radicands).T if on_left else own.times(b, radicands)
