"""The result of every normal form."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, field as dataclass_field
from itertools import combinations
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias

from fieldjordan.algorithms.basis import Links, block_matrix
from fieldjordan.algorithms.decomposition import Block
from fieldjordan.algorithms.hessenberg import hessenberg_charpoly
from fieldjordan.core.builtin import Assumption, base_field_of, conditions_of
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.text.printing import shorten, whole
from fieldjordan.core.typed_field import field_property
from fieldjordan.forms.methods import MethodRun
from fieldjordan.forms.proof import prove_elementary_divisors, prove_invariant_factors, prove_similarity, prove_sizes
from fieldjordan.forms.reports.summary import METHOD_NAMES, TITLES, assumed, labelled, structure_lines, tolerance_lines
from fieldjordan.io.atomic import write_atomically

if TYPE_CHECKING:
    from fieldjordan.forms.reports.conventions import Layout
    from fieldjordan.forms.reports.worked_steps import Explanation


Kind: TypeAlias = Literal["jordan", "rational", "pseudo", "frobenius"]
"""Which of the four forms a `NormalForm` is."""


def links_of(kind: Kind) -> Links:
    """Return what joins the companion blocks of a cycle in this kind of form."""
    return "corner" if kind == "pseudo" else "identity"


@public
@dataclass(frozen=True, repr=False)
class NormalForm(Generic[E]):
    """A normal form J of A with an invertible P such that A P = P J. It unpacks as `P, J = form`.

    Attributes:
        kind: Which form J is.
        A: The matrix that was given.
        P: The change of basis.
        J: The block diagonal form.
        blocks: J's blocks in order, as (factor, exponent) pairs.
        method: The method that ran.
        checked: Whether the result was proved before it was returned.

    See Also:
        `rational_jordan_form`, `pseudo_rational_form` and `frobenius_form`, which return it; `JordanForm`, `load`.
    """

    kind: Kind
    A: Matrix[E]
    P: Matrix[E]
    J: Matrix[E]
    blocks: tuple[Block[E], ...]
    method: MethodRun
    checked: bool = dataclass_field(compare=False)

    @field_property
    def field(self) -> Field[E]:
        """The field of P and J."""
        return self.P.field

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """Over a function field, the elements that must not vanish for the form to hold. Otherwise there are none."""

        return form_assumptions(self)

    def verify(self) -> bool:
        """Prove the whole result, and return True or raise `VerificationError`.

        Besides A P = P J and the rank of P, this proves that J is what the blocks say, and that their factors are
        irreducible or, in a Frobenius form, divide one another.

        >>> from fieldjordan import frobenius_form
        >>> form = frobenius_form([[1, 2], [3, 4]], check=False)
        >>> form.checked, form.verify()
        (False, True)
        """
        with Job():
            prove_sizes(self.blocks, self.A.shape[0])
            if block_matrix(kernel_of(self.J), self.blocks, links_of(self.kind)) != self.J:
                raise VerificationError("J is not the matrix of its blocks")
            if self.kind == "jordan" and any(q.degree > 1 for q, _ in self.blocks):
                raise VerificationError("a block of a Jordan form has a factor that is not linear")
            prove_similarity(self.A, self.P, self.J, self.blocks)
            if self.kind == "frobenius":
                prove_invariant_factors(self.blocks)
            else:
                prove_elementary_divisors(self.blocks, self.A, separable=self.kind != "pseudo")
        return True

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result, atomically, as JSON that `load` reads and proves again.

        Args:
            path: The file to write.

        Raises:
            InputTypeError: Text cannot rebuild the field, as for one of your own. Use `pickle`.
            InputError: The file cannot be written.

        >>> from fieldjordan import frobenius_form, load
        >>> form = frobenius_form([[1, 2], [3, 4]])
        >>> form.save("form.json")
        >>> load("form.json") == form
        True
        """
        from fieldjordan.forms.reports.saving import form_json

        write_atomically(path, form_json(self))

    def to_latex(self) -> str:
        r"""Return the whole result for math mode, with J's blocks ruled off. It needs amsmath only.

        >>> from fieldjordan import frobenius_form
        >>> print(frobenius_form([[2]]).to_latex().splitlines()[1])
        & \text{Frobenius form over } \mathbf{Q}, \quad AP = PJ \\
        """
        with whole():
            return self._latex()

    def explain(self) -> Explanation:
        """Return the paper's steps on this matrix: the comatrix, the factors, the ranks and the chains.

        The result prints as text, is typeset in a notebook, and has `to_latex()`. It is given up to n = 20.

        Raises:
            LimitError: A has more than 20 rows.

        >>> from fieldjordan import jordan_form
        >>> "p(x) = (x - 2)^2" in str(jordan_form([[3, 1], [-1, 1]]).explain())
        True
        """
        from fieldjordan.forms.reports.worked_steps import Explanation

        return Explanation(self)

    def convention(self, system: str) -> Layout[E]:
        """Return the result laid out as another system would give it: "sage", "pari", "gap", "hecke" and others.

        Args:
            system: The name of the system. It decides the side of P, the shape of a companion block and the order.

        Raises:
            InputError: The system is unknown.

        >>> from fieldjordan import frobenius_form
        >>> layout = frobenius_form([[1, 2], [3, 4]]).convention("gap")
        >>> layout.relation
        'P A P^-1 = J'
        >>> print(layout.J)
        [[0, 1],
         [2, 5]]
        """
        from fieldjordan.forms.reports.conventions import form_convention

        return form_convention(self, system)

    def __iter__(self) -> Iterator[Matrix[E]]:
        return iter((self.P, self.J))

    def _heading(self) -> str:
        n, state = self.A.shape[0], "verified" if self.checked else "not verified"
        field = shorten(field_name(self.field), 100)
        return f"{TITLES[self.kind]} over {field}, {n} x {n}, by {METHOD_NAMES[self.method]} ({state})"

    def _matrices(self) -> tuple[str, str, list[str]]:
        """Return the texts of J and P, and the lines that explain names in them."""
        return str(self.J), str(self.P), []

    def __repr__(self) -> str:
        j, p, legend = self._matrices()
        matrices = [labelled("J", j), labelled("P", p), *legend]
        notes = [*assumed(self.assumptions), *tolerance_lines(self.A)]
        return "\n".join([self._heading(), *structure_lines(self.blocks), *matrices, *notes])

    def _latex(self) -> str:
        from fieldjordan.forms.reports.latex import form_latex

        return form_latex(self)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"


