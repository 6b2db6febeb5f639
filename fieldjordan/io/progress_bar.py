"""The progress bar. It shows on a terminal or in a notebook, and nowhere else."""

import sys
from typing import Any

_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
_COUNTED_BAR = "{desc}: {percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt}, {elapsed}"
_COUNTER = "{desc}: {n_fmt}, {elapsed}"


class ProgressBar:
    """One tqdm bar, which follows the current stage and leaves nothing behind."""

    def __init__(self) -> None:
        self._visible = is_watched()
        self._bar: Any = None

    def show(self, stage: str, done: int, total: int) -> None:
        if not self._visible:
            return
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(desc=stage, total=max(total, 1), leave=False, miniters=0, unit_scale=True)
        bar = self._bar
        total = total if total < 10**15 else 0  # No one will see the end.
        bar.bar_format = _COUNTER if not total else _COUNTED_BAR if total >= 10**4 else _BAR
        bar.desc, bar.total, bar.n = stage, max(total, done, 1), done
        bar.update(0)  # Draws only if the last drawing is old enough.

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def is_watched() -> bool:
    """Tell whether standard error is a terminal or a notebook's output."""
    stream = sys.stderr
    return stream is not None and (type(stream).__module__.startswith("ipykernel") or stream.isatty())


def announce(message: str) -> None:
    """Tell a watching user why there is a pause."""
    if is_watched():
        print(f"fieldjordan: {message}", file=sys.stderr, flush=True)
