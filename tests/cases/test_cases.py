import pickle
from collections import defaultdict
from itertools import product
from random import Random

import pytest
import sympy

import fieldjordan as fj


def structure(a):
    sizes = defaultdict(list)
    for q, e in fj.elementary_divisors(a):
        sizes[q].append(e)
    return tuple(sorted((tuple(es) for q, es in sizes.items() for _ in range(q.degree)), reverse=True))


def table(rows):
    return [(", ".join(map(str, case.equations)), case.structure) for case in fj.jordan_cases(rows)]


def hidden(a):
    n = a.shape[0]
    p = fj.Matrix([[int(j in (i, i + 1)) for j in range(n)] for i in range(n)])
    return p.T @ p @ a @ (p.T @ p).inverse()


def sparse_family(seed):
    rng, n = Random(seed), 3 + seed % 2
    entries = [0, 0, 0, 0, 1, -1, "a", "b", "a - b", "a*b"]
    rows = [[rng.choice(entries) if j >= i or seed % 3 else 0 for j in range(n)] for i in range(n)]
    rows[0][:2] = "b", "a"
    return rows


@pytest.mark.parametrize("seed", range(10))
def test_the_first_case_that_holds_gives_the_structure_at_each_point_of_a_grid(seed):
    a = fj.Matrix(sparse_family(seed))
    cases = fj.jordan_cases(a)
    assert not cases[-1].equations and len(set(cases)) == len(cases)
    for x, y in product(range(-1, 3), repeat=2):
        assert cases.at(a=x, b=y).structure == structure(a.subs(a=x, b=y))


@pytest.mark.parametrize("seed", [1, 3, 4])
def test_the_list_does_not_depend_on_the_basis(seed):
    a = fj.Matrix(sparse_family(seed))
    assert table(a) == table(hidden(a)) == table(a.T)


@pytest.mark.parametrize("rows", [[["a", "b"], ["c", "d"]], [[0, 1, 0], [0, 0, 1], ["3*q", "-5*p", "7*r"]]])
def test_reduction_by_steps_gives_the_same_cases_and_forms(rows, monkeypatch):
    expected = [(str(case.equations), str(case.form)) for case in fj.jordan_cases(rows)]
    monkeypatch.setattr("fieldjordan_domains.varieties.crossovers.FLINT_TO_STEPWISE_REDUCTION_WORDS", 0)
    assert [(str(case.equations), str(case.form)) for case in fj.jordan_cases(rows)] == expected


def test_the_general_matrix_has_one_case_for_each_structure():
    cases = fj.jordan_cases([[f"a{i}{j}" for j in range(3)] for i in range(3)])
    expected = [((1, 1, 1),), ((2, 1),), ((1, 1), (1,)), ((3,),), ((2,), (1,)), ((1,), (1,), (1,))]
    assert [case.structure for case in cases] == expected


def test_conjugate_eigenvalues_whose_blocks_break_apart_from_one_another_are_found():
    # The link at the eigenvalue s = +-sqrt(2) is a + b s.
    a = fj.Matrix([[0, 2, "a", "2*b"], [1, 0, "b", "a"], [0, 0, 0, 2], [0, 0, 1, 0]])
    assert table(a) == [("a, b", ((1, 1), (1, 1))), ("a^2 - 2*b^2", ((2,), (1, 1))), ("", ((2,), (2,)))]
    assert fj.jordan_cases(a).at(a="sqrt(8)", b=2).structure == structure(a.subs(a="sqrt(8)", b=2))


def test_a_crossing_in_a_hidden_direct_sum_is_told_from_an_exceptional_point():
    rng = Random(1)
    parts = [
        fj.Matrix([[f"{rng.randint(-5, 5)} + {rng.randint(1, 5)}*k" for _ in "1234"] for _ in "1234"]) for _ in "12"
    ]
    cases = fj.jordan_cases(hidden(fj.Matrix.block_diagonal(parts)))
    degrees = [(case.structure[0], sympy.degree(case.equations[0].to_sympy())) for case in cases[:-1]]
    assert degrees == [((1, 1), 16), ((2,), 12), ((2,), 12)]


