import json

from fieldjordan.cli import main

ROWS = "[[2, 1, 0], [0, 2, 0], [0, 0, 2]]"


def test_the_invariants_are_printed_expanded(capsys):
    assert main(["invariants", ROWS]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[1:] == [
        "characteristic polynomial x^3 - 6*x^2 + 12*x - 8",
        "minimal polynomial x^2 - 4*x + 4",
        "rank 3",
        "determinant 8",
        "invariant factors x - 2, x^2 - 4*x + 4",
        "elementary divisors (x - 2)^2, x - 2",
    ]


def test_the_invariants_as_json_depend_on_the_field(capsys):
    assert main(["invariants", ROWS, "--field", "GF(2)", "--format", "json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["rank"], record["determinant"], record["elementary_divisors"]) == (1, "0", [["x", 2], ["x", 1]])
