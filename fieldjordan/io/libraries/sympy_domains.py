"""SymPy's domains and their elements as ours, and our matrices as its `DomainMatrix`."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.domains import Domain
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import CoercionFailed

from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.maps import natural_map
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.io.libraries.flint_types import element_of as flint_element, prime_field
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.finite import GF
from fieldjordan_domains.functionfields import FunctionField, terms_of
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import exclusive
from fieldjordan_domains.sympy_field import SymPyField, require_exact_field

#: The domain in which each of our fields last came. Answers go back in it.
_domains: dict[Field[Any], Any] = {}


def _fraction(c: Any) -> Fraction:
    return Fraction(int(c.numerator), int(c.denominator))


def _monic(coefficients: Sequence[Any]) -> Poly[Any]:
    return Poly(list(map(_fraction, reversed(coefficients))), QQ).monic()


def field_of(domain: Any) -> Field[Any]:
    """Return the equal field of ours, or `SymPyField(domain)` where we have none. Raise for a ring that is no field."""
    field = _equal_field(domain)
    _domains[field] = domain
    return field


def _equal_field(domain: Any) -> Field[Any]:
    # SymPy calls two algebraic fields equal if their generators are, whatever modulus each was given.
    return _found_field(domain, str(domain.mod) if domain.is_AlgebraicField else "")


@lru_cache(maxsize=256)
@exclusive()
def _found_field(domain: Any, modulus: str) -> Field[Any]:
    if domain.is_FiniteField:
        return prime_field(int(domain.characteristic()))
    if domain.is_FractionField and all(symbol.is_Symbol for symbol in domain.symbols):
        base = _equal_field(domain.domain if domain.domain.is_FiniteField else domain.domain.get_field())
        if not isinstance(base, SymPyField):
            return FunctionField(*domain.symbols, base=base)
    require_exact_field(domain)
    if domain.is_QQ:
        return QQ
    if domain.is_QQ_I:
        return NumberField(sympy.I)
    return _number_field(domain) if domain.is_AlgebraicField else SymPyField(domain)


def _number_field(domain: Any) -> NumberField:
    """Return the field on the same modulus, whose generator is the same complex root."""
    root, modulus = domain.ext, _monic(domain.mod.to_list())
    while root.has(sympy.AlgebraicNumber):
        root = root.xreplace({number: number.as_expr() for number in root.atoms(sympy.AlgebraicNumber)})
    in_radicals = NumberField(root)
    generator = in_radicals.from_sympy(root)
    if in_radicals.generator == generator and in_radicals.modulus == modulus and domain.ext.alias is None:
        return in_radicals
    name = str(domain.ext.alias or "a")
    field = NumberField(modulus.to_sympy().xreplace({sympy.Symbol("x"): sympy.Symbol(name)}), root=complex(generator))
    if field.generator != generator:
        raise InputError(f"the generator of {quote(domain)} could not be placed among the roots of {quote(modulus)}")
    return field


def content(domain: Any, rows: Sequence[Sequence[Any]]) -> tuple[Field[Any] | None, list[list[Any]]]:
    """Return the field of data over a domain, and its entries as we read them. A ring gives its field of fractions."""
    if domain.is_ZZ or domain.is_QQ:
        return None, [[int(e) if domain.is_ZZ else _fraction(e) for e in row] for row in rows]
    if domain.is_EX or domain.is_EXRAW:
        return None, [list(map(domain.to_sympy, row)) for row in rows]
    if domain.is_Field or domain.is_FiniteField or not domain.is_Exact or not domain.has_assoc_Field:
        field = field_of(domain)
        return field, [[element_of(e, field) for e in row] for row in rows]
    fractions = domain.get_field()
    return content(fractions, [[fractions.convert_from(e, domain) for e in row] for row in rows])


def element_of(value: Any, field: Field[Any] | None) -> Any:
    """Return an element of a domain as ours, as a fraction or as an expression. An algebraic one needs its field."""
    kind = type(value).__name__
    if isinstance(field, SymPyField):
        return value
    if str(type(value).__module__).startswith("flint"):
        return flint_element(value)
    if kind == "ANP":
        constants = field.base if isinstance(field, FunctionField) else field
        if not isinstance(constants, NumberField) or constants.modulus != _monic(value.mod_to_list()):
            raise InputTypeError(
                f"{quote(value)} does not say which root it is written in. Give its domain as the field"
            )
        return constants._from_coefficients(value.to_list()[::-1])
    if kind in ("GaussianRational", "GaussianInteger"):
        return NumberField(sympy.I)._from_coefficients([value.x, value.y])
    if kind in ("FracElement", "PolyElement"):
        return _rational_function(value)
    if hasattr(value, "mod") and hasattr(value, "val"):
        return prime_field(int(value.mod)).element(int(value.val))
    return _fraction(value) if hasattr(value, "denominator") else value


def _rational_function(value: Any) -> Any:
    ring = value.field.ring if hasattr(value, "numer") and hasattr(value, "field") else value.ring
    field = _equal_field(ring.to_field().to_domain())
    if not isinstance(field, FunctionField):
        return value.as_expr()
    variables = list(map(field.from_sympy, ring.symbols))

    def polynomial(f: Any) -> Any:
        total = field.element(0)
        for exponents, c in f.terms():
            term = field.element(1) * element_of(c, field)
            for variable, exponent in zip(variables, exponents, strict=True):
                term *= variable**exponent
            total += term
        return total

    return (
        polynomial(value) if ring is getattr(value, "ring", None) else polynomial(value.numer) / polynomial(value.denom)
    )


@exclusive()
def to_domain_matrix(a: Matrix[Any], domain: Any) -> object:
    """Return a matrix over a domain: by default the one in which its field came, or else the equal one."""
    if domain is None:
        domain = a.field.domain if isinstance(a.field, SymPyField) else _domain_for(a)
    elif not isinstance(domain, Domain):
        raise InputTypeError(f"to_domain_matrix takes one of SymPy's domains, not {quote(domain)}")
    convert = _converter(a.field, domain)
    rows: list[list[Any]] = []
    for i, row in enumerate(a.tolist(), 1):
        rows.append([])
        for j, e in enumerate(row, 1):
            try:
                rows[-1].append(convert(e))
            except (FieldJordanError, CoercionFailed) as error:
                raise InputError(f"row {i}, column {j}: {quote(e)} is not in {domain} ({error})") from None
    return DomainMatrix(rows, a.shape, domain)


def _domain_for(a: Matrix[Any]) -> Any:
    """Return the domain that equals a matrix's field. Where there is none, return the least that holds its entries."""
    domain = _equal_domain(a.field)
    if domain is not None:
        return domain
    if a.field.characteristic:
        raise InputTypeError(f"SymPy has no domain for {field_name(a.field)}")
    return sympy.construct_domain(list(a.to_sympy()), field=True, extension=True)[0]


