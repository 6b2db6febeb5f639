"""The text of one cell becomes a number or a tree, whichever system's spelling it has."""

import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import gmpy2

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.expression import Call, Name, Node, Number, Power, Product, Sum, parse_expression
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Floats
from fieldjordan.io.floats import printed_value
from fieldjordan.io.formats.grid import CellError

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
    " omega varepsilon vartheta varphi varrho Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
)
GREEK = frozenset(_GREEK.split())

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")
_MISSING = re.compile(r"[-+]?(?:nan|inf|infinity|∞|oo)|NA|null|none|missing|undef|indeterminate|#.*", re.IGNORECASE)
#: 1.5D+02 and 1_000, which would otherwise be multiples of names.
_FORTRAN_OR_PYTHON = re.compile(r"[-+]?(?:[0-9]*\.[0-9]*[dD][-+]?[0-9]+|[0-9]++_[0-9_]+(?:\.[0-9_]*)?)")
_CONSTANTS = {"true": "1", "false": "0"}
_RESIDUE = re.compile(r"(.*)(?:%|\bmod\b)\s*([0-9]+)", re.DOTALL)
#: Other systems' spellings, and ours.
_SPELLINGS = [
    (re.compile(pattern), ours)
    for pattern, ours in (
        (r"\b(?:np|numpy|sp|sym|sympy|math|fractions|gmpy2)\.(?=[A-Za-z])", ""),
        (r"\\\[([A-Z][a-z]+)\]", lambda match: match[1].lower()),  # Mathematica's \[Lambda]
        (r"(?<=[0-9.])\*\^", "e"),
        (r"(?:\$|\b[A-Z]\w{0,8})\.1\b", "a"),  # Magma's generator, F.1
        (r"\.(?=[*/^])(?<![0-9]\.)", ""),  # MATLAB's k.^2
        (r"%i\b", "I"),
        (r"\bPi\b|π|%pi\b", "pi"),
    )
]
_SAME = {"Integer", "S", "Symbol", "Decimal", "Float", "mpz", "fmpz", "int", "float", "sym", "QQ", "ZZ"}
_QUOTIENTS = {"Fraction", "Rational", "mpq", "fmpq", "QQ"}
_NUMPY_SCALAR = re.compile(r"(?:u?int|float|complex)[0-9]+")
_ROOTS = {"Sqrt", "ER"}


def greek_name(character: str) -> str | None:
    """Return the name of LaTeX's command for a Greek letter."""
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"] or len(words) != 4:
        return None
    name = words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()
    return name if name in GREEK else None


def is_missing(cell: str) -> bool:
    """Tell whether a cell is some program's mark for a missing or infinite value."""
    return bool(_MISSING.fullmatch(cell))


def plain_rational(cell: str) -> Any:
    """Return a plain integer as an int and a plain fraction as an element of QQ, at any length. Else return None."""
    match = _RATIONAL.fullmatch(cell)
    if match is None:
        return None
    if match[2] is None:
        return int(cell) if len(cell) < 600 else int(gmpy2.mpz(cell))
    return gmpy2.mpq(gmpy2.mpz(match[1]), gmpy2.mpz(match[2]))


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


def _standard(node: Node, floats: Floats) -> Node:
    match node:
        case Number(value, str(text)):
            return Number(printed_value(text, Fraction(value), floats), text)
        case Name(name) if is_missing(name):
            raise InputError(f"{quote(name)} marks a missing or infinite value")
        case Call(name, (argument,)) if name in _SAME or name in _QUOTIENTS or _NUMPY_SCALAR.fullmatch(name):
            return argument
        case Call(name, (top, bottom)) if name in _QUOTIENTS:
            return Product(((top, False), (bottom, True)))
        case Call(name, arguments) if name in _ROOTS:
            return Call("sqrt", arguments)
        case Call("E", (Number(int(n)),)) if n > 0:  # GAP's root of unity.
            return Power(Number(-1), Number(Fraction(2, n)))
    return node


def read_cell(cell: str, floats: Floats) -> Any:
    """Return a cell as an int, an element of QQ, or a tree in which only `Mod` and `Z` are left of other systems."""
    cell = cell.strip()
    number = plain_rational(_CONSTANTS.get(cell.lower(), cell)) if len(cell) <= limits.DIGITS else None
    if number is not None:
        return number
    if len(cell) > limits.ENTRY_LENGTH:
        return parse_expression(cell)  # It refuses, and sooner than the respelling below would end.
    if not cell:
        raise InputError("the cell is empty. Write 0 for a zero")
    if is_missing(cell):
        raise InputError(f"{quote(cell)} marks a missing or infinite value")
    if "..." in cell or "…" in cell:
        raise InputError("'...' stands for entries that a printout left out. Print or save the whole matrix")
    if _FORTRAN_OR_PYTHON.fullmatch(cell):
        cell = cell.lower().replace("d", "e").replace("_", "")
    for pattern, ours in _SPELLINGS if re.search(r"[^-+*/^0-9.ea-dk]|\*\^", cell) else ():
        cell = pattern.sub(ours, cell)
    cell = cell.replace("//", "/").replace("[", "(").replace("]", ")")
    if ("%" in cell or "mod" in cell) and cell[-1].isdigit() and (residue := _RESIDUE.fullmatch(cell)):
        cell = f"Mod({residue[1]}, {residue[2]})"
    cell = re.sub(r"\((-?[0-9]+) *% *([0-9]+)\)", r"Mod(\1, \2)", cell) if "%" in cell else cell
    node = rewrite(parse_expression(cell), lambda node: _standard(node, floats))
    if isinstance(node, Number) and node.text is None:
        return node.value
    return node


#: A number that runs into i or j: Python's 2j and MATLAB's 2i.
_IMAGINARY = re.compile(r"(?<![\w.])((?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]++)?)([ij]|im)\b")


def unless_names(cells: list[str], field: Field[Any] | None) -> list[str]:
    """Spell 2j and 2i as 2*I, and refuse n/a, unless the field has these names. Beside a field, so is a lone i."""
    joined, names = "\n".join(cells), getattr(field, "names", ())
    for i, cell in enumerate(cells) if "n/a" in joined.lower() else ():
        if cell.strip().lower() == "n/a" and cell.strip()[0] not in names:
            raise CellError(i, "n/a marks a missing value. Write n / a for a quotient")
    if "i" not in joined and "j" not in joined:
        return cells
    if field is not None and not field.characteristic and "i" not in names:
        cells = [re.sub(r"\bi\b", "I", cell) for cell in cells]
    units = {unit for _, unit in _IMAGINARY.findall(joined)} - set(names)
    if not units:
        return cells
    cells = [_IMAGINARY.sub(lambda m: f"{m[1]}*I" if m[2] in units else m[0], cell) for cell in cells]
    if alone := re.search(rf"\b({'|'.join(units)})\b", "\n".join(cells)):
        unit = alone[0]
        raise InputError(
            f"{unit} is ambiguous: in 2{unit} it is the imaginary unit, and alone it is a symbol. Write I for the unit,"
            f" or 2*{unit} for a multiple of the symbol"
        )
    return cells
