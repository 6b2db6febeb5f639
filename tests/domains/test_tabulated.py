"""A user's small finite field runs on our kernels from its first large matrix, and gives its own elements back."""

from random import Random

import galois
import pytest

import fieldjordan as fj
from fieldjordan import Matrix, MatrixKernel
from fieldjordan.conformance.kernels import matrix_laws, poly_laws
from fieldjordan.core.field import capabilities
from fieldjordan.core.matrix import kernel_of
from tests.support import Four, OwnFiniteField, prove


class Quadratic:
    """GF(p)[x] / (x^2 - square), as pairs."""

    def __init__(self, p, square):
        self.characteristic, self.order, self.square = p, p * p, square

    def element(self, value):
        x, y = (value, 0) if isinstance(value, int) else value
        return x % self.characteristic, y % self.characteristic

    def add(self, a, b):
        return self.element((a[0] + b[0], a[1] + b[1]))

    def neg(self, a):
        return self.element((-a[0], -a[1]))

    def mul(self, a, b):
        return self.element((a[0] * b[0] + self.square * a[1] * b[1], a[0] * b[1] + a[1] * b[0]))

    def inv(self, a):
        norm = pow(a[0] ** 2 - self.square * a[1] ** 2, self.characteristic - 2, self.characteristic)
        return self.element((a[0] * norm, -a[1] * norm))

    def random_element(self, rng):
        return rng.randrange(self.characteristic), rng.randrange(self.characteristic)


def random_rows(field, n):
    rng = Random(n)
    return [[field.random_element(rng) for _ in range(n)] for _ in range(n)]


@pytest.mark.parametrize("make", [Four, lambda: Quadratic(7, -1), lambda: Quadratic(101, 2)])
def test_a_large_form_is_that_of_the_six_members(make):
    field = make()
    half = Matrix(random_rows(field, 13), field)
    assert type(kernel_of(half)) is MatrixKernel and not capabilities(field).tables
    blocks = [(q, 1) for q, _ in fj.elementary_divisors(half)]
    a = Matrix.block([[half, half], [0, half]])
    form = fj.rational_jordan_form(a)
    assert type(kernel_of(a)) is not MatrixKernel and type(form.P[0, 0]) is type(field.element(0))
    prove(form)
    assert {q for q, _ in form.blocks} == {q for q, _ in blocks} and a.det() == field.mul(half.det(), half.det())
    for laws in (poly_laws, matrix_laws):
        assert all(holds(*values) for _, holds, values in laws(field, random_rows(field, 9)[0], Random(0)))


def test_elements_that_do_not_hash_stay_on_the_default_kernel():
    assert type(kernel_of(Matrix.identity(OwnFiniteField(3), 30))) is MatrixKernel


@pytest.mark.parametrize(
    ("fault", "law"),
    [
        ({"inv": lambda self, a: a}, r"a \* inv\(a\) = 1"),
        ({"neg": lambda self, a: 0}, r"a \+ neg\(a\) = 0"),
        ({"mul": lambda self, a, b: 0 if a == b == 3 else Four.mul(self, a, b)}, "multiplication|product"),
        ({"add": lambda self, a, b: 1 if (a, b) == (3, 3) else a ^ b}, "addition"),
        ({"mul": lambda self, a, b: a & b}, "subfield"),
        ({"order": 8}, "independent"),
    ],
)
def test_a_field_that_breaks_a_law_gets_an_error_that_names_it(fault, law):
    with pytest.raises(fj.VerificationError, match=law):
        Matrix.identity(type("Broken", (Four,), fault)(), 30)


@pytest.mark.parametrize(("p", "square"), [(7, 2), (10007, 4), (10007, 0)])
def test_check_field_names_the_law_that_a_reducible_modulus_breaks(p, square):
    with pytest.raises(fj.VerificationError, match=r"inv\(a\) = 1|irreducible") as caught:
        fj.check_field(Quadratic(p, square))
    assert "random_element" not in str(caught.value)


@pytest.mark.parametrize("value", [2.5 + 1j, "w", galois.GF2(1)], ids=str)
def test_element_gets_the_users_own_values_untouched(value):
    seen = []

    class Watching(Four):
        order = None

        def element(self, given):
            seen.append(given)
            return {complex: complex, str: str}.get(type(value), int)(given)

    Matrix([[value]], Watching())
    assert any(given is value for given in seen)
