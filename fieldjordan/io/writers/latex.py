"""The LaTeX of one entry. Every character of a user's name or text is escaped, so none can become a command."""

import re
from collections.abc import Callable, Collection, Iterable
from itertools import pairwise
from operator import add

from fieldjordan.core.builtin import BuiltInField, is_built_in
from fieldjordan.core.errors import InputError
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, text_in
from fieldjordan.core.text.names import CONSTANTS, GREEK, greek_name, name_behind
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, rewrite
from fieldjordan.core.text.printing import WHOLE, shorten, shown_indices, variable_name, whole
from fieldjordan.core.text.trees import polynomial_tree, split_sign
from fieldjordan_domains.shared.text import integer_text

_ESCAPES = {c: f"\\{c}" for c in "#$%&_{} "} | {"\\": r"\backslash{}", "^": r"\hat{}", "~": r"\sim{}"}
_ESCAPES |= {"<": "{<}", ">": "{>}", "`": "'"}
_LETTER = rf"(?:[A-Za-z0-9]|\\(?:{'|'.join(sorted(GREEK))}|ell|hbar|infty|pm|mp|perp|parallel|prime)(?![A-Za-z]))"
_STYLES = "hat|bar|tilde|dot|ddot|vec|overline|mathrm|mathbf|mathit|mathcal"
_STYLED = rf"\\(?:{_STYLES})\{{{_LETTER}+\}}"
_SCRIPT = rf"(?:{_LETTER}|[-+*]|\{{(?:{_LETTER}|{_STYLED}|[-+*,()' ])+\}})"
_ABOVE = rf"(?:\^{_SCRIPT}|'+)"
#: Letters with an accent, a subscript and a superscript at most. It holds no command but these.
_LATEX_NAME = re.compile(rf"(?:(?:{_LETTER}|{_STYLED}) ?)+(?:_{_SCRIPT}{_ABOVE}?|{_ABOVE}(?:_{_SCRIPT})?)?")
#: The most digits, terms and characters that are shown of one entry.
_DIGITS = 40
_TERMS = 12
_CHARACTERS = 100


def _character(c: str) -> str:
    if c.isascii():
        return _ESCAPES.get(c, c) if c.isprintable() else "\\ "
    if name := greek_name(c):
        return f"\\{name} "
    return rf"\text{{{c}}}" if "\xc0" <= c <= "\xff" else rf"\mathrm{{U{ord(c):04X}}}"  # pdfLaTeX knows Latin-1.


def escaped(text: str) -> str:
    """Return any text for math mode."""
    return "".join(map(_character, text))


def given_name_latex(name: str) -> str:
    """Return a name that is no identifier. Plain LaTeX such as k_{+} stays as it is, and anything else is escaped."""
    if not _LATEX_NAME.fullmatch(name):
        return rf"\mathit{{{escaped(name)}}}"
    return f"{{{name}}}" if "^" in name or "'" in name else name


def name_latex(name: str) -> str:
    """Return a symbol's name. The upright i is the imaginary unit."""
    given = name_behind(name)
    if given != name and given not in CONSTANTS:
        return given_name_latex(given)
    stem, _, index = name.partition("_")
    if stem and index.isascii() and index.isalnum() and (len(stem) == 1 or stem in GREEK):
        return f"{stem if stem in ('i', 'I') else name_latex(stem)}_{{{index}}}"
    if name == "I":
        return r"\mathrm{i}"
    if name in GREEK:
        return f"\\{name}"
    return escaped(name).strip() if len(name) == 1 and name != "i" else rf"\mathit{{{escaped(name)}}}"


def function_latex(name: str) -> str:
    """Return a function's name."""
    given = name_behind(name)
    return rf"\operatorname{{{escaped(name)}}}" if given == name else given_name_latex(given)


def _digits(k: int) -> str:
    text = integer_text(k)
    return text if len(text) <= _DIGITS or WHOLE.get() else rf"{text[:12]}\ldots{text[-12:]}"


def _bracketed(node: Node) -> str:
    return rf"\left({node_latex(node)}\right)"


def _sum(terms: tuple[tuple[Node, bool], ...]) -> str:
    pieces = []
    cut = len(terms) > _TERMS and not WHOLE.get()
    for term, subtracted in (*terms[:3], *terms[-2:]) if cut else terms:
        negative, term = split_sign(term)
        pieces.append(("- " if negative != subtracted else "+ ") + _factor(term))
    return " ".join([*pieces[:3], *[r"+ \cdots"] * cut, *pieces[3:]]).removeprefix("+ ")


def _factor(node: Node) -> str:
    return _bracketed(node) if isinstance(node, Sum) or split_sign(node)[0] else node_latex(node)


def _side(factors: list[Node], alone: bool) -> str:
    factors = [factor for factor in factors if factor != Number(1)]
    if len(factors) == 1 and alone:
        return node_latex(factors[0])
    texts = list(map(_factor, factors))
    numeric = re.compile(r"[0-9]|\\frac")
    signs = [
        r"\cdot " if numeric.match(text) else r"\, " if r"\math" in before + text else ""
        for before, text in pairwise(texts)
    ]
    return " ".join(map(add, ["", *signs], texts)) or "1"


def _product(factors: tuple[tuple[Node, bool], ...]) -> str:
    below = [node for node, divides in factors if divides]
    top = _side([node for node, divides in factors if not divides], bool(below))
    return rf"\frac{{{top}}}{{{_side(below, True)}}}" if below else top


