"""Which eigenvalues are real, and the real and imaginary parts of elements of a closure."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from fieldjordan.core.builtin import constants_of
from fieldjordan.core.errors import InputError, Use, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.conjugates import placed
from fieldjordan.forms.jordan import JordanForm
from fieldjordan_domains.algebraic import (
    Algebraic,
    Extension,
    NumberField,
    Root,
    closure,
    parts,
    precisions,
    rational_of,
)
from fieldjordan_domains.shared.threads import exclusive, working_precision

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.symbolic import Inequality, Radical

Rows = tuple[tuple["RealPart", ...], ...]

_WAY = (". Settle it, as in ", Use("assume", '"0 < z < 1"'), ", or use ", Use("jordan_form"))


class RealPart(NamedTuple):
    """The real or the imaginary part of an element. Where its root is real or absent, the element is real.

    `at` has the two parts of a root that depends on parameters.
    """

    element: Algebraic[Any]
    imaginary: bool = False
    at: Radical | None = None

    def __float__(self) -> float:
        value = complex(self.element)
        return value.imag if self.imaginary else value.real

    @exclusive()
    def to_sympy(self, names: Mapping[Root[Any], str] | None = None) -> Any:
        """Return it as a SymPy expression, in which some roots may have symbols of their own."""
        import sympy

        from fieldjordan_domains.algebraic.symbolic import combine, expression, polynomial_at, root_parts

        value, root = parts(self.element)
        short = self.at
        if root is not None and short is None and not root.extension.is_numeric:
            short = _parametric_roots(root.extension, ())[root.place]

        def whole() -> Any:
            if names and root is not None and root in names:
                return polynomial_at(value, sympy.Symbol(names[root]))
            return self.element.to_sympy()

        if root is None or (short is None and _side(root) == 0):
            return sympy.S.Zero if self.imaginary else whole()
        short = short or root_parts(root)
        if short is None:  # Evaluating `re` would isolate the root and expand its powers.
            constant, rest = whole().as_coeff_Add()
            factor, rest = rest.as_coeff_Mul()
            part = factor * (sympy.im if self.imaginary else sympy.re)(rest, evaluate=False)
            return part if self.imaginary else constant + part
        weights = [pair[self.imaginary] for pair in short.powers(value.degree + 1)]
        return combine(list(map(expression, value.coefficients)), weights)


def _side(root: Root[Any]) -> int:
    """Return the sign of the imaginary part of a root of a real polynomial without parameters."""
    for bits in precisions(128):
        with working_precision(bits):
            imaginary = root.ball().imag
        if imaginary.is_zero() or not imaginary.contains(0):
            break
    return int(imaginary > 0) - int(imaginary < 0)


@exclusive()
def _parametric_roots(extension: Extension[Any], known: tuple[Inequality, ...]) -> list[Radical]:
    """Return the two real parts of each root, or raise. Of two conjugates, the second counts as the upper one."""
    import sympy

    from fieldjordan_domains.algebraic.symbolic import Radical, Signs, expression, radicals, shortest

    signs = Signs(known)
    if extension.is_radical:
        radicand = expression(extension.radicand)
        sign = signs.of(radicand)
        if not sign:
            raise InputError(f"the real form depends on the sign of {shorten(str(extension.radicand))}", *_WAY)
        sizes = [side * sympy.sqrt(shortest(sympy.expand_mul(sign * radicand))) for side in (-1, 1)]
        return [Radical(size) if sign > 0 else Radical(sympy.S.Zero, size) for size in sizes]
    short = radicals(extension.modulus, signs.of)
    if short is None or not all(signs.is_real(y.real) and signs.is_real(y.imaginary) for y in short.roots):
        raise InputError(f"which roots of {shorten(str(extension.modulus))} are real depends on the parameters", *_WAY)
    found = []
    for y in short.roots:
        found += [y] if y.imaginary == 0 else [Radical(y.real, -y.imaginary), Radical(y.real, y.imaginary)]
    return found


@exclusive()
def require_real(a: Matrix[Any], known: tuple[Inequality, ...]) -> tuple[Matrix[Any], tuple[Inequality, ...]]:
    """Return a real matrix over a real field, and the inequalities with those that its entries need. Or raise."""
    field, n = a.field, a.shape[0]
    if rational_of(field.element(1)) is not None or (isinstance(field, NumberField) and field.generator.is_real()):
        return a, known
    entries = [e for row in a.tolist() for e in row]
    if isinstance(field, NumberField):
        index = next((i for i, e in enumerate(entries) if not e.is_real()), None)
    else:
        from fieldjordan_domains.algebraic.symbolic import Signs, with_real_entries

        signs, index = with_real_entries(Signs(known), list(a.to_sympy()))
        known = signs.known
    if index is not None:
        raise InputError(
            f"row {index // n + 1}, column {index % n + 1}: {quote(entries[index])} is not real, or is written with"
            " numbers that are not. Use jordan_form"
        )
    own: Matrix[Any] = Matrix(a.to_sympy())  # Over a field that is not real, a factor need not be real.
    scalars = constants_of(own.field)
    if isinstance(scalars, NumberField) and not scalars.generator.is_real():
        raise InputError("the entries are real, but are written with numbers that are not. Write them in real radicals")
    return own, known


def _roots_and_sides(extension: Extension[Any], known: tuple[Inequality, ...]) -> list[tuple[Radical | None, int]]:
    """Return each root's parts if it holds parameters, and the sign of its imaginary part."""
    if extension.is_numeric:
        return [(None, _side(root)) for root in extension.roots]
    found: list[tuple[Radical | None, int]] = []
    for root in _parametric_roots(extension, known):
        follows_lower = bool(found) and found[-1][1] < 0
        found.append((root, 0 if root.imaginary == 0 else 1 if follows_lower else -1))
    return found


def real_layout(form: JordanForm[Any], known: tuple[Inequality, ...]) -> tuple[Rows, Rows]:
    """Return the rows of the real P and J."""
    field, n = closure(form.A.field), form.A.shape[0]
    roots = cache(lambda extension: _roots_and_sides(extension, known))

    def part(e: Any, imaginary: bool = False) -> RealPart:
        element = field.element(e)
        root = parts(element)[1]
        return RealPart(element, imaginary, None if root is None else roots(root.extension)[root.place][0])

    complex_columns = form.P.T.tolist()
    columns: list[list[RealPart]] = []
    j = [[part(0)] * n for _ in range(n)]
    for block in placed(field, form.blocks):
        last = parts(block.roots[-1])[1]
        sides = [0] if last is None else [side for _, side in roots(last.extension)]
        chains = [(conjugate, side > 0) for conjugate, side in enumerate(sides) if side >= 0]
        for (conjugate, pair), step in product(chains, range(block.exponent)):
            at, eigenvalue = len(columns), block.roots[conjugate]
            for imaginary in range(1 + pair):
                columns.append([part(e, bool(imaginary)) for e in complex_columns[block.column(conjugate, step)]])
                j[at + imaginary][at + imaginary] = part(eigenvalue)
                if step:
                    j[at + imaginary - 1 - pair][at + imaginary] = part(1)
            if pair:
                j[at][at + 1], j[at + 1][at] = part(eigenvalue, True), part(-eigenvalue, True)
    return tuple(zip(*columns, strict=True)), tuple(map(tuple, j))
