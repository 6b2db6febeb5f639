import pytest

from fieldjordan.cli import main

SPRING = "[[0,1],[-k/m,-c/m]]"


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ([], 0, "c^2 - 4*k*m = 0   (2)"),
        (["--forms"], 0, "Case 0, where c^2 - 4*k*m = 0: blocks (2)\nJordan form over QQ(c, m)"),
        (["--at", "c=2", "--at", "k=1/m"], 0, "Case 0"),
        (["--format", "latex"], 0, r"c^{2} - 4 k m = 0"),
        (["--steps", "10"], 2, "--steps 100"),
        (["--at", "c"], 2, "a name and a value"),
        (["--at", "m=0"], 2, "denominator"),
        (["--field", "GF(5)(c, k, m)"], 2, "characteristic 5"),
    ],
)
def test_the_command_prints_the_cases_or_says_why_not(options, status, words, capsys):
    assert main(["cases", SPRING, *options]) == status
    assert words in "".join(capsys.readouterr())
