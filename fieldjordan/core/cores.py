"""Sharing work among the processor's cores.

Threads live for one call of `share`, so there is no pool that a fork or an exit could break. They gain only where the
work releases the GIL, as compiled loops and BLAS do.
"""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import Thread
from typing import TypeVar

Piece = TypeVar("Piece")
T = TypeVar("T")

_is_alone = ContextVar("fieldjordan_one_core", default=False)


def core_count() -> int:
    """Return the number of threads that a call may use: `OMP_NUM_THREADS`, or else the process's cores."""
    if _is_alone.get():
        return 1
    setting = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()  # A list is for nested loops.
    if setting.isdecimal() and int(setting):
        return int(setting)
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def one_core() -> Iterator[None]:
    """Keep this thread's calls from starting others meanwhile."""
    token = _is_alone.set(True)
    try:
        yield
    finally:
        _is_alone.reset(token)


def share(work: Callable[[Piece], T], pieces: Sequence[Piece], *, threads: int | None = None) -> list[T]:
    """Return `work(piece)` for each piece, in order. No more than `threads` work on them, if that is given.

    A thread takes the next piece whenever it is free, so on a busy core it just takes fewer. After an error or Ctrl-C,
    each ends with the piece that it has.
    """
    most = len(pieces) if threads is None else min(threads, len(pieces))
    count = min(core_count(), most) if most > 1 else 1
    if count == 1:
        return list(map(work, pieces))
    waiting = deque(enumerate(pieces))
    results: dict[int, T] = {}
    errors: list[BaseException] = []

    def drain() -> None:
        with one_core():
            while True:
                try:
                    place, piece = waiting.popleft()
                except IndexError:
                    return
                results[place] = work(piece)

    def help_out() -> None:
        try:
            drain()
        except BaseException as error:
            errors.append(error)
            waiting.clear()

    helpers: list[Thread] = []
    try:
        with suppress(RuntimeError):  # The system has no thread to spare, or Python is ending.
            while waiting and len(helpers) < count - 1:
                helper = Thread(target=help_out, name="fieldjordan")
                helper.start()
                helpers.append(helper)
        drain()
    finally:
        waiting.clear()
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[0]
    return [results[place] for place in range(len(pieces))]


def stretches(count: int, length: int) -> list[slice]:
    """Cut the indices below `count` into slices of this length, or of one if it is less. The last may be shorter."""
    step = max(1, length)
    return [slice(at, min(at + step, count)) for at in range(0, count, step)]
