"""The bridge between algebraic numbers and SymPy. Each name loads its module, and so SymPy, at its first use.

Import from here, not from a module below. Python locks a module before its package, so two threads that start at
different levels can each hold what the other needs, and one import then fails.
"""

from typing import TYPE_CHECKING

from fieldjordan.core.public import lazy_exports

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.symbolic.atoms import atoms_in, is_algebraic, rewritten
    from fieldjordan_domains.algebraic.symbolic.evaluation import (
        CONSTANTS,
        BallEvaluator,
        NumberedRoot,
        accurate_float,
        expression_ball,
        has_cuts,
        is_analytic_at,
        is_listed,
        number_sign,
        require_true_signs,
        to_float,
    )
    from fieldjordan_domains.algebraic.symbolic.expressions import (
        element_expression,
        exponential_part,
        root_expressions,
        root_parts,
    )
    from fieldjordan_domains.algebraic.symbolic.notation import root_notation
    from fieldjordan_domains.algebraic.symbolic.numerical import NumericalCode
    from fieldjordan_domains.algebraic.symbolic.radical_fields import (
        field_of_numbers,
        field_of_radicals,
        radical_in,
        rational_radicals,
        through_larger_field,
        with_radicals_of,
    )
    from fieldjordan_domains.algebraic.symbolic.short_radicals import (
        Radical,
        Radicals,
        combine,
        expression,
        polynomial_at,
        radicals,
    )
    from fieldjordan_domains.algebraic.symbolic.signs import Inequality, Signs, with_real_entries
    from fieldjordan_domains.algebraic.symbolic.spelling import in_real_terms, shortest, size
    from fieldjordan_domains.algebraic.symbolic.sympy_text import (
        _Printer,
        function_of,
        function_text,
        is_infinite,
        rational,
        refuse_unsupported,
        simplicity,
        symbol_of,
        to_expression,
        to_text,
    )
else:
    __getattr__ = lazy_exports(globals())[0]
