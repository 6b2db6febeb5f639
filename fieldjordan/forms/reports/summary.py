"""The text of a result and of its blocks: the structure first, and short at any size."""

from collections.abc import Sequence
from itertools import groupby

from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, tolerance_of
from fieldjordan.core.text.printing import WHOLE, shorten
from fieldjordan_domains.shared.text import integer_text

TITLES = {
    "jordan": "Jordan form",
    "rational": "Rational Jordan form",
    "pseudo": "Pseudo-rational form",
    "frobenius": "Frobenius form",
}
METHOD_NAMES = {"faddeev": "Faddeev's method", "hessenberg": "Hessenberg's method", "krylov": "the Krylov method"}
_MOST_FACTORS = 16
_MOST_REPEATS = 4

_MOST_REPEATED_BLOCKS = 3


def sizes_text(exponents: Sequence[int]) -> str:
    """List some numbers, with a count for one that is repeated often."""
    pieces = []
    for exponent, run in groupby(exponents):
        count = len(list(run))
        pieces += [f"{exponent} ({count} times)"] if count > _MOST_REPEATS else [str(exponent)] * count
    return shorten(", ".join(pieces), 100)


def exponents_text(exponents: Sequence[int]) -> str:
    """Describe the blocks of one factor."""
    return ("block  " if len(exponents) == 1 else "blocks ") + sizes_text(exponents)


def structure_lines(blocks: Sequence[Block[E]]) -> list[str]:
    """Return one line for each factor, with the exponents of its blocks."""
    runs = exponents_by_factor(blocks)
    shown = runs if len(runs) <= _MOST_FACTORS or WHOLE.get() else runs[: _MOST_FACTORS - 4]
    names = [shorten(str(q)) for q, _ in shown]
    width = max(map(len, names), default=0)
    lines = [f"  {name.ljust(width)}    {exponents_text(es)}" for name, (_, es) in zip(names, shown, strict=True)]
    return lines if shown is runs else [*lines, f"  ... and {len(runs) - len(shown)} more factors"]


def labelled(name: str, text: str) -> str:
    """Write `name = text`, with the later lines of the text aligned under its first."""
    return f"{name} = " + text.replace("\n", "\n" + " " * (len(name) + 3))


def tolerance_lines(a: Matrix[E]) -> list[str]:
    """Return the line that says that a matrix's floats were read within a tolerance, if they were."""
    tolerance = tolerance_of(a)
    if tolerance is None:
        return []
    return [f"each float was read as the simplest fraction within {tolerance:g} of it, relative to the largest entry"]


def assumed(assumptions: Sequence[object], inequalities: Sequence[object] = ()) -> list[str]:
    """Return the line that lists the assumptions, if there are any."""
    conditions = ", ".join([*map(str, inequalities), *(f"{shorten(str(e))} != 0" for e in assumptions)])
    return [f"assuming {shorten(conditions, 400)}"] if conditions else []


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
        pieces += [f"{text} ({count} times)"] if count > _MOST_REPEATED_BLOCKS else [text] * count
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
