"""How each system spells an expression, and which names it keeps for itself."""

import keyword
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from fieldjordan.core.text.names import GREEK
from fieldjordan_domains.shared.text import integer_text


@dataclass(frozen=True, kw_only=True)
class Style:
    """The spelling of one system.

    Attributes:
        functions: Its names for those of our functions that it has with the same branches.
        constants: Its texts for I and pi, as far as it has them exactly.
        accepts: Tells whether a name is sure to be a free symbol there.
        change: Makes of any other name in ASCII one that it accepts.
        comment: The template of a comment that may follow an expression.
        quotient: The template of a quotient of two integers, where / would not make it exactly.
        subscript: The template of a name and its indices, where a_1 would not be a name.
        roots: Whether it has fractional powers, and `has_real_roots` whether its odd roots are real, unlike ours.
        undefined: Whether it has functions without a definition.
    """

    functions: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    accepts: Callable[[str], bool]
    change: Callable[[str], str] = "{}_".format
    comment: str = "  # {}\n"
    power: str = "^"
    division: str = "/"
    brackets: str = "()"
    integer: Callable[[int], str] = integer_text
    quotient: str | None = None
    subscript: str | None = None
    roots: bool = False
    has_real_roots: bool = False
    undefined: bool = False


def _same(names: str) -> dict[str, str]:
    return {name: name for name in names.split()}


def _short_or_greek(reserved: str) -> Callable[[str], bool]:
    """In a system with thousands of commands, only a letter or a Greek name is safe, with any index."""

    def accepts(name: str) -> bool:
        match = re.fullmatch(r"([A-Za-z]+)(?:[0-9]*|_[A-Za-z0-9_]*)", name)
        is_short = match is not None and (len(match[1]) == 1 or match[1] in GREEK)
        return is_short and name not in reserved.split()

    return accepts


def _all_but(reserved: str, pattern: str = r"[A-Za-z][A-Za-z0-9_]*") -> Callable[[str], bool]:
    return lambda name: bool(re.fullmatch(pattern, name)) and name not in reserved.split()


def _python_integer(k: int) -> str:
    return integer_text(k) if k.bit_length() < 14_000 else hex(k)  # Python refuses longer decimal literals.


_CIRCULAR, _INVERSE = "sin cos tan cot sec csc sinh cosh tanh coth sech csch", "asin acos atan asinh acosh atanh"
_USUAL = _same(f"sqrt exp log {_CIRCULAR} {_INVERSE} erf erfc")
_BESSEL = ("besselj", "bessely", "besseli", "besselk")
_PYTHON_WORDS = " ".join(keyword.kwlist)

SYMPY = Style(
    functions={
        **_USUAL,
        **_same(f"acot conjugate re im Abs arg gamma zeta erfi atan2 sinc airyai airybi LambertW {' '.join(_BESSEL)}"),
        **_same("Derivative Subs CRootOf"),
    },
    constants=_same("I pi"),
    accepts=_all_but(f"{_PYTHON_WORDS} Matrix Rational symbols Function", r"\w+"),
    power="**",
    integer=_python_integer,
    quotient="Rational({}, {})",
    roots=True,
    undefined=True,
)
SAGE = replace(
    SYMPY,
    functions={
        **_USUAL,
        **_same("acot conjugate gamma zeta"),
        "Abs": "abs",
        "re": "real",
        "im": "imag",
        "Derivative": "diff",
        **{name: f"bessel_{name[-1].upper()}" for name in _BESSEL},
    },
    accepts=_all_but(f"{_PYTHON_WORDS} print matrix var function SR GF QQ Integer NumberField"),
    power="^",
    integer=integer_text,
    quotient=None,
)
PARI = Style(
    constants=_same("I"),
    accepts=_short_or_greek("O Pi gamma zeta eta psi sigma theta omega"),
    comment=" /* {} */",
)
GAP = Style(accepts=_all_but("do fi if in od or", r"[a-z][a-z]?[0-9_]*"), change="{}_0".format)
MAGMA = Style(accepts=_all_but("by do eq ge gt if in is le lt ne or to", r"[a-z][a-z]?[0-9_]*"), comment=" // {}\n")
JULIA = Style(
    constants={"I": "im"},
    accepts=_all_but("do if im in", r"[a-z][a-z]?[0-9_]*"),
    division="//",
)
GIAC = Style(
    functions={**_same(f"sqrt exp log sin cos tan sinh cosh tanh {_INVERSE}"), "Abs": "abs", "conjugate": "conj"},
    constants={"I": "(1i)", "pi": "pi"},
    accepts=_short_or_greek("i e D Pi Gamma Psi Phi epsilon"),
    comment=" /* {} */",
    roots=True,
)
MATHEMATICA = Style(
    functions={
        **{
            name: name.capitalize()
            for name in f"sqrt exp log {_CIRCULAR} erf erfc conjugate re im Abs gamma zeta".split()
        },
        **{name: f"Arc{name[1:].capitalize()}" for name in (*_INVERSE.split(), "acot")},
        **{name: f"Bessel{name[-1].upper()}" for name in _BESSEL},
        "Derivative": "D",
    },
    constants={"I": "I", "pi": "Pi"},
    # Its own names start with a capital, and _ starts a pattern.
    accepts=_all_but("C D E K N O", r"[a-z\u03b1-\u03bf\u03c1-\u03c9][A-Za-z0-9]*|[A-Z][0-9]*"),
    change=lambda name: "v" + name.replace("_", "u"),
    comment=" (* {} *)",
    brackets="[]",
    subscript="Subscript[{}]",
    roots=True,
    undefined=True,
)
MATLAB = Style(
    functions={
        **_USUAL,
        **_same(f"acot gamma zeta {' '.join(_BESSEL)}"),
        "Abs": "abs",
        "conjugate": "conj",
        "re": "real",
        "im": "imag",
        "Derivative": "diff",
    },
    constants={"I": "(1i)", "pi": "pi"},
    accepts=_short_or_greek("i j beta gamma zeta psi"),
    comment=" % {}\n",
    roots=True,
    undefined=True,
)
MAPLE = Style(
    functions={
        **_same(f"sqrt exp log {_CIRCULAR} erf erfc conjugate"),
        **{name: f"arc{name[1:]}" for name in _INVERSE.split()},
        **{name: f"Bessel{name[-1].upper()}" for name in _BESSEL},
        "Abs": "abs",
        "re": "Re",
        "im": "Im",
        "gamma": "GAMMA",
        "zeta": "Zeta",
        "Derivative": "diff",
    },
    constants={"I": "I", "pi": "Pi"},
    accepts=_short_or_greek("D O Pi Psi gamma"),
    roots=True,
    undefined=True,
)
MAXIMA = Style(
    functions={
        **_USUAL,
        **_same("gamma zeta"),
        **{name: f"bessel_{name[-1]}" for name in _BESSEL},
        "Derivative": "diff",
    },
    constants={"I": "%i", "pi": "%pi"},
    accepts=_short_or_greek("beta gamma zeta psi"),
    comment=" /* {} */",
    roots=True,
    has_real_roots=True,
    undefined=True,
)
