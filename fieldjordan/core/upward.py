"""The calls from `Matrix`, `Poly` and a form to the layers above them.

No other module imports upward, and the import contract lists each import here. Each is made at its first use.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from fieldjordan.core.field import E, Field

if TYPE_CHECKING:
    import galois
    import numpy as np
    from numpy.typing import DTypeLike

    from fieldjordan.algorithms.faddeev import Comatrix
    from fieldjordan.core.matrix import Floats, Matrix
    from fieldjordan.core.poly import Poly
    from fieldjordan.core.progress import Display
    from fieldjordan.forms.jordan import JordanForm
    from fieldjordan.forms.result import NormalForm
    from fieldjordan.functions.orthonormal import OrthonormalBasis
    from fieldjordan.io.conventions import Layout
    from fieldjordan.io.explanation import Explanation

_Other = TypeVar("_Other")


def build_matrix(data: object, field: Field[E] | None, floats: Floats) -> Matrix[E]:
    return _matrix_builder()(data, field, floats)


@cache
def _matrix_builder() -> Callable[[object, Field[Any] | None, Floats], Matrix[Any]]:
    """Every call comes this way, and an import statement is slow beside a small matrix."""
    from fieldjordan.io import building

    return building.build_matrix


def substitute(a: Matrix[E], values: Iterable[tuple[object, object]]) -> Matrix[Any]:
    from fieldjordan.io import substitution

    return substitution.substitute(a, values)


def matrix_over(a: Matrix[E], field: Field[_Other]) -> Matrix[_Other]:
    from fieldjordan.io import building

    return building.matrix_over(a, field)


def column_beside(a: Matrix[E], vector: object, floats: Floats | None) -> Matrix[E]:
    from fieldjordan.io import building

    return building.column_beside(a, vector, floats)


def matrix_restorer() -> Callable[[Field[E], tuple[int, int], Any], Matrix[E]]:
    from fieldjordan.io import building

    return building.restore_matrix


def read_scalar(value: object, field: Field[Any], may_enlarge: bool) -> tuple[Field[Any], Any]:
    from fieldjordan.io import entries

    return entries.read_scalar(value, field, may_enlarge)


def build_poly(data: object, field: Field[E] | None, floats: Floats) -> Poly[E]:
    from fieldjordan.io import polynomials

    return polynomials.build_poly(data, field, floats)


def poly_to_sympy(f: Poly[E]) -> Any:
    from fieldjordan.io import polynomials

    return polynomials.to_sympy(f)


def poly_to_galois(f: Poly[E]) -> galois.Poly:
    from fieldjordan.io import polynomials

    return polynomials.to_galois(f)


def poly_latex(f: Poly[E]) -> str:
    from fieldjordan.io import latex

    return latex.poly_latex(f)


def large_power(a: Matrix[E], exponent: int) -> Matrix[E]:
    from fieldjordan.forms import powers

    return powers.large_power(a, exponent)


def to_numpy(a: Matrix[E], dtype: DTypeLike | None) -> np.ndarray[tuple[int, int], np.dtype[np.generic]]:
    from fieldjordan.io import arrays

    return arrays.to_numpy(a, dtype)


def exact_array(a: Matrix[E], dtype: DTypeLike | None) -> np.ndarray[tuple[int, int], np.dtype[np.generic]]:
    from fieldjordan.io import arrays

    return arrays.exact_array(a, dtype)


def to_galois(a: Matrix[E]) -> galois.FieldArray:
    from fieldjordan.io import arrays

    return arrays.to_galois(a)


def to_sympy(a: Matrix[E]) -> Any:
    from fieldjordan.io import symbolic

    return symbolic.to_sympy(a)


def matrix_latex(a: Matrix[E]) -> str:
    from fieldjordan.io import latex

    return latex.matrix_latex(a)


def form_latex(form: NormalForm[E]) -> str:
    from fieldjordan.io import latex

    return latex.form_latex(form)


def comatrix_latex(comatrix: Comatrix[E]) -> str:
    from fieldjordan.io import latex

    return latex.comatrix_latex(comatrix)


def explanation(form: NormalForm[E]) -> Explanation:
    from fieldjordan.io.explanation import Explanation

    return Explanation(form)


def orthonormal_basis(form: JordanForm[E]) -> OrthonormalBasis:
    from fieldjordan.functions.orthonormal import OrthonormalBasis

    return OrthonormalBasis(form)


def form_convention(form: NormalForm[E], system: str) -> Layout[E]:
    from fieldjordan.io import conventions

    return conventions.form_convention(form, system)


def save_form(form: NormalForm[E], path: str | os.PathLike[str]) -> None:
    from fieldjordan.io import saving

    saving.save_form(form, path)


def open_display() -> Display:
    from fieldjordan.io import display

    return display.open_display()


def announce(message: str) -> None:
    from fieldjordan.io import display

    display.announce(message)
