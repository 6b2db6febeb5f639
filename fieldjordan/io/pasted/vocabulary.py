"""Numerals, spellings, constants and functions that several systems have. A system has only those that it lists."""

import re
from collections.abc import Mapping

from fieldjordan.core.errors import InputError
from fieldjordan.core.text.evaluation import integer_value, rational_value
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, parse_expression, walk
from fieldjordan.core.text.trees import substituted
from fieldjordan.io.pasted.system import Function

UNIT, PI, EULER = Name("I"), Name("pi"), Call("exp", (Number(1),))
#: What a spelling writes for a constant, so that no name of the text can shadow it.
IMAGINARY, EULERS_NUMBER = "\N{SCRIPT CAPITAL I}", "\N{SCRIPT SMALL E}"
SURE_CONSTANTS: Mapping[str, Node] = {IMAGINARY: UNIT, EULERS_NUMBER: EULER, "π": PI}
#: Stands for the first generator of the ring whose name follows it.
GENERATOR_OF = "\N{SCRIPT SMALL G}"
MAYBE_UNIT = "may be the imaginary unit or a parameter. Write I for the unit, or give a field that names the parameter"

MANTISSA = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
DECIMAL = rf"(?>{MANTISSA}(?:[eE][-+]?[0-9]+)?)"
GROUPED = DECIMAL.replace("[0-9]+", "[0-9]+(?:_[0-9]+)*", 2)
IN_BASES = "0[xX](?:_?[0-9a-fA-F])+|0[bB](?:_?[01])+|0o(?:_?[0-7])+"
#: A number before a name multiplies it, unless it follows / or ^, where systems differ.
COEFFICIENTS = r"\*?0a"

#: Rows that Sage, Magma or Nemo may have printed over a finite field, or in the generator of a number field.
FIELDLESS_ROWS = r"(?=\[)(?!.*(?:\(|\be\^))(?:[^-/.]*|.*[^\W\de].*)"
#: The names that a declaration may assign to, as in `k, w = var(...)`.
TARGETS = r"(?:\(?(?P<names>\w[\w, ]*+)\)? *= *)?"
EXP_OF_A_NUMBER = r"\bexp\((?:[-+*/0-9. ]|I\b|pi\b|sqrt\([0-9]+\)){1,40}\)"

#: An index is part of the name: a[1, 2] is a_1_2.
INDEXED = (r"\b([^\W\d]\w*+)\[(\w++(?:, ?\w++)*+)\]", lambda match: "_".join(re.findall(r"\w+", match[0])))
#: Magma's K.1, and its $.1 in a field that has no name.
NUMBERED_GENERATOR = (r"(?:\$|\b([^\W\d]\w*+))\.1\b", rf"{GENERATOR_OF}\1")
#: PARI prints a space before the exponent of a float.
SPACED_EXPONENT = (r"(\.[0-9]*+) E(?=-?[0-9])", r"\1E")
QUOTED_SYMBOL = (r"""S(?<![^\W.]S)\((['"]\w+['"])\)""", r"Symbol(\1)")
#: Python's modules, before what means the same without them, and the type of a lone integer, which cannot wrap round.
MODULES = (
    (r"\b(?:np|numpy|math|cmath|fractions|gmpy2)\.(?=pi\b|(?!sinc|cbrt)\w+\()", ""),
    (r"\b(?:sp|sy|sym|sympy)\.(?=(?:pi|I|GoldenRatio)\b|\w+\()", ""),
    (r"\Au?int(?:8|16|32|64)\((-?[0-9]+)\)\Z", r"\1"),
)
#: Maxima's and Scilab's constants.
PERCENT_CONSTANTS = ((r"%i\b", IMAGINARY), (r"%pi\b", "π"), (r"%e\b", EULERS_NUMBER))
#: Giac's 1 % 7, as a whole entry or in brackets.
RESIDUES = (
    (r"(?s)\A(.*)(?:%|\bmod\b)\s*+([0-9]++)\Z", r"Mod(\1, \2)"),
    (r"\((-?[0-9]+) *% *([0-9]+)\)", r"Mod(\1, \2)"),
)


def imaginary(numeral: str) -> str:
    """Spell 2j, which is one number: 1/2j is -I/2."""
    return f"({numeral.rstrip('ijJm')}*{IMAGINARY})"


def with_e(numeral: str) -> str:
    """Spell a decimal whose exponent follows another sign, and which may state its precision, as 1.5`20*^3 does."""
    return re.sub(r"[A-Za-z]|\*\^", "e", re.sub("`+[0-9.]*", "", numeral))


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
        case Power(base, exponent) if integer_value(exponent) is not None:
            return Power(conjugate_entry(base), exponent)
    return Call("conjugate", (node,))


def may_be_real_root(node: Node) -> bool:
    """Tell whether a node is an odd root of what may be negative, which some systems take to be real."""
    if not isinstance(node, Power) or any(isinstance(part, Name | Call) for part in walk(node.exponent)):
        return False
    index = rational_value(node.exponent).denominator
    return index > 1 and index % 2 == 1 and any(map(_brings_a_sign, walk(node.base)))


