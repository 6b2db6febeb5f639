"""Files that hold a group's generators or other stacks of matrices, and the limits on them."""

import json
import struct

import numpy as np
import pytest

from fieldjordan import GF, InputError, LimitError, Matrix, parse_field, parse_matrix, read_matrices, read_matrix

PAIR = [[[1, 2], [0, 1]], [[0, 1], [1, 0]]]
OCTAVE = "# name: {}\n# type: {}\n"
CYCLE = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]

#: Each holds PAIR over the field.
PAIRS = [
    (str(PAIR), "QQ"),
    (str(np.array(PAIR)), "QQ"),
    (repr(np.array(PAIR)), "QQ"),
    (json.dumps({"field": "GF(3)", "generators": PAIR}), "GF(3)"),
    (f"A = {PAIR[0]}\nB = {PAIR[1]}", "QQ"),
    (f"{PAIR[0]}\n{PAIR[1]}", "QQ"),
    (f"a := {PAIR[0]} * Z(3)^0;; b := {PAIR[1]} * Z(3)^0;; G := Group(a, b);", "GF(3)"),
    (f"{PAIR} * One(GF(3))", "GF(3)"),
    (f"F = GF(3)\n[matrix(F, {PAIR[0]}), matrix(F, {PAIR[1]})]", "GF(3)"),
    ("{{{1, 2}, {0, 1}}, {{0, 1}, {1, 0}}}", "QQ"),
    ("A =\n 1 2\n 0 1\nB =\n 0 1\n 1 0\n", "QQ"),
    ("A =\n\nans(:,:,1) =\n 1 2\n 0 1\nans(:,:,2) =\n 0 1\n 1 0\n", "QQ"),
    ("2\xd72\xd72 Array{Int64, 3}:\n[:, :, 1] =\n 1 2\n 0 1\n\n[:, :, 2] =\n 0 1\n 1 0\n", "QQ"),
    (OCTAVE.format("N", "matrix") + "# ndims: 3\n 2 2 2\n1\n0\n2\n1\n0\n1\n1\n0\n", "QQ"),
    ("1 3 2 2\n12\n01\nmatrix field=3 rows=2 cols=2\n01\n10\n", "GF(3)"),
    ("8 0 2 2\n1 2\n0 1\npermutation degree=2\n2\n1\n", "QQ"),
    (
        'local result, w;\nresult:= rec();\nw := E(3);\nresult.comment:=\n"A [group]; as matrices.\\n\\\n";\n'
        f"result.forms:= [];\nAdd( result.forms, IdentityMat(2) );\nresult.generators:= [\n{PAIR[0]},\n{PAIR[1]}];\n"
        "return result;\n",
        "QQ",
    ),
    (struct.pack("<3i2B3i2B", 3, 2, 2, 81 + 54, 27, 3, 2, 2, 27, 81), "GF(3)"),
    (struct.pack("<7i5i", -8, 2, 2, 1, 2, 0, 1, -1, 2, 1, 1, 0), "QQ"),
]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "m").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "m"

    return save


@pytest.mark.parametrize(("content", "field"), PAIRS, ids=range(len(PAIRS)))
def test_several_matrices_are_read_in_order_over_one_field(content, field, saved):
    found, field = read_matrices(saved(content)), parse_field(field)
    assert found == tuple(Matrix(rows, field) for rows in PAIR) and {a.field for a in found} == {field}
    with pytest.raises(InputError, match="read_matrices"):
        read_matrix(saved(content))


@pytest.mark.parametrize("order", "CF")
def test_an_array_of_three_dimensions_is_a_stack(order, tmp_path):
    np.save(tmp_path / "m.npy", np.array(PAIR, order=order))
    assert read_matrices(tmp_path / "m.npy", GF(3)) == tuple(Matrix(rows, GF(3)) for rows in PAIR)


def test_gaps_subfields_meet_in_the_least_field_that_holds_them(saved):
    found = read_matrices(saved("[ [[Z(4)]], [[Z(8)]] ]"))
    assert [a.tolist() for a in found] == [Matrix([[e]], GF(64)).tolist() for e in ("a^21", "a^9")]


