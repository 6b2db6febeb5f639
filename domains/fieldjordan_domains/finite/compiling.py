"""numba's compiler, cached where a cache can be written, and announced when it has to run."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import intrinsic

from fieldjordan.core import upward

F = TypeVar("F", bound=Callable[..., Any])

#: About this many operations make one call of compiled code, so that Ctrl-C and the progress bar get their turn.
CHUNK_WORK = 2**28


def compiled(function: F) -> F:
    """Compile a function at its first call. Division follows NumPy, which lets loops vectorise."""
    return _compiled(function, nogil=True, error_model="numpy")


def compiled_bare(function: F) -> F:
    """Compile a function that makes no array, so that neither it nor what it calls need count references to any."""
    return _compiled(function, nogil=True, error_model="numpy", _nrt=False)


def _compiled(function: F, **options: Any) -> F:
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # Neither the install nor the user's cache folder is writable.
        return cast(F, numba.njit(**options)(function))


def instruction(declare: Callable[..., Any]) -> Callable[..., Any]:
    """Make a function for compiled code from one that returns its signature and the generator of its LLVM code."""
    return intrinsic(declare)


def chunks(start: int, stop: int, work_each: int) -> list[tuple[int, int]]:
    """Cut a range of steps into stretches of about `CHUNK_WORK`."""
    length = max(1, CHUNK_WORK // max(1, work_each))
    return [(at, min(at + length, stop)) for at in range(start, stop, length)]


class _Announcer(event.Listener):
    """numba raises this event only when its cache has no code for a function."""

    announced = False

    def on_start(self, started: Any) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith(__package__):
            self.announced = True
            upward.announce("compiling the kernels for large or many matrices. This takes a few seconds, once")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())  # type: ignore[no-untyped-call]
