"""Fields of a user's own, and statistics that worker processes can import."""

import os
import time
from pathlib import Path

from fieldjordan import GF, QQ, FunctionField, NumberField


class Pair:
    """u + v i modulo 3, with equality and nothing else."""

    def __init__(self, u, v):
        self.u, self.v = u % 3, v % 3

    def __eq__(self, other):
        return isinstance(other, Pair) and (self.u, self.v) == (other.u, other.v)


class BareNine:
    """GF(9) with the six members alone."""

    characteristic = 3

    def element(self, value):
        return value if isinstance(value, Pair) else Pair(value, 0)

    def add(self, a, b):
        return Pair(a.u + b.u, a.v + b.v)

    def neg(self, a):
        return Pair(-a.u, -a.v)

    def mul(self, a, b):
        return Pair(a.u * b.u - a.v * b.v, a.u * b.v + a.v * b.u)

    def inv(self, a):
        norm = a.u**2 + a.v**2  # 1 and 2 are their own inverses.
        return Pair(a.u * norm, -a.v * norm)


class Nine(BareNine):
    order = 9

    def random_element(self, rng):
        return Pair(rng.randrange(3), rng.randrange(3))


#: For each kind of field, a way to build it and a quadratic that is irreducible over it.
FACTORING = {
    "QQ": (lambda: QQ, "x^2 - 2"),
    "GF(2)": (lambda: GF(2), "x^2 + x + 1"),
    "GF(7)": (lambda: GF(7), "x^2 + 1"),
    "GF(4)": (lambda: GF(4), "x^2 + x + a"),
    "large prime": (lambda: GF(2**127 - 1), "x^2 + 1"),
    "own": (Nine, [Pair(-1, -1), 0, 1]),
    "number field": (lambda: NumberField("a^2 - 2"), "x^2 - a"),
    "function field": (lambda: FunctionField("t"), "x^2 - t"),
    "inseparable": (lambda: FunctionField("t", base=GF(2)), "x^2 + t"),
}


def rank_unless_identity(a):
    if a == a**0:
        raise LookupError("met the identity")
    return a.rank()


def rank_or_die(folder, fatal, a):
    """End the worker's own process, once, at one matrix."""
    mark = Path(folder, "died")
    if a == fatal and not mark.exists():
        mark.write_text(str(os.getpid()))
        os._exit(1)
    return a.rank()


def blas_threads(a, loaded=None):
    """An array as `loaded` makes a worker import NumPy before it starts."""
    from threadpoolctl import threadpool_info

    return max(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")


def rank_or_wait(folder, slow, a):
    """The first time that it meets one matrix, it waits to be stopped."""
    marker = Path(folder, "waiting")
    if a == slow and not marker.exists():
        marker.touch()
        time.sleep(60)
    return a.rank()
