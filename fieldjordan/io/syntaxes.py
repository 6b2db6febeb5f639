"""The names of the syntaxes. The command lists them without loading a reader or a writer."""

from fieldjordan.core.errors import InputError, quote

SYNTAXES = (
    *("python", "sympy", "sage", "pari", "gap", "giac", "magma", "hecke", "mathematica", "matlab"),
    *("maple", "maxima", "julia", "latex", "csv", "json", "matrixmarket", "sms", "meataxe"),
)
_ALIASES = {"gp": "pari", "xcas": "giac", "oscar": "hecke", "octave": "matlab", "mtx": "matrixmarket", "tex": "latex"}


def syntax_name(syntax: object) -> str:
    """Return the usual name of a syntax, or raise."""
    name = syntax.lower() if isinstance(syntax, str) else ""
    name = _ALIASES.get(name, name)
    if name not in SYNTAXES:
        raise InputError(f"unknown syntax {quote(syntax)}. Use one of {', '.join(SYNTAXES)}")
    return name
