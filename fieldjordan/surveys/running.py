"""`survey`: chunks are counted in order, so the total always covers a prefix of the stream."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from contextlib import closing, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar, overload

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import Entry, Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.surveys.checkpoint import Checkpoint, Ledger
from fieldjordan.surveys.chunks import FirstOrders, Task
from fieldjordan.surveys.dealing import DaskClient, partials_of, read_executor, stopped
from fieldjordan.surveys.sources import source_of
from fieldjordan.surveys.threads import one_blas_thread

if TYPE_CHECKING:
    from concurrent.futures import Executor

K = TypeVar("K", bound=Hashable)


@overload
def survey(
    matrices: Iterable[Matrix[Entry] | RawMatrix],
    *,
    field: Field[Entry] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[tuple[Block[Entry], ...]]: ...
@overload
def survey(
    matrices: Iterable[Matrix[Entry] | RawMatrix],
    statistic: Callable[[Matrix[Entry]], K],
    *,
    field: Field[Entry] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[K]: ...
@overload  # For a statistic such as `Matrix.rank`, which a checker may bind to another type of element.
def survey(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], K],
    *,
    field: Field[Any] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[K]: ...
def survey(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], Any] = elementary_divisors,
    *,
    field: Field[Any] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    statistic_id: str | None = None,
) -> Counter[Any]:
    """Count how often each value of a statistic occurs among the matrices, holding only a few chunks at a time.

    Many small matrices over `GF` go through a compiled loop, if the statistic is one of the library's that depend only
    on the similarity class.

    Args:
        matrices: An array of shape (N, n, n), or any iterable of matrices. Workers generate those of `all_matrices`
            and `random_matrices` for themselves.
        statistic: A function from a `Matrix` to a hashable value.
        field: The field of raw data. By default, each item's own.
        floats: How floats in raw data are read, as in `Matrix`.
        executor: A `concurrent.futures.Executor` or a Dask client, which is left open. By default, this thread.
        checkpoint: A file that keeps the tally so far. The same call resumes from it, and any other is refused.
        statistic_id: The name by which the checkpoint knows the statistic, in place of a hash of its code.

    Returns:
        A `collections.Counter` from each value to the number of matrices that have it.

    Raises:
        InputError: The checkpoint belongs to another run, or is no checkpoint.
        SurveyError: The statistic failed on the matrix at `.index`, or the executor failed.

    See Also:
        `classify`, `all_matrices`, `random_matrices`, `plot_survey`.

    >>> from fieldjordan import GF, Matrix, all_matrices, survey
    >>> survey(all_matrices(GF(2), 3), Matrix.rank)
    Counter({2: 294, 3: 168, 1: 49, 0: 1})
    """
    task = Task(statistic)
    if not isinstance(statistic_id, str | None):
        raise InputTypeError(f"statistic_id must be text, not {quote(statistic_id)}")
    pool = read_executor(executor)
    with Job(), nullcontext() if pool is None else one_blas_thread():
        source = source_of(matrices, field, floats, batched=task.takes_batches)
        file = None if checkpoint is None else Checkpoint(checkpoint, statistic, statistic_id, source)
        ledger, task = (file.resume(), replace(task, codec=file.worker_codec)) if file else (Ledger(), task)
        try:
            with closing(partials_of(task, source, pool)) as partials:
                for partial in partials:
                    if file:
                        file.admit(partial.tally, trusted=partial.is_batch)
                    ledger.add(partial)
                    if partial.failure:
                        raise stopped(ledger.count, partial.failure) from partial.failure.cause
                    if file:
                        file.save_if_due(ledger)
                    report("Surveying", ledger.count, source.size or 0)
        finally:
            if file:
                file.save(ledger)
    tally, first = Counter[Any](), FirstOrders()
    for value, count in ledger.tally.items():
        tally[first(value)] += count
    return tally