def _brings_a_sign(part: Node) -> bool:
    if isinstance(part, Sum):
        return any(is_subtracted for _, is_subtracted in part.terms)
    if isinstance(part, Call):
        return part.name not in ("sqrt", "exp")
    return part == UNIT or (isinstance(part, Number) and part.value < 0)


def without_real_roots(node: Node) -> Node:
    """Return an entry of a system whose odd roots are real, or raise if one may not be the principal root."""
    if any(map(may_be_real_root, walk(node))):
        raise InputError("an odd root of a negative number is a real root there, and not here. Take the sign out of it")
    return node


def _derivative(arguments: tuple[Node, ...]) -> Node | None:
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


ELEMENTARY = "sqrt exp log sin cos tan sinh cosh tanh"
RECIPROCALS = "cot sec csc coth sech csch"
INVERSES = "asin acos atan asinh acosh atanh"
BESSELS = "besselj bessely besseli besselk"
ARCS = "arcsin arccos arctan arcsinh arccosh arctanh"
#: Every function of our own notation. In a system's text, each is refused unless the system lists it.
OURS = (
    f"{ELEMENTARY} {RECIPROCALS} {INVERSES} {ARCS} {BESSELS} ln cbrt root acot atan2 conjugate conj re im Abs abs arg"
    " erf erfc erfi gamma zeta sinc airyai airybi LambertW Si Ci Ei factorial binomial"
    " Derivative Integral Subs CRootOf at"
)
OUR_NAMES = frozenset([*OURS.split(), "Mod", "Z"])
PYTHON_NUMBERS = (
    "Decimal Float float float16 float32 float64 str_ S Symbol Integer ZZ mpz fmpz int Fraction Rational mpq fmpq QQ"
    " complex complex64 complex128"
)
#: What the names mean in every system that lists them. `applied` explains the formulas.
_FUNCTIONS: Mapping[str, Function] = {
    **{name.capitalize(): name for name in f"{ELEMENTARY} {RECIPROCALS} re im conjugate erf erfc gamma zeta".split()},
    **{f"arc{name[1:]} Arc{name[1:].capitalize()}": name for name in f"{INVERSES} acot".split()},
    **{f"bessel_{kind} bessel_{kind.upper()} Bessel{kind.upper()}": f"bessel{kind}" for kind in "jyik"},
    "log": "log(x)",
    "Log": "log(x); log(y, x)",
    "Log2": "log(x, 2)",
    "Log10": "log(x, 10)",
    "ER": "sqrt",
    "E": "(-1)^(2/n)",
    "real realpart": "re",
    "imag imagpart": "im",
    "cabs": "Abs",
    "GAMMA": "gamma",
    "diff D Derivative": _derivative,
    "Decimal Float float float16 float32 float64 Float64 str_ SR sym": "x",
    "S": "r",
    "Symbol": "v",
    "Integer ZZ mpz fmpz int": "n",
    "Fraction Rational mpq fmpq QQ": "x; x/y",
    "complex complex64 complex128 Complex": "x; r + s*I",
    "Power": "x^y",
    "ZmodnZObj ZmodpZObj": "Mod",
}
_CONSTANTS: Mapping[str, Node | str] = {
    "I i j im": UNIT,
    "pi Pi PI": PI,
    "e E": EULER,
    "true True": Number(1),
    "false False": Number(0),
    "GoldenRatio golden_ratio": parse_expression("(1 + sqrt(5))/2"),
    "Degree": parse_expression("pi/180"),
}


def functions(*names: str, **own: Function) -> dict[str, Function]:
    """Return a system's functions. One that has no meaning here is refused, and not taken to be undefined."""
    meanings: dict[str, Function] = {name: name for name in OUR_NAMES}
    meanings |= {name: meaning for same, meaning in _FUNCTIONS.items() for name in same.split()}
    return {name: meanings.get(name, "") for name in " ".join(names).split()} | own


def constants(names: str, **own: Node | str) -> dict[str, Node | str]:
    """Return a system's constants. A name that has no value here is refused."""
    values = {name: value for same, value in _CONSTANTS.items() for name in same.split()}
    return {name: values.get(name, "is a constant that has no exact value here") for name in names.split()} | own


def _fits(letter: str, argument: Node) -> bool:
    if letter == "n":
        return integer_value(argument) is not None
    if letter == "v":
        return isinstance(argument, Name) and argument not in (UNIT, PI)
    return letter in "xy" or not any(isinstance(part, Name) for part in walk(argument))


def applied(meaning: Function, arguments: tuple[Node, ...]) -> Node | None:
    """Return a function's value, or None if it does not take these arguments.

    A formula takes them in the order of its letters: n is an integer, r and s are numbers, v is a name, and x and y are
    anything. Semicolons part the formulas for different numbers of arguments.
    """
    if not isinstance(meaning, str):
        return meaning(arguments)
    if meaning in OUR_NAMES:
        return Call(meaning, arguments)
    for formula in meaning.split(";"):
        letters = sorted(re.findall(r"\b[a-z]\b", formula))
        if len(letters) == len(arguments) and all(map(_fits, letters, arguments)):
            return substituted(parse_expression(formula), dict(zip(map(Name, letters), arguments, strict=True)))
    return None
