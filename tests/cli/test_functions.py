"""The subcommands `exp`, `power` and `real`."""

import json

import pytest

from fieldjordan.cli import main


@pytest.fixture
def run(capsys):
    def command(*words):
        status = main(list(words))
        captured = capsys.readouterr()
        return status, captured.out + captured.err

    return command


def test_exp_prints_a_formula_or_numbers(run):
    assert "cos(2*s)" in run("exp", "[[0,1],[-4,0]]", "--variable", "s")[1]
    assert r"\cos" in run("exp", "[[0,1],[-4,0]]", "--format", "latex")[1]
    record = json.loads(run("exp", "[[0,k],[0,0]]", "--at", "t=1/2", "--at", "k=3", "--format", "json")[1])
    assert record["entries"] == [["1.0", "1.5"], ["0.0", "1.0"]]


def test_power_prints_a_formula_or_an_exact_power(run):
    assert json.loads(run("power", "[[1,1],[0,1]]", "--format", "json")[1])["entries"] == [["1", "n"], ["0", "1"]]
    assert "354224848179261915075" in run("power", "[[1,1],[1,0]]", "-k", "100")[1]
    assert run("power", "[[1,1],[0,1]]", "--field", "GF(7)", "-k", "10^30") == (0, "[[1, 1],\n [0, 1]]\n")
    assert r"\begin" in run("power", "[[2]]", "-k", "3", "--format", "latex")[1]


def test_real_prints_the_real_form(run):
    assert json.loads(run("real", "[[1,-2],[2,1]]", "--format", "json")[1])["J"] == [["1", "2"], ["-2", "1"]]
    assert run("real", "[[1,-2],[2,1]]")[1].startswith("Real Jordan form over QQ")


@pytest.mark.parametrize(
    "words",
    [
        ("exp", "[[t]]"),
        ("exp", "[[1]]", "--at", "t"),
        ("exp", "[[1]]", "--at", "s=1"),
        ("exp", "[[1]]", "--field", "GF(7)"),
        ("power", "[[1]]", "--field", "GF(7)"),
        ("power", "[[2]]", "-k", "1/2"),
        ("power", "[[2]]", "-k", "10^30"),
        ("real", "[[I]]"),
    ],
)
def test_bad_input_gets_one_line(run, words):
    status, text = run(*words)
    assert status == 2 and text.count("\n") == 1


def test_assumptions_choose_the_formula_and_settle_the_real_form(run):
    spring = "[[0,1],[-1,-2*z]]"
    assert "sin(" in run("exp", spring, "--assume", "z < 1")[1] and "--assume" in run("real", spring)[1]
    assert "sqrt(1 - z^2)" in run("real", spring, "--assume", "0 < z < 1")[1]


def test_rounded_floats_are_taken_as_they_are_but_not_for_a_limit(run):
    chain = "[[0.3333333333333333,0.6666666666666666],[0.5,0.5]]"
    assert (
        run("power", chain, "--at", "n=2")[0] == 0 and "--floats stochastic" in run("power", chain, "--at", "n=inf")[1]
    )
    assert "0.428571" in run("power", chain, "--at", "n=inf", "--floats", "stochastic")[1]
    assert "0.428571" in run("power", chain, "--at", "n=inf", "--floats", "nearest")[1]


def test_the_limit_keeps_parameters_that_get_no_value(run):
    chain = ("power", "[[1-p,p],[q,1-q]]", "--at", "n=inf")
    status, printed = run(*chain, "--assume", "0<p<1, 0<q<1")
    assert status == 0 and "[q/(p + q), p/(p + q)]" in printed
    assert "--assume" in run(*chain)[1]
