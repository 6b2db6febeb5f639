"""Linear differential equations and recurrences, with a start and a forcing term."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fieldjordan.core.errors import InputError, InputTypeError, located, quote
from fieldjordan.core.factoring.factors import require_factoring
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix, RawVector
from fieldjordan.functions.calls import EXACT_POWERS, closed_form
from fieldjordan.functions.inputs import (
    Given,
    exact_value,
    flat_entries,
    product,
    read_argument,
    read_factor,
    read_system,
    require_complex,
)
from fieldjordan.functions.realization import Realization, parameters_of
from fieldjordan.functions.result import ClosedForm
from fieldjordan.functions.scalars import Evolution, Exponential, Power
from fieldjordan.functions.variables import as_expression
from fieldjordan.io.stochastic import for_vectors
from fieldjordan.pencils.matrix import PolyMatrix
from fieldjordan_domains.shared.leaves import is_sympy
from fieldjordan_domains.shared.threads import exclusive

if TYPE_CHECKING:
    from fieldjordan.functions.forcing import Source


def _entries(vector: object, what: str, n: int) -> list[Any]:
    entries = flat_entries(vector)
    if entries is None:
        raise InputTypeError(f"{what} must be a flat sequence or one column, not {quote(vector)}")
    if len(entries) != n:
        raise InputError(f"A is {n} x {n}, so {what} needs {n} {'entry' if n == 1 else 'entries'}, not {len(entries)}")
    return entries


def _started(system: Realization, start: list[Any], floats: Floats, *, strip: bool) -> Realization:
    with located("x0: "):
        column = [[entry] for entry in start] if start else Matrix.zeros(system.matrix.field, 0, 1)
        return product(system, column, floats, strip=strip)


@exclusive()
def _source(
    forcing: list[Any], f: Evolution, parameters: dict[str, Any], floats: Floats
) -> tuple[Source | None, Evolution]:
    """Return the system whose output a forcing term is, unless that is zero, and f in the symbol that the term has."""
    from fieldjordan.functions.forcing import Reader

    own = {str(symbol): symbol for entry in forcing if is_sympy(entry) for symbol in entry.free_symbols}
    f = f.in_symbols(own) if isinstance(f.argument, str) else f
    symbols = own | parameters | f.symbols()
    reader, signals = Reader(f.exponent, is_flow=isinstance(f, Exponential)), []
    for i, entry in enumerate(forcing, 1):
        role = f"entry {i} of the forcing term"
        value = as_expression(exact_value(role, entry, symbols, floats))
        with located(f"{role}: "):
            signals.append(reader(value))
    source = reader.source(signals)
    return source if source.matrix else None, f


def _evolution(variable: object, parameters: dict[str, Any], is_flow: bool) -> Evolution:
    role = "t" if is_flow else "n"
    f = (Exponential if is_flow else Power)(read_argument(variable, role, parameters))
    if f.time is None:
        raise InputError(f"{role} must be a name or a SymPy symbol, not {quote(variable)}. For a value, use subs")
    return f


def _first_order(
    system: Realization, x0: object, forcing: object, variable: object, floats: Floats, is_flow: bool
) -> tuple[Realization, Evolution]:
    """Return the system that has the forcing term as its second state."""
    n = system.shape[0]
    started = _started(system, _entries(x0, "x0", n), floats, strip=forcing is None)
    f = _evolution(variable, started.parameters(), is_flow)
    if forcing is None:
        return started, f
    source, f = _source(_entries(forcing, "the forcing term", n), f, started.parameters(), floats)
    if source is None:
        return started, f
    inputs = product(system, source.inputs, "decimal", strip=False).right
    return started.driven(inputs, Matrix(source.matrix), Matrix(source.start)), f


def _any_order(
    m: PolyMatrix[Any], x0: object, forcing: object, variable: object, floats: Floats, is_flow: bool
) -> tuple[Realization, Evolution]:
    """Return the system of an equation whose coefficients are those of M."""
    from fieldjordan.functions.higher_order import read_starts, solution

    if m._variable and m._name == str(variable):
        meaning = "derivative" if is_flow else "shift"
        raise InputError(f"the variable of M stands for the {meaning}, so it cannot be {variable}. Call it x")
    require_factoring(m.field)
    (height, width), source = m.shape, None
    starts = read_starts(x0, width)
    with located("the starting values, as one column: "):
        values = read_factor([[value] for value in starts.values()] or Matrix.zeros(m.field, 0, 1), m.field, floats)
    parameters = {name: symbol for a in (*m.coefficients, values) for name, symbol in parameters_of(a).items()}
    f = _evolution(variable, parameters, is_flow)
    if forcing is not None:
        terms = flat_entries(forcing) or [forcing]  # That of a single equation needs no list.
        if len(terms) != height:
            raise InputError(f"M has {height} rows, so the forcing term needs as many entries, not {quote(forcing)}")
        source, f = _source(terms, f, parameters, floats)
    return solution(m.coefficients, list(starts), values, source, is_flow), f


def _solution(
    data: Any,
    x0: object,
    forcing: object,
    variable: object,
    field: Field[Any] | NamedField | None,
    assume: object,
    floats: Floats,
    is_flow: bool,
) -> ClosedForm:
    call, way = ("solve_ode", "") if is_flow else ("solve_recurrence", EXACT_POWERS)
    with Job():
        if isinstance(data, Poly | PolyMatrix) or getattr(data, "is_Poly", False):
            m = PolyMatrix(data if isinstance(data, PolyMatrix) else [[data]], field)
            require_complex(m.field, call, way)
            started, f = _any_order(m, x0, forcing, variable, for_vectors(floats), is_flow)
            given = Given(started.matrix, is_exact=floats == "exact")
        else:
            given, system = read_system(data, field, floats, call, way)
            started, f = _first_order(system, x0, forcing, variable, for_vectors(floats), is_flow)
        return closed_form(given, started, f, assume, "x({t})" if is_flow else "v({t})")


def solve_ode(
    A: Matrix[Any] | PolyMatrix[Any] | Poly[Any] | RawMatrix,
    x0: Matrix[Any] | RawVector,
    forcing: Matrix[Any] | RawVector | None = None,
    *,
    t: object = "t",
    field: Field[Any] | NamedField | None = None,
    assume: object = None,
    floats: Floats = "measured",
) -> ClosedForm:
    """Return the solution of x' = A x + b(t) with x(0) = x0, as a closed form with one column.

    Given a `PolyMatrix` or a `Poly` M in place of A, it solves M(d/dt) x = b(t), which may have any order. M's leading
    coefficient may be singular, as in a circuit or a constrained mechanism.

    Args:
        A: A square `Matrix`, or data for one. It is constant. Or M, with independent columns.
        x0: The start, as a flat sequence or one column. It may hold symbols. With M it is the list of x(0), x'(0) and
            so on, which must be consistent and fix the solution. None stands for a value that the others fix.
        forcing: The entries of b: sums of products of whole powers of t, and of exponentials, sines and cosines of
            a*t + c. They may resonate with A.
        t: The variable, as a name or a SymPy symbol.
        field: The field of A's data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: As for `matrix_exp`.

    Returns:
        A `ClosedForm` in t. `x[i]` is unknown number i, as a SymPy expression.

    Raises:
        InputError: The shapes do not fit, the characteristic is not 0, a forcing term is of another kind, or the
            starting values are not consistent or do not fix the solution.

    See Also:
        `solve_recurrence`, `matrix_exp`; `kronecker_form` for the index of a system with constraints.

    >>> from fieldjordan import Poly, solve_ode
    >>> solve_ode([[0, 1], [-4, 0]], [1, 0], [0, "cos(2*t)"])[0]  # x'' + 4x = cos(2t)
    t*sin(2*t)/4 + cos(2*t)
    >>> solve_ode(Poly("x^2 + 4"), [1, 0], ["cos(2*t)"])[0]
    t*sin(2*t)/4 + cos(2*t)
    """
    return _solution(A, x0, forcing, t, field, assume, floats, is_flow=True)


def solve_recurrence(
    A: Matrix[Any] | PolyMatrix[Any] | Poly[Any] | RawMatrix,
    x0: Matrix[Any] | RawVector,
    forcing: Matrix[Any] | RawVector | None = None,
    *,
    n: object = "n",
    field: Field[Any] | NamedField | None = None,
    assume: object = None,
    floats: Floats = "measured",
) -> ClosedForm:
    """Return the solution of v(n+1) = A v(n) + b(n) with v(0) = x0, for integers n >= 0, as a closed form.

    Given a `PolyMatrix` or a `Poly` M in place of A, it solves M0 v(n) + M1 v(n+1) + M2 v(n+2) + ... = b(n).

    Args:
        A: A square `Matrix`, or data for one. It is constant. Or M, with independent columns.
        x0: The start, as a flat sequence or one column. It may hold symbols. With M it is the list of v(0), v(1) and
            so on, as in `solve_ode`.
        forcing: The entries of b: sums of products of whole powers of n, of powers such as 2^n, and of sines and
            cosines of a*n + c. They may resonate with A.
        n: The variable, as a name or a SymPy symbol.
        field: The field of A's data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: As for `matrix_exp`.

    Returns:
        A `ClosedForm` in n, with one column. `v[i]` is unknown number i, as a SymPy expression.

    Raises:
        InputError: The shapes do not fit, the characteristic is not 0, a forcing term is of another kind, or the
            starting values are not consistent or do not fix the solution.

    See Also:
        `solve_ode`, `matrix_power`.

    >>> from fieldjordan import solve_recurrence
    >>> solve_recurrence([[2]], [0], [1])[0]  # The towers of Hanoi.
    2**n - 1
    """
    return _solution(A, x0, forcing, n, field, assume, floats, is_flow=False)
