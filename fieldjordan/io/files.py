"""The bytes of a file, within the size limit, and the errors of the file system as our own."""

import os
import stat
from io import BufferedIOBase
from typing import IO

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, quote

_CHUNK = 1 << 20


class FileError(InputError, OSError):
    """A file cannot be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file, or the folder for one, does not exist."""


def path_text(path: str | os.PathLike[str]) -> str:
    """Return a path as text, or raise for anything else. `open` would take an int for a file descriptor."""
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"a path must be text or a Path, not {quote(path)}")
    text = os.fsdecode(path)
    if not text or "\0" in text:
        raise FileError(f"{quote(text)} is not the name of a file")
    return os.path.expanduser(text)


def file_error(verb: str, path: str, error: OSError) -> FileError:
    """Return our error for the operating system's."""
    kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
    reason = error.strerror or str(error)
    return kind(f"cannot {verb} {quote(path, 200)}: {reason[:1].lower()}{reason[1:]}")


def too_large(name: str, limit: int) -> LimitError:
    """Return the error for an input of more than `limit` bytes."""
    return LimitError(f"{name} is too large: the limit is {limit >> 20} MiB")


def read_stream(stream: IO[bytes] | BufferedIOBase, name: str, limit: int | None = None) -> bytes:
    """Read to the end, but stop at the limit: a pipe or a device need not have an end."""
    limit = limits.FILE_BYTES if limit is None else limit
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        if size > limit:
            raise too_large(name, limit)
        chunks.append(chunk)
    return b"".join(chunks)


def read_file(path: str | os.PathLike[str], limit: int | None = None) -> bytes:
    """Return a file's content."""
    name, limit = path_text(path), limits.FILE_BYTES if limit is None else limit
    try:
        with open(name, "rb") as stream:
            status = os.fstat(stream.fileno())
            if stat.S_ISREG(status.st_mode) and status.st_size > limit:
                raise too_large(quote(name, 200), limit)
            return read_stream(stream, quote(name, 200), limit)
    except OSError as error:
        raise file_error("read", name, error) from None
