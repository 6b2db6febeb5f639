"""An expression for one matrix or several: brackets or a constructor, with operators and factors beside it."""

import re
from collections.abc import Callable
from dataclasses import replace

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.text.evaluation import integer_value
from fieldjordan.core.text.parser import Name, Node, Product, Sum, walk
from fieldjordan.core.text.trees import ONE, substituted
from fieldjordan.io.data.carried_fields import larger_field, prime_field
from fieldjordan.io.data.grid import Grid, require_few
from fieldjordan.io.data.splitting import groups, has_bracket, split_outside
from fieldjordan.io.pasted.arguments import Arguments, arguments_in
from fieldjordan.io.pasted.brackets import bracketed_rows, grid_of_rows, read_brackets
from fieldjordan.io.pasted.rings import RING_NAMES, is_ring, read_ring
from fieldjordan.io.pasted.scope import Ring, Scope
from fieldjordan.io.pasted.vocabulary import times, without_real_roots

_DEEPEST = 8
_LONGEST_FACTOR = 500
#: Stands for the matrix while the factors beside it are parsed.
_MATRIX = Name("the_matrix")
#: The name before a bracket, perhaps after that of its module.
_HEAD = re.compile(r"(?<![\w.])(?:[^\W\d]\w*(?:\.|:-|::))*([^\W\d]\w*)\s*(!\s*)?$")
#: A bracket that opens a list and is no index, or a tuple of tuples.
_LIST = re.compile(r"[\[{](?<![\w\\].)|\(\s*\([^(),]*+(?:\([^()]*+\)[^(),]*+)*+,")
_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*")
_APPLIED = re.compile(r"\s*+(?:!\s*+)?[(\[]")
#: A modulus that no operator follows. In A % 5 + 2 it is not 7.
_MODULUS = re.compile(r"\s*(?:\w+(?:(?:\^|\*\*)\w+)?|\([^()]*\))")
_ONE = re.compile(r"\b[Oo]ne\((.*)\)")
_NESTED_TWICE = re.compile(r"\s*(?:[\w.]+\s*[(\[]\s*)?[\[{]\s*[\[{]")


def over(grid: Grid, ring: Ring) -> Grid:
    """Return a grid over a ring that the text puts it in."""
    grid = replace(grid, field=larger_field(grid.field, ring.field), multiples=not ring.digits)
    return changed(grid, without_real_roots) if ring.is_real else grid


def changed(grid: Grid, change: Callable[[Node], Node]) -> Grid:
    """Return a grid with one more change of its entries."""
    return replace(grid, changes=(*grid.changes, change))


def _require_integer(entry: Node) -> Node:
    if integer_value(entry) is None:
        raise InputError("the remainder of what is no integer is not read. Leave it out, and give the field")
    return entry


def _is_multiple(node: Node) -> bool:
    """Tell whether an expression is the matrix times a scalar."""
    match node:
        case Sum(((inner, _),)):
            return _is_multiple(inner)
        case Product(factors):
            holding = [(factor, divides) for factor, divides in factors if _MATRIX in walk(factor)]
            return len(holding) == 1 and not holding[0][1] and _is_multiple(holding[0][0])
    return node == _MATRIX


