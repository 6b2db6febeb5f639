"""Planted polynomial matrices and pencils, and arithmetic on them that uses nothing of the package under test."""

import shutil
import subprocess

import pytest

import fieldjordan as fj
from tests.support import FIELD_NAMES, BareField, Four, Fractions, draw, field_named

OWN_FIELDS = {"bare": lambda: BareField(5), "fractions": Fractions, "four": Four}
ALL_FIELDS = [*FIELD_NAMES, *OWN_FIELDS, "QQ(k)", "GF(3)(t)"]
needs_pari = pytest.mark.skipif(not shutil.which("gp"), reason="needs PARI")


def any_field(name):
    return OWN_FIELDS[name]() if name in OWN_FIELDS else field_named(name)


def pari(lines):
    """Return what PARI prints for each expression."""
    script = "".join(f"print({line})\n" for line in lines)
    return subprocess.run(
        ["gp", "-q", "-f"], input=script, capture_output=True, text=True, check=True
    ).stdout.splitlines()


def in_pari(rows):
    return "Mat([" + ";".join(",".join(map(str, row)) for row in rows) + "])"


def random_matrix(field, height, width, rng):
    rows = [[draw(field, rng) for _ in range(width)] for _ in range(height)]
    return fj.Matrix(rows, field) if height and width else fj.Matrix.zeros(field, height, width)


def invertible(field, n, rng):
    rows = fj.Matrix.identity(field, n).tolist()
    for _ in range(3 * n if n > 1 else 0):
        i, j = rng.sample(range(n), 2)
        c = draw(field, rng) if hasattr(field, "random_element") and field.characteristic else field.element(1)
        rows[i] = [field.add(x, field.mul(c, y)) for x, y in zip(rows[i], rows[j], strict=True)]
    return fj.Matrix(rows, field)


def times(a, b):
    """Multiply rows of `Poly`."""
    return [
        [sum((f * g for f, g in zip(row, column, strict=True)), row[0] * 0) for column in zip(*b, strict=True)]
        for row in a
    ]


def unimodular(field, n, rng):
    rows = [[fj.Poly([int(i == j)], field) for j in range(n)] for i in range(n)]
    for step in range(2 * n if n > 1 else 0):
        i, j = rng.sample(range(n), 2)
        c = fj.Poly([draw(field, rng), int(step % 3 == 0)], field)
        rows[i] = [f + c * g for f, g in zip(rows[i], rows[j], strict=True)]
    return rows


def hidden(diagonal, height, width, field, rng):
    """Return a polynomial matrix that is equivalent to this diagonal."""
    zero = fj.Poly([], field)
    d = [[diagonal[i] if i == j < len(diagonal) else zero for j in range(width)] for i in range(height)]
    return fj.PolyMatrix(times(times(unimodular(field, height, rng), d), unimodular(field, width, rng)), field)


def canonical_pair(field, columns, j, infinite, rows):
    def ones(height, width, offset):
        cells = [[int(b - a == offset) for b in range(width)] for a in range(height)]
        return fj.Matrix(cells, field) if height and width else fj.Matrix.zeros(field, height, width)

    parts = [(ones(e, e + 1, 1), ones(e, e + 1, 0)) for e in columns] + [(j, ones(*j.shape, 0))]
    parts += [(ones(k, k, 0), ones(k, k, 1)) for k in infinite] + [
        (ones(e + 1, e, -1), ones(e + 1, e, 0)) for e in rows
    ]
    return tuple(map(fj.Matrix.block_diagonal, zip(*parts, strict=True)))
