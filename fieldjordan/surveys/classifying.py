"""`classify`: the value of a statistic for each of many matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing, nullcontext
from itertools import cycle, repeat
from operator import length_hint
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core import limits
from fieldjordan.core.errors import LimitError
from fieldjordan.core.field import Entry, Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.surveys.chunks import FirstOrders, FrozenDict, Task
from fieldjordan.surveys.dealing import DaskClient, partials_of, read_executor, stopped
from fieldjordan.surveys.sources import source_of
from fieldjordan.surveys.threads import one_blas_thread

if TYPE_CHECKING:
    from concurrent.futures import Executor

V = TypeVar("V")


def _too_many(limit: str) -> LimitError:
    return LimitError(f"classify keeps a label for each matrix, and takes {limit}. Take a slice, or count with survey")


def _require_few(matrices: object, size: int | None) -> None:
    is_endless = isinstance(matrices, cycle) or (isinstance(matrices, repeat) and length_hint(matrices, -1) < 0)
    if is_endless or (size or 0) > limits.CLASSIFIED:
        raise _too_many(f"{limits.CLASSIFIED:,} matrices at most")


@overload
def classify(
    matrices: Iterable[Matrix[Entry] | RawMatrix],
    *,
    field: Field[Entry] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[tuple[Block[Entry], ...], ...], NDArray[np.intp]]: ...
@overload
def classify(
    matrices: Iterable[Matrix[Entry] | RawMatrix],
    statistic: Callable[[Matrix[Entry]], V],
    *,
    field: Field[Entry] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[V, ...], NDArray[np.intp]]: ...
@overload  # For a statistic such as `Matrix.rank`, which a checker may bind to another type of element.
def classify(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], V],
    *,
    field: Field[Any] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[V, ...], NDArray[np.intp]]: ...
def classify(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], Any] = elementary_divisors,
    *,
    field: Field[Any] | NamedField | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[Any, ...], NDArray[np.intp]]:
    """Return (values, index), where `values[index[i]]` is the statistic of matrix i. By default, that is its class.

    The values are distinct, and in the order in which they first occur. `index` is a NumPy array.

    Args:
        matrices: An array of shape (N, n, n), or any iterable of matrices.
        statistic: A function from a `Matrix` to a hashable value, or to a dict of such, as `cycle_structure` is.
        field: The field of raw data. By default, each item's own.
        floats: How floats in raw data are read, as in `Matrix`.
        executor: As in `survey`.

    Returns:
        A tuple of the values, and an array with one index for each matrix.

    Raises:
        LimitError: There are too many matrices to keep a label for each.
        SurveyError: The statistic failed on the matrix at `.index`, or the executor failed.

    See Also:
        `survey`, which only counts, and has no limit on the number of matrices.

    >>> from fieldjordan import GF, classify, minpoly
    >>> values, index = classify([[[1, 1], [0, 1]], [[1, 0], [0, 1]], [[0, 1], [1, 0]]], minpoly, field=GF(2))
    >>> values, index.tolist()
    ((x^2 + 1, x + 1), [0, 1, 0])
    """
    task, pool = Task(statistic, labelled=True), read_executor(executor)
    places: dict[Any, int] = {}
    first = FirstOrders()
    parts, count = [np.empty(0, np.intp)], 0
    with Job(), nullcontext() if pool is None else one_blas_thread():
        source = source_of(matrices, field, floats, batched=task.takes_batches)
        _require_few(matrices, source.size)
        with closing(partials_of(task, source, pool)) as partials:
            for partial in partials:
                count += partial.count
                if source.size is None and count > limits.CLASSIFIED_UNSIZED:
                    raise _too_many(f"{limits.CLASSIFIED_UNSIZED:,} matrices from an iterable without a length")
                if partial.failure:
                    raise stopped(count, partial.failure) from partial.failure.cause
                renamed = np.array([places.setdefault(first(value), len(places)) for value in partial.tally], np.intp)
                parts.append(renamed[partial.labels])
                report("Classifying", count, source.size or 0)
    values = tuple(dict(value) if type(value) is FrozenDict else value for value in places)
    return values, np.concatenate(parts)
