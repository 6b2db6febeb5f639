"""GAP, with the records of the ATLAS of Group Representations."""

import re

from fieldjordan.core.errors import InputError
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.arguments import Arguments
from fieldjordan.io.formats.brackets import flat_list
from fieldjordan.io.formats.grid import Grid, Rows, each_cell, permutation_grid, require_dimensions, whole_numbers
from fieldjordan.io.formats.literals import Reader, over
from fieldjordan.io.formats.residues import conway_field
from fieldjordan.io.formats.rings import define_generator, define_variable, read_ring
from fieldjordan.io.formats.scope import Scope
from fieldjordan.io.formats.system import System, respelled
from fieldjordan.io.formats.tables import read_table
from fieldjordan.io.formats.text import HASH
from fieldjordan.io.formats.titles import field_of_titles
from fieldjordan_domains.finite.moduli import prime_power

_HEADER = r"z = Z\( *([0-9]+)(?:\^([0-9]+)|, *([0-9]+))? *\)(; z2 = z\^2, etc\.)? *$"


def _display(lines: list[str], scope: Scope) -> Grid:
    """Read what Display prints over a finite field: powers of z, or in a large field sums such as 3+2z+z2."""
    top, header = next(((i, h) for i, line in enumerate(lines) if (h := re.match(_HEADER, line.strip()))), (0, None))
    if header is None:
        return read_table(lines, scope.given)
    order, *degree = whole_numbers(list(filter(None, header.groups()[:3])), "the sizes in Z(q)")
    p, k = prime_power(order, degree[0] if degree else None)
    field_of_titles(lines[:top], conway_field(p, k))
    powers = [(r"z([0-9]+)", r"z^\1")] if header[4] else []
    spellings = [
        (r"\A\.\Z", "0"),
        *powers,
        (r"\b([0-9]+)z\b", r"\1*z"),
        (r"\bz\b", f"Z({p},{k})"),
        (r"\Z", f"+0*Z({p},{k})"),
    ]
    return Grid(Rows(lines[top + 1 :], str.split), rewrites=(each_cell(lambda cell: respelled(cell, spellings)),))


def _record(reader: Reader, call: Arguments) -> list[Grid]:
    """The ATLAS keeps the matrices under `generators`. Its other components describe them."""
    for component in call.listed:
        name, _, value = component.partition(":=")
        if name.strip() == "generators":
            return reader.read(value)
    raise InputError("a GAP record must have its matrices under 'generators'")


def _immutable(reader: Reader, call: Arguments) -> list[Grid]:
    field, data = call.exactly(2)
    ring = read_ring(f"GF({field})" if field.isdigit() else field, reader.scope)
    return [over(grid, ring) for grid in reader.read(data)]


def _new_matrix(reader: Reader, call: Arguments) -> list[Grid]:
    _, ring, _, data = call.exactly(4)
    return [over(grid, read_ring(ring, reader.scope)) for grid in reader.read(data)]


def _perm_list(reader: Reader, call: Arguments) -> list[Grid]:
    images = [image.strip() for image in flat_list(call.exactly(1)[0])]
    return [permutation_grid(whole_numbers(images, "the images in PermList"))]


def _permutation_mat(reader: Reader, call: Arguments) -> list[Grid]:
    ring = read_ring(call.listed.pop() if len(call.listed) == 3 else "Integers", reader.scope)
    cycles, size = call.exactly(2)
    n = reader.scope.integer(size, "a matrix's size")
    require_dimensions(n, n, ring.field or reader.scope.given)
    reader.scope.spend(n)
    if not re.fullmatch(r"(?:\([0-9,\s]*\)\s*)+", cycles):
        raise InputError("PermutationMat is read with a permutation in cycles, such as (1,2,3)(4,5)")
    points = [whole_numbers(re.findall("[0-9]+", cycle), "the points of a cycle") for cycle in cycles.split(")")]
    images = {point: cycle[(i + 1) % len(cycle)] for cycle in points for i, point in enumerate(cycle)}
    if len(images) < sum(map(len, points)) or not all(0 < point <= n for point in images):
        raise InputError(f"the cycles must be disjoint, and lie within 1 to {n}")
    return [over(permutation_grid([images.get(i, i) for i in range(1, n + 1)]), ring)]


