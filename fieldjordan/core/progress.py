"""The span of a public call, and progress reports from its long loops. `io.progress_bar` shows them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar, Token
from time import monotonic
from typing import Protocol

from fieldjordan.core import upward

#: Work that ends sooner shows nothing.
QUIET_SECONDS = 1.0

_SWITCHES = ("evaluate", "distribute")


class Display(Protocol):
    """Somewhere to show progress."""

    def show(self, stage: str, done: int, total: int) -> None: ...
    def close(self) -> None: ...


class Job:
    """The span of one public call: `with Job():`. A job inside another one reports through the outer one."""

    __slots__ = ("_switches", "_token", "display", "start")

    def __enter__(self) -> None:
        self._token: Token[Job | None] | None = None
        if _current.get() is None:
            self.start = monotonic()
            self.display: Display | None = None
            self._switches = switch_on()
            self._token = _current.set(self)

    def __exit__(self, *_: object) -> None:
        if self._token is not None:
            _current.reset(self._token)
            switch_off(self._switches)
            if self.display is not None:
                self.display.close()


_current: ContextVar[Job | None] = ContextVar("fieldjordan_job", default=None)


@contextmanager
def unreported() -> Iterator[None]:
    """Hide the progress of the calls inside, which are small steps of a job that reports for itself."""
    job = Job()
    job.start = float("inf")
    token = _current.set(job)
    try:
        yield
    finally:
        _current.reset(token)


def report(stage: str, done: int, total: int) -> None:
    """Say that `done` of the `total` steps of this stage are complete. A total of 0 is not known."""
    job = _current.get()
    if job is not None and monotonic() - job.start >= QUIET_SECONDS:
        if job.display is None:
            job.display = upward.progress_bar.ProgressBar()
        job.display.show(stage, done, total)


def switch_on() -> list[str]:
    """Undo this thread's `sympy.evaluate(False)`, under which 1 + 1 is never 2. Return what was turned on."""
    module = sys.modules.get("sympy.core.parameters")
    settings = getattr(module, "global_parameters", None)
    changed = [] if settings is None else [name for name in _SWITCHES if not getattr(settings, name)]
    for name in changed:
        setattr(settings, name, True)
    return changed


def switch_off(changed: list[str]) -> None:
    """Undo `switch_on`."""
    for name in changed:
        setattr(sys.modules["sympy.core.parameters"].global_parameters, name, False)
