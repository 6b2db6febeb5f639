"""How a number field's elements are written: as rational combinations of fixed SymPy expressions."""

from collections.abc import Sequence
from typing import Any

import sympy
from flint import arb, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat

from fieldjordan.core.poly import poly_storage
from fieldjordan.core.text.parser import Node, Product, Sum
from fieldjordan.core.text.trees import ONE, rational_tree, sum_tree, term_tree, tree_of
from fieldjordan_domains.algebraic.absolute import Absolute
from fieldjordan_domains.algebraic.symbolic.indexed_roots import indexed_roots
from fieldjordan_domains.algebraic.symbolic.sympy_text import rational, to_text
from fieldjordan_domains.shared.threads import exclusive, lazy, working_precision

_ZERO = fmpq(0)


class Notation:
    """A basis over QQ: the products of powers of some generators, the first of which varies fastest.

    Row i of `change` writes the i-th power of the field's own generator in that basis.
    """

    def __init__(self, generators: Sequence[Any], degrees: Sequence[int], change: fmpq_mat | None = None) -> None:
        self.generators, self.degrees, self.change = tuple(generators), tuple(degrees), change
        #: The native values of the radicals that have been looked up.
        self.known: dict[object, fmpq_poly] = {}

    @lazy
    def generator_texts(self) -> list[str]:
        """The generators, as the parser reads them."""
        return [to_text(g) for g in self.generators]

    @lazy
    @exclusive()
    def _basis(self) -> list[tuple[fmpq, Any]]:
        products = [sympy.Integer(1)]
        for g, degree in zip(self.generators, self.degrees, strict=True):
            products = [m * g**k for k in range(degree) for m in products]
        return [(fmpq(int(c.p), int(c.q)), m) for c, m in (product.as_coeff_Mul() for product in products)]

    @lazy
    def _trees(self) -> list[Node]:
        trees = [ONE if m == 1 else tree_of(to_text(m)) for _, m in self._basis]
        return [Product(((tree, False),)) if isinstance(tree, Sum) else tree for tree in trees]  # In brackets.

    @lazy
    def _integer_change(self) -> tuple[fmpz_mat, fmpz] | None:
        return None if self.change is None else self.change.numer_denom()

    def coordinates(self, value: fmpq_poly) -> list[fmpq]:
        """Return a native value's coordinates in the basis."""
        row, denominator = value.numer().coeffs(), value.denom()
        row += [fmpz(0)] * (len(self._basis) - len(row))
        if self._integer_change is not None and value.degree() > 0:
            integers, scale = self._integer_change
            row, denominator = (fmpz_mat([row]) * integers).entries(), denominator * scale
        return [fmpq(x, denominator) if x else _ZERO for x in row]

    def printed(self, rows: fmpq_mat) -> fmpq_mat:
        """Return the coordinates of the elements whose coefficients are the rows of a FLINT matrix."""
        return rows if self.change is None else rows * self.change

    def _terms(self, value: fmpq_poly) -> list[tuple[fmpq, int]]:
        """Return the coefficient and the index of each monomial that occurs."""
        return [(x * self._basis[i][0], i) for i, x in enumerate(self.coordinates(value)) if x]

    @exclusive()
    def expression(self, value: fmpq_poly) -> Any:
        """Return a native value as a SymPy expression."""
        return sympy.Add(*(rational(c) * self._basis[i][1] for c, i in self._terms(value)))

    def tree(self, value: fmpq_poly) -> Node:
        """Return a native value as a sum of multiples of the basis."""
        return sum_tree(term_tree(rational_tree(int(c.p), int(c.q)), self._trees[i]) for c, i in self._terms(value))


@exclusive()
def root_notation(root: Absolute) -> Notation:
    """Return the notation of a field that is given by a root of its modulus."""
    modulus = poly_storage(root.modulus)
    if modulus.degree() == 2:  # The second place has the plus sign.
        centre = -modulus[1] / 2
        scale, radical = sympy.sqrt(rational(centre**2 - modulus[0])).as_coeff_Mul()
        slope = fmpq(int(scale.p), int(scale.q)) * (1 if root.place else -1)
        return Notation([radical], [2], fmpq_mat([[1, 0], [centre, slope]]))
    return Notation([_one_product(root)], [modulus.degree()])


def _one_product(root: Absolute) -> Any:
    """Write a root so that its powers stay single products: by a root of unity and of a number, or as a `CRootOf`."""
    f, d = poly_storage(root.modulus), root.modulus.degree
    if d == 1:
        return rational(-f[0])
    order = int(f.numer().is_cyclotomic()) if f.denom() == 1 else 0
    if not order and f != fmpq_poly([f[0]] + [0] * (d - 1) + [1]):
        return indexed_roots(root.modulus)[root.place]
    steps = order or 2 * d
    with working_precision(64):
        turn = float(root.ball().arg() / (2 * arb.pi()))
    unit = sympy.exp(2 * sympy.pi * sympy.I * sympy.Rational(round(turn * steps), steps))
    return sympy.root(rational(abs(f[0])), d) * unit
