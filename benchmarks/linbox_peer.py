"""Time LinBox's factored characteristic polynomial through Sage. It runs in a Python that has passagemath-linbox.

The arguments are a JSON file with the characteristic, the modulus and the entries' numbers, and the limit in seconds.
"""

import json
import signal
import sys
from pathlib import Path
from time import perf_counter

import sage.all__sagemath_linbox
import sage.all__sagemath_modules  # noqa: F401 - these two set Sage up
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ


def seconds(file: str, limit: int) -> float:
    p, modulus, rows = json.loads(Path(file).read_text())
    ring = GF(p) if p else ZZ
    if len(modulus) > 2:
        ring = GF(p ** (len(modulus) - 1), "a", modulus=ring["x"](modulus))
        rows = [list(map(ring.from_integer, row)) for row in rows]
    times: list[float] = []
    while len(times) < 3 and sum(times) < 2:
        a = matrix(ring, rows)  # Sage remembers a matrix's polynomial.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(limit)
        start = perf_counter()
        a.charpoly().factor()
        times.append(perf_counter() - start)
        signal.alarm(0)
    return min(times)


if __name__ == "__main__":
    print(seconds(sys.argv[1], int(sys.argv[2])))
