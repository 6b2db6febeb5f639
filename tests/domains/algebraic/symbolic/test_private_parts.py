"""The private parts of SymPy that the source leans on. pyproject.toml bounds its version for their sake."""

import mpmath
import pytest
import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.numpy import NumPyPrinter

PARTS = [
    (sympy.Add, "_from_args"),
    (sympy.Mul, "_from_args"),
    (sympy.Basic, "_constructor_postprocessor_mapping"),
    (sympy.Basic, "_subs"),
    (sympy.Basic, "_xreplace"),
    (sympy.Expr, "_diff_wrt"),
    (sympy.CRootOf, "_new"),
    (sympy.RootSum, "_new"),
    (sympy.RootSum, "_hashable_content"),
    (sympy.StrPrinter, "_print"),
    (LatexPrinter, "_hprint_Function"),
    (NumPyPrinter, "_module_format"),
    (mpmath.mpf(1), "_mpf_"),
    (sympy.Float(1), "_mpf_"),
]


@pytest.mark.parametrize(("owner", "name"), PARTS)
def test_a_private_part_exists(owner, name):
    assert hasattr(owner, name)
