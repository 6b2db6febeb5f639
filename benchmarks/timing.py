"""Timing in seconds, and in units that carry from one machine to another."""

from collections.abc import Callable
from functools import cache
from random import Random
from time import perf_counter
from typing import TypeVar

from flint import nmod_mat

T = TypeVar("T")


def best(call: Callable[[T], object], prepare: Callable[[], T], runs: int = 3) -> float:
    """Return the shortest time of `call(prepare())`. Preparing is not timed, and a slow call runs only twice."""
    times: list[float] = []
    while len(times) < runs and not (len(times) > 1 and min(times) > 5):
        argument = prepare()
        start = perf_counter()
        call(argument)
        times.append(perf_counter() - start)
    return min(times)


@cache
def unit() -> float:
    """Return one unit: FLINT's seconds for the factored characteristic polynomial of a 500 by 500 matrix mod 65521.

    The factoring time depends on the polynomial, so this is the median of five matrices.
    """
    rng = Random(0)
    matrices = [nmod_mat(500, 500, [rng.randrange(65521) for _ in range(500**2)], 65521) for _ in range(5)]
    return sorted(best(lambda a: a.charpoly().factor(), matrix.transpose, runs=2) for matrix in matrices)[2]
