"""A `Poly` from text, coefficients, SymPy or galois, and back."""

from collections.abc import Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import E, Field, generators_of
from fieldjordan.core.integers import names_generator, settle_ints
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.raw_data import Floats, NamedField
from fieldjordan.core.text.evaluation import polynomial_ring
from fieldjordan.core.text.parser import Name, Node, Number, Power, Product, Sum, walk
from fieldjordan.core.text.printing import variable_name
from fieldjordan.core.text.trees import ONE, split_sign
from fieldjordan.io.entries import read_entries
from fieldjordan.io.floats import require_float_rule
from fieldjordan.io.letters import parse_entry, read_expression
from fieldjordan.io.libraries.flint_types import prime_field
from fieldjordan.io.libraries.recognition import carried_polynomial, galois_class_of, optional_field, package_of
from fieldjordan.io.matrices import require_embedding
from fieldjordan.io.symbolic import element_to_sympy, infer_field, symbolic_element, without_floats
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy, name_of, skeleton, value_of
from fieldjordan_domains.shared.threads import exclusive

if TYPE_CHECKING:
    import galois


def build_poly(data: Any, field: Field[Any] | NamedField | None, floats: Floats = "decimal") -> Poly[Any]:
    """Read any data for a polynomial, over this field or else over its own."""
    require_float_rule(floats)
    field = optional_field(field)
    if (carried := carried_polynomial(data, field)) is not None:
        data = Poly(carried.rows[0], carried.field)
    if is_sympy(data) and not isinstance(data, Iterable):
        return _from_sympy(data, field, floats)
    if package_of(data) == "numpy":
        data = _lowest_first(data)
    if isinstance(data, Poly):
        if field is not None:
            require_embedding(data.field, field, "polynomial")
        return data if field is None else data.over(field)
    if isinstance(data, str):
        node = (
            parse_entry(data)
            if field is not None and field.characteristic
            else read_expression(data, known_names(field))
        )
        if not isinstance(node, Number):
            return from_expression(node, field, data)
        data = [node]
    if isinstance(data, Matrix | bytes | Mapping | Set) or not isinstance(data, Iterable):
        raise InputTypeError(f"a polynomial takes text or a sequence of coefficients, not {quote(data)}")
    field, coefficients = read_entries(list(data), field, floats, lambda k: f"coefficient {k}")
    return poly(coefficients, field)


def _from_sympy(data: Any, field: Field[Any] | None, floats: Floats) -> Poly[Any]:
    """Read an expression, or a `sympy.Poly` in its own variable."""
    variable = name_of(data.gens[0]) if data.is_Poly and len(data.gens) == 1 else None
    if data.is_Poly and (p := int(data.domain.characteristic())):
        field = prime_field(p) if field is None else field
        require_embedding(prime_field(p), field, "polynomial")
    return from_expression(without_floats(data.as_expr(), floats), field, data, variable)


def _lowest_first(data: Any) -> Any:
    """Return the coefficients of one of NumPy's polynomials. An array is returned as it is."""
    import numpy as np

    if isinstance(data, np.poly1d):
        return data.coeffs[::-1]
    is_series = type(data).__module__.startswith("numpy.polynomial")
    if is_series and not (isinstance(data, np.polynomial.Polynomial) and data.mapparms() == (0, 1)):
        raise InputTypeError(f"{quote(data)} is not in powers of x. Use its .convert(kind=numpy.polynomial.Polynomial)")
    return data


def known_names(field: Field[Any] | None) -> set[str]:
    """Return the names that stand for elements of a field."""
    return set() if field is None else {*names_of(field), *generators_of(field)}


def names_in(leaf: Any) -> set[str]:
    """Return the names in a parsed or a SymPy expression, but for those of constants."""
    if isinstance(leaf, Node):
        return {part.name for part in walk(leaf) if isinstance(part, Name)} - {"I", "pi"}
    return {name_of(symbol) or str(symbol) for symbol in leaf.free_symbols}


