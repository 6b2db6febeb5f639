"""Constructors and operators that several systems have, for their modules to choose from."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.text.evaluation import integer_value
from fieldjordan.core.text.parser import Call, Node
from fieldjordan.io.data.grid import Grid, require_dimensions
from fieldjordan.io.data.matrix_market import diagonal_grid, sparse_ones
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.brackets import flat_list
from fieldjordan.io.pasted.literals import Reader, changed, over
from fieldjordan.io.pasted.rings import RING_NAMES, is_ring, read_ring
from fieldjordan.io.pasted.scope import Ring
from fieldjordan.io.pasted.system import Constructor
from fieldjordan.io.pasted.vocabulary import conjugate_entry

_INTEGER_TYPE = re.compile(r"(u?)int([0-9]{0,3})_?", re.IGNORECASE)
_WIDE_TYPE = re.compile(
    r"(?:float|complexf?)(?:[0-9]*|_)|c?(?:long)?double|single|object|O|str|fraction|[<>]?[Ufc][0-9]+", re.IGNORECASE
)


def transposed(grid: Grid) -> Grid:
    """Return the transpose."""
    return replace(grid, transposed=not grid.transposed)


def conjugated(grid: Grid) -> Grid:
    """Return the complex conjugate."""
    return changed(grid, conjugate_entry)


def adjoint(grid: Grid) -> Grid:
    """Return the conjugate transpose."""
    return conjugated(transposed(grid))


def unchanged(grid: Grid) -> Grid:
    """Return a grid as it is: the operation only shows or stores it in another way."""
    return grid


def of_one(operator: Callable[[Grid], Grid]) -> Constructor:
    """Return the constructor that applies an operator to its one argument."""
    return lambda reader, call: list(map(operator, reader.read(call.exactly(1)[0])))


def _within(low: float, high: float, kind: str, entry: Node) -> Node:
    value = integer_value(entry)
    if value is None or not low <= value <= high:
        raise InputError(f"the entry does not fit the type {kind}, which would change it")
    return entry


def untyped(grid: Grid) -> Grid:
    """Return a grid whose entries have left their machine type."""
    return replace(grid, machine_type=None)


def typed(grid: Grid, kind: str) -> Grid:
    """Return a grid of a machine type. An entry that the type would round or cut off is refused."""
    kind = kind.rpartition(".")[2]
    if code := re.fullmatch("[<>]?([iu])([1248])", kind):  # NumPy's codes count bytes.
        kind = f"{code[1].strip('i')}int{8 * int(code[2])}"
    low, high = float("-inf"), float("inf")
    if kind.lower() in ("bool", "bool_", "logical"):
        return replace(changed(grid, partial(_within, 0, 1, kind)), machine_type=None)  # Arithmetic promotes it.
    if integers := _INTEGER_TYPE.fullmatch(kind):
        span = 2 ** int(integers[2] or 64)
        low, high = (0, span - 1) if integers[1] else (-span // 2, span // 2 - 1)
    elif _WIDE_TYPE.fullmatch(kind):
        return untyped(grid)
    elif kind not in ("BigInt", "integer"):
        raise InputError(f"the type {quote(kind)} is not understood")
    check = partial(_within, low, high, kind)
    return replace(changed(grid, check), machine_type=check)


def _ring_among(reader: Reader, call: Arguments) -> Ring | None:
    """Take a ring out of a call's arguments."""
    text = call.take("ring", "base_ring", "field") or next((a for a in call.listed if is_ring(a, reader.scope)), None)
    if text in call.listed:
        call.listed.remove(text)
    return None if text is None else read_ring(text, reader.scope)


def _is_data(argument: str, reader: Reader) -> bool:
    """Tell a constructor's entries from its ring and its sizes."""
    if is_ring(argument, reader.scope):
        return False
    is_made = argument.partition("(")[0] in reader.system.constructors.keys() - RING_NAMES
    return is_made or argument[0] == "(" or reader.holds_matrix(argument[:1000])


