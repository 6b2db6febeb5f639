import json

import pytest

from fieldjordan import GF, Matrix
from tests.cli.test_structure import run as run

E, UP, DOWN = [[1, 0], [0, 0]], [[0, 1], [0, 0]], [[0, 0], [1, 0]]


def test_module_reads_one_generator_from_each_file(run, tmp_path):
    for name, images in (("g.m1", "2 1 3"), ("g.m2", "2 3 1")):
        (tmp_path / name).write_text("permutation degree=3\n" + images.replace(" ", "\n") + "\n")
    status, text = run("module", str(tmp_path / "g.m1"), str(tmp_path / "g.m2"), "--field", "GF(3)", "--format", "json")
    found = json.loads(text)
    assert status == 0 and found["series"] == [1, 2, 3]
    assert [(f["generators"], f["multiplicity"]) for f in found["factors"]] == [
        ([[["1"]], [["1"]]], 2),
        ([[["2"]], [["1"]]], 1),
    ]


def test_module_says_where_a_factor_splits(run):
    status, text = run("module", "[[0,1],[1,1]]", "--field", "GF(2)")
    assert status == 0 and "irreducible" in text and "extension of degree 2" in text


def test_module_prints_the_socle_radical_and_summands_that_are_asked_for(run):
    words = "module", "[[1,1,0],[0,1,0],[0,0,2]]", "--field", "GF(3)"
    assert "socle" not in run(*words)[1]
    status, text = run(*words, "--socle", "--radical", "--summands")
    assert status == 0 and text.splitlines()[-3:] == ["socle: dimension 2", "radical: dimension 1", "summands: 1 + 2"]
    found = json.loads(run(*words, "--radical", "--summands", "--format", "json")[1])
    assert found["radical"] == {"dimension": 1, "basis": [["1"], ["0"], ["0"]]} and "socle" not in found
    assert [part["dimension"] for part in found["summands"]] == [1, 2]


def test_similar_takes_two_lists_or_further_pairs(run):
    other = [[0, 2], [0, 0]]
    for words in ((str([E, UP]), str([E, other])), (str(E), str(E), "--and", str(UP), str(other))):
        status, text = run("similar", *words, "--field", "GF(5)", "--format", "json")
        p = Matrix(json.loads(text)["P"], GF(5))
        assert status == 0 and p.inverse() @ Matrix(UP, GF(5)) @ p == Matrix(other, GF(5)) and p[0, 1] == p[1, 0] == 0


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ((str([E, UP]), str([E, DOWN])), "no one P serves all"),
        ((str([E, UP]), str([E, E])), "characteristic polynomial differs in pair 2"),
        (("[[1,1],[0,1]]", "[[1,3],[0,1]]", "--field", "GF(7)", "--special"), "determinant 1"),
    ],
)
def test_similar_says_why_not(words, said, run):
    status, text = run("similar", *words)
    assert status == 1 and said in text


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("module", str(E)), "--field"),
        (("module", str(E), "[[1]]", "--field", "GF(2)"), "different sizes"),
        (("module", "missing.m1"), "missing.m1"),
        (("similar", str([E, UP]), str(E)), "different numbers of generators"),
        (("similar", str([E, UP]), "[[[1]],[[1]]]"), "different sizes"),
        (("similar", str([E, UP]), str([E, UP]), "--special"), "--special"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(words, said, run):
    status, text = run(*words)
    assert status == 2 and said in text
