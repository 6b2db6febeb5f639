import gzip
import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from fieldjordan import GF, InputError, LimitError, Matrix, parse_matrix, read_matrix

SQUARE = np.array([[1, 0, -2], [5, 0, 0], [7, 3, 4]])
COMPLEX = SQUARE + 1j * SQUARE[::-1]
MARKET = "%%MatrixMarket matrix coordinate integer "


@pytest.mark.parametrize("store", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    "array",
    [SQUARE, SQUARE[:2] / 8, SQUARE + SQUARE.T, (SQUARE - SQUARE.T) / 10, COMPLEX, COMPLEX + COMPLEX.conj().T],
)
def test_what_scipy_writes_as_matrix_market_is_read(array, store):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, store(array))
    assert parse_matrix(stream.getvalue().decode()) == Matrix(array)


def test_a_pattern_has_ones_and_may_be_compressed(tmp_path):
    text = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n"
    (tmp_path / "m.gz").write_bytes(gzip.compress(text.encode()))
    assert read_matrix(tmp_path / "m.gz", GF(2)) == Matrix([[1, 1], [1, 0]], GF(2))


@pytest.mark.parametrize(
    ("text", "order", "rows"),
    [
        (" 1 9 2 3\n01\n8\n345\n", 9, [[0, 1, 8], [3, 4, 5]]),
        (" 6 25 2 2\n24 0\n7 1\n", 25, [[24, 0], [7, 1]]),
        (" 5 7 2 2\n-1 8\n0 1\n", 7, [[6, 1], [0, 1]]),
        (" 2 3 3 3\n2\n3\n1\n", 3, [[0, 1, 0], [0, 0, 1], [1, 0, 0]]),
        ('MeatAxeFileInfo := "matrix field=11 rows=1 cols=2";\n10 3 # a row', 11, [[10, 3]]),
    ],
)
def test_each_mode_of_the_meataxe_is_read(text, order, rows):
    assert parse_matrix(text) == Matrix(rows, GF(order))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (MARKET + "general\n2 2 2\n1 1 1\n", "cut off"),
        (MARKET + "general\n2 2 1\n1 1 1\n2 2 1\n", "announces 1"),
        (MARKET + "general\n2 2 1\n0 1 1\n", "outside"),
        (MARKET + "general\n2 2 2\n1 2 1\n1 2 5\n", "row 1, column 2 is listed twice"),
        (MARKET + "general\n2 2 2\n1 2 1\n2 1 nan\n", "row 2, column 1.*missing"),
        (MARKET + "symmetric\n2 2 2\n1 2 1\n2 1 5\n", "one triangle"),
        (MARKET + "skew-symmetric\n2 2 1\n1 1 1\n", "diagonal"),
        ("%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n", "cut off"),
        ("3 3 M\n1 1 1\n2 2 1\n3 3 1\n", "cut off"),
        ("1 3 2 2\n12\n0\n", "announces 4"),
        ("1 3 2 2\n12\n03\n", "from 0 to 2"),
        ("matrix field=6 rows=1 cols=1\n1", "no field of order 6"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse_matrix(text)


@pytest.mark.parametrize(
    "array", [SQUARE, SQUARE.T, SQUARE.astype(">i2"), SQUARE > 0, SQUARE.astype("f4") / 10, COMPLEX, SQUARE.astype(str)]
)
def test_an_npy_file_gives_its_array(array, tmp_path):
    np.save(tmp_path / "m.npy", array)
    assert read_matrix(tmp_path / "m.npy") == Matrix(array)


def test_an_npy_file_is_never_unpickled_or_trusted(tmp_path):
    path = tmp_path / "m.npy"
    np.save(path, SQUARE.astype(object))
    with pytest.raises(InputError, match="Python objects"):
        read_matrix(path)
    np.save(path, SQUARE)
    content = path.read_bytes()
    path.write_bytes(content[:-1])
    with pytest.raises(InputError, match="cut off"):
        read_matrix(path)
    path.write_bytes(content.replace(b"(3, 3), }" + b" " * 9, b"(3000000000, 3), }"))
    with pytest.raises(LimitError):
        read_matrix(path)


@pytest.mark.parametrize("store", [scipy.sparse.csr_matrix, scipy.sparse.csc_array, scipy.sparse.dok_array])
def test_a_scipy_matrix_equals_its_dense_form(store):
    assert Matrix(store(SQUARE / 10)) == Matrix(SQUARE / 10)
    assert Matrix(store(SQUARE), GF(5)) == Matrix(SQUARE, GF(5))


def test_repeats_in_a_scipy_matrix_add_up_and_leave_it_unchanged():
    data = scipy.sparse.coo_array(([1, 2], ([0, 0], [1, 1])), shape=(2, 2))
    assert Matrix(data) == Matrix([[0, 3], [0, 0]]) and data.nnz == 2
    with pytest.raises(InputError, match=r"row 2, column 1.*rounded"):
        Matrix(scipy.sparse.coo_array([[1, 0], [1 / 3, 0]]))
    with pytest.raises(LimitError):
        Matrix(scipy.sparse.coo_array((10**9, 10**9)))
