"""Verified rational Jordan forms over number fields and function fields: `python -m benchmarks.fields`."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

import galois
import sympy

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


class Four:
    """GF(4) as a user would write it, with no kernel."""

    characteristic, order = 2, 4

    def element(self, value: int) -> int:
        return value

    def add(self, a: int, b: int) -> int:
        return a ^ b

    def neg(self, a: int) -> int:
        return a

    def mul(self, a: int, b: int) -> int:
        return a and b and (a + b - 2) % 3 + 1

    def inv(self, a: int) -> int:
        return (1 - a) % 3 + 1

    def random_element(self, rng: Random) -> int:
        return rng.randrange(4)


def plugged_in() -> None:
    """Print the same forms over a field that computes elsewhere, and over the equal field of ours."""
    roots = sympy.QQ.algebraic_field(sympy.sqrt(2))
    over_roots = fj.Matrix(dense(fj.NumberField("sqrt(2)"), 12)).to_domain_matrix(roots)
    print("\n| field | n | seconds | on the equal built-in field |\n|---|---:|---:|---:|")
    for name, field, ours, data in (
        ("`GaloisField`, GF(256)", fj.GaloisField(galois.GF(256)), fj.GF(256), _numbers(256, 50)),
        ("`SymPyField`, QQ(sqrt(2))", fj.SymPyField(roots), roots, over_roots),
        ("a user's GF(4)", Four(), fj.GF(4), _numbers(4, 300)),
    ):
        times = [best(fj.rational_jordan_form, partial(fj.Matrix, data, over)) for over in (field, ours)]
        print(f"| {name} | {data.shape[0]} | {times[0]:.3g} | {times[1]:.3g} |", flush=True)


def _numbers(order: int, n: int) -> Any:
    return fj.random_matrix(fj.GF(order), n, seed=1).to_numpy()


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
    plugged_in()


if __name__ == "__main__":
    main()
