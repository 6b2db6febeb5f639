"""Mathematica."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.text.names import GREEK
from fieldjordan.io.data.decoding import HASH
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.system import System

_FORMS = "MatrixForm|TableForm|InputForm|TraditionalForm|Grid|Normal"
_FUNCTIONS = (
    f"{words.ELEMENTARY.title()} {words.RECIPROCALS.title()} ArcSin ArcCos ArcTan ArcCot ArcSinh ArcCosh ArcTanh"
    " Log2 Log10 Re Im Abs Conjugate Erf Erfc Gamma Zeta BesselJ BesselY BesselI BesselK Rational Complex Power D N O C"
)
_CHARACTERS = {name.replace("var", "curly") if name.islower() else f"capital{name.lower()}": name for name in GREEK}
_CHARACTERS |= {"pi": "Pi", "hbar": "hbar", "degree": "Degree", "exponentiale": words.EULERS_NUMBER}
_CHARACTERS |= dict.fromkeys(("imaginaryi", "imaginaryj"), words.IMAGINARY)


def _character(match: re.Match[str]) -> str:
    r"""Spell \[Omega] and \[CapitalOmega]."""
    if match[1].lower() not in _CHARACTERS:
        raise InputError(f"Mathematica's character {quote(match[1])} is not understood")
    return _CHARACTERS[match[1].lower()]


MATHEMATICA = System(
    title="Mathematica",
    prompt=r"In\[[0-9]+\] ?:=",
    marks=(
        # Braces around two hexadecimal numerals are those of C.
        r"\A(?![\s\S]*\{\s*+0x\w+,\s*+0x)[\s\S]*?(?:(?:^|[-=\[*> 0-9])\{\s*+\{|^ *+(?:\w++ *+= *+)?\{)",
        r"\b[A-Z]\w*+\[\s*+\{|\bIdentityMatrix\[",
        r"^Out\[[0-9]+\][=/]",
    ),
    label=r"Out\[[0-9]+\](?://\w+)? ?=",
    comment=rf"(?<=[,;{{])\s*//|(?<=\s){HASH}",
    layout=((r"\\\[([A-Z][A-Za-z]{1,30})\]", _character), (r"(?:(?<=[0-9)\]])|(?<=\b[^\W\d])) *+(?=\{\s*+\{)", " * ")),
    refusals={
        rf"(?<![\w.])(?:{words.MANTISSA}[eE][-+]?[0-9]|0[xbo]\w)": "is a product there. Write 2*^-1, or 2 e - 1",
        r"\w_|_\w": "is a pattern. Write Subscript[a, 1]",
        rf"(?i)\b(?:{words.ELEMENTARY.replace(' ', '|')}|ln)\(": "is a product. For a call, write it as in Sqrt[2]",
    },
    assigns="=",
    declarations={r"Clear(?:All)?\[[^\[\]]*\]": None},
    opener="{",
    caller="[",
    constructors=make.constructors(
        "Transpose ConjugateTranspose DiagonalMatrix IdentityMatrix Mod", showing=f"{_FORMS.replace('|', ' ')} Print"
    ),
    operators={
        rf"// *(?:{_FORMS})\b": make.unchanged,
        r"// *Transpose\b": make.transposed,
        r"// *ConjugateTranspose\b": make.adjoint,
    },
    has_remainders=True,
    spellings=(
        (r"\bSubscript\[(\w+)((?:, *\w+)+)\]", lambda match: match[1] + match[2].replace(" ", "").replace(",", "_")),
        (r"\bDerivative\[([1-8])\]\[(\w+)\]", lambda match: match[2] + "'" * int(match[1])),
        (r"\b(\w+)('{1,8})\[(\w+)\]", lambda match: f"D[{match[1]}[{match[3]}]{f',{match[3]}' * len(match[2])}]"),
    ),
    numerals={rf"{words.MANTISSA}(?:``?[0-9.]*)?(?:\*\^[-+]?[0-9]+)?": words.with_e},
    signs="+ - * / ^ [ ]",
    products=r".*[0a(]",
    has_towers=True,
    constants=words.constants("I E Pi True False GoldenRatio Degree EulerGamma Catalan GoldenAngle ComplexInfinity"),
    functions=words.functions(_FUNCTIONS, Mod="", Plus="x + y", Times="x*y"),
    free_names=True,
)
