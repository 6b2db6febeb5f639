"""Benchmark matrices, named FIELD-SHAPE-N, such as gf2-random-2000. docs/internals/performance.md has the shapes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, count
from math import isqrt
from random import Random
from typing import Any

import numpy as np

import fieldjordan as fj

FIELDS = {
    "qq": "QQ",
    "gf2": "GF(2)",
    "gf3": "GF(3)",
    "gf251": "GF(251)",
    "gf243": "GF(3^5)",
    "gf256": "GF(2^8)",
    "gf65521": "GF(65521)",
    "gfp31": "GF(2^31 - 1)",
    "gfp61": "GF(2^61 - 1)",
    "goldilocks": "GF(2^64 - 2^32 + 1)",
    "gcm128": "GF(2^128, a^128 + a^7 + a^2 + a + 1)",
    "gfp255": "GF(2^255 - 19)",
    "gf2^32": "GF(2^32)",
    "gf3^20": "GF(3^20)",
    "gfp31^2": "GF((2^31 - 1)^2)",
    "sqrt2": "QQ(a, a^2 - 2)",
    "zeta5": "QQ(a, a^4 + a^3 + a^2 + a + 1)",
}
_Entries = Iterator[tuple[int, int, int]]


@dataclass(frozen=True)
class Workload:
    """A matrix, and its blocks where they were planted."""

    matrix: fj.Matrix[Any]
    blocks: list[tuple[fj.Poly[Any], int]] | None


def build(name: str, seed: int = 0) -> Workload:
    """Build a named matrix. A planted one is a block matrix in a random basis."""
    field_name, shape, size = name.split("-")
    field, n, rng = fj.parse_field(FIELDS[field_name]), int(size), Random(f"{seed} {name}")
    if shape == "twister":
        return Workload(_twister(), None)
    if shape in ("random", "fractions", "long"):
        return Workload(dense(field, shape, n, rng), None)
    if shape in _SPARSE_SHAPES:
        rows = [[0] * n for _ in range(n)]
        for i, j, value in _SPARSE_SHAPES[shape](n, rng):
            rows[i][j] += value
        return Workload(fj.Matrix(rows, field), None)
    blocks = _blocks(field, shape, n, rng)
    return Workload(_disguised(_block_rows(blocks, n), field, rng), blocks)


def dense(field: Any, shape: str, n: int, rng: Random) -> fj.Matrix[Any]:
    """Return a matrix of one of the shapes random, fractions and long."""
    if field.characteristic and field.order < 2**64:
        dtype = np.min_scalar_type(field.order - 1)
        return fj.Matrix(
            np.random.default_rng(rng.getrandbits(64)).integers(field.order, size=(n, n), dtype=dtype), field
        )

    def entry() -> object:
        if field.characteristic:
            return rng.randrange(field.order)
        if shape == "fractions":
            return Fraction(rng.randint(-99, 99), rng.randint(1, 99))
        if field is fj.QQ:
            return rng.randint(-(10**100), 10**100) if shape == "long" else rng.randint(-9, 9)
        return " + ".join(f"({rng.randint(-3, 3)})*a^{k}" for k in range(field.degree))

    return fj.Matrix([[entry() for _ in range(n)] for _ in range(n)], field)


def _laplacian(edges: Iterable[tuple[int, int]]) -> _Entries:
    for i, j in edges:
        yield from ((i, i, 1), (j, j, 1), (i, j, -1), (j, i, -1))


def _grid(n: int, rng: Random) -> _Entries:
    side = isqrt(n)
    across = [(i - 1, i) for i in range(n) if i % side]
    return _laplacian([*across, *((i - side, i) for i in range(side, n))])


def _acyclic(n: int, rng: Random) -> _Entries:
    label = rng.sample(range(n), n)
    yield from ((i, i, rng.randint(1, 5)) for i in label)
    for first, second in combinations(label, 2):
        if rng.randrange(n) < 6:
            yield first, second, 1


_SPARSE_SHAPES: dict[str, Callable[[int, Random], _Entries]] = {
    "diagonal": lambda n, rng: ((i, i, i + 1) for i in range(n)),
    "permutation": lambda n, rng: ((i, j, 1) for i, j in enumerate(rng.sample(range(n), n))),
    "cube": lambda n, rng: ((i, i ^ 1 << bit, 1) for i in range(n) for bit in range(n.bit_length() - 1)),
    "tree": lambda n, rng: _laplacian((i, rng.randrange(i)) for i in range(1, n)),
    "grid": _grid,
    "acyclic": _acyclic,
}


def _irreducible(field: Any, degree: int) -> fj.Poly[Any]:
    rng = Random(degree)
    for _ in count():
        lower = [field.random_element(rng) if field.characteristic else rng.randint(-2, 2) for _ in range(degree)]
        q = fj.Poly([*lower, 1], field)
        if [e for _, e in field.factor(q)] == [1]:
            break
    return q


def _blocks(field: Any, shape: str, n: int, rng: Random) -> list[tuple[fj.Poly[Any], int]]:
    def eigenvalue(r: int) -> fj.Poly[Any]:
        return fj.Poly([0, 1], field) - (r % field.characteristic if field.characteristic else r)

    if shape == "pairs":
        return [(eigenvalue(i // 2), 1) for i in range(n)]
    if shape in ("chain", "hook", "stairs"):
        long = {"chain": [n], "hook": [n // 2], "stairs": list(range(1, isqrt(2 * n)))}[shape]
        return [(eigenvalue(0), e) for e in long + [1] * (n - sum(long))]
    factors, longest = {
        "split": ([eigenvalue(r) for r in range(-2, 3)], 8),
        "mixed": ([*map(eigenvalue, range(3)), *(_irreducible(field, d) for d in (2, 3, 4))], 6),
        "unipotent": ([eigenvalue(1)], 2),
    }[shape]
    blocks = []
    while n:
        q, e = rng.choice(factors), rng.randint(1, longest)
        if q.degree * e <= n:
            blocks.append((q, e))
            n -= q.degree * e
    return blocks


def _block_rows(blocks: list[tuple[fj.Poly[Any], int]], n: int) -> list[list[Any]]:
    rows: list[list[Any]] = [[0] * n for _ in range(n)]
    corner = 0
    for q, e in blocks:
        d = q.degree
        for k in range(d * e):
            i = corner + k
            rows[i][i - k % d + d - 1] = -q.coefficients[k % d]
            if k % d:
                rows[i][i - 1] = 1
            if k >= d:
                rows[i - d][i] = 1
        corner += d * e
    return rows


def _disguised(rows: list[list[Any]], field: Any, rng: Random) -> fj.Matrix[Any]:
    n = len(rows)
    if field.characteristic:
        while (basis := dense(field, "random", n, rng)).rank() < n:
            pass
        return basis @ fj.Matrix(rows, field) @ basis.inverse()
    for _ in range(4 * n if n > 1 else 0):  # Elementary steps keep the entries integers of a few digits.
        (i, j), sign = rng.sample(range(n), 2), rng.choice((1, -1))
        for k in range(n):
            rows[k][j] += sign * rows[k][i]
        rows[i] = [x - sign * y for x, y in zip(rows[i], rows[j], strict=True)]
    return fj.Matrix(rows, field)


def _twister() -> fj.Matrix[Any]:
    """Return the map from (top bit of x[0], x[1], ..., x[623]) to the same bits one word later."""
    n = 19937
    step = np.zeros((n, n), np.uint8)
    kept = np.arange(n - 32)
    step[kept, kept + 32] = 1
    y = [*range(1, 32), 0]  # The state's positions of the low 31 bits of x[1], then of the top bit of x[0].
    for bit in range(32):
        row = step[n - 32 + bit]
        row[1 + 32 * 396 + bit] ^= 1
        row[y[0]] ^= 0x9908B0DF >> bit & 1
        if bit < 31:
            row[y[bit + 1]] ^= 1
    return fj.Matrix(step, fj.GF(2))
