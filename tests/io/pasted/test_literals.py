import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, QQ, InputError, Matrix, parse_field, parse_matrix

ROWS = [[2, -1], ["3/4", 0]]

PASTED = [
    "[[2, -1], [0.75, 0]]",
    "[[2, -1,], ['3/4', 0,],]",
    "((2, -1), (Fraction(3, 4), 0))",
    "[(2, -1), (Rational(3, 4), Integer(0))]",
    "[[np.int64(2), np.float64(-1.0)], [np.float64(0.75), False]]",
    ">>> m = np.array([[2, -1],  # first row\n...               [0.75, 0]], dtype=float)",
    "import numpy as np\nA = np.matrix('2 -1; 0.75 0')",
    "Out[3]:\narray([[ 2.  , -1.  ],\n       [ 0.75,  0.  ]], dtype=float32)",
    "[array([2, -1]), array([0.75, 0.])]",
    "array([[mpq(2,1), mpq(-1,1)], [mpq(3,4), mpq(0,1)]], dtype=object)",
    "sympy.ImmutableMatrix(2, 2, [2, -1, S(3)/4, 0])",
    "⎡ 2   -1⎤\n⎢       ⎥\n⎣3/4  0 ⎦",
    "sage: matrix(QQ, 2, [2, -1, 3/4, 0])",
    "MatrixSpace(QQ, 2, 2)([2, -1, 3/4, 0])",
    "[  2| -1]\n[---+---]\n[3/4|  0]",
    "%1 =\n[  2 -1]\n\n[3/4  0]\n",
    "? M = [2, -1;\\\n 3/4, 0]",
    "[2 3/4; -1 0]'",
    "[2 ...\n -1; 3 / 4, 1 - 1]; % a comment",
    "[2, -1\n3/4 0]",
    "[8 -4; 3 0]/4",
    "1/4*[8 -4; 3 0]",
    "-[[-2, 1], [-3/4, 0]]",
    "A =\n\n    2.0000   -1.0000\n    0.7500         0\n",
    "2\xd72 Matrix{Rational{Int64}}:\n 2//1  -1//1\n 3//4   0//1",
    "QQ[2 -1; 3//4 0]",
    "gap> m := [ [ 2, -1 ],\n>  [ 3/4, 0 ] ];;",
    "matrix[[2,-1],[3/4,0]]",
    "matrix([2,-1],[3/4,0]);",
    "Out[7]= {{2, -1}, (* second *) {75.*^-2, 0}} // MatrixForm",
    "MatrixForm[{{2, -1}, {3/4, 0}}]",
    "MatrixAlgebra(Rationals(), 2) ! [2, -1, 3/4, 0];",
    "[2, -1], [3/4, 0]",
    "(2, -1)\n(3/4, 0)",
    "[ [ 2, -1 ], [ 7\\\n5/100, 0 ] ]",
    r"2 & -1 \\ \frac34 & 0",
    "A =\n   1.0e+03 *\n\n  0.00200  -0.00100\n  0.00075  0",
    "My matrix:\n```python\n[[2, \u22121], [3/4, 0]]\n```",
    '{"name": "test", "matrix": [[2, -1], [0.75, false]]}',
    r"$A = \begin{bmatrix} 2 & -1 \\[2pt] \tfrac34 & \phantom{-}0 \end{bmatrix}$.",
    r"\[ \frac{1}{4} \left( \begin{array}{r|r} 8 & -4 \\ \hline 3 & 0 \end{array} \right) \]",
    "\\begin{pmatrix} % columns\n 2 & {3} \\cdot 2^{-2} \\\\ -1 & 0 \\end{pmatrix}^\\top",
    r"\left[\begin{matrix}2 & -1\\\frac{3}{4} & 0\end{matrix}\right]",
    "     [,1] [,2]\n[1,] 2.00   -1\n[2,] 0.75    0",
]


@pytest.mark.parametrize("text", PASTED)
def test_a_pasted_literal_gives_its_matrix(text):
    assert parse_matrix(text) == Matrix(ROWS)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("[1 -2]", [[1, -2]]),
        ("[1 - 2]", [[-1]]),
        ("[1 -2, 3; 4 5 6; 7, 8 9]", [[1, -2, 3], [4, 5, 6], [7, 8, 9]]),
        ("[k -1, 2; 3, 4]", [["k - 1", 2], [3, 4]]),
        ("[k + 1 (k - 1)]\n[ 2*k  -k]", [["k + 1", "k - 1"], ["2*k", "-k"]]),
        ("Mat(5)", [[5]]),
        ("[;]", []),
        ("[[1. +2.j 0.5-1.j]\n [0. +0.j 3. +0.j]]", [["1 + 2*I", "1/2 - I"], [0, 3]]),
        ("[[(1+2j), 1j], [0, 1]]", [["1 + 2*I", "I"], [0, 1]]),
        ("{{2 k, Sqrt[2] k w}, {\\[Lambda], 1}}", [["2*k", "sqrt(2)*k*w"], ["lambda", 1]]),
        ("[[E(4), x²]]", [["I", "x^2"]]),
        (
            r"\begin{pmatrix} 2kw & \lambda_1^2 \\ 1+i & \sqrt[3]{2} \end{pmatrix}",
            [["2*k*w", "lambda_1^2"], ["1+I", "2^(1/3)"]],
        ),
    ],
)
def test_each_system_splits_and_spells_entries_in_its_own_way(text, rows):
    assert parse_matrix(text) == Matrix(rows)


@pytest.mark.parametrize(
    ("text", "field", "rows"),
    [
        ("[[Z(2^4)^5, Z(4)], [Z(2)^0, 3]]", "GF(16)", [[6, 6], [1, 1]]),
        ("[[Z(4), Z(8)]]", "GF(64)", [["a^21", "a^9"]]),
        ("[[Z(9)^4, Z(3)], [Z(3,2), 4]]", "GF(9)", [[2, 2], [3, 1]]),
        ("[[1, 2], [3, 4]] * Z(5)", "GF(5)", [[2, 4], [1, 3]]),
        ("[[1, 2], [3, 4]] * One(GF(4))", "GF(4)", [[1, 0], [1, 0]]),
        ("[ [ ZmodpZObj( 3, 65537 ) ] ]", "GF(65537)", [[3]]),
        ("Mod([1, 2; 3, 9], 7)", "GF(7)", [[1, 2], [3, 2]]),
        ("Mod(1, 7) * [1, 2; 3, 9]", "GF(7)", [[1, 2], [3, 2]]),
        ("[Mod(1, 7) Mod(2, 7)]\n\n[Mod(3, 7) Mod(4, 7)]", "GF(7)", [[1, 2], [3, 4]]),
        ("[[1, 2], [3, 9]] % 7", "GF(7)", [[1, 2], [3, 2]]),
        ("[Mod(1, 2)*t, 1; 0, 3]", "GF(2)(t)", [["t", 1], [0, 1]]),
        ("[Mod(y, y^2 - 2), 1; 0, 1/2]", "QQ(y, y^2 - 2)", [["y", 1], [0, "1/2"]]),
        ("[Mod(x, x^2 - 2), 1; 0, 1]", "QQ(a, a^2 - 2)", [["a", 1], [0, 1]]),
        ("Mat(Mod(Mod(1, 2)*x + Mod(1, 2), x^2 + x + 1))", "GF(4)", [[3]]),
        ("F<w> := GF(4);\nA := Matrix(F, 2, 2, [w, F.1^2, 0, 1]);", "GF(4)", [[2, 3], [0, 1]]),
        ("matrix(GF(9, 'b'), [[b, 4], [0, 2*b + 1]])", "GF(9)", [[3, 1], [0, 7]]),
        ("matrix(GF(4), [[z2, z2 + 1], [0, 2]])", "GF(4)", [[2, 3], [0, 0]]),
        ("matrix(Zmod(5), 2, 2, [1, 2, 3, 9])", "GF(5)", [[1, 2], [3, 4]]),
        ("GL(2, 5) ! [1, 2, 3, 9]", "GF(5)", [[1, 2], [3, 4]]),
        ("GF([[2, 3],\n    [1, 0]], order=2^2)", "GF(4)", [[2, 3], [1, 0]]),
        ("galois.GF(4)([[2, 3], [1, 0]])", "GF(4)", [[2, 3], [1, 0]]),
        (r"\begin{pmatrix} 1 & 9 \end{pmatrix} \pmod{7}", "GF(7)", [[1, 2]]),
        ('{"field": "GF(7)", "A": [["1", 9]]}', "GF(7)", [[1, 2]]),
    ],
)
def test_a_field_that_the_text_carries_is_used_and_a_conflict_is_refused(text, field, rows):
    a = parse_matrix(text)
    assert a.field == parse_field(field) and a == Matrix(rows, a.field) == parse_matrix(text, a.field)
    with pytest.raises(InputError, match="conflicts"):
        parse_matrix(text, GF(11))


def test_a_subfield_of_gap_lies_in_the_given_field_but_not_under_another_modulus():
    assert parse_matrix("[[Z(4), Z(2)]]", GF(16)) == Matrix([["a^5", 1]], GF(16))
    with pytest.raises(InputError, match="conflicts"):
        parse_matrix("[[Z(256)]]", GF(256, irreducible_poly="x^8+x^4+x^3+x+1"))


def test_i_is_the_unit_over_a_given_field_that_lacks_it():
    assert parse_matrix("[[i, 2i]]", parse_field("QQ(I)")) == Matrix([["I", "2*I"]])


def test_a_matrix_reads_its_own_repr():
    for field in (
        QQ,
        GF(7),
        GF(9),
        parse_field("QQ(k, w)"),
        *map(parse_field, ("QQ(b, b^2 + 1)", "GF(2)(s, t)", "QQ(I)(e, k: real)")),
    ):
        a = Matrix([[1, *getattr(field, "names", [])[:1]], [-1, *getattr(field, "names", [])[:1]]], field)
        assert parse_matrix(repr(a)) == a and parse_matrix(repr(a)).field == field


def test_real_printouts_of_numpy_and_sympy_are_read():
    array = np.random.default_rng(0).integers(-999, 999, (30, 30)) / 8  # Its rows wrap.
    assert parse_matrix(str(array)) == parse_matrix(repr(array)) == Matrix(array)
    symbolic = sympy.Matrix([[sympy.sqrt(2) / 2, sympy.Symbol("k") ** 2 - 1], [-sympy.I, sympy.Rational(-1, 3)]])
    for text in (str(symbolic), sympy.latex(symbolic), sympy.mathematica_code(symbolic), sympy.octave_code(symbolic)):
        assert parse_matrix(text) == Matrix(symbolic), text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (str(np.eye(100)), "left out"),
        ("[[1, 2], [3, 4]", "never closed"),
        ("[[1, 2], [3, 4)]", "no partner"),
        ("[[1, 2], [3]]", "row 2, column 2"),
        ("[[1, , 2]]", "row 1, column 2: the cell is empty"),
        ("[[1, nan], [3, 4]]", "row 1, column 2.*missing"),
        ("[[1, null]]", "missing"),
        ('[[1, "n/a"]]', "missing"),
        ('[["0,5", 1]]', "comma"),
        ("A = [[1]]\nB = [[2]]", "one matrix"),
        ("[[1]] + [[2]]", "follows the matrix"),
        ("[[1, 2], [3, 4]]^2", "follows the matrix"),
        ("[[1, 2], [3, 4]] * 2^-1 + 1", "follows the matrix"),
        ("Matrix(2, 2, [1, 2, 3])", "4 entries"),
        ("Matrix(3, 3, [[1, 2], [3, 4]])", "said to be 3 x 3"),
        ("matrix(K, [[1]])", "does not define"),
        ("[Mod(1, 4)]", "not a field"),
        ("[Mod(1, 5), Mod(1, 7)]", "characteristics 5, 7"),
        ("[[2i, i]]", "ambiguous"),
        ("[[Z(2^1000)]]", "Conway"),
        ("[[__import__('os').getcwd()]]", "row 1, column 1"),
        (r"\begin{pmatrix} 1\frac12 \end{pmatrix}", "side by side"),
        (r"\begin{pmatrix} 1 & \cdots \end{pmatrix}", "left out"),
        (r"\begin{pmatrix} 1 \end{pmatrix}^{-1}", "follows the matrix"),
        (r"I + \begin{pmatrix} 1 \end{pmatrix}", "not a factor"),
        (r"\begin{pmatrix} 1 & \\ 2 & 3 \end{pmatrix}", "row 1, column 2: the cell is empty"),
        (r"\begin{pmatrix} 1", "has no"),
        ('{"a": [[1]], "b": [[2]]}', "one list of rows"),
    ],
)
def test_a_faulty_literal_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse_matrix(text)


@pytest.mark.parametrize("text", ["np.array([[1, 2]], dtype=np.uint8) * 200", "int8([1 2]) * 100", "int32([1 2]) / 2"])
def test_a_factor_that_a_machine_type_would_spoil_is_refused(text):
    with pytest.raises(fj.InputError, match="int"):
        fj.parse_matrix(text)


def test_a_quotient_leaves_numpy_s_integer_type():
    assert fj.parse_matrix("np.array([[1, 2]], dtype=np.uint8) / 2") == fj.Matrix([["1/2", 1]])
    assert fj.parse_matrix("-3 * np.array([[1, 2]], dtype=int)") == fj.Matrix([[-3, -6]])


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("2*logical([1 0; 1 1])", 2),
        ("2*np.array([[1, 0]], dtype=bool)", 2),
        ("double(int8([100 1; 1 1]))/3", "100/3"),
        ("sym(int8([100 1; 1 1]))/3", "100/3"),
        ("2*Matrix(np.array([[100, 1]], dtype=np.int8))", 200),
        ("1j*np.array([[1, 0]], dtype=int)", "I"),
        ("np.array([[1, 0]], dtype=int)*2**-1", "1/2"),
        ("2*Int8[100 1; 1 1]", 200),
    ],
)
def test_a_factor_that_leaves_the_machine_type_is_exact(text, entry):
    assert fj.parse_matrix(text)[:1, :1] == fj.Matrix([[entry]])
