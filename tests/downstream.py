"""A typed package's use of fieldjordan. `test_package.py` checks it against the wheel, with no `Any` allowed."""

from fractions import Fraction
from typing import Any, TypeVar, assert_type

import numpy as np
from numpy.typing import NDArray

import fieldjordan as fj
from fieldjordan import GF, QQ, Block, Field, FiniteElement, Matrix, NormalForm, Poly, Rational

E = TypeVar("E")


class Mine:
    characteristic = 0

    def element(self, value: int | Fraction, /) -> Fraction:
        return Fraction(value)

    def add(self, a: Fraction, b: Fraction, /) -> Fraction:
        return a + b

    def neg(self, a: Fraction, /) -> Fraction:
        return -a

    def mul(self, a: Fraction, b: Fraction, /) -> Fraction:
        return a * b

    def inv(self, a: Fraction, /) -> Fraction:
        return 1 / a


def basis(a: Matrix[E]) -> Matrix[E]:
    p, _ = fj.frobenius_form(a)
    return p


def size(field: Field[E]) -> int:
    return fj.charpoly([[1, 0], [0, 1]], field).degree


rows = [[1, 2], [3, 4]]
mine, rational, finite = Matrix(rows, Mine()), Matrix(rows), Matrix(rows, GF(7))
assert_type(basis(mine)[0, 0], Fraction)
assert_type(fj.rational_jordan_form(rows), NormalForm[Rational])
assert_type(fj.pseudo_rational_form(finite).J.tolist(), list[list[FiniteElement]])
assert_type(fj.elementary_divisors(rows, QQ), tuple[Block[Rational], ...])
assert_type(fj.comatrix(finite).charpoly, Poly[FiniteElement])
assert_type(fj.similarity(finite, finite), Matrix[FiniteElement] | None)
assert_type(fj.jordan_chevalley(rational)[0], Matrix[Rational])
assert_type(fj.jordan_form([[1]], GF(7), extend=False).P[0, 0], FiniteElement)
assert_type(int(rational[0, 0].numerator + 1) + int(finite[0, 0] * 3 - 1) + size(QQ), int)
assert_type(Matrix([["a"]], fj.NumberField("a^2 - 2"))[0, 0].coefficients[1], Rational)
assert_type(finite.field.order + finite[0, 0].field.order + fj.frobenius_form(finite).field.order, int)
assert_type(fj.order(finite) + fj.order(fj.charpoly(finite)), int)
assert_type(fj.order(rational), int | None)
assert_type(rational.over(GF(7)).kron(finite).det(), FiniteElement)
assert_type(mine.solve(mine.kernel()), Matrix[Fraction] | None)
assert_type(finite.solve(finite @ [1, 2]), tuple[FiniteElement, ...] | None)
assert_type(Poly("x^2 + 1", GF(7))(finite) / 2, Matrix[FiniteElement])
assert_type(Poly("x^2 + 1", QQ).roots(), tuple[tuple[Rational, int], ...])
assert_type(fj.jordan_form([[1]], GF(7), extend=False).chains[0], tuple[FiniteElement, Matrix[FiniteElement]])
assert_type(rational @ fj.matrix_exp(rational, "s").integrate() @ rational, fj.ClosedForm)
assert_type(fj.solve_ode([[-1]], [1], ["sin(t)"]).subs(t=1), fj.ClosedForm)
assert_type(fj.drazin_inverse(finite), Matrix[FiniteElement])
assert_type(fj.classify(fj.all_matrices(GF(2), 1))[0][0][0].factor, Poly[FiniteElement])
assert_type(fj.classify([[[0.5]]], fj.minpoly, field=GF(3), floats="exact")[0], tuple[Poly[FiniteElement], ...])
assert_type(fj.classify(np.ones((2, 1, 1), int), field=GF(2))[1], NDArray[np.intp])
assert_type([row[0] for row in mine], list[Fraction])
assert_type(rational * "k", Matrix[fj.Element])
assert_type(rational * Fraction(1, 2), Matrix[Rational])
assert_type((rational @ [1, 0.5])[0], Rational)
assert_type(Matrix([["k"]]), Matrix[fj.Element])
assert_type(Poly("x", "GF(7)"), Poly[fj.Element])
assert_type(fj.frobenius_form(rows, "GF(7)"), NormalForm[fj.Element])
assert_type(finite.map(int, QQ), Matrix[Rational])
assert_type((GF(7)(3), QQ.one, fj.__version__), tuple[FiniteElement, Rational, str])
cases = fj.jordan_cases([[0, 1], [-2, "k"]])
assert_type(cases.at(k=1).structure, tuple[tuple[int, ...], ...])
assert_type(cases[0].equations, tuple[fj.RationalFunction, ...])
assert_type([case.form for case in cases[:1]], list[fj.JordanForm[fj.Element]])
assert_type(fj.jordan_form([[1]]).explain().to_latex() + fj.jordan_form([[1]]).orthonormal().to_latex(), str)
module = fj.Module([finite, finite.T])
assert_type(fj.Module([rows, rows]).span([1, 0]), Matrix[Rational])
assert_type(fj.Module([rows], GF(7)).field.order + fj.count_invariant_subspaces(finite), int)
assert_type(fj.Module([mine]).intertwiners(fj.Module([mine]))[0], Matrix[Fraction])
assert_type(module.isomorphism(module.quotient(next(module.submodules()))), Matrix[FiniteElement] | None)
assert_type(module.composition_factors(), tuple[tuple[fj.Module[FiniteElement], int], ...])
assert_type(module.composition_series(), fj.ModuleSeries[FiniteElement])
assert_type(fj.matrix_root(rows, 2, GF(7)), Matrix[FiniteElement] | None)
assert_type(fj.discrete_log(finite, finite), int | None)
assert_type(fj.similarity(finite, finite, special=True), Matrix[FiniteElement] | None)
pencil = fj.PolyMatrix([["x", 1], [0, "x"]], GF(7))
assert_type((pencil @ finite).det(), Poly[FiniteElement])
assert_type(fj.smith_form(pencil).U[0, 0], Poly[FiniteElement])
assert_type(fj.smith_form([[2, 4]]).diagonal, tuple[int, ...])
assert_type(fj.hermite_form([[2, 4]]).H, Matrix[Rational])
assert_type(fj.kronecker_form(finite, finite).canonical, tuple[Matrix[FiniteElement], Matrix[FiniteElement]])
assert_type(fj.solve_sylvester(rows, rows, rows), Matrix[Rational] | None)
assert_type(fj.order([[2, 1], [1, 1]], modulus=10), int)
print(fj.jordan_form(rational).P[0, 0], fj.parse_matrix("[[1]]")[0, 0], Matrix([["k"]], fj.FunctionField("k"))[0, 0])
flow = fj.matrix_exp(rational)
print(rational.to_sympy(), fj.charpoly(rational).to_sympy(), flow.to_sympy(), flow.numeric(), flow[0, 1])


def mistakes() -> None:
    """Each line is a type error: each checker reports an ignore that is not needed."""
    print(rational @ finite)  # type: ignore[operator, misc]
    print(finite[0, 0] + rational[0, 0])  # type: ignore[operator, misc]
    fj.rational_jordan_form(rational, method="smith")  # type: ignore
    print((rational @ ["k", 1])[0].numerator)  # type: ignore
    print(rational[0, 0].numerator.to_bytes())  # type: ignore
    assert_type(flow[0, 1], Any)  # type: ignore
    assert_type(rational.to_sympy(), Any)  # type: ignore
    print(fj.jordan)  # type: ignore
