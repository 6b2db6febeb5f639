import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import galois
import gmpy2
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix


@pytest.mark.parametrize(
    "tenth",
    [
        *(0.1, "1/10", "0.1", "1e-1", Fraction(1, 10), Decimal("0.1"), np.float64(0.1), np.float32(0.1), 0.1 + 0j),
        *(gmpy2.mpq(1, 10), flint.fmpq(1, 10), sympy.Rational(1, 10), sympy.Float(0.1)),
    ],
    ids=lambda value: type(value).__name__,
)
def test_every_kind_of_number_is_read_exactly(tenth):
    a = Matrix([[tenth, np.int64(2)], [gmpy2.mpz(3), True]])
    assert a.field is QQ and a.tolist() == [[Fraction(1, 10), 2], [3, 1]]


@given(st.integers(-(10**6), 10**6), st.integers(1, 10**6))
def test_the_nearest_fraction_of_a_rounded_quotient_is_the_quotient(p, q):
    assert Matrix([[p / q]], floats="nearest")[0, 0] == Fraction(p, q)
    assert Matrix([[p / q]], floats="exact")[0, 0] == Fraction(p / q)


def test_a_float_counts_as_typed_up_to_twelve_digits_and_text_at_any_length():
    assert Matrix([[0.123456789012]])[0, 0] == Fraction(123456789012, 10**12)
    assert Matrix([["0." + "3" * 5000]])[0, 0] == Fraction((10**5000 - 1) // 3, 10**5000)
    with pytest.raises(fj.InputError, match=r'row 1, column 1: .*floats="nearest".*floats="exact"'):
        Matrix([[0.1234567890123]])


@pytest.mark.parametrize("order", [2, 7, 251, 65537, 2**63 - 25, 2**89 - 1])
@pytest.mark.parametrize("n", [2, 170])
@pytest.mark.parametrize(
    ("dtype", "value"),
    [(np.uint8, 255), (np.int8, -128), (np.uint64, 2**64 - 1), (np.int64, -(2**63)), (object, -(10**30))],
)
def test_integers_of_every_width_are_reduced_without_wrapping(order, n, dtype, value):
    array = np.full((1, n), value, dtype)
    for data in (array, array.tolist()):
        assert int(Matrix(data, GF(order))[0, n - 1]) == value % order


@pytest.mark.parametrize("n", [2, 40])
@pytest.mark.parametrize("order", [9, 2**64, 3**20])
def test_a_negative_number_is_the_negative_element_and_a_large_one_is_placed(order, n):
    assert Matrix([[-1] * n], GF(order)) == -Matrix([[1] * n], GF(order))
    with pytest.raises(fj.InputError, match=f"row 1, column {n}: {order} is not an element"):
        Matrix([[0] * (n - 1) + [order]], GF(order))


def test_an_array_neither_wraps_nor_rounds_an_integer():
    kinds = [Matrix([[1]], GF(q)).to_numpy().dtype for q in (2, 256, 65537, 2**61 - 1, 2**89 - 1)]
    assert kinds == [np.int64] * 4 + [object] and Matrix([[1]], GF(251)).to_numpy(np.uint8).dtype == np.uint8
    for rows in ([[2**63 + 1, -1]], [[2**53 + 1, 0.5]], [[2**53 + 1, 1j]], [[10**400, 1]]):
        assert Matrix(rows).to_numpy().tolist() == rows
    assert Matrix([[2**53 + 1]], fj.NumberField("a^2 - 2")).to_numpy().tolist() == [[2**53 + 1]]
    assert Matrix([[2**63 + 1]]).to_numpy(float).tolist() == [[2.0**63]]
    assert Matrix([[2**63 - 1]]).to_numpy().dtype == np.int64 and Matrix([["1/2"]]).to_numpy()[0, 0] == 0.5
    assert Matrix([["1/3"]]).to_numpy(object)[0, 0] == Fraction(1, 3)


def test_a_printed_root_is_read_back_as_that_root_and_not_as_a_radical_of_a_parameter():
    eigenvalue = fj.jordan_form([[0, 0, 2], [1, 0, 0], [0, 1, 0]]).J[0, 0]
    assert Matrix([[str(eigenvalue)]])[0, 0] == eigenvalue
    assert str(Matrix([["root(k + 1, 3)"]]).field) == "QQ(k, (k + 1)^(1/3))"


def test_empty_shapes_are_kept():
    assert Matrix([]).shape == (0, 0) and Matrix([[], []]).shape == (2, 0)
    assert Matrix(np.zeros((0, 3))).shape == Matrix(sympy.zeros(0, 3)).shape == (0, 3)


def test_a_matrix_moves_to_a_field_that_contains_or_reduces_it():
    assert Matrix(Matrix([["1/2"]]), GF(7)) == Matrix([[4]], GF(7))
    assert Matrix([[2]], GF(3)) @ Matrix([["a"]], GF(9)) == Matrix([["2*a"]], GF(9))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Matrix([[1, 2], [3]]), "row 2 has 1 entries"),
        (lambda: Matrix([1, 2]), "row 1 must be a sequence"),
        (lambda: Matrix(["12", "34"]), "row 1 must be a sequence"),
        (lambda: Matrix(None), "not None"),
        (lambda: Matrix("[[1]]"), "parse_matrix"),
        (lambda: Matrix(np.zeros(3)), "two dimensions"),
        (lambda: Matrix([[1, None]]), "row 1, column 2: None is not an element of QQ"),
        (lambda: Matrix([[0, 0], [0, "1/7"]], GF(7)), r"row 2, column 2: 1/7 has no value in GF\(7\)"),
        (lambda: Matrix([[Fraction(1, 7)]], GF(7)), r"1/7 has no value in GF\(7\)"),
        (lambda: Matrix(np.array([[1, np.nan]])), "row 1, column 2: nan"),
        (lambda: Matrix(np.array([[1 / 3]], np.float32)), "rounded"),
        (lambda: Matrix(np.ma.array([[1, 2]], mask=[[0, 1]])), "row 1, column 2: the entry is masked"),
        (lambda: Matrix([["1 2"]], QQ), "not a number"),
        (lambda: Matrix([["a + 1", 3]], GF(9)), "row 1, column 2: 3 is ambiguous"),
        (lambda: Matrix(galois.GF(5)([[3]]), GF(7)), r"over GF\(5\), not over GF\(7\)"),
        (lambda: Matrix([[GF(5).element(1), GF(7).element(1)]]), r"column 2: 1 is an element of GF\(7\)"),
        (lambda: Matrix([[1]], floats="round"), "floats must be"),
        (lambda: Matrix([["1/2"]]).to_numpy(int), "do not fit"),
        (lambda: Matrix([[1]]).to_galois(), "only what is over GF"),
    ],
)
def test_bad_data_names_its_cause_and_place(call, words):
    with pytest.raises(fj.FieldJordanError, match=words) as caught:
        call()
    assert isinstance(caught.value, ValueError | TypeError)


def test_a_data_frame_keeps_its_integers_beside_a_column_of_floats():
    frame = pd.DataFrame({"count": [2**53 + 1, 1], "rate": np.array([0.1, 2], np.float32), "name": ["k", "1/3"]})
    assert Matrix(frame) == Matrix([[2**53 + 1, "1/10", "k"], [1, 2, "1/3"]])


def test_a_graph_is_not_read_as_the_labels_of_its_nodes():
    graph = nx.grid_2d_graph(1, 2)
    with pytest.raises(fj.InputTypeError, match="adjacency_matrix"):
        Matrix(graph)
    assert Matrix(nx.adjacency_matrix(graph)) == Matrix([[0, 1], [1, 0]])


@pytest.mark.parametrize("ground", ["flint", "python"])
def test_an_entry_times_a_symbol_is_exact_though_sympy_is_imported_later(ground):
    program = "import fieldjordan as fj; e = fj.Matrix([['1/3']])[0, 0]; import sympy; print(sympy.Symbol('x') * e)"
    environment = {**os.environ, "SYMPY_GROUND_TYPES": ground}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment, text=True) == "x/3\n"
