"""The names that other systems give their fields."""

import re
from typing import Any

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field
from fieldjordan.io.fields import parse_field
from fieldjordan.io.formats.grid import whole_numbers
from fieldjordan.io.formats.residues import conway_field, own_or_given, prime_field
from fieldjordan.io.formats.splitting import split_outside
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ

#: Rings that leave the field open: the entries, or the caller, choose it.
_OPEN = re.compile(r"(?:ZZ|Z|Integers|IntegerRing|SR|RR|RDF|CC|CDF|AA|QQbar|Int[0-9]*|Float64|Any|BigInt)(?:\(\))?")
_RATIONALS = re.compile(r"(?:QQ|Q|Rationals|RationalField)(?:\(\))?")
_RESIDUES = re.compile(r"(?:Zmod|ZmodnZ|Integers|IntegerModRing|IntegerRing|ResidueClassRing)\(([0-9]+)\)")
_FINITE = re.compile(r"(?:GF|FiniteField|GaloisField|finite_field)\((.*)\)")
_NUMBERS = re.compile(r"NumberField\(([^,]*)(?:,(\w+))?\)")


def read_ring(text: str, given: Field[Any] | None, name: str = "") -> Field[Any] | None:
    """Return the field that a system calls by this text, or None where it leaves the field open.

    `name` is what a definition such as `K.<w> = GF(4)` calls the generator.
    """
    text = re.sub(r"\s", "", text)
    if _OPEN.fullmatch(text):
        return None
    if _RATIONALS.fullmatch(text):
        return QQ if given is not None else None  # The entries may still bring radicals or symbols.
    if match := _RESIDUES.fullmatch(text):
        return prime_field(*whole_numbers([match[1]], "a ring's modulus and sizes"))
    if (match := _FINITE.fullmatch(text)) and ")(" not in text:
        return _finite_field([*split_outside(match[1], ","), *[name] * bool(name)])
    if match := _NUMBERS.fullmatch(text):
        own = parse_field(f"QQ({name or match[2] or 'a'}, {match[1].replace('x', name or match[2] or 'a')})")
        return own_or_given(own, given)
    if text.isidentifier():
        if given is None:
            raise InputError(f"the text is over {quote(text)}, which it does not define. Give the field")
        return None
    return parse_field(text)


def _finite_field(arguments: list[str]) -> Field[Any]:
    """Read GF(9), GF(3, 2), GF(9, 'b') and GF(9, modulus=x^2 + 1)."""
    values = [argument.partition("=")[2] or argument for argument in arguments[1:]]
    names = [value for value in values if value.isidentifier()]
    others = [value for value in values if not value.isidentifier()]
    field = parse_field(f"GF({','.join([arguments[0], *others])})")
    if not isinstance(field, GF) or field.degree == 1:
        return field
    if all(map(str.isdigit, others)):
        field = conway_field(field.characteristic, field.degree)
    return _with_generator(field, names[-1]) if names else field


def _with_generator(field: Field[Any], name: str) -> Field[Any]:
    """Return a finite field whose generator also answers to this name."""
    if not isinstance(field, GF) or field.degree == 1:
        return field
    return GF(field.order, irreducible_poly=str(field.modulus).replace("x", name))
