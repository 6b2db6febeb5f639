"""A result laid out as another system would give it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.forms.proof import prove_similarity
from fieldjordan.forms.rational import pseudo_rational_form, rational_jordan_form
from fieldjordan.forms.reports.summary import labelled
from fieldjordan.forms.result import NormalForm


class _Convention(NamedTuple):
    j_first: bool = False
    inverse: bool = False  # P A P^-1 = J.
    last_row: bool = False
    minimal_first: bool = False
    single_links: bool = False


_CONVENTIONS = {
    "fieldjordan": _Convention(),
    "giac": _Convention(),
    "sympy": _Convention(),
    "sage": _Convention(j_first=True),
    "pari": _Convention(j_first=True, inverse=True, minimal_first=True),
    "gap": _Convention(j_first=True, inverse=True, last_row=True, minimal_first=True),
    "hecke": _Convention(j_first=True, inverse=True, last_row=True, single_links=True),
}
_ALIASES = {"gp": "pari", "xcas": "giac", "nofoma": "gap", "oscar": "hecke"}


@public
@dataclass(frozen=True, repr=False)
class Layout(Generic[E]):
    """A normal form in another system's convention. It unpacks in that system's order.

    Attributes:
        system: The system's name, which `format_matrix` takes too.
        P: The change of basis.
        J: The form.
        blocks: J's blocks in order.
        relation: "P^-1 A P = J" or "P A P^-1 = J".

    See Also:
        `NormalForm.convention`, which returns it; `format_matrix`.
    """

    system: str
    P: Matrix[E]
    J: Matrix[E]
    blocks: tuple[Block[E], ...]
    relation: str

    def __iter__(self) -> Iterator[Matrix[E]]:
        return iter((self.J, self.P) if _CONVENTIONS[self.system].j_first else (self.P, self.J))

    def __repr__(self) -> str:
        matrices = [labelled("J", str(self.J)), labelled("P", str(self.P))]
        return "\n".join([f"In the convention of {self.system}: {self.relation}", *matrices])


def form_convention(form: NormalForm[E], system: str) -> Layout[E]:
    """Return a form in a system's convention. What is computed anew is proved."""
    name = _ALIASES.get(system.lower(), system.lower()) if isinstance(system, str) else ""
    if name not in _CONVENTIONS:
        raise InputError(f"unknown system {quote(system)}. Use one of {', '.join(_CONVENTIONS)}")
    convention = _CONVENTIONS[name]
    if not convention.inverse:
        return Layout(name, form.P, form.J, form.blocks, "P^-1 A P = J")
    with Job():
        if form.kind == "jordan":  # Its blocks look the same in every convention.
            return Layout(name, form.P.inverse(), form.J, form.blocks, "P A P^-1 = J")
        if convention.last_row:
            other = _of_transpose(form, convention)
            p, j, blocks = other.P.T, other.J.T, other.blocks
        else:
            p, j, blocks = form.P.inverse(), form.J, form.blocks
        backwards = convention.minimal_first and form.kind == "frobenius"
        order, kernel = _order(blocks, backwards, convention.last_row), kernel_of(p)
        p, j = kernel.take_rows(p, order), kernel.take_columns(kernel.take_rows(j, order), order)
        prove_similarity(j, p, form.A)
        return Layout(name, p, j, blocks[::-1] if backwards else blocks, "P A P^-1 = J")


def _of_transpose(form: NormalForm[Any], convention: _Convention) -> NormalForm[Any]:
    """Return the form of A^T. Transposing A^T Q = Q J gives Q^T A = J^T Q^T, with coefficients in the last rows."""
    if form.kind == "frobenius":
        return frobenius_form(form.A.T, check=False)
    single = convention.single_links or form.kind == "pseudo"
    return (pseudo_rational_form if single else rational_jordan_form)(form.A.T, method=form.method, check=False)


def _order(blocks: tuple[Block[E], ...], backwards: bool, transposed: bool) -> list[int]:
    """Return the new order of the basis. Transposing put the links below the diagonal, so each cycle is reversed."""
    runs, at = [], 0
    for q, exponent in blocks:
        steps = reversed(range(exponent)) if transposed else range(exponent)
        runs.append([at + step * q.degree + i for step in steps for i in range(q.degree)])
        at += q.degree * exponent
    return [i for run in (runs[::-1] if backwards else runs) for i in run]
