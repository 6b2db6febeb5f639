from itertools import product

import pytest
import sympy

import fieldjordan as fj

k, w = sympy.symbols("k w")


def conditions(form):
    return {condition.to_sympy() for condition in form.assumptions}


def test_a_form_without_parameters_assumes_nothing():
    for rows in ([[1, 2], [3, 4]], [["sqrt(2)", 1], [1, 0]], [["pi", 1], [0, "exp(1)"]]):
        assert fj.jordan_form(rows).assumptions == ()


def test_denominators_links_and_meeting_eigenvalues_are_listed():
    assert conditions(fj.jordan_form([["k", "w"], [0, "k"]])) == {w}
    assert conditions(fj.jordan_form([["k", 0], [0, "1/w"]])) == {w, k * w - 1}
    assert conditions(fj.jordan_form([["k", 1], [0, "k"]])) == set()


def test_a_discriminant_is_listed_over_the_closure_and_its_splitting_field_but_not_for_frobenius():
    rows = [[0, 0, "k"], [1, 0, 1], [0, 1, 0]]
    form = fj.jordan_form(rows)
    assert conditions(form) == conditions(form.over_splitting_field()) == {27 * k**2 - 4}
    assert conditions(fj.frobenius_form(rows)) == set()
    assert "assuming 27*k^2 - 4 != 0" in str(form)


@pytest.mark.parametrize(
    "rows",
    [
        [[k, 1, 0], [0, w, k - 1], [0, 0, 1]],
        [[0, 1, 0], [-(w**2), -2 * k, 0], [1, 0, k]],
        [[k, w, 0], [0, k, 1 / (w - 1)], [0, 0, k]],
    ],
)
def test_wherever_the_assumptions_hold_the_blocks_have_the_generic_sizes(rows):
    def sizes(form):
        return sorted(e for q, e in form.blocks for _ in range(q.degree))

    form = fj.jordan_form(rows)
    points = [{k: x, w: y} for x, y in product(range(-2, 3), repeat=2)]
    good = [point for point in points if all(c.subs(point) != 0 for c in conditions(form))]
    assert 0 < len(good) < len(points)
    for point in good:
        assert sizes(fj.jordan_form(sympy.Matrix(rows).subs(point))) == sizes(form)


def test_a_determinant_that_is_too_large_stays_unexpanded_and_can_be_evaluated():
    n = 5
    form = fj.rational_jordan_form([[f"a{i}{j}" for j in range(n)] for i in range(n)])
    (discriminant,) = (c.to_sympy() for c in form.assumptions if str(c).startswith("discriminant("))
    for diagonal, vanishes in (([1, 2, 3, 4, 5], False), ([1, 2, 3, 4, 4], True)):
        point = {sympy.Symbol(f"a{i}{j}"): sympy.Integer(diagonal[i] * (i == j)) for i in range(n) for j in range(n)}
        assert (discriminant.xreplace(point).doit() == 0) == vanishes
