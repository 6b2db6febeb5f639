"""Dealing out chunks, to this thread or an executor. They go out in order and come back in order."""

from __future__ import annotations

import functools
import os
from collections import deque
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Protocol

from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.text.printing import shorten
from fieldjordan.surveys.chunks import Failure, Partial, SurveyError, Task, tally_in_worker
from fieldjordan.surveys.sources import Source

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

#: A chunk should take about this long: far above an executor's cost for a task, and little to lose.
CHUNK_SECONDS = 0.25
#: A batch takes longer, since each chunk handles the value of every class that it meets.
BATCH_SECONDS = 1.0
_GROWTH = 8
_LARGEST_CHUNK = 2**20
#: Chunks under way for each worker. Spare ones keep the others busy while the oldest is slow.
_CHUNKS_PER_WORKER = 3


class DaskClient(Protocol):
    """A `dask.distributed.Client`.

    See Also:
        `survey` and `classify`, which take it as their executor.
    """

    def get_executor(self) -> Executor:
        """Return an executor that sends work to the cluster."""
        ...


def read_executor(executor: Any) -> Executor | None:
    """Return the executor that an argument stands for."""
    pool: Executor | None = executor.get_executor() if hasattr(executor, "get_executor") else executor
    if isinstance(pool, type) or not (pool is None or hasattr(pool, "submit")):
        raise InputTypeError(f"executor takes a concurrent.futures.Executor or a Dask Client, not {quote(executor)}")
    return pool


def stopped(index: int, failure: Failure) -> SurveyError:
    """Return the error for a failure at this place in the stream."""
    rows = shorten(" ".join(str(failure.matrix).split()), 120)
    error = SurveyError(f"the matrix at index {index}, {rows}: {failure.reason}")
    error.index, error.matrix = index, failure.matrix
    if failure.trace and failure.cause is None:
        error.add_note(f"In the worker:\n{failure.trace}")
    return error


def _next_size(partial: Partial) -> int:
    """Return the size of a chunk that will take about the time that it should, going by the last one."""
    seconds = BATCH_SECONDS if partial.is_batch else CHUNK_SECONDS
    size = int(partial.count * min(_GROWTH, seconds / max(partial.seconds, 1e-9)))
    return max(1, min(size, _LARGEST_CHUNK))


def partials_of(task: Task, source: Source, pool: Executor | None) -> Generator[Partial, None, None]:
    """Yield the results of the source's chunks, in order."""
    return _here(task, source) if pool is None else _in_pool(task, source, pool)


def _here(task: Task, source: Source) -> Generator[Partial, None, None]:
    size, start = 1, source.position
    while chunk := source.take(size):
        partial = task.tally(chunk, start)
        yield partial
        size, start = _next_size(partial), source.position


def _is_dask(pool: object) -> bool:
    return type(pool).__module__.startswith("distributed.")


def _workers(pool: Any) -> int:
    """Return the number of tasks that run at once. `Executor` has no way to ask, so this looks where it can."""
    count = getattr(pool, "_max_workers", None)
    with suppress(Exception):  # Only Dask's has a client. If its cluster is gone, the next task will say so.
        count = sum(pool._client.nthreads().values())
    return count if isinstance(count, int) and count > 0 else os.cpu_count() or 1


def _submitter(pool: Any) -> Callable[..., Future[Partial]]:
    """A future of Dask's executor may never resolve after a restart of the cluster. Those of its client do."""
    submit: Callable[..., Future[Partial]] = pool.submit
    return functools.partial(pool._client.submit, **({"pure": False} | pool._kwargs)) if _is_dask(pool) else submit


def _in_pool(task: Task, source: Source, pool: Executor) -> Generator[Partial, None, None]:
    pending: deque[Future[Partial]] = deque()
    submit = _submitter(pool)
    size, counted, workers, rounds = 1, source.position, _workers(pool), 0
    try:
        while True:
            while len(pending) < _CHUNKS_PER_WORKER * workers:
                start = source.position
                # Chunks shrink towards the end, so that the workers finish together.
                share = size if source.size is None else (source.size - start) // (2 * workers)
                if not (chunk := source.take(min(size, max(share, size // _GROWTH, 1)))):
                    break
                try:
                    pending.append(submit(tally_in_worker, task, chunk, start))
                except Exception as error:
                    raise _executor_failed(counted, error) from error
            if not pending:
                return
            try:
                partial = pending[0].result()
            except Exception as error:
                raise _executor_failed(counted, error) from error
            pending.popleft()
            yield partial
            size, counted, rounds = _next_size(partial), counted + partial.count, rounds + 1
            if rounds % (_CHUNKS_PER_WORKER * workers) == 0:  # A cluster may grow.
                workers = _workers(pool)
    finally:
        for future in pending:
            future.cancel()


def _executor_failed(index: int, cause: Exception) -> SurveyError:
    text = f"{type(cause).__name__}: {shorten(' '.join(str(cause).split()), 300)}"
    way = (
        "A process pool needs a statistic that pickles: define it at the top level of a module"
        if "pickl" in text.lower() or "local object" in text  # Python 3.13 says the second.
        else "With a checkpoint, the same call resumes there"
    )
    error = SurveyError(f"the executor failed after {index} matrices, with {text.rstrip('.')}. {way}")
    error.index = index
    return error
