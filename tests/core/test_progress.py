import io
import sys

import pytest
from threadpoolctl import threadpool_info

import fieldjordan as fj
from fieldjordan.core import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "quiet", "shown"), [(Terminal, 0, True), (Terminal, 1e9, False), (io.StringIO, 0, False)]
)
def test_only_long_work_on_a_terminal_shows_progress(stream, quiet, shown, monkeypatch):
    a = fj.Matrix([[i * j + i for j in range(5)] for i in range(5)])
    monkeypatch.setattr(progress, "QUIET_SECONDS", quiet)
    monkeypatch.setattr(sys, "stderr", stream())
    fj.rational_jordan_form(a)
    assert ("Faddeev" in sys.stderr.getvalue()) == bool(sys.stderr.getvalue()) == shown


def test_the_users_blas_threads_are_left_as_they_were():
    a = fj.Matrix([[1] * 100] * 100, fj.GF(7))
    a @ a  # The first product may load libraries.
    before = threadpool_info()
    assert (a @ a)[0, 0] == 2
    assert threadpool_info() == before
