"""Each public call ends, and agrees with the class, on every similarity class of some small fields."""

import pickle
from itertools import combinations_with_replacement

import numpy as np
import pytest
from scipy.linalg import expm

import fieldjordan as fj
from fieldjordan import GF, Matrix
from tests.support import OwnFiniteField, planted, prove


class Four:
    """GF(4) on the ints 0 to 3, with nothing but what a finite field must have."""

    characteristic, order = 2, 4

    def element(self, value):
        if value not in range(4):
            raise ValueError("it is not 0, 1, 2 or 3")
        return value

    def add(self, a, b):
        return a ^ b

    def neg(self, a):
        return a

    def mul(self, a, b):
        return a and b and (a + b - 2) % 3 + 1

    def inv(self, a):
        return (1 - a) % 3 + 1

    def random_element(self, rng):
        return rng.randrange(4)


# In GF(5) and GF(9), -1 is a square, so no trace alone parts the roots of x^2 - c.
SPACES = [(GF(2), 4), (GF(3), 3), (GF(4), 2), (GF(5), 2), (GF(9), 2), (OwnFiniteField(5), 2), (Four(), 2)]


def each_class(test):
    @pytest.mark.parametrize(("field", "n"), SPACES, ids=lambda x: x if isinstance(x, int) else type(x).__name__)
    def run(field, n):
        classes = list(fj.similarity_classes(field, n))
        assert len(classes) == fj.count_classes(field, n)
        for c in classes:
            normal = c.representative()
            blocks = fj.elementary_divisors(normal)
            test(planted(blocks, field), normal, blocks)

    return run


@each_class
def test_every_form_of_every_class_is_proved(a, normal, blocks):
    for call in (fj.rational_jordan_form, fj.pseudo_rational_form, fj.frobenius_form):
        prove(call(a))
    form = fj.jordan_form(a)
    assert form.verify() and len(form.blocks) == len(blocks) and all(block in blocks for block in form.blocks)
    assert a @ form.P == form.P @ form.J and str(form) and pickle.loads(pickle.dumps(form)).verify()
    split = form.over_splitting_field()
    assert {q.degree for q, _ in split.blocks} == {1} and split.verify() and a.over(split.field) == split.A
    assert sorted(sizes for _, sizes in split.eigenvalues) == sorted(sizes for _, sizes in form.eigenvalues)
    prove(split)


@each_class
def test_the_invariants_of_every_class_agree(a, normal, blocks):
    n, zero = a.shape[0], a - a
    characteristic, minimal, factors = fj.charpoly(a), fj.minpoly(a), fj.invariant_factors(a)
    assert characteristic == fj.charpoly(normal) and characteristic.degree == n and not characteristic % minimal
    assert minimal(a) == zero and factors[-1] == minimal and sum(f.degree for f in factors) == n
    assert fj.comatrix(a).charpoly == characteristic
    assert a.kernel().shape[1] + a.rank() == n and (a.det() == a.field.element(0)) == (a.rank() < n)
    semisimple, nilpotent = fj.jordan_chevalley(a)
    assert semisimple + nilpotent == a and nilpotent**n == zero and semisimple @ a == a @ semisimple
    assert all(e == 1 for _, e in fj.elementary_divisors(semisimple))


@each_class
def test_the_research_calls_on_every_class_agree(a, normal, blocks):
    field, n = a.field, a.shape[0]
    witness = fj.similarity(a, normal)
    assert a @ witness == witness @ normal and witness.rank() == n and fj.is_similar(a, a.T)
    assert all(b @ a == a @ b for b in fj.centralizer(a).basis())
    assert sum(component.basis.shape[1] for component in fj.primary_components(a)) == n
    assert fj.composition_series(a).dimensions[-1] == n
    assert fj.cyclic_subspace(a, [1] + [0] * (n - 1)).basis.shape[1] <= fj.minpoly(a).degree
    start, period = fj.eventual_period(a)
    assert a ** (start + period) == a**start == a ** (start + period * 10**6)
    cycles = fj.cycle_structure(a)
    assert sum(length * count for length, count in cycles.items()) == field.order ** (a**n).rank()
    if not start:
        assert fj.order(a) == period and a**period == Matrix.identity(field, n)
    assert fj.is_primitive(fj.charpoly(a)) == (not start and period == field.order**n - 1)


@pytest.mark.parametrize("field", [GF(5), GF(4), Four()], ids=["GF(5)", "GF(4)", "own"])
def test_a_closed_form_needs_characteristic_zero(field):
    for call in (fj.matrix_exp, fj.matrix_power, fj.matrix_log, fj.matrix_sqrt, fj.real_jordan_form):
        with pytest.raises(fj.FieldJordanError, match="characteristic"):
            call([[0, 1], [1, 1]], field)


def test_the_closed_forms_of_every_small_rational_class_have_the_right_values():
    factors = [fj.Poly(text, fj.QQ) for text in ("x", "x - 1", "x + 2", "x^2 + 1", "x^2 - 2", "x^3 - x - 1")]
    powers = [(q, e) for q in factors for e in (1, 2, 3) if q.degree * e <= 3]
    every = (blocks for count in (1, 2, 3) for blocks in combinations_with_replacement(powers, count))
    for blocks in (blocks for blocks in every if sum(q.degree * e for q, e in blocks) == 3):
        a = planted(blocks, fj.QQ)
        assert np.allclose(fj.matrix_exp(a).evaluate(t=0.5), expm(a.to_numpy(float) / 2))
        assert np.allclose(fj.matrix_power(a).evaluate(n=4), (a**4).to_numpy(float))
        assert fj.jordan_form(a).over_splitting_field().verify()
        p, j = (m.to_numpy() for m in fj.real_jordan_form(a))
        assert np.allclose(a.to_numpy() @ p, p @ j)


@pytest.mark.parametrize("order", [5, 13, 25, 2**64 + 13])
def test_opposite_roots_are_parted_where_minus_one_is_a_square(order):
    field = GF(order)
    c = next(c for c in map(field.element, range(2, 25)) if c ** (order // 2) != 1)
    j = fj.jordan_form([[0, c], [1, 0]], field).over_splitting_field().J
    assert j[0, 0] == -j[1, 1] and Matrix([[j[0, 0] ** 2]]).over(field)[0, 0] == c
