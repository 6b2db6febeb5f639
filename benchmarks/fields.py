"""Verified rational Jordan forms over number fields and function fields: `python -m benchmarks.fields`."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

import fieldjordan as fj
from benchmarks.timing import best, unit

Rows = list[list[Any]]


def dense(field: Any, n: int) -> Rows:
    """Return entries whose coefficients are from -3 to 3."""
    rng = Random(n)
    return [
        [field._from_coefficients([rng.randint(-3, 3) for _ in range(field.degree)]) for _ in range(n)]
        for _ in range(n)
    ]


def hidden_blocks(field: Any, n: int) -> Rows:
    """Return Jordan blocks of up to 4 rows for three eigenvalues, hidden by shears."""
    rng, g, zero = Random(n), next(iter(field.generators.values())), field.element(0)
    rows, at = [[zero] * n for _ in range(n)], 0
    while at < n:
        value, size = rng.choice([g, 1 - g, zero + 2]), min(rng.randint(1, 4), n - at)
        for i in range(at, at + size):
            rows[i][i] = value
            if i > at:
                rows[i - 1][i] = zero + 1
        at += size
    for _ in range(3 * n):
        (i, j), c = rng.sample(range(n), 2), rng.choice([1, -1, 1, -1, g])
        rows[i] = [x + y * c for x, y in zip(rows[i], rows[j], strict=True)]
        for row in rows:
            row[j] -= row[i] * c
    return rows


def scattered(field: Any, n: int) -> Rows:
    """Return small integers and parameters."""
    rng = Random(n)
    return [[rng.choice([-1, 0, 1, 2, *field.generators.values()]) for _ in range(n)] for _ in range(n)]


def circulant(field: Any, n: int) -> Rows:
    """Return the circulant of the last n generators."""
    row = [*field.generators.values()][-n:]
    return [row[-i:] + row[:-i] for i in range(n)]


CYCLOTOMIC = "QQ(a, a^4 + a^3 + a^2 + a + 1)"
CASES: list[tuple[str, Callable[[Any, int], Rows], int]] = [
    ("QQ(a, a^2 - 2)", dense, 30),
    ("QQ(a, a^2 - 2)", dense, 100),
    ("QQ(a, a^2 - 2)", hidden_blocks, 60),
    (CYCLOTOMIC, dense, 20),
    (CYCLOTOMIC, hidden_blocks, 40),
    ("QQ(I, sqrt(2), sqrt(3), sqrt(5))", dense, 8),
    ("QQ(k, w)", scattered, 10),
    ("QQ(k)", hidden_blocks, 12),
    ("GF(2)(t)", scattered, 12),
    (f"{CYCLOTOMIC}(p, q, r, s, t)", circulant, 5),
]


def main() -> None:
    """Print the table."""
    print("| field | matrix | n | seconds | units |\n|---|---|---:|---:|---:|")
    for text, build, n in CASES:
        field = fj.parse_field(text)
        seconds = best(fj.rational_jordan_form, partial(fj.Matrix, build(field, n), field))
        print(
            f"| `{text}` | {build.__name__.replace('_', ' ')} | {n} | {seconds:.3g} | {seconds / unit():.3g} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
