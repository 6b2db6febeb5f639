"""Saved files hold the texts of fields and elements, so these stay as the last release printed them."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import fieldjordan as fj

TEXTS = json.loads(Path(__file__).with_name("fa0c367-texts.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", TEXTS)
def test_elements_print_as_they_were_released(name):
    field = fj.parse_field(name)
    assert str(field) == name
    assert [str(field.from_sympy(text)) for text in TEXTS[name]] == TEXTS[name]


@pytest.mark.parametrize("field", ["QQ(a, a^2 - 2)", "QQ(sqrt(2))", "QQ(k)", "closure(QQ)"])
def test_an_integer_of_any_length_prints(field):
    K = fj.parse_field(field)
    assert str(K.element(1) * Fraction(-(10**5000), 3)) == "-1" + "0" * 5000 + "/3"


@pytest.mark.parametrize(("field", "entry"), [("GF(3)(t)", 2), ("GF(7)(t)", "6*t^2"), ("QQ(t)", "-t^2")])
def test_a_form_in_the_square_root_of_minus_one_is_read_as_it_was_saved(field, entry, tmp_path):
    form = fj.jordan_form([[0, entry], [1, 0]], fj.parse_field(field))
    form.save(tmp_path / "form.json")
    assert fj.load(tmp_path / "form.json") == form
