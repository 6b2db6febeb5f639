"""A limit on work, in steps. No signal stops a call into FLINT, so each is paid for from its operands' sizes."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import Any

from fieldjordan.core.errors import LimitError
from fieldjordan_domains.functionfields.ring import Native

# A step is about a microsecond. These are the operations on one word of one term that fit in it.
_SPARSE_PRODUCTS = 60
_DENSE_PRODUCTS = 2
_DIVISIONS = 150
_STORED = 12


def words(f: Native) -> int:
    """Estimate the machine words of a coefficient, from the first, the middle and the last."""
    count = len(f)
    if not count:
        return 1
    sample: tuple[Any, ...] = (f.coefficient(0), f.coefficient(count // 2), f.coefficient(count - 1))
    return 1 + int(max(c.height_bits() for c in sample)) // 64


def size(f: Native) -> int:
    """Estimate the machine words of a polynomial."""
    return len(f) * words(f)


def _word_products(left: int, right: int) -> int:
    """The cost of a product of two integers of these lengths, against that of two words."""
    short, long = sorted((left, right))
    return 1 if long == 1 else 2 + long * min(short, 4 * short.bit_length() ** 2 // 5 + 1) // 4


class Work:
    """The steps that one computation may still take."""

    def __init__(self, steps: int) -> None:
        self.limit, self.spent = steps, 0

    def spend(self, steps: int) -> None:
        """Count some steps, and raise `LimitError` if they pass the limit."""
        self.spent += steps
        if self.spent > self.limit:
            raise LimitError(f"the work passes the limit of {self.limit:,} steps")

    @contextmanager
    def afresh(self, steps: int) -> Iterator[None]:
        """Give the block a limit of its own. What it spends does not count outside it."""
        outer = self.limit, self.spent
        self.limit, self.spent = steps, 0
        try:
            yield
        finally:
            self.limit, self.spent = outer

    def product(self, f: Native, g: Native) -> None:
        """Pay for f g. FLINT multiplies term by term or densely, whichever is cheaper."""
        pairs, left, right = len(f) * len(g), words(f), words(g)
        steps = pairs * _word_products(left, right) // _SPARSE_PRODUCTS
        if steps > 200:
            slots = prod(int(d + e) + 1 for d, e in zip(f.degrees(), g.degrees(), strict=True))
            # The product may have this many terms, and a word holds eight of a term's exponents.
            storage = min(pairs, slots) * (1 + f.context().nvars() // 8) // _STORED
            steps = min(steps + storage, slots * (left + right) // _DENSE_PRODUCTS)
        self.spend(15 + steps + (len(f) + len(g)) // 4)

    def division(self, f: Native, g: Native) -> None:
        """Pay for the division of f by g, or for their gcd."""
        terms = max(len(f) - len(g), len(f) // 4) + 1
        self.spend(10 + terms * len(g) * _word_products(words(f), words(g)) // _DIVISIONS + size(f) // 8)

    def dense_division(self, f: Native, g: Native) -> None:
        """Pay for a division in one variable."""
        self.spend(8 * (len(f) + len(g)) + size(f) // 2)

    def factoring(self, f: Native) -> None:
        """Pay for the factors of f."""
        degrees = [int(d) for d in f.degrees() if d > 0]
        highest = max(degrees, default=0)
        self.spend(100 + size(f) * (1 + highest * len(degrees) // 32) + min(degrees, default=0) ** 3 // 1000)
