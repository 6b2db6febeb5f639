"""Texts that mix the numerals, operators and calls of all systems mean here what each program says, or are refused."""

import cmath
import random
import re

import pytest

from fieldjordan import FieldJordanError, parse_matrix
from tests.io.pasted import programs
from tests.io.pasted.programs import K, Value, needs

USUAL = ["2", "3", "5", "8", "k"]
NUMERALS = "0 1 010 0.5 .5 2. 1.5e2 5e-1 5E-1 2e1 5d-1 1.5D+1 5f-1 2.0f0 5b-1 0x1f 0b11 0o17 1_0 2*^1 2i 2j 2im 2r 2L"
NAMES = "i j I e E pi Pi im %i %pi %e true np.pi np.e sp.I"
OPERATORS = ["+", "-", "*", "/", "^", " + ", " - ", " * ", " / "]
RARE_OPERATORS = ["", " ", " -", " // ", " mod ", *re.findall(r"\S+", r"** // % .* ./ .^ -- ^- *- /- \ ^^ .")]
FUNCTIONS = "sqrt Sqrt cbrt exp Exp log Log ln abs Abs sin cos acot sinc gamma conj real re big np.sqrt np.sinc QQ ZZ E"
BINARY_FUNCTIONS = "log Log root mod Mod Rational QQ complex atan2 binomial"

#: For each syntax: its command, and texts that show whose they are. One after ? needs its syntax named.
FRAMES = {
    "pari": (
        "gp",
        """Mat([@, 1; 2, 3])¦[@, 1; 2, 3]~¦?[@, 1]¦[@, 1; 2, 3] * Mod(1, 7)¦Mod([@, 1; 2, 3], 7)¦[@, 1; 2, 3]~ * @
        ¦matdiagonal([@, 2])¦Mat([[@, 1]~, [2, 3]~])¦Mat([[@, 1], [2, 3]])¦Mat(@)¦[Mod(@, 7), 1; 2, 3]
        ¦a = ffgen((x^2 + 2*x + 2)*Mod(1, 3), 'a); [a*(@), 4; 0, a^@]¦w = @; mattranspose([w*2, 1; 2, 3])""",
    ),
    "gap": (
        "gap",
        """?[[@, 1], [2, 3]]¦TransposedMat([[@, 1], [2, 3]])¦[[@, 1], [2, 3]] * One(GF(7))¦[[@, 1], [2, 3]] * Z(9)^@
        ¦DiagonalMat([@, 2])¦@ * IdentityMat(2)¦[[Z(9)*@, 4*Z(3)], [Z(9)^@, 0*Z(3)]]¦[[E(3)^@, 1], [2, 3]]""",
    ),
    "matlab": (
        "octave",
        """[@ 1; 2 3]'¦[@, 1; 2, 3].'¦?[@ @]¦?[1 @, 2]¦[1 2i; 3 @]¦int8([@ 1; 2 3])¦diag([@ 2])¦?[[@; 1] [2; 3]]
        ¦@ * eye(2)¦[1 2; 3 4]' / @¦int8([1 2; 3 4]) * @¦[1.5 +2.5j @]""",
    ),
    "maxima": (
        "maxima",
        """matrix([@, 1], [2, 3])¦transpose(matrix([@, 1], [2, 3]))¦@ * matrix([1, 2], [3, 4])
        ¦matrix([1, 2], [3, 4]) / @¦matrix([(-@)^(1/3), 1], [2, 3])""",
    ),
    "giac": (
        "giac",
        """matrix[[@, 1], [2, 3]]¦tran([[@, 1], [2, 3]])¦?[[@, 1], [2, 3]] % 7¦?[[@ % 7, 1], [2, 3]]¦?diag([@, 2])
        ¦?trn([[@, 1], [2, 3]])¦?@ * idn(2)¦?matrix(2, 2, [@, 1, 2, 3])¦tran([[1, 2], [3, 4]]) % 5 + 2""",
    ),
    "julia": (
        "julia",
        """Any[@ 1; 2 3]¦Number[@ 1; 2 3]'¦Rational{BigInt}[@ 1; 2 3]¦Int8[@, 1]¦?[@ @]¦[@; 1;; 2; 3]¦[1//2 @]
        ¦Matrix{ComplexF64}([@ 1; 2 3])¦Diagonal([@, 2])¦@ * Real[1 2; 3 4]¦[[@, 1] [2, 3]]¦Any[@^40 1]""",
    ),
    "sage": (
        "sage",
        """matrix(SR, [[@, 1], [2, 3]])¦matrix([[@, 1], [2, 3]]).T¦matrix(QQ, 2, [@, 1, 2, 3, 4, 5])
        ¦matrix(ZZ, [[@, 1]])
        ¦matrix(GF(7), 2, 2, [@, 1, 2, 3])¦K.<a> = GF(9)¶matrix(K, [[a*@, @], [4, a^@]])¦matrix(AA, [[(-@)^(1/3), 1]])
        ¦MS = MatrixSpace(GF(7), 2)¶MS.matrix([@, 1, 2, 9])¦MS = MatrixSpace(GF(7), 2)¶MS.diagonal_matrix([@, 9])
        ¦matrix(QQ, ncols=2, entries=[@, 1, 2, 3, 4, 5])¦diagonal_matrix(QQbar, [@, 2])¦@ * identity_matrix(GF(7), 2)
        ¦column_matrix(SR, 2, [@, 1, 2, 3, 4, 5])¦matrix(SR, [[@, 1]] * 2)¦w = @¶matrix(SR, [[2*w, 1]]).H""",
    ),
    "python": (
        "python3",
        """np.array([[@, 1], [2, 3]])¦sp.Matrix([[@, 1], [2, 3]]).T¦sp.Matrix([@, 1])¦sp.Matrix((@, 1))¦np.diag([@, 2])
        ¦sp.diag([@, 2])¦sp.diag(@, 2)¦@ * sp.eye(2)¦np.array([[@, 1]], dtype=np.int8)¦?[[@, 1], [2, 3]] * 2
        ¦sp.Matrix(2, 2, [@, 1, 2, 3]) / @¦sp.Matrix([['@', 1]])¦sp.Matrix(np.array([@, 1]))""",
    ),
    "mathematica": ("python3", "{{@, 1}, {2, 3}}"),
}


