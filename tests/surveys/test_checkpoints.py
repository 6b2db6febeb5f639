import json
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from operator import methodcaller
from pathlib import Path

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan.surveys.checkpoint import Ledger
from fieldjordan.surveys.chunks import Partial
from fieldjordan.surveys.identity import statistic_name
from tests.structure.helpers import FACTORING
from tests.support import Fractions

STREAM = fj.all_matrices(GF(2), 3)
DATA = Path(__file__).parent / "data"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


def interrupted(matrices, count):
    yield from islice(matrices, count)
    raise KeyboardInterrupt


def saved(path):
    return json.loads(path.read_text())


@pytest.mark.parametrize("stop", [1, 10, 300, 511])
@pytest.mark.parametrize("again", [iter, lambda stream: stream], ids=["iterator", "stream"])
def test_an_interrupted_run_resumes_with_each_matrix_counted_once(stop, again, path):
    seen = []

    def statistic(a):
        seen.append(a)
        return fj.minpoly(a)

    with pytest.raises(KeyboardInterrupt):
        fj.survey(interrupted(STREAM, stop), statistic, checkpoint=path)
    assert saved(path)["count"] == len(seen) == stop
    assert fj.survey(again(STREAM), statistic, checkpoint=path) == Counter(map(fj.minpoly, STREAM))
    assert seen == list(STREAM)


def test_a_finished_run_is_read_back_and_a_longer_sample_extends_it(path):
    seen = []

    def statistic(a):
        seen.append(a)
        return a.rank()

    for count in (100, 100, 250):
        sample = fj.random_matrices(GF(2), 3, count, seed=5)
        assert fj.survey(sample, statistic, checkpoint=path) == Counter(a.rank() for a in sample)
    assert seen == list(sample)


def test_an_interrupt_while_a_chunk_is_added_counts_it_once(monkeypatch):
    ledger = Ledger()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Ledger, "settle", lambda self: next(interrupted([], 0)))
        ledger.add(Partial(Counter("aab"), 3, 7, None, []))
    for _ in range(2):
        ledger.settle()
        assert (ledger.tally, ledger.count, ledger.hash) == ({"a": 2, "b": 1}, 3, 7)


def test_a_mended_statistic_resumes_at_the_matrix_that_failed(path):
    with pytest.raises(fj.SurveyError, match="eventual_period") as caught:
        fj.survey(STREAM[84:], fj.order, checkpoint=path)
    assert saved(path)["count"] == caught.value.index > 0

    def mended(a):
        return fj.eventual_period(a).period

    with pytest.raises(fj.InputError, match=r"'fieldjordan\.order'.*statistic_id"):
        fj.survey(STREAM[84:], mended, checkpoint=path)
    tally = fj.survey(STREAM[84:], mended, checkpoint=path, statistic_id="fieldjordan.order")
    assert tally == Counter(map(mended, STREAM[84:]))


@pytest.mark.parametrize(
    "other",
    [
        fj.all_matrices(GF(3), 3),
        fj.all_matrices(GF(2), 4),
        STREAM[:100],
        STREAM[::2],
        iter(STREAM[:199]),
        chain(STREAM[:150], STREAM[151:152], STREAM[150:151], STREAM[152:]),
        fj.random_matrices(GF(2), 3, 500, seed=0),
        [],
    ],
)
def test_other_matrices_are_refused_and_the_file_is_kept(other, path):
    fj.survey(STREAM[:200], checkpoint=path)
    before = path.read_bytes()
    with pytest.raises(fj.InputError, match="another run"):
        fj.survey(other, checkpoint=path)
    assert path.read_bytes() == before


class PowerRank:
    def __init__(self, k):
        self.k, self.calls = k, 0

    def __call__(self, a):
        self.calls += 1
        return (a**self.k).rank()


@dataclass(frozen=True)
class Settings:
    k: int

    def __int__(self):
        return self.k


def statistics():
    def closure(k):
        return lambda a: (a ** int(k)).rank()

    def with_global(k):
        return eval("lambda a: (a**K).rank()", {"K": k})

    yield from (fj.charpoly, fj.minpoly, Matrix.rank, lambda a: a.rank(), lambda a: a.trace(), lambda a: a[0, 1])
    yield from (
        lambda a: a[1, 0],
        methodcaller("rank"),
        methodcaller("trace"),
        STREAM[1].__matmul__,
        STREAM[2].__matmul__,
    )
    for k in (1, 2):
        yield from (closure(k), with_global(k), PowerRank(k), closure(np.array(k + 2)), lambda a, k=k: (a**k).rank())
        yield from (partial(fj.cyclic_subspace, v=[k, 0, 1]), closure(Settings(k)))


