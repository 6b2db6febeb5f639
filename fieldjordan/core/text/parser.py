"""The one parser of entries. Text becomes a tree, and is never evaluated as code."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeAlias

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote


# No node is ever changed. They are not frozen, since that would triple the time to build one.
@dataclass(unsafe_hash=True, slots=True)
class Number:
    """A literal."""

    value: int | Fraction
    #: A decimal as it was typed, without any sign. It may be a printed float.
    text: str | None = None
    #: Whether the field's `element` reads it, as it does 0x1b. Any other int is a multiple of one.
    is_digits: bool = False


@dataclass(unsafe_hash=True, slots=True)
class Name:
    """A generator, a symbol, or one of the constants I and pi."""

    name: str
    #: Whether it is the i of 2i or the j of 2j, which may be the imaginary unit.
    is_suffix: bool = field(default=False, compare=False)


@dataclass(unsafe_hash=True, slots=True)
class Call:
    """A named function of its arguments, such as sqrt(2)."""

    name: str
    arguments: tuple[Node, ...]


@dataclass(unsafe_hash=True, slots=True)
class Sum:
    """Terms, each with whether it is subtracted."""

    terms: tuple[tuple[Node, bool], ...]


@dataclass(unsafe_hash=True, slots=True)
class Product:
    """Factors, each with whether it divides."""

    factors: tuple[tuple[Node, bool], ...]


@dataclass(unsafe_hash=True, slots=True)
class Power:
    """A base and its exponent."""

    base: Node
    exponent: Node


Node: TypeAlias = Number | Name | Call | Sum | Product | Power

_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_DECIMAL = rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?[0-9]+)?"
_IN_OTHER_BASE = r"0[xX](?:_?[0-9a-fA-F])+|0[bB](?:_?[01])+|0o(?:_?[0-7])+"
_TOKEN = re.compile(
    rf"(?P<number>{_IN_OTHER_BASE}|{_DECIMAL})|(?P<suffix>(?<=[0-9.])(?:im|[ijJ])\b(?!\())"
    r"|(?P<name>(?!(?<=[0-9.])_)[^\W\d]\w*)|(?P<sign>\*\*|[-+*/^(),])|(?P<other>\S)"
)
_FLOAT_EXPONENT = 400
_SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = str.maketrans(
    {"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{MULTIPLICATION SIGN}": "*", "\N{MIDDLE DOT}": "*"}
    | {"\N{DOT OPERATOR}": "*", "\N{FRACTION SLASH}": "/", "\N{DOUBLE-STRUCK ITALIC SMALL I}": "I"}
    | {"\N{DOUBLE-STRUCK ITALIC SMALL E}": "\N{SCRIPT SMALL E}"}
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
)


def plain_signs(text: str) -> str:
    """Return typeset signs as ASCII. Python counts a superscript as a letter, so x² would otherwise be a name."""
    if text.isascii():
        return text
    text = _SUPERSCRIPT.sub(lambda match: "^" + match[0].translate(_LOWERED), text.translate(_SIGNS))
    return re.sub(r"√([0-9]+(?:\.[0-9]+)?|\w+)", r"√(\1)", text).replace("√", "sqrt")


def integer_from_digits(digits: str) -> int:
    """Convert decimal digits of any length. `int` alone refuses more than 4300."""
    if len(digits) <= 600:
        return int(digits or "0")
    half = len(digits) // 2
    scale: int = 10**half
    return integer_from_digits(digits[:-half]) * scale + integer_from_digits(digits[-half:])


def _number(text: str) -> Node:
    if len(text) > limits.DIGITS:
        raise LimitError(f"{quote(text, 20)} is too long: a number may have {limits.DIGITS} digits")
    text = text.replace("_", "")
    if text[:2].lower() in ("0x", "0b", "0o"):
        return Number(int(text, 0), is_digits=True)
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    if len(exponent) > 12 or abs(int(exponent or 0)) * 10 > limits.NUMBER_BITS * 3:
        raise LimitError(f"{quote(text)} is too large: a power may have {limits.NUMBER_BITS} bits")
    if abs(int(exponent or 0)) > _FLOAT_EXPONENT:  # As a power, its size is known before it is computed.
        return Product(((_number(mantissa), False), (Power(Number(10), Number(int(exponent))), False)))
    digits, shift = integer_from_digits(whole + fraction), int(exponent or 0) - len(fraction)
    value = digits * 10**shift if shift >= 0 else Fraction(digits, 10**-shift)
    return Number(value, None if whole == text else text)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = _TOKEN.finditer(plain_signs(text))
        self.advance()

    def advance(self) -> None:
        match = next(self.tokens, None)
        self.kind = match.lastgroup if match else None
        self.token = match[match.lastgroup or 0] if match else ""

    def take(self, *signs: str) -> str | None:
        token = self.token
        if self.kind != "sign" or token not in signs:
            return None
        self.advance()
        return token

    def unexpected(self) -> InputError:
        found = f"unexpected {quote(self.token, 20)}" if self.kind else "it ends too soon"
        return InputError(f"{quote(self.text)} is not a number or an expression: {found}")

    def sum(self, depth: int) -> Node:
        terms = [(self.product(depth), False)]
        while sign := self.take("+", "-"):
            terms.append((self.product(depth), sign == "-"))
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0][0]

    def product(self, depth: int) -> Node:
        factors = [(self.signed(depth), False)]
        # A name directly after a number, as in 2x^3 or 3 a, multiplies it. That is how galois prints.
        while (sign := self.take("*", "/")) or self.follows_coefficient(factors):
            factors.append((self.signed(depth), sign == "/"))
        return Product(tuple(factors)) if len(factors) > 1 else factors[0][0]

    def follows_coefficient(self, factors: list[tuple[Node, bool]]) -> bool:
        last, divides = factors[-1]
        may_follow = self.kind == "suffix" or (self.kind == "name" and len(factors) == 1)
        return may_follow and isinstance(last, Number) and not divides

    def signed(self, depth: int) -> Node:
        if depth > limits.NESTING:
            raise LimitError(f"{quote(self.text, 20)} is nested more than {limits.NESTING} deep")
        if sign := self.take("+", "-"):
            inner = self.signed(depth + 1)
            if sign == "+":
                return inner
            return replace(inner, value=-inner.value) if isinstance(inner, Number) else Sum(((inner, True),))
        base = self.atom(depth)
        return Power(base, self.signed(depth + 1)) if self.take("^", "**") else base

    def atom(self, depth: int) -> Node:
        kind, token = self.kind, self.token
        if kind == "number":
            self.advance()
            return _number(token)
        if kind == "suffix":
            self.advance()
            return Name(token, is_suffix=True)
        if kind == "name" and token.isidentifier():
            self.advance()
            if not self.take("("):
                return Name(token)
        elif not self.take("("):
            raise self.unexpected()
        inside = [self.sum(depth + 1)]
        while kind == "name" and self.take(","):
            inside.append(self.sum(depth + 1))
        if not self.take(")"):
            raise self.unexpected()
        return Call(token, tuple(inside)) if kind == "name" else inside[0]


def parse_expression(text: str) -> Node:
    """Parse numbers, names, calls, brackets and + - * / ^ **."""
    if len(text) > limits.ENTRY_LENGTH:
        raise LimitError(f"{quote(text, 20)} is too long: an entry may have {limits.ENTRY_LENGTH} characters")
    parser = _Parser(text)
    if parser.kind is None:
        raise InputError("the entry is empty")
    node = parser.sum(0)
    if parser.kind is not None:
        raise parser.unexpected()
    return node


def walk(node: Node) -> Iterator[Node]:
    """Yield a node and everything below it."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        match node:
            case Call(_, arguments):
                pending.extend(arguments)
            case Sum(parts) | Product(parts):
                pending.extend(part for part, _ in parts)
            case Power(base, exponent):
                pending += [base, exponent]


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """Apply a change to every node of a tree, from the leaves up."""
    match node:
        case Call(name, arguments):
            node = Call(name, tuple([rewrite(argument, change) for argument in arguments]))
        case Sum(parts) | Product(parts):
            node = type(node)(tuple([(rewrite(part, change), flag) for part, flag in parts]))
        case Power(base, exponent):
            node = Power(rewrite(base, change), rewrite(exponent, change))
    return change(node)
