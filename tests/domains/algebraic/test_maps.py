"""Algebraic numbers pass between fields, compare and combine by their complex values."""

from itertools import product
from random import Random

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, NumberField, Poly, closure, parse_field

#: Each field with some of its elements, which span the entries of its sample matrices.
FIELDS = {
    "QQ": [],
    "QQ(a, a)": [],
    "QQ(sqrt(2))": ["sqrt(2)"],
    "QQ(a, a^2 - 2*a - 1, -0.414)": ["a"],
    "QQ(b, b^4 - 2)": ["b", "b^2"],
    "QQ(b, b^4 - 2, 1.189*I)": ["b", "b^3"],
    "QQ(I, sqrt(2))": ["I", "sqrt(2)"],
    "QQ(z, z^4 + 1)": ["z"],
    "QQ(c, c^3 - c - 1, -0.662 - 0.562*I)": ["c"],
    "closure(QQ)": ["root(x^3 - x - 1, 2)"],
    "closure(QQ(sqrt(2)))": ["sqrt(2)", "sqrt(-sqrt(2))"],
    "closure(QQ(a, a^2 + 1))": ["a", "sqrt(2)"],
    "QQ(sqrt(2))(k)": ["sqrt(2)"],
    "closure(QQ(k))": ["I"],
}
#: The fields, beside itself and the closures, that hold each field's samples.
ROOT_2 = ["QQ(sqrt(2))", "QQ(a, a^2 - 2*a - 1, -0.414)", "QQ(sqrt(2))(k)"]
EIGHTH = ["QQ(I, sqrt(2))", "QQ(z, z^4 + 1)"]
HELD_BY = {
    "QQ": FIELDS,
    "QQ(a, a)": FIELDS,
    **{name: [*ROOT_2, *EIGHTH, "QQ(b, b^4 - 2)", "QQ(b, b^4 - 2, 1.189*I)"] for name in ROOT_2},
    **dict.fromkeys([*EIGHTH, "closure(QQ(a, a^2 + 1))", "closure(QQ(k))"], EIGHTH),
    "closure(QQ)": ["QQ(c, c^3 - c - 1, -0.662 - 0.562*I)"],
    "closure(QQ(sqrt(2)))": ["QQ(b, b^4 - 2, 1.189*I)"],
}


def sample(name, seed):
    rng = Random(seed)

    def entry():
        return " + ".join(f"{rng.randint(1, 5)}/{rng.randint(1, 2)}*{e}" for e in ["1", *FIELDS[name]])

    return Matrix([[entry(), entry()], [entry(), rng.randint(-3, 3)]], parse_field(name))


def values(a):
    return np.array([[complex(e) for e in row] for row in a.tolist()])


def element(text, field=None):
    return Matrix([[text]], field and parse_field(field))[0, 0]


@pytest.mark.parametrize(("source", "target"), list(product(FIELDS, repeat=2)))
def test_the_map_between_two_fields_is_a_homomorphism_that_keeps_values_or_is_refused(source, target):
    a, b, field = sample(source, 1), sample(source, 2), parse_field(target)
    if not (target == source or target.startswith("closure") or target in HELD_BY.get(source, ())):
        with pytest.raises(fj.FieldJordanError, match="row 1, column 1"):
            a.over(field)
        return
    image = a.over(field)
    assert image.field == field and np.allclose(values(image), values(a), rtol=1e-13)
    assert (a @ b + a).over(field) == image @ b.over(field) + image
    assert image.over(a.field).tolist() == a.tolist() and image.over(a.field).field == a.field
    assert image == a == image and hash(image) == hash(a) and image != b


@pytest.mark.parametrize(("first", "second"), [pair for pair in product(FIELDS, repeat=2) if pair[0] < pair[1]])
def test_numbers_of_two_fields_combine_as_their_values_do(first, second):
    x, y = sample(first, 1)[0, 0], sample(second, 2)[0, 0]
    assert complex(x + y) == pytest.approx(complex(x) + complex(y))
    assert complex(y * x) == pytest.approx(complex(x) * complex(y))


def test_every_square_root_of_two_is_one_number():
    found = fj.jordan_form([[1, 1], [1, -1]])
    roots = [
        found.J[1, 1],
        found.over_splitting_field().J[1, 1],
        element("sqrt(2)"),
        element("1 - a", "QQ(a, a^2 - 2*a - 1, -0.414)"),
        element("-b^2", "QQ(b, b^4 - 2, 1.189*I)"),
        element("root(x^4 - 2, 2)^2", "closure(QQ)"),
        element("sqrt(2)", "closure(QQ(sqrt(3)))"),
        element("sqrt(2)", "closure(QQ(sqrt(2)))"),
        element("sqrt(2)", "QQ(I, sqrt(2))(k)"),
        element("sqrt(2)", "closure(QQ(k))"),
    ]
    assert len(set(roots)) == 1
    for x, y in product(roots, repeat=2):
        assert x == y and x != -y and x * y == 2 and not x - y and x / y == 1
        f, g = Poly([x, 1], x.field), Poly([y, 1], y.field)
        assert f == g and hash(f) == hash(g) and f * (g - 2 * y) == Poly("x^2 - 2", QQ)


