import gzip
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from fieldjordan import (
    GF,
    QQ,
    FieldJordanError,
    InputError,
    InputTypeError,
    LimitError,
    Matrix,
    parse_field,
    parse_matrix,
    read_matrix,
)
from fieldjordan.core import limits
from fieldjordan.io.data import grid
from fieldjordan.io.pasted import assembly
from tests.support import BareField

SQUARES = st.integers(1, 5).flatmap(
    lambda n: st.lists(st.lists(st.fractions(max_denominator=9), min_size=n, max_size=n), min_size=n, max_size=n)
)
PIECES = [
    *"[](){},;\n\t \"'%#&|^*/-+=.01279akI",
    *("Z(", "Mod(", "GF(7)", "Matrix(", "sqrt(", "1e9", "0x", " M\n", "0 0 0", "\\\\", "\\frac", "²", "matrix field=2"),
    *(
        "\\begin{pmatrix}",
        "\\end{pmatrix}",
        "%%MatrixMarket matrix array real ",
        "symmetric\n",
        '{"A":',
        " rows=1 cols=1",
    ),
]


@given(SQUARES, st.sampled_from(",;\t "), st.booleans(), st.booleans(), st.sampled_from(["\n", "\r\n", "\n\n"]))
def test_any_square_table_is_read_under_any_margins(rows, separator, title, header, end):
    lines = [["My rates"]] * title + [[f"c{j}" for j in range(len(rows))]] * header + rows
    assert parse_matrix(end.join(separator.join(map(str, line)) for line in lines)) == Matrix(rows)


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), st.sampled_from([None, GF(2), GF(9)]))
def test_any_text_gives_a_matrix_or_one_short_line_of_ours(text, field):
    try:
        assert isinstance(parse_matrix(text, field), Matrix)
    except FieldJordanError as error:
        assert len(str(error)) < 400 and "\n" not in str(error)


@pytest.mark.parametrize("field", [QQ, GF(2), GF(7), GF(9), GF(2**127 - 1)])
@pytest.mark.parametrize(
    "write",
    [
        lambda a: "\n".join(",".join(map(str, row)) for row in a),
        lambda a: "x y z w\n" + "\n".join(f"r{i} " + " ".join(map(str, row)) for i, row in enumerate(a)),
        lambda a: "\n".join(",".join(f'"{e}.0"' for e in row) for row in a),
        lambda a: str(a.tolist()),
        lambda a: "[" + "; ".join(" ".join(map(str, row)) for row in a) + "]",
    ],
)
def test_the_bulk_paths_agree_with_the_plain_one(field, write, monkeypatch):
    array = np.random.default_rng(0).integers(0 if field == GF(9) else -8, 9, (4, 4))
    assert parse_matrix(write(array), field) == Matrix(array, field)
    monkeypatch.setattr(grid, "BULK", 1)
    monkeypatch.setattr(assembly, "_BULK", 1)
    assert parse_matrix(write(array), field) == Matrix(array, field)


def test_the_bulk_path_leaves_overflow_and_faults_to_the_plain_one(monkeypatch):
    monkeypatch.setattr(grid, "BULK", 1)
    assert parse_matrix(f"{2**64},1\n1 - 2,3") == Matrix([[2**64, 1], [-1, 3]])
    assert parse_matrix("10\n01", GF(2)) == Matrix.identity(GF(2), 2)
    for text, words in (("1,2,3\n4,,6\n7,8,9", "row 2, column 2"), ("1,9\n0,1", "row 1, column 2")):
        with pytest.raises(InputError, match=words):
            parse_matrix(text, GF(9))


@pytest.mark.parametrize(
    ("text", "decimal", "exact", "nearest"),
    [
        ("0.125", "1/8", "1/8", "1/8"),
        ("0.333333", "0.333333", "0.333333", "0.333333"),
        ("1.000000000000000056e-01", "1/10", Fraction(0.1), "1/10"),
        ("0.30000000000000004", None, Fraction(0.1 + 0.2), Matrix([[0.1 + 0.2]], floats="nearest")[0, 0]),
        ("0.333333333333333", None, Fraction(0.333333333333333), "1/3"),
        ("-0.1428571428571428", None, Fraction(-0.1428571428571428), "-1/7"),
        ("3.333333333333333148e-01", None, Fraction(1 / 3), "1/3"),
        ("0." + "6" * 29 + "7", None, "0." + "6" * 29 + "7", "2/3"),
        ("1e400", 10**400, 10**400, 10**400),
    ],
    ids=range(9),
)
def test_a_long_decimal_is_a_printed_float(text, decimal, exact, nearest):
    for floats, value in (("decimal", decimal), ("exact", exact), ("nearest", nearest)):
        if value is None:
            with pytest.raises(InputError, match='floats="nearest"'):
                parse_matrix(f"[[2*k + {text}]]", floats=floats)
        else:
            assert parse_matrix(text, floats=floats) == Matrix([[value]])


