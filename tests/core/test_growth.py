"""A power that would be too large is refused at once, and one that stays small is not."""

import subprocess
import sys

import pytest

import fieldjordan as fj
from fieldjordan import GF, LimitError, Matrix, NumberField, Poly
from fieldjordan.core import memory

PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)


@pytest.mark.parametrize(
    "call",
    [
        lambda: Poly("x + 1") ** 10**12,
        lambda: Poly("x + 1") ** 10**6,
        lambda: Poly("2") ** 10**12,
        lambda: Poly("x", GF(7)) ** 10**11,
        lambda: Poly("x", GF(2)) ** 10**11,
        lambda: pow(Poly("x"), 10**12, Poly("x^2 - x - 1")),
        lambda: pow(Poly("x"), -(10**12), Poly("x^2 - k")),
        lambda: NumberField("a^2 - 2").generator ** 10**12,
        lambda: Matrix([["k + 1"]])[0, 0] ** 10**9,
        lambda: Matrix([[10**10**5] * 4] * 4) ** 4000,
        lambda: Matrix([["k^5000"]]).subs(k="10^100000"),
        lambda: Matrix([["k^5000"]]).subs(k="a + b + c + d"),
        lambda: Matrix([[f"1 + sqrt({p})" for p in PRIMES]]),
        lambda: Matrix([[f"{p}^(1/3)" for p in PRIMES[:6]]]),
        lambda: Matrix.zeros(GF(7), 1, 10**5).kernel(),
    ],
)
def test_work_past_a_limit_is_refused(call):
    with pytest.raises(LimitError):
        call()


def test_a_high_power_that_stays_short_is_found():
    i = NumberField("a^2 + 1").generator
    assert i**10**30 == 1 and pow(Poly("x"), 10**30, Poly("x^2 + 1")) == 1 == Poly("-1") ** 10**30
    assert (Poly([0, i]) ** 10**4).coefficients[-1] == 1 and (Poly("x + 1") ** 100)(1) == 2**100
    assert Matrix([["k^5000"]]).subs(k="I") == Matrix([[1]])
    assert Matrix([[f"sqrt({k})" for k in (2, 3, 5, 6, 10, 15, 30, 7, 14, 21, 35)]]).field.degree == 16


def test_a_thin_matrix_is_counted_by_its_entries():
    assert fj.parse_matrix("2 40000 M\n1 1 5\n2 40000 1\n0 0 0\n", GF(7)).rank() == 2
    with pytest.raises(LimitError):
        fj.parse_matrix("0 1000000000000 M\n0 0 0\n", GF(7))


@pytest.mark.parametrize(
    ("line", "file"), [("0::/job/step", "job/memory.max"), ("4:memory:/docker/1", "memory/memory.limit_in_bytes")]
)
def test_a_containers_cap_counts(line, file, tmp_path, monkeypatch):
    (tmp_path / file).parent.mkdir()
    (tmp_path / file).write_text(f"{2**27}\n")
    (tmp_path / "memory.max").write_text("max\n")
    (tmp_path / "own").write_text(f"3:cpu,cpuacct:/\n{line}\n")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    with pytest.raises(LimitError, match=r"may have 0\.1 GiB"):
        Matrix([[3]]) ** 10**8


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this cap")
def test_a_power_that_outgrows_a_cap_does_not_abort_the_process():
    program = """
import resource, fieldjordan as fj
resource.setrlimit(resource.RLIMIT_DATA, (1 << 29, 1 << 29))
for call in (lambda: fj.Matrix([[3]]) ** 10**9, lambda: fj.Poly("x + 1", fj.GF(7)) ** (3 * 10**7)):
    try:
        call()
    except fj.LimitError:
        print("refused")
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["refused"] * 2
