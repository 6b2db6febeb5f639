"""The time and the steps that `jordan_cases` takes on some families: python -m benchmarks.cases."""

from argparse import ArgumentParser
from collections.abc import Callable
from random import Random
from time import perf_counter

import fieldjordan as fj
from benchmarks.timing import unit

Rows = list[list[object]]


def square(n: int, entry: Callable[[int, int], object]) -> Rows:
    return [[entry(i, j) for j in range(n)] for i in range(n)]


def dense(n: int, *terms: str) -> Rows:
    """Return a matrix whose entries are random combinations of 1 and these terms."""
    rng = Random(n)
    return square(n, lambda i, j: " + ".join(f"({rng.randint(-9, 9)})*{term}" for term in ("1", *terms)))


def gain_and_loss(n: int) -> Rows:
    ends = {0: "I*g", n - 1: "-I*g"}
    return square(n, lambda i, j: "k" if abs(i - j) == 1 else ends.get(i, 0) if i == j else 0)


FAMILIES = {
    "damped spring": [[0, 1], ["-k/m", "-c/m"]],
    "Bloch equations, 4 parameters": [["-a", "d", 0], ["-d", "-a", "w"], [0, "-w", "-b"]],
    "chain of 10 with gain and loss": gain_and_loss(10),
    "general nilpotent 5 by 5": square(5, lambda i, j: f"a{i}{j}" if j > i else 0),
    "general 3 by 3": square(3, lambda i, j: f"a{i}{j}"),
    "dense 4 by 4, linear in 2 parameters": dense(4, "a", "b"),
    "Kac-Murdock-Szegő, n = 20": square(20, lambda i, j: f"r^{abs(i - j)}"),
    "dense 20 by 20, linear in k": dense(20, "k"),
    "dense 20 by 20, linear in k over QQ(I)": dense(20, "I*k"),
    "general 4 by 4": square(4, lambda i, j: f"a{i}{j}"),
}


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="only the families whose name holds this text")
    only = parser.parse_args().only
    fj.jordan_cases([["I", "k"], [1, 0]])  # Imports are not timed.
    print("| Family | Cases | Million steps | Seconds | Units |\n|---|--:|--:|--:|--:|")
    for name, rows in FAMILIES.items():
        if only not in name:
            continue
        a, start = fj.Matrix(rows), perf_counter()
        try:
            cases = fj.jordan_cases(a)
            count, steps = str(len(cases)), f"{cases.steps / 1e6:.2f}"
        except fj.LimitError:
            count, steps = "LimitError", "the limit"
        seconds = perf_counter() - start
        print(f"| {name} | {count} | {steps} | {seconds:.3g} | {seconds / unit():.3g} |", flush=True)


if __name__ == "__main__":
    main()
