"""The names in typed entries that are a constant to one reader and a parameter to another, such as i and e."""

import re
from collections.abc import Collection, Container, Iterable, Iterator
from itertools import takewhile
from string import ascii_lowercase

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.text.evaluation import integer_value
from fieldjordan.core.text.parser import Name, Node, Number, Power, parse_expression, rewrite, walk

_MISSING = re.compile(r"[-+]?(?:nan|inf|infinity|∞|oo)|NA|null|none|missing|undef|indeterminate|#.*", re.IGNORECASE)
_FORTRAN = re.compile(r"\s*[-+]?[0-9]*\.[0-9]*[dD][-+]?[0-9]+\s*")
_TRUTH = {"true": Number(1), "false": Number(0)}


def is_missing(cell: str) -> bool:
    """Tell whether a cell is some program's mark for a missing or infinite value."""
    return bool(_MISSING.fullmatch(cell))


def parse_entry(text: str) -> Node:
    """Parse an entry. Fortran's 1.5D+02 would otherwise be a sum in the name D."""
    return parse_expression(text.lower().replace("d", "e") if _FORTRAN.fullmatch(text) else text)


def alphabet_in(names: Container[str]) -> Iterator[str]:
    """Yield a, b, c and so on, as far as these names go through the alphabet. There e, i and j are just letters."""
    return takewhile(names.__contains__, ascii_lowercase)


class Letters:
    """What the names in the entries of one matrix mean.

    Args:
        entries: All the entries that were given as text.
        parameters: The names that a field, a SymPy symbol or a system has already made parameters.
    """

    def __init__(self, entries: Iterable[Node], parameters: Collection[str] = ()) -> None:
        names = (part for entry in entries for part in walk(entry) if isinstance(part, Name))
        self._alone = {part.name for part in names if not part.is_suffix}
        self._parameters = {*parameters, *alphabet_in(self._alone)}

    def read(self, entry: Node) -> Node:
        """Return an entry with its constants in our notation, or raise for a name that has two meanings."""
        if isinstance(entry, Name) and entry.name not in self._parameters:
            entry = _TRUTH.get(entry.name.lower(), entry)
        for part in walk(entry):
            if isinstance(part, Power):
                self._require_one_meaning(part)
        return rewrite(entry, self._constant)

    def _require_one_meaning(self, power: Power) -> None:
        base = power.base
        if not isinstance(base, Name) or base.name in self._parameters:
            return
        if base.is_suffix:
            raise InputError(f"in a power such as 2{base.name}^2, the base is ambiguous. Write (2*I)^2 or 2*I^2")
        if base.name == "e" and integer_value(power.exponent) is None:
            raise InputError(
                "e is ambiguous in this power: it may be Euler's number or a parameter. Write exp(...) for the first,"
                " or give the parameter another name"
            )

    def _constant(self, node: Node) -> Node:
        if not isinstance(node, Name) or node.name in self._parameters:
            return node
        name = node.name
        if node.is_suffix and name in self._alone:
            raise InputError(
                f"{name} is ambiguous: in 2{name} it is the imaginary unit, and alone it is a symbol. Write I for the"
                f" unit, or 2*{name} for a multiple of the symbol"
            )
        if node.is_suffix:
            return Name("I")
        if name == "i":
            raise InputError(
                "i is ambiguous: it may be the imaginary unit or a parameter. Write I for the unit. For the parameter,"
                " use another name, or give a field that names it, such as QQ(i)"
            )
        if is_missing(name) and name != "oo":  # An integral's limit may be oo.
            raise InputError(f"{quote(name)} marks a missing or infinite value")
        return Name("pi") if name == "Pi" else node


def read_expression(text: str, parameters: Collection[str]) -> Node:
    """Parse a text that stands alone, beside these parameters."""
    node = parse_entry(text)
    return Letters([node], parameters).read(node)
