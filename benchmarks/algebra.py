"""Time the ordinary algebra, and the long calls that no other table has. Run as `python -m benchmarks.algebra`."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import Any

import fieldjordan as fj
from benchmarks import timing, workloads

_Row = tuple[str, Callable[[], object]]


def _linear() -> Iterator[_Row]:
    for p, n in ((2, 2000), (65521, 1000)):
        a = fj.random_matrix(fj.GF(p), n, seed=0, invertible=True)
        singular = a[:, [*range(n - 5), *range(5)]]
        yield f"`kernel`, n = {n} over GF({p})", singular.kernel
        yield f"`det`, n = {n} over GF({p})", a.det
        yield f"`solve`, n = {n} over GF({p})", lambda a=a: a.solve(a[:, :3])
    rational = workloads.build("qq-random-200").matrix
    yield "`det`, n = 200 over QQ", lambda: rational.T.det()
    yield "`inverse`, n = 200 over QQ", rational.inverse
    small = fj.random_matrix(fj.GF(4), 40, seed=0)
    yield "`kron`, 40 by 40 over GF(4)", lambda: small.kron(small)


def _elements(field: fj.GF) -> Callable[[], None]:
    x, y = field.element(3), field.element(99)

    def loop() -> None:
        for _ in range(10**6):
            x - y * x

    return loop


def _reloaded(a: fj.Matrix[Any]) -> object:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "form.json")
        fj.jordan_form(a).save(path)
        return fj.load(path)


def _long_calls() -> Iterator[_Row]:
    yield "factor x^12323 - 1 over GF(2)", fj.Poly("x^12323 - 1", fj.GF(2)).factor
    dense = workloads.build("qq-random-50").matrix
    yield "a Jordan form of n = 50, saved and loaded", lambda: _reloaded(dense)
    field, rng = fj.NumberField("a^40 - a - 1"), Random(0)
    entries = [[" + ".join(f"{rng.randrange(7)}*a^{k}" for k in range(40)) for _ in range(6)] for _ in range(6)]
    high = fj.Matrix(entries, field)
    yield "the form of n = 6 over a field of degree 40", lambda: fj.rational_jordan_form(high)
    yield "the inverse of that matrix", high.inverse
    links = [f"sqrt({k * (21 - k)})/2" for k in range(21)]
    spin = fj.Matrix([[links[max(i, j)] if abs(i - j) == 1 else 0 for j in range(21)] for i in range(21)])
    yield "the Jordan form of spin 10", lambda: fj.jordan_form(spin).J.to_sympy()
    chain = [[f"-k{i} - m{i}" if i == j else f"k{j}" if i == j + 1 else 0 for j in range(10)] for i in range(10)]
    yield "the Jordan form of a decay chain of 10 with losses, in SymPy", lambda: fj.jordan_form(chain).P.to_sympy()


def main() -> None:
    elements = [(f"a million of `x - y*x` over GF({q})", _elements(fj.GF(q))) for q in (65521, 256)]
    print("| Call | Seconds | Units |\n|---|--:|--:|")
    for name, call in (*_linear(), *elements, *_long_calls()):
        seconds = timing.best(lambda _, call=call: call(), lambda: None)
        print(f"| {name} | {seconds:.3g} | {seconds / timing.unit():.2g} |", flush=True)


if __name__ == "__main__":
    main()
