"""Entries with names, roots and functions: the field that they need, their elements, and the way back to SymPy."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, cast

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import E, Field, capabilities, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.text.names import both_function_and_parameter, looks_undefined
from fieldjordan.core.text.parser import Call, Name, Node, walk
from fieldjordan.io.floats import Rule, binary_value, float_value, rule_for
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import name_of, read_in, skeleton
from fieldjordan_domains.shared.threads import exclusive

_SEARCHED_LEAVES = 5


def infer_field(entries: Mapping[int, Any], place: Callable[[int], str], base: Field[Any] = QQ) -> Field[Any]:
    """Return the field that parsed and SymPy expressions, given by their indices, generate over a base."""
    from fieldjordan_domains.functionfields.inference import field_of, is_extensible

    if not is_extensible(base):
        return base
    first: dict[Any, int] = {}
    for index, entry in entries.items():
        for leaf in skeleton(entry)[1]:
            first.setdefault(leaf, index)
    leaves = list(first)
    parts = [(part, leaf) for leaf in leaves if isinstance(leaf, Node) for part in walk(leaf)]
    names = {part.name for part, _ in parts if isinstance(part, Name)}
    for part, leaf in parts:
        if isinstance(part, Call) and part.name in names and looks_undefined(part):
            raise InputError(f"{place(first[leaf])}: {both_function_and_parameter(part.name)}")

    def failure(count: int) -> FieldJordanError | None:
        try:
            field_of(leaves[:count], base)
        except FieldJordanError as error:
            return error
        return None

    try:
        return field_of(leaves, base)
    except FieldJordanError as error:
        if isinstance(error, LimitError) and len(leaves) > _SEARCHED_LEAVES:
            raise  # No one entry is at fault, and the fields just below the limit take long to build.
        count = bisect_left(range(len(leaves)), True, key=lambda count: failure(count) is not None)
        cause = failure(count) or error
        raise type(cause)(f"{place(first[leaves[count - 1]])}: ", cause) from None


def floats_in(e: Any) -> list[Fraction]:
    """Return the values of the floats in a SymPy expression."""
    import sympy

    return [binary_value(x) for x in e.atoms(sympy.Float)]


def without_floats(e: Any, floats: Rule) -> Any:
    """Return a SymPy expression with each float in it read by the rule for floats, and without symbols that are 0."""
    import sympy

    from fieldjordan_domains.algebraic.symbolic import is_infinite, rational

    if not isinstance(e, sympy.Expr) or e.is_Matrix:
        raise InputTypeError(f"{quote(e)} is not a number or a scalar expression")
    if is_infinite(e):
        raise InputError(f"{quote(e)} is not a finite number")

    rule = rule_for(floats, map(abs, floats_in(e)))
    exact = {x: rational(float_value(x, rule)) for x in e.atoms(sympy.Float)}
    exact |= {symbol: sympy.Integer(0) for symbol in e.atoms(sympy.Symbol) if symbol.is_zero}
    e = e.xreplace(exact) if exact else e
    with exclusive():  # A log(1) that was built under evaluate=False would pass for a parameter.
        return e.xreplace({f: value for f in e.atoms(sympy.Function) if (value := _evaluated(f)) != f})


def _evaluated(e: Any) -> Any:
    """Build an expression again. The parts of a `CRootOf` stay as they are, since SymPy takes long over them."""
    is_plain = (e.is_Add or e.is_Mul or e.is_Pow or e.is_Function) and type(e).__name__ not in ("re", "im")
    return e.func(*map(_evaluated, e.args)) if is_plain else e


def symbolic_element(entry: Any, field: Field[E]) -> E:
    """Return a parsed or a SymPy expression as an element of a built-in field."""
    if same_field(field, QQ) and any(name_of(leaf) in (None, "I") for leaf in skeleton(entry)[1]):
        from fieldjordan_domains.algebraic.symbolic import rational_radicals

        return cast(E, rational_radicals(entry))
    return read_in(entry, field)


def to_sympy(a: Matrix[Any]) -> Any:
    """Return a SymPy matrix."""
    import sympy

    return sympy.Matrix(*a.shape, [element_to_sympy(e, a.field) for row in a.tolist() for e in row])


def element_to_sympy(e: Any, field: Field[Any]) -> Any:
    """Return an element as a SymPy expression, and a finite field's element as its number."""
    import sympy

    if isinstance(field, BuiltInField):
        return field.to_sympy(e)
    if (convert := capabilities(field).to_sympy) is not None:
        return sympy.Integer(value) if isinstance(value := convert(e), int) else value
    if hasattr(e, "to_sympy"):
        return e.to_sympy()
    if isinstance(e, sympy.Expr):
        return e
    if hasattr(e, "numerator") and hasattr(e, "denominator"):
        return QQ.to_sympy(e)
    if hasattr(e, "__int__") and not hasattr(e, "__float__"):
        return sympy.Integer(int(e))
    raise InputTypeError(f"{quote(e)} has no SymPy form. Give the field's elements a to_sympy method")
