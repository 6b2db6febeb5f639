"""LaTeX for matrices and results. It needs amsmath only, and MathJax and KaTeX set it too."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import accumulate, groupby, islice
from typing import Any

from fieldjordan.core.builtin import Assumption, BuiltInField, is_built_in, names_of
from fieldjordan.core.errors import InputError
from fieldjordan.core.expression import Call, Name, Node
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.printing import WHOLE, shorten, shown_indices, variable_name, whole
from fieldjordan.forms.comatrix import Comatrix
from fieldjordan.forms.jordan import root_names
from fieldjordan.forms.result import NormalForm
from fieldjordan.forms.root_names import RootNames
from fieldjordan.forms.summary import TITLES, exponents_text, tolerance_lines
from fieldjordan.io.typesetting import Typesetter, decimal_latex, name_latex, node_latex, verbatim
from fieldjordan_domains.algebraic import root_tree
from fieldjordan_domains.functionfields import RationalFunction

_MOST_LINES = 8
#: A larger comatrix is shown coefficient by coefficient, since its entries would be too long for a line.
_COMATRIX_SIDE = 4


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


def comatrix_latex(comatrix: Comatrix[E]) -> str:
    """Return the characteristic polynomial, and the comatrix as a matrix of polynomials or by its coefficients."""
    field, terms, typeset = comatrix.charpoly.field, comatrix.coefficients, Typesetter()
    x, n = name_latex(variable_name(field)), len(terms)
    lines = [rf"\det({x} I - A) = {typeset.poly(comatrix.charpoly)}"]
    if n <= _COMATRIX_SIDE:
        entries = array_latex((n, n), lambda i, j: typeset.poly(poly([b[i, j] for b in terms], field)))
        return aligned([*lines, f"B({x}) = {entries}"])
    shown = range(n) if WHOLE.get() else range(n)[-_MOST_LINES - 1 :]
    coefficients = _limited([f"B_{{{k}}} = {matrix_latex(terms[k])}" for k in reversed(shown)])
    return aligned([*lines, rf"B({x}) = \sum_k B_k {x}^k", *coefficients])


def field_latex(field: Field[E]) -> str:
    """Return a field's name."""
    if not (isinstance(field, BuiltInField) and is_built_in(field)):
        return verbatim(field_name(field))
    try:
        return _field_name(field.name_tree())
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


def typesetter_for(field: Field[Any], names: RootNames[Any] | None) -> Typesetter:
    """Return a typesetter that names roots by a letter that the field does not use, numbered as they are in text."""
    own = names_of(field)
    taken = {name.partition("_")[0] for name in own} | {"lambda" for name in own if name[0] == "λ"}
    letter = next((letter for letter in ("lambda", "rho", "theta", *"rstuvw") if letter not in taken), None)
    typeset = Typesetter(letter)
    for root in names.roots if names and letter and is_built_in(field) else ():
        typeset.name(root_tree(root))
    return typeset


def legend_latex(typeset: Typesetter, names: RootNames[Any] | None) -> list[str]:
    """Return the lines that say what each named root is, with its value where it is a number."""
    roots = {root_tree(root): root for root in names.roots} if names and typeset.roots else {}
    facts = []
    for tree, name in islice(typeset.roots.items(), None if WHOLE.get() else _MOST_LINES + 1):
        value = RootNames.value_text(roots[tree]) if tree in roots else None
        approximation = "" if value is None else rf" \approx {decimal_latex(value)}"
        facts.append(f"{node_latex(name)} = {node_latex(tree)}{approximation}")
    return _introduced("where", facts)


def assumptions_latex(assumptions: Iterable[Assumption]) -> list[str]:
    """Return the lines that say what must not vanish."""
    typeset = Typesetter()
    texts = (typeset.element(e.field, e) if isinstance(e, RationalFunction) else verbatim(str(e)) for e in assumptions)
    return _introduced("assuming", [rf"{text} \neq 0" for text in texts])


def _introduced(word: str, facts: list[str]) -> list[str]:
    return [rf"\text{{{'and' if i else word} }} {fact}" for i, fact in enumerate(_limited(facts))]


def _limited(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_LINES or WHOLE.get() else [*lines[: _MOST_LINES - 1], r"\cdots"]


def block_sizes(form: NormalForm[Any]) -> Iterator[int]:
    """Yield the side of each diagonal block of J."""
    for q, exponent in form.blocks:
        yield from [exponent] * q.degree if form.kind == "jordan" else [q.degree * exponent]


def _structure(form: NormalForm[Any], typeset: Typesetter) -> list[str]:
    """Return a line for each of the first factors, with the exponents of its blocks."""
    runs = islice(groupby(form.blocks, lambda block: block.factor), _MOST_LINES + 1)
    return [rf"{typeset.poly(q)} \quad \text{{{exponents_text([e for _, e in run])}}}" for q, run in runs]


def form_latex(form: NormalForm[Any]) -> str:
    """Return a result for math mode: its title, J with its blocks ruled off, P, and what their symbols mean."""
    names = root_names(form)
    typeset = typesetter_for(form.field, names)
    j = matrix_latex(form.J, typeset, set(accumulate(block_sizes(form))))
    p = matrix_latex(form.P, typeset)
    n, state = form.A.shape[0], "" if form.checked else r"\text{ (not verified)}"
    lines = [rf"\text{{{TITLES[form.kind]} over }} {field_latex(form.field)}, \quad AP = PJ{state}"]
    if None in shown_indices(n):  # The corners of J say little, so its structure comes first.
        lines += [rf"n = {n}", *_limited(_structure(form, typeset))]
    lines += [f"J = {j}", f"P = {p}", *legend_latex(typeset, names), *assumptions_latex(form.assumptions)]
    return aligned([*lines, *(rf"\text{{{line}}}" for line in tolerance_lines(form.A))])
