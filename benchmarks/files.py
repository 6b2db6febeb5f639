"""Reading, saving and loading: `python -m benchmarks.files`."""

import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import fieldjordan as fj
from benchmarks.timing import best, unit

N = 2000


def _table(array: np.ndarray, separator: str = ",", style: str = "{}") -> str:
    return "\n".join(separator.join(map(style.format, row)) for row in array.tolist())


def cases(folder: Path) -> Iterator[tuple[str, Callable[[], object]]]:
    """Yield each case's name and its call, with its file in place."""
    rng, path, seven = np.random.default_rng(0), folder / "matrix", fj.GF(7)
    small, header = rng.integers(7, size=(N, N)), ",".join(f"c{j}" for j in range(N))
    labelled = "\n".join(f"c{i},{line}" for i, line in enumerate(_table(small).splitlines()))
    sparse, powers = small * (rng.random((N, N)) < 0.02), rng.integers(255, size=(500, 500))
    for name, field, text in (
        (f"CSV, {N} x {N}, GF(7)", seven, lambda: _table(small)),
        (f"CSV, {N} x {N}, QQ", None, lambda: _table(small)),
        (f"CSV with labels, {N} x {N}, GF(7)", seven, lambda: f",{header}\n{labelled}"),
        (f"CSV of decimals, {N} x {N}, QQ", None, lambda: _table(small / 4)),
        (f"Python list, {N} x {N}, GF(7)", seven, lambda: str(small.tolist())),
        (f"rows of bits, {N} x {N}, GF(2)", fj.GF(2), lambda: _table(small % 2, "")),
        (f"Matrix Market, 2% of {N} x {N}, GF(7)", seven, lambda: fj.format_matrix(sparse, "matrixmarket")),
        ("GAP, 500 x 500, GF(2^8)", None, lambda: re.sub(r"\d+", r"Z(2^8)^\g<0>", str(powers.tolist()))),
        (
            "savetxt, all different, 200 x 200, QQ",
            None,
            lambda: _table(rng.random((200, 200)).round(9), " ", "{:.18e}"),
        ),
    ):
        path.write_text(text())
        yield f"read {name}", lambda field=field: fj.read_matrix(path, field)
    for field, n in ((fj.GF(2), N), (fj.GF(65521), N), (fj.QQ, 100)):
        form = fj.frobenius_form(fj.random_matrix(field, n, seed=0))
        yield f"save a Frobenius form, {n} x {n}, {field}", lambda form=form: form.save(path)
        yield f"load and prove it, {n} x {n}, {field}", lambda: fj.load(path)


def main() -> None:
    """Print the table."""
    print("| Case | Seconds | Units |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, call in cases(Path(folder)):
            seconds = best(lambda run: run(), lambda call=call: call)
            print(f"| {name} | {seconds:.3g} | {seconds / unit():.3g} |", flush=True)


if __name__ == "__main__":
    main()
