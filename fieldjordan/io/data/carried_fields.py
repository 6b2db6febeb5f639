"""Fields that a text carries, as in PARI's Mod(x, x^2 - 2), Giac's 1 % 7 and GAP's Z(4), and how they must agree."""

from collections.abc import Sequence
from math import lcm
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import constants_of, modulus_of, names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Field, field_name, finite_order, same_field
from fieldjordan.core.maps import extends
from fieldjordan.core.text.evaluation import integer_value, node_polynomial
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, rewrite, walk
from fieldjordan.core.text.printing import polynomial_text
from fieldjordan.core.text.trees import substituted
from fieldjordan.io.fields import parse_field
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import FLINT_CONWAY_ORDER, FLINT_CONWAY_PRIME, modulus_way_out, prime_power
from fieldjordan_domains.finite.primitive import primitive_element
from fieldjordan_domains.rationals import QQ


def conway_field(p: int, k: int) -> GF:
    """Return GF(p^k) on its Conway polynomial, by which GAP and the MeatAxe name elements. Raise if none is known."""
    prime_power(p, k)
    if k > 1 and not (p < FLINT_CONWAY_PRIME and p**k < FLINT_CONWAY_ORDER):
        import galois

        try:
            if p >= 2**17:
                raise LookupError
            galois.conway_poly(p, k)
        except LookupError:
            raise InputError(
                f"this notation needs the Conway polynomial of GF({quote(p)}^{k}), and none is known. Write the entries"
                " as polynomials in a"
            ) from None
    return GF(p, k)


def least_primitive_element(field: GF) -> int:
    """Return the number of GAP's Z(p), and of what galois prints as its alpha."""
    if (field.order - 1).bit_length() > limits.PRIMITIVE_ROOT_BITS:
        raise LimitError(f"a primitive element is read in fields of up to {limits.PRIMITIVE_ROOT_BITS} bits")
    return int(primitive_element(field))


def prime_field(modulus: int) -> GF:
    """Return the integers modulo a prime. GF(4) is a field too, but it is not the integers mod 4."""
    field = GF(modulus)
    if field.degree > 1:
        raise InputError(f"the integers mod {quote(modulus)} are not a field", *modulus_way_out(modulus))
    return field


def _holds(larger: Field[Any], smaller: Field[Any]) -> bool:
    prime = smaller.characteristic == larger.characteristic and (
        smaller is QQ or finite_order(smaller) == smaller.characteristic
    )
    return prime or same_field(smaller, larger) or extends(larger, smaller)


def agreed_field(carried: Field[Any] | None, given: Field[Any] | None) -> Field[Any] | None:
    """Return the field to use, where the text carries one and the caller gives another, which may extend it."""
    if carried is None or given is None:
        return given if carried is None else carried
    if _holds(given, carried):
        return given
    raise InputError(
        f"the text is over {field_name(carried)}, which conflicts with the field {field_name(given)}."
        " Leave the field out to use the text's"
    )


def larger_field(first: Field[Any] | None, second: Field[Any] | None) -> Field[Any] | None:
    """Return the one of two fields in a text that holds the other. Of equal ones, return the first."""
    if first is None or second is None:
        return second if first is None else first
    for larger, smaller in ((first, second), (second, first)):
        if _holds(larger, smaller):
            return larger
    raise InputError(f"the text is over both {field_name(first)} and {field_name(second)}")


def own_or_given(own: Field[Any], given: Field[Any] | None) -> Field[Any]:
    """Another system's number field has a modulus but no chosen root, so it takes that of the given field."""
    is_same = not own.characteristic and names_of(own) == names_of(given) and modulus_of(own) == modulus_of(given)
    return given if given is not None and is_same and not given.characteristic else own


def _whole(node: Node) -> int:
    value = integer_value(node)
    if value is None:
        raise InputError("the modulus in Mod(a, p), and the order in Z(q), must be a whole number")
    return value


def _names(nodes: Sequence[Any]) -> list[str]:
    trees = (node for node in nodes if isinstance(node, Node))
    return sorted({part.name for node in trees for part in walk(node) if isinstance(part, Name)})


def _extension(moduli: set[Node], base: Field[Any]) -> Field[Any]:
    """Return the field of PARI's polynomial residues."""
    found = {node_polynomial(modulus, base) for modulus in moduli}
    if len(found) > 1:
        raise InputError("the entries are residues modulo different polynomials")
    f, name = found.pop()
    if f.degree < 2:
        raise InputError("the modulus in Mod(f, g) must have degree 2 or more")
    text = polynomial_text(f.coefficients, name)
    p = base.characteristic
    return GF(p, f.degree, irreducible_poly=text) if p else parse_field(f"QQ({name}, {text})")


def _powers_of_generator(p: int, degrees: dict[Node, int], given: Field[Any] | None) -> tuple[GF, dict[Node, Node]]:
    """Return the field of GAP's entries, and each Z(q) in it. Conway polynomials make the subfields agree."""
    k = lcm(*degrees.values())
    larger = given.degree if isinstance(given, GF) and given.characteristic == p and k > 1 else 1
    field = conway_field(p, larger if larger % k == 0 else k)
    generator = Name(given.names[0] if isinstance(given, GF) and given == field and k > 1 else "a")
    values: dict[Node, Node] = {}
    for node, degree in degrees.items():
        power = Power(generator, Number((field.order - 1) // (p**degree - 1)))
        values[node] = power if degree > 1 else Number(least_primitive_element(GF(p)))
    return field, values


def without_residues(entries: list[Any], given: Field[Any] | None) -> tuple[list[Any], Field[Any] | None]:
    """Return plain entries, and the field that they carried, if any. A given field lends it a name or a root."""
    primes: set[int] = set()
    moduli: set[Node] = set()
    degrees: dict[Node, int] = {}

    def stripped(node: Node) -> Node:
        match node:
            case Call("Mod", (value, modulus)):
                if _names([modulus]):
                    moduli.add(modulus)
                else:
                    primes.add(prime_field(_whole(modulus)).characteristic)
                return value
            case Call("Z", arguments) if len(arguments) <= 2 and node not in degrees and not _names(arguments):
                order, *degree = map(_whole, arguments)
                p, degrees[node] = prime_power(order, degree[0] if degree else None)
                primes.add(p)
        return node

    entries = [rewrite(entry, stripped) if isinstance(entry, Node) else entry for entry in entries]
    if len(primes) > 1:
        raise InputError(f"the entries mix the characteristics {', '.join(map(quote, sorted(primes)[:3]))}")
    if moduli:
        own = own_or_given(_extension(moduli, GF(*primes) if primes else QQ), given)
        values: dict[Node, Node] = {Name(name): Name(ours) for name in _names([*moduli]) for ours in names_of(own)}
    elif degrees:
        own, values = _powers_of_generator(primes.pop(), degrees, None if given is None else constants_of(given))
        if given is None and names_of(own) and "a" in _names(entries):
            raise InputError("the variable 'a' has the name that the generator of GF(p^k) has here. Rename it")
    else:
        return entries, GF(*primes) if primes else None
    return [substituted(entry, values) if isinstance(entry, Node) else entry for entry in entries], own
