"""The rational Jordan form and the pseudo-rational form."""

from collections.abc import Sequence
from typing import Any, overload

from fieldjordan.algorithms.basis import block_matrix, cycle_basis
from fieldjordan.algorithms.decomposition import Block, Cycles, blocks_of
from fieldjordan.algorithms.shifted_form import Coordinates
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputError, VerificationError
from fieldjordan.core.factoring.factors import IF_INSEPARABLE, is_separable
from fieldjordan.core.field import E, Entry, Field, Rational, field_name
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.methods import Method, MethodRun, choose_method, decompose, quick_charpoly
from fieldjordan.forms.proof import prove_similarity
from fieldjordan.forms.result import Kind, NormalForm, links_of
from fieldjordan.io.matrices import square_matrix


@overload
def rational_jordan_form(
    A: RationalRows, field: None = None, *, method: Method = "auto", check: bool = True, floats: Floats = "decimal"
) -> NormalForm[Rational]: ...
@overload
def rational_jordan_form(
    A: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    floats: Floats = "decimal",
) -> NormalForm[Entry]: ...
def rational_jordan_form(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    floats: Floats = "decimal",
) -> NormalForm[Any]:
    """Return the rational Jordan form: companion blocks of irreducible factors, linked by identity blocks.

    It exists over A's own field, as long as each factor with an exponent above 1 is separable.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.
        method: "comatrix" (the paper: "faddeev" or "hessenberg", by the characteristic) or "krylov" (cubic).
            "auto" is the paper up to n = 16, unless parameters stand in a triangular form of many blocks.
        check: Whether to prove that A P = P J and that P is invertible.

    Returns:
        A `NormalForm` over A's field, which unpacks as `P, J` with A P = P J.

    Raises:
        InputError: A is not square, a repeated factor is inseparable, or the characteristic rules out the method.
        CapabilityError: The field cannot factor polynomials.
        VerificationError: The proof fails, as it may over a faulty field of your own.

    See Also:
        `jordan_form`, `pseudo_rational_form`, `frobenius_form`; `elementary_divisors` for the blocks alone.

    >>> from fieldjordan import rational_jordan_form
    >>> print(rational_jordan_form([[1, 1], [1, -1]]))
    Rational Jordan form over QQ, 2 x 2, by Faddeev's method (verified)
      x^2 - 2    block  1
    J = [[0, 2],
         [1, 0]]
    P = [[1, 1],
         [0, 1]]
    """
    return _primary_form("rational", square_matrix(A, field, floats), method, check)


@overload
def pseudo_rational_form(
    A: RationalRows, field: None = None, *, method: Method = "auto", check: bool = True, floats: Floats = "decimal"
) -> NormalForm[Rational]: ...
@overload
def pseudo_rational_form(
    A: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    floats: Floats = "decimal",
) -> NormalForm[Entry]: ...
def pseudo_rational_form(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    floats: Floats = "decimal",
) -> NormalForm[Any]:
    """Return the pseudo-rational form: as `rational_jordan_form`, but each link is a single 1 at the top right.

    It exists for inseparable factors too.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        method: As in `rational_jordan_form`.
        check: Whether to prove that A P = P J and that P is invertible.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `NormalForm` over A's field, which unpacks as `P, J` with A P = P J.

    Raises:
        InputError: A is not square, or the characteristic rules out the method.
        CapabilityError: The field cannot factor polynomials.
        VerificationError: The proof fails, as it may over a faulty field of your own.

    See Also:
        `rational_jordan_form`, `frobenius_form`.

    >>> from fieldjordan import Matrix, Poly, pseudo_rational_form
    >>> print(pseudo_rational_form(Matrix.companion(Poly("(x^2 - 2)^2"))).J)
    [[0, 2, 0, 1],
     [1, 0, 0, 0],
     [0, 0, 0, 2],
     [0, 0, 1, 0]]
    """
    return _primary_form("pseudo", square_matrix(A, field, floats), method, check)


def _primary_form(kind: Kind, a: Matrix[E], method: Method, check: bool) -> NormalForm[E]:
    with Job():
        if method == "auto" and (scaled := by_rational_conjugate(kind, a, check)):
            return scaled
        run = choose_method(a, method)
        return assemble(kind, a, *decompose(a, run), run, check)


def by_rational_conjugate(kind: Kind, a: Matrix[E], check: bool) -> NormalForm[E] | None:
    """Return the form of a matrix that a diagonal D makes rational, if its factors over QQ stay irreducible.

    A D = D S is exact, and the form of S is proved, so D times its basis is A's.
    """
    field = a.field
    if not isinstance(field, BuiltInField) or (found := field._rational_conjugate(a)) is None:
        return None
    scales, s = found
    factors = [q for q, _ in quick_charpoly(s).factor() if q.degree > 1]
    if (factors and kind == "jordan") or not all(q.over(field).is_irreducible() for q in factors):
        return None
    form, n = _primary_form(kind, s, "auto", check), len(scales)
    diagonal = kernel_of(a).sparse(n, n, [(i, i, d) for i, d in enumerate(scales)])
    p, j = diagonal @ form.P.over(field), form.J.over(field)
    if check and not field._spot_check(a, p, j):
        raise VerificationError("A P differs from P J")
    blocks = tuple(Block(q.over(field), exponent) for q, exponent in form.blocks)
    return NormalForm(kind, a, p, j, blocks, form.method, bool(check))


def assemble(
    kind: Kind,
    a: Matrix[E],
    coordinates: Coordinates[E],
    decomposition: Sequence[Cycles[E]],
    method: MethodRun,
    check: bool,
) -> NormalForm[E]:
    """Build the form of a decomposition of A, and prove it if asked."""
    links, blocks = links_of(kind), blocks_of(decomposition)
    if links == "identity":
        _require_separable(decomposition)
    p, j = cycle_basis(coordinates, decomposition, links), block_matrix(kernel_of(a), blocks, links)
    if check:
        prove_similarity(a, p, j, blocks)
    return NormalForm(kind, a, p, j, blocks, method, bool(check))


def _require_separable(decomposition: Sequence[Cycles[E]]) -> None:
    for cycles in decomposition:
        q = cycles.factor
        if cycles.exponent > 1 and not is_separable(q):
            raise InputError(
                f"the matrix has no rational Jordan form over {field_name(q.field)}: {shorten(str(q))} is"
                f" inseparable and has the exponent {cycles.exponent}",
                *IF_INSEPARABLE,
            )
