import json

import pytest

import fieldjordan as fj
from fieldjordan.cli import main


def record(capsys, *words):
    assert main([*words, "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("words", "diagonal"),
    [
        (["[2 4; 6 8]"], ["2", "4"]),
        (["[2 4; 6 8]", "--field", "QQ"], ["2", "4"]),
        (["[2 4; 6 8]", "--variable", "s"], ["1", "1"]),
        (["[[s+1, 2], [0, s+1]]"], ["1", "s^2 + 2*s + 1"]),
        (["[[s+1, 2], [0, s+1]]", "--field", "GF(2)"], ["s + 1", "s + 1"]),
        (["[[s+a, 0], [0, s]]", "--field", "GF(4)"], ["1", "s^2 + a*s"]),
        (["[[s+k, 1], [0, s]]", "--variable", "s"], ["1", "s^2 + k*s"]),
        (["[[x+k, 1], [0, x]]", "--field", "GF(3)(k)"], ["1", "x^2 + k*x"]),
    ],
)
def test_smith_finds_the_ring(words, diagonal, capsys):
    assert record(capsys, "smith", *words)["diagonal"] == diagonal


def test_the_transforms_read_back(capsys, tmp_path):
    path = tmp_path / "m.csv"
    path.write_text("s + 1,s^2\n0,s + 1\n")
    found = record(capsys, "smith", str(path), "--transforms")
    m = fj.PolyMatrix(fj.read_matrix(path))
    assert fj.PolyMatrix(found["U"]) @ m @ fj.PolyMatrix(found["V"]) == fj.smith_form(m).D
    found = record(capsys, "kronecker", "[0 1 0; 0 0 2]", "[1 0 0; 0 0 1]")
    assert (found["column_indices"], found["blocks"], found["infinite"]) == ([1], [["x - 2", 1]], [])
    assert fj.Matrix(found["U"]) @ fj.Matrix([[0, 1, 0], [0, 0, 2]]) @ fj.Matrix(found["V"]) == fj.Matrix(
        [[0, 1, 0], [0, 0, 2]]
    )


@pytest.mark.parametrize("words", [["smith", "[[k*x]]", "--transforms"], ["kronecker", "[[1, k]]", "[[0, 1]]"]])
def test_latex_has_the_transforms(words, capsys):
    assert main([*words, "--format", "latex"]) == 0
    assert "& V = " in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["smith", "[[1/2]]"], "row 1, column 1: 1/2 is not an integer"),
        (["smith", "[[1, 1/x]]"], "row 1, column 2"),
        (["smith", "[[s, t]]"], "--variable t"),
        (["kronecker", "[[1]]", "[[1, 2]]"], "1 x 1"),
        (["order", "[[1]]", "--field", "GF(6)"], "--modulus 6"),
    ],
)
def test_bad_input_has_the_status_2(words, message, capsys):
    assert main(words) == 2 and message in capsys.readouterr().err


def test_order_takes_a_modulus(capsys):
    assert record(capsys, "order", "[[2,1],[1,1]]", "--modulus", "124") == {"order": 15}
