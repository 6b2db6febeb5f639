"""The bridge between algebraic numbers and SymPy. Importing it loads SymPy.

Import from here, not from a module below. Python locks a module before its package, so two threads that start at
different levels can each hold what the other needs, and one import then fails.
"""

from fieldjordan_domains.algebraic.symbolic.atoms import atoms_in, is_algebraic, rewritten
from fieldjordan_domains.algebraic.symbolic.evaluation import Root as NumberedRoot, exact, expression_ball, to_float
from fieldjordan_domains.algebraic.symbolic.expressions import element_expression, root_expressions, root_parts
from fieldjordan_domains.algebraic.symbolic.notation import root_notation
from fieldjordan_domains.algebraic.symbolic.numerical import NumericalCode
from fieldjordan_domains.algebraic.symbolic.radical_fields import field_of_radicals, radical_in
from fieldjordan_domains.algebraic.symbolic.short_radicals import (
    Radical,
    Radicals,
    combine,
    expression,
    radicals,
    sign_of,
)
from fieldjordan_domains.algebraic.symbolic.spelling import in_real_terms, shortest, size
from fieldjordan_domains.algebraic.symbolic.subfields import (
    field_of_numbers,
    rational_radicals,
    through_larger_field,
    with_radicals_of,
)
from fieldjordan_domains.algebraic.symbolic.sympy_text import (
    _Printer,
    function_of,
    function_text,
    is_infinite,
    rational,
    simplicity,
    symbol_of,
    to_expression,
    to_text,
)

__all__ = [
    "NumberedRoot",
    "NumericalCode",
    "Radical",
    "Radicals",
    "_Printer",
    "atoms_in",
    "combine",
    "element_expression",
    "exact",
    "expression",
    "expression_ball",
    "field_of_numbers",
    "field_of_radicals",
    "function_of",
    "function_text",
    "in_real_terms",
    "is_algebraic",
    "is_infinite",
    "radical_in",
    "radicals",
    "rational",
    "rational_radicals",
    "rewritten",
    "root_expressions",
    "root_notation",
    "root_parts",
    "shortest",
    "sign_of",
    "simplicity",
    "size",
    "symbol_of",
    "through_larger_field",
    "to_expression",
    "to_float",
    "to_text",
    "with_radicals_of",
]
