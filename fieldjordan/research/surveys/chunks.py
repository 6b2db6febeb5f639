"""What a worker does: tally one chunk of matrices."""

import traceback
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from time import perf_counter
from typing import Any

from fieldjordan.core.errors import FieldJordanError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.printing import shorten
from fieldjordan.core.progress import unreported
from fieldjordan.research.surveys.identity import matrix_hash
from fieldjordan.research.surveys.threads import one_blas_thread
from fieldjordan.research.surveys.values import Codec


class SurveyError(FieldJordanError):
    """A survey stopped at one matrix, or its executor failed. A checkpoint keeps all that came before.

    Attributes:
        index: The place in the stream, from 0, of the first matrix that was not counted.
        matrix: The matrix on which the statistic failed, or None if the executor did.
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


@dataclass(frozen=True)
class Partial:
    """The tally of a chunk's first `count` matrices: all of them, unless the next one has a failure."""

    tally: Counter[Any]
    count: int
    hash: int
    seconds: float
    failure: Failure | None


@dataclass(frozen=True)
class Task:
    """A statistic as a worker runs it. With a codec, the matrices are hashed too."""

    statistic: Callable[[Matrix[Any]], Any]
    codec: Codec | None

    def tally(self, matrices: Iterable[Matrix[Any]], start: int) -> Partial:
        """Tally a chunk whose first matrix has the index `start`."""
        began, statistic, codec = perf_counter(), self.statistic, self.codec
        tally: Counter[Any] = Counter()
        count = total = 0
        failure = None
        with unreported():
            for a in matrices:
                try:
                    value = statistic(a)
                except Exception as error:
                    reason = (
                        f"the statistic raised {type(error).__name__}: {shorten(' '.join(str(error).split()), 400)}"
                    )
                    failure = Failure(a, reason, traceback.format_exc(), error)
                    break
                try:
                    tally[value] = tally.get(value, 0) + 1
                except TypeError:
                    reason = f"the statistic returned {quote(value)}, which is not hashable. Return a tuple instead"
                    failure = Failure(a, reason, "", None)
                    break
                if codec is not None:
                    total += matrix_hash(start + count, a, codec)
                count += 1
        return Partial(tally, count, total, perf_counter() - began, failure)


def tally_in_worker(task: Task, matrices: Iterable[Matrix[Any]], start: int) -> Partial:
    """Tally a chunk beside other workers, and return only what is sure to reach the caller."""
    with one_blas_thread():
        partial = task.tally(matrices, start)
    if (failure := partial.failure) is None:
        return partial
    failure = Failure(failure.matrix, failure.reason, failure.trace, None)
    return Partial(partial.tally, partial.count, partial.hash, partial.seconds, failure)
