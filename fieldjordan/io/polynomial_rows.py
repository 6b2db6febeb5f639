"""The entries of a matrix of polynomials, which share one variable and one field."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from fieldjordan.core import limits
from fieldjordan.core.assembly import new_kernel
from fieldjordan.core.builtin import BuiltInField, conditions_of, constants_of
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, NameClashError, Use, quote
from fieldjordan.core.field import Field, field_name, same_field
from fieldjordan.core.maps import common_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.raw_data import Floats, NamedField
from fieldjordan.core.text.parser import Node
from fieldjordan.core.text.printing import variable_name
from fieldjordan.io.entries import Place, convert_each, own_values, read_entries, simplify, sizes_in
from fieldjordan.io.floats import require_float_rule, rule_for
from fieldjordan.io.letters import Letters
from fieldjordan.io.libraries.recognition import carried_polynomial, is_domain_matrix, optional_field, package_of
from fieldjordan.io.matrices import is_row, place_in, rows_of
from fieldjordan.io.polynomials import from_expression, known_names, names_in
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy, name_of, skeleton


class Variable(NamedTuple):
    """A variable that the user has named: its name in text, and the name or the SymPy symbol that was given."""

    name: str
    given: Any


class PolynomialRows(NamedTuple):
    """What was read. There is no variable if no entry names one."""

    field: Field[Any]
    shape: tuple[int, int]
    rows: Sequence[Sequence[Poly[Any]]]
    variable: Variable | None
    has_polys: bool


def read_variable(given: object, field: Field[Any]) -> Variable | None:
    """Check a name or a SymPy symbol, which the field of the coefficients must not have."""
    if given is None:
        return None
    given = given.given if isinstance(given, Variable) else given
    name = given if isinstance(given, str) else name_of(given)
    if name is None or not name.isidentifier() or name in ("I", "pi"):
        raise InputTypeError(f"the variable must be a name other than I and pi, or a SymPy symbol, not {quote(given)}")
    if name in known_names(field):
        raise InputError(f"{name} is the variable, so it cannot occur in the coefficients' field, {field_name(field)}")
    return Variable(name, given)


def require_degree(degree: int, field: Field[Any], shape: tuple[int, int]) -> None:
    """Raise if a matrix that is given may not have this degree. All its coefficients are stored as one matrix is."""
    if degree > limits.DEGREE:
        raise LimitError(f"a polynomial matrix may have the degree {limits.DEGREE} at most, not {degree}")
    if degree > 0:
        new_kernel(field, shape[0] * (degree + 1), shape[1])


def holds_constants(data: Any) -> bool:
    """Tell whether the kind of some data shows that its entries have no variable."""
    if isinstance(data, Matrix):
        return conditions_of(data.field) is None
    if is_domain_matrix(data):
        return not data.domain.is_PolynomialRing
    if type(data) is list:
        return bool(data) and all(type(row) is list and set(map(type, row)) <= {int} for row in data)
    return package_of(data) in ("flint", "galois") or getattr(getattr(data, "dtype", None), "kind", "O") in "biufc"


def read_polynomial_rows(
    data: Any, given_field: Field[Any] | NamedField | None, variable: object, floats: Floats
) -> PolynomialRows:
    """Read the arguments of `PolyMatrix`."""
    require_float_rule(floats)
    given = optional_field(given_field)
    values, (height, width), start = _values(data)
    place = place_in(width)
    cells, start = _with_polys(values, given, start, floats, place)
    known = start if given is None else given
    named = read_variable(_generator(values) if variable is None else variable, known)
    cells = _parsed(cells, known, named, floats, place)
    leaves = [skeleton(cell)[1] if isinstance(cell, Node) or is_sympy(cell) else {} for cell in cells]
    distinct = set().union(*leaves)
    has_polys = any(isinstance(cell, Poly) for cell in cells)
    named = named or _only_name(distinct, known, has_polys)
    name = named.name if named else ""

    # All the constants are read together, since they share a field, and tell how a letter or an int is meant.
    constants: list[Any] = []
    owners: list[int] = []
    is_expression = [any(name in names_in(leaf) for leaf in own) for own in leaves]
    for k, cell in enumerate(cells):
        if is_expression[k]:  # The fraction stands for the arithmetic, beside which an int may be ambiguous.
            constants += [Fraction(0), *(leaf for leaf in leaves[k] if name not in names_in(leaf))]
        elif not isinstance(cell, Poly):
            constants.append(cell)
        owners += [k] * (len(constants) - len(owners))
    field, elements = read_entries(constants, given, floats, lambda i: place(owners[i]), start=start)
    element_of = dict(zip(owners, elements, strict=True))

    def entry(k: int) -> Poly[Any]:
        if is_expression[k]:
            f = from_expression(cells[k], field, values[k], name)
        else:
            f = Poly(cells[k], field) if isinstance(cells[k], Poly) else poly([element_of[k]], field)
        require_degree(f.degree, field, (height, width))
        return f

    entries = convert_each(range(len(cells)), place, entry)
    rows = [entries[i * width : (i + 1) * width] for i in range(height)]
    named = named and read_variable(_symbol(named, distinct), field)
    return PolynomialRows(field, (height, width), rows, named, has_polys)


def _values(data: Any) -> tuple[list[Any], tuple[int, int], Field[Any]]:
    """Return the entries row by row, the shape, and the data's own field without its parameters."""
    if isinstance(data, Matrix) and isinstance(own := data.field, BuiltInField):
        # SymPy's symbols keep their assumptions, and a tree keeps a finite field's generator.
        expression = own._expression_tree if own.characteristic else own.to_sympy
        return [expression(e) for row in data.tolist() for e in row], data.shape, constants_of(own)
    if is_domain_matrix(data):
        data = data.to_list() if data.domain.ngens == 1 and data.domain.characteristic() else data.to_Matrix()
    rows, width = rows_of(data.to_numpy() if hasattr(data, "iloc") else data)
    return list(chain.from_iterable(rows)), (len(rows), width), QQ


