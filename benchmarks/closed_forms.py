"""Jordan forms and exp(tA) beside SymPy, then large closed forms: python -m benchmarks.closed_forms.

Each SymPy run has a process of its own and a time limit. Imports are not timed on either side.
"""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

import numpy as np
import sympy

import fieldjordan as fj
from benchmarks.timing import best, peer_seconds, unit

Rows = list[list[Any]]


def random_rows(n: int) -> Rows:
    rng = Random(n)
    return [[rng.randint(-9, 9) for _ in range(n)] for _ in range(n)]


def mixed_rows() -> Rows:
    """Return a 20 by 20 matrix with linked blocks of factors of degree 1 to 4, hidden by integer shears."""
    x, rng = sympy.Symbol("x"), Random(0)
    powers = [(x + 1) ** 4, (x**2 + x + 1) ** 3, (x**3 - x - 1) ** 2, x**4 - 10 * x**2 + 1]
    a = sympy.diag(*(sympy.Matrix.companion(sympy.Poly(f, x)) for f in powers))
    for _ in range(80):
        (i, j), c = rng.sample(range(20), 2), rng.choice((-1, 1))
        a[i, :] += c * a[j, :]
        a[:, j] -= c * a[:, i]
    return [[int(e) for e in row] for row in a.tolist()]


def cases() -> list[tuple[str, str, Rows]]:
    k, m, c = sympy.symbols("k m c")
    return [
        *(("jordan_form", f"random, n = {n}", random_rows(n)) for n in (3, 4, 5, 20, 50)),
        ("jordan_form", "3 by 3 with sqrt(2)", [[sympy.sqrt(2), 1, 0], [0, 1, 1], [1, 0, 2]]),
        *(("matrix_exp", f"random, n = {n}", random_rows(n)) for n in (3, 5)),
        ("matrix_exp", "mixed blocks, n = 20", mixed_rows()),
        ("matrix_exp", "damped spring, 3 parameters", [[0, 1], [-k / m, -c / m]]),
        ("matrix_exp", "3 by 3, cubic in a parameter", [[k, 1, 0], [0, 1, 1], [1, 0, 2]]),
    ]


def _in_sympy(call: str, rows: Rows) -> Callable[[], object]:
    a = sympy.Matrix(rows)
    return a.jordan_form if call == "jordan_form" else lambda: (a * sympy.Symbol("t")).exp()


def sympy_seconds(call: str, rows: Rows, limit: float) -> str:
    return peer_seconds(_in_sympy, (call, rows), limit)


def _written(call: Callable[[Any], Any], a: Any) -> object:
    """Compute and convert from nothing: SymPy's cache would otherwise serve every run after the first."""
    sympy.core.cache.clear_cache()
    result = call(a)
    return [m.to_sympy() for m in result] if call is fj.jordan_form else result.to_sympy()


def long_calls() -> list[tuple[str, Callable[[], object]]]:
    """Return whole jobs, from the raw data to the formula or the value."""
    k, w, g = sympy.symbols("k0:28"), sympy.Symbol("w"), sympy.Symbol("g")

    def chain(n: int, loss: int) -> Any:
        return sympy.Matrix(n, n, lambda i, j: -k[i] - loss * k[i + 14] if i == j else k[j] if i == j + 1 else 0)

    raising = sympy.Matrix(21, 21, lambda i, j: sympy.sqrt(j * (21 - j)) if j == i + 1 else 0)
    ladder = sympy.Matrix(20, 20, lambda i, j: sympy.sqrt(j) if j == i + 1 else 0)
    written = {
        "16 symbols on a diagonal": sympy.diag(*k[:16]),
        "a decay chain of 14": chain(14, 0),
        "the same with 14 losses": chain(14, 1),
        "spin 10": (raising + raising.T) / 2,
        "a + a†, 20 levels": ladder + ladder.T,
        "w a†a + g a, 20 levels": w * ladder.T * ladder + g * ladder,
    }
    dense, doubled = random_rows(60), np.kron(random_rows(30), [[1, 1], [0, 1]])
    return [
        *((f"exp of {name}, with `to_sympy()`", partial(_written, fj.matrix_exp, a)) for name, a in written.items()),
        ("exp of a dense 60 by 60, evaluated", lambda: fj.matrix_exp(dense).evaluate(t=0.1)),
        ("Jordan-Chevalley, n = 60", lambda: fj.jordan_chevalley(doubled)),
    ]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each SymPy run; 0 leaves SymPy out")
    limit = parser.parse_args().limit
    print("| Call | Matrix | Seconds with `to_sympy()` | Units | SymPy, seconds |\n|---|---|---|---|---|")
    for name, label, rows in cases():  # A closed form is computed at its first use, so the call alone says nothing.
        call, a = getattr(fj, name), fj.Matrix(rows)
        seconds = best(partial(_written, call), lambda a=a: a)
        theirs = sympy_seconds(name, rows, limit) if limit else "not run"
        print(f"| `{name}` | {label} | {seconds:.3g} | {seconds / unit():.3g} | {theirs} |", flush=True)
    print("\n| Job | Seconds | Units |\n|---|---|---|")
    for label, job in long_calls():
        seconds = best(lambda job: job(), lambda job=job: job)
        print(f"| {label} | {seconds:.3g} | {seconds / unit():.3g} |", flush=True)


if __name__ == "__main__":
    main()
