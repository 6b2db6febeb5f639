"""Putting values in for a matrix's parameters."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import BuiltInField, base_field_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import Field, entries_grow, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.maps import natural_map
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.text.evaluation import estimate
from fieldjordan.core.text.names import identifier
from fieldjordan.core.text.parser import Name, Node, Number
from fieldjordan.core.text.sizes import Size, monomial_bits
from fieldjordan.io.entries import Notation, read_entries, simplify
from fieldjordan.io.floats import without_rules
from fieldjordan.io.letters import Letters
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.functionfields import FunctionField, RationalFunction, exponents_in, generators_in, specialized
from fieldjordan_domains.shared.leaves import is_sympy


def substitute(a: Matrix[Any], values: Mapping[Any, object] | Iterable[tuple[object, object]]) -> Matrix[Any]:
    """Return the matrix with each key, a name or a SymPy symbol, replaced by its value at the same time."""
    field = a.field if isinstance(a.field, FunctionField) else base_field_of(a.field)
    names = _symbol_names(field) if isinstance(field, FunctionField) else []
    read: dict[str, Any] = {}
    for key, value in values.items() if isinstance(values, Mapping) else values:
        name = _name(key)
        if name not in names:
            known = f"Its parameters are {', '.join(names)}" if names else "It has none"
            raise InputError(f"{quote(name)} is not a parameter of the matrix over {field_name(a.field)}. {known}")
        if name in read:
            raise InputError(f"{name} is given two values")
        try:
            entry = simplify(_without_field(value), "decimal")
            read[name] = Letters([entry], names).read(entry) if isinstance(entry, Node) else entry
        except FieldJordanError as error:
            raise type(error)(f"the value of {name}: ", without_rules(error)) from None
    if not read:
        return a
    return _specialize(a, read) if field is a.field else _through_radicals(a, read)


def _without_field(value: object) -> object:
    """Return an eigenvalue or a rational function as an expression, so that the rest of its field stays out."""
    if isinstance(value, OperatorElement) and not value.field.characteristic and base_field_of(value.field) is not None:
        return value.field.to_sympy(value)
    return value


def _symbol_names(field: FunctionField) -> list[str]:
    if all(g.is_name for g in field._all_generators):
        return [g.text for g in field._all_generators]
    from fieldjordan_domains.functionfields.replacing import symbols_of

    return sorted(name for name in symbols_of(field._all_generators) if name.isidentifier())


def _name(key: object) -> str:
    if isinstance(key, RationalFunction):
        return str(key)
    if isinstance(key, str):
        return key if key.isidentifier() else identifier(key)
    if not is_sympy(key):
        raise InputTypeError(f"a parameter is named by text or by a SymPy symbol, not by {quote(key)}")
    return symbolic.to_text(key)


def _through_radicals(a: Matrix[Any], values: dict[str, Any]) -> Matrix[Any]:
    """Substitute in a matrix over a closure. Its square roots become principal roots of the parameters."""
    lowered: Matrix[Any] | None = None
    with suppress(InputError):  # A root that is no radical has no formula to follow.
        lowered = None if a.field.characteristic else Matrix(a.to_sympy())
    if lowered is None:
        raise InputError(
            f"the roots in this matrix over {field_name(a.field)} are no radicals, so they cannot be followed to a"
            " point. Substitute in A, and compute the form again"
        )
    names = _symbol_names(lowered.field) if isinstance(lowered.field, FunctionField) else []
    return substitute(lowered, {name: value for name, value in values.items() if name in names})


def _specialize(a: Matrix[RationalFunction], values: dict[str, Any]) -> Matrix[Any]:
    field, (count, width) = a.field, a.shape
    assert isinstance(field, FunctionField)
    entries = [e for row in a.tolist() for e in row]

    def place(k: int) -> str:
        return f"row {k // width + 1}, column {k % width + 1}"

    images = _images(field, values, entries, place)
    texts = [field._all_generators[i].text for i in images]
    target: Field[Any]
    # The base's own 1 comes first, so that what is left is a field over the same constants.
    target, (_, *elements) = read_entries(
        [field.base.element(1), *images.values()],
        None,
        "decimal",
        lambda k: f"the value of {texts[k - 1]}",
        Notation(has_plain_names=True),
    )
    constant, point = natural_map(field.base, target), dict(zip(images, elements, strict=True))
    sizes = {i: _size(target, value) for i, value in point.items()} if entries_grow(target) else {}
    cells = []
    for k, e in enumerate(entries):
        try:
            _require_small(e, sizes)
            cells.append(specialized(e, target, constant, point))
        except FieldJordanError as error:
            raise type(error)(f"{place(k)}: ", error, " at these values") from None
    rows = [cells[i * width : (i + 1) * width] for i in range(count)]
    return matrix_kernel(target, max(a.shape)).from_rows(rows, width)


def _size(field: Field[Any], value: Any) -> Size:
    """Bound a value as a polynomial. A number has one term, however it is written."""
    assert isinstance(field, BuiltInField)
    size = estimate(field._expression_tree(value)).size
    return size if isinstance(field, FunctionField) else size._replace(terms=1)


def _require_small(e: RationalFunction, sizes: Mapping[int, Size]) -> None:
    for exponents in exponents_in(e) if sizes else ():
        bits = monomial_bits((size, exponents[i]) for i, size in sizes.items() if exponents[i])
        if bits > limits.TOTAL_BITS:
            raise LimitError(f"the entry would pass the limit of {limits.TOTAL_BITS} bits")


def _images(
    field: FunctionField, values: dict[str, Any], entries: list[RationalFunction], place: Callable[[int], str]
) -> dict[int, Any]:
    """Return an entry for each generator that stays or is needed, by its place in `all_generators`."""
    generators = field._all_generators
    if field.characteristic or all(g.given is None for g in generators):
        # An int is read as it is in a matrix, which over GF(p^k) is as digits.
        given = {
            name: field.base.element(v) if type(v) is int and field.characteristic else v for name, v in values.items()
        }
        return {i: given.get(g.text, Name(g.text) if g.given is None else g.given) for i, g in enumerate(generators)}
    from fieldjordan_domains.functionfields.replacing import Replacement

    replacement = Replacement(generators, {name: _expression(name, value) for name, value in values.items()})
    images = {i: g.expression for i, g in enumerate(generators) if not replacement.touches(g)}
    for k, e in enumerate(entries):
        try:
            images |= {i: replacement(generators[i]) for i in sorted(generators_in(e) - images.keys())}
        except FieldJordanError as error:
            raise type(error)(f"{place(k)}: ", error, " at these values") from None
    return images


def _expression(name: str, value: Any) -> Any:
    """Return a value that `simplify` has read as a parsed or a SymPy expression."""
    if isinstance(value, int | Fraction):
        return Number(value)
    if isinstance(value, OperatorElement) and not value.field.characteristic:
        return value.field.to_sympy(value)
    if not (isinstance(value, Node) or is_sympy(value)):
        raise InputTypeError(f"the value of {name}: {quote(value)} is not a number or an expression")
    return value
