"""A `Matrix` from a SciPy sparse matrix, without a dense array in between."""

from typing import Any

from fieldjordan.core.errors import InputError
from fieldjordan.core.field import Field
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.raw_data import Floats
from fieldjordan.io.data.grid import require_dimensions
from fieldjordan.io.entries import read_entries


def from_sparse(data: Any, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Do the work of `Matrix(data, field)` for anything with SciPy's `tocoo`."""
    import numpy as np

    if len(data.shape) != 2:
        raise InputError(f"a matrix takes an array of two dimensions, not of shape {data.shape}")
    rows, columns = map(int, data.shape)
    require_dimensions(rows, columns, field)
    listed = data.tocoo(copy=True)
    listed.sum_duplicates()  # That is what SciPy means by an entry that is listed twice.
    values, first, which = np.unique(listed.data, return_index=True, return_inverse=True)

    def place(k: int) -> str:
        return f"row {listed.row[first[k]] + 1}, column {listed.col[first[k]] + 1}"

    # `tolist` would widen a float32, and so lose which decimal was typed.
    distinct = list(values) if values.dtype.kind in "fc" else list(map(int, values))
    field, elements = read_entries(distinct, field, floats, place)
    entries = zip(listed.row.tolist(), listed.col.tolist(), map(elements.__getitem__, which.tolist()), strict=True)
    return matrix_kernel(field, max(rows, columns)).sparse(rows, columns, list(entries))
