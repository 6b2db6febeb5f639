"""SymPy's printer of LaTeX, with users' names kept as text. SymPy itself writes any name as it stands."""

import re
from typing import Any

from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from fieldjordan.io.writers.latex import given_name_latex

#: SymPy sets these well. It would read two underscores as a superscript.
_ORDINARY = re.compile(r"[^\W_]+(?:_[^\W_]+)*")


class NamesAsText(LatexPrinter):
    """Escapes every name that is neither ordinary nor plain LaTeX such as k_{+}."""

    def _print_Symbol(self, e: Any, **options: Any) -> str:
        return str(super()._print_Symbol(e, **options)) if _ORDINARY.fullmatch(e.name) else given_name_latex(e.name)

    def _print(self, e: Any, **options: Any) -> str:
        # SymPy finds a method by the class's name, which for an undefined function is the user's to choose.
        if not isinstance(e, AppliedUndef):
            return str(super()._print(e, **options))
        name = e.func.__name__
        head = self._hprint_Function(name) if _ORDINARY.fullmatch(name) else given_name_latex(name)
        power = f"^{{{options['exp']}}}" if options.get("exp") else ""
        return rf"{head}{power}{{\left({','.join(map(self._print, e.args))} \right)}}"
