"""Rationals between gmpy2, FLINT and SymPy. They go through ints, since none knows the others' types."""

import sys
from typing import Any

from flint import fmpq
from gmpy2 import mpq

from fieldjordan.core.field import Rational


def to_fmpq(e: Rational) -> fmpq:
    """Return FLINT's rational for an element of QQ."""
    return fmpq(int(e.numerator), int(e.denominator))


def to_mpq(x: Any) -> Rational:
    """Return the element of QQ for an int, an `fmpz` or an `fmpq`."""
    return mpq(int(x.p), int(x.q)) if type(x) is fmpq else mpq(int(x))


def to_sympy(e: Rational) -> Any:
    """Return SymPy's rational for one of gmpy2's numbers."""
    import sympy

    return sympy.Rational(int(e.numerator), int(e.denominator))


def _register() -> None:
    """Register gmpy2's numbers with SymPy, if the module that converts its operands has been loaded."""
    converters = getattr(sys.modules.get("sympy.core.sympify"), "converter", {})
    for kind in (type(mpq(0)), type(mpq(0).numerator)):
        converters.setdefault(kind, to_sympy)


class _SymPyWatcher:
    """An import hook that finds no module. It only sees SymPy's own imports go by."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name.startswith("sympy."):
            _register()


def teach_sympy() -> None:
    """Make `x * A[0, 0]` exact, whenever SymPy is imported. Where it runs on FLINT, it would go through a float."""
    sys.meta_path.insert(0, _SymPyWatcher())
    _register()
