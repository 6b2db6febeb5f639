"""Timing in seconds, and in units that carry from one machine to another."""

import multiprocessing
from collections.abc import Callable
from functools import cache
from multiprocessing.connection import Connection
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


def _timed(prepare: Callable[..., Callable[[], object]], arguments: tuple[object, ...], pipe: Connection) -> None:
    call = prepare(*arguments)
    pipe.send("started")
    start = perf_counter()
    try:
        call()
        pipe.send(f"{perf_counter() - start:.3g}")
    except Exception as error:
        pipe.send(f"fails ({type(error).__name__})")


def peer_seconds(prepare: Callable[..., Callable[[], object]], arguments: tuple[object, ...], limit: float) -> str:
    """Return a table's cell for the call that `prepare(*arguments)` gives, in its own process with a time limit."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_timed, args=(prepare, arguments, theirs), daemon=True)
    process.start()
    try:
        ours.recv()
        return str(ours.recv()) if ours.poll(limit) else f"over {limit:g}"
    finally:
        process.kill()
        process.join()
