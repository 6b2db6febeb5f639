"""Magma."""

from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.arguments import Arguments
from fieldjordan.io.formats.grid import Grid
from fieldjordan.io.formats.literals import Reader
from fieldjordan.io.formats.rings import define_generator
from fieldjordan.io.formats.system import System


def _diagonal(reader: Reader, call: Arguments) -> list[Grid]:
    """DiagonalMatrix(K, 2, [1, 2]) may state its size."""
    size = call.listed.pop(1) if len(call.listed) == 3 else None
    (grid,) = make.diagonal(reader, call)
    if size is not None and grid.shape != (reader.scope.integer(size, "a matrix's size"),) * 2:
        call.listed = [size]
        call.finish()
    return [grid]


MAGMA = System(
    title="Magma",
    prompt=">",
    marks=(
        r"\w<[\w, ]++> *+:=|\bext<",
        r"[\w)] *+! *+\[",
        r"\b(?:Rationals|RationalField|Integers|IntegerRing)\(\)",
    ),
    hints=(
        r"\A(?>[\s\S]*?:= *+(?:GF|FiniteField)\()[\s\S]*\bMatrix\(",
        r":= *+Matrix\(\s*+[A-Za-z]",
        r"\b(?:Diagonal|Identity|Transpose\()Matrix\([A-Z]",
    ),
    comment="//",
    declarations={r"(?P<name>\w+) *:= *(?P<ring>\w+)\.1": define_generator},
    constructors={
        "Matrix": make.listed,
        "DiagonalMatrix": _diagonal,
        "IdentityMatrix": make.identity,
        "Transpose": make.TRANSPOSE,
    },
    layout=((r"^( *(?:> *)?)print ", r"\1"),),
    refusals=words.REMAINDER,
    spellings=(words.NUMBERED_GENERATOR, (r"\b([A-Z]\w*) *! *(-?[0-9]+)", r"\1(\2)")),
    functions={"Sqrt": "sqrt", "Z": "Z", "E": words.root_of_unity},
)
