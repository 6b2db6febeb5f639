"""A matrix in LaTeX."""

import re
from functools import partial
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Field
from fieldjordan.io.formats.cells import GREEK, greek_name
from fieldjordan.io.formats.grid import Grid, each_cell
from fieldjordan.io.formats.rings import read_ring

BEGIN = re.compile(r"\\begin\{([pbBvV]?(?:small)?matrix\*?|[pbB]?NiceMatrix|array|tabular)\}")
_OPTIONS = re.compile(r"(?:\s*\[[a-z]\])?(?:\s*\{(?:[lcr|: ]|[*@]\{[^{}]*\}(?:\{[lcr| ]*\})?)+\})?")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr\b")
_DECORATION = re.compile(
    r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|left\.?|right\.?|[bB]igg?[lr]?|(?:display|text)style|q?quad)(?![a-zA-Z])"
    r"|\\(?:[hv]?phantom|cline|label|tag)\{[^{}]*\}|\\[,;:! ]|[~$]"
)
_FRAME = re.compile(r"\\[\[\]()]|\\(?:begin|end)\{(?:equation|align|displaymath|gather|document)\*?\}|```\w*")
_MODULUS = re.compile(r"\(?\\[pb]?mod\s*\{?([0-9]+)\}?\)?")
_TRANSPOSE = re.compile(r"\^\s*\{?\s*(?:[Tt]|\\top|\\intercal|\\math[a-z]{2}\{T\})\s*\}?")
_TOKEN = re.compile(r"\\(?:math(?:it|rm)|text|operatorname)\{(?:\w|\\_)+\}|\\[a-zA-Z]+|[0-9]+\.?[0-9]*|\.[0-9]+|\S")
_SIGNS = {r"\cdot": "*", r"\times": "*", r"\ast": "*", r"\div": "/"} | {sign: sign for sign in "+-*/,"}
_GAPS = {r"\dots", r"\cdots", r"\ldots", r"\vdots", r"\ddots"}


