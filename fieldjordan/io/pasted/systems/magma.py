"""Magma."""

import re

from fieldjordan.io.data.grid import Grid
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.literals import Reader, over
from fieldjordan.io.pasted.rings import define_generator, read_ring
from fieldjordan.io.pasted.system import System


def _matrix(reader: Reader, call: Arguments) -> list[Grid]:
    """The entries may start with their ring, as in [GF(7) | 1, 2]."""
    universe = re.match(r"\[([^\[|]*)\|", "".join(call.listed[-1:]))
    if universe is None:
        return make.listed(reader, call)
    call.listed[-1] = "[" + call.listed[-1][universe.end() :]
    return [over(grid, read_ring(universe[1], reader.scope)) for grid in make.listed(reader, call)]


MAGMA = System(
    title="Magma",
    prompt=">",
    marks=(
        r"\w<[\w, ]++> *+:=|\bext<",
        r"[\w)] *+! *+\[|\bMatrix\([^\[]{0,80}\[[^\[\]|<]{1,80}\|",
        r"\b(?:Rationals|RationalField|Integers|IntegerRing)\(\)",
    ),
    hints=(
        r"\A(?>[\s\S]*?:= *+(?:GF|FiniteField)\()[\s\S]*\bMatrix\(",
        r":= *+Matrix\(\s*+[A-Za-z]",
        r"\b(?:Diagonal|Identity|Transpose\()Matrix\([A-Z]|^> *\w+;\n\[(?!\[)",
    ),
    comment="//",
    assigns=":=",
    hides_field=words.FIELDLESS_ROWS,
    declarations={r"(?P<name>\w+) *:= *(?P<ring>\w+)\.1": define_generator},
    constructors=make.constructors("DiagonalMatrix IdentityMatrix Transpose", Matrix=_matrix),
    layout=((r"^( *(?:> *)?)print ", r"\1"),),
    spellings=(words.NUMBERED_GENERATOR, (r"\b([A-Z]\w*) *! *(-?[0-9]+)", r"\1(\2)")),
    numerals={f"{words.IN_BASES}|{words.DECIMAL}": str},
    signs="+ - * / ^",
    functions=words.functions("Sqrt"),
    ints="multiples",
)
