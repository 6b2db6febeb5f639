"""Products of float arrays, on one thread unless they are large.

BLAS's threads wait for one another. With another core busy, that makes a run of small products ten times as slow.
"""

from functools import cache
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

from fieldjordan_domains.finite.arrays import Array

#: Multiplications in a product: below the first bound BLAS starts no thread, and above the second threads pay.
_UNTHREADED, _WORTH_THREADS = 2**12, 2**32


@cache
def _libraries() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


class _OneThread:
    """The thread count is global to the process, so the first to enter lowers it and the last to leave restores it."""

    def __init__(self) -> None:
        self._lock, self._inside = Lock(), 0
        self._counts: list[tuple[Any, int]] = []

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._counts = [(library, n) for library in _libraries() if (n := library.get_num_threads()) != 1]
                for library, _ in self._counts:
                    library.set_num_threads(1)
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            for library, count in () if self._inside else self._counts:
                library.set_num_threads(count)


_one_thread = _OneThread()


def product(a: Array, b: Array) -> Array:
    """Return a b."""
    if not _UNTHREADED < a.size * b.shape[1] < _WORTH_THREADS:
        return a @ b
    with _one_thread:
        return a @ b
