import re

import pytest

import fieldjordan as fj
from tests.support import PAPER_SIXTH, BareField


def test_the_steps_show_the_comatrix_the_factors_the_ranks_and_the_chains():
    a = fj.Matrix([[3, 2, -2], [-1, 0, 1], [1, 1, 0]])
    form = fj.jordan_form(a)
    text = re.sub(r"\s+", "", str(form.explain()))
    expected = [f"B_1={a - 3 * a**0}", f"C_1={a - a**0}", "p(x)=(x-1)^3", ":3,1,0", "sizes2,1", "Av_2=v_2+v_1"]
    expected += [f"v_{j}=({','.join(map(str, column))})" for j, column in enumerate(form.P.T, 1)]
    assert [part for part in expected if re.sub(r"\s+", "", part) not in text] == []


@pytest.mark.parametrize(
    ("form", "words"),
    [
        (lambda: fj.jordan_form(PAPER_SIXTH), "the block at each root of Q has the size 2"),
        (lambda: fj.rational_jordan_form(PAPER_SIXTH), "the block has the exponent 2"),
        (lambda: fj.frobenius_form([[1, 2], [3, 4]], BareField(5)), "needs no factoring"),
        (lambda: fj.pseudo_rational_form([[0, "t"], [1, 0]], fj.parse_field("GF(2)(t)")), "Hessenberg"),
        (lambda: fj.jordan_form([["x", 1], [0, 2]]), "p(x1) = (x1 - 2) * (x1 - x)"),
        (lambda: fj.jordan_form([[0, 0, 1], [1, 0, 1], [0, 1, 0]]), "A v_1 = r1 v_1"),
        (lambda: fj.jordan_form([[0, 2], [1, 0]]).over_splitting_field(), "sqrt(2)"),
        (lambda: fj.jordan_form([["k", 1], [1, 0]]).over_splitting_field(), "assuming"),
        (lambda: fj.jordan_form([[1]], check=False), "not verified"),
        (lambda: fj.jordan_form([]), "The result"),
    ],
)
def test_every_kind_of_form_is_explained(form, words):
    steps = form().explain()
    assert words in str(steps) and steps.to_latex().startswith(r"\begin{aligned}")


def test_a_large_form_is_not_explained():
    with pytest.raises(fj.LimitError, match="n = 20"):
        fj.jordan_form(fj.Matrix.identity(fj.QQ, 21)).explain()
