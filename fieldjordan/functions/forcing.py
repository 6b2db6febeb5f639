"""A forcing term as the output of a linear system of its own, so that a driven equation is one without a drive.

The functions t^k exp(a t) cos(b t) and t^k exp(a t) sin(b t), for one a and b and each k up to some degree, span a
space that the derivative keeps. With a^n in place of exp(a t), the step from n to n + 1 keeps it. Resonance needs no
case of its own: it is a longer Jordan block of the larger matrix.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import comb
from typing import Any, NamedTuple

import sympy

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.sympy_types import Expr


class Mode(NamedTuple):
    """t^degree growth^t times the cosine or the sine of frequency t. For a flow, `growth` is the logarithm."""

    growth: Expr
    frequency: Expr
    degree: int
    is_sine: bool


#: The coefficient of each mode.
Signal = dict[Mode, Any]


class Source(NamedTuple):
    """b = inputs w, where w begins at `start` and `matrix` moves it. All are lists of rows of SymPy expressions."""

    inputs: list[list[Expr]]
    matrix: list[list[Expr]]
    start: list[list[Expr]]


def _add(signal: Signal, mode: Mode, c: Expr) -> None:
    frequency = sympy.expand(mode.frequency)
    if frequency.could_extract_minus_sign():
        frequency, c = -frequency, -c if mode.is_sine else c
    mode = mode._replace(frequency=frequency)
    if frequency != 0 or not mode.is_sine:
        signal[mode] = signal.get(mode, 0) + c
        if signal[mode] == 0:
            del signal[mode]


class Reader:
    """Writes expressions in one variable as sums of modes."""

    def __init__(self, variable: Expr, *, is_flow: bool) -> None:
        self._t, self._is_flow = variable, is_flow
        self._constant = Mode(sympy.S.Zero if is_flow else sympy.S.One, sympy.S.Zero, 0, False)

    def _refusal(self, e: Expr) -> InputError:
        t = self._t
        return InputError(
            f"{quote(e)} is outside the class of forcing terms, which are sums of products of whole powers of {t}"
            f" and of exponentials, sines and cosines of a*{t} + b"
        )

    def _line(self, argument: Expr, whole: Expr) -> tuple[Expr, Expr]:
        """Return a and b for the argument a t + b."""
        slope = sympy.expand(argument.diff(self._t))
        intercept = argument.xreplace({self._t: sympy.S.Zero})
        if slope.has(self._t) or sympy.expand(argument - slope * self._t - intercept) != 0:
            raise self._refusal(whole)
        return slope, intercept

    def _times(self, first: Signal, second: Signal) -> Signal:
        product: Signal = {}
        for (u, a), (v, b) in ((x, y) for x in first.items() for y in second.items()):
            growth = u.growth + v.growth if self._is_flow else u.growth * v.growth
            mode, half = Mode(growth, 0, u.degree + v.degree, u.is_sine != v.is_sine), a * b / 2
            _add(
                product, mode._replace(frequency=u.frequency + v.frequency), -half if u.is_sine and v.is_sine else half
            )
            _add(product, mode._replace(frequency=u.frequency - v.frequency), -half if v.is_sine > u.is_sine else half)
        if len(product) > limits.FORCING or any(mode.degree >= limits.FORCING for mode in product):
            raise _too_large()
        return product

    def _exponential(self, whole: Expr, base: Expr, exponent: Expr) -> Signal:
        slope, intercept = self._line(exponent, whole)
        if base.has(self._t) or (self._is_flow and base == 0):
            raise self._refusal(whole)
        growth = slope * sympy.log(base) if self._is_flow else base**slope
        return {self._constant._replace(growth=growth): base**intercept}

    def __call__(self, e: Expr) -> Signal:
        signal: Signal = {}
        if not e.has(self._t):
            _add(signal, self._constant, e)
        elif e == self._t:
            _add(signal, self._constant._replace(degree=1), sympy.S.One)
        elif e.is_Add:
            for mode, c in (pair for part in e.args for pair in self(part).items()):
                _add(signal, mode, c)
        elif e.is_Mul:
            return reduce(self._times, map(self, e.args))
        elif e.is_Pow and e.exp.is_Integer and e.exp > 0:
            if e.exp > limits.FORCING:
                raise _too_large()
            return reduce(self._times, [self(e.base)] * int(e.exp))
        elif e.is_Pow and e.exp.is_Integer and e.base.is_Pow and not e.base.base.has(self._t):
            return self._exponential(e, e.base.base, e.base.exp * e.exp)
        elif e.is_Pow or isinstance(e, sympy.exp):
            return self._exponential(e, *e.as_base_exp())
        elif isinstance(e, sympy.cosh | sympy.sinh):
            self._line(e.args[0], e)
            return self(e.rewrite(sympy.exp))
        elif isinstance(e, sympy.cos | sympy.sin):
            slope, phase = self._line(e.args[0], e)
            _add(signal, self._constant._replace(frequency=slope), e.func(phase))
            turned = sympy.cos(phase) if isinstance(e, sympy.sin) else -sympy.sin(phase)
            _add(signal, self._constant._replace(frequency=slope, is_sine=True), turned)
        else:
            raise self._refusal(e)
        return signal

    def _moved(self, mode: Mode) -> Iterator[tuple[Mode, Expr]]:
        """Yield the modes in the derivative of a mode, or in its next value."""
        other, turn = not mode.is_sine, 1 if mode.is_sine else -1
        if self._is_flow:
            yield mode, mode.growth
            yield mode._replace(is_sine=other), turn * mode.frequency
            yield mode._replace(degree=mode.degree - 1), mode.degree
            return
        for degree in range(mode.degree + 1):
            weight = comb(mode.degree, degree) * mode.growth
            yield mode._replace(degree=degree), weight * sympy.cos(mode.frequency)
            yield mode._replace(degree=degree, is_sine=other), weight * turn * sympy.sin(mode.frequency)

    def source(self, signals: Sequence[Signal]) -> Source:
        """Return the system whose output these signals are."""
        modes: dict[Mode, None] = {}
        for mode in (mode for signal in signals for mode in signal):
            for degree in range(mode.degree + 1):
                kinds = (False, True) if mode.frequency != 0 else (False,)
                modes |= {mode._replace(degree=degree, is_sine=is_sine): None for is_sine in kinds}
        if len(modes) > limits.FORCING:
            raise _too_large()
        moved = [dict(self._moved(mode)) for mode in modes]
        inputs, matrix = ([[row.get(mode, 0) for mode in modes] for row in rows] for rows in (signals, moved))
        return Source(inputs, matrix, [[int(not mode.degree and not mode.is_sine)] for mode in modes])


def _too_large() -> LimitError:
    return LimitError(f"the forcing terms and their derivatives may span {limits.FORCING} functions at most")
