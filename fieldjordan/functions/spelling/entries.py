"""A closed form's entries as SymPy expressions: real where the roots have short radicals, else sums over roots."""

from collections.abc import Callable, Sequence, Set
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, count, product
from typing import Any

import sympy

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, poly, shift
from fieldjordan.core.sympy_types import Expr
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.scalars import Exponential, Scalar
from fieldjordan.functions.spectral import Component, Expansion, Patch
from fieldjordan.functions.spelling.linear_factors import Linear
from fieldjordan.functions.spelling.quadratic_factors import Biquadratic, Conjugates, Quadratic
from fieldjordan.functions.spelling.root_sums import RootSum
from fieldjordan.functions.spelling.terms import Speller, Term, collected, mirrored, total
from fieldjordan.functions.spelling.unevaluated import sum_of, times
from fieldjordan_domains.algebraic import powers, substitute
from fieldjordan_domains.algebraic.symbolic import Radicals, Signs, combine, expression, radicals, require_true_signs

#: Returns the terms that one component adds to the entry with this index in its patch.
Terms = Callable[[int], list[Term]]
#: A function of the roots, and the weight in its coefficient of each power of their offset.
Mode = tuple[Sequence[Expr], Expr]


def _in_offsets(rows: Matrix[Any], short: Radicals[Any]) -> Matrix[Any]:
    """Turn the coefficients of the powers of a root into those of the powers of its offset."""
    d, root = rows.shape[0], poly([short.centre, short.unit], rows.field)
    return kernel_of(rows).from_polys(powers(root, d, shift(root**0, d)), d).T @ rows


def _column(rows: Matrix[Any], index: int) -> list[Any]:
    kernel = kernel_of(rows)
    return [kernel.entry(rows, i, index) for i in range(rows.shape[0])]


def _of_parity(parts: Sequence[Expr], parity: int, weight: int) -> list[Expr]:
    """Return the multiples of the parts of the even powers, or of the odd ones, with zeros for the others."""
    return [weight * part * int(i % 2 == parity) for i, part in enumerate(parts)]


def _modes(short: Radicals[Any], degree: int, f: Scalar, k: int) -> list[Mode]:
    """Two conjugate terms (U +- I V)(u +- I v) add up to 2 U u - 2 V v, and two opposite ones likewise."""
    found: list[Mode] = []
    centre = expression(short.centre)
    places = [(offset.real, offset.imaginary) for offset in short.offsets]
    for root, offset in zip(short.roots, short.offsets, strict=True):
        real, imaginary = zip(*offset.powers(degree), strict=True)
        has_mirror = offset.real != 0 and (-offset.real, offset.imaginary) in places
        halves = f.halves(k, centre, root.real - centre) if has_mirror else None
        is_mirror = offset.real.could_extract_minus_sign()  # The other of the two writes the terms of both.
        if root.imaginary == 0:
            if halves is None:
                found.append((real, f.expression(k, root.real)))
            elif not is_mirror:
                found += [(_of_parity(real, parity, 2), value) for parity, value in enumerate(halves)]
        elif halves and isinstance(f, Exponential):
            angle = root.imaginary * f.exponent
            for parity, value in enumerate(() if is_mirror else halves):  # A cosh, and then a sinh.
                found.append((_of_parity(real, parity, 4), value * sympy.cos(angle)))
                found.append((_of_parity(imaginary, 1 - parity, -4), value * sympy.sin(angle)))
        elif parts := f.parts(k, root):
            found.append(([2 * x for x in real], parts[0]))
            found.append(([-2 * y for y in imaginary], parts[1]))
        else:
            for sign, number in zip((-1, 1), root.numbers, strict=True):
                weights = [x + sign * sympy.I * y for x, y in zip(real, imaginary, strict=True)]
                found.append((weights, f.expression(k, number)))
    return [(weights, value) for weights, value in found if value != 0]


