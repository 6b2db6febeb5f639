"""The limit of exp(tA) or of A^n. It exists if every eigenvalue decays, but for a simple one that stays fixed.

One that rounding decides is refused: the rows of a Markov chain that sum to 0.9999 would make it die out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from flint import acb, arb

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.bulk import left_kernel
from fieldjordan.core.errors import InputError, Use
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.growth import bits_of
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.pattern import Pattern
from fieldjordan.core.poly import Poly, poly, product_of, scale
from fieldjordan.core.scalars import divide, subtract
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.invariants import minpoly
from fieldjordan.functions.factored import Factoring
from fieldjordan.functions.realization import Realization, parameters_of
from fieldjordan.functions.scalars import Evolution, Exponential
from fieldjordan.functions.spectral import Expansion, expansion as expansion_of
from fieldjordan.io.stochastic import STOCHASTIC, Rounding, Terms, near_sums
from fieldjordan_domains.algebraic import CUT_BITS, Extension, are_numbers, ball, decimal_text, precisions, symbolic
from fieldjordan_domains.shared.threads import exclusive, working_precision

_IF_EXACT = (". If the entries are exact, give them as fractions, with ", Use("floats", '"exact"'))


def _lasting_root(q: Poly[Any], is_flow: bool) -> tuple[acb, bool] | None:
    """Return a root that does not decay and whether it grows, or None if there is none."""
    extension = Extension(q) if q.degree > 1 else None
    most_bits = CUT_BITS + sum(256 + 10 * bits_of(q.field, c) for c in q.coefficients)

    def growth(z: acb) -> arb:
        return z.real if is_flow else abs(z) - 1

    for bits in precisions(128):
        with working_precision(bits):
            roots = extension.values() if extension else [-ball(q.coefficients[0])]
            lasting = [z for z in reversed(roots) if not growth(z) < 0]
            growing = [z for z in lasting if growth(z) > 0]
            is_exact = any(growth(z).is_zero() for z in lasting)
        if not lasting or growing or is_exact or bits >= most_bits:
            break
    return ((growing or lasting)[0], bool(growing)) if lasting else None


def _name(q: Poly[Any], root: acb | None = None) -> str:
    if q.degree == 1:
        return f"the eigenvalue {shorten(str(q.field.neg(q.coefficients[0])))}"
    if root is None:
        return f"an eigenvalue that is a root of {shorten(str(q))}"
    return f"the eigenvalue {decimal_text(root)}, a root of {shorten(str(q))},"


def _routh_column(q: Poly[Any], is_flow: bool) -> Iterator[Any]:
    """Yield expressions that are all positive exactly if every root decays, for real parameters."""
    import sympy

    x = sympy.Dummy("x")
    whole: Any = symbolic.polynomial_at(q, x)
    if whole.has(sympy.I):  # With the conjugate polynomial, the roots' real parts and sizes are the same.
        whole = sympy.expand(whole * whole.xreplace({sympy.I: -sympy.I}))
        degree = 2 * q.degree
        row: Matrix[Any] = Matrix([[whole.coeff(x, k) for k in range(degree + 1)]])
        q = poly(row[0], row.field)
    field, zero, one = q.field, q.field.element(0), q.field.element(1)
    coefficients = list(q.coefficients)
    if not is_flow:  # x = (1 + s) / (1 - s) takes the left half plane to the unit disc.
        above, below = poly([one, one], field), poly([one, field.neg(one)], field)
        moved = sum((scale(above**k * below ** (q.degree - k), c) for k, c in enumerate(q.coefficients)), q * 0)
        coefficients = [*moved.coefficients, *[zero] * (q.degree - moved.degree)]
    upper, lower = coefficients[::-2], coefficients[-2::-2]
    yield symbolic.in_real_terms(symbolic.expression(upper[0]))
    while lower and upper[0] != zero:
        yield symbolic.in_real_terms(symbolic.expression(lower[0]))
        if lower[0] == zero:
            return
        ratio = divide(field, upper[0], lower[0])
        pairs = zip(upper[1:], [*lower[1:], zero], strict=False)
        upper, lower = lower, [subtract(field, a, field.mul(ratio, b)) for a, b in pairs]


@exclusive()
def _open_conditions(q: Poly[Any], f: Evolution, known: Sequence[symbolic.Inequality], title: str) -> list[str]:
    """Return the inequalities that would make every root decay, or raise if one is known not to."""
    import sympy

    signs = symbolic.Signs(known)
    unknown = [e for e in _routh_column(q, isinstance(f, Exponential)) if signs.of(e, strict=True) <= 0]
    if any(e == 0 or signs.of(e) < 0 for e in unknown):
        raise InputError(f"{title} has no limit: {_name(q)} does not decay")
    return [f"{symbolic.to_text(sympy.factor(e))} > 0" for e in unknown]


def lasting_expansion(system: Realization, f: Evolution) -> Expansion[Any]:
    """Return the components of the eigenvalues that do not decay, for a system of numbers.

    They are those of the matrix on the kernel of g(A), where g has all of their factors in the minimal polynomial.
    """
    left, a, right = system.matrices
    lasting = [q**e for q, e in factor(minpoly(a)) if _lasting_root(q, isinstance(f, Exponential))]
    if not lasting:
        return Expansion(Factoring(a.field), ())
    value = product_of(lasting)(a)
    (rows, _), (columns, units) = left_kernel(value), left_kernel(value.T)
    basis = columns.T
    coordinates = (rows @ basis).inverse() @ rows
    return expansion_of(left @ basis, a[units, :] @ basis, coordinates @ right, system.free_columns())


def limit_of(
    system: Realization, expansion: Expansion[Any], f: Evolution, known: Sequence[symbolic.Inequality], title: str
) -> Matrix[Any]:
    """Return the limit as t or n goes to infinity, or raise an error that names the eigenvalue."""
    field, is_flow = expansion.factoring.field, isinstance(f, Exponential)
    fixed = poly([field.element(0) if is_flow else field.neg(field.element(1)), field.element(1)], field)
    entries, needed = dict[tuple[int, int], Any](), dict[str, Poly[Any]]()
    for q in dict.fromkeys(component.factor for component in expansion.components if component.factor != fixed):
        if not are_numbers(q):
            needed |= dict.fromkeys(_open_conditions(q, f, known, title), q)
        elif lasting := _lasting_root(q, is_flow):
            root, grows = lasting
            if not grows and conditions_of(field) is not None:  # No bound says how near to the border it can be.
                raise InputError(f"{title} has no limit that can be proved: {_name(q, root)} oscillates, or nearly so")
            raise InputError(f"{title} has no limit: {_name(q, root)} {'grows' if grows else 'oscillates'}")
    for patch in expansion.patches:
        for component in (component for component in patch.components if component.factor == fixed):
            if len(component.terms) > 1:
                raise InputError(
                    f"{title} has no limit: {_name(fixed)} has a Jordan block of size {len(component.terms)} or more,"
                    " so an entry grows"
                )
            places = ((i, j) for i in patch.rows for j in patch.columns)
            values = (component.terms[0] * component.scale.expanded())[0]
            for place, value in zip(places, values, strict=True):
                entries[place] = field.add(entries[place], value) if place in entries else value
    if needed:
        inequalities = shorten(", ".join([*map(str, known), *needed]), 400)
        raise InputError(
            f"whether {title} has a limit depends on the parameters: {_name(next(iter(needed.values())))} may or may"
            " not decay. Make the closed form with ",
            Use("assume", f'"{inequalities}"'),
        )
    limit = kernel_of(system.matrix).sparse(*system.shape, [(i, j, value) for (i, j), value in entries.items()])
    if not system.is_scaled:
        return limit
    from fieldjordan.functions.scaling import with_radicands

    return Matrix(with_radicands(limit.to_sympy(), system))


def _growth(eigenvalues: Any, is_flow: bool) -> Any:
    return eigenvalues.real if is_flow else abs(eigenvalues) - 1


def _may_cross(a: Any, radii: Any, is_flow: bool) -> bool:
    """Move the entries within their radii, as best moves the dominant eigenvalue, and tell whether it crosses over.

    The real and the imaginary part of a radius are those of its entry's two parts.
    """
    eigenvalues, vectors = np.linalg.eig(a)
    top = np.argmax(_growth(eigenvalues, is_flow))
    growth = _growth(eigenvalues[top], is_flow)
    slopes = np.outer(np.linalg.pinv(vectors)[top], vectors[:, top]) * (1 if is_flow else np.conj(eigenvalues[top]))
    uphill = radii.real * np.sign(slopes.real) - 1j * radii.imag * np.sign(slopes.imag)
    moved = _growth(np.linalg.eigvals(a - np.sign(growth) * uphill), is_flow).max()
    return bool(radii.any() and moved * growth <= 0)


def _radius(rounding: Rounding, terms: Terms) -> complex:
    """Whole numbers count as exact."""
    rounded = ((complex(m), c) for m, c in terms.items() if c.denominator > 1)
    return sum((float(rounding.radius(c)) * complex(abs(z.real), abs(z.imag)) for z, c in rounded), 0j)


def require_unrounded_limit(a: Matrix[Any], is_flow: bool) -> None:
    """Raise if the entries look rounded, and others that round to them have quite another limit."""
    rounding, fixed = Rounding(a), int(not is_flow)
    if sums := near_sums(rounding, [fixed]):
        if sums.is_rounded:
            lines = "columns" if sums.in_columns else "rows"
            cause = f"the {lines} sum to {fixed} only up to rounding, which decides the limit"
            raise InputError(cause, ". Use ", STOCHASTIC, " to correct them", *_IF_EXACT)
        return
    for indices in () if rounding.is_simple else Pattern(a).blocks():
        block = a[indices, :][:, indices]
        if parameters_of(block) or (block - Matrix.identity(a.field, len(indices)) * fixed).rank() < len(indices):
            continue  # An eigenvalue that stays exactly fixed is no accident of rounding.
        with suppress(OverflowError, np.linalg.LinAlgError), np.errstate(all="ignore"):  # Past a double's range.
            radii = np.array([[_radius(rounding, rounding.rows[i][j]) for j in indices] for i in indices])
            if _may_cross(block.to_numpy(complex), radii, is_flow):
                raise InputError(
                    "rounding decides the limit: within the last digits of the entries, an eigenvalue may decay or"
                    " not. Give the entries that they stand for, such as 1/3 or sqrt(2)/2",
                    *_IF_EXACT,
                )
