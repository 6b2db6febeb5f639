"""Matrices modulo any m, against brute force and PARI."""

from itertools import count, product
from random import Random

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan.pencils import howell
from tests.pencils.helpers import in_pari, needs_pari, pari

CAT = Matrix([[2, 1], [1, 1]])


def reduced(a, m):
    return a.map(lambda e: e % m)


@pytest.mark.parametrize("m", [1, 2, 8, 12, 30])
def test_solutions_and_kernels_are_those_of_brute_force(m):
    draw = np.random.default_rng(m)
    for height, width in [*product((1, 2, 4), (1, 2, 3))] * 3:
        cells = draw.integers(-m, m, (height, width)) * draw.choice([1, 2, 3, 4, 5, 6], (height, width))
        space = np.array(list(product(range(m), repeat=width)))
        images = space @ cells.T % m
        for b in (draw.integers(m, size=height), images[draw.integers(len(images))]):
            x = Matrix(cells).solve(b, modulus=m)
            assert (x is not None) == (images == b).all(1).any()
            assert x is None or (all(0 <= e < m for e in x) and (cells @ list(map(int, x)) % m == b).all())
        reached = np.zeros((1, width), int)
        for column in np.asarray(Matrix(cells).kernel(modulus=m)).T:
            assert column.any()
            reached = np.unique((reached[:, None] + np.arange(m)[:, None] * column).reshape(-1, width) % m, axis=0)
        assert reached.tolist() == space[~images.any(1)].tolist()


@pytest.mark.parametrize("m", [2**64, 6**40, (2**127 - 1) * (2**89 - 1) ** 2])
def test_a_large_matrix_is_inverted_modulo_a_large_number(m):
    rng, n = Random(0), 40
    lower, upper = (
        Matrix([[rng.randrange(m) if j < i else int(i == j) for j in range(n)] for i in range(n)]) for _ in "LU"
    )
    a = lower.T @ upper
    inverse = a.inverse(modulus=m)
    assert reduced(a @ inverse, m) == a**0 and inverse == reduced(inverse, m) == pow(a, -1, m)
    assert pow(a, 3, m) == reduced(a**3, m) and pow(a, 0, m) == a**0
    assert a[:-1].kernel(modulus=m).shape[0] == n and a.kernel(modulus=m).shape == (n, 0)


@needs_pari
def test_the_kernel_and_the_inverse_are_paris():
    rng, m = Random(1), 2**20 * 3**5 * 35
    a = Matrix([[rng.randrange(m) * rng.choice([2, 6, 7]) * (1 + i % 5) for _ in range(40)] for i in range(36)])
    b = Matrix([[rng.randrange(m) * 210 + (i == j) for j in range(9)] for i in range(9)])
    spans = [f"mathnfmodid({basis}, {m})" for basis in (f"matkermod({in_pari(a)}, {m})", in_pari(a.kernel(modulus=m)))]
    assert pari([" == ".join(spans), f"matinvmod({in_pari(b)}, {m}) == {in_pari(b.inverse(modulus=m))}"]) == ["1", "1"]


@pytest.mark.parametrize("m", [1, 4, 16, 27, 36, 50])
def test_the_period_is_that_of_brute_force(m):
    draw = np.random.default_rng(m)
    for n in (1, 2, 2, 3) * 4:
        cells, seen = draw.integers(-m, m, (n, n)), {}
        power = np.eye(n, dtype=int) % m
        for k in count():
            if seen.setdefault(power.tobytes(), k) < k:
                break
            power = power @ cells % m
        transient = seen[power.tobytes()]
        assert fj.eventual_period(cells, modulus=m) == (transient, k - transient)
        if transient:
            with pytest.raises(fj.NotInvertibleError, match=f"modulo {m}, .*eventual_period"):
                fj.order(cells, modulus=m)
        else:
            assert fj.order(cells, modulus=m) == k


def test_known_periods():
    assert [fj.order(CAT, modulus=m) for m in (101, 124, 2**64)] == [25, 15, 3 * 2**62]
    assert fj.order([[6364136223846793005, 1442695040888963407], [0, 1]], modulus=2**64) == 2**64
    assert fj.order(Poly("x^2 - x - 1"), modulus=10**6) == 1_500_000
    assert pow(CAT, 10**40 * 192 + 1, 256) == CAT


def test_a_hard_modulus_takes_its_primes():
    p, q = 2**521 - 1, 2**607 - 1
    with pytest.raises(fj.FactoringError, match="the modulus") as caught:
        fj.order([[2]], modulus=p * q)
    assert caught.value.number == p * q and fj.order([[-1]], modulus=p * q, primes=[p]) == 2


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Matrix([[2, 0], [0, 5]]).inverse(modulus=12), "no inverse modulo 12: 2 divides"),
        (lambda: pow(Matrix([[3]]), -2, 9), "no inverse modulo 9"),
        (lambda: Matrix([[1, "1/2"]]).kernel(modulus=5), "row 1, column 2: 1/2 is not an integer"),
        (lambda: CAT.solve([1, "k"], modulus=5), "row 2, column 1: k is not an integer.*right side"),
        (lambda: fj.order([["sqrt(2)"]], modulus=5), "row 1, column 1"),
        (lambda: CAT.over(GF(5)).inverse(modulus=5), r"is over GF\(5\)"),
        (lambda: CAT.inverse(modulus=0), "at least 1"),
        (lambda: CAT.kernel(modulus=2.0), "must be an integer"),
        (lambda: pow(CAT, 2, 2**20000), "16384 bits"),
        (lambda: fj.order(Poly("2*x + 1"), modulus=5), "must be monic"),
        (lambda: GF(6), "modulus=6"),
        (lambda: fj.parse_matrix("[Mod(1, 6), Mod(2, 6)]"), "modulus=6"),
        (lambda: fj.parse_matrix("[Mod(1, 4), Mod(2, 4)]"), "modulus=4"),
        (lambda: fj.parse_matrix("matrix(Zmod(8), [[1]])"), "modulus=8"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


def test_empty_matrices_work():
    empty = Matrix.zeros(QQ, 0, 0)
    assert empty.inverse(modulus=6) == pow(empty, 5, 6) == empty and fj.order(empty, modulus=4) == 1
    assert Matrix.zeros(QQ, 0, 2).kernel(modulus=6) == CAT**0 and Matrix.zeros(QQ, 1, 0).solve([6], modulus=6) == ()


def test_a_wrong_solution_is_caught(monkeypatch):
    right = howell.pivots
    monkeypatch.setattr(howell, "pivots", lambda *a: right(*a)[:-1])
    for call in (CAT.inverse, CAT.kernel):
        with pytest.raises(fj.VerificationError, match="modulo 6"):
            call(modulus=6)
