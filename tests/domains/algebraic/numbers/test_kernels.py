from functools import reduce
from operator import mul
from random import Random

import pytest

import fieldjordan as fj
from fieldjordan.algorithms.faddeev import faddeev
from fieldjordan.conformance.kernels import kernel_laws
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.poly_kernel import PolyKernel
from tests.support import draw, planted, prove


def random_rows(field, rows, columns, rng):
    return [[draw(field, rng) / rng.choice((1, 1, 2, 3)) for _ in range(columns)] for _ in range(rows)]


@pytest.mark.parametrize(
    ("modulus", "n"),
    [
        ("a^2 - 2", 8),
        ("a^2 - 2", 9),
        ("3*a^3 - a/2 - 5", 5),
        ("3*a^3 - a/2 - 5", 10),
        ("a^7 - a - 1", 9),
        ("a^9 - 2", 4),
    ],
)
def test_each_way_to_the_characteristic_polynomial_agrees_with_faddeev(modulus, n):
    field = fj.NumberField(modulus)
    rows = random_rows(field, n, n, Random(n))
    rows[0][0] *= 10**40
    a = fj.Matrix(rows, field)
    assert fj.charpoly(a) == faddeev(a)[0]


def test_planes_agree_with_the_default_on_a_deficient_matrix_and_a_long_krylov_chain():
    field, rng = fj.NumberField("a^3 - a/2 - 1"), Random(0)
    kernel, default = field.matrix_kernel(100), MatrixKernel(field)
    left, right, b, s = (
        default.from_rows(random_rows(field, *shape, rng), shape[1]) for shape in ((6, 3), (3, 5), (6, 5), (5, 5))
    )
    for name, holds, _ in kernel_laws(kernel, left @ right, b, s, field.generator):
        assert holds(), name
    assert kernel.krylov(right, s, 8).tolist() == default.krylov(right, s, 8).tolist()


def test_a_rank_is_right_where_the_first_prime_loses_it():
    field = fj.NumberField("a^2 - 2")
    p, root = next(field._primes.roots())
    for corner in (field.generator - root, field.element(1) / p):
        assert fj.Matrix([[corner, 0], [0, 1]], field).rank() == 2


@pytest.mark.parametrize("modulus", ["a^2 - 2", "a^5 - a - 1"])
def test_the_modular_gcd_agrees_with_euclid_at_unlucky_primes_and_for_long_coefficients(modulus):
    field, rng = fj.NumberField(modulus), Random(0)
    p = next(field._primes.large()).p
    common = fj.Poly([field.generator * 10**50 / 7**40, draw(field, rng), 1], field)
    for f, g in ((["a", 1], [f"a + {p}", 1]), (["a", p], [1, 1]), (["a", f"1/{p}"], [2, 0, 1])):
        f, g = (fj.Poly(h, field) * common for h in (f, g))
        assert f.gcd(g).coefficients == PolyKernel(field).gcd(f.coefficients, g.coefficients) == common.coefficients


@pytest.mark.parametrize(
    ("field", "coefficients", "degrees"),
    [
        ("QQ(a, a^2 - 2)", [1, 0, -10, 0, 1], [2, 2]),
        ("QQ(a, a^2 - 5)", [1, 0, -10, 0, 1], [4]),
        ("QQ(sqrt(2), sqrt(3))", [1, 0, -10, 0, 1], [1, 1, 1, 1]),
        ("QQ(a, a^3 - 2)", [-2, 0, 0, 1], [1, 2]),
        ("QQ(a, a^4 + a^3 + a^2 + a + 1)", [-1, *[0] * 9, 1], [1] * 10),
        ("QQ(a, a^2 + 1)", ["-2*a", 0, 1], [1, 1]),
        ("QQ(a, a^2 + 1)", ["a", 0, 1], [2]),
    ],
)
def test_a_known_polynomial_has_its_known_factors(field, coefficients, degrees):
    field = fj.parse_field(field)
    f = fj.Poly(coefficients, field)
    factors = field.factor(f**2)
    assert sorted(q.degree for q, _ in factors) == degrees
    assert reduce(mul, (q**e for q, e in factors)) == f**2


@pytest.mark.parametrize("method", ["comatrix", "krylov"])
@pytest.mark.parametrize("field", ["QQ(a, a^2 - 2)", "QQ(I, sqrt(3))"])
def test_planted_blocks_are_found(field, method):
    field = fj.parse_field(field)
    g = field.generator
    linear, conjugate, cubic = (fj.Poly(c, field) for c in ([g, 1], [-g, 1], [7, g, 0, 1]))
    blocks = [(linear, 3), (linear, 1), (conjugate, 2), (conjugate, 2), (cubic, 2), (cubic, 1)]
    form = fj.rational_jordan_form(planted(blocks, field), method=method)
    assert sorted(map(str, form.blocks)) == sorted(str(fj.Block(*block)) for block in blocks)
    prove(form)


def test_a_basis_has_small_integers_in_the_users_radicals():
    p = fj.jordan_form([["sqrt(2)", "1/3"], [0, "sqrt(3)"]]).P
    assert "/" not in str(p)
    assert p[0, 0] * p[0, 1] == 1


@pytest.mark.parametrize("n", [3, 9])
def test_the_spot_check_sees_one_wrong_entry_and_passes_over_a_prime_in_a_denominator(n):
    field = fj.NumberField("a^2 - 2")
    prime = next(field._primes.roots())[0]
    a = fj.Matrix([[f"{i * i + j}/{prime} + {(i + 1) ** j % 7}*a" for j in range(n)] for i in range(n)], field)
    p, j = fj.frobenius_form(a)
    wrong = j + fj.Matrix([["a" if i == k == 1 else 0 for k in range(n)] for i in range(n)], field)
    assert field._spot_check(a, p, j) and not field._spot_check(a, p, wrong)


def test_whether_enough_primes_split_does_not_depend_on_earlier_searches(monkeypatch):
    from flint import fmpq_poly

    from fieldjordan_domains.algebraic.numbers.primes import Primes

    monkeypatch.setattr("fieldjordan_domains.algebraic.crossovers.PRIMES_TO_SUBSTITUTION_RARITY", 3)
    modulus = fmpq_poly([-2, 0, 0, 1])  # One prime in six splits.
    used = Primes(modulus)
    afresh = [Primes(modulus).split(count) is not None for count in range(1, 60)]
    assert [used.split(count) is not None for count in range(1, 60)] == afresh and not all(afresh)
