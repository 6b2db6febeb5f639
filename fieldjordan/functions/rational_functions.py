"""A rational function of a matrix, which needs no eigenvalues."""

from functools import reduce
from operator import add, matmul
from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError, LimitError
from fieldjordan.core.matrix import Matrix
from fieldjordan.functions.inputs import read_factor
from fieldjordan.functions.realization import Realization


def _constants(e: Any, z: Any) -> list[Any] | None:
    """Return the largest parts that are free of z, or None unless the expression is a rational function of z."""
    if e == z or not e.has(z):
        return [] if e == z else [e]
    if e.is_Pow and e.exp.is_Integer:
        return _constants(e.base, z)
    found = [_constants(part, z) for part in e.args] if e.is_Add or e.is_Mul else [None]
    return None if None in found else [c for constants in found for c in constants or ()]


def rational_system(system: Realization, formula: Any, z: Any) -> Realization | None:
    """Return the system with L f(M) R as its L and 0 as its M, or None unless f is rational and has no pole at M."""
    constants = _constants(formula, z)
    if constants is None:
        return None
    try:
        row = read_factor([[1, *constants]], system.matrix.field, "decimal")
        wider = system.having(system.left, system.matrix.kron(row[:, :1]), system.right)
        field = wider.matrix.field
        values = dict(zip(constants, row.over(field)[0][1:], strict=True))
        identity = Matrix.identity(field, wider.matrix.shape[0])

        def at_matrix(e: Any) -> Matrix[Any]:
            if e == z or e in values:
                return wider.matrix if e == z else identity * values[e]
            if e.is_Pow:
                return at_matrix(e.base) ** int(e.exp)
            return reduce(add if e.is_Add else matmul, map(at_matrix, e.args))

        value = wider.left @ at_matrix(formula) @ wider.right
    except LimitError:
        raise
    except (InputError, InputTypeError):  # The pole may be removable, and a constant may lie in no field of ours.
        return None
    count = value.shape[1]
    return system.having(value, Matrix.zeros(field, count, count), Matrix.identity(field, count))
