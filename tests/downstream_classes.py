"""Uses that name the bare class `Matrix`, whose parameter is `Any` so that it stands for a matrix over any field."""

# mypy: allow-any-expr

from collections import Counter
from typing import assert_type

import numpy as np

import fieldjordan as fj
from fieldjordan import GF, FiniteElement, Matrix


def rank(a: Matrix) -> int:
    return a.rank()


finite = Matrix([[1, 2], [3, 4]], GF(7))
assert_type(rank(finite) + rank(Matrix([[1]])) + rank(Matrix([["k"]])), int)
assert_type(Matrix.identity(GF(2), 2), Matrix[FiniteElement])
assert_type(
    Matrix.block([[finite, finite], [finite, finite]])[[0, 2], [1]].rref(),
    tuple[Matrix[FiniteElement], tuple[int, ...]],
)
assert_type(fj.survey(np.ones((2, 1, 1), int), Matrix.rank, field=GF(2)), Counter[int])
assert_type(finite.map(lambda e: e * e), Matrix[FiniteElement])