def listed(reader: Reader, call: Arguments) -> list[Grid]:
    """The usual constructor: entries, perhaps with a ring and one or two sizes, before or after them."""
    scope = reader.scope
    call.listed += filter(None, [call.take("entries")])
    data = [a for a in call.listed if _is_data(a, reader)]
    if len(data) != 1:
        raise InputError(f"{call.name}(...) must list the entries once, with at most a field and two sizes beside them")
    at = call.listed.index(data[0])
    others = [*call.listed[:at], *call.listed[at + 1 :], *filter(None, [call.take("nrows"), call.take("ncols")])]
    numbers = [a for a in others if a[0].isdigit() or scope.is_defined(a)]
    rings = [*(a for a in others if a not in numbers), *filter(None, [call.take("ring", "base_ring", "field")])]
    call.listed = [*numbers[2:], *rings[1:]]
    call.exactly(0, "sparse", "immutable")
    ring = read_ring(rings[0], scope) if rings else Ring()
    grids = reader.entries(data[0], ring.sizes or tuple(scope.integer(n, "a matrix's size") for n in numbers))
    # Sage and Magma put the field first. We print it last, and our integers are digits.
    return [replace(over(grid, ring), multiples=grid.multiples or at > 0) for grid in grids]


def diagonal(reader: Reader, call: Arguments) -> list[Grid]:
    """A diagonal matrix from the list of its entries, perhaps after a ring and its size."""
    ring = _ring_among(reader, call)
    if ring is not None and len(call.listed) == 2 and call.listed[0] == str(len(flat_list(call.listed[1]))):
        del call.listed[0]
    (text,) = call.exactly(1, "sparse")
    grid = reader.without_blocks(diagonal_grid(flat_list(text)), text)
    return [grid if ring is None else over(grid, ring)]


def identity(reader: Reader, call: Arguments) -> list[Grid]:
    """An identity matrix from its size, and perhaps a ring."""
    ring = _ring_among(reader, call) or Ring()
    call.listed = list(dict.fromkeys(call.listed))  # eye(3, 3)
    n = reader.scope.integer(call.exactly(1, "sparse")[0], "a matrix's size")
    require_dimensions(n, n, ring.field or reader.scope.given)
    reader.scope.spend(n)
    return [over(sparse_ones(range(n), n), ring)]


def modulo(reader: Reader, call: Arguments) -> list[Grid]:
    """Mod(A, 7), and PARI's Mod(A, x^2 - 2)."""
    data, text = call.exactly(2)
    modulus = reader.scope.tree(text)
    prime = reader.scope.integer(text, "a matrix's modulus") if reader.system.has_remainders else integer_value(modulus)
    if prime is not None:
        return reader.reduced(reader.read(data), prime)
    return [changed(grid, lambda entry: Call("Mod", (entry, modulus))) for grid in reader.read(data)]


def generators(reader: Reader, call: Arguments) -> list[Grid]:
    """A group from its matrices, which are listed or in one list."""
    return reader.several(call.all())


#: What the names mean in every system that lists them.
_CONSTRUCTORS: Mapping[str, Constructor] = {
    "matrix Matrix mat": listed,
    "transpose Transpose tran mattranspose TransposedMat permutedims": of_one(transposed),
    "adjoint ctranspose trn ConjugateTranspose HermitianTranspose": of_one(adjoint),
    "diag diagm diagonal_matrix Diagonal DiagonalMatrix DiagonalMat matdiagonal": diagonal,
    "eye identity identity_matrix IdentityMatrix IdentityMat ident idn matid": identity,
    "mod Mod": modulo,
    "Group GroupWithGenerators GroupByGenerators MatrixGroup": generators,
}


def constructors(names: str, *, showing: str = "", **own: Constructor) -> dict[str, Constructor]:
    """Return a system's constructors. Those under `showing` only print or store a matrix."""
    meanings = {name: meaning for same, meaning in _CONSTRUCTORS.items() for name in same.split()}
    return {name: meanings[name] for name in names.split()} | dict.fromkeys(showing.split(), of_one(unchanged)) | own
