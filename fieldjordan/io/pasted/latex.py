"""A matrix in LaTeX."""

import re
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Field
from fieldjordan.core.text.names import GREEK, greek_name, identifier, name_behind
from fieldjordan.core.text.parser import Name
from fieldjordan.io.data.carried_fields import larger_field, prime_field
from fieldjordan.io.data.grid import Grid, whole_numbers
from fieldjordan.io.data.titles import field_of_titles
from fieldjordan.io.pasted import vocabulary as words
from fieldjordan.io.pasted.system import System, respelled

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
#: A set of matrices that the matrix is said to lie in, and the rings that leave its field to the entries.
_MEMBERSHIP = re.compile(r"\\in(?![a-zA-Z])[^=]{1,80}\Z")
_NUMBERS = re.compile(r"\\(?:mathbb|mathbf|Bbb) *\{?[ZQRC]\}? *(?:\^|\)|\\right)")
_TRANSPOSE = re.compile(r"\^\s*\{?\s*(?:[Tt]|\\top|\\intercal|\\math[a-z]{2}\{T\})\s*\}?")
_TOKEN = re.compile(
    r"\\(?:math(?:it|rm)|text|operatorname)\{(?:\w|\\_)+\}|\\[a-zA-Z]+|\\\*|[0-9]+\.?[0-9]*|\.[0-9]+"
    r"|(?:sin|cos|tan)h?|exp|log|ln(?=\()|\S"  # People leave the backslash of a function out.
)
_SIGNS = {r"\*": "*", r"\cdot": "*", r"\times": "*", r"\ast": "*", r"\div": "/"} | {sign: sign for sign in "+-*/,"}
_GAPS = {r"\dots", r"\cdots", r"\ldots", r"\vdots", r"\ddots"}
_FUNCTIONS = re.findall(r"\w+", "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log")
_LETTERS = {*GREEK, "hbar", "ell"}
_UPRIGHT = {r"\mathrm{i}": words.IMAGINARY, r"\mathrm{e}": words.EULERS_NUMBER}
_UPRIGHT |= {r"\mathit{i}": "italic_i", r"\mathit{e}": "italic_e"}
#: In \cos\theta\,r the space may end the argument, and in \sin\omega\,t it does not.
_SPACED_ARGUMENT = re.compile(
    rf"\\(?:{'|'.join(_FUNCTIONS)})(?![a-z])(?:\^\S)? *+[0-9]*+ *+"
    r"(?:\\[a-zA-Z]++|[a-zA-Z])(?<!\\left)(?:_\S)? *+\\[,;: ] *+"
    rf"(?:[a-df-zA-Z]|e(?! *\^)|\\(?:{'|'.join(sorted(GREEK))})(?![a-z]))"
)
#: Plain TeX, as Maxima and PARI write it, in LaTeX's words.
_PLAIN_TEX = (
    (r"\\ifx\\endpmatrix\\undefined\\pmatrix\{\\else|\\ifx\\endpmatrix\\undefined\}\\else|\\fi\b", ""),
    (r"(?s)\A((?:(?!\\pmatrix\b).)*+)\\pmatrix *\{(.*)\}", r"\1\\begin{matrix}\2\\end{matrix}"),
)
#: How prose names a field.
_FIELD_NAMES = (
    (r"\\(?:mathbb|mathbf|Bbb) *\{?F\}?_(?:\{([0-9]+\^\{?[0-9]+)|\{?([0-9]+))", r" GF(\1\2)"),
    (r"\\(?:mathbb|mathbf|Bbb) *\{?F\}?_", " GF(q)"),
    (r"\\(?:mathbb|mathbf|Bbb) *\{?Z\}?[_/]\{?([0-9]+)|\\[pb]?mod *\{?([0-9]+)", r" mod \1\2 "),
    (r"\\(?:mathrm|operatorname|text)\{GF\}", " GF"),
    ("[=$]", " "),
)

LATEX = System(
    title="LaTeX",
    numerals={words.MANTISSA: str},
    signs="+ - * / ^ -- ++",
    functions=words.functions(words.OURS, log="log"),
    constants=words.constants("i I pi", italic_i=Name("i"), italic_e=Name("e")),
    shown=words.constants("e"),
    # An e that is raised, and is no subscript and not the end of a command.
    evidence=r"(?:(?<![\\a-zA-Z_])|(?<=\\\\)|(?<=_[a-zA-Z]))[a-zA-Z]{0,20}e *\^",
)


