"""The functions of a matrix."""

from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.matrix import Matrix, RawMatrix
from fieldjordan.forms.jordan import base_matrix
from fieldjordan.functions.closed_form import ClosedForm, closed_form
from fieldjordan.functions.conditions import parameters_of
from fieldjordan.functions.scalars import Exponential, Logarithm, Power, SquareRoot
from fieldjordan_domains.shared.leaves import is_sympy


def complex_matrix(data: Matrix[Any] | RawMatrix, field: Field[Any] | None, call: str, way: str = "") -> Matrix[Any]:
    """Read the matrix of a call that works in the complex numbers."""
    a = base_matrix(data, field)
    if a.field.characteristic:
        raise InputError(f"{call} needs characteristic 0, and the matrix is over {field_name(a.field)}{way}")
    return a


def _variable(a: Matrix[Any], role: str, given: Any) -> Any:
    if not isinstance(given, str) and not (is_sympy(given) and given.is_Symbol):
        way = f"evaluate({role}=...)" + (", or A ** k for an exact power" if role == "n" else "")
        raise InputTypeError(f"{role} must be a name or a SymPy symbol, not {quote(given)}. For a value, use {way}")
    if isinstance(given, str) and (not given.isidentifier() or given in ("I", "pi")):
        raise InputError(f"{role} must be a name other than I and pi, not {quote(given)}")
    if str(given) in parameters_of(a):
        raise InputError(f'{given} already occurs in the matrix. Name another variable, such as {role}="{given}1"')
    return given


def matrix_exp(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, t: object = "t") -> ClosedForm:
    """Return exp(tA), whose columns solve x' = A x. `t` is a name or a SymPy symbol that is not in A.

    >>> from fieldjordan import matrix_exp
    >>> matrix_exp([[1, -2], [2, 1]])
    Closed form over QQ, 2 x 2
    exp(t*A) = [[exp(t)*cos(2*t), -exp(t)*sin(2*t)],
                [exp(t)*sin(2*t),  exp(t)*cos(2*t)]]
    """
    a = complex_matrix(A, field, "matrix_exp")
    return closed_form(a, Exponential(_variable(a, "t", t)))


def matrix_power(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, n: object = "n") -> ClosedForm:
    """Return A^n, which holds for every integer n >= 0, and for every integer n if A is invertible.

    `n` is a name or a SymPy symbol that is not in A. For one exact power, over any field, use `A ** k`.

    >>> from fieldjordan import matrix_power
    >>> matrix_power([[2, 1], [0, 2]])[0, 1]
    2**(n - 1)*n
    """
    a = complex_matrix(A, field, "matrix_power", ". Use A ** k, which takes any k, or eventual_period")
    return closed_form(a, Power(_variable(a, "n", n)))


def matrix_log(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None) -> ClosedForm:
    """Return the principal logarithm. That of a negative eigenvalue has the imaginary part pi.

    A singular matrix is an error.
    """
    return closed_form(complex_matrix(A, field, "matrix_log"), Logarithm())


def matrix_sqrt(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None) -> ClosedForm:
    """Return the principal square root. That of a negative eigenvalue lies above the real axis.

    A Jordan block of size 2 or more at 0 is an error: no square root of such a matrix is a function of it.
    """
    return closed_form(complex_matrix(A, field, "matrix_sqrt"), SquareRoot())


def matrix_function(A: Matrix[Any] | RawMatrix, f: object, field: Field[Any] | None = None) -> ClosedForm:
    """Return f(A), for an f that has at each eigenvalue the derivatives that its Jordan blocks need.

    Args:
        A: A square `Matrix`, or data for one.
        f: Text such as "cos(t*x)", a SymPy expression, or a callable on SymPy expressions, such as `sympy.sin`. The
            variable of an expression is its only symbol that is not in A, or else `x`.
        field: The field of the data. By default, the data's own.

    >>> from fieldjordan import matrix_function
    >>> matrix_function([[0, 1], [0, 0]], "(exp(x) - 1)/x").to_sympy()
    Matrix([
    [1, 1/2],
    [0,   1]])
    """
    from fieldjordan.functions.analytic import read_function

    a = complex_matrix(A, field, "matrix_function")
    return closed_form(a, read_function(f, set(parameters_of(a).values())))
