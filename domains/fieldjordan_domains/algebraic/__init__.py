"""Algebraic numbers: K[x]/(Q) and its roots, with two views of them, `NumberField` and `closure`.

Nothing here loads SymPy before it is needed. What needs it is exported by `fieldjordan_domains.algebraic.symbolic`.
"""

from fieldjordan_domains.algebraic.absolute import as_residue, number_field_modulus
from fieldjordan_domains.algebraic.balls import (
    NoValueError,
    ball,
    decimal_text,
    ordered_roots,
    precisions,
    rational_of,
)
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.closures.families import Vector, as_vector, conjugates, elements, from_planes, planes
from fieldjordan_domains.algebraic.closures.field import Closure, closure
from fieldjordan_domains.algebraic.closures.writing import root_text, text_in
from fieldjordan_domains.algebraic.cuts import CUT_BITS, at_cut
from fieldjordan_domains.algebraic.extensions import Extension, Root, are_numbers
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.field import NumberField, OutsideError
from fieldjordan_domains.algebraic.quotients import (
    coefficient,
    constants,
    divide_by_root,
    inverse_mod,
    powers,
    substitute,
)
from fieldjordan_domains.algebraic.splitting_fields import (
    finite_splitting,
    least_splitting_degree,
    splitting,
    too_large,
)

__all__ = [
    "CUT_BITS",
    "Algebraic",
    "AlgebraicNumber",
    "Closure",
    "Extension",
    "NoValueError",
    "NumberField",
    "OutsideError",
    "Root",
    "Vector",
    "are_numbers",
    "as_residue",
    "as_vector",
    "at_cut",
    "ball",
    "closure",
    "coefficient",
    "conjugates",
    "constants",
    "decimal_text",
    "divide_by_root",
    "elements",
    "finite_splitting",
    "from_planes",
    "inverse_mod",
    "least_splitting_degree",
    "number_field_modulus",
    "ordered_roots",
    "parts",
    "planes",
    "powers",
    "precisions",
    "rational_of",
    "root_text",
    "roots_of",
    "splitting",
    "substitute",
    "text_in",
    "too_large",
]
