"""GAP, with the records of the ATLAS of Group Representations."""

import re
from functools import partial

from fieldjordan.core.errors import InputError
from fieldjordan.core.text.evaluation import integer_value
from fieldjordan.core.text.parser import Node, Power
from fieldjordan.io.data.carried_fields import conway_field
from fieldjordan.io.data.decoding import HASH
from fieldjordan.io.data.grid import Grid, Rows, require_dimensions, whole_numbers
from fieldjordan.io.data.matrix_market import permutation_grid
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.brackets import flat_list
from fieldjordan.io.pasted.literals import Reader, over
from fieldjordan.io.pasted.rings import define_generator, define_variable, read_ring
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System, respelled
from fieldjordan_domains.finite.moduli import prime_power

_HEADER = r"z = Z\( *([0-9]+)(?:\^([0-9]+)|, *([0-9]+))? *\)(; z2 = z\^2, etc\.)? *$"


def _display(lines: list[str], scope: Scope) -> Grid | None:
    """Read what Display prints over a finite field: powers of z, or in a large field sums such as 3+2z+z2."""
    header = re.match(_HEADER, lines[0])
    if header is None:
        return None
    order, *degree = whole_numbers(list(filter(None, header.groups()[:3])), "the sizes in Z(q)")
    p, k = prime_power(order, degree[0] if degree else None)
    powers = [(r"z([0-9]+)", r"z^\1")] if header[4] else []
    spellings = [(r"\A\.\Z", "0"), *powers, (r"\b([0-9]+)z\b", r"\1*z"), (r"\bz\b", f"Z({p},{k})")]
    spelled = partial(respelled, spellings=spellings)
    return Grid(Rows(lines[1:], str.split), field=conway_field(p, k), speller=lambda cells: spelled)


def _record(reader: Reader, call: Arguments) -> list[Grid]:
    """The ATLAS keeps the matrices under `generators`. Its other components describe them."""
    for component in call.listed:
        name, _, value = component.partition(":=")
        if name.strip() == "generators":
            return reader.read(value)
    raise InputError("a GAP record must have its matrices under 'generators'")


def _over_a_ring(reader: Reader, call: Arguments) -> list[Grid]:
    """ImmutableMatrix(ring, rows) and NewMatrix(filter, ring, width, rows)."""
    text, data = call.exactly(4)[1::2] if call.name == "NewMatrix" else call.exactly(2)
    ring = read_ring(f"GF({text})" if text.isdigit() else text, reader.scope)
    return [over(grid, ring) for grid in reader.read(data)]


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


def _without_conjugation(node: Node) -> Node:
    if isinstance(node, Power) and integer_value(node.exponent) is None:
        raise InputError("in GAP, x^y is a power only where y is an integer. Write Sqrt(x) for a root")
    return node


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
        (r"\bresult\.generators\b|(?<=\breturn )result\b", "generators"),
    ),
    refusals={
        r"^ *\[ \[ (?=.*(?<![\w.])[0-9]+z[0-9]*\b)": "starts a short view, which names no field. Give what Print shows",
        r"(?:^|:=|Group\(\[?) *\([0-9]+(?:, *[0-9]+)+\)": "starts cycles of no degree. Write PermutationMat((1,2), 5)",
    },
    assigns=":=",
    declarations={
        r"local [\w,\s]+|result *:= *rec\(\s*\)|LoadPackage\(.*\)": None,
        r"result\.\w+ *:=.*|Add\(\s*result\.\w+,.*": None,
        r"(?P<name>\w+) *:= *(?:X|Indeterminate)\((?P<ring>.*)\)": define_variable,
        r"(?P<name>\w+) *:= *RootOfDefiningPolynomial\((?P<ring>.*)\)": define_generator,
    },
    printout=_display,
    # An element of an algebraic extension prints in a, or as !1 if it lies in the base.
    needs_field=r"!|\ba\b",
    hides_field=r"[0-9\s]+",
    constructors={
        **make.constructors("Matrix TransposedMat DiagonalMat IdentityMat Mod", showing="Immutable", rec=_record),
        **make.constructors("Group GroupWithGenerators GroupByGenerators", showing="Display Print PrintArray"),
        **dict.fromkeys(("NewMatrix", "ImmutableMatrix"), _over_a_ring),
        "PermutationMat": _permutation_mat,
        "PermList": _perm_list,
    },
    modulo=r"mod\b",
    spellings=((r"\A!", ""),),
    numerals={r"[0-9]*\.[0-9]*(?:[eE][-+]?[0-9]+)?|[0-9]+": str},
    signs="+ - * / ^ --",
    functions=words.functions("Sqrt ER E Z ZmodnZObj ZmodpZObj"),
    check=_without_conjugation,
    ints="multiples",
    free_names=True,
)
