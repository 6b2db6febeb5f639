"""NumPy's .npy files. Only the header is left to NumPy, so nothing is unpickled or allocated on its word."""

import io
import warnings
from typing import Any

from fieldjordan.core.errors import InputError
from fieldjordan.core.field import Field
from fieldjordan.io.formats.grid import Grid, require_dimensions

MAGIC = b"\x93NUMPY"


def read_npy(content: bytes, field: Field[Any] | None) -> Grid:
    """Read an array of numbers, or of text entries."""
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
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(f"a matrix takes an array of two dimensions, not of {len(shape)}")
    rows, columns = (min(int(side), 10**30) for side in shape)
    require_dimensions(rows, columns, field)
    if len(content) - stream.tell() != rows * columns * dtype.itemsize:
        raise InputError(f"this .npy file is cut off, or holds more than one {rows} x {columns} array")
    array = np.frombuffer(content, dtype, rows * columns, stream.tell())
    array = array.reshape((rows, columns), order="F" if fortran else "C").astype(dtype.newbyteorder("="))
    if dtype.kind != "U":
        return Grid(array=array)
    if array.size and np.ascontiguousarray(array).view(np.uint32).max() > 0x10FFFF:
        raise InputError("the text in this .npy file is damaged")
    return Grid(array.tolist(), shape=(rows, columns))
