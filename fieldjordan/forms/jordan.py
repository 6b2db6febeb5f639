"""The Jordan form, over the matrix's own field or over its closure."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, Literal, overload

from fieldjordan.algorithms.basis import cycle_basis
from fieldjordan.algorithms.decomposition import Block, blocks_of, exponents_by_factor
from fieldjordan.core.errors import InputError, NotSplitError, Use, VerificationError
from fieldjordan.core.factoring.factors import is_separable
from fieldjordan.core.field import E, Element, Entry, Field, Rational, field_name, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import poly
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.conjugates import descend, jordan_basis, jordan_matrix, placed
from fieldjordan.forms.methods import Method, choose_method, decompose
from fieldjordan.forms.proof import prove_elementary_divisors, prove_similarity, prove_sizes
from fieldjordan.forms.rational import assemble, by_rational_conjugate
from fieldjordan.forms.reports.legend import RootNames, is_long, roots_in
from fieldjordan.forms.result import NormalForm
from fieldjordan.forms.splitting_field import prove_one_extension, split_form
from fieldjordan.io.matrices import square_matrix
from fieldjordan_domains.algebraic import Algebraic, Closure, closure

if TYPE_CHECKING:
    from fieldjordan.forms.orthonormal import OrthonormalBasis


@public
class JordanForm(NormalForm[E]):
    """The result of `jordan_form`.

    Where A does not split, P and J are over `closure(K)`, while A and the blocks stay over K. A block with a factor of
    degree d then stands for d Jordan blocks, one at each root in turn, whose chains in P are conjugate.

    See Also:
        `jordan_form`, which returns it; `NormalForm` for the other members.
    """

    @property
    def eigenvalues(self) -> tuple[tuple[E, tuple[int, ...]], ...]:
        """Each eigenvalue once, in the order of J, with the falling sizes of its Jordan blocks.

        >>> from fieldjordan import GF, jordan_form
        >>> jordan_form([[1, 1, 0], [0, 1, 0], [0, 0, 4]], GF(7)).eigenvalues
        ((1, (2,)), (4, (1,)))
        """
        found, start = [], 0
        for q, sizes in exponents_by_factor(self.blocks):
            places = range(start, start + q.degree * sizes[0], sizes[0])
            found += [(self.J[i, i], sizes) for i in places]
            start += q.degree * sum(sizes)
        return tuple(found)

    @property
    def chains(self) -> tuple[tuple[E, Matrix[E]], ...]:
        """The eigenvalue and the columns of P of each Jordan block. A chain's first column is its eigenvector.

        >>> from fieldjordan import GF, jordan_form
        >>> [(value, vectors.T[0]) for value, vectors in jordan_form([[1, 1], [0, 4]], GF(7)).chains]
        [(1, (1, 0)), (4, (1, 3))]
        """
        sizes = [exponent for q, exponent in self.blocks for _ in range(q.degree)]
        columns = self.P.T
        return tuple((self.J[i, i], columns[i:j].T) for i, j in pairwise(accumulate(sizes, initial=0)))

    def orthonormal(self) -> OrthonormalBasis:
        """Return a unitary U with A U = U J, for a normal matrix: one that commutes with its conjugate transpose.

        Any other matrix is refused. A parameter is complex unless its SymPy symbol says otherwise.

        Raises:
            InputError: A is not normal.
            InputTypeError: The field has no complex values.

        >>> from fieldjordan import jordan_form
        >>> jordan_form([[0, "-I"], ["I", 0]]).orthonormal()
        Orthonormal eigenvectors, with A U = U J
        U = [[   sqrt(2)/2,   sqrt(2)/2],
             [-sqrt(2)*I/2, sqrt(2)*I/2]]
        """
        from fieldjordan.forms.orthonormal import OrthonormalBasis

        return OrthonormalBasis(self)

    def over_splitting_field(self) -> JordanForm[Element]:
        """Return the form over one field that holds every eigenvalue, with linear factors in that field's order.

        That is GF(p^m) for a matrix over `GF`, and a `NumberField` of degree 48 at most for one over QQ or a number
        field. Over any other field K it is `closure(K)`, with all entries in a single root: of degree 48 at
        most if K is finite, and else of degree 12.

        Raises:
            LimitError: The degree is larger.

        >>> from fieldjordan import GF, jordan_form
        >>> jordan_form([[0, 2], [1, 0]], GF(5)).over_splitting_field().field.order
        25
        """
        form: JordanForm[Any] = self
        if all(q.degree == 1 for q, _ in self.blocks):
            return form
        with Job():
            a, blocks = self._over_base()
            return JordanForm("jordan", *split_form(a, blocks, self._planes()[0]), self.method, True)

    def verify(self) -> bool:
        """Prove the whole result, and return True or raise `VerificationError`.

        Over a closure this proves that the factors are irreducible, that J has their roots, that the chains of one
        block are conjugate, and then over K that A P = P J and that P is invertible.

        >>> from fieldjordan import jordan_form
        >>> jordan_form([[0, 2], [1, 0]], check=False).verify()
        True
        """
        form: JordanForm[Any] = self
        if not isinstance(form.field, Closure):
            return super().verify()
        with Job():
            prove_sizes(self.blocks, self.A.shape[0])
            if self._is_in_one_extension():
                prove_one_extension(form)
            else:
                a, blocks = self._over_base()
                prove_elementary_divisors(blocks, a, separable=True)
                prove_similarity(a, *self._planes())
        return True

    def _is_in_one_extension(self) -> bool:
        return all(q.degree == 1 and isinstance(q.field, Closure) for q, _ in self.blocks)

    def _over_base(self) -> tuple[Matrix[Any], Sequence[Block[Any]]]:
        """Return A and the blocks over K, which they are unless they were read from text over the closure."""
        field: Any = self.field
        a, blocks = _lowered(self.A), [_block_over_base(block) for block in self.blocks]
        if not all(same_field(own, field.base) for own in (a.field, *(q.field for q, _ in blocks))):
            raise VerificationError(f"A and the blocks are not over {field_name(field.base)}")
        return a, blocks

    def _planes(self) -> tuple[Matrix[Any], Matrix[Any]]:
        """Return the planes of P and the matrix by which A must act on them, or raise."""
        form: Any = self
        blocks, n = self._over_base()[1], self.A.shape[0]
        if not self.A.shape == self.P.shape == self.J.shape == (n, n):
            raise VerificationError("A, P and J are not square matrices of one size")
        if not all(is_separable(q) for q, _ in blocks):
            raise VerificationError("a factor is inseparable")
        layout = list(placed(form.field, blocks))
        try:
            same = jordan_matrix(form.field, layout, n) == form.J
        except InputError:  # An entry is in a root that cannot be compared with the right one.
            same = False
        if not same:
            raise VerificationError("J is not the matrix of its blocks")
        return descend(form.field, layout, form.P)

    def _matrices(self) -> tuple[str, str, list[str]]:
        form: Any = self
        names = root_names(form)
        if names is None:
            return super()._matrices()
        return names.matrix(form.J), names.matrix(form.P), names.legend()


def root_names(form: NormalForm[Any]) -> RootNames[Any] | None:
    """Return the names of the roots on J's diagonal, for a form over a closure."""
    if not isinstance(form.field, Closure):
        return None
    return RootNames(list(filter(is_long, roots_in(form.J[i, i] for i in range(form.J.shape[0])))))


