"""Products of float arrays, on one thread unless they are large.

BLAS's threads wait for one another. With another core busy, that makes a run of small products ten times as slow.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from fieldjordan_domains.finite.arrays import Array

#: Multiplications in a product: below the first bound BLAS starts no thread, and above the second threads pay.
_UNTHREADED, _WORTH_THREADS = 2**12, 2**32
#: One item for each `one_thread` that is in force. Asking BLAS instead would hand the GIL to another thread.
_holders: list[None] = []


@cache
def _libraries() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep BLAS on one thread meanwhile."""
    # The count belongs to the process. A thread that finds it lowered leaves it to the one that lowered it.
    counts = [(library, count) for library in _libraries() if (count := library.get_num_threads()) != 1]
    _holders.append(None)
    try:
        for library, _ in counts:
            library.set_num_threads(1)
        yield
    finally:
        _holders.pop()
        for library, count in counts:
            library.set_num_threads(count)


def product(a: Array, b: Array) -> Array:
    """Return a b."""
    if _holders or not _UNTHREADED < a.size * b.shape[1] < _WORTH_THREADS:
        return a @ b
    with one_thread():
        return a @ b
