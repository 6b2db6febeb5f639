import re
import shutil
import subprocess

import pytest
import sympy

import fieldjordan as fj
from fieldjordan.io.latex import form_latex, matrix_latex
from tests.support import PAPER_SIXTH, BareField

HOSTILE = r"\input{secret}$ % & ^ ~ # é 漢"


class Loud(BareField):
    def __str__(self):
        return HOSTILE


def results():
    k, mass = sympy.Symbol("k", positive=True), sympy.Symbol("mass_of_b")
    return [
        fj.rational_jordan_form(PAPER_SIXTH),
        fj.jordan_form(PAPER_SIXTH),
        fj.jordan_form([[0, 0, 1], [1, 0, 1], [0, 1, 0]]),
        fj.jordan_form(sympy.Matrix([[k, mass], [1, sympy.Symbol("λ")]])),
        fj.jordan_form([["sqrt(2)", "I/2"], [0, "2^(1/3)"]]),
        fj.pseudo_rational_form([[2, 3], [1, 7]], fj.GF(256)),
        fj.frobenius_form([["t", 1], [1, "a"]], fj.parse_field("GF(4)(t)")),
        fj.rational_jordan_form(fj.random_matrix(fj.GF(7), 30, seed=0)),
        fj.frobenius_form([[10**5000, 1], [0, 1]]),
        fj.frobenius_form([[1, 2], [3, 4]], Loud(5)),
        fj.frobenius_form([]),
    ]


def test_the_blocks_of_j_are_ruled_off():
    text = form_latex(fj.rational_jordan_form(PAPER_SIXTH))
    assert "{c|c|cccc}" in text and text.count(r"\hline") == 2
    assert "{c|c|cc|cc}" in form_latex(fj.jordan_form(PAPER_SIXTH))


@pytest.mark.parametrize(
    ("entry", "latex"),
    [
        ("-3/4", r"-\frac{3}{4}"),
        ("(k - 1)/(w + 2)", r"\frac{k - 1}{w + 2}"),
        ("-k^2*w + 1", "-k^{2} w + 1"),
        ("alpha_1", r"\alpha_{1}"),
        ("input", r"\mathit{input}"),
        ("a_b_c", r"\mathit{a\_b\_c}"),
        ("-sqrt(2)/2", r"-\frac{\sqrt{2}}{2}"),
        ("2^(1/3)", r"\sqrt[3]{2}"),
        ("I", r"\mathrm{i}"),
    ],
)
def test_an_entry_is_set_as_mathematics(entry, latex):
    assert matrix_latex(fj.Matrix([[entry]])).splitlines()[1] == latex


def test_a_users_text_never_becomes_a_command():
    text = fj.frobenius_form([[1]], Loud(5))._repr_latex_()
    assert r"\input" not in text and not re.search(r"(?<!\\)[$%#]", text[1:-1])


def test_a_large_result_is_short_in_a_notebook():
    text = fj.frobenius_form(fj.random_matrix(fj.GF(7), 40, seed=0))._repr_latex_()
    assert r"\ddots" in text and "n = 40" in text and "block" in text and len(text) < 2000


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_every_kind_of_result_compiles(tmp_path):
    body = "\n".join(form._repr_latex_() + "\n\n" + form.A._repr_latex_() + "\n" for form in results())
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "results.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "results.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]
