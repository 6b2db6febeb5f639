"""Products and Krylov chains modulo a prime below 2^16, on signed residues in 16-bit integers.

Sums are kept in 32 bits for `RUN` lines of a panel. Where whole residues would overflow them, each entry of the left
factor is cut into two signed bytes, which take two adjacent rows.
"""

from functools import cache

import numpy as np
from llvmlite import binding

from fieldjordan.core.progress import report
from fieldjordan_domains.finite.arrays import Array, aligned_zeros
from fieldjordan_domains.finite.compiling import chunks, compiled_bare
from fieldjordan_domains.finite.prime.loops import residue
from fieldjordan_domains.finite.prime.tiles import HEIGHT, WIDTH, double_tile, full_tile, single_tile

#: 2 RUN terms of size below 2^22 fit 32 bits, and this much of a panel fits the first cache.
RUN = 256
#: Below this, a product of two signed residues is below 2^22.
_WHOLE_LIMIT = 2**12
#: A tile does about this many multiplications in the time of one step of a compiled loop.
_TILE_SPEED = 64
#: The rows of the left factor that pass over the panels together.
_STRIP = 32


@cache
def beats_blas() -> bool:
    """Tell whether the processor's vectors of 16-bit integers are wide enough to outrun a product of floats."""
    try:
        return bool(binding.get_host_cpu_features().get("avx512bw"))
    except RuntimeError:  # LLVM cannot tell on some systems.
        return False


@compiled_bare
def _signed(x: int, p: int) -> int:
    return np.int32(x) - np.int32(p) if 2 * np.int32(x) > p else np.int32(x)  # type: ignore[return-value]


@compiled_bare
def _fill_panels(panels: Array, b: Array, p: int) -> None:
    for i in range(0, len(b), 2):
        for at in range(0, b.shape[1], WIDTH):
            line, upper = panels[at // WIDTH, i // 2], b[i, at : at + WIDTH]
            lower = b[min(i + 1, len(b) - 1), at : at + WIDTH]  # A row past the end meets only zeros.
            for j in range(len(upper)):
                line[2 * j] = _signed(upper[j], p)
                line[2 * j + 1] = _signed(lower[j], p)


@compiled_bare
def _fill_left(left: Array, a: Array, p: int, cuts: int) -> None:
    for i in range(len(a)):
        row, low, high = a[i], left[cuts * i], left[cuts * i + cuts - 1]
        for j in range(len(row)):
            low[j] = _signed(row[j], p)
        if cuts == 2:
            for j in range(len(row)):
                high[j] = (low[j] + 128) >> 8
                low[j] -= 256 * high[j]


@compiled_bare
def _fold(total: Array, sums: Array, sign: float, p: float, cuts: int) -> None:
    """Add sign times the sums to `total`, and clear them."""
    reciprocal, weight = 1 / p, 256.0 * (cuts - 1)
    for i in range(len(total)):
        target, low, high = total[i], sums[cuts * i], sums[cuts * i + cuts - 1]
        for j in range(len(target)):
            term = sign * (low[j] + weight * high[j])
            target[j] = np.int32(residue(np.int32(target[j]) + term, p, reciprocal))
    for row in sums:
        for j in range(len(row)):
            row[j] = 0


@compiled_bare
def _add_product(total: Array, a: Array, panels: Array, left: Array, sums: Array, sign: int, p: int, cuts: int) -> None:
    lines, rows = panels.shape[1], len(left) // cuts
    for top in range(0, len(a), rows):
        strip = a[top : top + rows]
        _fill_left(left, strip, p, cuts)
        for start in range(0, lines, RUN):
            for place in range(len(panels)):
                for i in range(0, cuts * len(strip), HEIGHT):
                    full_tile(sums[i:], left[i:], panels[place], place * WIDTH, start, min(start + RUN, lines))
        _fold(total[top : top + rows], sums, float(sign), float(p), cuts)


@compiled_bare
def _chain(rows: Array, panels: Array, left: Array, sums: Array, p: int, first: int, stop: int) -> None:
    count, lines, cuts = len(panels), panels.shape[1], len(left)
    for step in range(first, stop):
        _fill_left(left, rows[step - 1 : step], p, cuts)
        for turn in range(count):
            place = turn if step % 2 else count - 1 - turn  # The panels that were read last are still in the cache.
            for start in range(0, lines, RUN):
                if cuts == 1:
                    single_tile(sums, left, panels[place], place * WIDTH, start, min(start + RUN, lines))
                else:
                    double_tile(sums, left, panels[place], place * WIDTH, start, min(start + RUN, lines))
        _fold(rows[step : step + 1], sums, 1.0, float(p), cuts)


def _whole_steps(length: int, step: int) -> int:
    return -(-length // step)


class Panels:
    """A right factor, laid out for the tiles. If `compact`, bytes stay bytes: less to read, and more to convert."""

    def __init__(self, b: Array, p: int, *, compact: bool = False) -> None:
        self._p, self._cuts = p, 1 if p < _WHOLE_LIMIT else 2
        lines = _whole_steps(len(b), 2 * HEIGHT) * HEIGHT
        kind = np.int8 if compact and p < 2**8 else np.int16
        self._panels = aligned_zeros((_whole_steps(b.shape[1], WIDTH), lines, 2 * WIDTH), kind)
        _fill_panels(self._panels, b, p)

    def _scratch(self, rows: int) -> tuple[Array, Array]:
        """Return room for this many rows of the left factor and of the sums."""
        count, lines, _ = self._panels.shape
        return np.zeros((rows, 2 * lines), np.int16), aligned_zeros((rows, count * WIDTH), np.float64)

    def add_product(self, total: Array, a: Array, sign: int) -> None:
        """Add sign times a b to `total`."""
        left, sums = self._scratch(min(_STRIP, _whole_steps(len(a) * self._cuts, HEIGHT) * HEIGHT))
        for start, stop in chunks(0, len(a), self._panels.size // _TILE_SPEED):
            _add_product(total[start:stop], a[start:stop], self._panels, left, sums, sign, self._p, self._cuts)

    def chain(self, rows: Array) -> None:
        """Set each zero row after the first to the row above it times b."""
        left, sums = self._scratch(self._cuts)
        for start, stop in chunks(1, len(rows), self._panels.size):
            _chain(rows, self._panels, left, sums, self._p, start, stop)
            report("Krylov vectors", stop, len(rows))
