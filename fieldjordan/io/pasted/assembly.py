"""From a grid of cells to a matrix. Each distinct cell is read once, so a large table costs little."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, count
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import base_field_of, constants_of, names_of
from fieldjordan.core.errors import FieldJordanError, InputError, LimitError, quote
from fieldjordan.core.field import E, Field, entries_grow, field_name, generators_of, same_field
from fieldjordan.core.integers import is_ambiguous
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, with_tolerance
from fieldjordan.core.progress import report
from fieldjordan.core.text.evaluation import estimate
from fieldjordan.core.text.parser import Call, Name, Node, Number, walk
from fieldjordan.core.text.trees import rational_tree, substituted
from fieldjordan.io.data.carried_fields import agreed_field, larger_field, least_primitive_element, without_residues
from fieldjordan.io.data.grid import Grid, require_dimensions
from fieldjordan.io.entries import Notation, Place, read_entries
from fieldjordan.io.floats import Within, rule_for
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.vocabulary import conjugate_entry
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import skeleton

#: Entries that outgrow their text by fewer bits than this are not counted towards the limit on a file.
_SMALL_EXCESS = 2048
#: From this many entries on, a matrix over a small finite field is built through an array.
_BULK = 40_000
_OURS = Notation("digits", has_plain_names=True)

_ALPHA = "\N{GREEK SMALL LETTER ALPHA}"


def numbered(rows: Iterable[Sequence[str]]) -> tuple[list[str], list[list[int]]]:
    """Return the distinct cells, and the rows as indices into them."""
    numbering: dict[str, int] = defaultdict(count().__next__)
    indices = [list(map(numbering.__getitem__, row)) for row in rows]
    return list(numbering), indices


def place_in(indices: Sequence[Sequence[int]]) -> Place:
    """Return what names the first place of a distinct cell."""
    return lambda k: next(f"row {i + 1}, column {row.index(k) + 1}" for i, row in enumerate(indices) if k in row)


def shape_of(indices: Sequence[Sequence[object]], stated: tuple[int, int] | None) -> tuple[int, int]:
    """Return the shape of rows, or raise if they differ in length or from the stated shape."""
    lengths = Counter(map(len, indices))
    width = max(lengths, key=lambda length: (lengths[length], length), default=stated[1] if stated else 0)
    for i, row in enumerate(indices) if len(lengths) > 1 else ():
        if len(row) != width:
            fault = "the cell is empty or missing" if len(row) < width else "the row goes on too far"
            other = next(k for k, whole in enumerate(indices) if len(whole) == width)
            raise InputError(
                f"row {i + 1}, column {min(len(row), width) + 1}: {fault}. This row has {len(row)} entries, and row"
                f" {other + 1} has {width}"
            )
    if stated not in (None, (len(indices), width)):
        raise InputError(f"the matrix is said to be {stated[0]} x {stated[1]}, but it is {len(indices)} x {width}")
    return len(indices), width


def parsed(cells: list[Any], read: Callable[[Any], Any], place: Place) -> list[Any]:
    """Read the distinct cells, and put the place in front of an error."""
    entries: list[Any] = []
    try:
        for cell in cells:
            entries.append(read(cell))
            if len(entries) % 4096 == 0:
                report("Reading", len(entries), len(cells))
    except FieldJordanError as error:
        raise type(error)(f"{place(len(entries))}: ", error) from None
    return entries


def require_small(entries: list[Any], indices: Sequence[Sequence[int]], field: Field[Any] | None, place: Place) -> None:
    """Raise if powers would make the entries too large, each by itself or all together, before any is computed."""
    total, counts = 0.0, None
    for k, entry in enumerate(entries) if field is None or entries_grow(field) else ():
        if not isinstance(entry, Node) or isinstance(entry, Number):
            continue
        try:
            found = estimate(entry)
            found.require_within_limits()
        except FieldJordanError as error:
            raise type(error)(f"{place(k)}: ", error) from None
        if found.excess > _SMALL_EXCESS:
            counts = counts or Counter(chain.from_iterable(indices))
            total += found.excess * counts[k]
        if total > limits.TOTAL_BITS:
            raise LimitError(f"the entries are too large: powers may produce {limits.TOTAL_BITS} bits in all")


def elements_of(
    entries: list[Any], field: Field[Any] | None, place: Place, notation: Notation = _OURS
) -> tuple[Field[Any], list[Any]]:
    """Return the field, and parsed cells as its elements."""
    if field in (None, QQ) and not any(isinstance(entry, Node) for entry in entries):
        return QQ, list(map(QQ.element, entries))
    return read_entries(entries, field, "decimal", place, notation)


def dense(
    entries: list[Any],
    indices: Sequence[Sequence[int]],
    width: int,
    field: Field[Any] | None,
    place: Place,
    notation: Notation = _OURS,
) -> Matrix[Any]:
    """Return the matrix whose entries are chosen from parsed cells by rows of indices."""
    if all(type(entry) is int for entry in entries) and not (isinstance(field, GF) and field.degree > 1):
        return _from_numbers(entries, indices, width, QQ if field is None else field)
    field, elements = elements_of(entries, field, place, notation)
    if isinstance(field, GF):
        return _from_numbers(list(map(int, elements)), indices, width, field)
    kernel = matrix_kernel(field, max(len(indices), width))
    if field is QQ:  # Each distinct element is converted to the kernel's own type only once.
        distinct = kernel.from_rows([elements], len(elements))
        return kernel.stack([kernel.take_columns(distinct, row) for row in indices])
    return kernel.from_rows([list(map(elements.__getitem__, row)) for row in indices], width)


def _from_numbers(numbers: list[int], indices: Sequence[Sequence[int]], width: int, field: Field[E]) -> Matrix[E]:
    size = len(indices) * width
    if isinstance(field, GF) and field.order < 2**62 and size >= _BULK:
        import numpy as np

        table = np.array([k % field.order for k in numbers], np.min_scalar_type(field.order - 1))
        return Matrix(table[np.fromiter(chain.from_iterable(indices), np.int32, size)].reshape(-1, width), field)
    if not indices:
        return matrix_kernel(field, width).zeros(0, width)
    return Matrix([list(map(numbers.__getitem__, row)) for row in indices], field)


def assemble(grid: Grid, scope: Scope) -> Matrix[Any]:
    """Return the matrix of a grid, over the given field or the text's own."""
    field = agreed_field(grid.field, scope.given)
    scope.carried = None
    if field is not None and field.characteristic:
        grid = replace(grid, changes=tuple(change for change in grid.changes if change is not conjugate_entry))
    if grid.array is None or grid.changes:
        a = _from_cells(grid, field, scope)
    else:
        require_dimensions(grid.array.shape[0], grid.array.shape[1], field)
        constants = None if field is None else constants_of(field)
        array = grid.array
        if isinstance(constants, GF) and constants.degree > 1 and are_multiples(grid, scope):
            array = array.astype(object) % constants.characteristic
        a = Matrix(array, field, floats=scope.floats)
    return with_tolerance(a.T if grid.transposed else a, None if isinstance(scope.floats, str) else float(scope.floats))


