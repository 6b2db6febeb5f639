"""Smith and Kronecker forms, Sylvester's equation and inverses modulo m, beside PARI and SymPy.

Run as `python -m benchmarks.pencils`. Each peer has a process of its own and a time limit. Reading is not timed.
"""

import shutil
import subprocess
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any, NamedTuple

import numpy as np

import fieldjordan as fj
from benchmarks import workloads
from benchmarks.timing import peer_seconds, print_table

PRIME = fj.GF(65521)


class Row(NamedTuple):
    """One job: our call on fresh data, its target in units, and PARI's call on M. SymPy runs the Smith forms."""

    name: str
    call: Callable[[Any], object]
    data: Callable[[], Any]
    target: float | None = None
    pari: str | None = None


def diagonal(m: Any) -> object:
    return fj.smith_form(m).diagonal


def with_transforms(m: Any) -> object:
    form = fj.smith_form(m)
    return form.U, form.V


def kronecker(pair: tuple[fj.Matrix, fj.Matrix]) -> object:
    return fj.kronecker_form(*pair).U


def random_matrices(field: Any, n: int, count: int) -> list[fj.Matrix]:
    return [fj.random_matrix(field, n, seed=k) for k in range(count)]


def polynomials(field: Any, n: int, degree: int) -> Callable[[], fj.PolyMatrix]:
    return lambda: fj.PolyMatrix.from_coefficients(random_matrices(field, n, degree + 1))


def workload(name: str) -> Callable[[], fj.Matrix]:
    return lambda: workloads.build(name).matrix


def shears(field: Any, n: int, rng: Random) -> fj.Matrix:
    """Return a matrix that is dense enough to hide a structure, and over QQ has a short inverse."""
    if field.characteristic:
        return fj.random_matrix(field, n, seed=rng.randrange(2**30), invertible=True)
    rows = np.eye(n, dtype=int)
    for _ in range(3 * n):
        i, j = rng.sample(range(n), 2)
        rows[i] += rng.choice((-1, 1)) * rows[j]
    return fj.Matrix(rows)


def pencil(finite: str, scale: int) -> Callable[[], tuple[fj.Matrix, ...]]:
    """Return a hidden pencil with this finite part, and chains of every kind whose lengths are up to 3 `scale`."""

    def build() -> tuple[fj.Matrix, ...]:
        j, rng = workloads.build(finite).matrix, Random(0)
        parts = [(np.eye(e, e + 1, 1, int), np.eye(e, e + 1, 0, int)) for e in (1, scale, 2 * scale)]
        parts += [(np.eye(k, dtype=int), np.eye(k, k, 1, int)) for k in (2 * scale, scale, 1)]
        parts += [(np.eye(e + 1, e, -1, int), np.eye(e + 1, e, 0, int)) for e in (scale, 3 * scale)]
        sides = zip((j, j**0), zip(*parts, strict=True), strict=True)
        pair = [fj.Matrix.block_diagonal([first, *(fj.Matrix(b, j.field) for b in rest)]) for first, rest in sides]
        u, v = (shears(j.field, n, rng) for n in pair[0].shape)
        return tuple(u @ m @ v for m in pair)

    return build


def odd_diagonal(n: int) -> fj.Matrix:
    rng = Random(0)
    return fj.Matrix([[2 * rng.getrandbits(63) + (i == j) for j in range(n)] for i in range(n)])


def rows() -> Iterator[Row]:
    yield Row("Smith with U and V, 100 by 100 integers", with_transforms, workload("qq-random-100"), 2, "matsnf(M, 1)")
    yield Row("the sandpile group of a 20 by 20 grid", diagonal, workload("qq-grid-400"), 3, "matsnf(M)")
    for field, n, degree, call, target in (
        (fj.QQ, 10, 2, with_transforms, 1),
        (fj.QQ, 30, 2, diagonal, 3),
        (PRIME, 40, 5, with_transforms, 5),
        (PRIME, 100, 10, diagonal, 5),
    ):
        what, flag = ("the Smith diagonal", 2) if call is diagonal else ("Smith with U and V", 3)
        name = f"{what}, {n} by {n} of degree {degree} over {field}"
        yield Row(name, call, polynomials(field, n, degree), target, f"matsnf(M, {flag})")
    yield Row("Kronecker, 504 by 505 over GF(65521)", kronecker, pencil("gf65521-mixed-300", 20), 8)
    yield Row("Kronecker, 48 by 49 over QQ", kronecker, pencil("qq-mixed-24", 2), 8)
    yield Row("Kronecker, random 30 by 30 over QQ", kronecker, lambda: random_matrices(fj.QQ, 30, 2))
    yield Row(
        "Sylvester, n = 500 over GF(65521)", lambda m: fj.solve_sylvester(*m), lambda: random_matrices(PRIME, 500, 3), 5
    )
    yield Row(
        "the inverse modulo 2^64, n = 200",
        lambda a: a.inverse(modulus=2**64),
        lambda: odd_diagonal(200),
        None,
        "matinvmod(M, 2^64)",
    )


def pari_seconds(row: Row, limit: int) -> str:
    if row.pari is None or not shutil.which("gp"):
        return "skipped" if row.pari else "none"
    m = row.data()
    p, entries = m.field.characteristic, ";".join(",".join(map(str, line)) for line in m)
    script = f"""M = [{entries}]{f" * Mod(1, {p})" if p else ""};
        gettime(); answer = alarm({limit}, {row.pari});
        print(if(type(answer) == "t_ERROR", if(errname(answer) == "e_ALARM", -1, -2), gettime()))
    """
    settings = ["-q", "-f", "-D", "parisizemax=4G", "-D", "parisize=512M", "-D", "debugmem=0"]
    printed = subprocess.run(["gp", *settings], input=script, capture_output=True, text=True).stdout.strip()
    return f"{int(printed) / 1000:.3g}" if printed.isdigit() else f"over {limit}" if printed == "-1" else "fails"


def _in_sympy(m: Any, is_whole: bool) -> Callable[[], object]:
    import sympy
    from sympy.polys.matrices import DomainMatrix, normalforms

    p = m.field.characteristic
    domain = (sympy.GF(p) if p else sympy.QQ)[sympy.Symbol("x")] if isinstance(m, fj.PolyMatrix) else sympy.ZZ
    theirs = DomainMatrix([list(map(domain.from_sympy, row)) for row in m.to_sympy().tolist()], m.shape, domain)
    return partial(normalforms.smith_normal_decomp if is_whole else normalforms.invariant_factors, theirs)


def sympy_seconds(row: Row, limit: int) -> str:
    if row.call not in (diagonal, with_transforms):
        return "none"
    return peer_seconds(_in_sympy, (row.data(), row.call is with_transforms), limit)


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks.pencils", description=__doc__)
    parser.add_argument("--limit", type=int, default=20, help="the seconds that a peer gets (default 20)")
    limit = parser.parse_args().limit
    print_table(rows(), {"PARI": partial(pari_seconds, limit=limit), "SymPy": partial(sympy_seconds, limit=limit)})


if __name__ == "__main__":
    main()
