"""Values in 60 digits, from which the closed forms are judged."""

from fractions import Fraction
from zlib import crc32

import mpmath
import sympy

from fieldjordan import Matrix

mp = mpmath.mp.clone()
mp.dps = 60


def value_of(name, values):
    """A name without a value has one of its own, between 1/2 and 3/2."""
    return sympy.Rational(values[name]) if name in values else sympy.Rational(500 + crc32(name.encode()) % 997, 1009)


def at(matrix, **values):
    """Return a SymPy matrix, or rows of text, as mpmath's."""
    matrix = matrix if isinstance(matrix, sympy.MatrixBase) else Matrix(matrix).to_sympy()
    rows = matrix.xreplace({s: value_of(s.name, values) for s in matrix.free_symbols}).evalf(40).tolist()
    return mp.matrix([[mp.mpc(*map(str, e.as_real_imag())) for e in row] for row in rows])


def evaluated(closed, **values):
    point = {name: Fraction(str(value_of(name, values))) for name in closed.variables}
    return mp.matrix(closed.evaluate(**point).tolist())


def assert_close(found, wanted, tolerance=1e-30):
    assert mp.norm(found - wanted, 1) <= tolerance * max(1, mp.norm(wanted, 1))


def printed(text):
    """Return one of the tests' own formulas."""
    return sympy.sympify(text, {name: sympy.Symbol(name) for name in "ECQNSO"})
