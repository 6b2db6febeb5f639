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


class Wave(NamedTuple):
    """t^degree growth^t times the cosine or the sine of frequency t. For a flow, `growth` is the logarithm."""

    growth: Any
    frequency: Any
    degree: int
    is_sine: bool


#: The coefficient of each wave.
Signal = dict[Wave, Any]


class Source(NamedTuple):
    """b = inputs w, where w begins at `start` and `matrix` moves it. All are lists of rows of SymPy expressions."""

    inputs: list[list[Any]]
    matrix: list[list[Any]]
    start: list[list[Any]]


def _add(signal: Signal, wave: Wave, c: Any) -> None:
    frequency = sympy.expand(wave.frequency)
    if frequency.could_extract_minus_sign():
        frequency, c = -frequency, -c if wave.is_sine else c
    wave = wave._replace(frequency=frequency)
    if frequency != 0 or not wave.is_sine:
        signal[wave] = signal.get(wave, 0) + c
        if signal[wave] == 0:
            del signal[wave]


class Reader:
    """Writes expressions in one variable as sums of waves."""

    def __init__(self, variable: Any, *, is_flow: bool) -> None:
        self._t, self._is_flow = variable, is_flow
        self._constant = Wave(sympy.S.Zero if is_flow else sympy.S.One, sympy.S.Zero, 0, False)

    def _refusal(self, e: Any) -> InputError:
        t = self._t
        return InputError(
            f"{quote(e)} is outside the class of forcing terms, which are sums of products of whole powers of {t}"
            f" and of exponentials, sines and cosines of a*{t} + b"
        )

    def _line(self, argument: Any, whole: Any) -> tuple[Any, Any]:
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
            wave, half = Wave(growth, 0, u.degree + v.degree, u.is_sine != v.is_sine), a * b / 2
            _add(
                product, wave._replace(frequency=u.frequency + v.frequency), -half if u.is_sine and v.is_sine else half
            )
            _add(product, wave._replace(frequency=u.frequency - v.frequency), -half if v.is_sine > u.is_sine else half)
        if len(product) > limits.FORCING or any(wave.degree >= limits.FORCING for wave in product):
            raise _too_large()
        return product

    def _exponential(self, whole: Any, base: Any, exponent: Any) -> Signal:
        slope, intercept = self._line(exponent, whole)
        if base.has(self._t) or (self._is_flow and base == 0):
            raise self._refusal(whole)
        growth = slope * sympy.log(base) if self._is_flow else base**slope
        return {self._constant._replace(growth=growth): base**intercept}

    def __call__(self, e: Any) -> Signal:
        signal: Signal = {}
        if not e.has(self._t):
            _add(signal, self._constant, e)
        elif e == self._t:
            _add(signal, self._constant._replace(degree=1), sympy.S.One)
        elif e.is_Add:
            for wave, c in (pair for part in e.args for pair in self(part).items()):
                _add(signal, wave, c)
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

    def _moved(self, wave: Wave) -> Iterator[tuple[Wave, Any]]:
        """Yield the waves in the derivative of a wave, or in its next value."""
        other, turn = not wave.is_sine, 1 if wave.is_sine else -1
        if self._is_flow:
            yield wave, wave.growth
            yield wave._replace(is_sine=other), turn * wave.frequency
            yield wave._replace(degree=wave.degree - 1), wave.degree
            return
        for degree in range(wave.degree + 1):
            weight = comb(wave.degree, degree) * wave.growth
            yield wave._replace(degree=degree), weight * sympy.cos(wave.frequency)
            yield wave._replace(degree=degree, is_sine=other), weight * turn * sympy.sin(wave.frequency)

    def source(self, signals: Sequence[Signal]) -> Source:
        """Return the system whose output these signals are."""
        waves: dict[Wave, None] = {}
        for wave in (wave for signal in signals for wave in signal):
            for degree in range(wave.degree + 1):
                kinds = (False, True) if wave.frequency != 0 else (False,)
                waves |= {wave._replace(degree=degree, is_sine=is_sine): None for is_sine in kinds}
        if len(waves) > limits.FORCING:
            raise _too_large()
        moved = [dict(self._moved(wave)) for wave in waves]
        inputs, matrix = ([[row.get(wave, 0) for wave in waves] for row in rows] for rows in (signals, moved))
        return Source(inputs, matrix, [[int(not wave.degree and not wave.is_sine)] for wave in waves])


def _too_large() -> LimitError:
    return LimitError(f"the forcing terms and their derivatives may span {limits.FORCING} functions at most")
