"""Equations M(d/dt) x = b(t) of any order, with constraints or without, and the same with the shift.

The forcing term is the output of a system of its own, so together they are one equation W y = 0 without a drive. Its
solutions are C exp(tX) s for the state space of W, and each starting value is a linear condition on s.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy

from fieldjordan.core.bulk import is_zero, krylov, left_kernel, stack, sweep_of
from fieldjordan.core.errors import InputError, InputTypeError, VerificationError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.functions.forcing import Source
from fieldjordan.functions.inputs import flat_entries
from fieldjordan.functions.realization import Realization
from fieldjordan.pencils.coefficients import Coefficients, stored_alike
from fieldjordan.pencils.reduction import StateSpace, reduce_rows


class Start(NamedTuple):
    """One starting value: the derivative of this order, or the value at this step, of one unknown."""

    order: int
    unknown: int

    def name(self, n: int, is_flow: bool) -> str:
        """Write it for a message, in a system of n unknowns."""
        letter = ("x" if is_flow else "v") + (f"[{self.unknown}]" if n > 1 else "")
        if not is_flow:
            return f"{letter}({self.order})"
        return letter + ("'" * self.order if self.order < 4 else f"^({self.order})") + "(0)"


def read_starts(given: Any, n: int) -> dict[Start, Any]:
    """Read a list of vectors, or a flat list: that of one unknown's values, or the first vector. None is left out."""
    is_nested = isinstance(given, list | tuple) and any(flat_entries(item) is not None for item in given)
    flat = None if is_nested else flat_entries(given)
    vectors: Any = given.tolist() if hasattr(given, "dtype") else given
    if flat is not None:
        is_one_vector = n > 1 and any(value is not None for value in flat)
        vectors = [flat] if is_one_vector else [None if value is None else [value] for value in flat]
    if not isinstance(vectors, list | tuple):
        raise InputTypeError(f"the starting values must be a list of vectors, as in [x0, x1], not {quote(given)}")
    starts: dict[Start, Any] = {}
    for order, vector in enumerate(vectors):
        entries = [None] * n if vector is None else flat_entries(vector)
        if entries is None or len(entries) != n:
            raise InputError(
                f"M has {n} columns, so starting vector {order + 1} needs as many entries, not {quote(vector)}"
            )
        starts |= {Start(order, i): value for i, value in enumerate(entries) if value is not None}
    return starts


def _with_source(m: Coefficients[Any], source: Source) -> Coefficients[Any]:
    """Return W = [[M, -inputs], [0, xI - S]]."""
    inputs, s = Matrix(source.inputs), Matrix(source.matrix)
    terms = [*m, m[0] * 0]
    corners = [-inputs, *[inputs * 0] * len(m)]
    lower = [-s, s**0, *[s * 0] * (len(m) - 1)]
    grids: list[list[list[Any]]] = [[[c, corner], [0, d]] for c, corner, d in zip(terms, corners, lower, strict=True)]
    return stored_alike(list(map(Matrix.block, grids)))


def _state_space(w: Coefficients[Any]) -> StateSpace[Any]:
    """Return the state space of W, with the proof that W(d/dt) kills C exp(tX)."""
    reduced = reduce_rows(w)
    if len(reduced.degrees) < w[0].shape[1]:
        raise InputError(
            "the columns of M are dependent, so the system has no unique solution: it has none, or a function in it is"
            " free. M.kernel() shows which"
        )
    x, c = reduced.state_space()
    total = w[-1] @ c
    for coefficient in reversed(w[:-1]):
        total = total @ x + coefficient @ c
    if not is_zero(total):
        raise VerificationError("the state space does not solve the equation")
    return StateSpace(x, c)


def _inconsistent(conditions: Matrix[Any], values: Matrix[Any], names: Sequence[str]) -> InputError:
    """Return the error for the first value that those before it fix otherwise. The source's rows have no names."""
    relations, dependent = left_kernel(conditions)
    k = next(k for k, row in enumerate(relations @ values) if row[0] != values.field.element(0))
    if dependent[k] < values.shape[0] - len(names):
        return InputError("the equations are not consistent with this forcing term, so the system has no solution")
    weights, numbers, place = -relations[k : k + 1].to_sympy(), list(values.to_sympy()), dependent[k]
    unknowns = [*numbers[: len(numbers) - len(names)], *map(sympy.Symbol, names)]
    wanted, value = (sympy.Add(*(weights[j] * terms[j] for j in range(place))) for terms in (unknowns, numbers))
    condition = f"{unknowns[place]} = {wanted}" + (f", which is {sympy.expand(value)}" if wanted != value else "")
    return InputError(
        f"the starting values are not consistent: the equations ask that {shorten(condition.replace('**', '^'), 300)},"
        f" and it is given as {quote(numbers[place])}. Give None in its place to have it found"
    )


def solution(
    m: Coefficients[Any], starts: Sequence[Start], values: Matrix[Any], source: Source | None, is_flow: bool
) -> Realization:
    """Return the system whose exponential or power solves the equation, given a column of the starting values."""
    n = m[0].shape[1]
    if source is not None:
        m, values = _with_source(m, source), Matrix.block([[Matrix(source.start)], [values]])
    x, c = _state_space(m)
    depth = max(len(m), 1 + max((start.order for start in starts), default=0))
    derivatives = krylov(c[:n], x, depth)

    def rows(wanted: Sequence[Start]) -> Matrix[Any]:
        return derivatives[[unknown * depth + order for order, unknown in wanted]]

    conditions = stack([c[n:], rows(starts)])
    state = conditions.solve(values)
    if state is None:
        raise _inconsistent(conditions, values, [start.name(n, is_flow) for start in starts])
    if conditions.rank() < x.shape[0]:
        everything = [Start(order, unknown) for order in range(depth) for unknown in range(n)]
        independent = sweep_of(stack([conditions, rows(everything)])).rows
        missing = [
            everything[i - conditions.shape[0]].name(n, is_flow) for i in independent if i >= conditions.shape[0]
        ]
        raise InputError(
            f"the system has no unique solution from these starting values. Give {shorten(', '.join(missing), 200)} too"
        )
    return Realization(c[:n].over(state.field), x.over(state.field), state, (1,) * n, (1,))
