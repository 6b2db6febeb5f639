"""What must not vanish for a form over a function field to hold."""

from typing import Any, Protocol

from fieldjordan.forms.result import NormalForm


class Assumption(Protocol):
    """An element of a function field that must not be zero."""

    def to_sympy(self) -> Any:
        """Return it as a SymPy expression."""


def form_assumptions(form: NormalForm[Any]) -> tuple[Assumption, ...]:
    """Return the form's assumptions."""
    return ()