def test_the_atlas_json_has_coefficients_and_a_denominator(saved):
    record = {"ringinfo": ["CyclotomicField", 4], "polynomial": [1, 0, 1], "dimensions": [1, 2], "denominator": 2}
    assert read_matrices(saved(json.dumps(record | {"generators": [[[1, 3], 4]]}))) == (Matrix([["(1 + 3*I)/2", 2]]),)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("12 1 3 1\n2\n3\n1\n", CYCLE),
        ("permutation degree=3\n2 3 1\n", CYCLE),
        (struct.pack("<6i", -1, 3, 1, 2, 3, 1), CYCLE),
        (struct.pack("<6i", -1, 3, 1, 1, 2, 0), CYCLE),
        (OCTAVE.format("P", "permutation matrix") + "# size: 3\n# orient: c\n3\n1\n2\n", CYCLE),
        (
            OCTAVE.format("S", "sparse complex matrix") + "# nnz: 1\n# rows: 1\n# columns: 2\n1 2 (0,1.5)\n",
            [[0, "3*I/2"]],
        ),
        (OCTAVE.format("D", "diagonal matrix") + "# rows: 1\n# columns: 2\n7\n", [[7, 0]]),
        ("12 1 3 4\n1 2 3 4\n5 6 7 8\n", [[12, 1, 3, 4], [1, 2, 3, 4], [5, 6, 7, 8]]),
        ("1 2 r\n3 4 5\n0 0 0", [[1, 2, "r"], [3, 4, 5], [0, 0, 0]]),
        *((f"1 2 {letter}\n1 2 5\n0 0 0", [[0, 5]]) for letter in "MmIiRrPp"),
    ],
)
def test_each_kind_of_header_is_told_from_a_row(content, rows, saved):
    assert read_matrices(saved(content)) == (Matrix(rows),)


def test_an_integer_matrix_of_the_meataxe_holds_multiples_of_one():
    assert parse_matrix("integer matrix rows=1 cols=2\n2 -1", GF(4)) == Matrix([[0, 1]], GF(4))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("permutation degree=3\n2\n2\n1\n", "nothing is sent to 3"),
        ("matrix field=2 rows=1 cols=1 transposed=1\n1\n", "transposed"),
        (struct.pack("<3iB", 3, 2, 2, 0), "cut off"),
        (struct.pack("<3iB", 3, 1, 2, 243), "too large for entries"),
        (struct.pack("<3i2B", 3, 1, 2, 0, 0), "goes on after byte 13"),
        (OCTAVE.format("c", "cell"), "type 'cell'"),
        (OCTAVE.format("A", "matrix") + "# rows: 2\n# columns: 2\n 1 2\n", "said to be 2 x 2"),
        ("[ [[1]], [[1/0]] ]", "matrix 2: row 1, column 1"),
        ("rec( size := 3 )", "generators"),
    ],
)
def test_a_faulty_file_of_generators_is_refused_with_its_cause(content, words, saved):
    with pytest.raises(InputError, match=words):
        read_matrices(saved(content))


@pytest.mark.parametrize(
    "content",
    [
        struct.pack("<3i", 2, 2**31 - 1, 2**31 - 1),
        struct.pack("<3i", -1, 2**31 - 1, 1),
        struct.pack("<3i", -1, 0, 2**31 - 1),
        struct.pack("<3i", -8, 5, 2**30),
        struct.pack("<3i", 2, 0, 0) * 20_000,
        "permutation degree=1000000000\n1",
        "2 2 1 1\n1\n" * 20_000,
        "30000 30000 M\n0 0 0",
        OCTAVE.format("S", "sparse matrix") + "# nnz: 0\n# rows: 1000000000\n# columns: 1\n",
        OCTAVE.format("N", "matrix") + "# ndims: 3\n 0 0 1000000000\n",
        "eye(1000000000)",
        f"L = [{'1, ' * 10_000}]\n" + "matrix(QQ, 100, 100, L)\n" * 100,
        "[" + "IdentityMat(5000, GF(65537)), " * 30 + "]",
        "x0 = k\n" + "".join(f"x{i + 1} = x{i}*x{i}\n" for i in range(60)) + "[[x60]]",
        "x = " + "k + " * 10_000 + "k\n[[" + "x + " * 10_000 + "x]]",
        "".join(f"x{i} = 1\n" for i in range(2000)) + "[[1]]",
        "".join(f"F = GF(2^{k})\n" for k in range(1, 33)) + "matrix(F, [[1]])",
    ],
    ids=range(17),
)
def test_a_file_past_a_limit_is_refused_before_the_work(content, saved):
    with pytest.raises(LimitError):
        read_matrices(saved(content))
