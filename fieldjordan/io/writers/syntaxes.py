"""A matrix in the syntax of another system, or in a file format."""

from collections.abc import Callable
from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError
from fieldjordan.core.field import Entry, Field, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.io.syntaxes import syntax_name
from fieldjordan.io.writers import data, scripts
from fieldjordan.io.writers.entries import require_built_in
from fieldjordan.io.writers.formulas import InexpressibleError

_WRITERS: dict[str, Callable[[Matrix[Any]], str]] = {
    "sympy": scripts.sympy,
    "sage": scripts.sage,
    "pari": scripts.pari,
    "gap": scripts.gap,
    "giac": scripts.giac,
    "magma": scripts.magma,
    "hecke": scripts.hecke,
    "mathematica": scripts.mathematica,
    "matlab": scripts.matlab,
    "maple": scripts.maple,
    "maxima": scripts.maxima,
    "julia": scripts.julia,
    "python": data.write_python,
    "latex": data.write_latex,
    "csv": data.write_csv,
    "json": data.write_json,
    "matrixmarket": data.write_market,
    "sms": data.write_sms,
    "meataxe": data.write_meataxe,
}


def format_matrix(
    A: Matrix[Entry] | RawMatrix,
    syntax: str,
    field: Field[Entry] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> str:
    """Return a whole matrix as valid text for another system, which `parse_matrix` reads back.

    A name that the system reserves is changed, and a comment says so. A comment also names a field that the text
    would not show. Only "csv" and "sms" have no comments: give the field when you read them.

    Args:
        A: A `Matrix`, or data for one.
        syntax: "python", "sympy", "sage", "pari", "gap", "giac", "magma", "hecke", "mathematica", "matlab", "maple",
            "maxima", "julia", "latex", "csv", "json", "matrixmarket", "sms" or "meataxe".
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        The text, never shortened.

    Raises:
        InputError: The syntax is unknown.
        InputTypeError: The syntax cannot hold A's field exactly.

    See Also:
        `parse_matrix`, `Matrix.to_latex`, `NormalForm.convention`.

    >>> from fieldjordan import GF, Matrix, format_matrix
    >>> print(format_matrix(Matrix([[1, 2], [3, 4]], GF(7)), "pari"))
    [1, 2; 3, 4] * Mod(1, 7)
    """
    name = syntax_name(syntax)
    a = Matrix(A, field, floats=floats)
    require_built_in(a.field, "write a matrix")
    if 0 in a.shape and (a.shape != (0, 0) or name == "csv") and name not in ("matrixmarket", "sms"):
        raise InputError(f'a {a.shape[0]} x {a.shape[1]} matrix has no entries to write. Use "matrixmarket"')
    try:
        with Job():
            return _WRITERS[name](a)
    except InexpressibleError:
        raise InputTypeError(
            f'this matrix over {field_name(a.field)} cannot be written in {name} syntax. Use "json", which holds any'
            " field"
        ) from None
