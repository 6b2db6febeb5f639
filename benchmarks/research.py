"""The speed of the research calls. Run as `python -m benchmarks.research`."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import fieldjordan as fj
from benchmarks.timing import best, unit
from examples.generators import transition, xorshift1024, xoshiro256

Row = tuple[str, float, str]


def _timed(call: Callable[[], object], runs: int = 3) -> float:
    return best(lambda _: call(), lambda: None, runs)


def _paired(first: Callable[[], object], second: Callable[[], object], rounds: int = 7) -> tuple[float, float]:
    """Return the second call's median time, and the median ratio of the first's time to it.

    A host's speed drifts, so the ratio of two best times from different minutes can be anything. Here the calls take
    turns, after one turn that warms both, and each ratio is of two neighbours in time.
    """
    times = [(_timed(first, runs=1), _timed(second, runs=1)) for _ in range(rounds + 1)]
    return median(two for _, two in times[1:]), median(one / two for one, two in times[1:])


def small_matrices() -> Iterator[Row]:
    """Time the compiled loop on whole spaces, arrays and a seeded sample, and single calls without it."""
    for q, n, target in ((2, 5, 100), (3, 3, 0.5), (4, 3, 3), (5, 3, 15)):
        yield f"census of M({n}, {q})", best(fj.survey, partial(fj.all_matrices, fj.GF(q), n)), f"{target} units"
    for q, n in ((2, 8), (7, 4), (4, 4), (3, 6)):
        array = np.random.default_rng(0).integers(q, size=(10**6, n, n), dtype=np.uint8)
        seconds = _timed(partial(fj.classify, array, field=fj.GF(q)))
        yield f"classify an array of a million of M({n}, {q})", seconds, "12 units"
    sample = fj.random_matrices(fj.GF(7), 4, 10**6, seed=0)
    yield "periods of a seeded million of M(4, 7)", _timed(lambda: fj.survey(sample, fj.eventual_period)), "25 units"
    field, rng = fj.GF(4), np.random.default_rng(0)
    seconds = best(
        lambda batch: [fj.elementary_divisors(a, field) for a in batch], rng.integers(4, size=(1000, 4, 4)).tolist
    )
    yield "a thousand single calls on M(4, 4)", seconds, "0.4 units"


def checkpoints() -> Iterator[Row]:
    """Time a census with a checkpoint against one without."""
    census = fj.all_matrices(fj.GF(5), 3)
    with TemporaryDirectory() as folder:
        paths = (Path(folder, str(k)) for k in count())
        seconds, ratio = _paired(lambda: fj.survey(census), lambda: fj.survey(census, checkpoint=next(paths)))
    yield f"census of M(3, 5) with a checkpoint: {1 / ratio:.2f} times the time", seconds, "2 at most"


def _fixed_dimension(a: fj.Matrix[Any]) -> int:
    return a.shape[0] - (a - a**0).rank()


def processes() -> Iterator[Row]:
    """Time two worker processes against one. Both sides are warm pools, so the number of workers alone differs."""
    sample, context = fj.random_matrices(fj.GF(2), 6, 10**6, seed=0), get_context("spawn")
    runs: dict[str, Callable[..., object]] = {
        "classes of a million of M(6, 2)": partial(fj.survey, sample),
        "a user's statistic on 100,000 of them": partial(fj.survey, sample[:100_000], _fixed_dimension),
    }
    with ProcessPoolExecutor(1, mp_context=context) as one, ProcessPoolExecutor(2, mp_context=context) as two:
        for name, run in runs.items():
            seconds, ratio = _paired(partial(run, executor=one), partial(run, executor=two))
            yield f"{name}, on two processes: {ratio:.2f} times as fast as on one", seconds, "1.7 times"


def similarities() -> Iterator[Row]:
    """Time `similarity` against two Frobenius forms and a solve."""

    def by_hand(pair: list[fj.Matrix[Any]]) -> object:
        first, second = map(fj.frobenius_form, pair)
        return first.P @ second.P.inverse()

    fields: list[tuple[fj.Field[Any], int]] = [(fj.GF(2), 200), (fj.GF(65521), 80), (fj.QQ, 10)]
    for field, k in fields:
        blocks = [("x", k), ("x - 1", 2 * k), ("x - 1", k), ("x - 1", k // 2), ("x", k // 2)]
        pair = [fj.random_matrix(field, blocks=blocks, seed=seed) for seed in range(2)]
        own, reference = (best(call, pair.copy) for call in (lambda p: fj.similarity(p[0], p[1]), by_hand))
        yield f"similarity, n = {5 * k} over {field}: {own / reference:.2f} of two forms and a solve", own, "1 at most"


def orders() -> Iterator[Row]:
    """Time the orders of two generators' matrices."""
    for step, words in ((xoshiro256, 4), (xorshift1024, 16)):
        yield f"order of {step.__name__}", best(fj.order, partial(transition, step, words)), "8 units"


def classes() -> Iterator[Row]:
    """Time counting and listing."""
    yield "count the classes of GL(100, 2)", _timed(lambda: fj.count_classes(fj.GF(2), 100, invertible=True)), ""
    sizes = _timed(lambda: sum(c.size for c in fj.similarity_classes(fj.GF(2), 12)))
    yield f"the {fj.count_classes(fj.GF(2), 12):,} classes of M(12, 2) with sizes", sizes, ""


def main() -> None:
    """Print the table."""
    print(f"One unit is {unit():.3f} s.\n\n| Workload | Seconds | Units | Target |\n|---|---|---|---|")
    for rows in (small_matrices, checkpoints, processes, similarities, orders, classes):
        for name, seconds, target in rows():
            print(f"| {name} | {seconds:.3g} | {seconds / unit():.3g} | {target} |", flush=True)


if __name__ == "__main__":
    main()
