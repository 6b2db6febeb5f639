"""What the pictures share: their axes, and labels that stay plain text."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from fieldjordan.core.errors import FieldJordanError, InputTypeError, quote
from fieldjordan.core.text.printing import shorten

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: Keywords under which matplotlib reads no dollar sign or backslash in a label as markup.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class _MissingExtra(FieldJordanError, ImportError):
    """An optional dependency is not installed."""


def axes_for(ax: Axes | None, width: float, height: float) -> Axes:
    """Return the caller's axes, or those of a new figure of this size in inches."""
    try:
        from matplotlib.axes import Axes

        if ax is None:
            from matplotlib import pyplot

            return pyplot.subplots(figsize=(width, height), layout="constrained")[1]
    except ImportError as error:
        raise _MissingExtra(
            "pictures need matplotlib. Run pip install matplotlib, or install with the plot extra"
        ) from error
    if not isinstance(ax, Axes):
        raise InputTypeError(f"ax takes matplotlib Axes, not {quote(ax)}")
    return ax


def typeset(text: str, width: int) -> str:
    """Return a formula with raised exponents, cut to this many characters."""
    return shorten(re.sub(r"\^([0-9]+)", lambda match: match[1].translate(_RAISED), text).replace("*", "·"), width)
