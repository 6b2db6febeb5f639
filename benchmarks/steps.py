"""One step of the main benchmark, in a process of its own so that its peak memory is its own.

Run as `python -m benchmarks.steps STEP FILE ARGUMENTS`. A step that times something prints its seconds.
"""

import json
import os
import pickle
import signal
import sys
from collections import Counter
from pathlib import Path
from random import Random
from time import perf_counter
from typing import Any

import fieldjordan as fj
from benchmarks import timing, workloads

_AVX2_FEATURES = ("avx2", "fma", "bmi", "bmi2", "lzcnt", "pclmul", "popcnt")


def build(file: Path, name: str, seed: str) -> None:
    file.write_bytes(pickle.dumps(workloads.build(name, int(seed))))


def _load(file: Path) -> workloads.Workload:
    workload: workloads.Workload = pickle.loads(file.read_bytes())
    return workload


def unit(file: Path) -> float:
    return timing.unit()


def ours(file: Path, call: str = "rational_jordan_form", method: str = "") -> float:
    """Time a checked form of a new matrix, and compare its blocks with the planted ones."""
    workload, options = _load(file), {"method": method} if method else {}

    def run(a: fj.Matrix[Any]) -> None:
        result = getattr(fj, call)(a, **options)
        blocks = result if call == "elementary_divisors" else result.blocks
        if workload.blocks and call != "frobenius_form" and Counter(blocks) != Counter(workload.blocks):
            raise AssertionError("the blocks are not the planted ones")

    return timing.best(run, lambda: workload.matrix.T.T)


def product(file: Path) -> float:
    """Time one product of full matrices of the workload's size, over its field."""
    a = _load(file).matrix
    full = workloads.dense(a.field, "random", a.shape[0], Random(0))
    return timing.best(lambda b: b @ full, lambda: full.T)


def on_one_core(file: Path) -> float:
    os.environ["OMP_NUM_THREADS"] = "1"
    return ours(file)


def on_avx2(file: Path) -> float | None:
    """Time the form with numba compiling for an older processor, if this one can run that code."""
    from llvmlite.binding import get_host_cpu_features

    if not all(map(get_host_cpu_features().get, _AVX2_FEATURES)):
        return None
    os.environ.update(NUMBA_CPU_NAME="haswell", NUMBA_CPU_FEATURES=",".join(f"+{name}" for name in _AVX2_FEATURES))
    return ours(file)


def growth(file: Path, family: str, seed: str, *sizes: str) -> str:
    """Time the sizes in turn, four times over, so that a slow spell of the machine does not fall on one of them."""
    matrices = [workloads.build(f"{family}-{n}", int(seed)).matrix for n in sizes]
    rounds = [[timing.best(fj.rational_jordan_form, lambda a=a: a.T.T, runs=1) for a in matrices] for _ in range(4)]
    return " ".join(str(min(times)) for times in zip(*rounds, strict=True))


def small(file: Path, call: str, field_name: str) -> float:
    """Time a thousand calls on 4 by 4 lists of ints."""
    field, rng = fj.parse_field(field_name), Random(0)
    function, bound = getattr(fj, call), field.characteristic or 10

    def matrices() -> list[list[list[int]]]:
        return [[[rng.randrange(bound) for _ in range(4)] for _ in range(4)] for _ in range(1000)]

    return timing.best(lambda batch: [function(rows, field) for rows in batch], matrices)


def convert(file: Path) -> float:
    """Time going from a NumPy array and back."""
    a = _load(file).matrix
    return timing.best(lambda array: fj.Matrix(array, a.field).to_numpy(), a.to_numpy)


def flint(file: Path, limit: str) -> float | None:
    """Time FLINT's characteristic polynomial and its factors. FLINT has no matrices over an extension."""
    import flint

    a = _load(file).matrix
    p = a.field.characteristic
    if getattr(a.field, "degree", 1) > 1:
        return None
    rows = a.to_numpy().tolist()
    native = flint.nmod_mat(rows, p) if 0 < p < 2**64 else None
    native = native or (flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(p)) if p else flint.fmpz_mat(rows))
    return _once_or_best(lambda: native.charpoly().factor(), limit)


def sympy(file: Path, limit: str) -> float | None:
    """Time SymPy's Jordan form with its basis. SymPy has none over a finite field."""
    a = _load(file).matrix
    return None if a.field.characteristic else _once_or_best(a.to_sympy().jordan_form, limit, again=False)


def _once_or_best(call: Any, limit: str, again: bool = True) -> float:
    signal.alarm(int(limit))  # It ends the process, even inside a library's own code.
    start = perf_counter()
    call()
    first = perf_counter() - start
    signal.alarm(0)
    return min(first, timing.best(lambda _: call(), lambda: None, runs=2)) if again and first < 2 else first


def scripts(file: Path, limit: str) -> None:
    """Write the input of each peer that is a program. Each prints its seconds, or "late"."""
    a = _load(file).matrix
    is_numbered = not isinstance(a.field, fj.NumberField)
    if is_numbered:
        modulus = [int(c) for c in a.field.modulus.coefficients] if a.field.characteristic else []
        file.with_suffix(".json").write_text(json.dumps([a.field.characteristic, modulus, a.to_numpy().tolist()]))
    matrix = _assigned(fj.format_matrix(a, "pari"), "M =")
    if is_numbered and len(modulus) > 2:  # PARI's own finite-field elements are far quicker than its residues.
        generator = f"ffgen(Mod(1, {a.field.characteristic}) * Polrev({modulus}))"
        matrix += [f"g = {generator};", "M = apply(e -> subst(liftall(e), 'a, g) * g^0, M);"]
    for suffix, call in ((".gp", "factor(charpoly(M))"), (".form", "matfrobenius(M, 2)")):
        lines = [
            *matrix,
            "start = getwalltime();",
            f"r = alarm({limit}, {call});",
            'print(if(type(r) == "t_ERROR", "late", (getwalltime() - start) / 1000.));',
        ]
        file.with_suffix(suffix).write_text("\n".join(lines) + "\n")
    if is_numbered:
        lines = [
            *_assigned(fj.format_matrix(a, "gap"), "M :="),
            "F := DefaultFieldOfMatrix(M);; M := ImmutableMatrix(F, M);;",
            'Print("ready\\n\\c"); start := Runtime();;',
            "r := Factors(PolynomialRing(F), CharacteristicPolynomial(F, F, M, 1));;",
            'Print(Float((Runtime() - start) / 1000), "\\n"); QUIT;',
        ]
        file.with_suffix(".g").write_text("\n".join(lines) + "\n")


def _assigned(text: str, start: str) -> list[str]:
    *declarations, matrix = text.splitlines()
    return [*declarations, f"{start} {matrix.rstrip(';')};"]


if __name__ == "__main__":
    print(globals()[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:]))
