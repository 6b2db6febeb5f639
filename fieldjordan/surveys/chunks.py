"""What a worker does: tally one chunk of matrices."""

from __future__ import annotations

import traceback
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import Any

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.batches import Integers
from fieldjordan.core.cores import one_core, share, stretches
from fieldjordan.core.errors import FieldJordanError, InputTypeError, quote
from fieldjordan.core.field import capabilities
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import unreported
from fieldjordan.core.public import public
from fieldjordan.core.text.printing import shorten
from fieldjordan.surveys.batches import Batch, Chunk
from fieldjordan.surveys.hashing import batch_hash, matrix_hash
from fieldjordan.surveys.statistics import ClassStatistic, KnownValues, class_statistic
from fieldjordan.surveys.threads import one_blas_thread
from fieldjordan.surveys.values import Codec

#: A batch is generated and given its keys this many entries at a time, which stay in the processor's cache.
_STRETCH_ENTRIES = 2**18


@public
class SurveyError(FieldJordanError):
    """A survey stopped at one matrix, or its executor failed. A checkpoint keeps all that came before.

    Attributes:
        index: The place in the stream, from 0, of the first matrix that was not counted.
        matrix: The matrix on which the statistic failed, or None if the executor did.

    See Also:
        `survey`, `classify`.
    """

    index: int = 0
    matrix: Matrix[Any] | None = None


@dataclass(frozen=True)
class Failure:
    """Why the statistic gave no value. Any exception can be told as text, but not every one can be pickled."""

    matrix: Matrix[Any]
    reason: str
    trace: str
    cause: Exception | None


