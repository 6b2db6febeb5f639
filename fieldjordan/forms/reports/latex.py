"""LaTeX for matrices and results. It needs amsmath only, and MathJax and KaTeX set it too."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby, islice
from typing import Any

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.builtin import Assumption, is_built_in, names_of
from fieldjordan.core.field import E, Field
from fieldjordan.core.poly import poly
from fieldjordan.core.text.printing import WHOLE, shown_indices, variable_name
from fieldjordan.forms.comatrix import Comatrix
from fieldjordan.forms.jordan import root_names
from fieldjordan.forms.reports.legend import RootNames
from fieldjordan.forms.reports.summary import TITLES, exponents_text, tolerance_lines
from fieldjordan.forms.result import NormalForm
from fieldjordan.io.writers.latex import (
    Typesetter,
    aligned,
    array_latex,
    decimal_latex,
    field_latex,
    matrix_latex,
    name_latex,
    node_latex,
    verbatim,
)
from fieldjordan_domains.algebraic import root_tree
from fieldjordan_domains.functionfields import RationalFunction

_MOST_LINES = 8
#: A larger comatrix is shown coefficient by coefficient, since its entries would be too long for a line.
_COMATRIX_SIDE = 4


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


def structure_latex(blocks: Iterable[Block[Any]], typeset: Typesetter) -> list[str]:
    """Return a line for each of the first factors, with the exponents of its blocks."""
    runs = islice(groupby(blocks, lambda block: block.factor), None if WHOLE.get() else _MOST_LINES + 1)
    return _limited([rf"{typeset.poly(q)} \quad \text{{{exponents_text([e for _, e in run])}}}" for q, run in runs])


def form_latex(form: NormalForm[Any]) -> str:
    """Return a result for math mode: its title, J with its blocks ruled off, P, and what their symbols mean."""
    names = root_names(form)
    typeset = typesetter_for(form.field, names)
    j = matrix_latex(form.J, typeset, set(accumulate(block_sizes(form))))
    p = matrix_latex(form.P, typeset)
    n, state = form.A.shape[0], "" if form.checked else r"\text{ (not verified)}"
    lines = [rf"\text{{{TITLES[form.kind]} over }} {field_latex(form.field)}, \quad AP = PJ{state}"]
    if None in shown_indices(n):  # The corners of J say little, so its structure comes first.
        lines += [rf"n = {n}", *structure_latex(form.blocks, typeset)]
    lines += [f"J = {j}", f"P = {p}", *legend_latex(typeset, names), *assumptions_latex(form.assumptions)]
    return aligned([*lines, *(rf"\text{{{line}}}" for line in tolerance_lines(form.A))])
