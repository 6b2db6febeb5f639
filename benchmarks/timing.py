"""Timing in seconds, and in units that carry from one machine to another."""

import multiprocessing
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from multiprocessing.connection import Connection
from random import Random
from time import perf_counter
from typing import Any, TypeVar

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


def print_table(rows: Iterable[Any], peers: Mapping[str, Callable[[Any], str]]) -> None:
    """Time rows that have a `name`, a `call`, its `data` and a `target`. Each peer gives its cell for a row."""
    print(f"One unit is {unit():.3f} s.\n")
    headings = ["Work", "Seconds", "Units", "Target", *(f"{name}'s seconds" for name in peers)]
    print(f"| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")
    for row in rows:
        seconds = best(row.call, row.data)
        cells = [row.name, f"{seconds:.3g}", f"{seconds / unit():.2g}", str(row.target or "")]
        print("|", " | ".join(cells + [peer(row) for peer in peers.values()]), "|", flush=True)
