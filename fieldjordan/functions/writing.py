"""A closed form's entries as SymPy expressions: real where the roots have short radicals, else sums over roots."""

from collections.abc import Callable, Sequence, Set
from itertools import chain, count
from operator import mul
from typing import Any

import sympy

from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import poly, shift
from fieldjordan.functions.root_sums import RootSum
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.spectral import Component
from fieldjordan_domains.algebraic import powers
from fieldjordan_domains.algebraic.symbolic import Radicals, combine, expression, radicals

#: Returns the terms that one component adds to the entry with this index, counted row by row.
Terms = Callable[[int], list[Any]]


def in_offsets(rows: Matrix[Any], short: Radicals[Any]) -> Matrix[Any]:
    """Turn the coefficients of the powers of a root into those of the powers of its offset."""
    d, root = rows.shape[0], poly([short.centre, short.unit], rows.field)
    return kernel_of(rows).from_polys(powers(root, d, shift(root**0, d)), d).T @ rows


def _column(rows: Matrix[Any], index: int) -> list[Any]:
    """Return one entry's coefficients. With its content taken out, a denominator cancels against its square root."""
    found = [expression(rows[i, index]) for i in range(rows.shape[0])]
    return [sympy.Mul(*e.as_content_primitive()) if e.is_Mul or e.is_Pow else e for e in found]


def _explicit(component: Component[Any], short: Radicals[Any], f: Scalar) -> Terms:
    """Write each root's term. Two conjugate terms (U +- I V)(u +- I v) add up to 2 U u - 2 V v."""
    planes = [in_offsets(term, short) for term in component.without_denominator().terms]
    functions: list[list[tuple[Sequence[Any], Any]]] = [[] for _ in planes]
    for root, offset in zip(short.roots, short.offsets, strict=True):
        real, imaginary = zip(*offset.powers(component.factor.degree), strict=True)
        for k, found in enumerate(functions):
            if root.imaginary == 0:
                found.append((real, f.expression(k, root.real)))
            elif parts := f.parts(k, root):
                found += [([2 * x for x in real], parts[0]), ([-2 * y for y in imaginary], parts[1])]
            else:
                for sign, number in zip((-1, 1), root.numbers, strict=True):
                    weights = [x + sign * sympy.I * y for x, y in zip(real, imaginary, strict=True)]
                    found.append((weights, f.expression(k, number)))

    def terms(index: int) -> list[Any]:
        columns = [_column(rows, index) for rows in planes]
        pairs = zip(columns, functions, strict=True)
        return [combine(column, weights) * value for column, found in pairs if any(column) for weights, value in found]

    return terms


def _summed(component: Component[Any], f: Scalar, z: Any) -> Terms:
    lower = [expression(c) for c in component.factor.coefficients[::-1]]
    domain = {} if all(c.is_Rational for c in lower) else {"domain": "EX"}
    polynomial = sympy.PurePoly.from_list(lower, z, **domain)
    monomials = [z**i for i in range(component.factor.degree)]
    bottom = sympy.Add(
        *(expression(c) * x for c, x in zip(component.denominator.coefficients, monomials, strict=False))
    )
    values = [f.expression(k, z) for k in range(len(component.terms))]

    def terms(index: int) -> list[Any]:
        tops = [sympy.Add(*map(mul, _column(rows, index), monomials)) for rows in component.terms]
        summand = sympy.Add(*(top * value for top, value in zip(tops, values, strict=True))) / bottom
        return [RootSum._new(polynomial, sympy.Lambda(z, summand))] if summand != 0 else []

    return terms


def entry_writer(components: Sequence[Component[Any]], f: Scalar, taken: Set[str]) -> Callable[[int], Any]:
    """Return the function that writes the entry with an index. `taken` are names that a sum must not bind."""
    z = sympy.Symbol(next(name for name in chain("xz", (f"x{k}" for k in count(1))) if name not in taken))
    writers = [_explicit(c, short, f) if (short := radicals(c.factor)) else _summed(c, f, z) for c in components]
    return lambda index: sympy.Add(*(term for writer in writers for term in writer(index)))