class _Formula:
    """Rewrites the mathematics of one cell in plain syntax."""

    def __init__(self, text: str, names: tuple[str, ...]) -> None:
        self._text, self._names = text.strip(), names
        self._tokens = [f"\\{token}" if token in _FUNCTIONS else token for token in _TOKEN.findall(text)][::-1]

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
                pieces.append(self._power(depth))
            elif token == r"\over":
                return f"(({''.join(pieces)})/({self.sequence(end, depth + 1)}))"
            else:
                if pieces[-2:-1] == ["/"] and pieces[-1] not in "+-":
                    raise self._refusal(r"does not show where its denominator ends. Write it with \frac")
                pieces += self._joined(pieces[-1] if pieces else "+", token, self._atom(token, depth))
        return "".join(pieces)

    def _power(self, depth: int) -> str:
        if self._tokens and re.match("[0-9]{2}", self._tokens[-1]):
            raise self._refusal("raises only the first digit of its exponent. Put braces around it")
        return f"^({self._argument(depth)})"

    def _function(self, name: str, depth: int) -> str:
        r"""Read \cos(t), \cos^2 t and \log_2 k."""
        base = f", {self._argument(depth)}" if name == "log" and self._take("_") else ""
        power = self._power(depth) if self._take("^") else ""
        if not re.fullmatch(r"(?:\^\([0-9]+\))?", power):
            raise self._refusal(rf"may mean the inverse of \{name}. Write it as a fraction, or by its own name")
        bracketed = self._tokens[-1:] in (["("], ["{"], ["["])
        argument = self._atom(self._next(), depth + 1) if bracketed else self._bare_argument(depth)
        return f"({name}({argument}{base}){power})"

    def _bare_argument(self, depth: int) -> str:
        r"""An argument without brackets runs over numbers and letters, as in \sin 2\omega t, up to the next e^."""
        factors = [self._atom(self._next(), depth + 1)]
        while self._tokens and self._tokens[-2:] != ["^", "e"]:
            token = self._tokens[-1]
            if self._take("^"):
                factors[-1] += self._power(depth)
            elif token != "i" and (token.isalpha() or token[1:] in _LETTERS):
                factors.append(self._atom(self._next(), depth + 1))
            elif token in ("/", "(", "i") or token[0].isdigit() or token.endswith(("frac", "sqrt")):
                raise self._refusal("does not show where a function's argument ends. Put brackets around it")
            else:
                break
        return "*".join(factors)

    def _applied(self, name: str) -> str:
        """Return a name with its arguments if it is applied to plain names, as in f(t). Else brackets multiply."""
        ahead = self._tokens[-1:-16:-1]
        arguments = re.match(r"(\{ )?\( ((?:\\?[^\W\d_]+ , )*\\?[^\W\d_]+) \)(?(1) \})", " ".join(ahead))
        names = [word.lstrip("\\") for word in arguments[2].split(" , ")] if arguments else []
        plain = all(len(word) == 1 or word in _LETTERS for word in names) and name not in names
        if arguments is None or not plain or name in ("i", "pi") or name in self._names:
            if name == "f" and ahead[:1] == ["("] and name not in self._names:
                raise self._refusal(r"may be a value of f or a product. For a product, write f \cdot (...)")
            return name
        if name in ("gamma", "zeta", "Gamma"):
            raise self._refusal("may be a special function or one of your own. Give yours another name")
        del self._tokens[-len(arguments[0].split()) :]
        return f"{name}({', '.join(names)})"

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
            radicand = self._argument(depth)
            if index and index[-1] in "13579" and re.match("-[0-9]", radicand):
                raise self._refusal("may be the real root or the principal one. Take the sign out, or write a power")
            return f"sqrt({radicand})" if index is None else f"(({radicand})^(1/({index})))"
        if token in (r"\mathbf", r"\boldsymbol", r"\bm"):
            return f"({self._argument(depth)})"
        if token[1:] in _FUNCTIONS:
            return self._function(token[1:], depth)
        if token in _GAPS:
            raise self._refusal("stands for entries that are left out. Write the whole matrix")
        if token[0] in "0123456789.":
            return token
        if token[0] == "\\" and token[-1] == "}":
            name = token[token.index("{") + 1 : -1].replace("\\_", "_")
            if token.startswith(r"\operatorname") and self._take("("):
                return f"{name}({self.sequence(')', depth + 1)})"
            if token.startswith(r"\operatorname") and self._tokens[-1:] == ["{"]:
                return self._function(name, depth)
            return self._indexed(name) if self._tokens[-1:] == ["_"] else _UPRIGHT.get(token, name)
        if token.isalpha() or token[1:] in _LETTERS:
            return self._applied(self._indexed(token.removeprefix("\\")))
        raise self._refusal(f"holds {quote(token)}, which is not understood")

    def _indexed(self, name: str) -> str:
        """Return a name with any subscript, as the field has it if it does. a_{i+1} is one name, and no sum."""
        if self._take("_"):
            index = "".join(list(iter(self._next, "}")) if self._take("{") else [self._single()])
            plain = index.replace(",", "_").replace("\\", "")
            name = f"{name}_{plain}" if re.fullmatch(r"\w+", plain) else identifier(f"{name}_{{{index}}}")
        typeset = {greek_name(own) or re.sub(r"[\\{}]", "", name_behind(own)): own for own in self._names}
        return name if name in self._names else typeset.get(name, name)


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