def expression(rng, brackets, depth=2):
    def part():
        return expression(rng, brackets, depth - 1)

    draw = rng.random() if depth else 0.3 * rng.random()
    if draw < 0.3:
        return rng.choice(USUAL if draw < 0.22 else NUMERALS.split() if draw < 0.27 else NAMES.split())
    if draw < 0.8:
        return part() + rng.choice(OPERATORS if draw < 0.65 else RARE_OPERATORS) + part()
    if draw < 0.9:
        return rng.choice(["-{}", "({})", "(-{})"]).format(part())
    if draw < 0.97:
        return rng.choice(FUNCTIONS.split()) + brackets.format(rng.choice(["", "-"]) + part())
    return rng.choice(BINARY_FUNCTIONS.split()) + brackets.format(f"{part()}, {part()}")


def ours(text, syntax):
    """Return our matrix, or None if we refuse the text or leave a name in it open, as in a printout."""
    try:
        a = parse_matrix(text, syntax=syntax)
        entries = a.to_sympy().subs("k", K)
        if entries.free_symbols or (a.field.characteristic and not hasattr(a.field, "order")):
            return None
        return Value(a.shape, a.field.characteristic, [complex(e.evalf()) for e in entries])
    except (FieldJordanError, TypeError):
        return None


def agree(one, other):
    pairs = zip(one.entries, other.entries, strict=False)
    return one[:2] == other[:2] and all(cmath.isclose(x, y, rel_tol=1e-6, abs_tol=1e-9) for x, y in pairs)


def readings(syntax, count, seed):
    """Return each generated text that we read, with our value and the program's."""
    rng = random.Random(seed)
    frames = [frame.strip().replace("¶", "\n") for frame in FRAMES[syntax][1].split("¦")]
    found = []
    for i in range(count):
        first, *rest = frames[i % len(frames)].split("@")
        text = first + "".join(expression(rng, "[{}]" if syntax == "mathematica" else "({})") + piece for piece in rest)
        for named in {syntax, syntax if text[0] == "?" else None}:
            if value := ours(text.removeprefix("?"), named):
                found.append((text.removeprefix("?"), value))
    values = getattr(programs, syntax)([text for text, _ in found])
    return [(*reading, value) for reading, value in zip(found, values, strict=True)]


@pytest.mark.parametrize("syntax", [pytest.param(syntax, marks=needs(FRAMES[syntax][0])) for syntax in FRAMES])
def test_a_generated_text_means_what_the_program_says_or_is_refused(syntax):
    compared = [reading for reading in readings(syntax, 200, seed=1) if reading[2]]
    assert [(text, own, theirs) for text, own, theirs in compared if not agree(own, theirs)] == []
    assert len(compared) > 60
