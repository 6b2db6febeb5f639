"""LaTeX for matrices and results. It needs amsmath only, and MathJax and KaTeX set it too."""

import re
from collections.abc import Collection, Iterator
from itertools import accumulate, groupby, islice
from typing import Any

from fieldjordan.core.builtin import is_built_in
from fieldjordan.core.errors import InputError
from fieldjordan.core.expression import parse_expression
from fieldjordan.core.field import field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.printing import WHOLE, shorten, shown_indices, variable_name, whole
from fieldjordan.forms.result import NormalForm
from fieldjordan.forms.summary import TITLES, exponents_text, tolerance_lines
from fieldjordan.io.typesetting import Typesetter, node_latex, verbatim

_MOST_LINES = 8


def _entry(a: Matrix[Any], i: int | None, j: int | None, typeset: Typesetter, built_in: bool) -> str:
    if i is None or j is None:
        return r"\ddots" if i is j else r"\vdots" if i is None else r"\cdots"
    text = str(a[i, j])
    return typeset(text, variable_name(a.field)) if built_in else verbatim(text)


def _array(a: Matrix[Any], typeset: Typesetter, edges: Collection[int] = ()) -> str:
    """Return a matrix with a rule before each row and column in `edges`. Unlike pmatrix, array has any width."""
    rows, columns = map(shown_indices, a.shape)
    built_in = is_built_in(a.field)
    layout = "".join("|c" if j in edges else "c" for j in columns) or "c"
    lines = [r"\hline " * (i in edges) + " & ".join(_entry(a, i, j, typeset, built_in) for j in columns) for i in rows]
    return f"\\left(\\begin{{array}}{{{layout}}}\n" + " \\\\\n".join(lines) + "\n\\end{array}\\right)"


def matrix_latex(a: Matrix[Any]) -> str:
    """Return a matrix for math mode, shortened if it is large."""
    return _array(a, Typesetter())


def poly_latex(f: Poly[Any]) -> str:
    """Return a polynomial for math mode."""
    return Typesetter()(str(f)) if is_built_in(f.field) else verbatim(str(f))


def whole_matrix_latex(a: Matrix[Any]) -> str:
    """Return a matrix for math mode, at any size."""
    with whole():
        return matrix_latex(a)


def _field_latex(field: Any) -> str:
    name = field_name(field)
    if not is_built_in(field):
        return verbatim(name)
    if name.startswith("closure"):
        return rf"\overline{{{_field_latex(field.base)}}}"
    if name == "QQ":
        return r"\mathbf{Q}"
    base = field_name(field.base) if hasattr(field, "base") else name[:2]
    head = _field_latex(field.base) if hasattr(field, "base") else r"\mathrm{GF}" if base == "GF" else r"\mathbf{Q}"
    try:  # The rest of the name is a list of expressions, apart from what is assumed of symbols.
        text = node_latex(parse_expression("f" + re.sub(r":[^,)]*", "", name.removeprefix(base))))
    except InputError:
        return verbatim(shorten(name))
    return head + text.removeprefix(r"\operatorname{f}")


def _block_sizes(form: NormalForm[Any]) -> Iterator[int]:
    for q, exponent in form.blocks:
        yield from [exponent] * q.degree if form.kind == "jordan" else [q.degree * exponent]


def _limited(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_LINES or WHOLE.get() else [*lines[: _MOST_LINES - 1], r"\cdots"]


def _structure(form: NormalForm[Any], typeset: Typesetter) -> list[str]:
    """Return a line for each of the first factors, with the exponents of its blocks."""
    write = typeset if is_built_in(form.field) else verbatim
    runs = islice(groupby(form.blocks, lambda block: block.factor), _MOST_LINES + 1)
    return [rf"{write(str(q))} \quad \text{{{exponents_text([e for _, e in run])}}}" for q, run in runs]


def form_latex(form: NormalForm[Any]) -> str:
    """Return a result for math mode: its title, J with its blocks ruled off, P, and what their symbols mean."""
    names = getattr(form.field, "names", ())
    letters = ("lambda", "rho", "theta", *"rstuvw")
    taken = {name.partition("_")[0] for name in names} | {"lambda" for name in names if name[0] == "λ"}
    typeset = Typesetter(next((letter for letter in letters if letter not in taken), None))
    j = _array(form.J, typeset, set(accumulate(_block_sizes(form))))
    p = _array(form.P, typeset)
    roots = [f"{node_latex(name)} = {node_latex(root)}" for root, name in typeset.roots.items()]
    conditions = [rf"{typeset(str(e))} \neq 0" for e in form.assumptions]
    n, state = form.A.shape[0], "" if form.checked else r"\text{ (not verified)}"
    lines = [rf"\text{{{TITLES[form.kind]} over }} {_field_latex(form.field)}, \quad AP = PJ{state}"]
    if None in shown_indices(n):  # The corners of J say little, so its structure comes first.
        lines += [rf"n = {n}", *_limited(_structure(form, typeset))]
    lines += [f"J = {j}", f"P = {p}"]
    for word, facts in (("where", roots), ("assuming", conditions)):
        lines += [rf"\text{{{'and' if i else word} }} {fact}" for i, fact in enumerate(_limited(facts))]
    lines += [rf"\text{{{line}}}" for line in tolerance_lines(form.A)]
    return "\\begin{aligned}\n" + " \\\\\n".join(f"& {line}" for line in lines) + "\n\\end{aligned}"
