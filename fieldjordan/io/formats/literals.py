"""A matrix as people paste it from a program: what stands around the brackets, such as `Matrix(GF(7), 2, 2, ...)`."""

import re
from typing import Any

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field, finite_order
from fieldjordan.io.formats.brackets import bracketed_rows, grid_of_rows, read_brackets, without_quotes
from fieldjordan.io.formats.grid import Grid, agreed_field, each_cell, refuse_endless, whole_numbers
from fieldjordan.io.formats.rings import read_ring
from fieldjordan.io.formats.splitting import groups, has_bracket, split_outside

_PROMPT = re.compile(
    r" *(?:>>>|\.\.\.\.:|\.\.\.:?(?= +[\[{])|sage:|gap>|julia>|>>|>|\?|(?:In|Out) ?\[[0-9]+\] ?(?::=|[:=]))"
)
_ASSIGNMENT = re.compile(r"\s*(?:return\b|(?:const |let |var )?[%\w.]{1,40}\s*(?::=|=|<-))\s*")
_DEFINITION = re.compile(
    r"\s*(\w+)(?:(?:\.?<|, *)(\w+)>?)?\s*:?=\s*((?:GF|[Ff]inite_?[Ff]|Rational|QQ|NumberF)[^\[;]*);*\s*"
)
_IMPORT = re.compile(r"(?:from \S+ )?import |using |syms |(?:[\w, ]+= *)?(?:\w+\.)?(?:symbols|var)\(")
_MATRIX = (
    r"(?:[Mm]atrix|[A-Za-z]{0,20}Matrix(?:Form|Space|Algebra|Ring)?|Mat|mat|(?:as)?array|tensor|(?:str2)?sym|GL|SL|Mod)"
)
_CONSTRUCTOR = re.compile(rf"(?:\w+\.)?({_MATRIX}|GF|QQ|ZZ)\s*(?=[(\[])")
_FACTOR = r"-?[\w.^*/ ]{0,200}(?:\([\w.^*/+\-(), ]{0,200}\)[\w.^*/ ]{0,40})?"
_SCALED = re.compile(rf"(-|{_FACTOR}\*)\s*(?=[\[{{]|(?:\w+\.)?{_MATRIX}\()")
_TRANSPOSED = re.compile(r"(?<=[\])])(?:\.?'|~|\.T|\.transpose\(\))$")
_IGNORED = {"dtype", "sparse", "shape", "immutable", "copy"}
_TOP = 30
_DEEPEST = 6


def _starts_literal(line: str) -> bool:
    if line.startswith(("[", "{", "([")) or re.match(r"\(\s*\([^()]*,|\([^(),]*+,[^()]*+\),?$", line):
        return not line.startswith("[,1]")
    if match := _CONSTRUCTOR.match(line):
        return "[" in line or (match[1] not in ("Mod", "QQ", "ZZ", "sym") and not match[0].endswith(" "))
    return bool(_SCALED.match(line))


def _bare(line: str) -> str:
    prompt = _PROMPT.match(line)
    return line[prompt.end() :] if prompt else line


def read_literal(lines: list[str], field: Field[Any] | None) -> Grid | None:
    """Read the lines if they are a literal, below any title, imports and definitions of fields."""
    rings: dict[str, Field[Any] | None] = {}
    for top, line in enumerate(map(_bare, lines[:_TOP])):
        assignment = _ASSIGNMENT.match(line)
        start = line[assignment.end() if assignment else 0 :].strip()
        if definition := _DEFINITION.fullmatch(line):
            rings[definition[1]] = read_ring(without_quotes(definition[3]), field, definition[2] or "")
        elif _starts_literal(start) or start.partition("(")[0] in rings:
            return _Literal(field, rings).read("\n".join([start, *map(_bare, lines[top + 1 :])]))
        elif start and not _IMPORT.match(start) and not _is_title(line):
            break
    return None


def _is_title(line: str) -> bool:
    line = line[:2000]
    words = re.findall(r"[^\s,;]+", line)
    numbers = sum(word[0] in "-+.0123456789" for word in words)
    return "=" not in line and "[" not in line and bool(re.search(r"[^\W\d]{3}", line)) and 2 * numbers <= len(words)


