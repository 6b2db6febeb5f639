"""No more than one thread for BLAS, in a survey's worker beside others."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import lru_cache
from typing import Any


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