class _FailedError(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class FrozenDict(dict[Any, Any]):
    """A dict that a statistic has returned, as a key."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


class FirstOrders(dict[frozenset[Any], Any]):
    """Over a field without `sort_key`, similar matrices may list their blocks in different orders."""

    def __call__(self, value: Any) -> Any:
        """Return such blocks in the order in which they first came, and any other value as it is."""
        are_blocks = type(value) is tuple and len(value) > 1 and all(type(block) is Block for block in value)
        if not are_blocks or capabilities(value[0].factor.field).sort_key is not None:
            return value
        return self.setdefault(frozenset(Counter(value).items()), value)


@dataclass(frozen=True)
class Partial:
    """The tally of a chunk's first `count` matrices: all of them, unless the next one has a failure.

    For a labelled task, `labels` has the place in the tally of each matrix's value.
    """

    tally: Counter[Any]
    count: int
    hash: int
    failure: Failure | None
    labels: list[int] | Integers
    seconds: float = 0.0
    is_batch: bool = False


@dataclass(frozen=True)
class Task:
    """A statistic as a worker runs it. With a codec, the matrices are hashed too."""

    statistic: Callable[[Matrix[Any]], Any]
    codec: Codec | None = None
    labelled: bool = False
    known: KnownValues = field(default_factory=KnownValues)

    def __post_init__(self) -> None:
        if not callable(self.statistic):
            raise InputTypeError(f"the statistic must be a function of a matrix, not {quote(self.statistic)}")

    @property
    def takes_batches(self) -> bool:
        """Whether one matrix's value serves for all that have its key."""
        return class_statistic(self.statistic) is not None

    def tally(self, chunk: Chunk, start: int) -> Partial:
        """Tally a chunk whose first matrix has the index `start`."""
        began = perf_counter()
        with unreported():
            partial = self._by_keys(chunk, start) if isinstance(chunk, Batch) else self._one_by_one(chunk, start)
        return replace(partial, seconds=perf_counter() - began, is_batch=isinstance(chunk, Batch))

    def _value(self, a: Matrix[Any]) -> Any:
        """Return a matrix's value, which is hashable."""
        try:
            value = self.statistic(a)
        except Exception as error:
            reason = f"the statistic raised {type(error).__name__}: {shorten(' '.join(str(error).split()), 400)}"
            raise _FailedError(Failure(a, reason, traceback.format_exc(), error)) from None
        key = FrozenDict(value) if self.labelled and type(value) is dict else value
        try:
            hash(key)
        except TypeError:
            reason = f"the statistic returned {quote(value)}, which is not hashable. Return a tuple instead"
            raise _FailedError(Failure(a, reason, "", None)) from None
        return key

    def _one_by_one(self, matrices: Iterable[Matrix[Any]], start: int) -> Partial:
        places: dict[Any, int] = {}
        labels: list[int] = []
        total, failure = 0, None
        try:
            for index, a in enumerate(matrices, start):
                labels.append(places.setdefault(self._value(a), len(places)))
                if self.codec is not None:
                    total += matrix_hash(index, a, self.codec)
        except _FailedError as error:
            failure = error.failure
        tally = Counter(dict(zip(places, Counter(labels).values(), strict=True)))
        return Partial(tally, len(labels), total, failure, labels if self.labelled else [])

    def _by_keys(self, batch: Batch, start: int) -> Partial:
        import numpy as np

        rule, kernel = class_statistic(self.statistic), batch.kernel
        assert rule is not None

        def keys_and_hash(stretch: slice) -> tuple[Integers, int]:
            numbers = batch.numbers(stretch.start, stretch.stop)
            total = 0 if self.codec is None else batch_hash(start + stretch.start, numbers, batch.field)
            return kernel.keys(numbers, rule.invariant), total

        length = _STRETCH_ENTRIES // batch.n**2
        parts = share(keys_and_hash, stretches(len(batch), length), threads=len(batch) // (2 * length))
        keys = np.concatenate([keys for keys, _ in parts])
        firsts, key_labels = kernel.distinct(keys)
        values, failure = self._values(batch, rule, keys, firsts)
        count, total = len(batch), sum(total for _, total in parts)
        if failure is not None:
            count = int(firsts[len(values)])
            whole = count // length
            total = sum(total for _, total in parts[:whole]) + keys_and_hash(slice(whole * length, count))[1]
        places: dict[Any, int] = {}
        labels = np.array([places.setdefault(value, len(places)) for value in values], np.intp)[key_labels[:count]]
        tally = Counter(dict(zip(places, np.bincount(labels).tolist(), strict=True)))
        return Partial(tally, count, total, failure, labels if self.labelled else [])

    def _values(
        self, batch: Batch, rule: ClassStatistic, keys: Integers, firsts: Integers
    ) -> tuple[list[Any], Failure | None]:
        """Return the values of the matrices at these places, up to the first that has none."""
        known, kernel = self.known.table(batch.field, batch.n), batch.kernel
        values: list[Any] = []
        texts = keys[firsts].view(f"V{keys[0].nbytes}").ravel().tolist()
        if rule.from_blocks is not None:
            new = [i for i, key in enumerate(texts) if key not in known]
            factored = kernel.prime_powers(keys[firsts[new]])
            if factored is not None:
                with suppress(FieldJordanError):  # The loop below comes to that matrix.
                    for i, blocks in zip(new, factored, strict=True):
                        known[texts[i]] = rule.from_blocks(blocks)
        for key, place in zip(texts, firsts.tolist(), strict=True):
            if key not in known and rule.finish is not None:
                with suppress(FieldJordanError):  # The statistic itself says it, in terms of the matrix.
                    known[key] = rule.finish(kernel.value(key, rule.invariant))
            if key not in known:
                try:
                    known[key] = self._value(batch.matrix(place))
                except _FailedError as error:
                    return values, error.failure
            values.append(known[key])
        return values, None


def tally_in_worker(task: Task, chunk: Chunk, start: int) -> Partial:
    """Tally a chunk beside other workers, and return only what is sure to reach the caller."""
    with one_core(), one_blas_thread():
        partial = task.tally(chunk, start)
    if partial.failure is None:
        return partial
    return replace(partial, failure=replace(partial.failure, cause=None))