def test_blocks_break_along_one_parameter_in_a_larger_matrix():
    links = [1, "k", "k^2 - 2", 1, "k", 1]
    a = hidden(fj.Matrix([[links[i] if j == i + 1 else 0 for j in range(7)] for i in range(7)]))
    assert table(a) == [("k", ((3, 2, 2),)), ("k^2 - 2", ((4, 3),)), ("", ((7,),))]


@pytest.mark.parametrize(
    ("entry", "equations"),
    [
        ("g^2 + k^2", ["g^2 + k^2"]),
        ("I*(g^2 + k^2)", ["g + I*k", "g - I*k"]),
        ("I*(k^4 + 1)", ["k^2 + I", "k^2 - I"]),
    ],
)
def test_a_case_is_irreducible_over_the_field_of_the_coefficients(entry, equations):
    assert table([[0, entry], [1, 0]]) == [*((text, ((2,),)) for text in equations), ("", ((1,), (1,)))]


@pytest.mark.parametrize(
    ("rows", "special"),
    [
        ([[0, "m"], [0, "1/m"]], []),
        ([["1/(k + I)", 1], [0, "-I/2"]], ["k - I"]),
        ([["1/(1 + sin(k))", "1 + cos(k)"], [0, "1/2"]], ["sin(k) - 1, cos(k)"]),
        ([["exp(k)", 1], [0, "exp(2*k)"]], ["exp(k) - 1"]),
        ([["pi", "k"], [0, 3]], []),
        ([["pi*k", 1], [0, 3]], ["k*pi - 3"]),
        ([["sqrt(k)", 1], [0, 2]], ["sqrt(k) - 2, k - 4"]),
    ],
)
def test_no_case_lies_where_the_matrix_has_no_value_and_none_is_lost_beside_that(rows, special):
    assert [text for text, _ in table(rows)] == [*special, ""]


def test_points_on_the_circle_are_those_of_its_rational_parametrization():
    def rows(c, s):
        return [[f"2*{s}", c, 0], [c, 1, c], [0, c, f"-{s}"]]

    on_circle = fj.jordan_cases(rows("cos(k)", "sin(k)"))
    on_line = fj.jordan_cases(rows("(1 - u^2)/(1 + u^2)", "2*u/(1 + u^2)"))
    assert sorted(case.structure for case in on_circle) == sorted(case.structure for case in on_line)
    assert len(on_circle) > 1 and all(structure(case.form.A) == case.structure for case in on_circle)


def test_a_rotation_has_its_cases_in_the_cosine_and_the_sine_of_the_users_symbol():
    k = sympy.Symbol("k", real=True)
    cases = fj.jordan_cases(sympy.Matrix([[sympy.cos(k), sympy.sin(k)], [-sympy.sin(k), sympy.cos(k)]]))
    assert [e.to_sympy() for e in cases.at({k: sympy.pi}).equations] == [sympy.sin(k), sympy.cos(k) + 1]
    assert len(cases) == 3 and cases.at(k=1) is cases[-1]


@pytest.mark.parametrize(
    ("rows", "field"),
    [
        ([[0, 1], ["-k/m", "-c/m"]], "QQ(c, m)"),
        ([[0, 0, "-q"], [1, 0, "-p"], [0, 1, 0]], "QQ(mu)"),
        ([["k^3", 1], [0, 2]], "QQ(k, k^3 - 2)"),
        ([[0, "a^2 - b - 1"], ["b^2 - a*b - 2", 0]], None),
        ([["g^2", "g"], [0, "2*k^2"]], "QQ(sqrt(2))(k)"),
        ([["a^3", "a"], [0, "b^3 + 1"]], "QQ(b, a: a^3 - b^3 - 1 = 0)"),
    ],
)
def test_the_form_of_a_case_is_proved_over_the_field_of_its_variety(rows, field):
    cases = fj.jordan_cases(rows)
    assert field is None or str(cases[-2].form.A.field) == field
    for case in cases:
        assert case.form.verify() and structure(case.form.A) == case.structure
        assert pickle.loads(pickle.dumps(case.form)) == case.form


