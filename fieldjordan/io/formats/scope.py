"""What the names of a text mean, and the value of one entry under them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.expression import Call, Name, Node, Number, Power, Product, Sum, parse_expression, rewrite, walk
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Floats
from fieldjordan.core.names import both_function_and_parameter, looks_undefined
from fieldjordan.io.floats import Rule, printed_value
from fieldjordan.io.formats.cells import plain_rational
from fieldjordan.io.formats.grid import larger_field
from fieldjordan.io.formats.system import System, respelled
from fieldjordan.io.formats.vocabulary import DECIMAL, EULER, IMAGINARY, SURE_CONSTANTS, UNIT, refused, whole
from fieldjordan.io.letters import is_missing

#: No system spells these in another way. Mathematica's 2E-1 is not among them.
_PLAIN_DECIMAL = re.compile(rf"(?!.*E)[-+]?{DECIMAL}")
#: A number that runs into a letter, where no system says whether that is the imaginary unit.
_IMAGINARY = re.compile(rf"({DECIMAL})([ij]|im)\b")
_TRUTH = {"true": "1", "false": "0"}
#: In a matrix of the letters a, b, c and so on, e and i are letters too.
_LETTERS_BEFORE = {"e": "bcd", "i": "fgh"}


@dataclass(frozen=True)
class Ring:
    """A field, a polynomial ring or a space of matrices that a text names.

    Attributes:
        field: The constants. None leaves them to the entries or the caller.
        generator: What the generator of the constants is in an entry, where they have one and no variables follow.
        variables: The names of the variables. They are "" until an assignment names them.
        sizes: The rows and columns of its matrices.
        digits: Whether an integer is digits, as in galois, and not a multiple of one.
    """

    field: Field[Any] | None = None
    generator: Node | None = None
    variables: tuple[str, ...] = ()
    sizes: tuple[int, ...] = ()
    digits: bool = False


@dataclass(frozen=True)
class _Value:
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
        rule: How a decimal is read. Under a tolerance it depends on the matrix.
        rings: The rings that have names.
        symbols: The declared parameters, each with what is assumed of it.
        functions: The undefined functions, declared or met.
        used: The names that entries have used.
        carried: The field that the entries read since it was last reset have brought with their names.
        free: Whether a name that was never declared is a parameter even over a field that the text names.
        renamed: The names that stand for others, which the system reserves.
    """

    def __init__(
        self, system: System, given: Field[Any] | None, floats: Floats, text: str = "", named: bool = False
    ) -> None:
        self.system, self.given, self.floats, self.named = system, given, floats, named
        self.rule: Rule = floats
        self.rings: dict[str, Ring] = {}
        self.symbols: dict[str, str] = {}
        self.functions: set[str] = set()
        self.used: set[str] = set()
        self.carried: Field[Any] | None = None
        self.free = system.free_names
        self.renamed: dict[str, str] = {}
        self._constants: Mapping[str, Node | None] = {**SURE_CONSTANTS, **system.constants, **system.shown}
        self._text, self._field = text, given
        self._values: dict[str, _Value] = {}
        self._own = set(names_of(given))
        self._parameters: set[str] = set()
        self._ring_texts: set[str] = set()
        self._units: set[str] = set()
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
        if name in ("gamma", "zeta", "I", "pi") or self.system.functions.get(name) is refused:
            raise InputError(f"{quote(name)} is a known function or constant here. Give yours another name")
        self.count_definition()
        self.functions.add(name)

    def occurrences(self, name: str) -> int:
        """Return how often the text has a name."""
        return self._words[name]

    @cached_property
    def _words(self) -> Counter[str]:
        return Counter(re.findall(r"[^\W\d]\w*", self._text))

    def is_defined(self, name: str) -> bool:
        """Tell whether the text has given a name a value."""
        return name in self._values

    def adopt(self, field: Field[Any] | None, cells: Collection[str]) -> None:
        """Before a matrix is read, find the names that cannot be constants in it."""
        self.carried, self._field, self._own = None, field, set(names_of(field))
        if self.named or not any(letter in self._constants for letter in _LETTERS_BEFORE):
            return
        letters = {cell.strip() for cell in cells if len(cell) < 20}
        self._own |= {letter for letter, before in _LETTERS_BEFORE.items() if letters >= {letter, *before}}

    # Entries

    def entry(self, cell: str) -> Any:
        """Return a cell as an int, an element of QQ, or a tree in our notation, apart from `Mod` and `Z`."""
        cell = cell.strip()
        if len(cell) <= limits.DIGITS:
            number = plain_rational(cell if self._is_name(cell) else _TRUTH.get(cell.lower(), cell))
            if number is not None:
                return number
        node = self.tree(cell)
        return node.value if isinstance(node, Number) and node.text is None else node

    def tree(self, text: str) -> Node:
        """Return an entry as a tree."""
        text, self._in_integral = text.strip(), "Integral(" in text
        if len(text) <= limits.ENTRY_LENGTH and not _PLAIN_DECIMAL.fullmatch(text):
            text = self._spelled(text)
        return rewrite(parse_expression(text), self._standard)

    def integer(self, text: str, what: str) -> int:
        """Return the value of an expression that must be a whole number."""
        value = whole(self.tree(text))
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
        for pattern, reason in self.system.refusals.items():
            if re.search(pattern, cell):
                raise InputError(f"in {self.system.title}, {quote(cell)} {reason}")
        if self._field is None and re.match(self.system.needs_field, cell):
            raise InputError(f"{quote(cell)} lies in a field that the text does not state. Give the field")
        cell = respelled(cell, self.system.spellings)
        return _IMAGINARY.sub(self._imaginary, cell) if "i" in cell or "j" in cell else cell

    def _imaginary(self, match: re.Match[str]) -> str:
        if self.system.imaginary_literals and match[2] not in self._own:
            return f"({match[1]}*{IMAGINARY})"
        if self._is_name(match[2]):
            return match[0]
        self._units.add(match[2])
        return f"{match[1]}*{IMAGINARY}"

    def _is_name(self, name: str) -> bool:
        return name in self._own or name in self._values

    @cached_property
    def _has_evidence(self) -> bool:
        return self.named or bool(re.search(self.system.evidence, self._text, re.MULTILINE))

    def _standard(self, node: Node) -> Node:
        match node:
            case Number(value, str(text)):
                return Number(printed_value(text, Fraction(value), self.rule), text)
            case Name(name):
                return self._name(name)
            case Call():
                return self._call(node)
            case Power(base, exponent) if base == EULER:
                return Call("exp", (exponent,))
        return node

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
        if name in self._constants and (name not in self.system.shown or self._has_evidence):
            constant = self._constants[name]
            if constant is None:
                raise InputError(f"{quote(name)} is a constant of {self.system.title} that has no exact value here")
            return constant
        if is_missing(name) and not (name == "oo" and self._in_integral):
            raise InputError(f"{quote(name)} marks a missing or infinite value")
        if name == "i" and self._field is not None and not self._field.characteristic:
            return UNIT
        self._parameters.add(name)
        return Name(name)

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
            meaning = self.system.functions[name]
            value = Call(meaning, arguments) if isinstance(meaning, str) else meaning(arguments)
            if value is not None:
                return value
            if meaning is refused or not looks_undefined(call):
                raise InputError(f"in {self.system.title}, {quote(name)} is not understood with these arguments")
        if looks_undefined(call) and name in self._values:
            raise InputError(both_function_and_parameter(name))
        if looks_undefined(call) or re.fullmatch(self.system.undefined, name):
            return self._undefined(call)
        return call  # One of our own functions, or one that the field will refuse by name.

    def _undefined(self, call: Call) -> Node:
        indices = [
            str(part.value) for part in call.arguments if isinstance(part, Number) and part.value in range(10**9)
        ]
        if self.system.caller == "[" and len(indices) == len(call.arguments):  # Mathematica's a[1, 2]
            return self._name("_".join([call.name, *indices]))
        self.functions.add(call.name)
        return call

    def check(self) -> None:
        """After the entries are read, raise if a name has had two meanings."""
        for unit in sorted(self._units & self._parameters):
            raise InputError(
                f"{unit} is ambiguous: in 2{unit} it is the imaginary unit, and alone it is a symbol. Write I for the"
                f" unit, or 2*{unit} for a multiple of the symbol"
            )
        for name in sorted(self.functions & self._parameters):
            raise InputError(both_function_and_parameter(name))

    def parameters_among(self, names: Iterable[str]) -> list[str]:
        """Return those of these names that became parameters without being declared."""
        return [name for name in names if name in self._parameters]
