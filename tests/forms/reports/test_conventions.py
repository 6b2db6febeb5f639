import shutil
import subprocess

import pytest

import fieldjordan as fj
from tests.support import PAPER_SIXTH

FORMS = [fj.jordan_form, fj.rational_jordan_form, fj.pseudo_rational_form, fj.frobenius_form]
LINKED = [[0, 2, 1, 0], [1, 0, 0, 1], [0, 0, 0, 2], [0, 0, 1, 0]]


@pytest.mark.parametrize("call", FORMS)
@pytest.mark.parametrize("field", [fj.QQ, fj.GF(5)])
def test_each_layout_satisfies_its_relation_and_unpacks_in_its_order(call, field):
    form = call(PAPER_SIXTH, field)
    a = form.A
    for system in ("sympy", "giac"):
        assert tuple(form.convention(system)) == (form.P, form.J)
    assert tuple(form.convention("Sage")) == (form.J, form.P)
    for system in ("pari", "gap", "hecke"):
        j, p = layout = form.convention(system)
        assert p @ a @ p.inverse() == j and layout.relation == "P A P^-1 = J"


def test_gap_has_coefficients_in_the_last_row_and_the_minimal_polynomial_first():
    layout = fj.frobenius_form([[2, 0, 0], [0, 2, 1], [0, 0, 2]]).convention("gap")
    assert fj.Matrix([[0, 1, 0], [-4, 4, 0], [0, 0, 2]]) == layout.J
    assert [block.factor.degree for block in layout.blocks] == [2, 1]


def test_hecke_links_by_a_single_one_above_the_diagonal():
    expected = fj.Matrix([[0, 1, 0, 0], [2, 0, 1, 0], [0, 0, 0, 1], [0, 0, 2, 0]])
    assert expected == fj.rational_jordan_form(LINKED).convention("hecke").J
    assert expected == fj.pseudo_rational_form(LINKED).convention("hecke").J


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI's gp is not installed")
@pytest.mark.parametrize("field", [fj.QQ, fj.GF(5)])
@pytest.mark.parametrize("rows", [PAPER_SIXTH, LINKED, [[2, 0, 0], [0, 2, 1], [0, 0, 2]], [[3, 0], [0, 3]]])
def test_the_layout_of_pari_is_what_gp_gives(rows, field):
    form = fj.frobenius_form(rows, field)
    a, f, b = (fj.format_matrix(m, "pari") for m in (form.A, *form.convention("pari")))
    script = f"A = {a}; F = {f}; B = {b}; print([matfrobenius(A, 2)[1] == F, B^-1 * F * B == A])"
    assert subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True).stdout == "[1, 1]\n"


def test_an_unknown_system_is_refused_with_the_known_ones():
    with pytest.raises(fj.InputError, match="sage, pari"):
        fj.jordan_form([[1]]).convention("abacus")