def test_fields_too_large_to_join_still_compare():
    a, b = NumberField("a^18 - 2").generator, NumberField("b^34 - 2").generator
    assert a**9 == b**17 and a != b
    assert Matrix([[a**9, 1]]) == Matrix([[b**17, 1]]) != Matrix([[a, 1]])
    assert Poly([a**9, 1], a.field) == Poly([b**17, 1], b.field) != Poly([a, 1], a.field)
    with pytest.raises(fj.LimitError, match="degree"):
        a + b


def test_two_fields_embed_in_their_join_of_high_degree():
    a, b = NumberField("a^10 - 2").generator, NumberField("b^22 - 2").generator
    total = a + b
    assert total.field.degree == 110 and (total - a) ** 22 == (total - b) ** 10 == 2
    assert float(total) == pytest.approx(2 ** (1 / 10) + 2 ** (1 / 22))


def test_a_large_field_keeps_one_root_in_the_closure():
    a = Matrix([["a^8", "a"], ["a^4 + a^2", 1]], NumberField("a^16 - 3"))
    assert a.over(closure(QQ)) ** 3 == a**3


def test_a_typed_number_keeps_its_text_in_the_closure():
    image = Matrix([["sqrt(2)", "sqrt(2)*I", "2^(1/3)"]]).over(closure(QQ))
    assert list(map(str, image[0])) == ["sqrt(2)", "sqrt(-2)", "root(x^3 - 2, 1)"]


def test_a_matrix_meets_its_form_over_the_splitting_field():
    a = Matrix([[0, 0, "a"], [1, 0, -1], [0, 1, 0]], NumberField("a^2 - a - 1", root=-0.6))
    form = fj.jordan_form(a)
    p, j = form.over_splitting_field()
    assert a.over(p.field) @ p == p @ j
    assert {j[i, i] for i in range(3)} == {form.J[i, i] for i in range(3)}
    assert a @ form.P.over(p.field) == (form.P @ form.J).over(p.field)


def test_a_formal_root_stays_formal_over_more_parameters():
    p, j = form = fj.jordan_form([[0, 0, "k"], [1, 0, 1], [0, 1, 0]])
    larger = closure(parse_field("QQ(k, w)"))
    assert form.A.over(larger) @ p.over(larger) == p.over(larger) @ j.over(larger)
    assert str(j.over(larger)) == str(j)
    for target in (form.A.field, closure(QQ), closure(parse_field("QQ(sqrt(k))")).base):
        with pytest.raises(fj.FieldJordanError):
            j.over(target)


def test_a_form_with_parameters_passes_to_a_field_that_holds_its_square_roots():
    for rows, name in (([["k", 1], [2, "k"]], "QQ(sqrt(2))(k)"), ([[1, "k"], [1, 1]], "QQ(sqrt(k))")):
        form, field = fj.jordan_form(rows), parse_field(name)
        for target in (field, closure(field)):
            a, p, j = (m.over(target) for m in (form.A, *form))
            assert a @ p == p @ j and j.to_sympy() == form.J.to_sympy()
        with pytest.raises(fj.InputError, match="not of QQ"):
            form.J.over(form.A.field)


def test_the_closure_of_a_finite_field_maps_only_what_lies_in_its_base():
    a = Matrix([["a", 1]], GF(4))
    assert a.over(closure(GF(4))).over(GF(16)) == a.over(GF(16))
    assert a.over(closure(GF(16))).over(closure(GF(4))).over(GF(4)) == a
    j = fj.jordan_form([[0, 1], [1, 1]], GF(2)).J
    for target in (GF(4), closure(GF(4))):
        with pytest.raises(fj.InputError, match=r"which of the conjugate roots.*over_splitting_field"):
            j.over(target)
    with pytest.raises(fj.FieldJordanError, match="subfield"):
        a.over(closure(GF(2)))
    with pytest.raises(fj.InputTypeError, match="characteristics"):
        j.over(closure(QQ))


def test_another_field_s_polynomial_is_mapped_before_it_is_factored():
    field, f = NumberField("b^4 - 2"), Poly("x^2 - sqrt(2)")
    assert [str(q) for q, _ in Poly(f.coefficients, field).factor()] == ["x + b", "x - b"]
    assert sorted(map(str, field.factor(f))) == ["(x + b, 1)", "(x - b, 1)"]
    assert closure(QQ).roots(Poly("x^2 - 3", field))[1] == element("sqrt(3)")
    for call in (field.factor, closure(QQ).roots):
        for other in (Poly("x^2 - sqrt(3)"), Poly("x^2 + 1", GF(7)), "x^2 + 1"):
            with pytest.raises(fj.FieldJordanError):
                call(other)
