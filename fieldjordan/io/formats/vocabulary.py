"""Constants, functions and spellings that several systems have, for their modules to choose from."""

import re
from collections.abc import Mapping
from fractions import Fraction

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.evaluation import NotArithmeticError, rational_value
from fieldjordan.core.expression import Call, Name, Node, Number, Power, Product, Sum
from fieldjordan.core.names import GREEK
from fieldjordan.io.formats.system import Function

UNIT, PI, EULER = Name("I"), Name("pi"), Call("exp", (Number(1),))
#: What a spelling writes for a constant, so that no name of the text can shadow it.
IMAGINARY, EULERS_NUMBER = "\N{SCRIPT CAPITAL I}", "\N{SCRIPT SMALL E}"
SURE_CONSTANTS: Mapping[str, Node] = {IMAGINARY: UNIT, EULERS_NUMBER: EULER, "π": PI}
GOLDEN_RATIO = Product(((Sum(((Number(1), False), (Call("sqrt", (Number(5),)), False))), False), (Number(2), True)))

DECIMAL = r"(?<![\w.])(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
#: The names that a declaration may assign to, as in `k, w = var(...)`.
TARGETS = r"(?:\(?(?P<names>\w[\w, ]*+)\)? *= *)?"
#: An index is part of the name: a[1, 2] is a_1_2.
INDEXED = (r"\b([^\W\d]\w*+)\[([\w, ]{1,40})\]", lambda match: "_".join([match[1], *re.findall(r"\w+", match[2])]))
#: MATLAB's and Julia's k.^2
ELEMENTWISE = (r"\.(?=[*/^])(?<![0-9]\.)", "")
#: Magma's name for a generator.
NUMBERED_GENERATOR = (r"(?:\$|\b[A-Z]\w{0,8})\.1\b", "a")
#: PARI prints a space before the exponent of a float.
SPACED_EXPONENT = (r"(\.[0-9]*+) E(?=-?[0-9])", r"\1E")
QUOTED_SYMBOL = (r"""S(?<![^\W.]S)\((['"]\w+['"])\)""", r"Symbol(\1)")
MODULE = (r"\b(?:np|numpy|sp|sy|sym|sympy|math|cmath|fractions|gmpy2)\.(?=[A-Za-z])", "")
#: Mathematica's \[Omega] and \[CapitalOmega]
NAMED_LETTER = (r"\\\[([A-Z][A-Za-z]{1,30})\]", lambda match: _letter(match[1]))
SQUARE_CALLS = ((r"\[", "("), (r"\]", ")"))
#: Maxima's and Scilab's constants.
PERCENT_CONSTANTS = ((r"%i\b", IMAGINARY), (r"%pi\b", "π"), (r"%e\b", EULERS_NUMBER))
#: Giac's 1 % 7, as a whole entry or in brackets.
RESIDUES = (
    (r"(?s)\A(.*)(?:%|\bmod\b)\s*+([0-9]++)\Z", r"Mod(\1, \2)"),
    (r"\((-?[0-9]+) *% *([0-9]+)\)", r"Mod(\1, \2)"),
)
EXP_OF_A_NUMBER = r"\bexp\((?:[-+*/0-9. ]|I\b|pi\b|sqrt\([0-9]+\)){1,40}\)"
#: Where a cube root is real, that of a negative number is not ours.
REAL_ROOT = {r"\bcbrt\((?![0-9./]+\))": "holds a real cube root, which may not be the principal one"}
REMAINDER = {r"%|\bmod\b(?!\()|//": "holds a remainder or a floor division"}


def _letter(name: str) -> str:
    special = {
        "HBar": "hbar",
        "Pi": "π",
        "ImaginaryI": IMAGINARY,
        "ImaginaryJ": IMAGINARY,
        "ExponentialE": EULERS_NUMBER,
    }
    ours = name.removeprefix("Capital") if name.startswith("Capital") else name.lower().replace("curly", "var")
    if name not in special and ours not in GREEK and name not in ("Degree", "Infinity"):
        raise InputError(f"Mathematica's character {quote(name)} is not understood")
    return special.get(name) or (ours if ours in GREEK else name)


