import logging
import pickle
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import count, cycle, product, repeat
from multiprocessing import get_context

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

import fieldjordan as fj
from fieldjordan import GF, Matrix
from fieldjordan.core import limits, progress
from fieldjordan.io import progress_bar as display
from fieldjordan.surveys import sources
from tests.structure.helpers import blas_threads, rank_or_die, rank_or_wait, rank_unless_identity
from tests.support import OwnFiniteField

RANKS = {0: 1, 1: 338, 2: 8112, 3: 11232}  # Of the 3 by 3 matrices over GF(3).
IDENTITY = 3**8 + 3**4 + 1


def spawned(workers=2):
    return ProcessPoolExecutor(workers, mp_context=get_context("spawn"))


@pytest.fixture(scope="module")
def pool():
    with spawned() as executor:
        yield executor


def test_all_matrices_come_in_the_order_of_their_entries():
    stream = fj.all_matrices(GF(4), 2)
    assert list(stream) == [Matrix([cells[:2], cells[2:]], GF(4)) for cells in product(range(4), repeat=4)]
    assert list(stream[5:200:7][1:]) == list(stream)[12:200:7] and stream[-1] == Matrix([[3, 3], [3, 3]], GF(4))
    with pytest.raises(IndexError):
        stream[256]


def test_a_stream_too_long_for_len_has_a_size_and_a_small_pickle():
    stream = fj.all_matrices(GF(2), 10)
    assert stream.size == 2**100 and pickle.loads(pickle.dumps(stream))[2**99] == stream[2**99]
    assert len(pickle.dumps(stream)) < 1000
    with pytest.raises(fj.LimitError, match="size"):
        len(stream)


def test_a_sample_is_fixed_by_its_seed_and_extended_by_a_larger_count():
    unseeded = fj.random_matrices(GF(7), 3, 5)
    assert list(unseeded) == list(unseeded) != list(fj.random_matrices(GF(7), 3, 5))
    assert list(fj.random_matrices(GF(7), 3, 9, seed=1))[:5] == list(fj.random_matrices(GF(7), 3, 5, seed=1))


def test_raw_data_is_read_over_the_given_field_and_a_reused_array_is_copied():
    def reused():
        array = np.zeros((1, 1), int)
        for k in range(30):
            array[0, 0] = k
            yield array

    assert fj.survey(reused(), Matrix.rank, field=GF(3)) == {0: 10, 1: 20} and fj.survey([]) == {}
    with pytest.raises(fj.InputError, match="index 2: row 1, column 1"):
        fj.survey([[[1]], [[2]], [["1/3"]]], field=GF(3))


@pytest.mark.parametrize("threads", [0, 2])
def test_only_a_few_chunks_are_read_ahead(threads, monkeypatch):
    monkeypatch.setattr(sources, "CHUNK_ENTRIES", 50)
    a, read, ahead = Matrix([[1, 0], [0, 1]]), [], []

    def stream():
        for i in range(3000):
            read.append(i)
            yield a

    with ThreadPoolExecutor(2) as executor:
        fj.survey(stream(), lambda _: ahead.append(len(read) - len(ahead)), executor=executor if threads else None)
    assert len(ahead) == 3000 and max(ahead) <= 70


def test_processes_give_the_tally_of_one_thread(pool):
    sample = fj.random_matrices(GF(3), 3, 1500, seed=0)
    wanted = Counter(map(fj.elementary_divisors, sample))
    assert fj.survey(sample) == fj.survey(sample, executor=pool) == fj.survey(iter(sample), executor=pool) == wanted


def test_a_matrix_on_which_the_statistic_raises_is_reported_with_its_index(pool):
    stream = fj.all_matrices(GF(3), 3)
    for executor in (None, pool):
        with pytest.raises(fj.SurveyError, match=f"index {IDENTITY}, .*LookupError: met the identity") as caught:
            fj.survey(stream, rank_unless_identity, executor=executor)
        error = caught.value
        assert error.matrix == stream[error.index] == Matrix.identity(GF(3), 3)
        assert "rank_unless_identity" in error.__notes__[0] if executor else type(error.__cause__) is LookupError


def test_a_statistic_that_cannot_be_used_gets_the_way_out(pool):
    stream = fj.all_matrices(GF(2), 2)
    with pytest.raises(fj.SurveyError, match="not hashable"):
        fj.survey(stream, fj.cycle_structure)
    with pytest.raises(fj.SurveyError, match="top level of a module"):
        fj.survey(stream, lambda a: 0, executor=pool)
    for arguments, keywords in (((stream, "rank"), {}), ((stream[0],), {}), ((stream,), {"executor": 2})):
        with pytest.raises(fj.InputTypeError):
            fj.survey(*arguments, **keywords)


