"""The statements of a pasted program or session: declarations, assignments, matrices, and what the system printed."""

import re
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from fieldjordan.core.errors import InputError, LimitError, located, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.io.data.carried_fields import larger_field
from fieldjordan.io.data.grid import Grid, refuse_endless, require_few
from fieldjordan.io.data.splitting import split_outside
from fieldjordan.io.data.tables import read_table
from fieldjordan.io.data.titles import field_of_titles, is_title, names_a_field, refuse_code
from fieldjordan.io.pasted.assembly import assemble
from fieldjordan.io.pasted.brackets import bracketed_rows, without_quotes
from fieldjordan.io.pasted.literals import Reader
from fieldjordan.io.pasted.rings import RING_NAMES, define_ring, is_ring
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System, respelled

_TOP = 30
#: A name, or a ring's name with those of its generators: `K.<a>`, `K<a>`, `K, a` and `R, (x, y)`.
_ASSIGNMENT = re.compile(
    r"(?:const |let |var )?([^\W\d][\w.]{0,200}?)\s*"
    r"(?:\.?<([\w, ]{1,200})>|,\s*\(?([\w, ]{1,200}?)\)?)?\s*(:=|=(?!=)|<-)\s*"
)
_FACTOR = r"[-+]?\s*(?:[\w.^*/ ]{0,80}(?:\([\w.^*/+\-(), ]{0,200}\)[\w.^*/ ]{0,40})?[*(]\s*|[0-9./]+ ?(?=\{))?"
#: A list, a tuple, or any call with a list among its arguments.
_LITERAL = re.compile(
    rf"{_FACTOR}(?:[\[{{](?!,1\])|\(\s*[\[{{]|\(\s*\([^()]*,|\([^(),]*+,[^()]*+\),?$"
    r"|[^\W\d][\w.:-]{0,60}(?:\([^\[{]{0,200}[(,!]|[(\[!])\s*[\[{])"
)
_CALLED = r"(?:\w+(?:\.|:-))*(\w+)(?: *! *|\(|\[| +(?=\(\[))"
_ROW = re.compile(r"[\[(](?!\s*[\[{])[^;]*[\])][,;]?")
_UNFINISHED = ("=", "*", "!", "<-", "...")
_SIZE_NAMES = re.compile(r"(?i)[nm]|size|dim\w*|n?_?rows|n?_?col\w*|ncols")
_FIELD_NAMES = re.compile(r"(?i)mod|modul(?:o|us)|prime|field|char(?:acteristic)?")
_RATIONAL_RING = re.compile(r"\b(?:ZZ|QQ|Integers|Rationals|lift)\b")
_MAKES_FIELD = re.compile(r"\b(?:Mod|Z|ffgen|Zmod\w*|\w*Field|\w*_field|\w*Ring|change_ring)\(|\bmod\b|%\s*\w")


class _Line(NamedTuple):
    """A line without its prompt. `typed` tells that it had one."""

    text: str
    typed: bool


def _bare(line: str, system: System) -> _Line:
    prompt = re.match(rf" *(?:{system.prompt})", line)
    label = prompt or re.match(rf" *(?:{system.label})", line)
    return _Line(line[label.end() :] if label else line, prompt is not None)


def _is_code(line: str, system: System, assigned: set[str]) -> bool:
    """Tell whether a line starts a statement, and is no title or row of a table. Add any name that it assigns."""
    line = line.strip()[:1000].removeprefix("return ")
    if any(re.match(pattern, line) for pattern in system.declarations):
        return True
    if assignment := _ASSIGNMENT.match(line):
        value = line[assignment.end() :]
        assigned.add(assignment[1])
        # A table may have a header or labels such as t=0.
        is_row = re.match(r"[\w.]+(?:[,\t]|;[-.0-9]|[; ]\w+=| +-?[0-9.]+(?: |$))", value) and " =" not in line
        return not is_row and assignment[1].lower() != "sep"
    if _LITERAL.match(line) or line.partition(";")[0].partition(".")[0].rstrip("'~ ") in assigned:
        return True
    if re.match(r"[^\[]*?\) +(?!mod)[^\W\d]{2}", line):  # Prose goes on after a bracket.
        return False
    if (shown := re.fullmatch(r"\w+\(([^\W\d]\w*)\);*", line)) and shown[1] not in assigned:  # As in R's print(m).
        return False
    calls = (re.match(_CALLED, line), re.match(_FACTOR + _CALLED, line))
    names = {call[1] for call in calls if call}
    if not re.search(r"[\[{]", line):  # Without a list, these make a scalar or a ring.
        names -= {*system.functions, *RING_NAMES}
    return any(name in system.constructors or name in assigned or name in (*RING_NAMES, "QQ", "ZZ") for name in names)