def test_statistics_differ_by_code_and_parameters_but_not_by_state_or_address():
    first, second = list(statistics()), list(statistics())
    for statistic in second:
        statistic(STREAM[7])
    names = list(map(statistic_name, first))
    assert names == list(map(statistic_name, second)) and len(set(names)) == len(names)


VALUES = [None, True, -3, 7**6000, 0.1, float("inf"), 2j, "\ud800\n", b"\0", Fraction(1, 3), QQ.element(2) / 7]
VALUES += [(1, ("a", None)), frozenset({1, "b"}), np.int64(5), np.float32(0.5), GF(9).element(7), Poly([], QQ)]
VALUES += [Matrix([[1, 2, 3]], GF(2**127 - 1)), fj.eventual_period([[0]])]


def test_every_kind_of_value_comes_back_from_the_file(path):
    values = iter(VALUES)
    runs = [fj.survey(STREAM[: len(VALUES)], lambda a: next(values), checkpoint=path) for _ in range(2)]
    assert list(runs[0]) == list(runs[1]) == VALUES and list(runs[1])[-1].period == 1


@pytest.mark.parametrize("name", [*FACTORING, "fractions"])
def test_a_survey_over_any_field_resumes(name, path):
    make, quadratic = FACTORING.get(name, (Fractions, "x"))
    statistic = fj.invariant_factors if name == "fractions" else fj.elementary_divisors

    def matrices():
        return [
            fj.random_matrix(make(), blocks=[(quadratic, 1), (f"x - {k % 2 if name == 'GF(4)' else k}", 1)], seed=k)
            for k in range(6)
        ]

    fj.survey(matrices()[:4], statistic, checkpoint=path)
    assert fj.survey(matrices(), statistic, checkpoint=path) == Counter(map(statistic, matrices()))


@pytest.mark.parametrize("value", [object(), float("nan")], ids=["object", "nan"])
def test_a_value_that_cannot_be_stored_is_refused_at_once(value, path):
    with pytest.raises(fj.InputTypeError, match="cannot hold"):
        fj.survey(STREAM, lambda a: value, checkpoint=path)
    assert saved(path)["count"] == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 3}, "version 3.*Upgrade"),
        ({"text_hashed": 10}, "damaged"),
        ({"format": "other"}, "not a survey's checkpoint"),
        ({"count": "9"}, "damaged"),
        ({"count": 8}, "do not add up"),
        ({"hash": "z"}, "damaged"),
        ({"tally": [[["os.system", "true"], 9]]}, "damaged"),
        ({"tally": [[["poly", "__import__('os')", [1]], 9]]}, "damaged"),
        ({"tally": [[["list"], 9]]}, "damaged"),
        ("my notes", "not a survey's checkpoint"),
        ('{"format": "fieldj', "damaged"),
        ('{"count": ' + "9" * 5000 + "}", "damaged"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_damaged_or_foreign_file_is_refused_and_kept(change, words, path):
    fj.survey(STREAM[:9], checkpoint=path)
    path.write_text(text := change if isinstance(change, str) else json.dumps(saved(path) | change))
    with pytest.raises(fj.InputError, match=words):
        fj.survey(STREAM, checkpoint=path)
    assert path.read_text() == text


def test_a_path_that_cannot_be_written_fails_before_any_work(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "run.json"):
        with pytest.raises(fj.InputError):
            fj.survey(STREAM, pytest.fail, checkpoint=path)


@pytest.mark.parametrize("again", [iter, lambda stream: stream], ids=["by hash", "by recipe"])
@pytest.mark.parametrize(
    ("name", "stream"),
    [("census", fj.all_matrices(GF(4), 2)), ("sample", fj.random_matrices(GF(257), 2, 30, seed=1))],
)
def test_a_checkpoint_of_version_1_still_resumes(name, stream, again, path):
    shutil.copy(DATA / f"{name}-v1.json", path)
    assert 0 < saved(path)["count"] < len(stream)
    assert fj.survey(again(stream), checkpoint=path) == Counter(map(fj.elementary_divisors, stream))


def test_the_temporary_file_of_a_killed_survey_goes_when_it_resumes(path):
    program = (
        "import os, sys, fieldjordan as fj; os.fsync = lambda _: os._exit(9);"
        "fj.survey(fj.all_matrices(fj.GF(2), 3), checkpoint=sys.argv[1])"
    )
    for name in (path, path.with_name("other.json")):
        assert subprocess.run([sys.executable, "-c", program, name]).returncode == 9
    assert len(list(path.parent.glob(".*.tmp"))) == 2
    fj.survey(STREAM, checkpoint=path)
    assert len(list(path.parent.glob(".*.tmp"))) == 1
