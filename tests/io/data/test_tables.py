import pytest

from fieldjordan import GF, InputError, Matrix, parse_matrix, read_matrix

ROWS = [[7, -2, 1250], ["1/2", 3, 4], [0, "1/4", 5]]
BODY = "7,-2,1250\n0.5,3,4\n0,0.25,5\n"


def labelled(labels, separator=","):
    return "".join(
        f"{label}{separator}{line}\n"
        for label, line in zip(labels, BODY.replace(",", separator).splitlines(), strict=True)
    )


SAVED = [
    BODY.replace("\n", "\r"),
    BODY.replace(",", "\t"),
    BODY.replace(",", ",\t"),
    BODY.replace(",", " , "),
    BODY.replace(",", "\xa0"),
    BODY.replace("\n", ",,\n"),
    BODY.replace("\n", ";\n"),
    BODY.replace(",", ";").replace(".", ","),
    BODY.replace(",", "\t").replace(".", ","),
    BODY.replace(",", " ").replace(".", ","),
    BODY.replace(",", " ").replace("\n", "; "),
    "7 -2\t1250\n0.5 3\t4\n0 0.25\t5",
    ",,,\n" + labelled(["", "", ""]),
    "sep=;\n" + BODY.replace(",", ";"),
    '7,-2,"1,250.0"\n0.5,3,4\n0,0.25,5',
    '7,-2,1250\n"0,5",3,4\n0,"0,25",5',
    "7;-2;1 250\n0,5;3;4\n0;0,25;5",
    "7;-2;1.250,0\n50%;3;4\n0;25 %;5",
    "\uff17,\u20132,1.25E+03\n.5,+3,0x4\n0b0,1/4,5.",
    "# a comment\n% another\n" + BODY.replace("\n", "  # a row\n"),
    "\x1b[0;35m" + BODY + "\x1b[0m",
    "Matrix (3x3)\n" + BODY,
    "7.0D+00 -.2d1 1_250\n5.0D-01 3 4\n0 0.25 5",
    "3\n" + BODY,
    "1\n3 3\n" + BODY.replace(",", " "),
    "| 7   -2  1250 |\n| 1/2 3   4    |\n| 0   1/4 5    |",
    "3 3\n" + BODY.replace(",", " "),
    "a,b,c\n" + BODY,
    "Rates (per day), 2024,,\nExported:,2024-01-02\n,,\nfrom A,from B,from C\nkg,m/s,kg\n" + BODY,
    "Table 1\n" + BODY.replace(",", " "),
    "Mr O'Neil's matrix :)\n" + BODY,
    ",p,q,r\n" + labelled("pqr"),
    '"","V1","V2","V3"\n' + labelled(['"1"', '"2"', '"3"']),
    ",1,2,3\n" + labelled("123"),
    ",10,20,30\n" + labelled([10, 20, 30]),
    "from/to,p,q,r\n" + labelled("pqr"),
    "id,p,q,r\n" + labelled("123"),
    "p q r\n" + labelled("pqr", " "),
    "    0  1  2\n" + labelled("012", " "),
    labelled(["New York", "Paris", "São Paulo"], "\t"),
    "| | p | q | r |\n|---|--:|--:|--:|\n" + labelled(["|p", "|q", "|r"], "|").replace("\n", "|\n"),
]


