"""Under `sympy.evaluate(False)`, SymPy builds 1 + 1 and never 2. A `Job` needs its defaults, as does `exclusive`."""

import sys

_SWITCHES = ("evaluate", "distribute")


def switch_on() -> list[str]:
    """Turn on what this thread has turned off, and return that. SymPy is not imported."""
    module = sys.modules.get("sympy.core.parameters")
    settings = getattr(module, "global_parameters", None)
    changed = [] if settings is None else [name for name in _SWITCHES if not getattr(settings, name)]
    for name in changed:
        setattr(settings, name, True)
    return changed


def switch_off(changed: list[str]) -> None:
    """Undo `switch_on`."""
    for name in changed:
        setattr(sys.modules["sympy.core.parameters"].global_parameters, name, False)
