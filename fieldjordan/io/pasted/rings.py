"""The names that other systems give their fields and polynomial rings. No two of them use one name in two ways."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any

from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.text.evaluation import integer_value, node_polynomial, parse_polynomial
from fieldjordan.core.text.parser import Name, Number, parse_expression
from fieldjordan.core.text.printing import polynomial_text
from fieldjordan.io.data.carried_fields import conway_field, own_or_given, prime_field, without_residues
from fieldjordan.io.data.splitting import split_outside
from fieldjordan.io.fields import parse_field
from fieldjordan.io.pasted.arguments import Arguments, split_call
from fieldjordan.io.pasted.scope import Ring, Scope
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import digits, is_irreducible, prime_power
from fieldjordan_domains.rationals import QQ

#: Rings that leave the field open: the entries, or the caller, choose it.
_OPEN = re.compile(
    r"(?:ZZ|Z|Integers|IntegerRing|SR|RR|RDF|CC|CDF|AA|QQbar|QQBar|Cyclotomics|UniversalCyclotomicField)(?:\(\))?"
)
_RATIONALS = re.compile(r"(?:QQ|Q|Rationals|RationalField)(?:\(\))?")
#: Notations that are not calls, and the calls that they stand for.
_SHORT = (
    (r"(?:galois|fj|fieldjordan)\.", ""),
    (r"Integers +mod +(.*)", r"Zmod(\1)"),
    (r"(?:ext|ExtensionField)<([^|,]*)(?:,\s*\w+\s*)?\|(.*)>", r"ext(\1, \2)"),
    (r"(\w+(?:\([^()]*\))?)\.extension\((.*)\)", r"ext(\1, \2)"),
    (r"(\w+(?:\([^()]*\))?)\[((?:[^\W\d][\w, ]*)?)\]", r"PolynomialRing(\1, \2)"),
    (r"(.*)\.fraction_field\(\)", r"Frac(\1)"),
)
_NAME_KEYS = ("name", "names")
_LONGEST = 1 << 17
_DEEPEST = 8
_LEXICOGRAPHIC_DEGREE = 256

_Maker = Callable[[Scope, Arguments, str], Ring]


def _spelled(text: str) -> str:
    text = text.strip()
    if len(text) > _LONGEST:
        return ""
    for pattern, call in _SHORT:
        text = re.sub(rf"\A{pattern}" + r"\Z" * bool(call), call, text, flags=re.DOTALL)
    return text


def is_ring(text: str, scope: Scope) -> bool:
    """Tell whether a text names a ring, rightly or not."""
    text = _spelled(text)
    if text in scope.rings or _OPEN.fullmatch(text) or _RATIONALS.fullmatch(text):
        return not scope.is_defined(text)
    call = split_call(text)
    if call is None or call.name not in _MAKERS or "".join(call.listed[:1])[:1] in ("[", ""):
        return False
    return _MAKERS[call.name] not in (_polynomials, _fractions, _extension) or is_ring(call.listed[0], scope)


def read_ring(text: str, scope: Scope, generator: str = "") -> Ring:
    """Return the ring that a system calls by this text. `generator` is the w of `K.<w> = GF(4)`."""
    spelled = _spelled(text)
    if spelled in scope.rings:
        scope.used.add(spelled)
        return scope.rings[spelled]
    if _OPEN.fullmatch(spelled):
        return Ring(is_real=spelled in ("AA", "RR", "RDF"))
    if _RATIONALS.fullmatch(spelled):
        return Ring(None if scope.given is None else QQ)  # The entries may still bring radicals or symbols.
    if spelled.isidentifier():
        if scope.given is None:
            raise InputError(f"the text is over {quote(spelled)}, which it does not define. Give the field")
        return Ring()
    if len(re.findall(rf"\b(?:{'|'.join(_MAKERS)})\(", spelled)) > _DEEPEST:
        raise LimitError(f"a ring may be built in {_DEEPEST} steps at most")
    scope.count_ring(spelled)
    call = split_call(spelled)
    if call is None or call.name not in _MAKERS:
        return Ring(parse_field(text))  # Our own notation, as in a printed `Matrix`.
    return _MAKERS[call.name](scope, call, generator)


def _ring_of(field: Field[Any], **more: Any) -> Ring:
    return Ring(field, Name(names_of(field)[0]) if names_of(field) else None, **more)


def _generator_name(scope: Scope, call: Arguments, at: int, default: str) -> str:
    """Take the name out of a call's arguments, where it stands at this place or under a keyword."""
    found = call.take(*_NAME_KEYS)
    if found is None and len(call.listed) > at and call.listed[at].lstrip(":").isidentifier():
        found = call.listed.pop(at).lstrip(":")
    name = default or (found or "").strip("(),") or next(n for n in "abcd" if n not in scope.symbols)
    if not name.isidentifier():
        raise InputError(f"{quote(name)} cannot name a generator")
    return name


