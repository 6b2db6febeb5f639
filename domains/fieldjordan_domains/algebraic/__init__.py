"""Algebraic numbers: K[x]/(Q) and its roots, with two views of them, `NumberField` and `closure`.

Nothing here loads SymPy before it is needed. What needs it is exported by `fieldjordan_domains.algebraic.symbolic`.
"""

from fieldjordan_domains.algebraic.balls import (
    CUT_BITS,
    UNDERFLOW_BITS,
    NoValueError,
    decimal_text,
    doubles,
    is_negligible,
    meets_axis,
    precisions,
    to_complex,
)
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.closures.families import Vector, as_vector, conjugates, elements, from_planes, planes
from fieldjordan_domains.algebraic.closures.field import Closure, closure
from fieldjordan_domains.algebraic.closures.writing import root_text, root_tree
from fieldjordan_domains.algebraic.extensions import Extension, Root
from fieldjordan_domains.algebraic.isolation import ordered_roots
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.embeddings import lowered
from fieldjordan_domains.algebraic.numbers.field import NumberField, OutsideError
from fieldjordan_domains.algebraic.quotients import coefficient, constants, divide_by_root, powers, substitute
from fieldjordan_domains.algebraic.values import are_numbers, ball, rational_of

# What `fieldjordan` exports in turn. A user's type checker asks for this list.
__all__ = ["Algebraic", "AlgebraicNumber", "Closure", "NumberField", "closure"]
