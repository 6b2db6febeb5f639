"""Floats on every call, and exact crossings to NumPy and SymPy."""

import pickle
import re
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, Matrix

THIRDS = [[1 / 3, 1], [0, 1 / 3]]
FURTHER = {"similarity": [THIRDS], "is_similar": [THIRDS], "cyclic_subspace": [[1 / 3, 1]]}
ON_ONE_MATRIX = [
    fj.jordan_form,
    fj.rational_jordan_form,
    fj.pseudo_rational_form,
    fj.frobenius_form,
    fj.charpoly,
    fj.minpoly,
    fj.invariant_factors,
    fj.elementary_divisors,
    fj.comatrix,
    fj.order,
    fj.eventual_period,
    fj.centralizer,
    fj.primary_components,
    fj.composition_series,
    fj.exceptional_primes,
    fj.similarity,
    fj.is_similar,
    fj.cyclic_subspace,
    Matrix,
]


@pytest.mark.parametrize("call", ON_ONE_MATRIX, ids=lambda call: call.__name__)
def test_each_way_out_that_the_error_names_works_when_typed(call):
    arguments = [THIRDS, *FURTHER.get(call.__name__, [])]
    with pytest.raises(fj.InputError) as refusal:
        call(*arguments)
    ways = re.findall(r'floats=(?:"(\w+)"|(1e-\d+))', str(refusal.value))
    assert len(ways) == 3
    for name, tolerance in ways:
        call(*arguments, floats=name or float(tolerance))


@given(st.fractions(-50, 50, max_denominator=100), st.floats(-1, 1))
def test_a_tolerance_recovers_a_short_fraction_from_noise(value, noise):
    assert Matrix([[float(value) + noise * 1e-9, 100.0]], floats=1e-10)[0, 0] == value


def test_a_tolerance_is_relative_to_the_largest_entry_and_is_stated():
    assert Matrix([[1e-17, 0.1 + 0.2]], floats=1e-12).tolist() == [[0, Fraction(3, 10)]]
    assert Matrix([[1e-17, 3e-17]], floats=1e-12)[0, 0] != 0
    assert Matrix([[1e-17j + 0.1 + 0.2, "1/3"]], floats=1e-12).field is fj.QQ
    form = fj.jordan_form(Matrix(np.array(THIRDS), floats=1e-9))
    assert "within 1e-09" in str(pickle.loads(pickle.dumps(form))) and "within 1e-09" in form.to_latex()
    assert "within" not in str(fj.jordan_form(THIRDS, floats="nearest"))


@pytest.mark.parametrize("floats", [0, -1e-9, 1, float("nan"), True, "round", None, [1e-9]])
def test_a_bad_rule_is_refused(floats):
    with pytest.raises(fj.InputError, match="1e-10"):
        Matrix([[1]], floats=floats)


def test_measured_data_is_taken_as_it_is_and_typed_decimals_as_typed():
    assert Matrix([[0.1, 1 / 3]], floats="measured").tolist() == [[Fraction(1, 10), Fraction(1 / 3)]]


def wide_floats(text):
    with mpmath.workdps(50):
        own = mpmath.mpf(text)
    return [own, gmpy2.mpfr(text, 170), sympy.Float(text, 50)]


def test_a_float_wider_than_a_double_is_never_rounded():
    for x in wide_floats("1." + "0" * 29 + "1"):
        with pytest.raises(fj.InputError, match="rounded"):
            Matrix([[x]])
        assert abs(Matrix([[x]], floats="exact")[0, 0] - 1 - Fraction(1, 10**30)) < Fraction(1, 10**45)
    for text in ("0.1", "-2.5e-400", "3e400"):
        assert all(Matrix([[x]])[0, 0] == Fraction(text) for x in wide_floats(text))
    assert all(Matrix([[x]], floats="nearest")[0, 0] == Fraction(1, 3) for x in wide_floats("0." + "3" * 70))
    tiny = np.finfo(np.longdouble).eps
    assert Matrix(np.array([[1 + tiny]]), floats="exact")[0, 0] == 1 + Fraction(*tiny.as_integer_ratio())
    for x in (mpmath.mpf("inf"), mpmath.mpf("nan"), gmpy2.mpfr("inf"), gmpy2.mpfr("nan")):
        with pytest.raises(fj.InputError, match="finite"):
            Matrix([[x]])


@pytest.mark.parametrize("rows", [[["1/3", 2**70]], [["sqrt(2)/3", 1]], [["k/3", "pi"]], [["root(x^3 - x - 1, 1)", 1]]])
def test_sympy_never_sees_a_float(rows):
    a, x = Matrix(rows), sympy.Symbol("x")
    assert sympy.Matrix(a) == a.to_sympy()
    assert sympy.Matrix([[x]]) * a == x * a.to_sympy()
    assert x * a[0, 0] == a[0, 0] * x == x * a.to_sympy()[0, 0]


def test_an_array_is_exact_and_wide():
    assert np.asarray(Matrix([[1, 2]])).dtype == np.asarray(Matrix([[16]], GF(17))).dtype == np.int64
    assert np.asarray(Matrix([["1/3", 2**70]])).tolist() == [[Fraction(1, 3), 2**70]]
    assert np.asarray(Matrix([[-1]], GF(2**64 - 59))).tolist() == [[2**64 - 60]]
    assert np.asarray(Matrix([["1/4"]]), dtype=float).tolist() == [[0.25]]
    assert np.asarray(Matrix.zeros(fj.QQ, 0, 3)).shape == (0, 3)


@pytest.mark.parametrize(
    "use", [lambda c: Matrix([[3]]) * c, lambda c: Matrix([[3]]) @ [c], lambda c: fj.Poly("3*x")(c)]
)
def test_an_operator_names_a_way_out_that_it_takes(use):
    with pytest.raises(fj.InputError, match=r"rounded value\. Give it as a fraction or as text$"):
        use(1 / 3)
    assert use("1/3") == use(Fraction(1, 3))


def test_an_array_of_integers_is_exact_or_refused():
    assert Matrix([[2**63 + 1]]).to_numpy(np.uint64).tolist() == [[2**63 + 1]]
    assert np.asarray(Matrix([["sqrt(2)", 3]])[:, 1:], dtype=int).tolist() == [[3]]
    near = ["1 + 1/10^20", "2^59 + 1/2", "1 + sqrt(2)/10^30", "k", 2**64, -1]
    for a in [*(Matrix([[entry]]) for entry in near), Matrix([[-1]], GF(2**127 - 1))]:
        with pytest.raises(fj.InputError, match="do not fit"):
            np.asarray(a, dtype=np.uint64)
    with pytest.raises(fj.InputError, match="do not fit"):
        Matrix([[10**60]]).to_numpy(np.float32)
