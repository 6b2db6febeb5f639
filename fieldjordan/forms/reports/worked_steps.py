"""The steps of Parisse and Vaughan's "Jordan Normal and Rational Normal Form Algorithms", worked on one matrix."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.algorithms.expansion import expand
from fieldjordan.core import limits
from fieldjordan.core.errors import LimitError, VerificationError
from fieldjordan.core.field import field_name, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.text.printing import shorten, variable_name, whole
from fieldjordan.forms.comatrix import Comatrix
from fieldjordan.forms.invariants import comatrix, elementary_divisors
from fieldjordan.forms.jordan import base_matrix, root_names
from fieldjordan.forms.reports.latex import assumptions_latex, block_sizes
from fieldjordan.forms.reports.prose import Math, Writer, bracketed, equation, formula, indexed, joined, line, raised
from fieldjordan.forms.reports.summary import TITLES, tolerance_lines
from fieldjordan.forms.result import NormalForm
from fieldjordan.io.writers.latex import aligned, field_latex, name_latex

_Step = tuple[str, list[Math]]


@public
class Explanation:
    """The result of `form.explain()`. It prints as text, and is typeset in a notebook.

    See Also:
        `NormalForm.explain`, `comatrix`.

    >>> from fieldjordan import jordan_form
    >>> print(jordan_form([[3, 1], [-1, 1]]).explain())
    Jordan form over QQ, step by step
    ...
    3. The factor Q = x - 2, of multiplicity 2
    ...
       rank Q(A)^k for k = 0, 1, ...: 2, 1, 0
    ...
    """

    def __init__(self, form: NormalForm[Any]) -> None:
        n = form.A.shape[0]
        if n > limits.EXPLAINED_SIZE:
            raise LimitError(
                f"explain writes out about 2n matrices, so it stops at n = {limits.EXPLAINED_SIZE}, and here n = {n}."
                " comatrix(A), form.blocks and form.P hold the same steps"
            )
        self._form = form
        self._a = base_matrix(form.A, None) if form.kind == "jordan" else form.A
        with Job():
            self._comatrix: Comatrix[Any] = comatrix(self._a)
            # Over a splitting field the form's own factors are not those that the comatrix is expanded in.
            is_own = all(same_field(q.field, self._a.field) for q, _ in form.blocks)
            blocks = form.blocks if is_own else elementary_divisors(self._a)
            self._factors = [] if form.kind == "frobenius" else exponents_by_factor(blocks)
            self._ranks = [_ranks(self._a, q, sizes) for q, sizes in self._factors]
        x = variable_name(self._a.field)
        self._x = Math(x, name_latex(x))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Explanation) and self._form == other._form

    def __hash__(self) -> int:
        return hash(self._form)

    def __reduce__(self) -> tuple[Any, ...]:
        return Explanation, (self._form,)

    def to_latex(self) -> str:
        r"""Return all the steps for math mode. It needs amsmath only.

        >>> from fieldjordan import jordan_form
        >>> print(jordan_form([[2]]).explain().to_latex().splitlines()[1])
        & \text{Jordan form over } \mathbf{Q} \text{, step by step} \\
        """
        with whole():
            return self._latex()

    def __repr__(self) -> str:
        opening, steps = self._lines()
        lines = [part.text for part in opening]
        for i, (title, body) in enumerate(steps, 1):
            lines += ["", f"{i}. {title}{body[0].text}"]
            lines += ["   " + part.text.replace("\n", "\n   ") for part in body[1:] if part.text]
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"

    def _latex(self) -> str:
        opening, steps = self._lines()
        lines = [part.latex for part in opening]
        for i, (title, body) in enumerate(steps, 1):
            lines += ["", rf"\textbf{{{i}. {title}}} {body[0].latex}", *(part.latex for part in body[1:] if part.latex)]
        return aligned(lines)

    def _lines(self) -> tuple[list[Math], list[_Step]]:
        """Return the opening, and each step's title with its lines, of which the first goes on from the title."""
        form, field = self._form, self._a.field
        write = Writer(form.field, root_names(form))
        name = Math(shorten(field_name(field), 100), field_latex(field))
        opening = [
            line(f"{TITLES[form.kind]} over ", name, ", step by step"),
            equation(formula("A"), write.matrix(self._a)),
        ]
        steps = [("The comatrix", list(self._recurrence(write)))]
        steps.append(("The factors", list(self._factorization(write))))
        for (q, sizes), ranks in zip(self._factors, self._ranks, strict=True):
            steps.append(("The factor ", [*self._expansion(write, q, sum(sizes)), *_counting(q, ranks, form.kind)]))
        steps.append(("The chains", list(self._chains(write))))
        steps.append(("The result", list(self._result(write))))
        return opening, steps

    def _of_x(self, template: str, latex: str | None = None) -> Math:
        """Return a formula in which @ is the polynomials' variable."""
        return Math(template.replace("@", self._x.text), (latex or template).replace("@", f"{{{self._x.latex}}}"))

    def _recurrence(self, write: Writer) -> Iterator[Math]:
        terms, p = self._comatrix.coefficients, self._comatrix.charpoly
        by_traces = self._comatrix.method == "faddeev"
        yield line(", by Faddeev's recurrence" if by_traces else ", by Horner's rule")
        yield line(
            self._of_x("(@I - A) B(@) = p(@) I", r"(@ I - A) \, B(@) = p(@) \, I"),
            ", where ",
            self._of_x("B(@) = sum of B_k @^k", r"B(@) = \sum_k B_k @^k"),
            " and ",
            self._of_x("p(@) = det(@I - A) = sum of p_k @^k", r"p(@) = \det(@ I - A) = \sum_k p_k @^k"),
        )
        step = formula("B_(k-1) = A B_k + p_k I", "B_{k-1} = A B_k + p_k I")
        if by_traces:
            trace = formula("p_k = -tr(A B_k)/(n - k)", r"p_k = -\operatorname{tr}(A B_k)/(n - k)")
            yield line("From ", formula("B_(n-1) = I", "B_{n-1} = I"), " down, ", trace, " and ", step)
        else:
            yield line("Faddeev's recurrence would divide by the characteristic, so p comes from a Hessenberg form")
            yield line("From ", formula("B_(n-1) = I", "B_{n-1} = I"), " down, ", step)
        for k in reversed(range(len(terms))):
            yield equation(indexed("B", k), formula("I") if k == len(terms) - 1 else write.matrix(terms[k]))
            yield equation(indexed("p", k), write.element(p.field, p.coefficients[k]))
        if terms:
            yield line("The next step gives ", formula("A B_0 + p_0 I = 0"), ", which is the Cayley-Hamilton theorem")

    def _factorization(self, write: Writer) -> Iterator[Math]:
        yield line()
        yield equation(self._of_x("p(@)"), write.poly(self._comatrix.charpoly))
        if self._form.kind == "frobenius":
            yield line("The Frobenius form needs no factoring. The invariant factors, whose product is p, are")
            yield from (write.poly(q) for q, _ in self._form.blocks)
        elif [sum(sizes) for _, sizes in self._factors] == [1]:
            yield line("It is irreducible")
        elif self._factors:
            powers = (raised(bracketed(write.poly(q)), sum(sizes)) for q, sizes in self._factors)
            yield equation(self._of_x("p(@)"), joined(powers, " * ", r" \, "))

    def _expansion(self, write: Writer, q: Poly[Any], multiplicity: int) -> Iterator[Math]:
        yield line(equation(formula("Q"), write.poly(q)), f", of multiplicity {multiplicity}")
        series = self._of_x("B(@) = C_0 + C_1 Q + ...", r"B(@) = C_0 + C_1 Q + \cdots")
        if multiplicity == 1:
            yield line("The remainder of ", self._of_x("B(@)"), " by Q has ", formula("Q(A) C_0 = 0"))
        else:
            links = formula("Q(A) C_k = C_(k-1)", "Q(A) C_k = C_{k-1}")
            yield line("In ", series, ", ", formula("Q(A) C_0 = 0"), " and ", links, ", so the columns hold the chains")
        for k, terms in enumerate(expand(self._comatrix.coefficients, q, multiplicity)):
            yield equation(indexed("C", k), write.polynomial_matrix(terms))

    def _chains(self, write: Writer) -> Iterator[Math]:
        """Each column of A P = P J says what A does to one column of P."""
        form = self._form
        yield line(", which are the columns of P")
        start = 0
        for size in block_sizes(form):
            if form.kind == "jordan":
                eigenvalue = write.element(form.field, form.J[start, start])
                yield line(f"A block of size {size} at the eigenvalue ", eigenvalue, ":")
            else:
                yield line(f"A block of size {size}:")
            for j in range(start, start + size):
                v = indexed("v", j + 1)
                image = equation(
                    joined([formula("A"), v], " ", " "), self._combination(write, range(start, start + size), j)
                )
                yield joined([formula("  ", r"\quad"), equation(v, write.column(form.P, j))], "", " ")
                yield joined([formula("  ", r"\quad"), image], "", " ")
            start += size

    def _combination(self, write: Writer, rows: range, j: int) -> Math:
        """Write column j of J as a sum of multiples of the vectors."""
        field, terms = self._form.field, []
        for i in reversed(rows):
            c, v = self._form.J[i, j], indexed("v", i + 1)
            if c == field.element(1):
                terms.append(v)
            elif c != field.element(0):
                scalar = write.element(field, c)
                terms.append(joined([scalar if scalar.text.isalnum() else bracketed(scalar), v], " ", r" \, "))
        return joined(terms, " + ", " + ") if terms else formula("0")

    def _result(self, write: Writer) -> Iterator[Math]:
        form = self._form
        yield line(": ", formula("A P = P J"), ", which is proved" if form.checked else ", which was not verified")
        yield equation(formula("J"), write.matrix(form.J, set(accumulate(block_sizes(form)))))
        yield equation(formula("P"), write.matrix(form.P))
        yield from write.legend()
        if assumptions := form.assumptions:
            text = "assuming " + ", ".join(f"{shorten(str(e))} != 0" for e in assumptions)
            yield Math(text, " \\\\\n& ".join(assumptions_latex(assumptions)))
        yield from map(line, tolerance_lines(form.A))


