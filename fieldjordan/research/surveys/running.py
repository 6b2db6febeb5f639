"""`survey`: chunks go out in order and are counted in order, so the total always covers a prefix of the stream."""

from __future__ import annotations

import os
from collections import Counter, deque
from collections.abc import Callable, Generator, Hashable, Iterable
from contextlib import closing, nullcontext, suppress
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, overload

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import E, Field
from fieldjordan.core.matrix import Matrix, RawMatrix
from fieldjordan.core.printing import shorten
from fieldjordan.core.progress import Job, report
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.research.surveys.checkpoint import Checkpoint
from fieldjordan.research.surveys.chunks import Failure, Partial, SurveyError, Task, tally_in_worker
from fieldjordan.research.surveys.ledger import Ledger
from fieldjordan.research.surveys.sources import Source, source_of
from fieldjordan.research.surveys.threads import one_blas_thread

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

K = TypeVar("K", bound=Hashable)

#: A chunk should take about this long: far above an executor's cost for a task, and little to lose.
CHUNK_SECONDS = 0.25
_GROWTH = 8
#: Chunks under way for each worker. Spare ones keep the others busy while the oldest is slow.
_CHUNKS_PER_WORKER = 3


class DaskClient(Protocol):
    """A `dask.distributed.Client`."""

    def get_executor(self) -> Executor: ...


@overload
def survey(
    matrices: Iterable[Matrix[E] | RawMatrix],
    *,
    field: Field[E] | None = None,
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[tuple[Block[E], ...]]: ...
@overload
def survey(
    matrices: Iterable[Matrix[E] | RawMatrix],
    statistic: Callable[[Matrix[E]], K],
    *,
    field: Field[E] | None = None,
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[K]: ...
def survey(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], Any] = elementary_divisors,
    *,
    field: Field[Any] | None = None,
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[Any]:
    """Count how often each value of a statistic occurs among the matrices, holding only a few chunks at a time.

    Args:
        matrices: Any iterable. Workers generate those of `all_matrices` and `random_matrices` for themselves.
        statistic: A function from a `Matrix` to a hashable value.
        field: The field of raw data. By default, each item's own.
        executor: A `concurrent.futures.Executor` or a Dask client, which is left open. By default, this thread.
        checkpoint: A file that keeps the tally so far. The same call resumes from it, and any other is refused.
        statistic_id: The name by which the checkpoint knows the statistic, in place of a hash of its code.

    Raises:
        SurveyError: The statistic failed on the matrix at `.index`, or the executor failed.

    >>> from fieldjordan import GF, Matrix, all_matrices, survey
    >>> survey(all_matrices(GF(2), 3), Matrix.rank)
    Counter({2: 294, 3: 168, 1: 49, 0: 1})
    """
    if not callable(statistic):
        raise InputTypeError(f"the statistic must be a function of a matrix, not {quote(statistic)}")
    if not isinstance(statistic_id, str | None):
        raise InputTypeError(f"statistic_id must be text, not {quote(statistic_id)}")
    pool = _read_executor(executor)
    with Job(), nullcontext() if pool is None else one_blas_thread():
        source = source_of(matrices, field)
        file = None if checkpoint is None else Checkpoint(checkpoint, statistic, statistic_id, source)
        ledger, task = file.resume() if file else Ledger(), Task(statistic, file.worker_codec if file else None)
        try:
            with closing(_here(task, source) if pool is None else _in_pool(task, source, pool)) as partials:
                for partial in partials:
                    if file:
                        file.admit(partial.tally)
                    ledger.add(partial)
                    if partial.failure:
                        raise _stopped(ledger.count, partial.failure) from partial.failure.cause
                    if file:
                        file.save_if_due(ledger)
                    report("Surveying", ledger.count, source.size or 0)
        finally:
            if file:
                file.save(ledger)
        return ledger.tally


def _read_executor(executor: Any) -> Executor | None:
    pool: Executor | None = executor.get_executor() if hasattr(executor, "get_executor") else executor
    if isinstance(pool, type) or not (pool is None or hasattr(pool, "submit")):
        raise InputTypeError(f"executor takes a concurrent.futures.Executor or a Dask Client, not {quote(executor)}")
    return pool


def _stopped(index: int, failure: Failure) -> SurveyError:
    rows = shorten(" ".join(str(failure.matrix).split()), 120)
    error = SurveyError(f"the matrix at index {index}, {rows}: {failure.reason}")
    error.index, error.matrix = index, failure.matrix
    if failure.trace and failure.cause is None:
        error.add_note(f"In the worker:\n{failure.trace}")
    return error


def _next_size(partial: Partial) -> int:
    """Return the size of a chunk that will take about `CHUNK_SECONDS`, going by the last one."""
    return max(1, int(partial.count * min(_GROWTH, CHUNK_SECONDS / max(partial.seconds, 1e-9))))


def _here(task: Task, source: Source) -> Generator[Partial, None, None]:
    size, start = 1, source.position
    while chunk := source.take(size):
        partial = task.tally(chunk, start)
        yield partial
        size, start = _next_size(partial), source.position


def _workers(pool: Any) -> int:
    """Return the number of tasks that run at once. `Executor` has no way to ask, so this looks where it can."""
    count = getattr(pool, "_max_workers", None)
    with suppress(Exception):  # Only Dask's has a client. If its cluster is gone, the next task will say so.
        count = sum(pool._client.nthreads().values())
    return count if isinstance(count, int) and count > 0 else os.cpu_count() or 1


def _in_pool(task: Task, source: Source, pool: Executor) -> Generator[Partial, None, None]:
    pending: deque[Future[Partial]] = deque()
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
                    pending.append(pool.submit(tally_in_worker, task, chunk, start))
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
