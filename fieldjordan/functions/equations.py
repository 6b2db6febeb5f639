"""Linear differential equations and recurrences, with a start and a forcing term."""

from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError, located, quote
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix, RawVector
from fieldjordan.functions.calls import EXACT_POWERS, closed_form
from fieldjordan.functions.inputs import exact_value, flat_entries, product, read_argument, read_system
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.result import ClosedForm
from fieldjordan.functions.scalars import Evolution, Exponential, Power
from fieldjordan.functions.variables import as_expression
from fieldjordan.io.stochastic import for_vectors
from fieldjordan_domains.shared.leaves import is_sympy
from fieldjordan_domains.shared.threads import exclusive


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
def _driven(
    system: Realization, started: Realization, forcing: list[Any], f: Evolution, floats: Floats
) -> tuple[Realization, Evolution]:
    """Return the system with the forcing term as its second state, and f in the symbol that the forcing term has."""
    from fieldjordan.functions.forcing import Reader

    own = {str(symbol): symbol for entry in forcing if is_sympy(entry) for symbol in entry.free_symbols}
    f = f.in_symbols(own) if isinstance(f.argument, str) else f
    symbols = own | started.parameters() | f.symbols()
    reader, signals = Reader(f.exponent, is_flow=isinstance(f, Exponential)), []
    for i, entry in enumerate(forcing, 1):
        role = f"entry {i} of the forcing term"
        value = as_expression(exact_value(role, entry, symbols, floats))
        with located(f"{role}: "):
            signals.append(reader(value))
    source = reader.source(signals)
    if not source.matrix:
        return started, f
    inputs = product(system, source.inputs, "decimal", strip=False).right
    return started.driven(inputs, Matrix(source.matrix), Matrix(source.start)), f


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
    call, role, way = ("solve_ode", "t", "") if is_flow else ("solve_recurrence", "n", EXACT_POWERS)
    with Job():
        given, system = read_system(data, field, floats, call, way)
        n, floats = system.shape[0], for_vectors(floats)
        started = _started(system, _entries(x0, "x0", n), floats, strip=forcing is None)
        f: Evolution = (Exponential if is_flow else Power)(read_argument(variable, role, started.parameters()))
        if f.time is None:
            raise InputError(f"{role} must be a name or a SymPy symbol, not {quote(variable)}. For a value, use subs")
        if forcing is not None:
            started, f = _driven(system, started, _entries(forcing, "the forcing term", n), f, floats)
        return closed_form(given, started, f, assume, "x({t})" if is_flow else "v({t})")


def solve_ode(
    A: Matrix[Any] | RawMatrix,
    x0: Matrix[Any] | RawVector,
    forcing: Matrix[Any] | RawVector | None = None,
    *,
    t: object = "t",
    field: Field[Any] | NamedField | None = None,
    assume: object = None,
    floats: Floats = "measured",
) -> ClosedForm:
    """Return the solution of x' = A x + b(t) with x(0) = x0, as a closed form with one column.

    Args:
        A: A square `Matrix`, or data for one. It is constant.
        x0: The start, as a flat sequence or one column. It may hold symbols.
        forcing: The entries of b: sums of products of whole powers of t, and of exponentials, sines and cosines of
            a*t + c. They may resonate with A.
        t: The variable, as a name or a SymPy symbol.
        field: The field of A's data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: As for `matrix_exp`.

    >>> from fieldjordan import solve_ode
    >>> solve_ode([[0, 1], [-4, 0]], [1, 0], [0, "cos(2*t)"])[0]  # x'' + 4x = cos(2t)
    t*sin(2*t)/4 + cos(2*t)
    """
    return _solution(A, x0, forcing, t, field, assume, floats, is_flow=True)


def solve_recurrence(
    A: Matrix[Any] | RawMatrix,
    x0: Matrix[Any] | RawVector,
    forcing: Matrix[Any] | RawVector | None = None,
    *,
    n: object = "n",
    field: Field[Any] | NamedField | None = None,
    assume: object = None,
    floats: Floats = "measured",
) -> ClosedForm:
    """Return the solution of v(n+1) = A v(n) + b(n) with v(0) = x0, for integers n >= 0, as a closed form.

    Args:
        A: A square `Matrix`, or data for one. It is constant.
        x0: The start, as a flat sequence or one column. It may hold symbols.
        forcing: The entries of b: sums of products of whole powers of n, of powers such as 2^n, and of sines and
            cosines of a*n + c. They may resonate with A.
        n: The variable, as a name or a SymPy symbol.
        field: The field of A's data. By default, the data's own.
        assume: As for `matrix_exp`.
        floats: As for `matrix_exp`.

    >>> from fieldjordan import solve_recurrence
    >>> solve_recurrence([[2]], [0], [1])[0]  # The towers of Hanoi.
    2**n - 1
    """
    return _solution(A, x0, forcing, n, field, assume, floats, is_flow=False)
