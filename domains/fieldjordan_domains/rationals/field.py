"""The field QQ. Its elements are gmpy2's `mpq`."""

import numbers
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from flint import fmpq_poly
from gmpy2 import mpq

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import Field, Rational
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.public import public
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.evaluation import fraction_in
from fieldjordan.core.text.parser import Node
from fieldjordan.core.text.trees import rational_tree
from fieldjordan_domains.finite.kernels import can_compile
from fieldjordan_domains.rationals import crossovers
from fieldjordan_domains.rationals.convert import teach_sympy, to_fmpq, to_mpq, to_sympy
from fieldjordan_domains.rationals.factoring import integer_factors
from fieldjordan_domains.rationals.kernel import RationalKernel
from fieldjordan_domains.shared.flint_polys import FlintPolyKernel
from fieldjordan_domains.shared.leaves import as_entry, in_generators
from fieldjordan_domains.shared.remainders import primes_from
from fieldjordan_domains.shared.residue_check import agree_in_an_image
from fieldjordan_domains.shared.threads import lazy

if TYPE_CHECKING:
    from fieldjordan_domains.rationals.large_kernel import LargeRationalKernel

_CHECK_PRIME = 2**61 - 1


@public  # So that `QQ` pickles by its public name.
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
        native = poly_storage(p.over(self))
        factors = integer_factors(native.numer()) if p.degree > 0 else []
        return [(wrap_poly(self.poly_kernel, fmpq_poly(q) / q.leading_coefficient()), e) for q, e in factors]

    def sort_key(self, a: Rational, /) -> Rational:
        """Order elements by size."""
        return a

    def matrix_kernel(self, size: int, /) -> MatrixKernel[Rational]:
        """Return the kernel for a new matrix whose longer side is `size`."""
        return self._matrix_kernel if size <= crossovers.LIMBS_OVER_FLINT or not can_compile() else self._large_kernel

    @lazy
    def _large_kernel(self) -> "LargeRationalKernel":
        from fieldjordan_domains.rationals.large_kernel import LargeRationalKernel

        return LargeRationalKernel(self._matrix_kernel)

    def _spot_check(self, a: Matrix[Rational], p: Matrix[Rational], j: Matrix[Rational], /) -> bool:
        """Check modulo a prime, where the kernel multiplies integers and fractions."""
        if a.shape[0] > crossovers.LIMBS_OVER_FLINT and can_compile():
            return self._large_kernel.passes_spot_check(a, p, j)
        reductions = (
            partial(self._matrix_kernel.residues, p=prime) for prime in chain([_CHECK_PRIME], primes_from(_CHECK_PRIME))
        )
        return agree_in_an_image(reductions, (a, p, j))

    def from_sympy(self, expression: object, /) -> Rational:
        """Return the rational that a SymPy expression or a text stands for."""
        return in_generators(as_entry(expression), self)

    def to_sympy(self, a: Rational, /) -> SymPyExpr:
        """Return SymPy's rational."""
        return to_sympy(a)

    def _expression_tree(self, a: Rational, /) -> Node:
        return rational_tree(int(a.numerator), int(a.denominator))

    def _map_to(self, target: Field[Any], /) -> Callable[[Rational], Any]:
        """Return the map from n/d to (n ones) / (d ones), which every field has."""
        return lambda a: fraction_in(target, int(a.numerator), int(a.denominator))

    def __reduce__(self) -> str | tuple[Any, ...]:
        return "QQ"

    def __repr__(self) -> str:
        return "QQ"


QQ = RationalField()
"""The field of rational numbers."""
teach_sympy()
