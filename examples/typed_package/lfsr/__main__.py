"""Run it with `python -m lfsr`."""

from typing import assert_type

import fieldjordan as fj
from lfsr import Register, describe, period

bits = Register(fj.Poly("x^5 + x^4 + 1", fj.GF(2)))
assert_type(bits.jump([fj.GF(2).one] * 5, 10**9)[0], fj.FiniteElement)
print(describe(bits.step), "has the period", period(bits), "from", [period(part) for part in bits.parts()])

fibonacci = Register(fj.Poly("x^2 - x - 1", fj.QQ))
term = fibonacci.jump([fj.QQ(0), fj.QQ(1)], 90)[0]
assert_type(term, fj.Rational)
print(describe(fibonacci.step), "gives", int(term.numerator))