def polynomial_in(text: str, scope: Scope, base: Field[Any], name: str) -> str:
    """Return a modulus over a prime field as text in our notation, in a name."""
    if text.startswith("[") and text.endswith("]"):  # Sage lists coefficients from the lowest.
        terms = (f"({c})*{name}^{k}" for k, c in enumerate(split_outside(text[1:-1], ",")))
        text = " + ".join(terms)
    (node,), field = without_residues([scope.tree(text)], None)
    if field is not None and (field.characteristic != base.characteristic or names_of(field)):
        raise InputError(f"the modulus {quote(text)} is not over {field_name(base)}")
    return polynomial_text(node_polynomial(node, base)[0].coefficients, name)


@cache
def _first_lexicographic(k: int) -> str:
    if k > _LEXICOGRAPHIC_DEGREE:
        raise LimitError(f"modulus='first_lexicographic' is found up to degree {_LEXICOGRAPHIC_DEGREE}")
    candidates = ((*digits(number, 2, k), 1) for number in count(1, 2))
    return polynomial_text(next(f for f in candidates if is_irreducible(2, f)), "x")


def _finite(scope: Scope, call: Arguments, generator: str) -> Ring:
    """GF(9), GF(3, 2), GF(9, 'b'), GF(9, modulus=x^2 + 1), and GAP's GF(3, f)."""
    if not call.listed:
        raise InputError(f"{call.name}(...) must start with the order")
    if call.name == "finite_field" and integer_value(scope.tree(call.listed[0])) is None:  # Nemo's finite_field(f, "a")
        return _number_field(scope, call, generator)
    order, degree = scope.integer(call.listed.pop(0), "a field's order"), None
    is_galois = scope.system.ints == "digits"
    modulus = call.take("modulus", "irreducible_poly")
    second = call.listed[0] if call.listed else ""
    # Sage's GF(9, 'x') names the generator, even where x is the variable of a ring.
    if second and (not second.lstrip(":").isidentifier() or scope.is_defined(second)) and second not in scope.symbols:
        call.listed.pop(0)
        degree = None if second[0] == "[" else integer_value(scope.tree(second))
        modulus = second if degree is None else modulus
    name = _generator_name(scope, call, 0, generator)
    modulus = call.listed.pop(0) if modulus is None and call.listed else modulus
    call.exactly(0, "repr", "impl", "proof", "compile", "verify", "cached", "check", "check_irreducible")
    p, k = prime_power(order, degree)
    if k == 1 and modulus is not None and not is_galois:
        raise InputError(f"the modulus {quote(modulus)} of a prime field is not understood")
    if k == 1:  # The generator is 1 in Sage and Magma.
        return Ring(GF(p), None if call.name == "finite_field" else Number(1), digits=is_galois)
    if modulus is None or modulus == "conway":
        # galois prints the order alone, so the caller's modulus stands.
        given = scope.given if is_galois and isinstance(scope.given, GF) and scope.given.order == p**k else None
        modulus = str((given or conway_field(p, k)).modulus)
    elif modulus == "first_lexicographic" and p == 2:
        modulus = _first_lexicographic(k)
    elif modulus.isidentifier() and not scope.is_defined(modulus):
        raise InputError(f"the modulus {quote(modulus)} is not known here. Write the polynomial out")
    elif is_galois and (number := integer_value(scope.tree(modulus))) is not None:
        modulus = str(GF(p, k, irreducible_poly=number).modulus)
    else:
        modulus = polynomial_in(modulus, scope, GF(p), "x")
    return _ring_of(GF(p, k, irreducible_poly=modulus.replace("x", name)), digits=is_galois)


def _residues(scope: Scope, call: Arguments, generator: str) -> Ring:
    (modulus,) = call.exactly(1)
    return Ring(prime_field(scope.integer(modulus, "a ring's modulus")))


def extension(scope: Scope, base: Field[Any], modulus: str, name: str, root: str | None = None) -> Ring:
    """Return the field of a root of a polynomial over QQ or GF(p)."""
    if names_of(base):
        raise InputError(f"an extension of {field_name(base)} is not read. Define the field over its prime field")
    text = polynomial_in(modulus, scope, base, name)
    if base.characteristic:
        degree = parse_polynomial(text, base)[0].degree
        return _ring_of(GF(base.characteristic, degree, irreducible_poly=text))
    if root is not None:
        return _ring_of(parse_field(f"QQ({name}, {text}, {root})"))
    return _ring_of(own_or_given(parse_field(f"QQ({name}, {text})"), scope.given))


def _number_field(scope: Scope, call: Arguments, generator: str) -> Ring:
    name, root = _generator_name(scope, call, 1, generator), call.take("embedding")
    (modulus,) = call.exactly(1, "cached", "check")
    scope.carried = None
    scope.tree(modulus)  # Its variable tells which field it is over.
    return extension(scope, scope.carried or QQ, modulus, name, root)