def _short_view(match: re.Match[str]) -> str:
    raise InputError("GAP's short view of a large field does not name it. Give what Print or Display shows")


def _bare_cycles(match: re.Match[str]) -> str:
    raise InputError("cycles do not state their degree. Write PermutationMat((1,2,3)(4,5), 5)")


GAP = System(
    title="GAP",
    prompt="gap>",
    header=_HEADER,
    marks=(
        r"\b(?:Z|E|ER)\( *+[0-9]|\bZmod[np]Z(?:Obj\(| matrix:)",
        r"[\])];;|^local \w|-matrix over ",
        r"\b(?:One|rec|Group|Indeterminate|PermList|(?:New|Immutable)Matrix)\(",
        r"\b(?:Transposed|Diagonal|Identity|Permutation)Mat\(",
        r"\([0-9]++(?:, ?[0-9]++)++\)\([0-9]",  # Cycles
        r"^ *+\[ \[ .*(?:[0-9]z[0-9]*+\b|![-0-9])",  # A large field, or an algebraic extension
    ),
    label=">",
    comment=HASH,
    layout=(
        (r'^ *result\.comment *:=\s*"(?:[^"\\]|\\[\s\S])*+" *;', ""),
        (r'\bcomment *:=\s*"(?:[^"\\]|\\[\s\S])*+"', "comment := 0"),
        (r"^( *)ZmodnZ matrix: *\n", r"\1Mod("),
        (r"(?<=\])\s*+modulo ([0-9]+)", r", \1)"),
        (r"^<[0-9]+x\n?[0-9]+-matrix over (.*):$", r"NewMatrix(0, \1, 0,"),
        (r"^\]>", "])"),
        (r"^ *\[ \[ (?=.*(?<![\w.])[0-9]+z[0-9]*\b)", _short_view),
        (r"(?:^|:=|Group\(\[?) *\([0-9]+(?:, *[0-9]+)+\)", _bare_cycles),
        (r"\bresult\.generators\b|(?<=\breturn )result\b", "generators"),
    ),
    declarations={
        r"local [\w,\s]+|result *:= *rec\(\s*\)|LoadPackage\(.*\)": None,
        r"result\.\w+ *:=.*|Add\(\s*result\.\w+,.*": None,
        r"(?P<name>\w+) *:= *(?:X|Indeterminate)\((?P<ring>.*)\)": define_variable,
        r"(?P<name>\w+) *:= *RootOfDefiningPolynomial\((?P<ring>.*)\)": define_generator,
    },
    printout=_display,
    constructors={
        **dict.fromkeys(("Display", "Print", "PrintArray", "Immutable"), make.SAME),
        **dict.fromkeys(("Group", "GroupWithGenerators", "GroupByGenerators"), make.generators),
        "Matrix": make.listed,
        "matrix": make.listed,
        "NewMatrix": _new_matrix,
        "ImmutableMatrix": _immutable,
        "TransposedMat": make.TRANSPOSE,
        "DiagonalMat": make.diagonal,
        "IdentityMat": make.identity,
        "PermutationMat": _permutation_mat,
        "PermList": _perm_list,
        "Mod": make.modulo,
        "rec": _record,
    },
    modulo=r"mod\b",
    refusals={r"\bmod\b": "holds a remainder"},
    # An element of an algebraic extension that lies in its base prints as !1.
    needs_field=r"\A!",
    spellings=((r"\A!(.*)", r"\1"),),
    functions={"E": words.root_of_unity, "Sqrt": "sqrt", "ER": "sqrt", "Z": "Z", "Mod": "Mod"},
    free_names=True,
)
