"""The functions of a matrix."""

from fractions import Fraction
from numbers import Number
from typing import Any, TypeAlias

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix, SymPyLike
from fieldjordan.functions.formula import Formula
from fieldjordan.functions.inputs import Given, read_argument, read_assumptions, read_system
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.result import ClosedForm
from fieldjordan.functions.scalars import Exponential, Logarithm, Power, Scalar, SquareRoot
from fieldjordan.io.libraries.recognition import optional_field
from fieldjordan_domains.shared.leaves import is_sympy
from fieldjordan_domains.shared.threads import exclusive

#: What `matrix_power` and `solve_recurrence` offer in characteristic p.
EXACT_POWERS = ". Use A ** k, which takes any k, or eventual_period"

#: A name, a symbol or a value. In the place of a field, it is the call's variable.
Variable: TypeAlias = str | float | Fraction | SymPyLike


def closed_form(given: Given, system: Realization, f: Scalar, assume: object, name: str = "{f}") -> ClosedForm:
    """Return L f(M) R, or raise where it does not exist."""
    known = () if assume is None else read_assumptions(assume, Formula(system, f).symbols())
    with Job():
        return ClosedForm(given, Formula(system, f, known).checked(), name)


def _field_and_argument(second: Any, argument: object, role: str) -> tuple[Field[Any] | None, object]:
    """A name, a symbol or a number in the field's place is the variable or its value."""
    names_field = isinstance(second, str) and second.startswith(("QQ", "GF(", "closure("))
    if names_field or not (isinstance(second, str | Number) or is_sympy(second)):
        return optional_field(second), argument
    if not (isinstance(argument, str) and argument == role):
        raise InputError(f"{role} is given twice: as {quote(second)} and as {quote(argument)}")
    return None, second


def matrix_exp(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | Variable | None = None,
    *,
    t: object = "t",
    assume: object = None,
    floats: Floats = "measured",
) -> ClosedForm:
    """Return exp(tA), whose columns solve x' = A x.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data, by default its own. A name, a symbol or a number in this place is `t`.
        t: A name or a SymPy symbol that is not in A, or a value such as 1, "pi/2" or "-I*t".
        assume: Inequalities in the parameters, such as "0 < z < 1", as text or SymPy's. They choose between cos and
            cosh, and settle `limit()`.
        floats: How floats are read, as in `Matrix`. By default a rounded one is taken as it is. For the limit of a
            Markov chain, use "stochastic".

    Returns:
        A `ClosedForm` of A's shape.

    Raises:
        InputError: A is not square, the characteristic is not 0, or the variable occurs in A.

    See Also:
        `solve_ode`, `matrix_log`, `matrix_function`, `resolvent`.

    >>> from fieldjordan import matrix_exp
    >>> matrix_exp([[1, -2], [2, 1]])
    Closed form over QQ, 2 x 2
    exp(t*A) = [[exp(t)*cos(2*t), -exp(t)*sin(2*t)],
                [exp(t)*sin(2*t),  exp(t)*cos(2*t)]]
    """
    own, t = _field_and_argument(field, t, "t")
    given, system = read_system(A, own, floats, "matrix_exp")
    return closed_form(given, system, Exponential(read_argument(t, "t", system.parameters())), assume)


def matrix_power(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | Variable | None = None,
    *,
    n: object = "n",
    assume: object = None,
    floats: Floats = "measured",
) -> ClosedForm:
    """Return A^n, which holds for every integer n >= 0, and for every integer n if A is invertible.

    For one exact power, over any field, use `A ** k`.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data, by default its own. A name, a symbol or a number in this place is `n`.
        n: A name or a SymPy symbol that is not in A, or a value. One that is no integer gives the principal power.
        assume: As for `matrix_exp`.
        floats: As for `matrix_exp`.

    Returns:
        A `ClosedForm` of A's shape.

    Raises:
        InputError: A is not square, the characteristic is not 0, or the variable occurs in A.

    See Also:
        `solve_recurrence`; `ClosedForm.limit` for the limit of a Markov chain.

    >>> from fieldjordan import matrix_power
    >>> matrix_power([[2, 1], [0, 2]])[0, 1]
    2**(n - 1)*n
    """
    own, n = _field_and_argument(field, n, "n")
    given, system = read_system(A, own, floats, "matrix_power", EXACT_POWERS)
    return closed_form(given, system, Power(read_argument(n, "n", system.parameters())), assume)


def matrix_log(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    assume: object = None,
    floats: Floats = "decimal",
) -> ClosedForm:
    """Return the principal logarithm. That of a negative eigenvalue has the imaginary part pi.

    Args:
        A: An invertible `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: How floats are read, as in `Matrix`.

    Returns:
        A `ClosedForm` of A's shape.

    Raises:
        InputError: A is not square, A is singular, or the characteristic is not 0.

    See Also:
        `matrix_exp`, `matrix_sqrt`; `discrete_log` over a finite field.

    >>> from fieldjordan import matrix_log
    >>> matrix_log([[0, -1], [1, 0]])[1, 0]
    pi/2
    """
    return closed_form(*read_system(A, field, floats, "matrix_log"), Logarithm(), assume)


def matrix_sqrt(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    assume: object = None,
    floats: Floats = "decimal",
) -> ClosedForm:
    """Return the principal square root. That of a negative eigenvalue lies above the real axis.

    A Jordan block of size 2 or more at 0 is an error: no square root of such a matrix is a function of it.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: How floats are read, as in `Matrix`.

    Returns:
        A `ClosedForm` of A's shape.

    Raises:
        InputError: A is not square, A has such a block, or the characteristic is not 0.

    See Also:
        `matrix_log`, `matrix_function`; `matrix_root` over a finite field.

    >>> from fieldjordan import matrix_sqrt
    >>> matrix_sqrt([[5, 4], [4, 5]]).to_sympy().tolist()
    [[2, 1], [1, 2]]
    """
    return closed_form(*read_system(A, field, floats, "matrix_sqrt"), SquareRoot(), assume)


def matrix_function(
    A: Matrix[Any] | RawMatrix,
    f: object,
    field: Field[Any] | NamedField | None = None,
    *,
    assume: object = None,
    floats: Floats = "decimal",
) -> ClosedForm:
    """Return f(A), for an f that has at each eigenvalue the derivatives that its Jordan blocks need.

    A rational function is computed without eigenvalues.

    Args:
        A: A square `Matrix`, or data for one.
        f: Text such as "cos(t*x)", a SymPy expression, or a callable on SymPy expressions, such as `sympy.sin`. The
            variable of an expression is its only symbol that is not in A, or else `x`.
        field: The field of the data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: How floats are read, as in `Matrix`.

    Returns:
        A `ClosedForm` of A's shape.

    Raises:
        InputError: A is not square, the characteristic is not 0, or f lacks a value or a derivative that a block needs.

    See Also:
        `matrix_exp`, `matrix_power`, `matrix_log`, `matrix_sqrt`.

    >>> from fieldjordan import matrix_function
    >>> matrix_function([[0, 1], [0, 0]], "(exp(x) - 1)/x").to_sympy()
    Matrix([
    [1, 1/2],
    [0,   1]])
    """
    from fieldjordan.functions.analytic import read_function

    given, system = read_system(A, field, floats, "matrix_function")
    with exclusive():
        function = read_function(f, set(system.parameters().values()))
    return closed_form(given, system, function, assume)