class Reader:
    """Reads the matrix expressions of one text.

    Attributes:
        matrices: The matrices that earlier statements have named.
        lists: The text of those that were named as bare lists, which a constructor may take as its entries.
        mentioned: The names among `matrices` that this statement uses, each with whether as a constructor's entries.
    """

    def __init__(self, scope: Scope) -> None:
        self.scope, self.system = scope, scope.system
        self.matrices: dict[str, list[Grid]] = {}
        self.lists: dict[str, str] = {}
        self.mentioned: dict[str, bool] = {}
        self._read_again: set[str] = set()
        self._depth = 0

    def holds_matrix(self, text: str) -> bool:
        """Tell whether a text has a list or the name of a matrix in it."""
        return bool(_LIST.search(text)) or self._first_name(text) is not None

    def _first_name(self, text: str) -> re.Match[str] | None:
        words = _WORD.finditer(text) if self.matrices else ()
        return next((word for word in words if word[0] in self.matrices), None)

    def read(self, text: str) -> list[Grid]:
        """Return the matrices of an expression."""
        self._depth += 1
        try:
            if self._depth > _DEEPEST:
                raise InputError(f"the matrix stands inside more than {_DEEPEST} calls or lists")
            return self._expression(text.strip())
        finally:
            self._depth -= 1

    def several(self, items: list[str]) -> list[Grid]:
        """Return the matrices of these expressions."""
        grids: list[Grid] = []
        for item in filter(str.strip, items):
            grids += self.read(item)
            require_few(len(grids))
        return grids

    def entries(self, text: str, sizes: tuple[int, ...] = ()) -> list[Grid]:
        """Read what a constructor is given as its entries. With sizes, that may be one flat list."""
        if text in self.lists:
            self.scope.spend(len(self.lists[text]) if text in self._read_again else 0)
            self._read_again.add(text)
            self.mentioned[text], text = True, self.lists[text]
        if text[:1] in ("[", "{", "(") and next(groups(text))[1] == len(text):
            return self._brackets(text, sizes)
        grids = self.read(text)
        if sizes and any(grid.transposed or grid.shape or grid.array is not None for grid in grids):
            raise InputError(f"sizes are read only beside a list of entries, not beside {quote(text)}")
        return [replace(grid, shape=(sizes[0], sizes[-1])) for grid in grids] if sizes else grids

    def _expression(self, text: str) -> list[Grid]:
        printed = bracketed_rows(text)
        if printed and len(printed[0]) > 1 and not _LIST.match(printed[0][0].lstrip()):
            return [self.without_blocks(grid_of_rows(*printed), text)]
        place = self.locate(text)
        if place is None:
            raise InputError(f"{quote(text)} is not a matrix in {self.system.title}, as far as it is known here")
        grids, rest = self._primary(text[place[0] : place[1]]), text[place[1] :].strip()
        for _ in range(_DEEPEST):
            for pattern, operator in self.system.operators.items():
                if match := re.match(pattern, rest):
                    grids, rest = list(map(operator, grids)), rest[match.end() :].lstrip()
                    break
        before = text[: place[0]].strip()
        if self.system.repeats_lists and text[place[0]] == "[" and (before or rest.startswith("*")):
            raise InputError(f"in {self.system.title}, a factor repeats a list. Put the list in a matrix first")
        modulo = re.match(self.system.modulo, rest)
        if modulo and _MODULUS.fullmatch(rest, modulo.end()):
            prime = self.scope.integer(rest[modulo.end() :], "a matrix's modulus")
            return self.reduced(self._scaled(grids, before, ""), prime)
        return self._scaled(grids, before, rest)

    def reduced(self, grids: list[Grid], prime: int) -> list[Grid]:
        """Return matrices modulo a prime, which then lie over its field."""
        grids = [over(grid, Ring(prime_field(prime))) for grid in grids]
        return [changed(grid, _require_integer) for grid in grids] if self.system.has_remainders else grids

    def locate(self, text: str) -> tuple[int, int] | None:
        """Return where the matrix stands between its factors and its operators, or None in what is no matrix."""
        at, spans = 0, groups(text)
        for start, end in spans:
            if name := self._first_name(text[at:start]):
                return at + name.start(), at + name.end()
            head, group = _HEAD.search(text, max(at, start - 100), start), text[start:end]
            if head is None:
                if group[0] != "(" or self.holds_matrix(group) or len(split_outside(group[1:-1], ",")) > 1:
                    return start, end
            elif head[1] in RING_NAMES and _APPLIED.match(text, end):
                return head.start(), next(spans)[1]
            elif head[2] or self._makes_matrix(head[1], group):
                return head.start(), end
            elif group[0] != "(" and text[start - 1] == " ":
                return start, end
            at = end
        name = self._first_name(text[at:])
        return (at + name.start(), at + name.end()) if name else None

    def _makes_matrix(self, name: str, group: str) -> bool:
        """Tell a constructor with its arguments, known or not, from a function of scalars."""
        if self.holds_matrix(group[1:-1]):
            return True
        if group[0] == "[" and (name in self.system.constructors or is_ring(name, self.scope)):
            return self.system.caller != "[" or name not in self.system.functions
        return name in self.system.constructors and name not in (*self.system.functions, *RING_NAMES, "sym")

    def _primary(self, text: str) -> list[Grid]:
        if text in self.matrices:
            self.mentioned.setdefault(text, False)
            return self.matrices[text]
        *_, (start, _) = groups(text)
        head, inside = text[:start].strip().removesuffix("!").strip(), text[start + 1 : -1]
        if not head:
            is_tuple = text[0] != "(" or len(split_outside(inside, ",")) > 1
            return self._brackets(text, ()) if is_tuple else self.read(inside)
        name = re.split(r"\.|:-|::", head)[-1]
        call = arguments_in(head, inside) if text[start] == self.system.caller else Arguments(head, [text[start:]])
        is_known = name == head or re.fullmatch(self.system.prefixes, head.removesuffix(name))
        if is_known and name in self.system.constructors and (head not in self.scope.rings or call.keywords):
            return self.system.constructors[name](self, call)
        if has_bracket(head) or is_ring(head, self.scope) or text[:start].rstrip().endswith("!"):
            ring = read_ring(head, self.scope)
            return [over(grid, ring) for grid in self.entries(call.exactly(1, "dtype")[0], ring.sizes)]
        raise InputError(
            f"{quote(head)} is not among the constructors that are read. Print the matrix in its system, and give the"
            " entries"
        )

    def _brackets(self, text: str, sizes: tuple[int, ...]) -> list[Grid]:
        if self.scope.named and text[0] not in (self.system.opener, "("):
            raise InputError(
                f"{quote(text, 30)} is not {self.system.title}, whose lists start with {self.system.opener}"
            )
        inside = text[1:-1].strip()
        if _NESTED_TWICE.match(inside) or self._starts_with_matrix(inside):
            items = split_outside(inside, ",")
            if len(split_outside(inside, ";")) == 1 and not (self.scope.named and self.system.semicolons == "spaces"):
                spaced = len(items) == 1 and inside[0] == "[" and inside[-1] == "]"  # NumPy prints no commas.
                return self.several([inside[start:end] for start, end in groups(inside)] if spaced else items)
        return [self.without_blocks(read_brackets(text, sizes, self.system, self.scope.named), text)]

    def _starts_with_matrix(self, inside: str) -> bool:
        first = re.match(r"(?:\w+\.)?(\w+)\s*([(\[]?)", inside)
        if first is None or first[1] in ("array", "vector", *self.system.functions):
            return False
        if not first[2]:  # A list of lists that have names is a list of rows.
            return first[1] in self.matrices and self.system.semicolons != "spaces" and not self._is_row(first[1])
        return first[1] in self.system.constructors

    def _is_row(self, name: str) -> bool:
        return name in self.lists and not _LIST.search(self.lists[name], 1) and ";" not in self.lists[name]

    def without_blocks(self, grid: Grid, text: str) -> Grid:
        """Return the grid of a text, or raise if an earlier matrix is named among its entries."""
        if name := self._first_name(text):
            raise InputError(f"{quote(name[0])} is a list or a matrix, and blocks are not read. Write the entries out")
        return grid

    def _scaled(self, grids: list[Grid], before: str, after: str) -> list[Grid]:
        """Apply what stands before and after a matrix, which must be scalar factors."""
        if not before and not after:
            return grids
        if after and (not re.match(r"\.?(?:\*|/(?![/.@]))", after) or self.holds_matrix(after)):
            hint = ". Give one matrix only, or a list of them" if self.holds_matrix(after) else ""
            raise InputError(f"{quote(after, 30)} follows the matrix{hint}")
        where = f"{quote(after, 30)} follows" if after else f"{quote(before, 30)} stands before"
        refusal = InputError(f"{where} the matrix, and is not a factor of it")
        if len(before) + len(after) > _LONGEST_FACTOR:
            raise refusal
        rings: list[Ring] = []

        def one(match: re.Match[str]) -> str:
            """GAP puts a matrix into a field by the factor One(GF(7))."""
            end = next(groups(match[0]))[1]
            inside = match[0][4 : end - 1]
            rings.append(read_ring(inside, self.scope) if is_ring(inside, self.scope) else Ring())
            return ("1" if is_ring(inside, self.scope) else f"({inside})^0") + match[0][end:]

        self.scope.carried = None
        factor = self.scope.tree(f"{_ONE.sub(one, before)} {_MATRIX.name} {_ONE.sub(one, after)}")
        if not _is_multiple(factor):
            raise refusal
        if self.scope.carried is not None:
            rings.append(Ring(self.scope.carried))
        for ring in rings:
            grids = [over(grid, ring) for grid in grids]
        if factor in (times(_MATRIX, ONE), times(ONE, _MATRIX)):
            return grids
        keeping = self.system.keeps_integer_type
        keeps_type = keeping is not None and re.fullmatch(keeping, f"{before} {after}")
        scaled = []
        for grid in grids:
            multiple = changed(grid, lambda entry: substituted(factor, {_MATRIX: entry}))
            scaled.append(changed(multiple, grid.machine_type) if keeps_type and grid.machine_type else multiple)
        return scaled
