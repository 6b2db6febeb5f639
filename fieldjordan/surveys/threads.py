"""The threads of a survey: a second one for a worker that is alone, and no more than one for BLAS beside others."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from typing import Any, TypeVar

T = TypeVar("T")

#: Fewer stretches than this do not pay for a thread.
_SHARED_STRETCHES = 4


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def in_stretches(work: Callable[[int, int], T], count: int, length: int, *, helped: bool) -> list[T]:
    """Return `work(start, stop)` for each stretch of a range, in order.

    If `helped`, a second thread takes the next stretch whenever it is free, so on a busy core it just takes fewer.
    """
    waiting = deque(range(0, count, length))
    results: dict[int, T] = {}

    def drain() -> None:
        while True:
            try:
                start = waiting.popleft()
            except IndexError:
                return
            results[start] = work(start, min(start + length, count))

    if helped and len(waiting) >= _SHARED_STRETCHES and _cores() > 1:
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(1) as pool:
            try:
                helper = pool.submit(drain)
                drain()
            finally:
                waiting.clear()  # After Ctrl-C, the helper ends with the stretch that it has.
        helper.result()
    drain()
    return [results[start] for start in range(0, count, length)]


@lru_cache(maxsize=1)
def _libraries(modules: int) -> Any:
    """Find the loaded BLAS libraries, which takes milliseconds, again only after an import."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS, if NumPy is loaded. Otherwise the workers fight over the cores and run many times slower.

    The limit is the whole process's, and threadpoolctl lets only the thread that set it change it. So a survey's
    caller sets it too, and the workers of a thread pool find it set and leave it alone.
    """
    blas = _libraries(len(sys.modules)) if "numpy" in sys.modules else None
    many = blas is not None and any((library["num_threads"] or 1) > 1 for library in blas.info())
    with blas.limit(limits=1) if blas is not None and many else nullcontext():
        yield
