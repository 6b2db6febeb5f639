"""From bytes to clean text: encodings, line ends, code fences and comments."""

import re

from fieldjordan.core.errors import InputError

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252")
_WORKBOOK = "a workbook or an archive. Save the sheet as CSV, or the array as .npy"
_NOT_TEXT = {b"PK\3\4": _WORKBOOK, b"\xd0\xcf\x11\xe0": _WORKBOOK, b"%PDF": "a PDF", b"MATLAB 5": "a MAT-file"}

_PLAIN = str.maketrans(
    dict.fromkeys("\ufeff\u200b\u200e\u200f\u202a\u202c\u2060")  # Invisible marks.
    | dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
)
_COMMENT_SIGNS = ("#", "%", "//", "\\\\", "```", "~~~")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")

#: A spreadsheet's error value, such as #N/A or #DIV/0!, is a cell. Taking it for a comment would drop a row.
HASH = r"#(?!N/A|NV\b|[A-Z/0]{3,12}[!?])"
#: Maxima's %pi and PARI's %1 = are no comments.
_PERCENT = r"%(?!(?:i|e|pi|phi|gamma)\b|[0-9]+ =)"
_COMMENT_LINE = re.compile(rf"[ \t]*(?:{HASH}|{_PERCENT}|//|\\\\[ \t]*[^\W\d]|```|~~~)")
#: In text of no known system, a % or // before anything but a word is Giac's residue or Julia's fraction.
ANY_COMMENT = (
    rf"(?<=[\s;,\]}})]){HASH}|(?<=[\s;,\]\\])(?:%?{_PERCENT}|//(?<!\]//))(?=[ \t]*[^\W\d])"
    r"(?!(?:(?<=\]\] %)|(?<=\]\]%)) ?\w[ ;]*$)"  # The % p after a list is a modulus.
)
_BLOCK_COMMENTS = (("/*", "*/"), ("(*", "*)"), ("%{\n", "%}"), ("#=\n", "=#"))
#: A line that GAP and others have broken, even inside a number. A comment or a path may end in a backslash too.
_BROKEN = re.compile(r"^(?![ \t]*(?:%(?![0-9])|//))([^\\#\n]*+)\\\n", re.MULTILINE)


def decode(content: bytes) -> str:
    """Return the text of UTF-8, UTF-16 or UTF-32 bytes, or else of Windows's Western code page."""
    import chardet

    for start, kind in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"the file is not text: it is {kind}")
    found = chardet.detect(content, include_encodings=_ENCODINGS, max_bytes=max(len(content), 1))
    encoding = found["encoding"] or "utf-8"  # A terminal's colours make text look like none.
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"the file is not text, or is cut off: byte {error.start} is not {encoding.upper()}") from None


def normalise(text: str) -> str:
    """Return text with one kind of line end, space and quote."""
    if "\0" in text:
        raise InputError("the input is not text: it holds a zero byte")
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    text = _COLOUR.sub("", text) if "\x1b" in text else text
    return text if text.isascii() else text.translate(_PLAIN)


def unbroken(text: str) -> str:
    """Join the lines that end in a backslash."""
    return _BROKEN.sub(r"\1", text) if "\\\n" in text else text


def _without_block_comments(text: str, start: str, end: str) -> str:
    first, *rest = text.split(start)
    return first + "".join(" " + piece.partition(end)[2] if end in piece else start + piece for piece in rest)


def _without_comment(line: str, comment: str) -> str:
    if not any(sign in line for sign in _COMMENT_SIGNS):
        return line
    if _COMMENT_LINE.match(line):
        return ""
    match = re.search(comment, line)
    return line if match is None or line.count('"', 0, match.start()) % 2 else line[: match.start()]


def content_lines(text: str, comment: str = ANY_COMMENT) -> list[str]:
    """Return the lines that hold more than space, a comment or a code fence. `comment` starts one after code."""
    for start, end in _BLOCK_COMMENTS:
        text = _without_block_comments(text, start, end)
    lines = text.split("\n")
    if any(sign in text for sign in _COMMENT_SIGNS):
        lines = [_without_comment(line, comment) for line in lines]
    return list(filter(str.strip, lines))
