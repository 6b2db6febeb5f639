"""The native values of finite elements: ints in GF(p), and FLINT's `fq_default` in GF(p^k)."""

from functools import cache
from typing import Any, Protocol

from flint import fmpz_mod_poly_ctx, fq_default_ctx

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.kernel import row_mask
from fieldjordan_domains.finite.moduli import digits

_REMEMBERED_ORDER = 2**16


class Arithmetic(Protocol):
    """What Python's operators on native values leave open."""

    context: Any

    def from_number(self, number: int, /) -> Any: ...
    def to_number(self, value: Any, /) -> int: ...
    def reduce(self, value: Any, /) -> Any: ...
    def invert(self, value: Any, /) -> Any: ...


class _Residues:
    context: Any = None

    def __init__(self, p: int) -> None:
        self._p = p

    def reduce(self, value: int, /) -> int:
        return value % self._p

    from_number = reduce

    to_number = int

    def invert(self, value: int, /) -> int:
        return pow(value, -1, self._p)


class _Extension:
    def __init__(self, p: int, modulus: tuple[int, ...]) -> None:
        self._p, self._degree = p, len(modulus) - 1
        self._order: int = p**self._degree
        self.context: Any = fq_default_ctx(p, modulus=fmpz_mod_poly_ctx(p)(list(modulus)), check_modulus=False)
        self.from_number = cache(self._from_number) if self._order <= _REMEMBERED_ORDER else self._from_number

    def _from_number(self, number: int, /) -> Any:
        require_number(number, self._p, self._degree)
        value = self.context(digits(abs(number), self._p, min(self._degree, number.bit_length())))
        return -value if number < 0 else value

    def to_number(self, value: Any, /) -> int:
        if self._p == 2:
            return row_mask(map(int, value.to_list()))
        number = 0
        for digit in value.to_list()[::-1]:
            number = number * self._p + int(digit)
        return number

    def reduce(self, value: Any, /) -> Any:
        return value

    def invert(self, value: Any, /) -> Any:
        return value.inverse()


def require_number(number: int, p: int, k: int) -> None:
    """Raise unless an int is the number of an element of GF(p^k), or the negative of one digit."""
    if number <= -p:
        raise InputError(
            f"{quote(number)} has no digits in base {p}, so it is not an element of GF({p}^{k}). Write"
            f" -F.element({quote(-number)}) for a negative, or {quote(number % p)} for that many times one"
        )
    if number >= p**k:
        raise InputError(
            f"{quote(number)} is not an element of GF({p}^{k}), where an integer stands for {k} digits in base {p}"
        )


def arithmetic_for(p: int, modulus: tuple[int, ...]) -> Arithmetic:
    """Return the arithmetic of the field with this irreducible modulus."""
    return _Residues(p) if len(modulus) == 2 else _Extension(p, modulus)