def _changed(entry: Any, changes: Sequence[Callable[[Node], Node]]) -> Any:
    node = entry if isinstance(entry, Node) else rational_tree(int(entry.numerator), int(entry.denominator))
    for change in changes:
        node = change(node)
    return node.value if isinstance(node, Number) and type(node.value) is int and not node.is_digits else node


def _sizes(entries: list[Any]) -> Iterator[Fraction]:
    """Yield the absolute values of the entries that are written as numbers, and of the decimals inside the others."""
    for entry in entries:
        if not isinstance(entry, Node):
            yield abs(Fraction(int(entry.numerator), int(entry.denominator)))
        else:
            yield from (abs(Fraction(part.value)) for part in walk(entry) if isinstance(part, Number) and part.text)


def _from_cells(grid: Grid, field: Field[Any] | None, scope: Scope) -> Matrix[Any]:
    cells, indices = numbered(grid.rows)
    places, place = grid.places, place_in(indices)
    if places is None or grid.shape is None:
        rows, columns = shape_of(indices, grid.shape)
    else:
        (rows, columns), flat = grid.shape, list(chain.from_iterable(indices))

        def place(k: int) -> str:
            return "row {}, column {}".format(*(i + 1 for i in places[flat.index(k)]))

    if grid.speller is not None:
        cells = parsed(cells, grid.speller(cells), place)
    scope.adopt(field, [cell.strip() for cell in cells])
    if not isinstance(scope.floats, str):
        scope.rule = Within(Fraction(0))
        scope.rule = rule_for(scope.floats, _sizes(parsed(cells, scope.entry, place)))
    read = (lambda cell: _changed(scope.entry(cell), grid.changes)) if grid.changes else scope.entry
    entries = parsed(cells, read, place)
    entries, field = settled(parsed(entries, scope.letters(entries), place), grid, scope)
    notation = _OURS if scope.is_ours else _OURS._replace(ints="by place")
    notation = notation._replace(ints="multiples") if are_multiples(grid, scope) else notation
    require_dimensions(rows, columns, field)
    require_small(entries, indices, field, place)
    field = with_parameters(entries, field, scope)
    if places is None:
        return dense(entries, indices, columns, field, place, notation)
    field, elements = elements_of(entries, field, place, notation)
    listed = [(i, j, elements[k]) for (i, j), k in zip(places, flat, strict=True)]
    return matrix_kernel(field, max(rows, columns)).sparse(rows, columns, listed)