class _Formula:
    """Rewrites the mathematics of one cell in plain syntax."""

    def __init__(self, text: str, names: tuple[str, ...]) -> None:
        self._text, self._names = text.strip(), names
        self._tokens = _TOKEN.findall(text)[::-1]

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"{quote(self._text)} {reason}")

    def _next(self) -> str:
        if not self._tokens:
            raise self._refusal("ends too soon")
        token: str = self._tokens.pop()
        return token

    def _take(self, token: str) -> bool:
        return self._tokens[-1:] == [token] and bool(self._tokens.pop())

    def sequence(self, end: str | None, depth: int) -> str:
        if depth > limits.NESTING:
            raise LimitError(f"{quote(self._text, 20)} is nested more than {limits.NESTING} deep")
        pieces: list[str] = []
        while not self._take(end) if end else self._tokens:
            token = self._next()
            if token in _SIGNS:
                pieces.append(_SIGNS[token])
            elif token == "^":
                pieces.append(f"^({self._argument(depth)})")
            else:
                pieces += self._joined(pieces[-1] if pieces else "+", token, self._atom(token, depth))
        return "".join(pieces)

    def _joined(self, before: str, token: str, atom: str) -> list[str]:
        if before in "+-*/," or not atom:
            return [atom] if atom else []
        if before[0].isdigit() and (token[0].isdigit() or re.fullmatch(r"\(\([0-9]+\)/\([0-9]+\)\)", atom)):
            raise self._refusal(r"has two numbers side by side. Put + or \cdot between them")
        return ["*", atom]

    def _single(self) -> str:
        r"""Return the next token as TeX sees it: in \frac12 each digit is one."""
        token = self._next()
        if token[0].isdigit() and len(token) > 1:
            self._tokens.append(token[1:])
            return token[0]
        return token

    def _argument(self, depth: int) -> str:
        return self.sequence("}", depth + 1) if self._take("{") else self._atom(self._single(), depth + 1)

    def _atom(self, token: str, depth: int) -> str:
        if depth > limits.NESTING:
            raise LimitError(f"{quote(self._text, 20)} is nested more than {limits.NESTING} deep")
        if token in "{([":
            inside = self.sequence("})]"["{([".index(token)], depth + 1)
            return f"({inside})" if inside else ""
        if token in (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac", r"\nicefrac", r"\sfrac"):
            return f"(({self._argument(depth)})/({self._argument(depth)}))"
        if token == r"\sqrt":
            index = self.sequence("]", depth + 1) if self._take("[") else None
            return f"sqrt({self._argument(depth)})" if index is None else f"(({self._argument(depth)})^(1/({index})))"
        if token in (r"\mathbf", r"\boldsymbol", r"\bm"):
            return f"({self._argument(depth)})"
        if token in _GAPS:
            raise self._refusal("stands for entries that are left out. Write the whole matrix")
        if token[0] in "0123456789.":
            return token
        if token[0] == "\\" and token[-1] == "}":
            name = token[token.index("{") + 1 : -1].replace("\\_", "_")
            if token.startswith(r"\operatorname") and self._take("("):
                return f"{name}({self.sequence(')', depth + 1)})"
            return "I" if token == r"\mathrm{i}" else name + self._subscript()
        if token.isalpha() or token[1:] in GREEK:
            name = token.removeprefix("\\") + self._subscript()
            letters = {greek_name(own): own for own in self._names if len(own) == 1}
            return name if name in self._names else "I" if name == "i" else letters.get(name, name)
        raise self._refusal(f"holds {quote(token)}, which is not understood")

    def _subscript(self) -> str:
        if not self._take("_"):
            return ""
        parts = list(iter(self._next, "}")) if self._take("{") else [self._single()]
        return "_" + "".join(parts).replace(",", "_").replace("\\", "")


def _plain(text: str, names: tuple[str, ...]) -> str:
    return _Formula(text, names).sequence(None, 0)


def _scalar(before: str, names: tuple[str, ...]) -> str:
    """Return the factor that stands before the matrix, with its sign of multiplication."""
    before = _DECORATION.sub(" ", _FRAME.split(before)[-1].rpartition("$")[2].rpartition("=")[2].rpartition("\n\n")[2])
    before = before.strip(" \t\n&").rstrip("([").strip().removesuffix(r"\cdot").removesuffix(r"\times")
    if re.search(r"(?<![\\{a-zA-Z])[a-zA-Z]{3}", before):  # Prose.
        return ""
    factor = _plain(before, names)
    if re.search(r"[-+]", re.sub(r"\(.*\)", "", factor)[1:]):
        raise InputError(f"{quote(before)} stands before the matrix, and is not a factor of it")
    return factor if factor in ("", "-") else f"{factor}*"


def read_tex(text: str, field: Field[Any] | None) -> Grid | None:
    """Read the text if it holds a matrix environment, or is the inside of one."""
    text = _COMMENT.sub("", text if "\\begin{" in text else f"\\begin{{matrix}}{text}\n\\end{{matrix}}")
    begin = BEGIN.search(text)
    if begin is None:
        return None
    body, end, after = text[begin.end() :].partition(rf"\end{{{begin[1]}}}")
    if not end:
        raise InputError(rf"\begin{{{begin[1]}}} has no \end{{{begin[1]}}}")
    if BEGIN.search(body) or BEGIN.search(after):
        raise InputError("the text holds more than one matrix. Give one only")
    options = _OPTIONS.match(body) if begin[1] in ("array", "tabular") or "*" in begin[1] else None
    rows = (_DECORATION.sub(" ", row) for row in _ROW_END.split(body[options.end() if options else 0 :]))
    names = getattr(field, "names", ())
    grid = Grid([row.split("&") for row in rows if row.strip()], rewrites=(each_cell(partial(_plain, names=names)),))
    if factor := _scalar(text[: begin.start()], names):
        grid.rewrites += (each_cell(lambda cell: cell and f"{factor}({cell})"),)
    after = _DECORATION.sub(" ", _FRAME.split(after)[0].partition("$")[0].partition("\n\n")[0]).strip().lstrip(")] ")
    if transpose := _TRANSPOSE.match(after):
        grid.transposed, after = True, after[transpose.end() :].strip()
    if modulus := _MODULUS.match(after):
        grid.field, after = read_ring(f"Zmod({modulus[1]})", field), after[modulus.end() :]
    if after.strip(" \t\n.,;\\"):
        raise InputError(f"{quote(after, 30)} follows the matrix")
    return grid
