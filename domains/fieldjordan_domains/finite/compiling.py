"""numba's compiler, with a cache that can neither be stale nor stop a call.

It leans on numba's `CPUDispatcher` and `FunctionCache`, which are not public. A test names each member that it uses.
"""

import hashlib
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.registry import CPUDispatcher, cpu_target
from numba.extending import intrinsic

from fieldjordan.core import upward

F = TypeVar("F", bound=Callable[..., Any])

#: About this many operations make one call of compiled code, so that Ctrl-C and the progress bar get their turn.
CHUNK_WORK = 2**28

#: Makes a constant a plain int in compiled code. numba would compile the callee again for each literal.
plain_int = cast("Callable[[int], int]", np.intp)


@cache
def _package_digest() -> bytes:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.digest()


def _source_digest(function: Callable[..., Any]) -> str:
    """Hash a function's own file and this package, from which it may inline others. numba looks at the file alone."""
    return hashlib.sha256(_package_digest() + Path(function.__code__.co_filename).read_bytes()).hexdigest()


@cache
def _announce() -> None:
    upward.progress_bar.announce("compiling the kernels for large or many matrices. This takes a few seconds, once")


class _Cache(FunctionCache):
    """A full disk or a damaged file costs a compilation, and nothing more."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        self._cache_file._source_stamp = _source_digest(function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            code = super().load_overload(signature, context)  # type: ignore[no-untyped-call]
        except Exception:  # Unpickling a damaged file may raise anything.
            code = None
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
        if code is None:
            _announce()
        return code

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # Saving reads the index first.
            super().save_overload(signature, code)  # type: ignore[no-untyped-call]


class _Interrupts(event.Listener):
    """Holds Ctrl-C back until the compiler's next pass. Inside a callback of LLVM's it would be lost."""

    def __init__(self) -> None:
        self.is_pending = False

    def note(self, number: int, frame: object) -> None:
        self.is_pending = True

    def on_start(self, started: Any) -> None:
        if self.is_pending and threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt

    def on_end(self, ended: Any) -> None:
        pass


@contextmanager
def _safe_interrupts() -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    interrupts = _Interrupts()
    signal.signal(signal.SIGINT, interrupts.note)
    try:
        with event.install_listener("numba:run_pass", interrupts):
            yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupts.on_start(None)


class _Compiled(CPUDispatcher):
    _cache: Any

    def compile(self, signature: Any) -> Any:
        with _safe_interrupts():
            return super().compile(signature)


def compiled(function: F) -> F:
    """Compile a function at its first call. Division follows NumPy, which lets loops vectorise."""
    return _compiled(function)


def compiled_bare(function: F) -> F:
    """Compile a function that makes no array, so that neither it nor what it calls need count references to any."""
    return _compiled(function, _nrt=False)


def _compiled(function: F, **options: Any) -> F:
    options |= {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher = _Compiled(function, targetoptions=options)
    try:
        dispatcher._cache = _Cache(function)
    except RuntimeError:  # Neither the install nor the user's cache folder is writable.
        _announce()
    return cast(F, dispatcher)


def instruction(declare: Callable[..., Any]) -> Callable[..., Any]:
    """Make a function for compiled code from one that returns its signature and the generator of its LLVM code."""
    return intrinsic(declare)


def chunks(start: int, stop: int, work_each: int) -> list[tuple[int, int]]:
    """Cut a range of steps into stretches of about `CHUNK_WORK`."""
    length = max(1, CHUNK_WORK // max(1, work_each))
    return [(at, min(at + length, stop)) for at in range(start, stop, length)]


@cache
def target_features() -> frozenset[str]:
    """Return the instructions that numba compiles for: the processor's, or those that `NUMBA_CPU_FEATURES` names."""
    _, _, listed = cpu_target.target_context.codegen().magic_tuple()
    return frozenset(name[1:] for name in listed.split(",") if name.startswith("+"))
