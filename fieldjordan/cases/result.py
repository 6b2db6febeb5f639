"""`jordan_cases` and its result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, overload

from fieldjordan.cases import table
from fieldjordan.cases.charts import charts_of
from fieldjordan.cases.strata import Stratum, find_strata
from fieldjordan.cases.structures import Structure, codimension, structure_of, structure_of_blocks
from fieldjordan.core import limits, upward
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, Use, VerificationError, quote
from fieldjordan.core.field import Element, Field, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.core.text.printing import whole
from fieldjordan.forms.jordan import JordanForm, base_matrix, jordan_form
from fieldjordan_domains import varieties
from fieldjordan_domains.functionfields import FunctionField, RationalFunction
from fieldjordan_domains.shared.threads import lazy
from fieldjordan_domains.varieties import GenericPoint, Solution, solve


@public
class JordanCase:
    """One case of `jordan_cases`: an irreducible variety of parameters, and the Jordan structure at its generic point.

    Attributes:
        equations: The polynomials that vanish on the variety, and generate its ideal. The generic case has none.
        structure: The falling block sizes at each distinct eigenvalue, sorted falling, such as ((2, 1), (1,)).

    See Also:
        `jordan_cases`, `JordanCases`.
    """

    def __init__(
        self,
        a: Matrix[Any],
        equations: tuple[RationalFunction, ...],
        structure: tuple[tuple[int, ...], ...],
        stratum: Stratum | None = None,
    ) -> None:
        self._a, self._stratum = a, stratum
        self.equations, self.structure = equations, structure

    @lazy
    def form(self) -> JordanForm[Element]:
        """The proved Jordan form at the generic point. Its `A` is the matrix with the equations solved.

        >>> from fieldjordan import jordan_cases
        >>> print(jordan_cases([[0, 0, "-q"], [1, 0, "-p"], [0, 1, 0]])[1].form.A)
        [[0, 0, -2*mu^3],
         [1, 0,  3*mu^2],
         [0, 1,       0]]
        """
        with Job():
            a = generic_matrix(self._stratum) if self._stratum is not None and self.equations else self._a
            form: JordanForm[Element] = jordan_form(a)
        if structure_of_blocks(form.blocks) != self.structure:
            raise VerificationError("the form at the generic point does not have the case's structure")
        return form

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, JordanCase):
            return NotImplemented
        return (self.structure, self.equations) == (other.structure, other.equations)

    def __hash__(self) -> int:
        return hash((self.structure, self.equations))

    def __reduce__(self) -> tuple[object, ...]:
        spent = 0 if self._stratum is None else self._stratum.chart.space.work.spent
        return upward.restorers.case, (self._a, spent, self.equations)

    def __repr__(self) -> str:
        equations = ", ".join(table.equation_lines(self, table.plain, "..."))
        return f"{f'where {equations}' if equations else 'generic'}: blocks {table.structure_text(self.structure)}"


class Notes(NamedTuple):
    """What a table says under its cases: sets of equations that leave A undefined, and the radicals in A."""

    undefined: Sequence[Sequence[RationalFunction]] = ()
    radicals: Sequence[str] = ()


@public
class JordanCases(Sequence[JordanCase]):
    """The result of `jordan_cases`: a sequence with the most special case first and the generic one last.

    Attributes:
        A: The matrix that was given.
        steps: The work that the search took.

    See Also:
        `jordan_cases`, `JordanCase`.
    """

    def __init__(self, a: Matrix[Any], cases: Sequence[JordanCase], notes: Notes, steps: int) -> None:
        self.A: Matrix[Element] = a
        self._cases, self._notes, self.steps = tuple(cases), notes, steps

    def at(self, values: Mapping[Any, object] | None = None, /, **named: object) -> JordanCase:
        """Return the first case whose equations hold at these values, which are given as to `Matrix.subs`.

        A parameter that gets no value, or an expression, is taken as generic. A point where A is undefined is refused.

        Raises:
            InputError: A name is no parameter.
            NotInvertibleError: A is undefined at these values.

        >>> from fieldjordan import jordan_cases
        >>> cases = jordan_cases([[0, 1], [-2, "k"]])
        >>> cases.at(k="-2*sqrt(2)"), cases.at(k=3)
        (where k^2 - 8 = 0: blocks (2), generic: blocks (1), (1))
        """
        self.A.subs(values, **named)
        equations = [e for case in self for e in case.equations]
        if not equations:
            return self[-1]
        row = matrix_kernel(self.A.field, 1).from_rows([equations], len(equations)).subs(values, **named)
        start = 0
        for case in self[:-1]:
            if not any(row[0, start + i] for i in range(len(case.equations))):
                return case
            start += len(case.equations)
        return self[-1]

    def to_latex(self) -> str:
        r"""Return the whole table for math mode. It needs amsmath only.

        >>> from fieldjordan import jordan_cases
        >>> print(jordan_cases([[0, 1], [-2, "k"]]).to_latex().splitlines()[5])
        \hline 0 & k^{2} - 8 = 0 & (2) & \text{no} \\
        """
        with whole():
            return table.table_latex(self)

    @overload
    def __getitem__(self, index: int) -> JordanCase: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[JordanCase, ...]: ...
    def __getitem__(self, index: int | slice) -> JordanCase | tuple[JordanCase, ...]:
        return self._cases[index]

    def __len__(self) -> int:
        return len(self._cases)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, JordanCases) and self.A == other.A

    def __hash__(self) -> int:
        return hash(self.A)

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.cases, (self.A, self.steps)

    def __repr__(self) -> str:
        return table.table_text(self)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {table.table_latex(self)}$"


def jordan_cases(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
    steps: int = limits.CASE_STEPS,
) -> JordanCases:
    """Return every Jordan structure that a matrix takes for complex values of its parameters, and where it takes it.

    A case is a variety, irreducible over the field of A's coefficients, that lies in no larger one with the same
    generic structure, and on which A is not undefined throughout. At each point where A is defined, the first case
    whose equations hold gives the structure.

    Args:
        A: A square `Matrix`, or data for one, with parameters over QQ or a number field.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.
        steps: The most work to do before raising `LimitError`. A step is about a microsecond.

    Returns:
        A `JordanCases`: a sequence of `JordanCase`, with the generic case last.

    Raises:
        InputError: A is not square, the characteristic is not 0, or two of the parameters depend on each other.
        LimitError: The search needs more than `steps`.

    See Also:
        `jordan_form` for the generic form; `Matrix.subs`; `exceptional_primes`.

    >>> from fieldjordan import jordan_cases
    >>> jordan_cases([[1, "a"], [0, "b"]])
    3 cases over QQ(a, b), 2 x 2. The first case that holds gives the sizes of the blocks at each eigenvalue
          where              blocks     diagonalisable
      0   a = 0, b - 1 = 0   (1, 1)     yes
      1   b - 1 = 0          (2)        no
      2   otherwise          (1), (1)   yes
    """
    if isinstance(steps, bool) or not isinstance(steps, int):
        raise InputTypeError(f"steps is a whole number such as 10**9, not {quote(steps)}")
    if steps < 1:
        raise InputError(f"steps must be positive, not {steps}")
    with Job():
        return cases_of(base_matrix(A, field, floats), steps)


def cases_of(a: Matrix[Any], steps: int) -> JordanCases:
    field = a.field
    if field.characteristic:
        raise InputError(
            f"cases are found in characteristic 0 only, and {field_name(field)} has characteristic"
            f" {field.characteristic}. For one value of the parameters, use elementary_divisors(A.subs(...))"
        )
    entries = [e for row in a.tolist() for e in row]
    if not isinstance(field, FunctionField) or all(e.in_base() is not None for e in entries):
        return JordanCases(a, [JordanCase(a, (), structure_of(a))], Notes(), 0)
    space = varieties.space_of(field, entries, varieties.Work(steps))
    try:
        charts = list(charts_of(space, a, varieties.never_zero(space)))
        strata = find_strata(charts)
        undefined = _undefined([chart.multiplier for chart in charts], space)
    except LimitError as error:
        raise LimitError(
            f"the cases of this matrix were not all found: {error}. Give some parameters values, or allow more, as"
            " with ",
            Use("steps", str(10 * steps)),
        ) from None
    cases = [(JordanCase(a, varieties.equations_of(s.prime), s.structure, s), s.prime.dimension) for s in strata]
    cases.sort(key=lambda pair: _place_in_list(*pair))
    return JordanCases(a, [case for case, _ in cases], Notes(undefined, varieties.either_sign(space)), space.work.spent)


def _undefined(multipliers: list[varieties.Native], space: varieties.Space) -> list[tuple[RationalFunction, ...]]:
    """Return the components of the set that no chart covers."""
    poles = varieties.components(varieties.whole_space(space), multipliers, varieties.never_zero(space))
    return sorted((varieties.equations_of(prime) for prime in poles if varieties.is_possible(prime)), key=str)


def _place_in_list(case: JordanCase, dimension: int) -> tuple[int, Structure, int, list[tuple[int, str]]]:
    """A structure comes before those that it is a limit of. The rest only fixes the order."""
    texts = [(len(text), text) for text in map(str, case.equations)]
    return -codimension(case.structure), case.structure, dimension, texts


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
