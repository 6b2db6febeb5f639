import re
import shutil
import subprocess

import pytest
import sympy

import fieldjordan as fj
from fieldjordan.forms.reports.latex import form_latex
from fieldjordan.io.writers.latex import matrix_latex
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


def other_results():
    cases = fj.jordan_cases([["a_b_c^3/m", "a_b_c"], [0, "b^3 + sqrt(w)"]])
    cubic = fj.jordan_form([[1, 1, 0], [1, 0, 1], [0, 1, 2]])
    steps = [form.explain() for form in results() if form.A.shape[0] < 10]
    bases = [cubic.orthonormal(), fj.jordan_form([[0, "I"], ["I", 0]]).orthonormal()]
    return [cases, cases[-2].form, *steps, *bases, fj.comatrix(cubic.A), fj.comatrix(PAPER_SIXTH), fj.charpoly(cubic.A)]


def test_named_roots_have_the_numbers_and_values_of_the_text_form():
    form = fj.jordan_form([[0, 0, 1], [1, 0, 1], [0, 1, 0]])
    assert "r2 = root(x^3 - x - 1, 2) ~ -0.662359 - 0.56228*I" in str(form)
    legend = r"\lambda_{2} = \operatorname{root}\left(x^{3} - x - 1, 2\right) \approx -0.662359 - 0.56228\, \mathrm{i}"
    assert legend in form._repr_latex_()


def test_a_polynomial_and_a_comatrix_are_typeset():
    comatrix = fj.comatrix([["k/2", 1], [0, "x"]])
    assert r"x1} - \frac{k}{2}" in comatrix._repr_latex_()
    assert fj.Poly("x^2 - x/2", fj.QQ)._repr_latex_().strip("$").endswith(r"x^{2} - \frac{x}{2}")


def test_a_number_that_is_too_long_to_parse_is_still_set_as_mathematics():
    assert matrix_latex(fj.Matrix([[10 ** (10**6)]]) / 3).splitlines()[1].startswith(r"\frac{1000")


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
    body += "\n\n".join(result._repr_latex_() for result in other_results())
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "results.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "results.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]
