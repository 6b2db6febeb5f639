"""Matrices with many parameters or many square roots, which only their zero pattern makes feasible."""

import numpy as np
import pytest
import scipy.linalg
import sympy

from fieldjordan import GF, FieldJordanError, Matrix, matrix_exp, matrix_function, matrix_power, solve_ode
from tests.functions.helpers import assert_close, at, evaluated, mp


def chain(n, diagonal, below):
    return [
        [diagonal.format(i) if i == j else below.format(j) if i == j + 1 else 0 for j in range(n)] for i in range(n)
    ]


def ladder(n):
    return sympy.Matrix(n, n, lambda i, j: sympy.sqrt(j) if j == i + 1 else 0)


def test_a_long_chain_stays_factored():
    rows = chain(12, "-k{0} - l{0}", "k{0}")
    last = matrix_exp(rows)[11, 0]
    assert len(str(last)) < 4000
    assert_close(at(sympy.Matrix([last]), t=1), mp.expm(at(rows))[11, 0] * mp.eye(1), 1e-35)
    assert len(str(matrix_power(chain(12, "p{0}", "1 - p{0}"))[11, 0])) < 2500


def test_a_chain_with_a_symbolic_start_stays_short():
    rows, start = chain(8, "-k{0}", "k{0}"), [f"x{i}" for i in range(8)]
    rows[7][7] = 0
    closed = solve_ode(rows, start, assume=[f"k{i} > 0" for i in range(7)])
    assert len(str(closed[6])) < 2000 and closed.limit()[7, 0] == Matrix([[" + ".join(start)]])[0, 0]
    assert_close(at(closed.to_sympy(), t=1), mp.expm(at(rows)) * at([start]).T)
    squares = matrix_function(rows, "cos(x)") @ start
    assert_close(evaluated(squares), mp.cosm(at(rows)) * at([start]).T, 1e-15)


def test_linked_blocks_with_shared_eigenvalues_and_several_paths_are_right():
    rows = [
        ["a", 0, 0, 0, 0, 0],
        [1, 0, 1, 0, 0, 0],
        [0, "-b", 0, 0, 0, 0],
        ["c", 1, 0, "a", 0, 0],
        [0, 0, "b", 1, 0, "-b"],
        [1, 0, 0, 0, 1, 0],
    ]
    order = [3, 0, 5, 1, 4, 2]
    rows = [[rows[i][j] for j in order] for i in order]
    assert_close(at(matrix_exp(rows).to_sympy(), t=1), mp.expm(at(rows)))


def test_ladder_operators_with_twenty_levels_need_no_large_field():
    a = ladder(20)
    flow, numbers = matrix_exp(a), np.array(a, float)
    assert flow[2, 5] == sympy.sqrt(60) * sympy.Symbol("t") ** 3 / 6
    assert matrix_function(a + a.T, "x^2")[17, 19] == sympy.sqrt(18 * 19)
    shift = scipy.linalg.expm(0.3 * (numbers.T - numbers))
    displaced = matrix_exp(a.T - a)
    assert np.allclose(displaced.evaluate(t=0.3), shift)
    assert float(displaced[19, 4].subs("t", 0.3)) == pytest.approx(shift[19, 4], 1e-9)
    assert np.allclose((a @ displaced @ a.T).evaluate(t=0.3), numbers @ shift @ numbers.T)
    assert np.allclose(solve_ode(a.T - a, np.eye(20, dtype=int)[7]).evaluate(t=0.3).ravel(), shift[:, 7])


def test_a_spin_matrix_gives_cosines():
    spin = sympy.Matrix(9, 9, lambda i, j: sympy.sqrt(max(i, j) * (9 - max(i, j))) / 2 * (i - j) * int(abs(i - j) == 1))
    closed = matrix_exp(spin)
    assert not closed.to_sympy().has(sympy.exp) and closed.A.to_sympy() == spin
    assert_close(at(closed.to_sympy(), t=1), mp.expm(at(spin)))
    driven = solve_ode(spin, [1] * 9, [0, 1, *[0] * 7])
    assert np.allclose(driven.diff().evaluate(t=0).ravel(), np.array(spin, float).sum(1) + np.eye(9)[1])


def test_many_values_agree_with_single_ones():
    rows = np.random.default_rng(1).integers(-3, 4, (7, 7))
    for closed, name in ((matrix_exp(rows), "t"), (matrix_power(rows), "n")):
        together = closed.evaluate(**{name: range(9)})
        assert all(np.array_equal(together[i], closed.evaluate(**{name: i})) for i in (0, 3, 8))


@pytest.mark.parametrize("entry", [GF(7).element(-1), [1], sympy.Matrix([1])])
def test_a_bad_entry_beside_many_roots_is_refused(entry):
    rows = [[f"sqrt({sympy.prime(j)})" if j == i + 1 else 0 for j in range(8)] for i in range(8)]
    rows[0][0] = entry
    with pytest.raises(FieldJordanError):
        matrix_exp(rows)
