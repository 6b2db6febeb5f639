"""Mathematica."""

from fieldjordan.core.expression import Node, Number, Power, Product, Sum
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.system import System
from fieldjordan.io.formats.text import HASH

_FORMS = "MatrixForm|TableForm|InputForm|TraditionalForm|Grid|Normal"
_SAME = "Sqrt Exp Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch Re Im Conjugate Erf Erfc Gamma Zeta"
_INVERSE = "Sin Cos Tan Cot Sinh Cosh Tanh"
#: People write these with round brackets too. Any other name before a round bracket is a factor.
_ROUND = "sqrt|exp|log|ln|sin|cos|tan|sinh|cosh|tanh|Sqrt"


def _power(arguments: tuple[Node, ...]) -> Node | None:
    return Power(*arguments) if len(arguments) == 2 else None


MATHEMATICA = System(
    title="Mathematica",
    prompt=r"In\[[0-9]+\] ?:=",
    marks=(
        r"(?:^|[-=\[*> 0-9])\{\s*+\{|^ *+(?:\w++ *+= *+)?\{",
        r"\b[A-Z]\w*+\[\s*+\{|\bIdentityMatrix\[",
        r"^Out\[[0-9]+\][=/]",
    ),
    label=r"Out\[[0-9]+\](?://\w+)? ?=",
    comment=rf"(?<=[,;{{])\s*//|(?<=\s){HASH}",
    layout=(words.NAMED_LETTER, (r"(?:(?<=[0-9)\]])|(?<=\b[^\W\d])) *+(?=\{\s*+\{)", " * ")),
    declarations={r"Clear(?:All)?\[[^\[\]]*\]": None},
    opener="{",
    caller="[",
    constructors={
        **dict.fromkeys([*_FORMS.split("|"), "Print"], make.SAME),
        "Transpose": make.TRANSPOSE,
        "ConjugateTranspose": make.ADJOINT,
        "DiagonalMatrix": make.diagonal,
        "IdentityMatrix": make.identity,
        "Mod": make.modulo,
    },
    operators={
        rf"// *(?:{_FORMS})\b": make.unchanged,
        r"// *Transpose\b": make.transposed,
        r"// *ConjugateTranspose\b": make.adjoint,
    },
    refusals={
        "//": "applies a function after it",
        r"(?<![\w.])(?!1E)[0-9]++E[-+][0-9]": "may be a float or a multiple of E. Write 2*^-1 or 2 E - 1",
    },
    spellings=(
        (r"(?<=[0-9.])``?[0-9.]*", ""),  # The precision of a float.
        (r"(?<=[0-9.])\*\^", "e"),
        (r"\bSubscript\[(\w+)((?:, *\w+)+)\]", lambda match: match[1] + match[2].replace(" ", "").replace(",", "_")),
        (r"\bDerivative\[([1-8])\]\[(\w+)\]", lambda match: match[2] + "'" * int(match[1])),
        (r"\b(\w+)('{1,8})\[(\w+)\]", lambda match: f"D[{match[1]}[{match[3]}]{f',{match[3]}' * len(match[2])}]"),
        (rf"\b({_ROUND})\((?=.)", r"\1["),
        # A space multiplies, and so does a bracket, or a name after a number.
        (r"(?<=[\w.)\]])\s++(?=[\w(])|(?<=[\w.)\]])(?=\()|(?<=[)\]])(?=\w)", "*"),
        (rf"({words.DECIMAL})(?=[^\W\d])(?<!\b0(?=x))(?![ij]\b)", r"\1*"),
        *words.SQUARE_CALLS,
    ),
    constants={
        **words.TRUTH,
        "E": words.EULER,
        "Pi": words.PI,
        "GoldenRatio": words.GOLDEN_RATIO,
        "Degree": Product(((words.PI, False), (Number(180), True))),
        **dict.fromkeys(("EulerGamma", "Catalan", "GoldenAngle", "Glaisher", "Khinchin", "ComplexInfinity")),
    },
    functions={
        **{name: name.lower() for name in _SAME.split()},
        **{f"Arc{name}": f"a{name.lower()}" for name in _INVERSE.split()},
        **{f"Bessel{kind}": f"bessel{kind.lower()}" for kind in "JYIK"},
        **dict.fromkeys(("Mod", "N", "O", "gamma", "zeta", "root", "re", "im"), words.refused),
        "Log": words.base_first,
        "Log2": lambda arguments: words.base_first((Number(2), *arguments)),
        "Log10": lambda arguments: words.base_first((Number(10), *arguments)),
        "Rational": words.quotient,
        "Complex": words.complex_number,
        "Power": _power,
        "Plus": lambda arguments: Sum(tuple((term, False) for term in arguments)),
        "Times": lambda arguments: Product(tuple((factor, False) for factor in arguments)),
        "D": words.derivative,
    },
    undefined=rf"(?!(?:{_ROUND})$)[^\W\dA-Z_]\w*|[A-Z]",
    free_names=True,
)