def test_a_quadratic_splits_over_a_field_whose_equation_has_a_middle_term():
    field = fj.jordan_cases([[0, "a^2 + a*b + b^3 + 1"], [1, 0]])[0].form.field
    a, b = field.generators["a"], field.generators["b"]
    x = fj.Poly([0, 1], field)
    assert {root for root, _ in (x**2 + x * b + b**3 + 1).roots()} == {a, -a - b}


def test_a_bound_parameter_is_never_taken_for_a_free_one(tmp_path):
    cases = fj.jordan_cases([["a^3", "a"], [0, "b^3 + 1"]])
    form = cases[-2].form
    assert "a^{3} - b^{3} - 1 = 0" in form.to_latex()
    assert cases.A.over(form.field) @ form.P == form.P @ form.J
    for call in (lambda: form.A.over(cases.A.field), lambda: form.save(tmp_path / "form.json")):
        with pytest.raises(fj.FieldJordanError):
            call()


def test_a_form_over_a_huge_field_is_refused_and_not_tried():
    (case, _) = fj.jordan_cases([[0, "k^300 - k - 1"], [1, 0]])
    with pytest.raises(fj.LimitError, match="degree 300"):
        _ = case.form


def test_a_reduction_that_swells_is_stopped_by_the_limit():
    rows = [[1, "b", 0, "b*a"], ["1/(a + 1)", "a - 1", 1, "a - 1"], [0, 0, 2, 0], ["b + a", "a", 0, 1]]
    with pytest.raises(fj.LimitError, match="too large for a form"):
        fj.jordan_cases(rows)[-2].form  # noqa: B018


def test_at_takes_expressions_and_refuses_poles_and_unknown_names():
    cases = fj.jordan_cases([[0, 1], ["-k/m", "-c/m"]])
    assert cases.at(k="c^2/(4*m)") is cases[0] and cases.at(k=1) is cases[1]
    with pytest.raises(fj.NotInvertibleError):
        cases.at(m=0, c=0, k=0)
    with pytest.raises(fj.InputError, match="not a parameter"):
        cases.at(w=1)


def test_a_matrix_without_parameters_has_one_case():
    assert table([[1, 1], [0, 1]]) == [("", ((2,),))] and table([]) == [("", ())]


def test_the_cases_survive_a_pickle():
    cases = fj.jordan_cases([[1, "a"], [0, "b"]])
    assert list(pickle.loads(pickle.dumps(cases))) == list(cases)
    assert pickle.loads(pickle.dumps(cases[1])).form == cases[1].form


def test_too_few_steps_give_an_error_and_never_a_shorter_list():
    rows = [["-a", 0, 0], ["a", "-b", 0], [0, "b", "-c"]]
    cases = fj.jordan_cases(rows)
    assert list(fj.jordan_cases(rows, steps=cases.steps)) == list(cases)
    for steps in (1, cases.steps // 2, cases.steps - 1):
        with pytest.raises(fj.LimitError, match=f"steps={10 * steps}"):
            fj.jordan_cases(rows, steps=steps)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([["t", 1], [0, 1]], fj.parse_field("GF(5)(t)")), "characteristic 5"),
        (([["k", "cos(k)"], [1, 0]],), r"k and cos\(k\)"),
        (([["k", "conjugate(k)"], [1, 0]],), r"conjugate\(k\)"),
        (([["pi", "exp(1)"], ["k", 0]],), "independent"),
        (([["k", 1]],), "square"),
    ],
)
def test_what_has_no_cases_is_refused_by_name(arguments, words):
    with pytest.raises(fj.InputError, match=words):
        fj.jordan_cases(*arguments)
