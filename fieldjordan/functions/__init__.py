"""Closed forms, linear equations, the resolvent, the real Jordan form, and the Jordan-Chevalley decomposition.

Nothing here loads SymPy until an expression is asked for.
"""

from fieldjordan.functions.calls import matrix_exp, matrix_function, matrix_log, matrix_power, matrix_sqrt
from fieldjordan.functions.chevalley import jordan_chevalley
from fieldjordan.functions.closed_form import ClosedForm
from fieldjordan.functions.equations import solve_ode, solve_recurrence
from fieldjordan.functions.inverses import drazin_inverse, resolvent
from fieldjordan.functions.real import RealJordanForm, real_jordan_form

__all__ = [
    "ClosedForm",
    "RealJordanForm",
    "drazin_inverse",
    "jordan_chevalley",
    "matrix_exp",
    "matrix_function",
    "matrix_log",
    "matrix_power",
    "matrix_sqrt",
    "real_jordan_form",
    "resolvent",
    "solve_ode",
    "solve_recurrence",
]
