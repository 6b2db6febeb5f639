"""Matrices that Maxima, Maple and SymPy draw in two dimensions, with exponents above the line and fractions stacked."""

import re
from itertools import groupby, pairwise

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.data.grid import refuse_endless

_LINE = re.compile(r"([^\[⎡⎢⎣]*+)([\[⎡⎢⎣])(.*)[\]⎤⎥⎦] *")
_SIGN = re.compile(r"\[ ++\] *$|⎡|\(%o[0-9]+\) *\[ ", re.MULTILINE)
_PADDED = re.compile(r"^[^\[\n]*+\[ [^,\n]*+$(?<= \])", re.MULTILINE)
#: No drawing has a list in it, or two numbers one space apart.
_TYPED = re.compile(r"\[|\A(?!.*  ).*[0-9] [0-9]")
_BAR = re.compile("[-─]+")
_JUXTAPOSED = re.compile(r"(?<=[\w)]) +(?=[^\W\d]|[(%])|(?<=[^\W\d]|\)) +(?=[0-9])")
_DEEPEST = 12

_Box = list[str]


def _cut(box: _Box, start: int, end: int) -> _Box:
    return [line[start:end] for line in box]


def _is_blank(box: _Box) -> bool:
    return not any(map(str.strip, box))


def _baseline(box: _Box) -> int:
    """Return the line of the leftmost character or, where a fraction starts there, of its bar."""
    left = min(len(line) - len(line.lstrip()) for line in box)
    lines = [i for i, line in enumerate(box) if line[left] != " "]
    bars = {i: bar.end() for i in lines if 0 < i < len(box) - 1 and (bar := _BAR.match(box[i], left))}
    return max(bars, key=bars.__getitem__) if bars else lines[-1]


def _flat(box: _Box, depth: int = 0) -> str:
    """Return a drawn expression on one line."""
    filled = [i for i, line in enumerate(box) if line.strip()]
    box = box[filled[0] : filled[-1] + 1] if filled else [""]
    if len(box) == 1:
        return box[0].strip()
    base = _baseline(box)
    pieces: list[str] = []
    opened: list[str] = []  # For each open bracket, what follows its end: sin^2(t) is drawn with the 2 before it.
    waiting = ""
    for run in re.finditer(r"[-─]+| +|[()]|[^-─ ()]+", box[base]):
        above, below = _cut(box[:base], *run.span()), _cut(box[base + 1 :], *run.span())
        if _is_blank(above) and _is_blank(below):
            if run[0] == "(":
                opened.append(waiting)
                waiting = ""
            pieces.append(run[0] + (opened.pop() if run[0] == ")" and opened else ""))
        elif depth < _DEEPEST and run[0][0] == " ":
            index = "".join(f"_{word}" for word in re.findall(r"[^,\s]+", _flat(below, depth + 1)))
            power = "" if _is_blank(above) else f"^({_flat(above, depth + 1)})"
            if not re.fullmatch(r"\w*", index):
                raise _refusal(box)
            is_call = box[base].startswith("(", run.end()) and not _is_blank(_cut(box, run.end() - 1, run.end()))
            waiting = power if is_call else ""
            pieces.append(index if is_call else f"{index}{power} ")
        elif depth < _DEEPEST and _BAR.fullmatch(run[0]) and not _is_blank(above) and not _is_blank(below):
            pieces.append(f"(({_flat(above, depth + 1)})/({_flat(below, depth + 1)}))")
        else:
            raise _refusal(box)
    return "".join(pieces).strip()


def _refusal(box: _Box) -> InputError:
    return InputError(
        f"the drawn entry {quote(' '.join(box), 40)} is not understood. Print the matrix on one line, as with Maxima's"
        " display2d: false, Maple's lprint or Python's print"
    )


def _rows(bodies: _Box) -> str:
    """Blank lines part the rows, and two blank columns part the entries."""
    used = 0
    for body in bodies:
        used |= int(re.sub("[^ ]", "1", body).replace(" ", "0") or "0", 2)
    spans = [match.span() for match in re.finditer("1+(?:01+)*", f"{used:0{len(bodies[0])}b}")]
    refuse_endless(spans)
    bands = [list(band) for filled, band in groupby(bodies, lambda body: bool(body.strip())) if filled]
    rows = ([_JUXTAPOSED.sub("*", _flat(_cut(band, *span))) for span in spans] for band in bands)
    return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"


def flattened(text: str, is_maxima: bool) -> str:
    """Return a text with each drawn matrix as a list of rows. One row alone shows no sign of being drawn."""
    sign = _PADDED if is_maxima else _SIGN
    if ("[ " not in text and "⎡" not in text) or not sign.search(text):
        return text
    if re.search(r"\bCol [0-9]+ = \[", text):
        raise InputError("Maxima has drawn this wide matrix column by column. Print it after display2d: false")
    lines: list[str] = []
    matches = ((line, _LINE.fullmatch(line)) for line in text.split("\n"))
    for _, run in groupby(matches, lambda pair: pair[1] and len(pair[1][3])):
        originals, found = zip(*run, strict=True)
        parts = [match for match in found if match]
        starts = [i for i, match in enumerate(parts) if i == 0 or match[2] == "⎡"]
        if parts and any(map(sign.search, originals)) and not any(_TYPED.search(match[3]) for match in parts):
            for start, end in pairwise([*starts, len(parts)]):
                labels = "\n".join(filter(None, (match[1].strip() for match in parts[start:end])))
                lines.append(f"{labels} {_rows([match[3] for match in parts[start:end]])}")
        else:
            lines += originals
    return "\n".join(lines)
