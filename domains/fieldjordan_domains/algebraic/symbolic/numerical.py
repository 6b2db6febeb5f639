"""What `sympy.lambdify` prints for a root and for a sum over roots, and the functions that this code calls."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, SupportsIndex

import mpmath
from flint import acb, arb

from fieldjordan.core import upward
from fieldjordan_domains.algebraic.balls import double
from fieldjordan_domains.algebraic.isolation import ordered_roots
from fieldjordan_domains.shared.threads import exclusive, working_precision

_MOST_DOUBLINGS = 6
#: A sum's imaginary part is rounding noise if it is below this many units in the last place of its terms.
_NOISE = 64


class NumericalCode:
    """Gives a SymPy class the methods that the printers of `lambdify` and our evaluator look for."""

    __slots__ = ()

    def __reduce_ex__(self: Any, protocol: SupportsIndex) -> tuple[Any, ...]:
        return upward.restorers.sympy_expression, (type(self).__name__, self.__getnewargs__())

    def _call(self, printer: Any) -> tuple[str, str, Sequence[Any]]:
        """Return "root" or "sum", the code of the first argument, and the coefficients, lowest first."""
        raise NotImplementedError

    def _ball(self, evaluator: Any) -> acb:
        """Return the value, by a `BallEvaluator` of the arguments. It is not finite where two roots coincide."""
        raise NotImplementedError

    def _code(self, printer: Any, kind: str) -> str:
        name, first, coefficients = self._call(printer)
        function = printer._module_format(f"{__name__}.{name}_in_{kind}")
        return f"{function}({first}, [{', '.join(map(printer._print, coefficients))}])"

    def _numpycode(self, printer: Any) -> str:
        return self._code(printer, "doubles")

    def _mpmathcode(self, printer: Any) -> str:
        return self._code(printer, "mpmath")

    _pythoncode = _cmathcode = _numpycode


def settled_roots(coefficients: Callable[[], Sequence[acb]], bits: int) -> list[acb] | None:
    """Return the roots in order, to at least this precision, or None if two seem to coincide."""
    for doubling in range(_MOST_DOUBLINGS):
        with working_precision((2 * bits + 128) << doubling):
            balls = coefficients()
            found = ordered_roots(balls) if all(c.is_finite() for c in balls) else None
        if found is not None:
            return found
    return None


@lru_cache(maxsize=1024)
def _roots_in_doubles(coefficients: tuple[complex, ...]) -> list[complex]:
    found = settled_roots(lambda: list(map(acb, coefficients)), 53)
    if found is None:
        return [complex("nan")] * (len(coefficients) - 1)
    return [complex(double(z.real), double(z.imag)) for z in found]


def _root_arrays(coefficients: Sequence[Any]) -> list[Any]:
    """Return an array for each root, in the shape that the coefficients broadcast to."""
    import numpy as np

    if all(isinstance(c, int) for c in coefficients):  # These stay exact.
        return list(np.array(_roots_in_doubles(tuple(coefficients))))
    arrays = np.broadcast_arrays(*(np.asarray(c, complex) for c in coefficients))
    found = np.empty((len(arrays) - 1, *arrays[0].shape), complex)
    for index in np.ndindex(arrays[0].shape):
        found[(slice(None), *index)] = _roots_in_doubles(tuple(complex(array[index]) for array in arrays))
    return list(found)


def root_in_doubles(place: int, coefficients: Sequence[Any]) -> Any:
    """Return the root with this place, counted from 1."""
    root = _root_arrays(coefficients)[place - 1]
    return root if root.imag.any() else root.real


def sum_in_doubles(f: Callable[[Any], Any], coefficients: Sequence[Any]) -> Any:
    """Return the sum of a function over the roots."""
    import numpy as np

    terms = [f(root) for root in _root_arrays(coefficients)]
    total, noise = sum(terms), _NOISE * np.finfo(float).eps * sum(map(np.abs, terms))
    return np.real(total) if np.all(np.abs(np.imag(total)) <= noise) else total


def _ball(c: Any) -> acb:
    if isinstance(c, int):
        return acb(c)
    parts = (part._mpf_ for part in (mpmath.mpc(c).real, mpmath.mpc(c).imag))
    return acb(*(arb((-int(mantissa) if sign else int(mantissa), exponent)) for sign, mantissa, exponent, _ in parts))


def _mpf(x: arb) -> Any:
    return mpmath.mpf(0 if x.contains(0) else tuple(map(int, x.mid().man_exp())))


@exclusive()
def _roots_in_mpmath(coefficients: Sequence[Any]) -> list[Any]:
    found = settled_roots(lambda: list(map(_ball, coefficients)), mpmath.mp.prec)
    if found is None:
        return [mpmath.nan] * (len(coefficients) - 1)
    return [_mpf(z.real) if z.imag.is_zero() else mpmath.mpc(_mpf(z.real), _mpf(z.imag)) for z in found]


def root_in_mpmath(place: int, coefficients: Sequence[Any]) -> Any:
    """Return the root with this place, at mpmath's precision."""
    return _roots_in_mpmath(coefficients)[place - 1]


def sum_in_mpmath(f: Callable[[Any], Any], coefficients: Sequence[Any]) -> Any:
    """Return the sum of a function over the roots, at mpmath's precision."""
    terms = list(map(f, _roots_in_mpmath(coefficients)))
    total = mpmath.fsum(terms)
    return total.real if abs(total.imag) <= _NOISE * mpmath.eps * mpmath.fsum(terms, absolute=True) else total
