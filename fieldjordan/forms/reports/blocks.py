"""Short text for blocks and for the values of a statistic."""

from collections.abc import Sequence
from itertools import groupby

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.field import E
from fieldjordan_domains.shared.text import integer_text

_MOST_REPEATS = 3


def block_text(block: Block[E]) -> str:
    """Write an elementary divisor such as (x + 1)^2."""
    text = str(block.factor)
    if block.exponent == 1:
        return text
    return f"{text}^{block.exponent}" if text.isalnum() else f"({text})^{block.exponent}"


def blocks_text(blocks: Sequence[Block[E]]) -> str:
    """Write a list of elementary divisors, with a count for one that is repeated often."""
    pieces: list[str] = []
    for block, run in groupby(blocks):
        text, count = block_text(block), len(list(run))
        pieces += [f"{text} ({count} times)"] if count > _MOST_REPEATS else [text] * count
    return ", ".join(pieces)


def value_text(value: object) -> str:
    """Write a key of a tally."""
    if isinstance(value, Block):
        return block_text(value)
    if type(value) is tuple and value:
        if all(isinstance(part, Block) for part in value):
            return blocks_text(value)
        return f"({', '.join(map(value_text, value))})"
    return integer_text(value) if type(value) is int else " ".join(str(value).split())
