"""The field QQ. Its elements are gmpy2's `mpq`."""

import numbers
from collections.abc import Callable
from typing import Any

from flint import fmpq_poly
from gmpy2 import mpq

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputTypeError, NotInvertibleError, quote
from fieldjordan.core.evaluation import fraction_in
from fieldjordan.core.expression import Node
from fieldjordan.core.field import Field, Rational
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.poly import Poly
from fieldjordan.core.trees import rational_tree
from fieldjordan_domains.rationals.convert import to_fmpq, to_mpq
from fieldjordan_domains.rationals.kernel import RationalKernel
from fieldjordan_domains.shared.flint_polys import FlintPolyKernel
from fieldjordan_domains.shared.leaves import as_entry, in_generators


class RationalField(BuiltInField[Rational]):
    """The type of `QQ`, the rational numbers."""

    characteristic = 0
    ints_are_multiples = True

    def __init__(self) -> None:
        self.poly_kernel: FlintPolyKernel[Rational] = FlintPolyKernel(self, fmpq_poly, to_fmpq, to_mpq)
        self._matrix_kernel = RationalKernel(self)

    def element(self, value: int | Rational, /) -> Rational:
        """Return an int or a fraction as an element."""
        if type(value) is int or type(value) is mpq:
            return mpq(value)
        if not isinstance(value, numbers.Rational):
            raise InputTypeError(f"{quote(value)} is not an element of QQ")
        return mpq(int(value.numerator), int(value.denominator))

    def add(self, a: Rational, b: Rational, /) -> Rational:
        """Return a + b."""
        return a + b

    def neg(self, a: Rational, /) -> Rational:
        """Return -a."""
        return -a

    def mul(self, a: Rational, b: Rational, /) -> Rational:
        """Return a b."""
        return a * b

    def inv(self, a: Rational, /) -> Rational:
        """Return 1 / a."""
        if not a:
            raise NotInvertibleError("division by zero in QQ")
        return 1 / a

    def factor(self, p: Poly[Rational], /) -> list[tuple[Poly[Rational], int]]:
        """Return the monic irreducible factors with their multiplicities."""
        return self.poly_kernel.factor(p)

    def sort_key(self, a: Rational, /) -> Rational:
        """Order elements by size."""
        return a

    def matrix_kernel(self, size: int, /) -> MatrixKernel[Rational]:
        """Return the one kernel, which serves every size."""
        return self._matrix_kernel

    def from_sympy(self, expression: object, /) -> Rational:
        """Return the rational that a SymPy expression or a text stands for."""
        return in_generators(as_entry(expression), self)

    def to_sympy(self, a: Rational, /) -> Any:
        """Return SymPy's rational. It goes through ints, since SymPy would turn gmpy2's into a float."""
        import sympy

        return sympy.Rational(int(a.numerator), int(a.denominator))

    def expression_tree(self, a: Rational, /) -> Node:
        """Return an integer, or a quotient of two."""
        return rational_tree(int(a.numerator), int(a.denominator))

    def map_to(self, target: Field[Any], /) -> Callable[[Rational], Any]:
        """Return the map from n/d to (n ones) / (d ones), which every field has."""
        return lambda a: fraction_in(target, int(a.numerator), int(a.denominator))

    def __reduce__(self) -> str | tuple[Any, ...]:
        return "QQ"

    def __repr__(self) -> str:
        return "QQ"


QQ = RationalField()
"""The field of rational numbers."""
