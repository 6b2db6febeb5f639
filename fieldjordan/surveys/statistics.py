"""The library's statistics that depend only on the similarity class, and so are computed once for each key."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from os import urandom
from typing import Any, NamedTuple

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.algorithms.frobenius import divisors_of
from fieldjordan.core.batches import Invariant
from fieldjordan.core.errors import NotInvertibleError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.forms.invariants import charpoly, elementary_divisors, invariant_factors, minpoly
from fieldjordan.forms.similarity import is_similar
from fieldjordan.structure.orders.cycles import cycle_structure
from fieldjordan.structure.orders.order_and_period import Period, eventual_period, finite_period, order

#: The values of this many keys are remembered.
_REMEMBERED = 2**17


class ClassStatistic(NamedTuple):
    """The invariant that decides a statistic, and the way from it to the value. Without one, a matrix is asked.

    `from_blocks` is the way from the invariant's prime powers, which a kernel may find for many keys at once.
    """

    invariant: Invariant
    finish: Callable[[Any], Any] | None = None
    from_blocks: Callable[[Any], Any] | None = None


def _itself(value: object) -> object:
    return value


def _divisors(invariants: tuple[Poly[E], ...]) -> tuple[Block[E], ...]:
    powers = factor(invariants[-1])
    if len(invariants) == 1:
        return tuple(map(Block._make, powers))
    return divisors_of([(f, 1) for f in invariants], [q for q, _ in powers])


def _period(minimal: Poly[Any]) -> Period:
    return finite_period(factor(minimal))


def _order(powers: Sequence[tuple[Poly[E], int]]) -> int:
    transient, period = finite_period(powers)
    if transient:
        raise NotInvertibleError("the matrix is singular")
    return period


_STATISTICS: list[tuple[object, ClassStatistic]] = [
    (elementary_divisors, ClassStatistic(Invariant.INVARIANT_FACTORS, _divisors, _itself)),
    (invariant_factors, ClassStatistic(Invariant.INVARIANT_FACTORS, _itself)),
    (cycle_structure, ClassStatistic(Invariant.INVARIANT_FACTORS)),
    (minpoly, ClassStatistic(Invariant.MINPOLY, _itself)),
    (order, ClassStatistic(Invariant.MINPOLY, order, _order)),
    (eventual_period, ClassStatistic(Invariant.MINPOLY, _period, finite_period)),
    (charpoly, ClassStatistic(Invariant.CHARPOLY, _itself)),
    (Matrix.rank, ClassStatistic(Invariant.RANK, _itself)),
    (Matrix.det, ClassStatistic(Invariant.DETERMINANT, _itself)),
    (Matrix.trace, ClassStatistic(Invariant.TRACE, _itself)),
]


def class_statistic(statistic: object) -> ClassStatistic | None:
    """Recognise one of the library's calls, or a `partial` of one that leaves the matrix open."""
    if type(statistic) is not partial:
        return next((rule for call, rule in _STATISTICS if call is statistic), None)
    if statistic.func is is_similar:
        return ClassStatistic(Invariant.INVARIANT_FACTORS)
    rule = None if statistic.args else class_statistic(statistic.func)
    return None if rule is None else ClassStatistic(rule.invariant)


class KnownValues:
    """A run's values by their keys. A pickle holds only the run's name, under which each process keeps its own."""

    def __init__(self, run: bytes | None = None) -> None:
        self._run = run or urandom(16)
        self._tables: dict[tuple[Field[Any], int], dict[bytes, Any]] = {}

    def table(self, field: Field[Any], n: int) -> dict[bytes, Any]:
        """Return the values for matrices of one kind. Another thread may be using the last one, so none is cleared."""
        if sum(map(len, list(self._tables.values()))) > _REMEMBERED:
            self._tables = {}
        return self._tables.setdefault((field, n), {})

    def __reduce__(self) -> tuple[Any, ...]:
        return _known_in_process, (self._run,)


@lru_cache(maxsize=2)
def _known_in_process(run: bytes) -> KnownValues:
    return KnownValues(run)
