"""NumPy's .npy files. Only the header is left to NumPy, so nothing is unpickled or allocated on its word."""

import io
import warnings
from typing import Any

from fieldjordan.core.errors import InputError
from fieldjordan.core.field import Field
from fieldjordan.io.data.grid import Grid, require_dimensions, require_few

MAGIC = b"\x93NUMPY"


def read_npy(content: bytes, field: Field[Any] | None) -> list[Grid]:
    """Read an array of numbers or of text entries. One of three dimensions is a stack of matrices."""
    import numpy as np
    from numpy.lib import format as npy

    stream = io.BytesIO(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            read: Any = npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
            shape, fortran, dtype = read(stream)
    except Exception:  # NumPy reads the header with Python's tokenizer and parser, which raise errors of many kinds.
        raise InputError("the header of this .npy file is damaged") from None
    if dtype.hasobject:
        raise InputError("this .npy file holds Python objects, and loading them could run code. Save it as text")
    if dtype.kind not in "biufcU" or not dtype.itemsize:
        raise InputError(f"this .npy file holds {dtype.name}, not numbers")
    if len(shape) not in (2, 3) or min(shape) < 0:
        raise InputError(f"a matrix takes an array of two dimensions, and a stack one of three, not of {len(shape)}")
    count, rows, columns = (min(int(side), 10**30) for side in (1, *shape)[-3:])
    require_few(count)
    require_dimensions(rows, columns, field)
    if len(content) - stream.tell() != count * rows * columns * dtype.itemsize:
        raise InputError(f"this .npy file is cut off, or holds more than its header's {rows} x {columns} entries")
    array = np.frombuffer(content, dtype, count * rows * columns, stream.tell())
    array = array.reshape((count, rows, columns), order="F" if fortran else "C").astype(dtype.newbyteorder("="))
    if dtype.kind != "U":
        return [Grid(array=page) for page in array]
    if array.size and np.ascontiguousarray(array).view(np.uint32).max() > 0x10FFFF:
        raise InputError("the text in this .npy file is damaged")
    return [Grid(page.tolist(), shape=(rows, columns)) for page in array]