@pytest.mark.parametrize("text", SAVED)
def test_a_saved_table_gives_the_matrix_of_the_clean_one(text):
    assert parse_matrix(text) == Matrix(ROWS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_usual_encoding_is_found(encoding, tmp_path):
    minus = "\N{EN DASH}" if encoding == "cp1252" else "\N{MINUS SIGN}"
    for text in ("é,è,ê\r\n" + BODY, BODY.replace("-", minus), "\n" * 300_000 + BODY.replace("-", minus)):
        (tmp_path / "m").write_bytes(text.encode(encoding))
        assert read_matrix(tmp_path / "m") == Matrix(ROWS)


@pytest.mark.parametrize("text", [f"\x1b[0;35m{BODY}\x1b[0m", f"{BODY}\x1a"])
def test_a_terminals_colours_and_the_end_mark_of_dos_leave_a_file_text(text, tmp_path):
    (tmp_path / "m").write_text(text)
    assert read_matrix(tmp_path / "m") == Matrix(ROWS)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("k,w\n1,0", [["k", "w"], [1, 0]]),
        ("a,b,c\nb,1,2\nc,3,4", [["a", "b", "c"], ["b", 1, 2], ["c", 3, 4]]),
        ("k,w\nk,w\n1,0", [["k", "w"], [1, 0]]),
        ("k,1\n1,2\n3,4", [["k", 1], [1, 2], [3, 4]]),
        ("k+1,w\n1,2\n3,4", [["k+1", "w"], [1, 2], [3, 4]]),
        ("0,1\n1,2\n3,4", [[0, 1], [1, 2], [3, 4]]),
        ("k + 1  -k\n2  k - 1", [["k + 1", "-k"], [2, "k - 1"]]),
        ("height,width\n1,2\n3,4\n5,6", [[1, 2], [3, 4], [5, 6]]),
        ("Example 1\n1 2\n3 4", [[1, 2], [3, 4]]),
        ("1 2 M\n3 4 5\n0 0 1", [[1, 2, "M"], [3, 4, 5], [0, 0, 1]]),
        ("6 11 3 4\n1 2 3 4\n5 6 7 8\n9 10 0 1", [[6, 11, 3, 4], [1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 0, 1]]),
        ("2 2 1 4\n1 2 1 1", [[2, 2, 1, 4], [1, 2, 1, 1]]),
        ("1;1,250\n0;1", [[1, "5/4"], [0, 1]]),
        ("1 1 3\n1 2 3\n4 5 6\n7 8 9", [[1, 1, 3], [1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        ("| 2 -5 |\n| 1 -4 |", [[2, -5], [1, -4]]),
        ("1,2;3,4", [[1, 2], [3, 4]]),
        ("10", [[10]]),
        ("12\n34", [[12], [34]]),
        ("10\n01", [[1, 0], [0, 1]]),
        ("TRUE,FALSE\nFALSE,TRUE", [[1, 0], [0, 1]]),
    ],
)
def test_data_is_never_taken_for_a_margin(text, rows):
    assert parse_matrix(text) == Matrix(rows)


@pytest.mark.parametrize(
    ("text", "field", "rows"),
    [
        ("1101\n0110", GF(2), [[1, 1, 0, 1], [0, 1, 1, 0]]),
        ("12\n20", GF(3), [[1, 2], [2, 0]]),
        (" 1 .\n . 2", GF(3), [[1, 0], [0, 2]]),
        ("0e 1a\n10 0b", GF(256), [[14, 26], [16, 11]]),
        ("02 03\n01 02", GF(256), [[2, 3], [1, 2]]),
        ("a,a\n1,0\n0,1", GF(4), [[2, 2], [1, 0], [0, 1]]),
        ("Mod(1, 7),Mod(2, 7)\n0,1", GF(7), [[1, 2], [0, 1]]),
    ],
)
def test_a_finite_field_has_its_own_kinds_of_table(text, field, rows):
    assert parse_matrix(text, field) == Matrix(rows, field)


@pytest.mark.parametrize(
    ("text", "field", "words"),
    [
        (",2,3\n4,5,6\n7,8,9", None, "row 1, column 1: the cell is empty"),
        ("1,2,\n4,5,6\n7,8,9", None, "row 1, column 3: the cell is empty"),
        ("1,2,3\n4,5,6\n7,8,", None, "row 3, column 3: the cell is empty"),
        ("1,2,3\n,5,6\n,8,9", None, "row 2, column 1: the cell is empty"),
        ("1,2\n,4", None, "row 2, column 1: the cell is empty"),
        ("1\t2\t3\n4\t\t6\n7\t8\t9", None, "row 2, column 2: the cell is empty"),
        ("1 2\n4 5 6\n7 8 9\n1 2 3", None, "row 1, column 3"),
        ("0 1\n0 1 0\n1 0 1", None, "row 1, column 3"),
        ("k,1\n1,2,3\n4,5,6\n7,8,9", None, "row 1, column 3"),
        ("1,2\n3,4\nSource: a book", None, "row 3"),
        ("#N/A,2\n3,4\n5,6", None, "row 1, column 1.*missing"),
        ("1,2\n#DIV/0!,4", None, "row 2, column 1.*missing"),
        ("NaN,NaN\n3,4\n5,6", None, "row 1, column 1.*missing"),
        ("1,n/a\n3,4", None, "row 1, column 2.*missing"),
        ("1,2-Jan\n3,4", None, "row 1, column 2.*date"),
        ("1,01/02/2024\n3,4", None, "date"),
        ("3 3 4\n1 1 2\n3 1 -3\n2 2 5\n3 3 1", None, "sizes of a sparse matrix"),
        ("10,10,1\n9,0,2", None, "sizes of a sparse matrix"),
        ("| x2 -y |\n| xy 1  |", None, "Macaulay2"),
        ("1 -2 | 3\n4 -5 | 6", None, "row 1, column 1.*two entries"),
        ("1 -2;3 -4;5 -6", None, "two entries"),
        ("2,1/3\n1,1", GF(4), "row 1, column 1: 2 is ambiguous"),
        ("1,1/3\n1,1", GF(4), "row 1, column 2: 3 is ambiguous"),
        ("1,(2)\n3,4", None, "negative"),
        ('1,"1,250"\n3,4', None, "ambiguous"),
        ("0,5;1.250\n3;4", None, "ambiguous"),
        ("k,w\n1,2\n3,4\n5,6", None, "header or a row of parameters"),
        ("110\n01\n001", GF(2), "row 2, column 3"),
        ("02 10\n01 02", GF(256), "hexadecimal"),
        ("0e 0b\n0d 09", None, "hexadecimal"),
        ("1,1/7\n0,1", GF(7), "row 1, column 2: 1/7 has no value"),
        (",p,q\np,1,\nq,3,", None, "row 1, column 2: the cell is empty"),
        ("p,q\n1,\n3,", None, "column 2: the cell is empty"),
        (",q,p\np,1,2\nq,3,4", None, "another order"),
        ("p,q,Remarks\n1,2,fine\n3,4,fine", None, "looks like a header"),
        ("1,2\n3,\0", None, "zero byte"),
        (",,\n;;", None, "no matrix"),
        ("# nothing", None, "no matrix"),
    ],
)
def test_a_damaged_or_ambiguous_table_is_refused_with_its_cause(text, field, words):
    with pytest.raises(InputError, match=words):
        parse_matrix(text, field)


def test_a_named_corner_above_parameters_is_refused_with_a_way_out_that_works():
    table = ",well,ill\nwell,1-p,p\nill,0.5,0.5"
    with pytest.raises(InputError, match="empty the corner cell 'state'"):
        parse_matrix("state" + table)
    assert parse_matrix(table) == Matrix([["1 - p", "p"], [0.5, 0.5]])
    assert parse_matrix("state" + table, "QQ(state, well, ill, p)").shape == (3, 3)