def node_latex(node: Node) -> str:
    """Return a parsed expression."""
    if split_sign(node)[0] and not isinstance(node, Sum):
        return "-" + _factor(split_sign(node)[1])
    match node:
        case Number(value):
            top, bottom = _digits(value.numerator), _digits(value.denominator)
            return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
        case Name(name):
            return name_latex(name)
        case Call("sqrt", (radicand,)):
            return rf"\sqrt{{{node_latex(radicand)}}}"
        case Call(name, arguments):
            return rf"{function_latex(name)}\left({', '.join(map(node_latex, arguments))}\right)"
        case Sum(terms):
            return re.sub("^- ", "-", _sum(terms))
        case Product(factors):
            return _product(factors)
        case Power(Number(radicand), Product(((Number(1), False), (Number(int(index)), True)))) if radicand > 0:
            return rf"\sqrt[{index}]{{{node_latex(Number(radicand))}}}"
        case Power(base, exponent):
            simple = isinstance(base, Name) or (isinstance(base, Number) and base.value >= 0)
            return f"{node_latex(base) if simple else _bracketed(base)}^{{{node_latex(exponent)}}}"


def decimal_latex(text: str) -> str:
    """Return a complex number that `decimal_text` has written."""
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text).replace("*I", r"\, \mathrm{i}")


def verbatim(text: str) -> str:
    """Return text that is not ours to parse, such as an element of a user's field."""
    cut = text if len(text) <= _CHARACTERS or WHOLE.get() else f"{text[:20]} ... {text[-20:]}"
    return cut if re.fullmatch("-?[0-9]+", cut) else rf"\mathtt{{{escaped(cut)}}}"


class Typesetter:
    """Sets elements and polynomials from their trees. Given a letter, it names each root(Q, i) by it, with a number.

    Attributes:
        roots: The name of each root that has been met.
    """

    def __init__(self, letter: str | None = None) -> None:
        self._letter = letter
        self.roots: dict[Node, Name] = {}

    def name(self, root: Node) -> Name:
        """Return a root's name, and give it the next one if it has none."""
        return self.roots.setdefault(root, Name(f"{self._letter}_{len(self.roots) + 1}"))

    def element(self, field: Field[E], e: E) -> str:
        """Return an element. That of a user's field has only its text."""
        if not (isinstance(field, BuiltInField) and is_built_in(field)):
            return verbatim(str(e))
        return node_latex(self._tree(field, e))

    def poly(self, f: Poly[E], variable: str | None = None) -> str:
        """Return a polynomial."""
        field, variable = f.field, variable or variable_name(f.field)
        if not (isinstance(field, BuiltInField) and is_built_in(field)):
            return verbatim(text_in(f, variable))
        return node_latex(polynomial_tree([self._tree(field, c) for c in f.coefficients], Name(variable)))

    def _tree(self, field: BuiltInField[E], e: E) -> Node:
        node = field._expression_tree(e)
        node = rewrite(node, self._named) if self._letter else node
        match node:
            case Call("at", (polynomial, Name() as root)):
                variable = Name(variable_name(field))
                return rewrite(polynomial, lambda part: root if part == variable else part)
        return node

    def _named(self, node: Node) -> Node:
        is_root = isinstance(node, Call) and (node.name == "root" or node in self.roots)
        return self.name(node) if is_root else node


def array_latex(shape: tuple[int, int], entry: Callable[[int, int], str], edges: Collection[int] = ()) -> str:
    """Return a matrix with a rule before each row and column in `edges`. Unlike pmatrix, array has any width."""

    def cell(i: int | None, j: int | None) -> str:
        if i is None or j is None:
            return r"\ddots" if i is j else r"\vdots" if i is None else r"\cdots"
        return entry(i, j)

    rows, columns = map(shown_indices, shape)
    layout = "".join("|c" if j in edges else "c" for j in columns) or "c"
    lines = [r"\hline " * (i in edges) + " & ".join(cell(i, j) for j in columns) for i in rows]
    return f"\\left(\\begin{{array}}{{{layout}}}\n" + " \\\\\n".join(lines) + "\n\\end{array}\\right)"


def aligned(lines: Iterable[str]) -> str:
    """Return lines one under the other."""
    return "\\begin{aligned}\n" + " \\\\\n".join(f"& {line}" for line in lines) + "\n\\end{aligned}"


def matrix_latex(a: Matrix[E], typeset: Typesetter | None = None, edges: Collection[int] = ()) -> str:
    """Return a matrix for math mode, shortened if it is large."""
    element = (typeset or Typesetter()).element
    return array_latex(a.shape, lambda i, j: element(a.field, a[i, j]), edges)


def whole_matrix_latex(a: Matrix[E]) -> str:
    """Return a matrix for math mode, at any size."""
    with whole():
        return matrix_latex(a)


def poly_latex(f: Poly[E]) -> str:
    """Return a polynomial for math mode."""
    return Typesetter().poly(f)


def field_latex(field: Field[E]) -> str:
    """Return a field's name."""
    if not (isinstance(field, BuiltInField) and is_built_in(field)):
        return verbatim(field_name(field))
    try:
        return _field_name(field._name_tree())
    except InputError:  # A modulus may be past the limits on input.
        return verbatim(shorten(field_name(field)))


def _field_name(node: Node) -> str:
    def part(argument: Node) -> str:
        match argument:
            case Call("= 0", (polynomial,)):
                return f"{node_latex(polynomial)} = 0"
        return node_latex(argument)

    def listed(arguments: Iterable[Node]) -> str:
        return rf"\left({', '.join(map(part, arguments))}\right)"

    match node:
        case Name("QQ"):
            return r"\mathbf{Q}"
        case Call("closure", (base,)):
            return rf"\overline{{{_field_name(base)}}}"
        case Call("adjoin", (base, *generators)):
            return _field_name(base) + listed(generators)
        case Call("QQ", arguments):
            return r"\mathbf{Q}" + listed(arguments)
        case Call("GF", arguments):
            return r"\mathrm{GF}" + listed(arguments)
    return node_latex(node)