def form_assumptions(form: NormalForm[Any]) -> tuple[Assumption, ...]:
    """Return the factors of the denominators, of det P, and of the discriminants and resultants of the blocks' factors.

    Where none vanishes, A P = P J still holds with P invertible, and no two eigenvalues meet.
    """
    parameters = form.field
    conditions = conditions_of(parameters)
    is_closure = conditions is None
    if is_closure and (base := base_field_of(parameters)) is not None:
        conditions = conditions_of(base)
    if conditions is None:
        return ()
    from fieldjordan.forms.jordan import JordanForm  # Printing a form over any other field need not load closures.

    if not is_closure:
        _require(conditions, form.A, form.P, [q for q, _ in form.blocks], form.kind != "frobenius")
    elif isinstance(form, JordanForm) and not form._is_in_one_extension():
        # The determinant of P is that of its planes, times square roots of the discriminants.
        a, blocks = form._over_base()
        _require(conditions, a, form._planes()[0], [q for q, _ in blocks], True)
    else:
        _require_norms(conditions, form)
    found: tuple[Assumption, ...] = conditions.listed()
    return found


def _require(conditions: Any, a: Matrix[Any], p: Matrix[Any], factors: list[Poly[Any]], apart: bool) -> None:
    require_generic(conditions, a, factors, apart)
    conditions.invertible(p.tolist(), "det(P)")


def require_generic(conditions: Any, a: Matrix[Any], factors: list[Poly[Any]], apart: bool) -> None:
    """Require that a matrix and its factors have values, and if asked, that no two of their roots meet."""
    factors = list(dict.fromkeys(factors))
    conditions.defined(e for row in (*a.tolist(), *(q.coefficients for q in factors)) for e in row)
    for q in factors if apart else ():
        if q.derivative().degree >= 0 and q.degree > 1:
            conditions.coprime(q, q.derivative(), f"discriminant({q})")
    for f, g in combinations(factors if apart else (), 2):
        conditions.coprime(f, g, f"resultant({f}, {g})")


def _require_norms(conditions: Any, form: NormalForm[Any]) -> None:
    """Over a closure, an element has a value if its minimal polynomial does, and is not zero if its norm is not."""
    for e in {e for m in (form.A, form.P, form.J) for row in m.tolist() for e in row}:
        conditions.defined(e.minpoly().coefficients)
    eigenvalues = dict.fromkeys(q.coefficients[0] for q, _ in form.blocks) if form.kind == "jordan" else {}
    for e in (hessenberg_charpoly(form.P).coefficients[0], *(x - y for x, y in combinations(eigenvalues, 2))):
        conditions.invertible([e.minpoly().coefficients[:1]], "a norm")
