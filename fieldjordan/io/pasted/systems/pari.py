"""PARI/GP."""

import re
from dataclasses import replace

from fieldjordan.core.errors import InputError
from fieldjordan.io.data.carried_fields import without_residues
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.data.splitting import split_outside
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.literals import Reader
from fieldjordan.io.pasted.rings import extension, name_generators
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System


def _mat(reader: Reader, call: Arguments) -> list[Grid]:
    """Mat(5) is 1 by 1."""
    (data,) = call.exactly(1)
    if re.match(r"\[\s*\[", data) and "~" not in data:
        raise InputError("Mat of a list of lists is one row of vectors. Write the rows as [1, 2; 3, 4]")
    return reader.read(data) if reader.holds_matrix(data) else [Grid([[data]])]


def _matrix(reader: Reader, call: Arguments) -> list[Grid]:
    """matrix(2, 3) is zero."""
    rows, columns = (reader.scope.integer(size, "a matrix's size") for size in call.exactly(2))
    return [Grid(shape=(rows, columns), places=[])]


def _ffgen(scope: Scope, match: re.Match[str]) -> None:
    modulus = split_outside(match["inside"], ",")[0]
    _, base = without_residues([scope.tree(modulus)], None)
    if base is None:
        raise InputError("ffgen(q) takes a modulus of PARI's own. Give it, as in ffgen((x^2 + x + 1)*Mod(1, 2))")
    ring = extension(scope, base, modulus, match["name"])
    scope.rings[f"the field of {match['name']}"] = replace(ring, generator=None)
    name_generators([match["name"]], ring, scope)


PARI = System(
    title="PARI/GP",
    prompt=r"\?(?= )|(?:\([0-9:]+\) )?gp ?>",
    marks=(
        r"\b(?:Mat|ffgen|matid|matdiagonal|mattranspose)\(|\bMod\(\[",
        r"\] *+~|\.[0-9]*+ E-?[0-9]|^%[0-9]+ =",
        r"[\];] *+\\\\",  # A comment
    ),
    hints=(r"\bMod\(",),
    label=r"%[0-9]+ =",
    comment=r"\\\\",
    layout=(words.SPACED_EXPONENT, (r"(?<![\w)\]'])'(?=[A-Za-z]\w*+(?!'))", "")),
    assigns="=",
    # An element of a field of ffgen prints as a polynomial.
    hides_field=r"(?=.*[a-z])[^-/(.]*",
    declarations={r"(?P<name>\w+) *= *ffgen\((?P<inside>.*)\)": _ffgen},
    semicolons="commas",
    constructors=make.constructors(
        "Mod matid matdiagonal mattranspose", showing="print printp", Mat=_mat, matrix=_matrix
    ),
    operators={"~": make.transposed},
    numerals={f"{words.IN_BASES}|{words.DECIMAL}": str},
    signs="+ - * / ^",
    has_towers=True,
    constants=words.constants("I Pi Euler Catalan"),
    functions=words.functions(f"{words.ELEMENTARY} {words.INVERSES} Mod abs gamma zeta O eta theta psi sigma omega"),
    ints="multiples",
    free_names=True,
)
