"""What a name in an entry looks like: a Greek letter, or an undefined function."""

import unicodedata

from fieldjordan.core.errors import quote
from fieldjordan.core.text.parser import Call, Name

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
    " omega varepsilon vartheta varphi varrho Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
)
GREEK = frozenset(_GREEK.split())


def greek_name(character: str) -> str | None:
    """Return the name of LaTeX's command for a Greek letter."""
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split() if len(character) == 1 else []
    if words[:1] != ["GREEK"] or len(words) != 4:
        return None
    name = words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()
    return name if name in GREEK else None


def looks_undefined(call: Call) -> bool:
    """Tell whether a call can only be of an undefined function: a letter applied to other names, as in f(t).

    `k(k + 1)` and `a(2)` may be products, and a longer name may be some system's function.
    """
    stem = call.name.partition("_")[0].rstrip("0123456789")
    names = [argument.name for argument in call.arguments if isinstance(argument, Name)]
    plain = len(set(names)) == len(call.arguments) and not {call.name, "I", "pi"} & set(names)
    return plain and (len(stem) == 1 or stem in GREEK) and call.name not in ("I", "O", "pi", "gamma", "zeta")


def both_function_and_parameter(name: str) -> str:
    """Return the message for a name that is applied to arguments, and also stands alone."""
    return f"{quote(name)} is used both as a function and as a parameter. For a product, write {quote(name + '*(...)')}"