@given(st.integers(-(10**12) + 1, 10**12 - 1), st.integers(-30, 30), st.sampled_from([".18e", ".16e", ".25e", ""]))
def test_a_typed_decimal_survives_any_full_printing_of_its_float(digits, exponent, style):
    typed = f"{digits}e{exponent}"
    assert parse_matrix(format(float(typed), style)) == Matrix([[typed]])


def test_a_decimal_that_only_rounds_to_a_short_float_is_not_taken_for_it():
    with pytest.raises(InputError, match="rounded"):
        parse_matrix("0.1000000000000000000000001")


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "[[1e99999999999]]",
        "[[k^(10^9)]]",
        "[[(k + 1)^9000*(w + 1)^900]]",
        "[[" + "(" * 100_000 + "1" + ")" * 100_000 + "]]",
        "(" * 100_000,
        "[[" + "-" * 100_000 + "1]]",
        r"\begin{matrix}" + r"\sqrt" * 100_000 + r"2\end{matrix}",
        "7" * (limits.DIGITS + 1),
        ("9^300000," * 100 + "\n") * 100,
        "[[" + ",".join(f"1e{300_000 - i}" for i in range(10_000)) + "]]",
        "1000000000 1000000000 M\n0 0 0",
        "1 2 1000000000 1000000000\n1",
        "Matrix(QQ, 1000000000, 0, [])",
        "1 " * 200_000,
        "[[Z(2^1000000000)]]",
        "[[Z(2^521 - 1)]]",
        "1\n" * 200_000,
        "1," * 200_000,
        "[" + "[1]," * 200_000 + "]",
        "[" + "1 " * 200_000 + "]",
        "[[" + "1+" * limits.ENTRY_LENGTH + "1]]",
    ],
    ids=range(22),
)
def test_an_input_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        parse_matrix(text)


def test_a_field_whose_modulus_would_take_too_long_is_refused():
    with pytest.raises(LimitError, match="Give one"):
        GF(2**61 - 1, 256)
    with pytest.raises(LimitError):
        parse_matrix("[[a^10000]]", parse_field("QQ(a, a^2 - 10^1000 - 1)"))


def test_high_powers_in_a_finite_field_do_not_count_as_large():
    text = "[" + ",".join(["[" + ",".join(["Z(2^16)^65000"] * 30) + "]"] * 30) + "]"
    assert parse_matrix(text) == Matrix([["a^65000"] * 30] * 30, GF(2, 16))


def test_a_root_as_we_print_it_brings_the_closure():
    a = parse_matrix("[[root(x^3 - 2, 1), sqrt(2)]]")
    assert str(a.field) == "closure(QQ)" and a[0, 0] ** 3 == 2


def test_the_limit_on_a_file_holds_after_decompression(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    for content in (b"1 " * 501, gzip.compress(b"1 " * 501)):
        (tmp_path / "m").write_bytes(content)
        with pytest.raises(LimitError):
            read_matrix(tmp_path / "m")


def test_a_file_that_cannot_be_read_is_our_error_and_pythons(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        read_matrix(tmp_path / "missing.csv")
    assert isinstance(caught.value, InputError) and "missing.csv" in str(caught.value)
    (tmp_path / "book.xlsx").write_bytes(b"PK\3\4" + bytes(100))
    for path, words in ((tmp_path, "cannot read"), (tmp_path / "book.xlsx", "as CSV")):
        with pytest.raises(InputError, match=words):
            read_matrix(path)
    with pytest.raises(InputTypeError):
        read_matrix(0)


def test_a_users_field_reads_text_too():
    assert [e.value for e in parse_matrix("7, 1/2", BareField(5))[0]] == [2, 3]


def test_a_small_file_loads_no_heavy_package():
    code = "import sys, fieldjordan as f; f.parse_matrix('a,b\\n1,0.5\\n2,3'); f.parse_matrix('[[Z(4)]]')"
    code += "; assert not {'numpy', 'sympy', 'galois', 'numba'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