def whole(node: Node) -> int | None:
    """Return the value of an expression if it is an integer."""
    try:
        value = rational_value(node)
    except NotArithmeticError:
        return None
    return value.numerator if value.denominator == 1 else None


def times(first: Node, second: Node) -> Node:
    """Return a product."""
    return Product(((first, False), (second, False)))


def conjugate_entry(node: Node) -> Node:
    """Return the tree of the complex conjugate."""
    match node:
        case Number() | Name("pi"):
            return node
        case Name("I"):
            return Sum(((UNIT, True),))
        case Sum(parts) | Product(parts):
            return type(node)(tuple((conjugate_entry(part), flag) for part, flag in parts))
        case Power(base, exponent) if whole(exponent) is not None:
            return Power(conjugate_entry(base), exponent)
    return Call("conjugate", (node,))


def same(arguments: tuple[Node, ...]) -> Node | None:
    """A conversion that changes no value."""
    return arguments[0] if len(arguments) == 1 else None


def integer(arguments: tuple[Node, ...]) -> Node | None:
    """A conversion that would round anything but an integer."""
    return arguments[0] if len(arguments) == 1 and whole(arguments[0]) is not None else None


def quotient(arguments: tuple[Node, ...]) -> Node | None:
    """A fraction from its two parts, or from its text."""
    return Product(((arguments[0], False), (arguments[1], True))) if len(arguments) == 2 else same(arguments)


def complex_number(arguments: tuple[Node, ...]) -> Node | None:
    """A number from its real and imaginary parts."""
    return Sum(((arguments[0], False), (times(arguments[1], UNIT), False))) if len(arguments) == 2 else same(arguments)


def base_first(arguments: tuple[Node, ...]) -> Node | None:
    """A logarithm whose base, if any, is its first argument."""
    return Call("log", arguments[::-1])


def root_of_unity(arguments: tuple[Node, ...]) -> Node | None:
    """GAP's E(n)."""
    n = whole(arguments[0]) if len(arguments) == 1 else None
    return Power(Number(-1), Number(Fraction(2, n))) if n is not None and n > 0 else None


def derivative(arguments: tuple[Node, ...]) -> Node | None:
    """diff(f(t), t, 2), in which a number repeats the variable before it."""
    variables: list[Node] = []
    for argument in arguments[1:]:
        match argument:
            case Name() | Call():
                variables.append(argument)
            case Number(int(count)) if variables and 0 < count < 9:
                variables += variables[-1:] * (count - 1)
            case _:
                return None
    return Call("Derivative", (arguments[0], *variables)) if variables else None


def refused(arguments: tuple[Node, ...]) -> None:
    """A function that is not the one of the same name here."""


#: The functions that our own notation lacks a name for, as most systems write them.
USUAL: Mapping[str, Function] = {
    **{f"arc{name}": f"a{name}" for name in ("sinh", "cosh", "tanh")},
    "real": "re",
    "imag": "im",
    "diff": derivative,
}

PYTHON_NUMBERS: Mapping[str, Function] = {
    **dict.fromkeys(("Symbol", "Decimal", "Float", "float", "float16", "float32", "float64", "str_"), same),
    "S": lambda arguments: None if isinstance(arguments[0], Name) else same(arguments),  # S(t) is a function.
    **dict.fromkeys(("Integer", "ZZ", "mpz", "fmpz", "int"), integer),
    **{f"{sign}int{bits}": integer for sign in ("", "u") for bits in (8, 16, 32, 64)},
    **dict.fromkeys(("Fraction", "Rational", "mpq", "fmpq", "QQ"), quotient),
    **dict.fromkeys(("complex", "complex64", "complex128"), complex_number),
}
TRUTH: Mapping[str, Node] = {"true": Number(1), "True": Number(1), "false": Number(0), "False": Number(0)}