class Writer:
    """Writes the entries of one closed form. `taken` are the names that a sum must not bind."""

    def __init__(
        self, system: Realization, expansion: Expansion[Any], f: Scalar, signs: Signs, taken: Set[str]
    ) -> None:
        if conditions_of(system.matrix.field) is not None and not isinstance(f, Exponential):
            for component in expansion.components:
                require_true_signs(sympy.Tuple(*map(expression, component.factor.coefficients)))
        self._system, self._f = system, f
        self._factoring, self._speller = expansion.factoring, Speller(expansion.factoring)
        self._z = sympy.Symbol(next(name for name in chain("xz", (f"x{k}" for k in count(1))) if name not in taken))
        self._places: dict[tuple[int, int], list[tuple[Patch[Any], int]]] = {}
        for patch in expansion.patches:
            for index, place in enumerate(product(patch.rows, patch.columns)):
                self._places.setdefault(place, []).append((patch, index))
        self._linear = Linear(f, self._speller)
        self._signs = signs
        self._quadratic = cache(self._find_quadratic)
        self._biquadratic = cache(self._find_biquadratic)
        self._radicals = cache(lambda q: radicals(q, signs.usual))
        self._writers: dict[int, Terms] = {}

    def _find_quadratic(self, q: Poly[Any]) -> Quadratic[Any]:
        """Where a sign is open, exp(-I t H) oscillates."""
        entries = (e for row in self._system.matrix.tolist() for e in row if e != self._factoring.zero)
        is_skew = all(sympy.I in self._speller(self._factoring(e)).powers for e in entries)
        return Quadratic(
            Conjugates(q, self._speller, self._signs, prefer_imaginary=is_skew), self._f, self._speller, self._signs
        )

    def _find_biquadratic(self, q: Poly[Any], centre: Any) -> Biquadratic[Any] | None:
        one = q.field.element(1)
        shifted = substitute(q, poly([centre, one], q.field), shift(q, 1)).coefficients
        if q.degree != 4 or any(c != self._factoring.zero for c in shifted[1::2]):
            return None
        squares = Conjugates(poly(shifted[::2], q.field), self._speller, self._signs)
        return (
            None if squares.offset.is_imaginary else Biquadratic(centre, squares, self._f, self._speller, self._signs)
        )

    def _explicit(self, component: Component[Any], short: Radicals[Any]) -> Terms:
        planes = [_in_offsets(term, short) for term in component.without_denominator().terms]
        if biquadratic := self._biquadratic(component.factor, short.centre):
            return lambda index: biquadratic.terms([_column(rows, index) for rows in planes], component.scale)
        modes = [_modes(short, component.factor.degree, self._f, k) for k in range(len(planes))]

        def terms(index: int) -> list[Term]:
            found = []
            for rows, own in zip(planes, modes, strict=True):
                column = _column(rows, index)
                for weights, value in own:
                    found += [c * Term.of(value) for c in self._combination(column, weights, component)]
            return found

        return terms

    def _combination(self, column: Sequence[Any], weights: Sequence[Expr], component: Component[Any]) -> list[Term]:
        """Return the sum of the products, as one term or none."""
        given = [(c, w) for c, w in zip(column, weights, strict=True) if w != 0 and c != self._factoring.zero]
        products = [component.scale * self._factoring(c) for c, _ in given]
        common = self._factoring.common(products)
        rest = [self._speller(product / common).to_sympy() for product in products]
        value = combine(rest, [w for _, w in given])
        return [] if value == 0 else [self._speller(common) * Term.of(value)]

    def _summed(self, component: Component[Any]) -> Terms:
        z = self._z
        lower = [expression(c) for c in component.factor.coefficients[::-1]]
        domain = {} if all(c.is_Rational for c in lower) else {"domain": "EX"}
        polynomial = sympy.PurePoly.from_list(lower, z, **domain)
        monomials = [z**i for i in range(component.factor.degree)]
        bottom = sympy.Add(*map(times, map(expression, component.denominator.coefficients), monomials))
        values = [self._f.expression(k, z) / bottom for k in range(len(component.terms))]
        modes = [None if value == 0 else Term.of(value) for value in values]
        scale = self._speller(component.scale)

        def terms(index: int) -> list[Term]:
            columns = [_column(rows, index) for rows in component.terms]
            tops = [sum_of(map(times, map(expression, column), monomials)) for column in columns]
            given = [(top, mode) for top, mode in zip(tops, modes, strict=True) if top != 0 and mode]
            if not given:
                return []
            summand = total(mode * (Term(Fraction(1), {top: 1}) if top.is_Add else Term.of(top)) for top, mode in given)
            return [scale * Term(Fraction(1), {RootSum._new(polynomial, sympy.Lambda(z, summand)): 1})]

        return terms

    def _terms(self, component: Component[Any], index: int) -> list[Term]:
        """Return the terms of a factor of degree 2 or more."""
        q = component.factor
        if q.degree == 2:
            return self._quadratic(q).terms([_column(rows, index) for rows in component.terms], component.scale)
        if id(component) not in self._writers:
            short = self._radicals(q)
            self._writers[id(component)] = self._explicit(component, short) if short else self._summed(component)
        return collected(self._writers[id(component)](index))

    def _mirrored(self, components: Sequence[Component[Any]], index: int) -> tuple[list[Term], list[Component[Any]]]:
        """Return the terms in cosh and sinh of quadratics with opposite roots, and the other components."""
        terms, rest = [], {component.factor: component for component in components}
        quadratics = [q for q in rest if q.degree == 2] if isinstance(self._f, Exponential) else []
        for p, q in combinations(quadratics, 2):
            if p.coefficients[:2] != (q.coefficients[0], q.field.neg(q.coefficients[1])):
                continue
            loose = []
            for component in (rest[p], rest[q]):
                columns = [_column(rows, index) for rows in component.terms]
                loose += self._quadratic(component.factor).loose_terms(columns, component.scale)
            if found := mirrored(loose):
                terms += collected(found)
                del rest[p], rest[q]
        return terms, list(rest.values())

    def _of_patch(self, patch: Patch[Any], index: int) -> list[Term]:
        terms, rest = self._mirrored(patch.components, index)
        columns = {}
        for component in rest:
            if component.factor.degree > 1:
                terms += self._terms(component, index)
                continue
            values = [rows[0, index] for rows in component.terms]
            scaled = [None if c == self._factoring.zero else component.scale * self._factoring(c) for c in values]
            columns[component.factor] = scaled
        return terms + self._linear.terms(columns)

    def entry(self, i: int, j: int) -> Expr:
        """Return one entry."""
        parts = [self._of_patch(patch, index) for patch, index in self._places.get((i, j), ())]
        terms = parts[0] if len(parts) == 1 else [term for part in parts for term in collected(part)]
        if not terms:
            return sympy.S.Zero
        above, below = self._system.radicands(i, j)
        root = Term.of(sympy.sqrt(sympy.Rational(above, below)))
        return total(terms if above == below else [term * root for term in terms])
