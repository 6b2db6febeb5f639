"""The ways round long entries give what the plain ways do."""

import json
from random import Random

import pytest
import sympy

import fieldjordan as fj
from fieldjordan import Matrix
from fieldjordan.core.text.printing import whole
from fieldjordan.forms import methods


def spin(levels, lower="1"):
    def entry(i, j):
        return f"sqrt({max(i, j) * (levels - max(i, j))})/2*({lower if i > j else 1})" if abs(i - j) == 1 else 0

    return Matrix([[entry(i, j) for j in range(levels)] for i in range(levels)])


@pytest.mark.parametrize("lower", ["1", "0", "-1", "2", "sqrt(2)"])
def test_a_matrix_that_scaling_makes_rational_has_the_same_form(lower):
    a = spin(11, lower).over(fj.NumberField("sqrt(2)", "sqrt(3)", "sqrt(5)", "sqrt(7)"))
    assert (a.field._rational_conjugate(a) is None) == (lower == "sqrt(2)")
    if lower != "sqrt(2)":
        for call in (fj.jordan_form, fj.rational_jordan_form):
            form = call(a)
            assert form.verify() and form.J == call(a, method="krylov").J


def test_a_field_of_radicals_may_have_a_basis_that_is_stored_in_limbs():
    a = Matrix([["2^(1/13)", "3^(1/11)"]])
    assert a.field.degree == 143 and (a[0, 0] ** 13, a[0, 1] ** 11) == (2, 3)


def test_an_inverse_over_a_field_of_high_degree_is_exact():
    a = Matrix([["a", "a^7 + 1", 2], [1, "a^3", "1/3"], [0, "a - 1", "a^9"]], fj.NumberField("a^12 - a - 1"))
    assert a @ a.inverse() == a**0
    with pytest.raises(fj.NotInvertibleError):
        a[[0, 1, 0]].inverse()


def test_a_long_entry_is_shown_and_converted_as_a_product():
    text = "-3*(u + v + w + 1)^6*(u - 2*v + y)^3/(2*(u - w))"
    a = Matrix([[text]])
    assert len(a.to_sympy()[0, 0].args) == 4 and Matrix(a.to_sympy(), a.field) == a
    assert Matrix([[a.field._brief(a[0, 0])]], a.field) == a and len(a.field._brief(a[0, 0])) < 60
    with whole():
        assert str(a[0, 0]) in str(a)
    assert sympy.count_ops(a.to_sympy()) < 20


def test_a_saved_basis_with_long_roots_loads_and_a_changed_one_does_not(tmp_path):
    form, path = fj.jordan_form(fj.random_matrix(fj.QQ, 7, seed=1)), tmp_path / "form.json"
    form.save(path)
    assert fj.load(path) == form
    record = json.loads(path.read_text())
    cell = record["P"][0][0]
    assert form.field._from_saved_text(cell) == form.P[0, 0]
    for term, error in (("1 + ", fj.VerificationError), ("9^9^9 + ", fj.LimitError), ("x^9999999 + ", fj.LimitError)):
        record["P"][0][0] = cell.replace("at(", f"at({term}")
        path.write_text(json.dumps(record))
        with pytest.raises(error):
            fj.load(path)


@pytest.mark.parametrize("lower", ["1", "0", "2", "11"])
def test_a_matrix_that_scaling_makes_rational_has_the_same_invariants(lower):
    """With 2, each quadratic factor over QQ splits in the field, and with 11 none does."""
    part = spin(3, lower).over(fj.NumberField("sqrt(2)", "sqrt(3)", "sqrt(5)", "sqrt(7)"))
    a = Matrix.block([[part, part**0], [0, part]])
    assert a.field._rational_conjugate(a) is not None
    blocks = fj.rational_jordan_form(a, method="krylov").blocks
    assert fj.elementary_divisors(a) == blocks and fj.charpoly(a) == fj.comatrix(a).charpoly
    assert fj.minpoly(a) == fj.frobenius_form(a).blocks[-1].factor and fj.charpoly(a).field == a.field


@pytest.mark.parametrize("order", [range(30), range(29, -1, -1), [7 * i % 30 for i in range(30)]])
def test_a_triangular_matrix_is_worked_on_as_a_lower_one_in_any_order_of_its_coordinates(order):
    rng = Random(0)
    upper = Matrix([[rng.randint(1, 3) if j > i else i % 3 * (i == j) for j in range(30)] for i in range(30)])
    a = upper[list(order), list(order)]
    form = fj.rational_jordan_form(a)
    assert form.verify() and form.blocks == fj.elementary_divisors(a) == fj.elementary_divisors(upper.T)
    ((_, part, _),) = methods._parts(a, None)
    assert not any(part[i, j] for i in range(30) for j in range(i + 1, 30))