def _other_names(field: Field[Any], grid: Grid, scope: Scope) -> dict[Node, Node]:
    """Return what other systems' names for the generator mean in this field."""
    constants = constants_of(field)
    others: dict[Node, Node] = {}
    for own in (grid.field, scope.carried):  # A field may be equal to the given one, under another name.
        if own is not None and names_of(own) and same_field(own, constants):
            pairs = zip(names_of(own), names_of(constants), strict=False)
            others |= {Name(theirs): Name(ours) for theirs, ours in pairs}
    if isinstance(constants, GF):
        is_galois = scope.system.ints == "digits" and grid.field is not None and not grid.multiples
        aliases = ["x"] if is_galois else [f"z{constants.degree}"]  # The second is Sage's.
        others |= {Name(alias): Name(ours) for alias in scope.parameters_among(aliases) for ours in constants.names}
        if scope.parameters_among([_ALPHA]):
            others[Name(_ALPHA)] = Number(least_primitive_element(constants), is_digits=True)
    return {theirs: ours for theirs, ours in others.items() if theirs != ours}


def are_multiples(grid: Grid, scope: Scope) -> bool:
    """Tell whether the integers of a grid are multiples of one, whatever its field."""
    return grid.multiples or scope.carried is not None or (scope.system.ints == "multiples" and not scope.is_ours)


def _refuse_digits(entries: list[Any], field: Field[Any]) -> None:
    parts = (part for entry in entries if isinstance(entry, Node) for part in walk(entry))
    for part in parts:
        if isinstance(part, Number) and part.is_digits and is_ambiguous(field, int(part.value)):
            raise InputError("a hexadecimal numeral is digits here, but not in the text's system. Give the rows alone")


def settled(entries: list[Any], grid: Grid, scope: Scope) -> tuple[list[Any], Field[Any] | None]:
    """Return the entries in our own notation, and the field that the text and the caller agree on, if any."""
    field = agreed_field(larger_field(grid.field, scope.carried), scope.given)
    if any(isinstance(entry, Node) and not isinstance(entry, Number) for entry in entries):
        entries, own = without_residues(entries, field)
        if own is not None:
            field = agreed_field(own, field)
            scope.free = grid.multiples = True
        if field is not None and (others := _other_names(field, grid, scope)):
            entries = [substituted(entry, others) if isinstance(entry, Node) else entry for entry in entries]
    if field is not None and field.characteristic and are_multiples(grid, scope):
        _refuse_digits(entries, field)
        entries = [entry % field.characteristic if type(entry) is int else entry for entry in entries]
    return entries, field


def with_parameters(entries: list[Any], field: Field[Any] | None, scope: Scope) -> Field[Any] | None:
    """Return the field with what the entries add to it, where that cannot be inferred from them alone."""
    declares = scope.functions or any(scope.symbols.values())
    if scope.given is not None or base_field_of(field) is not None or (field is None and not declares):
        return field
    trees = [entry for entry in entries if isinstance(entry, Node)]
    leaves = list(dict.fromkeys(leaf for tree in trees for leaf in skeleton(tree)[1]))
    names = sorted({part.name for leaf in leaves for part in walk(leaf) if isinstance(part, Name)})
    if field is not None:
        own = generators_of(field)
        for name in sorted(scope.symbols.keys() & own.keys() & set(names)):
            raise InputError(f"{quote(name)} names both a variable and the generator of {field_name(field)}")
        allowed = [name for name in names if name not in own and (scope.free or name in scope.symbols)]
        leaves = [Name(name) for name in allowed if name not in ("I", "pi")]
    elif not any(isinstance(part, Call) and part.name in scope.functions for leaf in leaves for part in walk(leaf)):
        leaves = leaves if any(scope.symbols.get(name) for name in names) else []
    if not leaves:
        return field
    from fieldjordan_domains.functionfields.inference import declared_field

    assumed = {Name(name): f"{name}: {scope.symbols[name]}" for name in names if scope.symbols.get(name)}
    return declared_field([*assumed.values(), *(leaf for leaf in leaves if leaf not in assumed)], field or QQ)
