"""The histogram of a survey."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.forms.reports.summary import value_text
from fieldjordan.surveys.plots.canvas import PLAIN, axes_for, typeset

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 40
# Integers that span up to this many stand on a number line.
_LINE_SPAN = 100
# Counts that differ by more than this factor get a logarithmic axis.
_LOG_RATIO = 200


def plot_survey(tally: Mapping[Any, int], *, ax: Axes | None = None) -> Axes:
    """Draw a bar for each value of a survey, and return the axes.

    Integers that lie close together stand on a number line. Other values are listed, numbers by size and the rest
    by falling count. Of more than 40, the commonest are drawn. Widely spread counts get a logarithmic axis.

    Args:
        tally: A mapping from values to counts, as `survey` returns.
        ax: The matplotlib axes to draw on. By default, those of a new figure.

    Returns:
        The matplotlib axes.

    Raises:
        InputTypeError: `tally` is no mapping.

    See Also:
        `survey`, `plot_blocks`.

    >>> from fieldjordan import plot_survey
    >>> plot_survey({0: 1, 1: 9, 2: 6}).figure.savefig("ranks.png")
    """
    if not isinstance(tally, Mapping) or not all(
        isinstance(c, Integral) and 0 <= int(c) < 1e300 for c in tally.values()
    ):
        raise InputTypeError(f"plot_survey takes a mapping from values to counts, not {quote(tally)}")
    counts = {value: int(count) for value, count in tally.items() if count}
    log = bool(counts) and max(counts.values()) > _LOG_RATIO * min(counts.values())
    integers = [int(value) for value in counts if isinstance(value, Integral) and not isinstance(value, bool)]
    if (
        counts
        and len(integers) == len(counts)
        and max(integers) - min(integers) <= _LINE_SPAN
        and abs(integers[0]) < 10**6
    ):
        ax = axes_for(ax, 6.4, 4)
        ax.bar(integers, list(map(float, counts.values())), log=log)
        ax.locator_params(axis="x", integer=True, min_n_ticks=1)
        ax.set(xlabel="value", ylabel="matrices")
    else:
        ax = _listed(counts, log, ax)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _listed(counts: dict[Any, int], log: bool, ax: Axes | None) -> Axes:
    shown = sorted(counts, key=lambda value: -counts[value])[:_MOST_BARS]
    if all(isinstance(value, Real) for value in shown):
        shown.sort()
    ax = axes_for(ax, 8, 1.2 + 0.22 * len(shown))
    bars = ax.barh(range(len(shown)), [float(counts[value]) for value in shown], log=log)
    texts = [f"{counts[value]:,}" if counts[value] < 10**12 else f"{counts[value]:.3g}" for value in shown]
    ax.bar_label(bars, texts, padding=3, fontsize=8)
    ax.set_yticks(range(len(shown)), [typeset(value_text(value), 56) for value in shown], fontsize=9, **PLAIN)
    ax.margins(x=0.12)
    ax.set(xlabel="matrices", ylim=(max(len(shown), 1) - 0.4, -0.6))
    if len(shown) < len(counts):
        left_out = sum(counts.values()) - sum(counts[value] for value in shown)
        ax.set_title(
            f"The {len(shown)} commonest of {len(counts):,} values; the others have {left_out:,} matrices",
            fontsize="medium",
        )
    return ax
