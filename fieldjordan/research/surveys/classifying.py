"""`classify`: the value of a statistic for each of many matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing, nullcontext
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.field import E, Field
from fieldjordan.core.matrix import Floats, Matrix, RawMatrix
from fieldjordan.core.progress import Job, report
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.research.surveys.chunks import FrozenDict, Task
from fieldjordan.research.surveys.dealing import DaskClient, partials_of, read_executor, stopped
from fieldjordan.research.surveys.sources import source_of
from fieldjordan.research.surveys.threads import one_blas_thread

if TYPE_CHECKING:
    from concurrent.futures import Executor

V = TypeVar("V")


@overload
def classify(
    matrices: Iterable[Matrix[E] | RawMatrix],
    *,
    field: Field[E] | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[tuple[Block[E], ...], ...], NDArray[np.intp]]: ...
@overload
def classify(
    matrices: Iterable[Matrix[E] | RawMatrix],
    statistic: Callable[[Matrix[E]], V],
    *,
    field: Field[E] | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[V, ...], NDArray[np.intp]]: ...
@overload  # For a statistic such as `Matrix.rank`, which a checker may bind to another type of element.
def classify(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], V],
    *,
    field: Field[Any] | None = None,
    floats: Floats = "decimal",
    executor: Executor | DaskClient | None = None,
) -> tuple[tuple[V, ...], NDArray[np.intp]]: ...
def classify(
    matrices: Iterable[Matrix[Any] | RawMatrix],
    statistic: Callable[[Matrix[Any]], Any] = elementary_divisors,
    *,
    field: Field[Any] | None = None,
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

    Raises:
        SurveyError: The statistic failed on the matrix at `.index`, or the executor failed.

    >>> from fieldjordan import GF, classify, minpoly
    >>> values, index = classify([[[1, 1], [0, 1]], [[1, 0], [0, 1]], [[0, 1], [1, 0]]], minpoly, field=GF(2))
    >>> values, index.tolist()
    ((x^2 + 1, x + 1), [0, 1, 0])
    """
    task, pool = Task(statistic, labelled=True), read_executor(executor)
    places: dict[Any, int] = {}
    parts, count = [np.empty(0, np.intp)], 0
    with Job(), nullcontext() if pool is None else one_blas_thread():
        source = source_of(matrices, field, floats, batched=task.takes_batches)
        with closing(partials_of(task, source, pool)) as partials:
            for partial in partials:
                count += partial.count
                if partial.failure:
                    raise stopped(count, partial.failure) from partial.failure.cause
                renamed = np.array([places.setdefault(value, len(places)) for value in partial.tally], np.intp)
                parts.append(renamed[partial.labels])
                report("Classifying", count, source.size or 0)
    values = tuple(dict(value) if type(value) is FrozenDict else value for value in places)
    return values, np.concatenate(parts)
