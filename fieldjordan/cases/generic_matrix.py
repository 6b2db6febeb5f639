"""A matrix at the generic point of one of its cases."""

from contextlib import suppress
from typing import Any

from fieldjordan.cases.strata import Stratum
from fieldjordan.core import limits
from fieldjordan.core.errors import LimitError
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan_domains.varieties import GenericPoint, Solution, solve


def generic_matrix(stratum: Stratum) -> Matrix[Any]:
    """Return the matrix over the field of the variety's functions."""
    chart, work = stratum.chart, stratum.chart.space.work
    n = len(chart.rows)
    try:
        with work.afresh(max(work.limit, limits.CASE_STEPS)):
            solution = _simplest_solution(stratum)
    except LimitError as error:
        raise LimitError(f"this case's equations were not solved: {error}. Give jordan_cases more steps") from None
    weight = n * solution.degree * max(solution.length, solution.degree)
    most = limits.CASE_FIELD if solution.needs_only_numbers(chart.space) else limits.CASE_FIELD_BOUND
    if solution.degree > 1 and weight > most:
        raise LimitError(
            f"this case's generic point lies in a field of degree {solution.degree} that is too large for a form:"
            f" its weight is {weight}, and the limit is {most}. Its equations and structure are still exact"
        )
    point = GenericPoint(chart.space, solution)
    scale = point.field.inv(point.value(chart.multiplier))
    rows = [[point.value(f) * scale for f in row] for row in chart.rows]
    return matrix_kernel(point.field, n).from_rows(rows, n)


def _simplest_solution(stratum: Stratum) -> Solution:
    """Where eigenvalues meet, the parameters are often rational functions of the multiple eigenvalue and a few more."""
    solutions = []
    work, nonzero = stratum.chart.space.work, stratum.chart.nonzero
    with suppress(LimitError), work.afresh(work.limit // 8):
        solutions.append(solve(stratum.prime, nonzero))
    if stratum.prime.dimension and not (solutions and solutions[0].degree == 1):
        with suppress(LimitError), work.afresh(work.limit // 8):
            for cover in stratum.eigenvalues.covers():
                if (solution := solve(cover, nonzero)).degree == 1:
                    return solution
    return solutions[0] if solutions else solve(stratum.prime, nonzero)