def _variable(leaves: Iterable[Any], field: Field[Any] | None, given: object) -> str:
    """Return the one name that the field does not know. Among several, it is x."""
    unknown = sorted({name for leaf in leaves for name in names_in(leaf)} - known_names(field))
    usual = "x" if field is None else variable_name(field)
    if len(unknown) == 1:
        return unknown[0]
    if unknown and usual not in unknown:
        raise InputError(f"{quote(given)} has the names {', '.join(unknown)}. Call the variable {usual}")
    return usual


def from_expression(entry: Any, field: Field[Any] | None, given: object, variable: str | None = None) -> Poly[Any]:
    """Read a parsed or a SymPy expression. An error quotes what was `given`."""
    tree, leaves = skeleton(entry)
    variable = variable or _variable(leaves, field, given)
    constants = [leaf for leaf in leaves if name_of(leaf) != variable]
    if any(variable in names_in(leaf) for leaf in constants):
        raise InputError(f"{quote(given)} is not a polynomial in {variable}")
    if field is None:
        field = infer_field(dict(enumerate(constants)), lambda _: quote(given)) if constants else QQ
    has_generator = any(names_generator(field, Name(name)) for leaf in constants for name in names_in(leaf))
    tree = settle_ints(tree, field, are_multiples=has_generator)
    values = {
        Name(name): monomial(field, 1) if leaf not in constants else poly([symbolic_element(leaf, field)], field)
        for leaf, name in leaves.items()
    }
    x = next((Name(name) for leaf, name in leaves.items() if leaf not in constants), None)
    return _sum_of_terms(tree, x, values, field)


def polynomial_in_x(node: Node) -> Poly[Any] | None:
    """Return a parsed expression as a polynomial in x over the field of its coefficients, or None if it is none."""
    try:
        return from_expression(node, None, node, "x")
    except FieldJordanError:
        return None


def _sum_of_terms(tree: Node, x: Name | None, values: Mapping[Name, Poly[E]], field: Field[E]) -> Poly[E]:
    """Place each term by its power of x, so that a long or sparse sum costs about its length."""
    ring, coefficients = polynomial_ring(field), list[E]()
    for term, subtracted in tree.terms if isinstance(tree, Sum) else ((tree, False),):
        negative, magnitude = split_sign(term)
        rest, degree = _without_power(magnitude, x)
        if degree > limits.SPARSE_DEGREE:
            raise LimitError(f"a polynomial given as text may have degree {limits.SPARSE_DEGREE} at most")
        part = value_of(rest, ring, values.__getitem__)
        coefficients += [field.element(0)] * (degree + part.degree + 1 - len(coefficients))
        for k, c in enumerate((-part if negative != subtracted else part).coefficients, degree):
            coefficients[k] = field.add(coefficients[k], c)
    return poly(coefficients, field)


def _without_power(term: Node, x: Name | None) -> tuple[Node, int]:
    """Return c and k for a term c x^k."""
    factors: list[tuple[Node, bool]] = [(ONE, False)]
    degree = 0
    for factor, divides in term.factors if isinstance(term, Product) else ((term, False),):
        match factor:
            case Power(base, Number(int(k))) if base == x and k >= 0 and not divides:
                degree += k
            case _:
                factors.append((factor, divides))
    return Product(tuple(factors)), degree


def to_sympy(f: Poly[Any], variable: Any = None) -> Any:
    """Return a polynomial as a SymPy expression, in its usual variable or in a name or a symbol."""
    import sympy

    field: Field[Any] = f.field

    def written(c: Any) -> Any:
        if isinstance(field, GF) and field.degree > 1:  # Its number would be taken for a multiple of one.
            generator = sympy.Symbol(field.names[0])
            return sympy.Add(*(digit * generator**i for i, digit in enumerate(c.coefficients)))
        return element_to_sympy(c, field)

    x = variable if is_sympy(variable) else sympy.Symbol(variable or variable_name(field))
    with exclusive():
        return sympy.Add(*(written(c) * x**k for k, c in enumerate(f.coefficients) if c != field.element(0)))


def to_galois(f: Poly[Any]) -> "galois.Poly":
    """Return a polynomial over a finite field as galois's."""
    kind = galois_class_of(f.field)
    import galois

    return galois.Poly([int(c) for c in reversed(f.coefficients)] or [0], field=kind)
