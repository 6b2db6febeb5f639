"""A matrix's entries in one system's style, printed from their expression trees."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from fieldjordan.core.builtin import (
    BuiltInField,
    base_field_of,
    constants_of,
    is_closure,
    is_numbered,
    modulus_of,
    names_of,
)
from fieldjordan.core.errors import InputError
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.text.evaluation import integer_value
from fieldjordan.core.text.names import greek_name, name_behind
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, walk
from fieldjordan.core.text.printing import Printer
from fieldjordan.core.text.trees import polynomial_tree, rational_tree
from fieldjordan.io.data.carried_fields import conway_field
from fieldjordan.io.letters import is_missing
from fieldjordan.io.pasted.systems import SYSTEMS
from fieldjordan.io.pasted.vocabulary import SURE_CONSTANTS, may_be_real_root
from fieldjordan.io.writers.entries import text_rows
from fieldjordan.io.writers.styles import Style
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ

Rows = list[list[str]]
_CONSTANTS = {*SURE_CONSTANTS, *(name for system in SYSTEMS.values() for name in (*system.constants, *system.shown))}


class InexpressibleError(Exception):
    """The syntax has no exact way to write this matrix."""


def write_notes(field: str | None, renamed: Mapping[str, str]) -> list[str]:
    """Return the comments that the reader looks for. `renamed` has the written name of each that changed."""
    changes = [f"fieldjordan: {written} stands for {name}" for name, written in renamed.items()]
    return changes if field is None else [*changes, f"fieldjordan: over {field}"]


def is_ambiguous(name: str) -> bool:
    """Tell whether a reader might take a parameter of this name for something else."""
    is_plain = name.isascii() and name_behind(name) == name
    return not is_plain or name in _CONSTANTS or is_missing(name) or name.lower() in ("true", "false")


def is_conway(field: Field[Any]) -> bool:
    """Tell whether a field is finite and on its Conway polynomial, which GAP, Magma and the MeatAxe assume."""
    try:
        return isinstance(field, GF) and field == conway_field(field.characteristic, field.degree)
    except InputError:
        return False


def written_modulus(field: Field[Any] | None) -> Poly[Any] | None:
    """Return the modulus of a field whose elements are written as polynomials in one name."""
    return modulus_of(field) if names_of(field) else None


def has_numbers(field: Field[Any]) -> bool:
    """Tell whether every element is written as a number."""
    return field is QQ or is_numbered(field)


def has_assumptions(field: Field[Any]) -> bool:
    """Tell whether something is assumed of a parameter."""
    return isinstance(field, BuiltInField) and bool(field._assumptions)


def _functions_in(field: Field[Any]) -> set[str]:
    """Return the functions in the generators of a field that has parameters."""
    if not isinstance(field, BuiltInField) or field._base_field is None:
        return set()
    return {part.name for part in walk(field._name_tree()) if isinstance(part, Call)} - {"adjoin", "QQ"}


def is_inferred(field: Field[Any]) -> bool:
    """Tell whether entries in our own notation show that they lie in this field, or in part of it."""
    if field.characteristic or written_modulus(constants_of(field)) is not None or is_closure(field):
        return False
    has_plain_names = not any(map(is_ambiguous, names_of(field))) and not has_assumptions(field)
    return has_plain_names and _functions_in(field) <= {"sqrt"}


def _in_ascii(name: str) -> str:
    letters = (c if c.isascii() else greek_name(c) or f"u{ord(c):x}" for c in name)
    plain = "".join(letters).strip("_")
    return plain if plain[:1].isalpha() else f"v{plain}"


class Formulas(Printer):
    """Prints the elements of one matrix, and remembers the names that it has met.

    Attributes:
        symbols: Each parameter or generator, with the name that it is written under.
        functions: The same for undefined functions.
    """

    def __init__(self, a: Matrix[Any], style: Style, taken: Iterable[str] = ()) -> None:
        super().__init__(style.integer)
        self.a, self.field, self.style = a, a.field, style
        self.power, self.division = style.power, style.division
        self.symbols: dict[str, str] = {}
        self.functions: dict[str, str] = {}
        self._taken = set(taken)
        # A parameter may have the name of a function, as long as that function is not called beside it.
        self._taken |= {style.functions.get(name, "") for name in _functions_in(a.field)}

    def rows(self, change: Callable[[Node], Node] = lambda tree: tree) -> Rows:
        """Return the entries as formulas, after any change of their trees."""
        field = self.field
        assert isinstance(field, BuiltInField)
        if has_numbers(field) and not field.names and self.style.quotient is None and self.division == "/":
            return list(text_rows(self.a))
        known: dict[Any, str] = {}
        rows = self.a.tolist()
        for e in (e for row in rows for e in row if e not in known):
            known[e] = self.text(change(field._expression_tree(e)))
        return [[known[e] for e in row] for row in rows]

    def numbers_or_rows(self) -> Rows:
        """Return the entries for a system that knows only numbers and symbols. A finite element is its number."""
        if is_numbered(self.field):
            return list(text_rows(self.a))
        if self.field.characteristic or written_modulus(base_field_of(self.field) or self.field) is not None:
            raise InexpressibleError
        return self.rows()

    def polynomial(self, f: Poly[Any], variable: str) -> str:
        """Return a modulus, in a variable that is given as the system writes it."""
        ours = [rational_tree(int(c), 1) if f.field.characteristic else QQ._expression_tree(c) for c in f.coefficients]
        self.symbols[""] = variable
        text = self.text(polynomial_tree(ours, Name("")))
        del self.symbols[""]
        return text

    def notes(self, states_field: bool) -> str:
        """Return the comments that a reader needs beside the text."""
        renamed = {name: new for name, new in (self.symbols | self.functions).items() if name != new}
        field = None if states_field and not renamed else str(self.field)
        return "".join(map(self.style.comment.format, write_notes(field, renamed)))

    def name(self, name: str, known: dict[str, str] | None = None) -> str:
        """Return what a parameter or a generator is written as."""
        known = self.symbols if known is None else known
        if name not in known:
            written = name
            if not self.style.accepts(name) or name in self._taken or unicodedata.normalize("NFKC", name) != name:
                written = self.style.change(_in_ascii(name))
                while written in self._taken or written in names_of(self.field):
                    written = self.style.change(written)
                self._taken.add(written)
            known[name] = written
        return known[name]

    @cached_property
    def _undefined(self) -> set[str]:
        from sympy.core.function import AppliedUndef

        return {symbolic.function_text(call.func) for call in self.a.to_sympy().atoms(AppliedUndef)}

    def _name(self, name: str) -> str:
        style = self.style
        if name in ("I", "pi"):
            if name not in style.constants:
                raise InexpressibleError
            return style.constants[name]
        if style.subscript is not None and re.fullmatch("[a-z]+(?:_(?:0|[1-9][0-9]*))+", name):
            return style.subscript.format(name.replace("_", ", "))
        if name and not name.isidentifier():  # A text that is past the parser's limits.
            raise InexpressibleError
        return self.name(name)

    def _call(self, call: Call) -> str:
        start, end = self.style.brackets[0], self.style.brackets[1]
        return f"{self._function(call.name)}{start}{', '.join(map(self.text, call.arguments))}{end}"

    def _power(self, power: Power) -> str:
        if integer_value(power.exponent) is None and not self.style.roots:
            raise InexpressibleError
        if self.style.has_real_roots and may_be_real_root(power):
            raise InexpressibleError
        return super()._power(power)

    def _function(self, name: str) -> str:
        is_doubtful = name not in self.style.functions or name in ("gamma", "zeta")
        if is_doubtful and self.style.undefined and name not in ("root", "at") and name in self._undefined:
            return self.name(name, self.functions)
        if name not in self.style.functions:
            raise InexpressibleError
        return self.style.functions[name]

    def _product(self, factors: Sequence[tuple[Node, bool]], text: str = "") -> str:
        match factors:
            case ((Number(int(top)), False), (Number(int(bottom)), True), *rest) if self.style.quotient is not None:
                return super()._product(rest, self.style.quotient.format(self._integer(top), self._integer(bottom)))
        return super()._product(factors)
