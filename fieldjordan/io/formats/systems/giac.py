"""Giac and Xcas."""

from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.system import System

GIAC = System(
    title="Giac",
    prompt="[0-9]+>>",
    marks=(r"\bmatrix\[\[|\btran\(",),
    hints=(r"\A(?>[\s\S]*?\bmatrix\(\[\[)[^\]]*?[0-9] *+% *+[0-9]",),
    comment="//",
    constructors={
        "matrix": make.listed,
        "tran": make.TRANSPOSE,
        "transpose": make.TRANSPOSE,
        "trn": make.ADJOINT,
        "diag": make.diagonal,
        "idn": make.identity,
    },
    modulo=r"%|mod\b",
    spellings=words.RESIDUES,
    constants={"i": words.UNIT, "e": words.EULER, "Pi": words.PI, "euler_gamma": None, **words.TRUTH},
    functions=words.USUAL,
    free_names=True,
)