def _ranks(a: Matrix[Any], q: Poly[Any], sizes: Sequence[int]) -> list[int]:
    """Return the ranks of Q(A)^k up to the largest block, and check that they give the form's sizes."""
    n, value = a.shape[0], q(a)
    ranks, power = [n, value.rank()], value
    for _ in range(1, sizes[0]):
        power = power @ value
        ranks.append(power.rank())
    if ranks != [n - q.degree * sum(min(size, k) for size in sizes) for k in range(len(ranks))]:
        raise VerificationError(f"the ranks of the powers of {shorten(str(q))} at A do not give the form's blocks")
    return ranks


def _counting(q: Poly[Any], ranks: list[int], kind: str) -> Iterator[Math]:
    """Read the blocks from the ranks."""

    def numbers(values: Sequence[int]) -> Math:
        return joined(formula(str(value)) for value in values)

    at_least = [(ranks[k] - ranks[k + 1]) // q.degree for k in range(len(ranks) - 1)]
    sizes = [sum(count > i for count in at_least) for i in range(at_least[0])]
    rank = formula("rank Q(A)^k", r"\operatorname{rank} Q(A)^k")
    yield line(rank, " for ", formula("k = 0, 1, ...", r"k = 0, 1, \ldots"), ": ", numbers(ranks))
    drop = "Each drop" if q.degree == 1 else f"Each drop, divided by the degree {q.degree},"
    measure = "size" if kind == "jordan" or q.degree == 1 else "exponent"
    yield line(f"{drop} counts the blocks of {measure} at least ", formula("k"), ": ", numbers(at_least))
    place = " at each root of Q" if kind == "jordan" and q.degree > 1 else ""
    verb = f"block{place} has the {measure}" if len(sizes) == 1 else f"blocks{place} have the {measure}s"
    yield line(f"So the {verb} ", numbers(sizes))
