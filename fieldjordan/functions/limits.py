"""The limit of exp(tA) or of A^n. It exists if every eigenvalue decays, but for a simple one that stays fixed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from flint import acb, arb

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.errors import InputError, Use
from fieldjordan.core.growth import bits_of
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, poly, scale
from fieldjordan.core.scalars import divide, subtract
from fieldjordan.core.text.printing import shorten
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.scalars import Evolution, Exponential
from fieldjordan.functions.spectral import Expansion
from fieldjordan_domains.algebraic import CUT_BITS, Extension, are_numbers, ball, decimal_text, precisions, symbolic
from fieldjordan_domains.shared.threads import exclusive, working_precision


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