def is_program(lines: list[str], system: System) -> bool:
    """Tell whether code or a system's printout comes before any row of a table."""
    top = respelled("\n".join(line[:2000] for line in lines[:_TOP]), system.layout)
    for line in top.split("\n"):
        bare = _bare(line, system)
        if bare.typed or re.match(system.header, bare.text.strip()) or _is_code(bare.text, system, set()):
            return True
        if bare.text.strip() and not is_title(bare.text):
            break
    return any(re.match(pattern, top) for pattern in system.refusals)


class Program:
    """Reads the lines of a text in one system."""

    def __init__(self, lines: list[str], scope: Scope) -> None:
        self._scope, self._system, self._reader = scope, scope.system, Reader(scope)
        self._lines = [bare for line in lines if (bare := _bare(line, scope.system)).text.strip()]
        self._at = 0
        self._names: set[str] = set()
        #: The matrices so far, by the name or the number of their statement.
        self._found: dict[str | int, list[Grid]] = {}
        self._count = 0
        self._words: set[str] = set()
        self._unsearched: list[str] = []
        self._scalars: dict[str, str] = {}
        self._title_field: Field[Any] | None = None
        #: What the last statement made, if it was typed at a prompt, so that the system's answer may follow.
        self._asked: Literal["scalar", "matrix"] | None = None
        #: The last command, if it was not understood, so that its answer is the matrix.
        self._question = ""
        self._target: str | None = None
        self._has_table = False

    def read(self) -> list[Grid]:
        """Return the matrices."""
        while self._at < len(self._lines):
            line = self._lines[self._at]
            if line.typed or self._starts_code(line):
                self._command(self._next_statement(), line.typed)
            else:
                self._prose_or_table()
        grids = [grid for grids in self._found.values() for grid in grids]
        if not grids and len(self._scalars) == len(self._lines) == 1:  # MATLAB prints a 1 by 1 matrix so.
            return [Grid([list(self._scalars)])]
        if not grids:
            raise InputError("there is no matrix: the text has only titles and definitions")
        return [replace(grid, field=larger_field(self._title_field, grid.field)) for grid in grids]

    def _starts_code(self, line: _Line) -> bool:
        return not re.match(self._system.header, line.text.strip()) and _is_code(line.text, self._system, self._names)

    def _next_statement(self) -> str:
        """Return the lines up to the one that closes every bracket. Printed rows are one statement."""
        parts: list[str] = []
        depth, rows = 0, False
        while self._at < len(self._lines):
            line = self._lines[self._at]
            text = line.text.strip()
            if parts and depth <= 0 and (line.typed or not self._continues(parts[-1], line, rows)):
                break
            if not parts or parts[-1].endswith("="):
                assignment = _ASSIGNMENT.match(text)
                rows = bool(_ROW.fullmatch(text, assignment.end() if assignment else 0))
            parts.append(text)
            depth += sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
            self._at += 1
        return "\n".join(parts)

    def _continues(self, last: str, line: _Line, rows: bool) -> bool:
        text = line.text.strip()
        if last.endswith("="):
            return self._starts_code(line) and not _ASSIGNMENT.match(text)
        if rows and text[0] in "[(" and (_ROW.fullmatch(text) or text.count("[") == 1):
            return True
        is_unfinished = last.endswith(_UNFINISHED) and not last.endswith("import *")
        starts_with_operator = text[0] in "*!" and not last.endswith(";")
        return is_unfinished or starts_with_operator

    def _command(self, text: str, typed: bool) -> None:
        refuse_endless(re.finditer(r"[\[{](?<![\w\\].)", text))  # Each opens a row, but Sqrt[2] does not.
        prompt_follows = self._at < len(self._lines) and self._lines[self._at].typed
        if not typed and self._asked == "scalar" and prompt_follows:
            return  # The system's echo of a value that is known already.
        echo = self._asked == "matrix" and not typed
        self._asked = "scalar" if typed else None
        text = without_quotes(text).rstrip(" \t\n;:,.")
        is_one_statement = ";" not in text or bracketed_rows(text)
        try:
            for statement in [text] if is_one_statement else filter(str.strip, split_outside(text, ";")):
                self._statement(statement.strip(), typed, echo)
        except LimitError:
            raise
        except InputError:
            # A command that is not understood does no harm if its answer is the matrix, and shows all that it means.
            rest = self._lines[self._at :]
            only_its_answer_follows = typed and rest and not any(line.typed for line in rest)
            may_set_the_field = names_a_field(text) or _MAKES_FIELD.search(text)
            if self._found or may_set_the_field or not only_its_answer_follows:
                raise
            self._asked = None
            self._question = text

    def _statement(self, text: str, typed: bool, echo: bool) -> None:
        for pattern, effect in self._system.declarations.items():
            if match := re.fullmatch(pattern, text, re.DOTALL):
                self._scope.count_definition()
                if effect is not None:
                    self._refuse_late(re.findall(r"\w+", text.partition("=")[0]))
                    effect(self._scope, match)
                return
        assignment = _ASSIGNMENT.match(text)
        if assignment is None:
            return self._matrices(None, text.removeprefix("return "), typed, echo)
        name, value = assignment[1], text[assignment.end() :]
        generators = re.findall(r"\w+", assignment[2] or assignment[3] or "")
        if not value:  # A table follows.
            self._asked = "matrix" if echo else None
        elif is_ring(value, self._scope):
            self._refuse_late([name, *generators])
            define_ring(name, generators, value, self._scope)
        elif not generators and self._reader.locate(value):
            self._matrices(name, value, typed, echo)
        elif not generators and re.fullmatch(self._system.assigns, assignment[4]):
            self._scalar(name, value, typed)
        else:
            raise InputError(f"{quote(text, 40)} is not understood in {self._system.title}")

    def _refuse_late(self, names: list[str]) -> None:
        """Entries are read last, so no name may change its meaning once a matrix has used it."""
        while self._unsearched:
            self._words.update(re.findall(r"[^\W\d]\w*", self._unsearched.pop()))
        for name in sorted(self._words.intersection(names)):
            raise InputError(f"{quote(name)} is defined after a matrix that uses it. Put the definition first")

    def _scalar(self, name: str, value: str, typed: bool) -> None:
        self._refuse_late([name])
        if self._scope.parameters_among([name]):  # Some systems would put the value into the earlier one too.
            raise InputError(f"{quote(name)} is defined after a value that uses it. Put the definition first")
        with located(f"in the value of {quote(name)}: "):
            self._scope.assign(name, value)
        if not typed:
            self._scalars[name] = value
        self._scope.used.discard(name)
        self._reader.matrices.pop(name, None)

    def _matrices(self, name: str | None, text: str, typed: bool, echo: bool) -> None:
        reader = self._reader
        reader.mentioned.clear()
        grids = reader.read(text)
        for used, as_entries in reader.mentioned.items():
            if as_entries or name in (None, used) or len(reader.mentioned) > 1:  # It was a step on the way.
                self._found.pop(used, None)
        self._unsearched.append(text)
        if echo and name in (None, "ans", self._target):
            grids = [replace(grid, echo=True) for grid in grids]
        elif self._question or (bracketed_rows(text) and not re.search("[,;]", text) and text.count("[") > 1):
            grids = [replace(grid, field=larger_field(self._printed_field(text), grid.field)) for grid in grids]
        elif not typed:
            self._require_field(text)
        self._keep(None if echo and name == self._target else name, grids)
        self._asked = "matrix" if typed else None
        if name is not None and not any(grid.echo for grid in grids):
            reader.matrices[name] = grids
            reader.lists.pop(name, None)
            if text[0] in "[{" and text[-1] in "]}":
                reader.lists[name] = text

    def _keep(self, name: str | None, grids: list[Grid]) -> None:
        self._count += len(grids)
        require_few(self._count)
        self._target = name
        self._found[self._count if name is None or name in self._found else name] = grids

    def _printed_field(self, text: str) -> Field[Any] | None:
        """Return the field of a printout, which does not state it, if the text defines only one."""
        if _RATIONAL_RING.search(self._question):
            return None
        self._require_field(text)
        fields = {ring.field for ring in self._scope.rings.values() if ring.field is not None}
        if len(fields) > 1 and self._scope.given is None:
            names = " or ".join(sorted(map(field_name, fields))[:2])
            raise InputError(f"the printed matrix {quote(text, 20)} may be over {names}. Give the field")
        return fields.pop() if len(fields) == 1 else None

    def _require_field(self, text: str) -> None:
        """Raise for a printout that may lie over a field which neither it, the lines above nor the caller state."""
        if self._scope.given is not None or self._scope.rings or self._scope.symbols:
            return
        sign = re.search(self._system.needs_field, text)
        is_alike = self._question and re.fullmatch(self._system.hides_field, text, re.DOTALL)
        if is_alike or (sign and sign[0] not in self._names):
            raise InputError(
                f"{self._system.title} prints {quote(text, 20)} alike over several fields. Give the field, such as QQ"
            )

    def _prose_or_table(self) -> None:
        start = self._at
        while self._at < len(self._lines) and not self._ends_block(start):
            self._at += 1
        block = [line.text for line in self._lines[start : self._at]]
        ended = self._at == len(self._lines)
        if not ended and self._asked == "scalar" and self._lines[self._at].typed:
            return
        headers = [i for i, line in enumerate(block[:_TOP]) if re.match(self._system.header, line.strip())]
        if not ended and not headers and all(map(is_title, block)):
            refuse_code(block, self._system.title)
            self._title_field = larger_field(self._title_field, field_of_titles(block, self._scope.given))
            return
        if self._found and self._asked != "matrix" and all(map(is_title, block)):
            raise InputError(f"{quote(block[0].strip(), 30)} follows the matrix")
        top = min(headers, default=0)
        is_printout = headers or self._scope.named or self._lines[0].typed
        grid = self._system.printout([line.strip() for line in block[top:]], self._scope) if is_printout else None
        if grid is None:
            grid = read_table(block, self._scope.given)
        else:
            grid.field = larger_field(grid.field, field_of_titles(block[:top], grid.field or self._scope.given))
        self._has_table = True
        self._unsearched += block
        field = larger_field(self._printed_field("\n".join(block[:_TOP])), grid.field)
        self._keep(None, [replace(grid, field=field, echo=self._asked == "matrix")])
        self._asked = None

    def _ends_block(self, start: int) -> bool:
        """After the first row of a table, only a prompt or a new name ends it."""
        line = self._lines[self._at]
        if self._at == start:
            return False
        if line.typed:
            return True
        if self._at - start <= _TOP and all(is_title(above.text) for above in self._lines[start : self._at]):
            return self._starts_code(line)
        return "=" in line.text and bool(_ASSIGNMENT.match(line.text.strip())) and self._starts_code(line)

    def refuse_idle(self, shape: tuple[int, int]) -> None:
        """Raise for an assignment that no entry has used, unless it is sure to change nothing.

        Above a table, p = 7 may be meant as a modulus. Anywhere, a call that is not known may have effects.
        """
        idle = {name: value for name, value in self._scalars.items() if name not in self._scope.used}
        for name, value in idle.items():
            line = quote(f"{name} = {value}", 40)
            if _FIELD_NAMES.fullmatch(name):
                raise InputError(f"the matrix does not use {line}. Remove that line, and give the field")
            if self._has_table and not (_SIZE_NAMES.fullmatch(name) and value in map(str, shape)):
                raise InputError(
                    f"the table does not use {line}. Put # before that line, and give any field that it names"
                )
            try:
                if "(" in value or "[" in value:
                    assemble(Grid([[name]]), self._scope)
            except InputError:
                raise InputError(
                    f"{line} is not understood, and the matrix does not use it. Remove that line"
                ) from None