class _Literal:
    def __init__(self, given: Field[Any] | None, rings: dict[str, Field[Any] | None]) -> None:
        self._given, self._rings = given, rings
        self._field: Field[Any] | None = None
        #: What stands before and after every entry, from the outside in.
        self._wrappers: list[tuple[str, str]] = []
        self._sizes: list[int] = []
        self._depth = 0

    def read(self, text: str) -> Grid:
        refuse_endless(re.finditer(r"[\[{](?<![\w\\].)", text))  # Each opens a row, but Sqrt[2] does not.
        text = (
            re.sub(r"(?<=['\"])(?<=\(['\"])([-+0-9./ ,]*;[-+0-9./ ,;]*)['\"]", r"[\1]'", text) if ";" in text else text
        )
        text = text.replace("\\\n", "").rstrip(" \t\n;:,.")  # GAP breaks a line anywhere, even inside a number.
        transposed = _TRANSPOSED.search(text, max(0, len(text) - 20))
        grid = self._expression(without_quotes(text[: transposed.start()] if transposed else text))
        grid.transposed, grid.field = bool(transposed), self._field
        if self._wrappers:
            before = "".join(f"{start}(" for start, _ in self._wrappers)
            after, grid.array = "".join(f"){end}" for _, end in reversed(self._wrappers)), None
            grid.rewrites += (each_cell(lambda cell: f"{before}{cell}{after}" if cell.strip() else cell),)
        return grid

    def _expression(self, text: str) -> Grid:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InputError(f"the matrix stands inside more than {_DEEPEST} calls")
        if scaled := _SCALED.match(text):
            self._scale(scaled[1], "")
            text = text[scaled.end() :]
        if (printed := bracketed_rows(text)) and len(printed[0]) > 1:
            return grid_of_rows(*printed)
        constructor = _CONSTRUCTOR.match(text) or re.match(r"(\w+)\s*(?=\()", text)
        at = constructor.end() if constructor else 0
        parts: list[str] = []
        for start, end in groups(text):
            if text[at:start].strip() not in ("", "!") or (parts and not constructor):
                break
            parts.append(text[start:end])
            at = end
        if not parts:
            raise InputError(f"{quote(text)} is not a matrix in any syntax that is known here")
        self._suffix(text[at:].strip())
        if constructor:
            return self._call(constructor[1], parts)
        wrapped = parts[0].startswith("([") and len(list(groups(parts[0][1:-1]))) == 1
        return self._call("", parts) if wrapped else read_brackets(parts[0], [])

    def _scale(self, before: str, after: str) -> None:
        """Note a factor of the whole matrix. GAP puts a matrix into a field by the factor One(GF(7))."""
        if one := re.fullmatch(r"\*?\s*One\((.*)\)\s*\*?", before + after):
            self._ring(one[1])
            self._integers_as_multiples()
        else:
            self._wrappers.append((before, after))

    def _integers_as_multiples(self) -> None:
        """Over GF(p^k) other systems mean 1 + 1 by 2, where galois and we mean the digits of the generator."""
        if getattr(self._field or self._given, "degree", 1) > 1:
            self._wrappers.append(("1*", ""))

    def _suffix(self, text: str) -> None:
        if residue := re.fullmatch(r"(?:%|mod)\s*([0-9]+)", text):
            self._ring(f"Zmod({residue[1]})")
        elif re.fullmatch(r"[*/](?:[\w.^*/ ]|\([\w.^*/+\-(), ]*\)){1,80}", text[:200]) and len(text) < 200:
            self._scale("", text)
        elif text:
            hint = ". Give one matrix only" if has_bracket(text) else ""
            raise InputError(f"{quote(text, 30)} follows the matrix{hint}")

    def _ring(self, text: str) -> None:
        ring = self._rings[text] if text in self._rings else read_ring(text, self._given)
        self._field = agreed_field(self._field, ring)

    def _call(self, name: str, parts: list[str]) -> Grid:
        if parts[0][0] == "[" and not name.endswith("Form"):  # Giac's matrix[[1]] and Hecke's QQ[1 2; 3 4].
            arguments = parts
        else:
            if name == "GF" and not parts[0][1:].lstrip().startswith("["):
                self._ring(name + parts.pop(0))
            inside = (
                [part] if i and part[0] == "[" else split_outside(part[1:-1], ",") for i, part in enumerate(parts)
            )
            arguments = [argument.strip() for some in inside for argument in some if argument.strip()]
        if name in self._rings or name in ("QQ", "ZZ"):
            self._ring(name)
        data = [a for a in arguments if a[0] in "[{(" or (_CONSTRUCTOR.match(a) and "[" in a)]
        others = [argument for argument in arguments if argument not in data]
        if name == "Mat" and not data and len(others) == 1:  # PARI's 1 by 1 matrix.
            return Grid([others])
        if name in ("GL", "SL") and len(others) == 2 and others[1].isdigit():
            others[1] = f"GF({others[1]})"
        for argument in others:
            if name == "Mod" and not argument.isdigit():
                self._wrappers.append(("Mod(", f", {argument})"))
            else:
                self._argument(f"Zmod({argument})" if name == "Mod" else argument)
        if name != "GF" and arguments[:1] != data[:1]:  # The field stands first, as in Sage and Magma.
            self._integers_as_multiples()
        if len(self._sizes) > 2 or not (data or 0 in self._sizes):
            raise InputError(f"{name}(...) must list the entries, with at most a field and two sizes beside them")
        if len(data) > 1 and (rows := bracketed_rows(",".join(data))):  # Maxima lists the rows as arguments.
            return grid_of_rows(*rows)
        if len(data) > 1:
            raise InputError(f"{name}(...) holds more than one matrix")
        inner = data[0] if data else "[]"
        plain = inner[0] in "[{(" and next(groups(inner))[1] == len(inner)
        return read_brackets(inner, self._sizes) if plain else self._expression(inner)

    def _argument(self, argument: str) -> None:
        key, _, value = argument.partition("=") if re.match(r"\w+\s*=", argument) else ("", "", argument)
        key, value = key.strip(), value.strip()
        if key == "order" and value not in ("C", "F"):  # galois prints the order, but not the modulus.
            ring = read_ring(f"GF({value})", None)
            if finite_order(ring) != finite_order(self._given):
                self._field = ring
        elif key in _IGNORED or key == "order" or value in ("object", "int", "float"):
            return
        elif key in ("", "nrows", "ncols") and value.isdigit():
            self._sizes.insert(0 if key == "nrows" else 2, *whole_numbers([value], "a matrix's sizes"))
        elif key in ("", "ring", "base_ring", "field"):
            self._ring(value)
        else:
            raise InputError(f"the argument {quote(argument)} is not understood")