def _lowered(a: Matrix[Any]) -> Matrix[Any]:
    """Return a matrix over a closure as one over K, if its entries allow."""
    lower = a.field.matrix_kernel(0).lower(a) if isinstance(a.field, Closure) else None
    return a if lower is None else lower


def base_matrix(
    data: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None, floats: Floats = "decimal"
) -> Matrix[Any]:
    """Read the matrix of a call that finds eigenvalues. One over a closure must have its entries in K."""
    a = _lowered(square_matrix(data, field, floats))
    if isinstance(a.field, Closure):
        way = "over_splitting_field()" if a.field.characteristic else "Matrix(A.to_sympy()) or over_splitting_field()"
        raise InputError(f"the entries hold roots over {a.field}, which does not factor. For one field, use {way}")
    return a


def _block_over_base(block: Block[Any]) -> Block[Any]:
    q, field = block.factor, block.factor.field
    if not isinstance(field, Closure) or any(c.in_base() is None for c in q.coefficients):
        return block
    return Block(poly(map(field._lower, q.coefficients), field.base), block.exponent)


@overload
def jordan_form(
    A: RationalRows,
    field: None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    extend: Literal[False],
    floats: Floats = "decimal",
) -> JordanForm[Rational]: ...
@overload
def jordan_form(  # type: ignore[overload-overlap]  # Rows of rationals with extend=False match the first one.
    A: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    extend: Literal[False],
    floats: Floats = "decimal",
) -> JordanForm[Entry]: ...
@overload
def jordan_form(
    A: RationalRows,
    field: None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    extend: bool = True,
    floats: Floats = "decimal",
) -> JordanForm[Rational | Algebraic[Rational]]: ...
@overload
def jordan_form(
    A: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    extend: bool = True,
    floats: Floats = "decimal",
) -> JordanForm[Entry | Algebraic[Entry]]: ...
def jordan_form(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    extend: bool = True,
    floats: Floats = "decimal",
) -> JordanForm[Any]:
    """Return the Jordan form. Where A splits over its field K, P and J are over K, and otherwise over `closure(K)`.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.
        method: As for `rational_jordan_form`.
        check: Whether to prove that A P = P J and that P is invertible.
        extend: If False, raise `NotSplitError` for an eigenvalue outside K.

    Returns:
        A `JordanForm`, which unpacks as `P, J` with A P = P J.

    Raises:
        InputError: A is not square, or a factor is inseparable.
        NotSplitError: `extend` is False, and an eigenvalue lies outside K.
        CapabilityError: The field cannot factor polynomials.
        VerificationError: The proof fails, as it may over a faulty field of your own.

    See Also:
        `rational_jordan_form`, which stays in K; `real_jordan_form`; `jordan_cases` for special values of parameters.

    >>> from fieldjordan import jordan_form
    >>> print(jordan_form([[1, 1], [1, -1]]))
    Jordan form over closure(QQ), 2 x 2, by Faddeev's method (verified)
      x^2 - 2    block  1
    J = [[-sqrt(2),       0],
         [       0, sqrt(2)]]
    P = [[1 - sqrt(2), 1 + sqrt(2)],
         [          1,           1]]
    """
    with Job():
        a = base_matrix(A, field, floats)
        if method == "auto" and (scaled := by_rational_conjugate("jordan", a, check)):
            return JordanForm("jordan", a, scaled.P, scaled.J, scaled.blocks, scaled.method, scaled.checked)
        run = choose_method(a, method)
        coordinates, decomposition = decompose(a, run)
        outside = [cycles.factor for cycles in decomposition if cycles.factor.degree > 1]
        if not outside:
            split = assemble("jordan", a, coordinates, decomposition, run, check)
            return JordanForm("jordan", a, split.P, split.J, split.blocks, run, split.checked)
        if not extend:
            cause = f"the matrix does not split over {field_name(a.field)}: {shorten(str(outside[0]))} is irreducible"
            raise NotSplitError(cause, ". Use ", Use("rational_jordan_form"), ", or ", Use("extend", "True"))
        above, blocks = closure(a.field), blocks_of(decomposition)
        layout = list(placed(above, blocks))
        p = jordan_basis(above, blocks, cycle_basis(coordinates, decomposition, "identity"))
        if check:
            prove_similarity(a, *descend(above, layout, p))
        return JordanForm("jordan", a, p, jordan_matrix(above, layout, a.shape[0]), blocks, run, bool(check))
