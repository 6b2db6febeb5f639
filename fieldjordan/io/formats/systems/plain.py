"""Text that shows no system: bare lists and rows, tables, and our own notation.

An entry may use any spelling that has one meaning wherever it occurs. A name that is a constant in one system and a
symbol in another is a parameter.
"""

from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.system import System
from fieldjordan.io.formats.text import ANY_COMMENT

_FORTRAN_OR_PYTHON = r"\A[-+]?(?:[0-9]*\.[0-9]*[dD][-+]?[0-9]+|[0-9]++_[0-9_]+(?:\.[0-9_]*)?)\Z"

PLAIN = System(
    title="plain text",
    label=">",
    comment=ANY_COMMENT,
    layout=(words.SPACED_EXPONENT, words.QUOTED_SYMBOL),
    constructors={
        "matrix": make.listed,
        "Matrix": make.listed,
        "mat": make.listed,
        "transpose": make.TRANSPOSE,
        "print": make.SAME,
    },
    operators={r"\.T\b|\.transpose\(\)|\^T\b": make.transposed},
    modulo=r"%|mod\b",
    spellings=(
        # Fortran's 1.5D+02 and Python's 1_000 would otherwise be multiples of names.
        (_FORTRAN_OR_PYTHON, lambda match: match[0].lower().replace("d", "e").replace("_", "")),
        words.MODULE,
        words.NAMED_LETTER,
        (r"(?<=[0-9.])\*\^", "e"),
        words.NUMBERED_GENERATOR,
        words.ELEMENTWISE,
        *words.PERCENT_CONSTANTS,
        ("//", "/"),
        (
            r"(?<=\w)(?<!Sqrt)\[([0-9, ]{1,40})\]",
            lambda match: "".join(f"_{i}" for i in match[1].replace(",", " ").split()),
        ),
        *words.SQUARE_CALLS,
        *words.RESIDUES,
    ),
    constants={"Pi": words.PI, **words.TRUTH},
    # SymPy prints E, and exp(2) for its square.
    shown={"E": words.EULER},
    evidence=rf"\A(?=[\s\S]*?\[\s*\[)[\s\S]*?{words.EXP_OF_A_NUMBER}",
    functions={
        **words.USUAL,
        **words.PYTHON_NUMBERS,
        "Sqrt": "sqrt",
        "ER": "sqrt",
        "E": words.root_of_unity,
        "sym": words.same,
    },
)
