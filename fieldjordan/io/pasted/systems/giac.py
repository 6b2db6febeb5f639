"""Giac and Xcas."""

from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.system import System

GIAC = System(
    title="Giac",
    prompt="[0-9]+>>",
    marks=(r"\bmatrix\[\[|\btran\(",),
    hints=(r"\A(?>[\s\S]*?\bmatrix\(\[\[)[^\]]*?[0-9] *+% *+[0-9]",),
    comment="//",
    refusals={r"(?<![\w.])(?<![0-9.][eE][-+])0[0-9]+": "is octal. Write it without the first 0, or as 0o17"},
    assigns=":=",
    constructors=make.constructors("matrix tran transpose trn diag idn"),
    modulo=r"%|mod\b",
    spellings=words.RESIDUES,
    numerals={r"(?<=\()1i(?=\))": words.imaginary, f"{words.IN_BASES}|{words.DECIMAL}": str},
    signs="+ - * / ^ **",
    products=words.COEFFICIENTS,
    has_towers=True,
    constants=words.constants("i e pi Pi PI true True false False euler_gamma"),
    functions=words.functions(words.ELEMENTARY, words.INVERSES, "ln cot sec csc abs conj re im erf diff Mod Gamma Psi"),
    ints="multiples",
    free_names=True,
)
