"""What must not vanish for a form over a function field to hold."""

from itertools import combinations
from typing import Any

from fieldjordan.algorithms.hessenberg import hessenberg_charpoly
from fieldjordan.core.builtin import Assumption, base_field_of, conditions_of
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.forms.result import NormalForm


def form_assumptions(form: NormalForm[Any]) -> tuple[Assumption, ...]:
    """Return the factors of the denominators, of det P, and of the discriminants and resultants of the blocks' factors.

    Where none vanishes, A P = P J still holds with P invertible, and no two eigenvalues meet.
    """
    parameters = form.field
    conditions = conditions_of(parameters)
    is_closure = conditions is None
    if is_closure and (base := base_field_of(parameters)) is not None:
        conditions = conditions_of(base)
    if conditions is None:
        return ()
    from fieldjordan.forms.jordan import JordanForm  # Printing a form over any other field need not load closures.

    if not is_closure:
        _require(conditions, form.A, form.P, [q for q, _ in form.blocks], form.kind != "frobenius")
    elif isinstance(form, JordanForm) and not form._is_in_one_extension():
        # The determinant of P is that of its planes, times square roots of the discriminants.
        a, blocks = form._over_base()
        _require(conditions, a, form._planes()[0], [q for q, _ in blocks], True)
    else:
        _require_norms(conditions, form)
    found: tuple[Assumption, ...] = conditions.listed()
    return found


def _require(conditions: Any, a: Matrix[Any], p: Matrix[Any], factors: list[Poly[Any]], apart: bool) -> None:
    factors = list(dict.fromkeys(factors))
    conditions.defined(e for row in (*a.tolist(), *(q.coefficients for q in factors)) for e in row)
    for q in factors if apart else ():
        if q.derivative().degree >= 0 and q.degree > 1:
            conditions.coprime(q, q.derivative(), f"discriminant({q})")
    for f, g in combinations(factors if apart else (), 2):
        conditions.coprime(f, g, f"resultant({f}, {g})")
    conditions.invertible(p.tolist(), "det(P)")


def _require_norms(conditions: Any, form: NormalForm[Any]) -> None:
    """Over a closure, an element has a value if its minimal polynomial does, and is not zero if its norm is not."""
    for e in {e for m in (form.A, form.P, form.J) for row in m.tolist() for e in row}:
        conditions.defined(e.minpoly().coefficients)
    eigenvalues = dict.fromkeys(q.coefficients[0] for q, _ in form.blocks) if form.kind == "jordan" else {}
    for e in (hessenberg_charpoly(form.P).coefficients[0], *(x - y for x, y in combinations(eigenvalues, 2))):
        conditions.invertible([e.minpoly().coefficients[:1]], "a norm")
