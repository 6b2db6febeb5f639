"""The speed of the research calls. Run as `python -m benchmarks.research`."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import fieldjordan as fj
from benchmarks.timing import best, unit
from examples.generators import transition, xorshift1024, xoshiro256

Row = tuple[str, float, str]


def _timed(call: Callable[[], object]) -> float:
    return best(lambda _: call(), lambda: None)


def surveys() -> Iterator[Row]:
    """Time the census of 4 by 4 matrices over GF(2), and a sample on one process and on two."""
    census = fj.all_matrices(fj.GF(2), 4)
    yield "census of M(4, 2)", best(fj.survey, lambda: census), "20 units"
    with TemporaryDirectory() as folder:
        paths = (Path(folder, str(k)) for k in count())
        yield "the same with a checkpoint", _timed(lambda: fj.survey(census, checkpoint=next(paths))), ""
    sample = fj.random_matrices(fj.GF(2), 6, 200_000, seed=0)
    one = best(fj.survey, lambda: sample)
    yield "200,000 of M(6, 2), one process", one, ""
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        two = _timed(lambda: fj.survey(sample, executor=pool))
    yield f"the same on two processes: {one / two:.2f} times as fast", two, "1.7 times"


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
    for rows in (surveys, similarities, orders, classes):
        for name, seconds, target in rows():
            print(f"| {name} | {seconds:.3g} | {seconds / unit():.3g} | {target} |", flush=True)


if __name__ == "__main__":
    main()
