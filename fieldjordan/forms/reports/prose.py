"""Sentences with mathematics in them, written once for both plain text and LaTeX."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple

from fieldjordan.core.field import E, Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.text.printing import matrix_text, shorten
from fieldjordan.forms.reports.latex import legend_latex, typesetter_for
from fieldjordan.forms.reports.legend import RootNames
from fieldjordan.forms.reports.summary import labelled
from fieldjordan.io.writers.latex import array_latex

_LONGEST_POLYNOMIAL = 400


class Math(NamedTuple):
    """A piece of a line, as plain text and for math mode."""

    text: str
    latex: str


def line(*pieces: str | Math) -> Math:
    """Join our own words and pieces of mathematics."""
    parts = [Math(piece, rf"\text{{{piece}}}") if isinstance(piece, str) else piece for piece in pieces]
    return Math("".join(part.text for part in parts), " ".join(part.latex for part in parts))


def formula(text: str, latex: str | None = None) -> Math:
    """Return a formula of our own, which by default reads the same in both."""
    return Math(text, text if latex is None else latex)


def indexed(letter: str, k: int) -> Math:
    """Return a letter with a subscript."""
    return Math(f"{letter}_{k}", f"{letter}_{{{k}}}")


def raised(base: Math, exponent: int) -> Math:
    """Return a power of something that needs no brackets."""
    return base if exponent == 1 else Math(f"{base.text}^{exponent}", f"{base.latex}^{{{exponent}}}")


def bracketed(inner: Math) -> Math:
    """Put something in brackets, unless it is a bare name."""
    return inner if inner.text.isidentifier() else Math(f"({inner.text})", rf"\left({inner.latex}\right)")


def joined(pieces: Iterable[Math], text: str = ", ", latex: str = r", \; ") -> Math:
    """Return a list."""
    parts = list(pieces)
    return Math(text.join(part.text for part in parts), latex.join(part.latex for part in parts))


def equation(left: Math, right: Math) -> Math:
    """Return left = right, where the right side may take several lines."""
    return Math(labelled(left.text, right.text), f"{left.latex} = {right.latex}")


class Writer:
    """Writes the elements, polynomials and matrices of one result, with the same names for its roots throughout."""

    def __init__(self, field: Field[Any], names: RootNames[Any] | None) -> None:
        self._field, self._names, self._typeset = field, names, typesetter_for(field, names)

    def element(self, field: Field[E], e: E) -> Math:
        """Write an element."""
        value: Any = e
        text = self._names.text(value) if self._names and field is self._field else str(e)
        return Math(shorten(text), self._typeset.element(field, e))

    def poly(self, f: Poly[E]) -> Math:
        """Write a polynomial."""
        return Math(shorten(str(f), _LONGEST_POLYNOMIAL), self._typeset.poly(f))

    def matrix(self, a: Matrix[E], edges: Collection[int] = ()) -> Math:
        """Write a matrix, with rules in LaTeX before these rows and columns."""
        return table(a.shape, lambda i, j: self.element(a.field, a[i, j]), edges)

    def polynomial_matrix(self, terms: Sequence[Matrix[E]]) -> Math:
        """Write the matrix of polynomials that has these coefficients, lowest first."""
        return table(terms[0].shape, lambda i, j: self.poly(poly([b[i, j] for b in terms], terms[0].field)))

    def column(self, a: Matrix[E], j: int) -> Math:
        """Write a column on one line."""
        entries = joined(self.element(a.field, a[i, j]) for i in range(a.shape[0]))
        return Math(f"({entries.text})", rf"\left({entries.latex}\right)^T")

    def legend(self) -> list[Math]:
        """Return what the names of the roots stand for."""
        lines = self._names.legend() if self._names else []
        latex = legend_latex(self._typeset, self._names)
        return [Math("\n".join(lines), " \\\\\n& ".join(latex))] if lines or latex else []


def table(shape: tuple[int, int], entry: Callable[[int, int], Math], edges: Collection[int] = ()) -> Math:
    """Write a matrix from its entries."""
    return Math(
        matrix_text(shape, lambda i, j: entry(i, j).text), array_latex(shape, lambda i, j: entry(i, j).latex, edges)
    )
