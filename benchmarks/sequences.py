"""Recurrences, subfields, long polynomials and the structure of modules, beside GAP.

Run as `python -m benchmarks.sequences`. GAP has a process of its own and a time limit. Reading is not timed.
"""

import shutil
import subprocess
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any, NamedTuple

import fieldjordan as fj
from benchmarks.modules import on_subsets
from benchmarks.timing import print_table

TWO = fj.GF(2)
#: The symmetric group of degree n on its k-subsets over GF(q), as (n, k, q), and the target in units.
MODULES = {(6, 2, 2): 0.5, (8, 3, 2): 1, (8, 4, 3): 1.5, (9, 3, 3): 1.5, (10, 4, 2): 3, (12, 4, 2): 8}


class Row(NamedTuple):
    """One job: our call on fresh data, its target in units, and a function that writes GAP's data and call."""

    name: str
    call: Callable[[Any], object]
    data: Callable[[], Any]
    target: float | None = None
    gap: Callable[[Any], tuple[str, str]] | None = None


def twister_bits() -> list[int]:
    rng = Random(0)
    return [rng.getrandbits(32) & 1 for _ in range(2 * 19937)]


def random_terms(order: int, count: int) -> list[int]:
    rng = Random(0)
    return [rng.randrange(order) for _ in range(count)]


def integer_sequence(degree: int) -> list[int]:
    coefficients, terms = [c - 3 for c in random_terms(7, degree)], [0] * (degree - 1) + [1]
    for _ in range(degree):
        terms.append(sum(c * term for c, term in zip(coefficients, terms[-degree:], strict=True)))
    return terms


def binary(text: str) -> Callable[[], fj.Poly]:
    return partial(fj.Poly, text, TWO)


def hidden(generators: list[fj.Matrix]) -> fj.Module:
    basis = fj.random_matrix(generators[0].field, generators[0].shape[0], seed=0, invertible=True)
    inverse = basis.inverse()
    return fj.Module([inverse @ a @ basis for a in generators])


def subsets(n: int, k: int, q: int) -> fj.Module:
    return hidden(on_subsets(n, k, fj.GF(q)))


def string_module(m: int) -> fj.Module:
    """Return the Klein group's indecomposable module of dimension 2 m + 1, with m^2 + m + 1 endomorphisms."""
    socle, top = fj.Matrix.identity(TWO, m), fj.Matrix.identity(TWO, m + 1)
    return hidden([fj.Matrix.block([[socle, corner], [0, top]]) for corner in (top[:m], top[1:])])


def structure(module: fj.Module) -> object:
    return module.socle(), module.radical(), module.indecomposables()


def structure_in_gap(module: fj.Module) -> tuple[str, str]:
    field = f"GF({module.field.order})"
    matrices = ", ".join(fj.format_matrix(a.T, "gap").strip().rstrip(";") for a in module.generators)
    data = f"GModuleByMats(List([{matrices}], a -> ImmutableMatrix({field}, a)), {field})"
    return data, "[MTX.BasisSocle(M), MTX.BasisRadical(M), MTX.Indecomposition(M)]"


def rows() -> Iterator[Row]:
    yield Row("the Mersenne Twister's polynomial", partial(fj.berlekamp_massey, field=TWO), twister_bits, 1)
    for name, order, count in (("2", 2, 10**6), ("65521", 65521, 20_000), ("2^127 - 1", 2**127 - 1, 4000)):
        call = partial(fj.berlekamp_massey, field=fj.GF(order))
        yield Row(f"the recurrence of {count} random terms over GF({name})", call, partial(random_terms, order, count))
    yield Row("a recurrence of degree 500 over QQ", fj.berlekamp_massey, partial(integer_sequence, 500))
    yield Row(
        "a 500 by 500 matrix over GF(256) in bits",
        fj.Matrix.restrict_scalars,
        partial(fj.random_matrix, fj.GF(256), 500, seed=0),
    )
    yield Row("x^44497 + x^8575 + 1 is primitive", fj.is_primitive, binary("x^44497 + x^8575 + 1"), 3)
    yield Row("x^132049 + x^7000 + 1 is primitive", fj.is_primitive, binary("x^132049 + x^7000 + 1"), 25)
    yield Row("x^132049 + x^7001 + 1 is reducible", fj.Poly.is_irreducible, binary("x^132049 + x^7001 + 1"), 25)
    yield Row("the Mersenne Twister's is primitive", fj.is_primitive, lambda: fj.berlekamp_massey(twister_bits(), TWO))
    yield Row("the factors of x^57637 - 1", fj.Poly.factor, binary("x^57637 - 1"), 1)
    yield Row("the 4115 factors of x^65535 - 1", fj.Poly.factor, binary("x^65535 - 1"))
    yield Row("the factors of x^44497 + x^8576 + 1", fj.Poly.factor, binary("x^44497 + x^8576 + 1"))
    for (n, k, q), target in MODULES.items():
        name = f"socle, radical and summands of S{n} on {k}-subsets over GF({q})"
        yield Row(name, structure, partial(subsets, n, k, q), target, structure_in_gap)
    name = "the same for the Klein group's module of dimension 101"
    yield Row(name, structure, partial(string_module, 50), None, structure_in_gap)
    yield Row(
        "the cyclic codes of length 63 and dimension 7",
        lambda module: list(module.submodules(dimension=7)),
        lambda: fj.Module([fj.Matrix.companion(fj.Poly("x^63 - 1", TWO))]),
        3,
    )


def gap_seconds(row: Row, limit: int) -> str:
    if row.gap is None or not shutil.which("gap"):
        return "skipped" if row.gap else "none"
    data, call = row.gap(row.data())
    script = f"M := {data};; start := Runtime();; answer := {call};; Print(Runtime() - start);"
    try:
        done = subprocess.run(
            ["gap", "-q", "-A", "--quitonbreak"], input=script, capture_output=True, text=True, timeout=limit
        )
    except subprocess.TimeoutExpired:
        return f"over {limit}"
    return f"{int(done.stdout) / 1000:.3g}" if done.stdout.strip().isdigit() else "fails"


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks.sequences", description=__doc__)
    parser.add_argument("--limit", type=int, default=60, help="the seconds that GAP gets, with its start (default 60)")
    limit = parser.parse_args().limit
    print_table(rows(), {"GAP": partial(gap_seconds, limit=limit)})


if __name__ == "__main__":
    main()
