"""What the names of a text mean, and the value of one entry under them."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from fieldjordan.core import limits
from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Field
from fieldjordan.core.raw_data import Floats
from fieldjordan.core.text.evaluation import integer_value
from fieldjordan.core.text.names import both_function_and_parameter, looks_undefined
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, parse_expression, rewrite, walk
from fieldjordan.io.data.carried_fields import larger_field
from fieldjordan.io.data.numerals import plain_rational
from fieldjordan.io.floats import Rule, printed_value
from fieldjordan.io.letters import Letters, alphabet_in, is_missing
from fieldjordan.io.pasted import vocabulary as words
from fieldjordan.io.pasted.lexicon import translated
from fieldjordan.io.pasted.system import System, respelled

_PLAIN_DECIMAL = re.compile(rf"[-+]?{words.DECIMAL}")
_NO_CONSTANT = "is no constant, though it is one here. Write the system's own constant, or use another name"
_WITHOUT_SYSTEM: Mapping[str, Node | str] = {"I": _NO_CONSTANT, "pi": _NO_CONSTANT, **words.SURE_CONSTANTS}


@dataclass(frozen=True)
class Ring:
    """A field, a polynomial ring or a space of matrices that a text names.

    Attributes:
        field: The constants. None leaves them to the entries or the caller.
        generator: What the generator of the constants is in an entry, where they have one, or else the first variable.
        variables: The names of the variables. They are "" until an assignment names them.
        sizes: The rows and columns of its matrices.
        digits: Whether an integer is digits, as in galois, and not a multiple of one.
        is_real: Whether an odd root is real.
    """

    field: Field[Any] | None = None
    generator: Node | None = None
    variables: tuple[str, ...] = ()
    sizes: tuple[int, ...] = ()
    digits: bool = False
    is_real: bool = False


class _Value(NamedTuple):
    node: Node
    size: int
    field: Field[Any] | None


def _depth(node: Node) -> int:
    match node:
        case Call(_, arguments):
            return 1 + max(map(_depth, arguments))
        case Sum(parts) | Product(parts):
            return 1 + max(_depth(part) for part, _ in parts)
        case Power(base, exponent):
            return 1 + max(_depth(base), _depth(exponent))
    return 0


class Scope:
    """The names of one text: the system's, the given field's, and those that the text defines.

    Attributes:
        named: Whether the caller named the system.
        is_sure: Whether the system is named, or the text has what no other writes.
        is_ours: Whether the text has our note of its field.
        rule: How a decimal is read. Under a tolerance it depends on the matrix.
        rings: The rings that have names.
        symbols: The declared parameters, each with what is assumed of it.
        functions: The undefined functions, declared or met.
        used: The names that entries have used.
        carried: The field that the entries read since it was last reset have brought with their names.
        free: Whether a name that was never declared is a parameter even over a field that the text names.
        renamed: The names that stand for others, which the system reserves.
    """

    def __init__(self, system: System, given: Field[Any] | None, floats: Floats, text: str = "") -> None:
        self.system, self.given, self.floats = system, given, floats
        self.named = self.is_sure = self.is_ours = False
        self.rule: Rule = floats
        self.rings: dict[str, Ring] = {}
        self.symbols: dict[str, str] = {}
        self.functions: set[str] = set()
        self.used: set[str] = set()
        self.carried: Field[Any] | None = None
        self.free = system.free_names
        self.renamed: dict[str, str] = {}
        self._text, self._field = text, given
        self._values: dict[str, _Value] = {}
        self._own = set(names_of(given))
        self._parameters: set[str] = set()
        self._ring_texts: set[str] = set()
        self._in_integral = False
        self._spent = self._definitions = 0

    # Definitions

    def count_definition(self) -> None:
        """Raise once a text has defined too much."""
        self._definitions += 1
        if self._definitions > limits.DEFINITIONS:
            raise LimitError(f"a text may define {limits.DEFINITIONS} names at most")

    def count_ring(self, text: str) -> None:
        """Raise once a text has named too many rings, each of which may take long to build."""
        self._ring_texts.add(text)
        if len(self._ring_texts) > limits.DEFINED_FIELDS:
            raise LimitError(f"a text may name {limits.DEFINED_FIELDS} different rings at most")

    def spend(self, size: int) -> None:
        """Raise once defined names have expanded to too much."""
        self._spent += size
        if self._spent > limits.SUBSTITUTED:
            raise LimitError(f"the names that a text defines may expand to {limits.SUBSTITUTED} parts in all")

    def define(self, name: str, node: Node, field: Field[Any] | None = None) -> None:
        """Give a name a value. An entry that uses it lies over the field."""
        self.count_definition()
        if _depth(node) > limits.SUBSTITUTED_DEPTH:
            raise LimitError(f"the value of {quote(name)} is nested more than {limits.SUBSTITUTED_DEPTH} deep")
        self._values[name] = _Value(node, sum(1 for _ in walk(node)), field)
        self.rings.pop(name, None)

    def assign(self, name: str, text: str) -> None:
        """Give a name the value of an entry."""
        self.carried = None
        node = self.tree(text)
        self.define(name, node, self.carried)

    def declare(self, name: str, facts: str = "", field: Field[Any] | None = None) -> None:
        """Make a name a parameter over a field, even if it is a constant of the system or of ours."""
        ours = f"{name}_" if name in ("I", "pi") else name
        if ours in names_of(field):
            raise InputError(f"{quote(name)} names both a variable and the generator of its field. Rename one")
        self.define(name, Name(ours), field)
        self.symbols[ours] = facts

    def declare_all(self, text: str, facts: str = "") -> None:
        """Declare each name in a text."""
        for name in re.findall(r"[^\W\d]\w*", text):
            self.declare(name, facts)

    def declare_function(self, name: str) -> None:
        """Make a name that of an undefined function."""
        if name in ("I", "pi") or name in words.OURS.split():
            raise InputError(f"{quote(name)} is a known function or constant here. Give yours another name")
        self.count_definition()
        self.functions.add(name)

    def is_defined(self, name: str) -> bool:
        """Tell whether the text has given a name a value."""
        return name in self._values

    def adopt(self, field: Field[Any] | None, cells: Collection[str]) -> None:
        """Before a matrix is read, find the names that cannot be constants in it."""
        self.carried, self._field = None, field
        self._own = set(names_of(field)) - set(self.renamed.values())
        if not self.is_sure:
            self._own.update(alphabet_in(cells))

    # Entries

    def entry(self, cell: str) -> Any:
        """Return a cell as an int, an element of QQ, or a tree in our notation, apart from `Mod` and `Z`."""
        cell = cell.strip()
        is_finite_fraction = "/" in cell and self._field is not None and self._field.characteristic
        if len(cell) <= limits.DIGITS and not is_finite_fraction:
            number = plain_rational(cell)
            if number is not None:
                return number
        node = self.tree(cell)
        return node.value if isinstance(node, Number) and node.text is None and not node.is_digits else node

    def tree(self, text: str) -> Node:
        """Return an entry as a tree."""
        text, self._in_integral = text.strip(), "Integral(" in text
        if len(text) <= limits.ENTRY_LENGTH and not _PLAIN_DECIMAL.fullmatch(text):
            text = self._spelled(text)
        return rewrite(parse_expression(text), self._standard)

    def integer(self, text: str, what: str) -> int:
        """Return the value of an expression that must be a whole number."""
        value = integer_value(self.tree(text))
        if value is None or value < 0:
            raise InputError(f"{what} must be a whole number, and the text gives {quote(text.strip())} no such value")
        return value

    def _spelled(self, cell: str) -> str:
        if not cell:
            raise InputError("the cell is empty. Write 0 for a zero")
        if is_missing(cell) and not self._is_name(cell.lstrip("+-")):
            raise InputError(f"{quote(cell)} marks a missing or infinite value")
        if cell.lower() == "n/a" and not self._is_name(cell[0]):
            raise InputError("n/a marks a missing value. Write n / a for a quotient")
        if "..." in cell or "…" in cell or "\N{VERTICAL ELLIPSIS}" in cell:
            raise InputError("'...' stands for entries that a printout left out. Print or save the whole matrix")
        return translated(respelled(cell, self.system.spellings), self.system)

    def _is_name(self, name: str) -> bool:
        return name in self._own or name in self._values

    @cached_property
    def _constants(self) -> Mapping[str, Node | str]:
        system = self.system
        is_shown = self.named or re.search(system.evidence, self._text, re.MULTILINE)
        return {**_WITHOUT_SYSTEM, **system.constants, **(system.shown if is_shown else {})}

    def _standard(self, node: Node) -> Node:
        match node:
            case Number(value, str(text)):
                return Number(printed_value(text, Fraction(value), self.rule), text)
            case Name(name, is_suffix=True) if name in self.system.shown and name not in self._own:
                return words.UNIT
            case Name(name, is_suffix) if not is_suffix or self._is_name(name):
                return self._name(name)
            case Call():
                return self._call(node)
            case Power(base, exponent) if base == words.EULER:
                return Call("exp", (exponent,))
            case Power(_, exponent) if any(isinstance(part, Call) and part.name == "Mod" for part in walk(exponent)):
                raise InputError("an exponent cannot be a residue. Write it as an integer")
        return self.system.check(node)

    def _name(self, name: str) -> Node:
        self.used.add(name)
        if name in self.renamed:
            return Name(self.renamed[name])
        if name in self._values:
            value = self._values[name]
            self.spend(value.size - 1)
            self.carry(value.field)
            return value.node
        if name in self._own:
            return Name(name)
        if name in self.rings:
            raise InputError(f"{quote(name)} is a ring here, not an entry")
        if name.startswith(words.GENERATOR_OF):
            return self._generator(name.removeprefix(words.GENERATOR_OF))
        if name in self._constants:
            constant = self._constants[name]
            if isinstance(constant, str):
                raise InputError(f"in {self.system.title}, {quote(name)} {constant}")
            return constant
        if is_missing(name) and not (name == "oo" and self._in_integral):
            raise InputError(f"{quote(name)} marks a missing or infinite value")
        if name == "i" and self._field is not None and not self._field.characteristic:
            return words.UNIT
        self._parameters.add(name)
        return Name(name)

    def _generator(self, name: str) -> Node:
        """Return Magma's K.1. Where the text does not define K, it is the one name of the matrix's field."""
        ring = self.rings.get(name)
        if ring is not None and ring.generator is not None:
            self.carry(ring.field)
            return ring.generator
        if ring is None and len(names_of(self._field)) == 1:
            return Name(names_of(self._field)[0])
        raise InputError(f"{name or '$'}.1 is a generator that the text does not name. Give the field")

    def carry(self, field: Field[Any] | None) -> None:
        """Note that an entry lies over a field."""
        if field is not self.carried:
            self.carried = larger_field(self.carried, field)

    def _call(self, call: Call) -> Node:
        name, arguments = call.name, call.arguments
        self.used.add(name)
        if name in self.renamed:
            return Call(self.renamed[name], arguments)
        if name in self.functions:
            return self._undefined(call)
        if name in self.rings and len(arguments) == 1 and not self.rings[name].digits:
            self.carry(self.rings[name].field)
            return arguments[0]
        if name in self.system.functions:
            value = words.applied(self.system.functions[name], arguments)
            if value is not None:
                return value
        # S(t) and Z(t) are undefined functions, though S(2) and Z(2) are not.
        is_listed = name in self.system.functions or name in words.OUR_NAMES
        if self.system.functions.get(name) == "" or (is_listed and not looks_undefined(call)):
            raise InputError(f"in {self.system.title}, {quote(name)} is not read with these arguments. Write its value")
        if looks_undefined(call) and name in self._values:
            raise InputError(both_function_and_parameter(name))
        # Mathematica's own functions start with a capital, and its brackets are never those of a product.
        if looks_undefined(call) or (self.system.caller == "[" and (len(name) == 1 or name[0].islower())):
            return self._undefined(call)
        return call  # A function of the given field, or one that the field will refuse by name.

    def _undefined(self, call: Call) -> Node:
        numbers = (part.value for part in call.arguments if isinstance(part, Number))
        indices = [str(value) for value in numbers if type(value) is int and 0 <= value < 10**9]
        if self.system.caller == "[" and len(indices) == len(call.arguments):  # Mathematica's a[1, 2]
            return self._name("_".join([call.name, *indices]))
        self.functions.add(call.name)
        return call

    def letters(self, entries: list[Any]) -> Callable[[Any], Any]:
        """Return what reads i, e and 2i in these entries, where the system has not said what they are."""
        for name in sorted(self.functions & self._parameters):
            raise InputError(both_function_and_parameter(name))
        if self.named or (self.is_sure and self.system.free_names) or "i" in self.system.constants:
            return lambda entry: entry
        parameters = {*self._own, *names_of(self.carried), *self.symbols, *self.renamed.values(), "Pi"}
        letters = Letters((entry for entry in entries if isinstance(entry, Node)), parameters)
        return lambda entry: letters.read(entry) if isinstance(entry, Node) else entry

    def parameters_among(self, names: Iterable[str]) -> list[str]:
        """Return those of these names that became parameters without being declared."""
        return [name for name in names if name in self._parameters]
