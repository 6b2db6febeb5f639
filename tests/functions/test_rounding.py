"""The limit of a matrix of decimals or floats is right or refused, and `floats="stochastic"` corrects a chain."""

from fractions import Fraction

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import Matrix, matrix_exp, matrix_power, solve_ode, solve_recurrence

THIRDS = [[0.3333, 0.6666], [0.5, 0.5]]


def chain(n, seed):
    weights = np.random.default_rng(seed).random((n, n))
    return weights / weights.sum(axis=1, keepdims=True)


def long_run(p):
    return np.linalg.matrix_power(p, 2**12)


ROUNDINGS = {
    "two places": lambda p: p.round(2),
    "four places": lambda p: p.round(4),
    "cut off": lambda p: np.trunc(p * 1000) / 1000,
    "three digits": lambda p: [[f"{x:.3g}" for x in row] for row in p],
    "doubles": lambda p: p,
    "singles": lambda p: p.astype(np.float32),
}


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("floats", ["measured", "nearest", "exact", 1e-12, 1e-5])
def test_a_rounded_chain_has_its_limit_or_advice_that_gives_it(rounding, floats):
    for seed in range(3):
        p = chain(3 + seed, seed)
        data, wanted = ROUNDINGS[rounding](p), long_run(p)
        read = Matrix(data, floats=floats)
        for closed in (matrix_power(data, floats=floats), matrix_power(read)):
            try:
                limit = closed.limit()
            except fj.InputError as error:
                assert 'floats="stochastic"' in str(error)
                limit = matrix_power(data, floats="stochastic").limit()
            assert np.allclose(limit.to_numpy(), wanted, atol=0.02)


@pytest.mark.parametrize("places", [4, 17])
def test_columns_and_rates_are_corrected_too(places):
    p = chain(4, 6)
    rates, start = (3 * (p - np.eye(4))).round(places), [0.1, 0.1, 0.1, 1 / 3]
    for call, data in ((matrix_power, p.round(places)), (matrix_exp, rates)):
        with pytest.raises(fj.InputError, match=r"columns sum to [01] only up to rounding"):
            call(Matrix(data, floats="measured").T).limit()
        assert np.allclose(call(data, floats="stochastic").limit().to_numpy(), long_run(p), atol=1e-3)
    for call, data in ((solve_recurrence, p.round(places)), (solve_ode, rates)):
        found = call(data.T, start, floats="stochastic").limit().to_numpy().ravel()
        assert np.allclose(found, start @ long_run(p), atol=1e-3)


def test_the_correction_changes_one_entry_in_a_row_and_keeps_the_zeros():
    rows = [[0.3333, 0, 0.6666], [0.25, 0.25, 0.5], [0.6667, 0.1667, 0.1667]]
    wanted = Matrix([[0.3333, 0, 0.6667], [0.25, 0.25, 0.5], [0.6666, 0.1667, 0.1667]])
    assert Matrix(rows, floats="stochastic") == Matrix(Matrix(rows), floats="stochastic") == wanted
    assert fj.parse_matrix(str(rows), floats="stochastic") == wanted
    assert fj.charpoly(rows, floats="stochastic")(1) == 0
    assert fj.survey([Matrix(rows)], lambda a: a, floats="stochastic") == {wanted: 1}
    assert Matrix([[-0.667, 0.333, 0.333], [0, 0, 0], [1, 0, -1]], floats="stochastic")[0, 0] == Fraction(-666, 1000)
    in_columns = [[0.3, 0.3, 0.3], [0.3, 0.4, 0.4], [0.4, 0.3, 0.3]]  # Its rows come near too.
    assert Matrix(in_columns, floats="stochastic") == Matrix(in_columns)


def test_a_vector_beside_a_stochastic_matrix_is_not_corrected():
    a = Matrix([[1, 0], [0, 1]])
    assert a.solve([0.3333, 0.6666], floats="stochastic") == Matrix(THIRDS)[0]
    assert fj.cyclic_subspace(a, [5, 1 / 3], floats="stochastic").basis[1, 0] == Fraction(1 / 3)


@pytest.mark.parametrize("rows", [[[0.5, 0.25], [0.125, 0.75]], [[0.3333, 0.6657], [0.5, 0.5]], [[1, 1], [0, 1]]])
def test_a_gap_that_rounding_does_not_explain_is_refused(rows):
    with pytest.raises(fj.InputError, match="further off than rounding explains"):
        Matrix(rows, floats="stochastic")


def test_a_chain_in_parameters_is_refused_and_corrected():
    rates = [["-0.6667*k", "0.3333*k", "0.3333*k"], [1, -1, 0], [1, 0, -1]]
    with pytest.raises(fj.InputError, match="stochastic"):
        matrix_exp(rates, assume="k > 0").limit()
    assert matrix_exp(rates, assume="k > 0", floats="stochastic").limit().rank() == 1
    with pytest.raises(fj.InputError, match="stochastic"):
        matrix_power([["p", "2*p"], ["1/2", "1/2"]]).evaluate(n=np.inf, p=0.3333)


@pytest.mark.parametrize(
    ("call", "rows"),
    [
        (matrix_power, [[0.7071, -0.7071], [0.7071, 0.7071]]),  # A rotation.
        (matrix_power, [[0.7071, "0.7071*I"], ["0.7071*I", 0.7071]]),
        (matrix_power, [[0.3333, 0.6666, 0], [0.5, 0.5, 0], [0.1, 0.1, 0.2]]),  # A closed class, and a leaky state.
        (matrix_power, [[0, 3], [0.3333, 0]]),  # A population that just replaces itself.
        (matrix_exp, [[-1, 3], [1 / 3, -1]]),
    ],
)
def test_another_limit_that_rounding_decides_is_refused(call, rows):
    with pytest.raises(fj.InputError, match="rounding decides"):
        call(rows).limit()


@pytest.mark.parametrize(
    ("call", "rows"),
    [
        (matrix_power, [[0.5, 0.25], [0.125, 0.75]]),
        (matrix_power, [[0.9999]]),
        (matrix_power, [[0.99, 0], [0, 0.99]]),
        (matrix_power, [[0.5, 1], [0, 0.51]]),
        (matrix_power, [["3333/10000", "6666/10000"], ["1/2", "1/2"]]),
        (matrix_power, chain(4, 0) * 0.999),
        (matrix_power, Matrix([[f"{2 - abs(i - j)}/4" if abs(i - j) < 2 else 0 for j in range(9)] for i in range(9)])),
        (matrix_exp, [[0, 1], [-9.81, -0.001]]),
        (matrix_exp, [[-0.02, 0.01], [0.01, -0.02]]),
        (matrix_exp, [[-1.5, 0, 0], [1.5, -0.25, 0], [0, 0.25, -0.001]]),
        (matrix_exp, [[-1 / 3, 1], [0, -1e-17 / 3]]),
    ],
)
def test_a_limit_that_rounding_does_not_decide_is_given(call, rows):
    assert call(rows).limit().rank() == 0


def test_the_caller_may_vouch_for_a_matrix_but_not_for_its_floats():
    assert matrix_power(Matrix(THIRDS), floats="exact").limit().rank() == 0
    for data in (THIRDS, Matrix([[1 / 3, 2 / 3], [0.5, 0.5]], floats="exact")):
        with pytest.raises(fj.InputError, match="stochastic"):
            matrix_power(data, floats="exact").limit()
    assert matrix_power([["1/2"]]) == matrix_power([[0.5]])
