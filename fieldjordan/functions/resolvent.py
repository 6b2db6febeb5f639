"""The resolvent and the Drazin inverse. Neither needs an eigenvalue."""

from typing import Any, overload

from fieldjordan.core.builtin import is_built_in, names_of
from fieldjordan.core.errors import InputError, InputTypeError, VerificationError, quote
from fieldjordan.core.field import Entry, Field, Rational, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.forms.invariants import comatrix
from fieldjordan.forms.jordan import base_matrix
from fieldjordan.functions.quotient_field import Quotients
from fieldjordan.io.matrices import square_matrix
from fieldjordan_domains.shared.leaves import is_sympy


def _variable_field(field: Field[Any], s: Any) -> tuple[Field[Any], Any]:
    """Return K(s), and s in it."""
    if not (isinstance(s, str) or (is_sympy(s) and s.is_Symbol)):
        raise InputTypeError(f"s must be a name or a SymPy symbol, not {quote(s)}. For a value, use subs on the result")
    name = s if isinstance(s, str) else s.name
    if not name.isidentifier() or name in ("I", "pi"):
        raise InputError(f"s must be a name other than I and pi, not {quote(s)}")
    if name in names_of(field):
        raise InputError(f'{name} already occurs in {field_name(field)}. Name another variable, such as s="{name}1"')
    if not is_built_in(field):
        quotients = Quotients(field, name)
        return quotients, quotients.variable
    from fieldjordan_domains.functionfields import FunctionField

    larger = FunctionField(s, base=field)
    return larger, larger.from_sympy(s)


def resolvent(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    s: object = "s",
    floats: Floats = "decimal",
) -> Matrix[Any]:
    """Return (sI - A)^-1 over K(s), the Laplace transform of exp(tA): the comatrix of sI - A over its determinant.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field K of the data. By default, the data's own.
        s: A name or a SymPy symbol that is not in K.
        floats: How floats are read, as in `Matrix`.

    >>> from fieldjordan import resolvent
    >>> resolvent([[0, 1], ["-k", 0]])
    Matrix([[ s/(s^2 + k), 1/(s^2 + k)],
            [-k/(s^2 + k), s/(s^2 + k)]], QQ(k, s))
    """
    with Job():
        a = base_matrix(A, field, floats)
        larger, variable = _variable_field(a.field, s)
        found, n = comatrix(a), a.shape[0]

        def at_variable(f: Poly[Any]) -> Any:
            if isinstance(larger, Quotients):
                return larger.of_polynomial(f)
            return f.over(larger)(variable)

        weight, terms = larger.inv(at_variable(found.charpoly)), [term.tolist() for term in found.coefficients]
        tops = [[poly([term[i][j] for term in terms], a.field) for j in range(n)] for i in range(n)]
        rows = [[larger.mul(at_variable(top), weight) for top in row] for row in tops]
        return matrix_kernel(larger, n).from_rows(rows, n)


@overload
def drazin_inverse(A: RationalRows, field: None = None, *, floats: Floats = "decimal") -> Matrix[Rational]: ...
@overload
def drazin_inverse(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Matrix[Entry]: ...
def drazin_inverse(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Matrix[Any]:
    """Return the X with A X = X A, X A X = X and A^(k+1) X = A^k for large k, over A's own field, and prove it.

    It inverts A on the image of A^k, and is zero on the kernel. Where 0 has only blocks of size 1, as in I - P for a
    Markov chain P, it is the group inverse. With parameters it is the generic one, and can jump where a rank falls.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats are read, as in `Matrix`.

    >>> from fieldjordan import drazin_inverse
    >>> print(drazin_inverse([[2, 1, 0], [0, 0, 1], [0, 0, 0]]))
    [[1/2, 1/4, 1/8],
     [  0,   0,   0],
     [  0,   0,   0]]
    """
    with Job():
        a = square_matrix(A, field, floats)
        power, rank = a, a.rank()
        if rank == a.shape[0]:
            return a.inverse()
        while (square := power @ power).rank() < rank:
            power, rank = square, square.rank()
        echelon, pivots = power.rref()
        columns, rows = power[:, list(pivots)], echelon[:rank, :]
        x = columns @ (rows @ a @ columns).inverse() @ rows
        projector = a @ x
        if projector != x @ a or x @ projector != x or power @ projector != power:
            raise VerificationError("the Drazin inverse fails its three equations")
        return x