def _generator(values: list[Any]) -> Any:
    """Return the variable of the entries that are a `sympy.Poly`, if they have just one."""
    generators = {x for value in values if getattr(value, "is_Poly", False) for x in value.gens}
    return generators.pop() if len(generators) == 1 else None


def _with_polys(
    values: list[Any], field: Field[Any] | None, start: Field[Any], floats: Floats, place: Place
) -> tuple[list[Any], Field[Any]]:
    """Return the values with each polynomial and each list of coefficients as a `Poly`, and a field for them all."""

    def joined(cells: list[Any], own: Field[Any]) -> Field[Any]:
        for other in [cell.field for cell in cells if isinstance(cell, Poly)]:
            if not same_field(other, QQ):
                own = other if own is QQ else common_field(own, other) or own  # A misfit is refused later.
        return own

    def from_library(value: Any) -> Any:
        if getattr(value, "is_Poly", False) and not value.domain.characteristic():
            return value.as_expr()  # It keeps its symbol.
        is_numpy = package_of(value) == "numpy" and hasattr(value, "coef")
        return Poly(value, field, floats=floats) if is_numpy or carried_polynomial(value, field) else value

    cells = convert_each(values, place, from_library)
    start = joined(cells, start)
    over = field or (start if start.characteristic else None)
    cells = convert_each(cells, place, lambda c: Poly(c, over, floats=floats) if is_row(c, over or QQ) else c)
    return cells, joined(cells, start)


def _parsed(cells: list[Any], field: Field[Any], variable: Variable | None, floats: Floats, place: Place) -> list[Any]:
    """Return the cells with their text parsed, and with the floats in their expressions read."""
    rule, is_own = rule_for(floats, sizes_in(cells)), own_values(field)

    def parsed(cell: Any) -> Any:
        return simplify(cell, rule) if is_sympy(cell) or (isinstance(cell, str) and not is_own(cell)) else cell

    cells = convert_each(cells, place, parsed)
    names = {name_of(symbol) or "" for cell in cells if is_sympy(cell) for symbol in cell.free_symbols}
    names |= known_names(field) | ({variable.name} if variable else set())
    letters = Letters([cell for cell in cells if isinstance(cell, Node)], names)
    return convert_each(cells, place, lambda cell: letters.read(cell) if isinstance(cell, Node) else cell)


def _only_name(leaves: Collection[Any], field: Field[Any], has_polys: bool) -> Variable | None:
    """Return the one name that the field does not know. Among several, it is x. A `Poly` counts as one more."""
    unknown, usual = sorted(set().union(*map(names_in, leaves)) - known_names(field)), variable_name(field)
    if not unknown:
        return None
    if usual in unknown:
        return Variable(usual, usual)
    if len(unknown) > 1 or has_polys:
        names = ", ".join([*unknown, *[usual] * has_polys])
        raise InputError(f"the variable may be any of {names}. Name it, as in ", Use("variable", f'"{unknown[-1]}"'))
    return Variable(unknown[0], unknown[0])


def _symbol(variable: Variable, leaves: Collection[Any]) -> Any:
    """Return the SymPy symbol that stands for the variable, or its name if there is none."""
    symbols = {leaf for leaf in (*leaves, variable.given) if is_sympy(leaf) and name_of(leaf) == variable.name}
    if len(symbols) > 1:
        raise NameClashError.of(variable.name)
    return symbols.pop() if symbols else variable.name
