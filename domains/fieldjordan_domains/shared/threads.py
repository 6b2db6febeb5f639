"""What makes the domains safe in threads.

The working precisions of FLINT and of mpmath, and SymPy's tables of roots, belong to the process. One lock guards them
all, and only this module sets FLINT's precision. Calls into either library hold the GIL, so the lock costs no speed.
"""

import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cached_property
from threading import RLock
from typing import TYPE_CHECKING, Generic, TypeVar

from flint import ctx

from fieldjordan.core.progress import switch_off, switch_on

T = TypeVar("T")

_LOCK = RLock()
if os.name == "posix":  # A child must not inherit the lock, or a precision, from a thread that it does not have.
    os.register_at_fork(before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release)


@contextmanager
def exclusive() -> Iterator[None]:
    """Keep other threads out of ball arithmetic and of SymPy, in a `with` or as a decorator. It may be nested.

    Inside, SymPy evaluates as it does by default.
    """
    with _LOCK:
        changed = switch_on()
        try:
            yield
        finally:
            switch_off(changed)


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision for the body of a `with`, which is exclusive. Do not yield from inside it."""
    with _LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def current_precision() -> int:
    """Return the precision that this thread has set, or else the one that the process has between our calls."""
    with _LOCK:
        return int(ctx.prec)


if TYPE_CHECKING:
    lazy = cached_property
else:

    class lazy(cached_property):
        """A property that is computed at its first use. Threads may compute it twice, and all see the first value.

        `cached_property` takes a lock of its own in Python 3.11, which could deadlock against ours.
        """

        def __get__(self, instance, owner=None):
            return self if instance is None else vars(instance).setdefault(self.attrname, self.func(instance))


class Memo(Generic[T]):
    """Values by their keys, all forgotten when there are too many. Another thread may do that at any moment."""

    def __init__(self, size: int = 256) -> None:
        self._size = size
        self._values: dict[Hashable, T] = {}

    def get(self, key: Hashable, find: Callable[[], T]) -> T:
        """Return the value that is kept for the key, or else find it and keep it."""
        try:
            return self._values[key]
        except KeyError:
            pass
        value = find()
        if len(self._values) >= self._size:
            self._values.clear()
        return self._values.setdefault(key, value)
