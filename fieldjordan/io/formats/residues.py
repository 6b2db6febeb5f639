"""Fields that entries carry: PARI's Mod(1, 7) and Mod(x, x^2 - 2), Giac's 1 % 7, and GAP's Z(4)^2."""

from collections.abc import Sequence
from itertools import count
from math import lcm
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import modulus_of, names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.evaluation import NotArithmeticError, node_polynomial, rational_value
from fieldjordan.core.expression import Call, Name, Node, Number, Power, Sum, rewrite, walk
from fieldjordan.core.field import Field
from fieldjordan.core.printing import polynomial_text
from fieldjordan.io.fields import parse_field
from fieldjordan.io.formats.grid import agreed_field, constants_of
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import FLINT_CONWAY_ORDER, FLINT_CONWAY_PRIME, prime_power
from fieldjordan_domains.rationals import QQ

_MODULAR = {"Mod", "mod", "ZmodnZObj", "ZmodpZObj"}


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


def is_conway(field: Field[Any]) -> bool:
    """Tell whether a field is finite and on its Conway polynomial, which GAP, Magma and the MeatAxe assume."""
    try:
        return isinstance(field, GF) and field == conway_field(field.characteristic, field.degree)
    except InputError:
        return False


def least_primitive_root(p: int) -> int:
    """Return GAP's Z(p)."""
    from flint import fmpz

    if p.bit_length() > limits.PRIMITIVE_ROOT_BITS:
        raise LimitError(f"the prime in Z(p) may have {limits.PRIMITIVE_ROOT_BITS} bits at most")
    cofactors = [(p - 1) // int(q) for q, _ in fmpz(p - 1).factor()]
    return next(g for g in count(1) if all(pow(g, c, p) != 1 for c in cofactors))


def prime_field(modulus: int) -> GF:
    """Return the integers modulo a prime. GF(4) is a field too, but it is not the integers mod 4."""
    field = GF(modulus)
    if field.degree > 1:
        raise InputError(f"the integers mod {quote(modulus)} are not a field")
    return field


def own_or_given(own: Field[Any], given: Field[Any] | None) -> Field[Any]:
    """Another system's number field has a modulus but no chosen root, so it takes that of the given field."""
    is_same = not own.characteristic and names_of(own) == names_of(given) and modulus_of(own) == modulus_of(given)
    return given if given is not None and is_same and not given.characteristic else own


def _whole(node: Node) -> int:
    try:
        value = rational_value(node)
    except NotArithmeticError:
        value = None
    if value is None or value.denominator != 1:
        raise InputError("the modulus in Mod(a, p), and the order in Z(q), must be a whole number")
    return value.numerator


def _names(nodes: Sequence[Any]) -> list[str]:
    trees = (node for node in nodes if isinstance(node, Node))
    return sorted({part.name for node in trees for part in walk(node) if isinstance(part, Name)})


class _Carried:
    """Takes the wrappers off entries, and remembers what they said."""

    def __init__(self) -> None:
        self.primes: set[int] = set()
        self.moduli: set[Node] = set()
        self.degrees: dict[Node, int] = {}

    def strip(self, node: Node) -> Node:
        match node:
            case Call(name, (value, modulus)) if name in _MODULAR:
                if _names([modulus]):
                    self.moduli.add(modulus)
                else:
                    self.primes.add(prime_field(_whole(modulus)).characteristic)
                return value
            case Call("Z", arguments) if len(arguments) <= 2 and node not in self.degrees and not _names(arguments):
                order, *degree = map(_whole, arguments)
                p, self.degrees[node] = prime_power(order, degree[0] if degree else None)
                self.primes.add(p)
        return node

    def prime_field(self) -> Field[Any]:
        if len(self.primes) > 1:
            raise InputError(f"the entries mix the characteristics {', '.join(map(quote, sorted(self.primes)[:3]))}")
        return GF(*self.primes) if self.primes else QQ

    def extension(self) -> Field[Any]:
        """Return the field of PARI's polynomial residues."""
        base = self.prime_field()
        found = {node_polynomial(modulus, base) for modulus in self.moduli}
        if len(found) > 1 or self.degrees:
            raise InputError("the entries are residues modulo different polynomials")
        f, name = found.pop()
        if f.degree < 2:
            raise InputError("the modulus in Mod(f, g) must have degree 2 or more")
        text = polynomial_text([str(c) for c in f.coefficients], name)
        if base is QQ:
            return parse_field(f"QQ({name}, {text})")
        return GF(base.characteristic, f.degree, irreducible_poly=text)


def _powers_of_generator(carried: _Carried, given: Field[Any] | None) -> tuple[Field[Any], dict[Node, Node]]:
    """Return the field of GAP's entries, and each Z(q) in it. Conway polynomials make the subfields agree."""
    p, k = carried.prime_field().characteristic, lcm(*carried.degrees.values())
    larger = given.degree if isinstance(given, GF) and given.characteristic == p and k > 1 else 1
    field = conway_field(p, larger if larger % k == 0 else k)
    generator = Name(given.names[0] if isinstance(given, GF) and given == field and k > 1 else "a")
    values: dict[Node, Node] = {
        node: Power(generator, Number((field.order - 1) // (p**d - 1))) if d > 1 else Number(least_primitive_root(p))
        for node, d in carried.degrees.items()
    }
    return field, values


def without_residues(entries: list[Any], given: Field[Any] | None) -> tuple[list[Any], Field[Any] | None]:
    """Return plain entries and the field of their constants, which a given field must be or extend."""
    carried = _Carried()
    entries = [rewrite(entry, carried.strip) if isinstance(entry, Node) else entry for entry in entries]
    if not (carried.primes or carried.moduli):
        return entries, given
    values: dict[Node, Node] = {}
    if carried.moduli:
        own = own_or_given(carried.extension(), given)
        values = {Name(name): Name(ours) for name in _names([*carried.moduli]) for ours in names_of(own)}
    elif carried.degrees:
        own, values = _powers_of_generator(carried, constants_of(given))
        if given is None and names_of(own) and "a" in _names(entries):
            raise InputError("the variable 'a' has the name that the generator of GF(p^k) has here. Rename it")
    else:
        own = carried.prime_field()
    field = agreed_field(own, given)

    def replace(node: Node) -> Node:
        return values.get(node, node) if isinstance(node, Call | Name) else node

    # In these systems a bare integer is a multiple of one, never a string of digits.
    trees = (Number(entry) if type(entry) is int else entry for entry in entries)
    return [Sum(((rewrite(e, replace), False),)) if isinstance(e, Node) else e for e in trees], field
