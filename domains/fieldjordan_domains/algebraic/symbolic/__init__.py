"""The bridge between algebraic numbers and SymPy. Importing it loads SymPy."""

from fieldjordan_domains.algebraic.symbolic.atoms import atoms_in, is_algebraic, rewritten
from fieldjordan_domains.algebraic.symbolic.evaluation import exact, expression_ball, to_float
from fieldjordan_domains.algebraic.symbolic.expressions import root_expressions, root_parts
from fieldjordan_domains.algebraic.symbolic.radical_fields import field_of_radicals
from fieldjordan_domains.algebraic.symbolic.short_radicals import (
    Radical,
    Radicals,
    combine,
    expression,
    radicals,
    sign_of,
)
from fieldjordan_domains.algebraic.symbolic.subfields import rational_radicals, with_radicals_of
from fieldjordan_domains.algebraic.symbolic.sympy_text import (
    _Printer,
    identifier,
    is_infinite,
    rational,
    simplicity,
    to_expression,
    to_text,
)

__all__ = [
    "Radical",
    "Radicals",
    "_Printer",
    "atoms_in",
    "combine",
    "exact",
    "expression",
    "expression_ball",
    "field_of_radicals",
    "identifier",
    "is_algebraic",
    "is_infinite",
    "radicals",
    "rational",
    "rational_radicals",
    "rewritten",
    "root_expressions",
    "root_parts",
    "sign_of",
    "simplicity",
    "to_expression",
    "to_float",
    "to_text",
    "with_radicals_of",
]
