"""The running total of a survey."""

from collections import Counter
from typing import Any

from fieldjordan.surveys.chunks import Partial
from fieldjordan.surveys.hashing import HASH_MODULUS


class Ledger:
    """The tally of exactly the first `count` matrices of the stream, and the sum of their hashes."""

    def __init__(self) -> None:
        self.tally: Counter[Any] = Counter()
        self.count = self.hash = 0
        self._next: tuple[dict[Any, int], int, int] | None = None

    def add(self, partial: Partial) -> None:
        """Count the next chunk. An interrupt at any point leaves it wholly out or, after `settle`, wholly in."""
        totals = {value: self.tally.get(value, 0) + count for value, count in partial.tally.items()}
        self._next = totals, self.count + partial.count, (self.hash + partial.hash) % HASH_MODULUS
        self.settle()

    def settle(self) -> None:
        """Finish an `add` that was interrupted. It only assigns, so doing it twice is harmless."""
        if self._next is not None:
            totals, self.count, self.hash = self._next
            dict.update(self.tally, totals)
            self._next = None