def _equal_domain(field: Any) -> Any:
    if not isinstance(field, GF | NumberField | FunctionField):
        return sympy.QQ if field is QQ else None
    if field in _domains:
        return _domains[field]
    if isinstance(field, GF):
        prime = sympy.GF(field.characteristic)
        modulus = sympy.Poly(
            list(map(int, field.modulus.coefficients[::-1])), sympy.Symbol("".join(field.names)), domain=prime
        )
        return FiniteExtension(modulus) if field.degree > 1 else prime
    if isinstance(field, NumberField):
        generator = field.generator.to_sympy()
        modulus = sympy.Poly(field.modulus.to_sympy(), domain=sympy.QQ)
        return sympy.QQ_I if generator == sympy.I else sympy.QQ.algebraic_field((modulus, generator))
    if field.characteristic or not all(g.is_name for g in field._all_generators):
        return None
    return _equal_domain(field.base).frac_field(*(g.expression for g in field._all_generators))


def _converter(source: Field[Any], domain: Any) -> Callable[[Any], Any]:
    """Return the exact map from a field into a domain. It raises for an element that has no image."""
    if isinstance(source, SymPyField):
        if not domain.is_Exact or source.characteristic not in (0, domain.characteristic()):
            raise InputError(f"there is no exact map from {source.domain} into {domain}")  # SymPy would convert anyway.
        return lambda e: _converted(e, source.domain, domain)
    if domain.is_EX or domain.is_EXRAW:
        return lambda e: domain.from_sympy(Matrix([[e]], source).to_sympy()[0])
    if isinstance(domain, FiniteExtension):
        return _into_extension(source, domain)
    if domain.is_Exact and not domain.is_Field and not domain.is_FiniteField:
        fractions = domain.get_field()
        into_fractions = _converter(source, fractions)
        return lambda e: domain.convert_from(into_fractions(e), fractions)
    field = _equal_field(domain)
    if isinstance(field, SymPyField):
        return lambda e: domain.from_sympy(Matrix([[e]], source).to_sympy()[0])
    embed = natural_map(source, field)
    if domain.is_FractionField and domain.domain.is_Composite:  # As in QQ(w)(k). Our field has both at one level.
        return lambda e: domain.from_sympy(Matrix([[embed(e)]], field).to_sympy()[0]) * domain.one
    return lambda e: _in_domain(embed(e), domain)


def _converted(e: Any, source: Any, target: Any) -> Any:
    """SymPy would look for a primitive element again, even between two equal algebraic fields."""
    return e if source == target else target.convert_from(e, source)


def _into_extension(source: Field[Any], domain: Any) -> Callable[[Any], Any]:
    """Return the map that sends the generator to the extension's, where their moduli agree."""
    base = domain.domain
    modulus = poly(
        [_equal_field(base).element(element_of(c, None)) for c in domain.modulus.as_list(native=True)[::-1]],
        _equal_field(base),
    )
    if not isinstance(source, GF | NumberField) or source.modulus != modulus:
        lift = _converter(source, base)
        return lambda e: domain.convert_from(lift(e), base)
    return lambda e: sum(
        (domain.convert(_in_domain(c, base)) * domain.generator**i for i, c in enumerate(e.coefficients)), domain.zero
    )


def _in_domain(e: Any, domain: Any) -> Any:
    """Return an element of the field that equals a domain, in that domain."""
    if domain.is_FiniteField:
        return domain(int(e))
    if domain.is_QQ:
        return domain(int(e.numerator), int(e.denominator))
    if domain.is_FractionField:
        fractions = domain.domain if domain.domain.is_Field else domain.domain.get_field()
        over_field = fractions.frac_field(*domain.symbols)
        order = [[g.expression for g in e.field._all_generators].index(symbol) for symbol in domain.symbols]
        top, bottom = (
            over_field.field.ring({tuple(powers[i] for i in order): _in_domain(c, fractions) for powers, c in terms})
            for terms in terms_of(e)
        )
        return _converted(over_field.field(top) / over_field.field(bottom), over_field, domain)
    coefficients = [_in_domain(c, sympy.QQ) for c in e.coefficients]
    return domain(*coefficients) if domain.is_QQ_I else domain(coefficients[::-1])
