"""Text that shows no system: bare lists and rows, tables, and our own notation.

An entry may use any spelling that has one meaning wherever it occurs. A name that is a constant in one system and a
symbol in another is a parameter, or is refused as `Letters` says.
"""

from dataclasses import replace

from fieldjordan.io.data.decoding import ANY_COMMENT
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.system import System

#: A text with no list of lists, but with brackets or the name above a printed table.
LIKE_MATLAB = r"\A(?![\s\S]*\[\s*+\[)(?=[\s\S]*(?:\[|^\w+ = *$))"

PLAIN = System(
    title="plain text",
    label=">",
    comment=ANY_COMMENT,
    layout=(words.SPACED_EXPONENT, words.QUOTED_SYMBOL),
    assigns=":=|=|<-",
    constructors=make.constructors("matrix Matrix mat transpose", showing="print"),
    operators={r"\.T\b|\.transpose\(\)|\^T\b": make.transposed},
    modulo=r"%|mod\b",
    spellings=(
        *words.MODULES,
        words.NUMBERED_GENERATOR,
        (r"\bSqrt\[([^\[\]]*+)\]", r"Sqrt(\1)"),
        (r"\b(?:[a-z]\w*+|[^\W\d])\[[0-9]++(?:, ?[0-9]++)*+\]", words.INDEXED[1]),  # Log[2] is no name.
        *words.PERCENT_CONSTANTS,
        *words.RESIDUES,
    ),
    numerals={
        words.IN_BASES: str,
        r"\A[-+]?[0-9]*\.[0-9]*(?:[dD]|\*\^)[-+]?[0-9]+\Z": words.with_e,  # Fortran's and Mathematica's
        rf"{words.GROUPED}(?:(?:im|[ijJ])\b(?!\())?": str,
    },
    signs="+ - * / ^ ** // -- ++",
    products=words.COEFFICIENTS,
    has_towers=True,
    constants=words.constants("I pi Pi true True false False"),
    # SymPy prints E, and exp(2) for its square.
    shown=words.constants("E"),
    evidence=rf"\A(?=[\s\S]*?\[\s*\[)[\s\S]*?{words.EXP_OF_A_NUMBER}",
    functions=words.functions(f"{words.OURS} {words.PYTHON_NUMBERS} Mod Z Sqrt ER E real imag diff", log="log"),
)
#: One pair of brackets may be MATLAB's, Julia's or PARI's, which differ in these.
BRACKETS = replace(
    PLAIN,
    title="plain brackets",
    hints=(LIKE_MATLAB,),
    refusals={r"(?<![\w.])[0-9]++[dD][-+]?[0-9]": "may be a float or a multiple of d. Write e for d, or * before it"},
    has_towers=False,
    constants={**PLAIN.constants, "j": words.MAYBE_UNIT},
    functions={**PLAIN.functions, **words.functions("log beta psi", sinc="", cbrt="")},
)
