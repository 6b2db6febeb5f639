"""Writing a file so that it holds either its old content or all of the new."""

import os
import stat
from contextlib import suppress
from glob import escape, glob
from zlib import crc32

from fieldjordan.io.files import file_error, path_text


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 text beside the file, flush it to the disk, and rename it into place.

    A symbolic link is followed, and an existing file keeps its permissions. A pipe or a device is written directly.
    """
    name = path_text(path)
    content = text.encode("utf-8", "backslashreplace")
    try:
        mode = os.stat(name).st_mode if os.path.exists(name) else None
        if mode is None or stat.S_ISREG(mode):
            _replace(os.path.realpath(name), content, mode)
        else:
            with open(name, "wb") as stream:
                stream.write(content)
    except OSError as error:
        raise file_error("write", name, error) from None


def _temporary_prefix(target: str) -> str:
    folder, name = os.path.split(target)
    return os.path.join(folder, f".fieldjordan-{crc32(os.fsencode(name)):08x}-")


def remove_leftovers(path: str) -> None:
    """Remove the temporary files of killed processes that wrote this file. No other may be writing it now."""
    for leftover in glob(f"{escape(_temporary_prefix(os.path.realpath(path)))}*.tmp"):
        with suppress(OSError):
            os.unlink(leftover)


def _replace(target: str, content: bytes, mode: int | None) -> None:
    if mode is not None:
        os.close(os.open(target, os.O_WRONLY))  # A rename would replace even a read-only file.
    temporary = f"{_temporary_prefix(target)}{os.urandom(8).hex()}.tmp"
    try:
        with open(temporary, "xb") as stream:
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise
