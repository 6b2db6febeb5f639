"""Each text means what it means in its system, or is refused by name. A pilcrow stands for the end of a line."""

import pytest
import sympy

from fieldjordan import GF, InputError, Matrix, parse_field, parse_matrix
from fieldjordan.io.pasted.vocabulary import OURS
from fieldjordan_domains.algebraic.symbolic import sympy_text

AES = "GF(2^8, a^8 + a^4 + a^3 + a + 1)"
SQUARE, TURNED = [[1, 2], [3, 4]], [[1, 3], [2, 4]]
DIAGONAL = [[1, 0], [0, 2]]
JULIA_TYPES = "Real Number Integer UInt8 ComplexF16 Complex{Rational{BigInt}} Union{Int,Float64} fmpq QQFieldElem"
ALPHA = "\N{GREEK SMALL LETTER ALPHA}"

#: For each system: the text, its rows, and its field where that is not the entries' own.
READ = {
    "sage": [
        ("K.<a> = GF(4)¶matrix([[a, 1], [2, a^4]])", [[2, 1], [0, 2]], "GF(4)"),
        ("K.<a> = GF(2^8, modulus='first_lexicographic')¶matrix(K, [[a^8]])", [[27]], AES),
        ("f = x^8+x^4+x^3+x+1¶K.<a> = GF(2^8, modulus=f)¶matrix(K, [[a^8]])", [[27]], AES),
        ("R.<x> = GF(2)[]¶K.<w> = GF(256, modulus=x^8+x^4+x^3+x+1)¶Matrix(K, 1, 3, [w^8, 3, K(1)])", [[27, 1, 1]], AES),
        ("K.<a> = GF(9, modulus=[1, 0, 1])¶matrix([[a^2]])", [[2]], "GF(9, a^2 + 1)"),
        ("sage: K.<a> = GF(9)¶sage: A = matrix(K, [[a, 4], [0, 1]]); A¶[a 1]¶[0 1]", [[3, 1], [0, 1]], "GF(9)"),
        ("sage: F = GF(7)¶sage: A = random_matrix(F, 2); A¶[1 2]¶[3 4]", SQUARE, "GF(7)"),
        ("sage: A.transpose()¶[1 -2]¶[3  4]", [[1, -2], [3, 4]], None),
        ("sage: F = GF(3)¶sage: random_matrix(ZZ, 2)¶[1 2]¶[3 4]", SQUARE, None),
        ("MS = MatrixSpace(GF(5), 2)¶MS.matrix([[1, 2], [3, 9]])", SQUARE, "GF(5)"),
        ("MatrixSpace(GF(5), 2).matrix([1, 2, 3, 9])", SQUARE, "GF(5)"),
        ("matrix(QQ, 2, [1, 2, 3, 4, 5, 6])", [[1, 2, 3], [4, 5, 6]], None),
        ("matrix(QQ, [[30_000, 0x1f, 2**3^2, 1--2]])", [[30000, 31, 512, 3]], None),
        ("matrix(AA, [[(1 + sqrt(2))^(1/3)]])", [["(1 + sqrt(2))^(1/3)"]], None),
        ("sage: matrix([[a, b, c, d, e]])", [[*"abcd", "exp(1)"]], None),
        ("K = GF(4)¶w = K.gen()¶matrix(K, [[w, w^2]])", [[2, 3]], "GF(4)"),
        ("R.<t> = PolynomialRing(GF(3))¶matrix(R, [[t, 4]])", [["t", 1]], "GF(3)(t)"),
        ("K.<z> = CyclotomicField(4)¶matrix(K, [[z^4, z]])", [[1, "I"]], None),
        ("K.<r> = QuadraticField(2)¶matrix(K, [[r^2]])", [[2]], "QQ(sqrt(2))"),
        ("K.<i> = NumberField(x^2 + 1)¶matrix(K, [[i^2, i]])", [[-1, "i"]], "QQ(i, i^2 + 1)"),
        ("K.<a> = NumberField(x^2 - 2, embedding=-1.4)¶matrix(K, [[a]])", [["a"]], "QQ(a, a^2 - 2, -1.4)"),
        ("var('a e')¶matrix([[a, e, i]])", [["a", "e", "I"]], None),
        ("k = var('k', domain='positive')¶matrix(SR, [[sqrt(k^2)]])", [["k"]], "QQ(k: positive)"),
        ("f = function('f')¶matrix([[f(2*t)]])", [["f(2*t)"]], "QQ(f(2*t))"),
        ("[e^k   1]¶[  0 e^k]", [["exp(k)", 1], [0, "exp(k)"]], None),
        ("M = MatrixSpace(GF(5), 2)¶M([1, 2, 3, 9])", SQUARE, "GF(5)"),
        ("L = [[1, 2], [3, 9]]¶A = matrix(GF(5), L)", SQUARE, "GF(5)"),
        ("p = 7; q = p^2¶matrix(GF(q, 'a'), [[a, 8]])", [[7, 1]], "GF(49)"),
        ("F = GF(3)¶A = matrix([[1, 2], [3, 4]])", SQUARE, None),
        ("matrix([[mod(3, 7), 9]])", [[3, 2]], "GF(7)"),
        ("column_matrix([[1, 2], [3, 4]])", TURNED, None),
        ("diagonal_matrix([1, 2])", DIAGONAL, None),
    ],
    "magma": [
        (
            "P<x> := PolynomialRing(GF(2));¶F<w> := ext<GF(2) | x^8+x^4+x^3+x+1>;¶Matrix(F, 1, 2, [w^8, 3]);",
            [[27, 1]],
            AES,
        ),
        ("> F := GF(5);¶> A := Matrix(F, 2, 2, [1, 2, 3, 9]);¶> A;¶[1 2]¶[3 4]", SQUARE, "GF(5)"),
        ("Matrix(2, 2, [GF(5) | 1, 2, 3, 9]);", SQUARE, "GF(5)"),
        ("K<s> := FunctionField(Rationals());¶Matrix(K, 1, 2, [K.1, s]);", [["s", "s"]], None),
        ("K<w> := GF(4); P<t> := PolynomialRing(K);¶Matrix(1, 2, [K.1, P.1]);", [["w", "t"]], "GF(4, w^2 + w + 1)(t)"),
        ("DiagonalMatrix(GF(5), 2, [1, 7]);", DIAGONAL, "GF(5)"),
        ("G := GL(2, 5); x := G![1, 2, 3, 9];", SQUARE, "GF(5)"),
        ("DiagonalMatrix(GF(5), [1, 7]);", DIAGONAL, "GF(5)"),
    ],
    "gap": [
        ("gap> Display(m);¶z = Z(4)¶ z^1   1¶   . z^2", [[2, 1], [0, 3]], "GF(4)"),
        ("z = Z(9)¶ z^1 z^\\¶2   2", [[3, 4, 2]], "GF(9)"),
        ("z = Z( 257, 3); z2 = z^2, etc.¶3+2z+z2 .", [["3 + 2*a + a^2", 0]], "GF(257^3)"),
        ("gap> p := 5;¶5¶gap> m := [[1,2],[3,9]]*One(GF(p));;¶gap> Display(m);¶ 1 2¶ 3 4", SQUARE, "GF(5)"),
        ('x := Indeterminate(GF(4), "x");; m := [[x^2 + Z(4), 1/x]];;', [["x^2 + a", "1/x"]], "GF(4)(x)"),
        ("z := Z(8);; m := [[z, z^3]];", [[2, 3]], "GF(8)"),
        ("TransposedMat([[1, 2], [3, 4]]);", TURNED, None),
        ("PermutationMat((1,2,3), 3, GF(2));", [[0, 1, 0], [0, 0, 1], [1, 0, 0]], "GF(2)"),
        ("PermList([2, 3, 1]);", [[0, 1, 0], [0, 0, 1], [1, 0, 0]], None),
    ],
    "pari": [
        ("? m = [1,2;3,4]¶%1 = ¶[1 2]¶¶[3 4]", SQUARE, None),
        ("%1 = [1, 2; 3, 4] \\\\ a comment", SQUARE, None),
        ("[1.0 E-5 2]¶¶[1/3 1.0 E3]", [["1/100000", 2], ["1/3", 1000]], None),
        ("a = ffgen((x^2 + x + 1)*Mod(1, 2), 'a); [a, 3; 0, a^2]", [[2, 1], [0, 3]], "GF(4)"),
        ("p = 5; M = [1, 2; 3, 9]*Mod(1, p)", SQUARE, "GF(5)"),
        ("[1 -2; 3 -5]~", [[-1, -2]], None),
        ("Mat([[1, 2]~, [3, 4]~])", TURNED, None),
    ],
    "matlab": [
        ("[1 2i; 3 4]'", [[1, 3], ["-2*I", 4]], None),
        ("[j 2i; 1/2i -i]", [["I", "2*I"], ["-I/2", "-I"]], None),
        ("[k 1]'", [["conjugate(k)"], [1]], None),
        ("syms k real¶A = [k 1i]';", [["k"], ["-I"]], "QQ(I)(k: real)"),
        ("syms i¶[i 1]", [["i", 1]], "QQ(i)"),
        ("syms f(t)¶A = [f diff(f, t)]", [["f(t)", "Derivative(f(t), t)"]], None),
        ("[[1; 2] [3; 4]]", TURNED, None),
        ("[[1 2]' [3 4]']'", SQUARE, None),
        ("[[1 2] [3 4]; [5 6] [7 8]]", [[1, 2, 3, 4], [5, 6, 7, 8]], None),
        ("clear; clc¶A = [1 2 % 1st row¶ 3 4];¶A = A';", TURNED, None),
        (">> A = hilb(2)¶¶A =¶¶     1     2¶     3     4", SQUARE, None),
        (">> A = [1 2; 3 4]¶A =¶   1   2¶   3   4", SQUARE, None),
        ("A =¶  1.0e+03 *¶  Columns 1 through 2¶ 0.001 0.002¶  Column 3¶ 0.003", [[1, 2, 3]], None),
        ("ans =¶¶  2\xd72 logical array¶¶   1   0¶   0   1", [[1, 0], [0, 1]], None),
        ("A = 2\xd72¶¶  1  2¶  3  4", SQUARE, None),
        ("[1.5 +2.5j 5d-1]", [["3/2", "5*I/2", "1/2"]], None),
        ("[1 -2, 3]'", [[1], [-2], [3]], None),
        ("diag([1 2])", DIAGONAL, None),
    ],
    "mathematica": [
        (r"{{Subscript[a, 1], \[CapitalOmega]^2 \[Omega]}}", [["a_1", "Omega^2*omega"]], None),
        ("{{Exp[I t], Log[2, 8], ArcTan[k], E^-t}}", [["exp(I*t)", 3, "atan(k)", "exp(-t)"]], None),
        ("{{f[t], f'[t], a[1, 2]}}", [["f(t)", "Derivative(f(t), t)", "a_1_2"]], None),
        ("{{x (y + 1), (x + y)(x - y), 1/2x, 2(x + 1)}}", [["x*y + x", "x^2 - y^2", "x/2", "2*x + 2"]], None),
        ("{{1.5`20, 2.*^3, Rational[1, 2], Complex[1, 2]}}", [["3/2", 2000, "1/2", "1 + 2*I"]], None),
        ("{{1, 2}, {3, 4}} // Transpose // MatrixForm", TURNED, None),
        ("In[1]:= m = {{1, 2}, {3, 4}}¶Out[1]//MatrixForm= {{1, 2}, {3, 4}}", SQUARE, None),
        ("k = 3; m = 1/2 {{k, Cos[60 Degree]}};", [["3/2", "1/4"]], None),
        ("{{5d-1, 2i, 2^3k}}", [["5*d - 1", "2*i", "8*k"]], "QQ(d, i, k)"),
    ],
    "maple": [
        ("with(LinearAlgebra):¶A := Matrix(2, 2, [1, 2, 3, Pi]):", [[1, 2], [3, "pi"]], None),
        ("<1, 2; 3, 4>", SQUARE, None),
        ("<<1 | 2>, <3 | 4>>", SQUARE, None),
        ("Matrix([<1, 3>, <2, 4>])", SQUARE, None),
        ("> A := <<a, I> | <exp(t), x[1]>>^%T;", [["a", "I"], ["exp(t)", "x_1"]], None),
        ("Matrix(2, 2, {(1, 1) = 1, (2, 2) = 2}, datatype = anything, shape = [])", DIAGONAL, None),
        ("alias(a = RootOf(x^2 - 2)):¶Matrix([[a^2, a]]);", [[2, "a"]], "QQ(a, a^2 - 2)"),
        ("     [1    2]¶A := [      ]¶     [3    4]", SQUARE, None),
    ],
    "maxima": [
        (
            "p: 7$¶A: matrix([p, %e^t], [a[1], 'diff(f(t), t, 1)])$",
            [[7, "exp(t)"], ["a_1", "Derivative(f(t), t)"]],
            None,
        ),
        ("matrix([1.0b-5, I], [0, %i])", [["1/100000", "I_"], [0, "I"]], None),
        ("      [   1    - 2 ]¶(%o2) [            ]¶      [ x + 1  2 y ]", [[1, -2], ["x + 1", "2*y"]], None),
        ("      [   1     2    ]¶(%o1) [ - -  sin (t) ]¶      [   2          ]", [["-1/2", "sin(t)^2"]], None),
    ],
    "julia": [
        ("julia> A = [1 2; 3 4]¶2\xd72 Matrix{Int64}:¶ 1  2¶ 3  4", SQUARE, None),
        ("1\xd72 Matrix{Complex{Rational{Int64}}}:¶ 1//2+1//3*im  0//1-1//1*im", [["1/2 + I/3", "-I"]], None),
        ("2\xd72 Diagonal{Int64, Vector{Int64}}:¶ 1  \N{DOT OPERATOR}¶ \N{DOT OPERATOR}  2", DIAGONAL, None),
        *((f"{kind}[1 2; 3 4]", SQUARE, None) for kind in JULIA_TYPES.split()),
        ("Matrix{Rational{Int}}([1 2; 3 4])", SQUARE, None),
        ("Fq = GF(5)¶Fq[1 2; 3 9]", SQUARE, "GF(5)"),
        ("Any[2im^2 2(k + 1) big(2)^70]", [[-2, "2*k + 2", 2**70]], "QQ(I)(k)"),
        ("Rational{Int}[1//2 1]", [["1/2", 1]], None),
        ("[1 im; 2.0f0 1/2im]'", [[1, 2], ["-I", "I/2"]], None),
        ("[[1, 2] [3, 4]]", TURNED, None),
        ("[1; 2;; 3; 4]", TURNED, None),
        ('using Oscar¶K, a = finite_field(2, 2, "a")¶A = matrix(K, [a 3; 0 a^2])', [[2, 1], [0, 3]], "GF(4)"),
    ],
    "python": [
        ("np.array([[1j, 2], [np.e, 1/2j]]).conj().T", [["-I", "exp(1)"], [2, "I/2"]], None),
        ("p = 5¶np.array([[1, 2], [3, 9]], dtype=np.uint8) % p", SQUARE, "GF(5)"),
        (
            "from sympy import *¶k = symbols('k', positive=True)¶Matrix([[E, sqrt(k**2)]])",
            [["exp(1)", "k"]],
            "QQ(k: positive, exp(1))",
        ),
        ("E, I = symbols('E I')¶Matrix([[E, I, exp(2)]])", [["E", "I_", "exp(2)"]], None),
        ("Matrix([[S(t), Derivative(S(t), (t, 2)), S('k')]])", [["S(t)", "Derivative(S(t), t, t)", "k"]], None),
        ("Matrix([1, 2])", [[1], [2]], None),
        ('import galois¶GF = galois.GF(2**8, irreducible_poly="x^8+x^4+x^3+x+1")¶GF([[2, 27]])', [[2, 27]], AES),
        ("Matrix([sqrt(2), 1])", [["sqrt(2)"], [1]], None),
        ("sp.Matrix([['k^2', 2**3]])", [["k^2", 8]], None),
        (">>> A¶Matrix([[a^2, 1],¶        [  0, a]], GF(2^3, a^3 + a + 1))", [[4, 1], [0, 2]], "GF(8)"),
        (f"GF = galois.GF(9)¶GF([[2{ALPHA} + 1, 2]], order=3^2)", [[7, 2]], "GF(9)"),
        (f"GF([[{ALPHA}^2, {ALPHA}]], order=7)", [[2, 3]], "GF(7)"),
    ],
    "giac": [("matrix[[i, e]]", [["I", "exp(1)"]], None)],
    "latex": [
        (
            r"\begin{pmatrix} \cos\theta\sin\phi & \sin^2 2\omega t \end{pmatrix}",
            [["cos(theta)*sin(phi)", "sin(2*omega*t)^2"]],
            None,
        ),
        (
            r"\begin{pmatrix} e^{-t}\cos t & \cos\frac{\pi}{3} & e \end{pmatrix}",
            [["exp(-t)*cos(t)", "1/2", "exp(1)"]],
            None,
        ),
        (r"\begin{pmatrix} f(t) & a(b+c) & e \end{pmatrix}", [["f(t)", "a*b + a*c", "e"]], None),
        (r"Over $\mathbb{F}_7$, let $A = \begin{pmatrix} 9 & 1 \end{pmatrix}$.", [[2, 1]], "GF(7)"),
        (r"\begin{pmatrix} te^{t} \\e^{t} \\ rcos(t) \end{pmatrix}", [["t*exp(t)"], ["exp(t)"], ["r*cos(t)"]], None),
        (r"\begin{pmatrix} 1 \\e^{t} \end{pmatrix}", [[1], ["exp(t)"]], None),
        (r"\begin{pmatrix} 9 & 1 \end{pmatrix} \in M_{1,2}(\mathbb{F}_7)", [[2, 1]], "GF(7)"),
        (r"\begin{pmatrix} 9 & 1 \end{pmatrix} \in \mathbb{F}_7^{1 \times 2}", [[2, 1]], "GF(7)"),
        (r"\begin{pmatrix} 9 \end{pmatrix} \in \mathrm{GL}_1(\mathbb{Z}/7\mathbb{Z})", [[2]], "GF(7)"),
        (r"\begin{pmatrix} 9 \end{pmatrix} \in M_1(\mathbb{Q})", [[9]], None),
        (r"\begin{pmatrix} a_{n+1} \end{pmatrix}", [[sympy.Symbol("a_{n+1}")]], None),
        (r"\pmatrix{ {1 \over 2} & 2\*x \cr }", [["1/2", "2*x"]], None),
    ],
    None: [
        ("a = 2¶b = a + 1¶A = [[a, b, c]]¶print(A)", [[2, 3, "c"]], None),
        ("[[E, exp(2)]]", [["exp(1)", "exp(2)"]], None),
        ("[E, exp(2); 1, 0]", [["E", "exp(2)"], [1, 0]], None),
        ("{{0x02, 0x1f}, {1e-3, 4}};", [[2, 31], ["1/1000", 4]], None),
        ("k = 2*2¶1 2¶3 k", SQUARE, None),
        ("1//2,3", [["1/2", 3]], None),
        ("[[0o17, 1_000]]", [[15, 1000]], None),
        ("f(t),1¶0,g(t)", [["f(t)", 1], [0, "g(t)"]], None),
        ("1.0 E-5, 2¶3, 4", [["1/100000", 2], [3, 4]], None),
        ("Matrix over GF(5)¶1 2¶3 9", SQUARE, "GF(5)"),
        ("GF(5)¶[[1, 2], [3, 9]]", SQUARE, "GF(5)"),
        ("Over F_5¶1,2¶3,9", SQUARE, "GF(5)"),
        ("Generator (mod 5)¶[[1, 2], [3, 9]]", SQUARE, "GF(5)"),
        ("field: GF(2)¶11¶01", [[1, 1], [0, 1]], "GF(2)"),
        ("k = 3¶1 2¶k 4", SQUARE, None),
        *(
            (f"{title}¶1,2¶3,4", SQUARE, None)
            for title in (
                "n = 2",
                "x=1,x=2",
                "F_1,F_2",
                "== Results ==",
                "Magnetic field of 5 T",
                "Shear modulus 79",
                "Permutation Matrix",
                "> print(m)",
                "Group(s) here",
            )
        ),
        ("t=0,1,2¶t=1,3,4", SQUARE, None),
    ],
}
CASES = [(syntax, text.replace("¶", "\n"), *rest) for syntax, cases in READ.items() for text, *rest in cases]
#: Each text, and what its refusal must name.
REFUSED = {
    "sage: random_matrix(GF(7), 2)¶[1 2]¶[3 4]": "random_matrix",
    'load("definitions.sage")¶matrix([[1]])': "load",
    "K.<a> = GF(9, modulus='random')¶matrix(K, [[a]])": "'random'",
    "K.<a> = GF(4)¶L.<b> = GF(9)¶matrix([[a, b]])": "over both",
    "R = Qp(5)¶matrix([[1]])": "Qp",
    "matrix(QQ, [[1]], implementation=other)": "implementation",
    "matrix([[1, 2], [3, 4]]).inverse()": "inverse",
    "companion_matrix([1, 2, 1])": "companion_matrix",
    "sage: matrix(GF(7), [[1, 2]])¶[1 3]": "not exactly the one",
    "SymmetricMatrix([1, 2, 3]);": "SymmetricMatrix",
    " . 1¶ 1 .": "Give the field",
    "[ [ a, !Z(2)^0 ] ]": "Give the field",
    "[ [ 0z, z0, 213+123z ] ]": "short view",
    "(1,2)(3,4)": "cycles",
    "matrix over Integers mod 6:¶[ [ 1 ] ]": "order 6",
    "a = ffgen(9, 'a); [a, 1; 0, a]": "ffgen",
    "[Mod(1, 7), 5 % 3]": "unexpected '%'",
    "A = [1 2];¶B = [A; A];": "blocks",
    "[2^3^2 1]'": "power of a power",
    "[[1 2i]' [3 4]']": "block",
    "int8([300 1])": "int8",
    "diag([1 2], 1)": "argument '1'",
    "toeplitz([1 2], [1 3])": "toeplitz",
    "Columns 1 through 2¶1 2¶Column 4¶3": "does not follow column 2",
    "S =¶   (1,1)   5¶   (2,2)   1": "does not state its size",
    "{{1, 2}, {3, 4}} // Inverse": "Inverse",
    "ToeplitzMatrix[{1, 2}, {1, 3}]": "ToeplitzMatrix",
    "{{Mod[5, 3]}}": "Mod",
    "{{2E-1}}": "is a product there",
    "{{k}} /. k -> 1": "follows the matrix",
    r"\begin{pmatrix} \cos\theta\,r \end{pmatrix}": "where a function's argument ends",
    "{{Floor[x]}}": "Floor",
    "{{EulerGamma}}": "EulerGamma",
    r"{{\[Gamma][t]}}": "gamma",
    "Matrix([[1, 2], [3, 4]], scan=columns)": "scan=columns",
    "modulus: 7$ matrix([1, 2], [3, 4]);": "modulus",
    "matrix([(-8)^(1/3)], [1])": "real root",
    "3\xd73 Matrix{Int64}:¶ 1  2¶ 3  4": "said to be 3 x 3",
    "1\xd72 Matrix{FqFieldElem}:¶ 1  2": "FqFieldElem",
    "np.array([[0.5]], dtype=int)": "type int",
    "np.array([[7//2]])": "unexpected '//'",
    "[[1, 2], [3, 9]] % p": "'p'",
    "Matrix([[k(k + 1)]])": "'k' is not a known function",
    "Matrix([[f(t), f]])": "both as a function and as a parameter",
    "[[x', 1]]": "unexpected",
    "[[a]]¶a = 2": "defined after",
    "Matrix over GF(4)¶1 2¶3 0": "Give the field",
    "modulus = 7¶[[1, 9]]": "does not use",
    "rows = [[1]]¶rows *= 2¶print(rows)": "assignment",
    "A = inverse {{1, 2}, {3, 4}}": "inverse",
    "K.<a> = GF(7, modulus='primitive')¶matrix([[a]])": "prime field",
    "p = 7¶1 2¶3 9": "does not use 'p = 7'",
    "Rates at T = 300¶1,2¶3,4": "assignment",
    r"\begin{pmatrix} \cos\pi/3 \end{pmatrix}": "where a function's argument ends",
    r"\begin{pmatrix} \sin^{-1} x \end{pmatrix}": "inverse",
    r"\begin{pmatrix} 2^10 \end{pmatrix}": "first digit",
    r"\begin{pmatrix} f(t+1) \end{pmatrix}": "value of f or a product",
    r"Let $k = 2$ and $A = \begin{pmatrix} k \end{pmatrix}$.": "gives k a value",
    '{"matrix": [[1]], "modulus": 7}': "modulus",
    # Numerals and operators that the system lacks, or reads in another way
    **dict.fromkeys(("matrix(ZZ, [[7//2]])", "matrix(QQ, 1, 1, [7//2])", "[[7//2, 1]]"), "unexpected '//'"),
    **dict.fromkeys(("{{5e-1}}", "{{1.5e3}}", "{{0x1f, 1}}"), "is a product there"),
    **dict.fromkeys(("[2^3^2 1]", "[2^sqrt(4)^2 1]'", "[[2^3^2]] * Z(5)"), "power of a power"),
    **dict.fromkeys(("Any[1/2k 1]", "matrix[[2^3k]]", "matrix(SR, [[2k]])", "<2(k + 1), 1>"), "no operator before"),
    **dict.fromkeys(("[1 -2, 3]", "[1 -2, 3 -4; 5 -6, 7 -8]"), "parts two entries in MATLAB"),
    "np.array([[2^3]])": r"unexpected '\^'",
    "matrix[[010]]": "octal",
    "[5d-1 1]": "multiple of d",
    "{{a_1}}": "pattern",
    "{{sqrt(2)}}": "is a product",
    "Any[1/(2 + 3)//4 1]": "takes it first",
    "Any[10^20 1]": "overflow",
    "Any[-0x01 1]": "0x01",
    "[[E(3)^(1/2)]]": "only where y is an integer",
    "[2^Mod(9, 7)]": "exponent",
    "matrix(AA, [[(-8)^(1/3)]])": "real root",
    "matrix([(1 - sqrt(2))^(1/3)], [1])": "real root",
    "K.<a> = GF(4)¶matrix(K, [[0x3]])": "hexadecimal",
    "np.array([[1, 9]]) % 5 + 2": "follows the matrix",
    "np.array([[1/2]]) % 7": "no integer",
    "np.array([[1, 2]] * 2)": "repeats a list",
    "k = 2$ matrix([k], [1])$": "not understood in Maxima",
    "w = k + 1; k = 2; {{w}}": "defined after a value",
    r"\begin{pmatrix} 1/2\pi \end{pmatrix}": "where its denominator ends",
    r"\begin{pmatrix} \sqrt[3]{-8} \end{pmatrix}": "real root",
    # Prefixes, names and functions that it lacks
    "MS = MatrixSpace(GF(7), 2)¶MS.diagonal_matrix([1, 8])": "MS.diagonal_matrix",
    "import mpmath¶mpmath.matrix([1, 2])": "mpmath.matrix",
    "sp.diag([1, 2])": "a column in SymPy",
    "Matrix(GF(7), 2, [1, 2, 3, 4, 5, 6]);": "6 are listed",
    "Mat([[1, 2], [3, 4]])": "row of vectors",
    "Mod7[1 2; 3 4]": "Mod7",
    "np.array([[math.tau, np.sinc(1)]])": "unexpected '.'",
    "sp.Matrix([[Symbol('pi')]])": "Symbol",
    "from math import pi as p¶np.array([[p]])": "renames",
    "[sinc(1) 2]": "sinc",
    "matrix(SR, [[QQ(1, 2)]])": "QQ",
    "matrix(SR, [[beta(a, b)]])": "beta",
    **dict.fromkeys(("{{pi}}", "Mat([pi])", "matrix[[I]]", "[[I]] * Z(5)"), "is no constant"),
    **dict.fromkeys(("[i 1; 1 -i]", "[[1 + i]]", "Matrix([[i]])", "i,1¶1,2", "[i 1]'"), "i is ambiguous"),
    "[j 1; 1 -j]": "imaginary unit or a parameter",
    "[[e^(-t)]]": "e is ambiguous",
    r"\begin{pmatrix} 9 \end{pmatrix} \in M_1(K)": "follows the matrix",
}


@pytest.mark.parametrize(("syntax", "text", "rows", "field"), CASES, ids=[f"{c[0]}: {c[1][:40]}" for c in CASES])
def test_a_text_means_what_it_means_in_its_system(syntax, text, rows, field):
    wanted = Matrix(rows, field and parse_field(field))
    for found in (parse_matrix(text), parse_matrix(text, syntax=syntax), parse_matrix(text, wanted.field)):
        assert found.field == wanted.field and found == wanted


@pytest.mark.parametrize(("text", "words"), REFUSED.items())
def test_what_is_not_understood_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=words):
        parse_matrix(text.replace("¶", "\n"))


@pytest.mark.parametrize("text", ["matrix([[a,b,c],[d,e,f],[g,h,i]])", r"a&b&c \\ d&e&f \\ g&h&i"])
def test_e_and_i_are_letters_in_a_matrix_of_the_alphabet(text):
    assert parse_matrix(text).field.names == tuple("abcdefghi")


@pytest.mark.parametrize(
    ("text", "name"), [("{{E}}", "E"), ("matrix(SR, [[e]])", "e"), ("[Pi, 1; 0, 1]", "Pi"), ("[i 2i]", "i")]
)
def test_a_name_of_the_given_field_is_no_constant(text, name):
    field = parse_field(f"QQ({name})")
    assert parse_matrix(text, field)[0, 0] == field.generators[name]


def test_the_system_says_what_a_lone_i_is():
    assert parse_matrix("[i, j]", syntax="octave") == Matrix([["I", "I"]])
    for a in (parse_matrix("[i, 1]", syntax="pari"), parse_matrix("Mat([i, 1])"), parse_matrix("{{i, 1}}")):
        assert a == Matrix([["i", 1]], parse_field("QQ(i)"))


@pytest.mark.parametrize(
    ("text", "field", "rows"),
    [
        ("sage: A¶[1 2]¶[3 4]", "GF(5)", SQUARE),
        ("sage: A¶[a -1]", "QQ(a, a^2 - 2)", [["a", -1]]),
        ("[z2 z2 + 1]¶[0 1]", "GF(4)", [[2, 3], [0, 1]]),
        ("> A;¶[1 2]¶[3 4]", "GF(5)", SQUARE),
        ("[F.1 F.1^2]¶[0 $.1]", "GF(4)", [[2, 3], [0, 2]]),
        ("gap> Display(m);¶ 1 2¶ 3 4", "GF(5)", SQUARE),
        ("[ [ a, a+Z(2)^0 ] ]", "GF(4)", [[2, 3]]),
        ("? m¶%1 = [a, a + 1; 0, 1]", "GF(4)", [[2, 3], [0, 1]]),
        ("GF([[2, 27]], order=2^8)", AES, [[2, 27]]),
    ],
)
def test_a_printout_that_does_not_show_its_field_needs_it_given(text, field, rows):
    text, field = text.replace("¶", "\n"), parse_field(field)
    with pytest.raises(InputError, match="Give the field"):
        parse_matrix(text)
    assert parse_matrix(text, field) == Matrix(rows, field)


@pytest.mark.parametrize(
    "text",
    [
        "A =¶¶    0.3333    0.5000",
        "A =¶   3.3333e-01   5.0000e-01",
        "array([[0.33333333, 0.5       ]])",
        "[[0.33333333 0.5       ]]",
        "1\xd72 Matrix{Float64}:¶ 0.333333  0.5",
        "Out[1]= {{0.333333, 0.5}}",
    ],
)
def test_a_decimal_that_a_printout_may_have_rounded_needs_a_rule(text):
    text = text.replace("¶", "\n")
    with pytest.raises(InputError, match="may have rounded") as caught:
        parse_matrix(text)
    tolerance = float(str(caught.value).rpartition("=")[2])
    assert parse_matrix(text, floats=tolerance) == Matrix([["1/3", "1/2"]])
    assert parse_matrix(text, floats="exact")[0, 0].denominator % 10_000 == 0


@pytest.mark.parametrize(
    ("text", "syntax", "entries"),
    [
        *(("[[2, 3]]", syntax, [0, 1]) for syntax in ("gap", "sage", "giac")),
        ("[2, 1/3]", "pari", [0, 1]),
        ("Matrix(1, 2, [2, -3]);", "magma", [0, 1]),
        ("rec(generators := [[[2, 3]]]);", None, [0, 1]),
        ("[[2*a + 3, 1]]", None, [1, 1]),
        *(("[2 3]", syntax, [2, 3]) for syntax in (None, "matlab", "julia")),
        ("[[0x2, -1]]", None, [2, 1]),
        ("[[2, -1]]  # fieldjordan: over GF(4)", None, [2, 1]),
    ],
)
def test_an_int_is_digits_or_a_multiple_of_one_as_its_text_says(text, syntax, entries):
    assert parse_matrix(text, GF(4), syntax=syntax) == Matrix([entries], GF(4))


@pytest.mark.parametrize("text", ["[[2, -1]]", "[[2 + 1]]", "2*[[1, 1]]", "{{2, 1/3}}", "[[2*0x2]]"])
def test_an_int_that_may_be_either_is_refused(text):
    with pytest.raises(InputError, match="is ambiguous"):
        parse_matrix(text, GF(4))


def test_the_functions_that_a_system_must_list_are_all_of_ours():
    assert set(OURS.split()) >= sympy_text._RESERVED


def test_the_named_system_decides_what_brackets_mean():
    assert parse_matrix("[[1, 2], [3, 4]]", syntax="matlab") == Matrix([[1, 2, 3, 4]])
    assert parse_matrix("[k -1, 2]", syntax="matlab") == Matrix([["k", -1, 2]])
    assert parse_matrix("[k -1, 2]", syntax="pari") == Matrix([["k - 1", 2]])
    assert parse_matrix("[1, 2]", syntax="julia") == Matrix([[1], [2]])
    for text, syntax in (
        ("{{1}}", "pari"),
        ("[1; 2]", "sage"),
        ("[[1]]", "mathematica"),
        ("1 2", "sms"),
        ("1", "fortran"),
    ):
        with pytest.raises(InputError, match=r"is not|unknown syntax"):
            parse_matrix(text, syntax=syntax)


@pytest.mark.parametrize("unicode", [True, False])
def test_what_sympy_draws_is_read(unicode):
    k, t = sympy.symbols("k t")
    a = sympy.Matrix([[k**2 - 1, -k / (k + 1), sympy.cos(t) ** 2], [sympy.Rational(-1, 3), 1 / k**2, 2 * k * t**3]])
    assert parse_matrix(sympy.pretty(a, use_unicode=unicode)) == Matrix(a)


@pytest.mark.parametrize("style", ["int", "poly", "power"])
@pytest.mark.parametrize("field", [GF(7), GF(8), GF(9), GF(256, irreducible_poly=0x11B)], ids=str)
def test_what_galois_prints_is_read(field, style):
    a = Matrix([[0, 1, 2], [3, 5, 6]], field)
    with field.galois.repr(style):
        shown, printed = repr(a.to_galois()), str(a.to_galois())
    assert parse_matrix(shown, field) == a and (field.degree > 1 or parse_matrix(shown) == a)
    assert field.order == 256 or parse_matrix(printed, field) == a


def test_a_tolerance_is_relative_to_the_largest_entry_of_the_text():
    assert parse_matrix("1000.0000001 1e-9\n0.3333333334 1", floats=1e-9) == Matrix([[1000, 0], ["1/3", 1]])


def test_an_undefined_function_is_read_in_an_entry_of_matrix_too():
    t = sympy.Symbol("t")
    assert Matrix([["f(t)"]]).to_sympy() == sympy.Matrix([sympy.Function("f")(t)])
    with pytest.raises(InputError, match=r"column 1: 'f' is used both"):
        Matrix([["f(t)", "f"]])


def test_julias_type_is_found_before_a_long_literal():
    assert parse_matrix("Int[" + "1 " * 9000 + "]") == Matrix([[1] * 9000])
