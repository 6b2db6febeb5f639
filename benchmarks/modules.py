"""The MeatAxe beside GAP's `MTX.CompositionFactors`. Run as `python -m benchmarks.modules`, which takes `--no-gap`."""

import shutil
import subprocess
import sys
from functools import partial
from itertools import combinations

import numpy as np

import fieldjordan as fj
from benchmarks.timing import best, unit

#: The symmetric group of degree n on its k-subsets over GF(q), as (n, k, q), and the target in units.
WORKLOADS = {
    (8, 3, 2): 0.3,
    (10, 4, 4): 1,
    (12, 4, 5): 3,
    (12, 6, 2): 4,
    (12, 6, 3): 6,
    (14, 5, 2): 10,
    (10, 5, 65521): 3,
}

_GAP = """
field := GF({q});;
generators := List({images}, images -> PermutationMat(PermList(images + 1), Length(images), field));;
generators := List(generators, a -> ImmutableMatrix(field, a));;
times := [];;
repeat
    module := GModuleByMats(generators, field);;
    start := Runtime();;
    factors := MTX.CompositionFactors(module);;
    Add(times, Runtime() - start);
until Length(times) = 3 or Minimum(times) > 5000;;
Print(Minimum(times), "\\n");
for factor in factors do Print(factor.dimension, "\\n"); od;
"""


def subset_images(n: int, k: int) -> list[list[int]]:
    """Return how a transposition and an n-cycle permute the k-subsets of n points."""
    places = {frozenset(subset): i for i, subset in enumerate(combinations(range(n), k))}
    moves = [1, 0, *range(2, n)], [*range(1, n), 0]
    return [[places[frozenset(move[x] for x in subset)] for subset in places] for move in moves]


def on_subsets(n: int, k: int, field: fj.Field[fj.FiniteElement]) -> list[fj.Matrix[fj.FiniteElement]]:
    """Return the two permutation matrices."""
    return [fj.Matrix(np.eye(len(images), dtype=np.uint8)[images], field) for images in subset_images(n, k)]


def in_gap(n: int, k: int, q: int) -> tuple[float, list[int]]:
    """Return GAP's best processor time in seconds, and the dimensions of the factors that it finds."""
    script = _GAP.format(q=q, images=subset_images(n, k))
    done = subprocess.run(
        ["gap", "-q", "-A", "--quitonbreak"], input=script, capture_output=True, text=True, check=True
    )
    milliseconds, *dimensions = map(int, done.stdout.split())
    return milliseconds / 1000, sorted(dimensions)


def main() -> None:
    """Print the table. The two programs must agree on the factors' dimensions."""
    with_gap = "--no-gap" not in sys.argv and shutil.which("gap") is not None
    print(f"One unit is {unit():.3f} s.\n")
    print("| Module | Dimension | Seconds | Units | Target | GAP's seconds |\n|---|--:|--:|--:|--:|--:|")
    for (n, k, q), target in WORKLOADS.items():
        generators = on_subsets(n, k, fj.GF(q))
        seconds = best(fj.Module.composition_factors, partial(fj.Module, generators))
        module, peer = fj.Module(generators), "not run"
        if with_gap:
            theirs, dimensions = in_gap(n, k, q)
            if dimensions != [factor.dimension for factor, count in module.composition_factors() for _ in range(count)]:
                raise SystemExit(f"GAP finds other dimensions: {dimensions}")
            peer = f"{theirs:.3g}"
        cells = f"S{n} on {k}-subsets over GF({q})", module.dimension, f"{seconds:.3g}", f"{seconds / unit():.3g}"
        print("|", " | ".join(map(str, (*cells, target, peer))), "|", flush=True)


if __name__ == "__main__":
    main()