def _field_of_prose(prose: str, body: str, field: Field[Any] | None) -> Field[Any] | None:
    """Return the prime field that the text around a matrix names. Raise where it gives an entry's letter a value."""
    prose = prose.rpartition(r"\begin{document}")[2]
    letters = set(_TOKEN.findall(body)) if "=" in prose else set()
    for letter in re.findall(r"(\\[a-zA-Z]+|(?<![a-zA-Z_^{])[a-zA-Z])\s*+:?=", prose):
        if letter in letters:
            raise InputError(
                f"the text around the matrix gives {letter} a value. Put it into the entries, or remove it"
            )
    return field_of_titles(respelled(prose, _FIELD_NAMES).split("\n"), field)


def is_tex(text: str) -> bool:
    """Tell whether a text has an environment, or the signs of the inside of one."""
    return "\\begin{" in text or "\\pmatrix" in text or bool(re.search(r"&.*\\\\", text[:1000]))


def read_tex(text: str, field: Field[Any] | None) -> Grid | None:
    """Read the text if it holds a matrix environment, or is the inside of one."""
    text = respelled(text, _PLAIN_TEX) if "\\pmatrix" in text else text
    text = _COMMENT.sub("", text if "\\begin{" in text else f"\\begin{{matrix}}{text}\n\\end{{matrix}}")
    begin = BEGIN.search(text)
    if begin is None:
        return None
    body, end, after = text[begin.end() :].partition(rf"\end{{{begin[1]}}}")
    if not end:
        raise InputError(rf"\begin{{{begin[1]}}} has no \end{{{begin[1]}}}")
    if BEGIN.search(body) or BEGIN.search(after):
        raise InputError("the text holds more than one matrix. Give one only")
    if spaced := _SPACED_ARGUMENT.search(body):
        raise InputError(f"{quote(spaced[0])} does not show where a function's argument ends. Put brackets around it")
    options = _OPTIONS.match(body) if begin[1] in ("array", "tabular") or "*" in begin[1] else None
    rows = (_DECORATION.sub(" ", row) for row in _ROW_END.split(body[options.end() if options else 0 :]))
    names = names_of(field)
    factor = _scalar(text[: begin.start()], names)

    def spelled(cell: str) -> str:
        entry = _plain(cell, names)
        return f"{factor}({entry})" if factor and entry else entry

    grid = Grid([row.split("&") for row in rows if row.strip()], speller=lambda cells: spelled)
    near = _FRAME.split(after)[0].partition("$")[0].partition("\n\n")[0]
    own_name = text.rfind("=", 0, begin.start())  # The last = before the matrix is the matrix's own.
    prose = f"{text[: max(own_name, 0)]} {text[own_name + 1 : begin.start()]}\n{after[len(near) :]}"
    grid.field = _field_of_prose(prose, body, field)
    after = _DECORATION.sub(" ", near).strip().lstrip(")] ")
    if transpose := _TRANSPOSE.match(after):
        grid.transposed, after = True, after[transpose.end() :].strip()
    if modulus := _MODULUS.match(after):
        prime = prime_field(*whole_numbers([modulus[1]], "a matrix's modulus and sizes"))
        grid.field, after = larger_field(grid.field, prime), after[modulus.end() :]
    if membership := _MEMBERSHIP.match(after.lstrip()):
        named = _field_of_prose(membership[0], "", field)
        if named or field or _NUMBERS.search(after):
            grid.field, after = larger_field(grid.field, named), ""
    if after.strip(" \t\n.,;\\"):
        raise InputError(f"{quote(after, 30)} follows the matrix")
    return grid