def test_a_broken_pool_leaves_a_checkpoint_that_resumes(tmp_path):
    stream, path = fj.all_matrices(GF(3), 3), tmp_path / "ranks.json"
    statistic = partial(rank_or_die, str(tmp_path), stream[15000])
    with spawned(1) as executor, pytest.raises(fj.SurveyError, match="executor failed") as caught:
        fj.survey(stream, statistic, executor=executor, checkpoint=path)
    assert 0 < caught.value.index <= 15000 and fj.survey(stream, statistic, checkpoint=path) == RANKS


def test_a_dask_cluster_loses_nothing_when_a_worker_dies_midway(tmp_path):
    distributed = pytest.importorskip("distributed")
    stream = fj.all_matrices(GF(3), 3)
    settings = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    settings |= {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        statistic = partial(rank_or_die, str(tmp_path), stream[10000])
        assert fj.survey(stream, statistic, executor=client.get_executor(), checkpoint=tmp_path / "ranks") == RANKS
        assert (tmp_path / "died").exists()
        assert fj.survey(stream, Matrix.rank, executor=client) == RANKS
        array = np.arange(9 * 20000).reshape(-1, 3, 3) // 7 % 3
        assert fj.survey(array, field=GF(3), executor=client) == fj.survey(array, field=GF(3))
        few = list(stream[:300])
        assert fj.survey(few, lambda a: fj.minpoly(a), executor=client) == Counter(map(fj.minpoly, few))


def test_a_restart_of_a_dask_cluster_ends_the_survey_and_the_checkpoint_resumes(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(distributed.cfexecutor.ClientExecutor, "submit", None)  # Its futures may never resolve.
    stream, path = fj.all_matrices(GF(3), 3), tmp_path / "ranks"
    settings = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    settings |= {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    statistic = partial(rank_or_wait, str(tmp_path), stream[3000])
    with (
        ThreadPoolExecutor(1) as thread,
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, local_directory=tmp_path, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        running = thread.submit(fj.survey, stream, statistic, executor=client, checkpoint=path)
        while not ((tmp_path / "waiting").exists() or running.done()):
            time.sleep(0.05)
        client.restart()
        with pytest.raises(fj.SurveyError, match="the same call resumes"):
            running.result(60)
        assert fj.survey(stream, statistic, executor=client, checkpoint=path) == RANKS


@pytest.mark.parametrize(
    "stream", [lambda a: fj.all_matrices(GF(2), 8), repeat, lambda a: cycle([a]), lambda a: (a for _ in count())]
)
def test_classify_refuses_a_stream_without_end(stream, monkeypatch):
    monkeypatch.setattr(limits, "CLASSIFIED_UNSIZED", 1000)
    with pytest.raises(fj.LimitError, match="survey"):
        fj.classify(stream(Matrix([[1]], GF(2))), Matrix.rank)


def test_a_class_is_counted_once_over_a_field_without_an_order():
    field = OwnFiniteField(5)
    matrices = [Matrix([[1, 0], [0, 2]], field), Matrix([[2, 0], [0, 1]], field)]

    def blocks(a):
        return tuple(fj.Block(fj.Poly([field.neg(a[i, i]), 1], field), 1) for i in range(2))

    for statistic in (fj.elementary_divisors, blocks):
        assert list(fj.survey(matrices, statistic).values()) == [2]
        assert fj.classify(matrices, statistic)[1].tolist() == [0, 0]


def test_workers_use_one_blas_thread_and_put_the_setting_back(pool):
    assert fj.survey([[[1]]] * 9, partial(blas_threads, loaded=np.zeros(1)), executor=pool) == {1: 9}
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(2) as executor:
        before = blas_threads(None)
        assert fj.survey(fj.all_matrices(GF(2), 2), blas_threads, executor=executor) == {1: 16}
        assert blas_threads(None) == before


@pytest.mark.parametrize(("sized", "shown"), [(True, "/19.7k"), (False, "Surveying: 1")])
def test_the_bar_counts_matrices_and_hides_the_steps_of_the_statistic(sized, shown, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(display, "is_watched", lambda: True)
    monkeypatch.setattr("tqdm.std.time", partial(next, iter(range(10**6))))
    stream = fj.all_matrices(GF(3), 3)
    fj.survey(stream if sized else iter(stream), lambda a: progress.report("Inner step", 1, 2))
    text = capsys.readouterr().err
    assert shown in text and "Inner step" not in text


def test_research_over_a_small_field_loads_no_heavy_package():
    code = (
        "import sys, fieldjordan as fj; F = fj.GF(2); fj.survey(fj.all_matrices(F, 2), fj.eventual_period);"
        "assert fj.is_primitive('x^127 + x + 1', F) and not fj.is_primitive('x^128 + x^7 + x^2 + 1', F);"
        "print(*sorted({'numpy', 'numba', 'galois', 'sympy', 'matplotlib', 'dask', 'tqdm'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "\n"
