import json
import os
import signal
import subprocess
import sys
from importlib.metadata import version

import pytest

import fieldjordan as fj
from fieldjordan.cli import main

COMMAND = [sys.executable, "-m", "fieldjordan"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(words), *capsys.readouterr())


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("jordan", fj.jordan_form),
        ("rational", fj.rational_jordan_form),
        ("pseudo", fj.pseudo_rational_form),
        ("frobenius", fj.frobenius_form),
    ],
)
def test_a_subcommand_prints_and_saves_what_its_call_returns(name, call, run):
    form = call([[0, 2], [1, 0]], fj.GF(5))
    assert run(name, "[0 2; 1 0]", "--field", "GF(5)") == (0, f"{form}\n", "")
    assert run(name, "[0 2; 1 0]", "--field", "GF(5)", "--format", "json", "-o", "r.json") == (0, "", "")
    assert fj.load("r.json") == form


def test_verify_tells_right_from_wrong_from_malformed(run, tmp_path):
    record = json.loads(run("rational", "[[1,1],[1,1]]", "--format", "json")[1])
    for change, status in (({}, 0), ({"A": [["1", "1"], ["1", "2"]]}, 1), ({"version": 2}, 2)):
        (tmp_path / "r.json").write_text(json.dumps(record | change))
        assert run("verify", "r.json")[0] == status


@pytest.mark.parametrize("form", ["text", "latex"])
def test_shortened_output_says_so_and_a_file_is_whole(form, run, tmp_path):
    literal = fj.format_matrix(fj.random_matrix(fj.GF(7), 25, seed=0), "pari")
    assert "--full" in run("frobenius", literal, "--format", form)[1].splitlines()[-1]
    whole = run("frobenius", literal, "--format", form, "--full")[1]
    run("frobenius", literal, "--format", form, "--output", "out")
    assert (tmp_path / "out").read_text() == whole and "..." not in whole and "dots" not in whole


def test_a_long_entry_is_whole_in_a_file(run, tmp_path):
    assert "--full" in run("jordan", "[[7^200]]")[1]
    run("jordan", "[[7^200]]", "-o", "out")
    assert f"J = [[{7**200}]]" in (tmp_path / "out").read_text()


def test_options_reach_the_library(run):
    assert "Hessenberg" in run("jordan", "[[1]]", "--method", "hessenberg")[1]
    assert "x - 1/3" in run("jordan", "0.333333333333333", "--floats", "nearest")[1]
    assert "P A P^-1" in run("frobenius", "[[1]]", "--convention", "pari")[1]
    assert run("convert", "1 2; 3 4", "--format", "mathematica")[1] == "{{1, 2}, {3, 4}}\n"
    assert run("--version")[1] == f"fieldjordan {version('fieldjordan')}\n"
    assert "examples:" in run("--help")[1] and "example:" in run("pseudo", "--help")[1]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ((), "--help"),
        (("jordan", "[[1]]", "--method", "guess"), "invalid choice"),
        (("jordan", "data (1).csv"), "no such file"),
        (("jordan", "[[1, 2]]"), "square"),
        (("jordan", "[[0.333333333333333]]"), "--floats nearest"),
        (("jordan", "[[0,2],[1,0]]", "--no-extend"), "'fieldjordan rational'"),
        (("jordan", "[[1]]", "--field", "GF(2^1000000000)"), "too large"),
        (("jordan", "[[1]]", "-o", "nowhere/out"), "cannot write"),
        (("jordan", "[[1]]", "--convention", "gap", "--format", "json"), "--convention"),
        (("jordan", "[[\x1b[2J]]]"), "unexpected"),
    ],
)
def test_bad_input_is_one_line_in_the_commands_own_words(words, said, run):
    status, out, err = run(*words)
    assert (status, out) == (2, "") and said in err and err[:-1].isprintable()


def test_standard_input_may_be_utf_16_and_start_up_is_light():
    code = "import sys; from fieldjordan.cli import main; main(['rational', '-']); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], input="0,2\n1,0".encode("utf-16"), capture_output=True)
    assert b"x^2 - 2" in done.stdout and not {b"numpy", b"sympy", b"galois", b"numba"} & set(done.stdout.split())


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "jordan", "[[1]]"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_ctrl_c_is_quiet(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    process = subprocess.Popen(
        [*COMMAND, "jordan", tmp_path / "pipe"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job inherits "ignore".
    )
    with open(tmp_path / "pipe", "w"):  # This returns once the command is reading.
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == b"" and process.returncode == -signal.SIGINT


def test_a_lone_i_is_refused_until_the_system_is_named(run):
    status, _, said = run("convert", "[i 0; 0 1]")
    assert status == 2 and "i is ambiguous" in said
    assert run("order", "[i 0; 0 1]", "--syntax", "matlab") == (0, "4\n", "")


@pytest.mark.parametrize(
    ("words", "ending"),
    [
        (("jordan", "[[0,2],[1,0]]", "--no-extend"), "Use 'fieldjordan rational', or leave out --no-extend"),
        (("rational", "[[0,1],[1,1]]", "--field", "GF(2)", "--method", "faddeev"), "Use --method hessenberg"),
        (("rational", "[[1,0],[0,0.33333333333333]]"), "such as --floats 1e-10"),
        (("real", "[[0,1],[k,0]]"), "--assume \"0 < z < 1\", or use 'fieldjordan jordan'"),
        (("cases", "[[a,b],[c,d]]", "--steps", "5"), "--steps 50"),
        (("order", "[[0]]"), "Use --eventual (eventual_period)"),
    ],
)
def test_a_way_out_is_in_the_words_of_the_command(words, ending, run):
    status, _, error = run(*words)
    assert status == 2 and error.endswith(f"{ending}\n")


def test_a_users_own_words_in_an_error_are_not_reworded(run):
    assert "'frobenius_form'" in run("rational", "[[frobenius_form]]", "--field", "GF(2)")[2]
