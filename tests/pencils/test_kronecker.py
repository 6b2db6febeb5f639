"""The Kronecker form: on planted pencils, beside the Smith form and the kernel, and under planted faults."""

from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, PolyMatrix
from fieldjordan.core.field import can_factor
from fieldjordan.pencils import kronecker, wong
from tests.pencils.helpers import ALL_FIELDS, any_field, canonical_pair, invertible, random_matrix
from tests.support import plain_is_invertible, plain_product


def check_planted(field, rng, columns, factors, infinite, rows):
    a = Matrix.block_diagonal([Matrix.zeros(field, 0, 0), *(Matrix.companion(Poly(f, field)) for f in factors)])
    finite = (fj.rational_jordan_form if can_factor(field) else fj.frobenius_form)(a)
    wanted = canonical_pair(field, columns, finite.J, infinite, rows)
    u, v = (invertible(field, n, rng) if n else Matrix.identity(field, 0) for n in wanted[0].shape)
    form = fj.kronecker_form(*(u @ m @ v for m in wanted))
    assert (form.column_indices, form.blocks, form.infinite, form.row_indices) == (
        columns,
        finite.blocks,
        infinite,
        rows,
    )
    assert form.canonical == wanted == (form.U @ form.A @ form.V, form.U @ form.E @ form.V)
    assert form.is_regular == (not columns and not rows) and form.kind == finite.kind
    return form


@pytest.mark.parametrize("name", ALL_FIELDS)
def test_a_planted_pencil_is_found(name):
    field = any_field(name)  # Over GF(2) every element is an eigenvalue, so no shift makes the pencil invertible.
    form = check_planted(field, Random(name), (0, 2), [[0, 0, 1], [1, 1]], (2, 1), (1,))
    u, v = form.U.tolist(), form.V.tolist()
    assert plain_product(plain_product(u, form.A.tolist(), field), v, field) == form.canonical[0].tolist()
    assert plain_is_invertible(u, field) and plain_is_invertible(v, field) and form.index == 2


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(9)"])
def test_any_mixture_of_blocks_is_found(name):
    field, rng = any_field(name), Random(name)

    def sizes(least):
        return tuple(sorted(rng.randint(least, 3) for _ in range(rng.choice([0, 0, 1, 2, 3]))))

    for _ in range(40):
        factors = rng.choices([[0, 1], [1, 1], [0, 0, 1], [1, 1, 1]], k=rng.randrange(3))
        check_planted(field, rng, sizes(0), factors, sizes(1)[::-1], sizes(0))


@pytest.mark.parametrize("field", [GF(65521), GF(2), QQ])
def test_long_chains_run_on_the_large_kernels(field):
    check_planted(field, Random(0), (1, 9, 50), [[1, 0, 0, 1]] * 3, (45, 9, 1), (9, 30))


def test_long_entries_take_the_inverse_of_their_own():
    rng = Random(0)
    a, e = (random_matrix(QQ, 14, 14, rng) for _ in "AE")
    form = fj.kronecker_form(a, e)
    assert (form.U @ a @ form.V, form.U @ e @ form.V) == form.canonical


@pytest.mark.parametrize("field", [QQ, GF(2)])
def test_the_blocks_are_those_of_the_smith_form_and_of_the_kernels(field):
    rng = Random(1)
    for _ in range(30):
        height, width = rng.randint(1, 6), rng.randint(1, 6)
        a, e = (Matrix([[rng.choice([0, 0, 0, 1]) for _ in range(width)] for _ in range(height)], field) for _ in "AE")
        form, pencil = fj.kronecker_form(a, e), PolyMatrix.from_coefficients([-a, e])
        divisors = [block for f in fj.smith_form(pencil).diagonal if f for block in f.factor()]
        assert sorted(map(str, divisors)) == sorted(str(tuple(block)) for block in form.blocks)
        reversed_pencil = fj.smith_form(PolyMatrix.from_coefficients([e, -a])).diagonal
        at_zero = [k for f in reversed_pencil if f for q, k in f.factor() if q == Poly("x", field)]
        assert tuple(at_zero[::-1]) == form.infinite
        for null, indices in ((pencil.kernel(), form.column_indices), (pencil.T.kernel(), form.row_indices)):
            assert tuple(null[:, j].degree for j in range(null.shape[1])) == indices


