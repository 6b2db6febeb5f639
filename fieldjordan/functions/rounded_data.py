"""Whether rounding decides a limit: the rows of a Markov chain that sum to 0.9999 would make it die out."""

from contextlib import suppress
from typing import Any

import numpy as np

from fieldjordan.algorithms.pattern import Pattern
from fieldjordan.core.errors import InputError, Use
from fieldjordan.core.matrix import Matrix
from fieldjordan.functions.realization import parameters_of
from fieldjordan.io.stochastic import STOCHASTIC, Rounding, Terms, near_sums

_IF_EXACT = (". If the entries are exact, give them as fractions, with ", Use("floats", '"exact"'))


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
