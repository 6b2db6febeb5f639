import json
import logging
import os
import subprocess
import sys
import threading
from array import array
from collections import Counter, deque
from dataclasses import dataclass
from functools import cache, partial
from types import ModuleType, SimpleNamespace

import numpy as np
import pytest

import fieldjordan as fj

STREAM = fj.all_matrices(fj.GF(2), 2)
pytestmark = pytest.mark.filterwarnings("error")


@dataclass
class Settings:
    powers: list

    def rank(self, a):
        return (a ** self.powers[0]).rank()

    __call__ = rank


class Slotted:
    __slots__ = ("k",)


def changing():
    """Yield statistics, each with a way to change the power that it takes."""

    def rank(a, k):
        return (a ** int(k)).rank()

    for box in ([1], {0: 1}, deque([1]), array("i", [1]), bytearray([1]), np.array([1]), Counter({0: 1})):
        yield (lambda held: lambda a: rank(a, held[0]))(box), partial(box.__setitem__, 0, 2)
    for owner in (SimpleNamespace(), Slotted(), Settings([]), type("Config", (), {}), ModuleType("config")):
        owner.k = 1
        yield (lambda held: lambda a: rank(a, held.k))(owner), partial(setattr, owner, "k", 2)
    powers = {1}
    yield lambda a: rank(a, max(powers)), partial(powers.add, 2)
    nested = {"deep": [Settings([1])]}
    yield lambda a: nested["deep"][0].rank(a), partial(nested["deep"][0].powers.insert, 0, 2)
    for wrap in (lambda s: s, lambda s: s.rank, lambda s: cache(s.rank), lambda s: partial(Settings.rank, s)):
        yield wrap(settings := Settings([1])), partial(settings.powers.insert, 0, 2)
    module = {"POWERS": [1], "__name__": "another"}
    exec("def rank(a): return (a ** POWERS[0]).rank()", module)
    yield eval("lambda a: rank(a)", {"rank": module["rank"]}), partial(module["POWERS"].insert, 0, 2)


@pytest.mark.parametrize("place", range(len(list(changing()))))
def test_a_changed_parameter_is_refused_and_the_file_is_kept(place, tmp_path):
    (statistic, change), path = list(changing())[place], tmp_path / "run.json"
    fj.survey(STREAM[:5], statistic, checkpoint=path)
    assert fj.survey(STREAM[:9], statistic, checkpoint=path) == Counter(a.rank() for a in STREAM[:9])
    before = path.read_bytes()
    change()
    with pytest.raises(fj.InputError, match=r"another run.*statistic_id"):
        fj.survey(STREAM, statistic, checkpoint=path)
    assert path.read_bytes() == before
    assert fj.survey(STREAM, statistic, checkpoint=path, statistic_id=json.loads(before)["statistic"]).total() == 16


def test_a_log_resumes_as_it_was_left_or_as_it_began_but_hides_no_parameter_beside_it(tmp_path):
    log, powers, lock, logger, path = [], [1], threading.Lock(), logging.getLogger("survey"), tmp_path / "run.json"

    def statistic(a):
        with lock:
            log.append(a)
        logger.debug("one more")
        return (a ** powers[0]).rank()

    for count in (3, 6, 9):
        fj.survey(STREAM[:count], statistic, checkpoint=path)
    log.clear()
    fj.survey(STREAM[:12], statistic, checkpoint=path)
    powers[0] = 2
    with pytest.raises(fj.InputError, match="reads 'powers', which changed"):
        fj.survey(STREAM, statistic, checkpoint=path)


def test_a_parameter_inside_working_state_is_refused(tmp_path):
    state, path = {"k": 1, "calls": 0}, tmp_path / "run.json"

    def statistic(a):
        state["calls"] += 1
        return (a ** state["k"]).rank()

    fj.survey(STREAM[:5], statistic, checkpoint=path)
    state["k"] = 2
    with pytest.raises(fj.InputError, match=r"'state'.*may be stale"):
        fj.survey(STREAM, statistic, checkpoint=path)


def test_a_file_without_the_record_resumes_only_by_name(tmp_path):
    statistic, path = Settings([1]), tmp_path / "run.json"
    fj.survey(STREAM[:5], statistic, checkpoint=path)
    path.write_text(
        json.dumps({key: value for key, value in json.loads(path.read_text()).items() if key != "captured"})
    )
    with pytest.raises(fj.InputError, match="does not record 'powers'") as error:
        fj.survey(STREAM, statistic, checkpoint=path)
    name = str(error.value).partition("statistic_id=")[2].split("'")[1]
    assert fj.survey(STREAM, statistic, checkpoint=path, statistic_id=name) == Counter(map(statistic, STREAM))


def test_the_same_data_resumes_in_another_process(tmp_path):
    program = (
        "import sys, fieldjordan as fj; F = fj.GF(4); S = set('abcdef'); D = {s: [fj.Matrix([[2]], F)] for s in S};"
        "fj.survey(fj.all_matrices(F, 1), lambda a: (a.rank() + len(S) + len(D), str(F)), checkpoint=sys.argv[1])"
    )
    for seed in "12":
        command = [sys.executable, "-W", "error", "-c", program, tmp_path / "run.json"]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
    assert set(json.loads((tmp_path / "run.json").read_text())["captured"]) == {"D", "F", "S"}