def test_the_eigenvalues_are_those_of_a_jordan_form():
    a = Matrix.block_diagonal([Matrix.companion(Poly(f)) for f in ("(x^2 - 2)^2", "x - 1", "x^3 - x - 1")])
    assert fj.kronecker_form(a * 2, a**0 * 2).eigenvalues == fj.jordan_form(a).eigenvalues
    assert fj.kronecker_form(a[4:5, 4:5], [[2]]).eigenvalues == ((QQ("1/2"), (1,)),)
    with pytest.raises(fj.CapabilityError):
        print(fj.kronecker_form([[1]], [[1]], any_field("bare")).eigenvalues)


def test_an_inseparable_factor_gets_the_pseudo_rational_form():
    a = Matrix.companion(Poly("(x^2 + t)^2", fj.parse_field("GF(2)(t)")))
    form = fj.kronecker_form(a, a**0)
    assert form.canonical[0] == fj.pseudo_rational_form(a).J and "Pseudo-rational" in str(form)


def test_the_form_holds_wherever_no_assumption_vanishes():
    a, e = Matrix([["k", 1, 0], [1, 0, 0], [0, 0, "k"]]), Matrix([[1, 0, 0], [0, "k - 1", 0], [0, 0, "k + 2"]])
    form = fj.kronecker_form(a, e)
    assert form.index == 0 and "assuming" in str(form) and "assuming" in form._repr_latex_()
    for k in range(-3, 4):
        is_generic = all(condition.to_sympy().subs("k", k) for condition in form.assumptions)
        if is_generic:
            assert form.U.subs(k=k) @ a.subs(k=k) @ form.V.subs(k=k) == form.canonical[0].subs(k=k)
    assert {"k - 1", "k + 2"} <= set(map(str, form.assumptions))


def test_raw_data_may_bring_a_parameter():
    assert str(fj.kronecker_form(Matrix([[1]]), [["k"]]).eigenvalues) == "((1/k, (1,)),)"


def test_bad_input_names_its_matrix():
    with pytest.raises(fj.InputError, match="A is 1 x 2 and E is 2 x 1"):
        fj.kronecker_form([[1, 2]], [[1], [2]])
    with pytest.raises(fj.InputError, match="in E, row 1, column 1"):
        fj.kronecker_form([[1]], [["1/7"]], GF(7))


def test_a_fault_in_any_step_is_caught(monkeypatch):
    def planted():
        return check_planted(QQ, Random(0), (1,), [[1, 1, 1]], (2,), (0,))

    right_decoupled, right_split = wong._decoupled, wong.split_off

    def without_a_row(a, e):
        found = right_split(a, e)
        return found._replace(of_rest=found.of_rest._replace(left=found.of_rest.left * 0))

    faults = [
        (wong, "_decoupled", lambda *a: [m * 2 for m in right_decoupled(*a)], "not the matrices of the blocks"),
        (
            kronecker,
            "split_off",
            lambda a, e: right_split(a, e)._replace(infinite=()),
            "not the matrices of the blocks",
        ),
        (kronecker, "split_off", without_a_row, "U is not an invertible"),
    ]
    for module, name, fault, words in faults:
        with monkeypatch.context() as patch, pytest.raises(fj.VerificationError, match=words):
            patch.setattr(module, name, fault)
            planted()
    form = fj.kronecker_form([[1, 2], [3, 4]], [[1, 0], [0, 1]])
    monkeypatch.setattr(Matrix, "inverse", lambda a: a)
    with pytest.raises(fj.VerificationError, match="inverse"):
        print(form.U)
