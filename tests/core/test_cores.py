import multiprocessing
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import fieldjordan as fj
from fieldjordan.core.cores import core_count, one_core, share, stretches


@pytest.mark.parametrize(
    ("setting", "count"), [("3", 3), (" 5,2", 5), ("1", 1), ("", None), ("0", None), ("many", None)]
)
def test_the_setting_or_else_the_affinity_gives_the_count(setting, count, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", setting)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(7), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 7)
    assert core_count() == (count or 7)
    with one_core():
        assert core_count() == 1


def test_pieces_run_side_by_side_and_start_no_threads_of_their_own(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    meeting, before = threading.Barrier(3, timeout=60), threading.active_count()

    def work(piece):
        meeting.wait()
        return piece, core_count()

    assert share(work, range(6)) == [(piece, 1) for piece in range(6)]
    assert threading.active_count() == before


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
@pytest.mark.parametrize("in_caller", [False, True])
def test_an_error_in_either_thread_reaches_the_caller_and_drops_the_rest(error, in_caller, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    caller, meeting, begun = threading.current_thread(), threading.Barrier(2, timeout=60), []

    def work(piece):
        begun.append(piece)
        if piece < 2:
            meeting.wait()
        if (threading.current_thread() is caller) == in_caller:
            raise error
        threading.Event().wait(0.01)

    with pytest.raises(error):
        share(work, range(10**4))
    assert len(begun) < 10**4


def test_the_work_is_done_where_no_thread_can_start(monkeypatch):
    def refuse(self):
        raise RuntimeError("can't start new thread")

    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert share(abs, [-1, -2, -3]) == [1, 2, 3]


def test_stretches_cover_the_range():
    assert stretches(5, 2) == [slice(0, 2), slice(2, 4), slice(4, 5)] and len(stretches(3, 0)) == 3


def basis(seed):
    return fj.frobenius_form(fj.random_matrix(fj.GF(251), 1300, seed=seed)).P


def test_the_basis_is_the_same_on_any_number_of_cores_in_threads_and_after_a_fork(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    alone = [basis(0), basis(1)]
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(basis, range(2))) == alone
    if "fork" in multiprocessing.get_all_start_methods():
        child = multiprocessing.get_context("fork").Process(target=lambda: os._exit(basis(0) != alone[0]))
        child.start()
        child.join()
        assert child.exitcode == 0


def test_a_surveys_worker_uses_one_core(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    with ThreadPoolExecutor(2) as pool:
        assert list(fj.survey(fj.all_matrices(fj.GF(2), 2), lambda a: core_count(), executor=pool)) == [1]