def _extension(scope: Scope, call: Arguments, generator: str) -> Ring:
    name = _generator_name(scope, call, 2, generator)
    base, modulus = call.exactly(2)
    field, degree = read_ring(base, scope).field or QQ, integer_value(scope.tree(modulus))
    if degree is not None and isinstance(field, GF) and field.degree == 1:
        return _finite(scope, Arguments("GF", [str(field.order), modulus]), name)
    return extension(scope, field, modulus, name)


def _by_a_number(scope: Scope, call: Arguments, generator: str) -> Ring:
    """A quadratic or a cyclotomic field, whose generator is sqrt(d) or exp(2 pi i / n)."""
    _generator_name(scope, call, 1, "a")
    n = integer_value(scope.tree(call.exactly(1)[0]))
    quadratic = call.name.lower().startswith("quadratic")
    if n is None or not (quadratic or n > 0):
        raise InputError(f"{call.name}(...) takes a whole number")
    if n.bit_length() > 64:
        raise LimitError(f"the number in {call.name}(...) may have 64 bits at most")
    number = f"sqrt({n})" if quadratic else f"(-1)^(2/{n})"
    return Ring(parse_field(f"QQ({number})"), parse_expression(number))


def _polynomials(scope: Scope, call: Arguments, generator: str) -> Ring:
    """Polynomials and rational functions. A matrix over either lies over the field of the variables that it uses."""
    base = read_ring(call.listed.pop(0) if call.listed else "", scope)
    names = call.take(*_NAME_KEYS) or ""
    words = re.findall(r"\w+", " ".join([*call.all("order", "sparse", "cached"), names]))
    return Ring(base.field, variables=tuple(word for word in words if word.isidentifier()) or ("",))


def _fractions(scope: Scope, call: Arguments, generator: str) -> Ring:
    return read_ring(call.exactly(1)[0], scope)


def _space(scope: Scope, call: Arguments, generator: str) -> Ring:
    """MatrixSpace(K, 2, 3), MatrixAlgebra(K, 2) and GL(2, K), where K may be an order."""
    call.take("sparse")
    if call.name in ("GL", "SL"):
        size, base = call.exactly(2)
        call.listed = [base if is_ring(base, scope) else f"GF({base})", size]
    base, *sizes = call.exactly(3 if len(call.listed) > 2 else 2)
    numbers = [scope.integer(size, "a matrix's size") for size in sizes]
    return replace(read_ring(base, scope), sizes=(numbers[0], numbers[-1]))


_NAMES: Mapping[_Maker, str] = {
    _polynomials: "PolynomialRing polynomial_ring FunctionField RationalFunctionField rational_function_field",
    _fractions: "Frac FractionField FieldOfFractions fraction_field",
    _extension: "ext AlgebraicExtension",
    _finite: "GF FiniteField GaloisField finite_field",
    _residues: "Zmod ZmodnZ ZmodpZ Integers IntegerModRing IntegerRing ResidueClassRing",
    _number_field: "NumberField number_field",
    _by_a_number: "QuadraticField quadratic_field CyclotomicField cyclotomic_field CF",
    _space: "MatrixSpace MatrixAlgebra MatrixRing KMatrixSpace RMatrixSpace matrix_space matrix_ring GL SL",
}
_MAKERS = {name: maker for maker, names in _NAMES.items() for name in names.split()}
RING_NAMES = frozenset(_MAKERS)


def name_generators(names: list[str], ring: Ring, scope: Scope) -> None:
    """Let these names stand for a ring's variables, or for the generator of a field."""
    if ring.variables:
        for name in names:
            scope.declare(name, field=ring.field)
    elif len(names) == 1 and ring.generator is not None:
        scope.define(names[0], ring.generator, ring.field)
    elif names and not isinstance(ring.field, GF):
        raise InputError(f"the ring has no generators to call {quote(', '.join(names))}")


def define_ring(name: str, generators: list[str], text: str, scope: Scope) -> None:
    """Read a definition such as `K.<w> = GF(4)`."""
    scope.count_definition()
    ring = read_ring(text, scope, "".join(generators[:1]))
    if ring.variables and (first := (generators or ring.variables)[0]):
        ring = replace(ring, generator=Name(first))
    scope.rings[name] = ring
    own = [] if ring.generator is None or ring.variables or ring.sizes or ring.digits else list(names_of(ring.field))
    # A name that is only printed, as the b of GF(9, 'b'), is the field's too. The default name need not be.
    printed = [word for word in (*ring.variables, *own) if word and re.search(rf"\b{word}\b", text)]
    unused = [word for word in printed if ring.variables or not scope.is_defined(word)]
    name_generators(generators or unused, ring, scope)


def define_generator(scope: Scope, match: re.Match[str]) -> None:
    """The effect of `w = K.gen()` and its like, whose pattern has the groups `name` and `ring`."""
    name_generators(re.findall(r"\w+", match["name"]), read_ring(match["ring"], scope), scope)


def define_variable(scope: Scope, match: re.Match[str]) -> None:
    """The effect of `x = polygen(K)` and its like, whose pattern has the groups `name` and `ring`."""
    scope.declare(match["name"], field=read_ring(split_outside(match["ring"], ",")[0], scope).field)
