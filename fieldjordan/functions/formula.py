"""L f(M) R: its components, its entries in SymPy, and its values. Each is computed at its first use."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from operator import add, matmul
from typing import Any

from fieldjordan.core.builtin import Assumption, Conditions, conditions_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, LimitError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import poly
from fieldjordan.core.progress import Job
from fieldjordan.core.text.printing import shorten
from fieldjordan.functions import crossovers
from fieldjordan.functions.factored import BasePower, Factored, Factoring
from fieldjordan.functions.inputs import read_factor
from fieldjordan.functions.numeric.balls import Evaluator, Values
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.scalars import Evolution, Exponential, Logarithm, Scalar, SquareRoot
from fieldjordan.functions.spectral import Component, Expansion, expansion, is_at_zero
from fieldjordan.functions.variables import as_expression
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.shared.threads import exclusive, lazy


def _needs_no_rewriting(f: Scalar) -> bool:
    """Tell whether a function's own formulas hold. Those of z^n are for an integer n that is not yet known."""
    if isinstance(f, Logarithm | SquareRoot) or (isinstance(f, Evolution) and f.time):
        return True
    if isinstance(f, Exponential):
        return bool(f.t != 0)
    if not isinstance(f, Evolution) or not f.variables:
        return False
    terms = f.exponent.expand().as_coefficients_dict()
    return bool(f.exponent.is_polynomial()) and all(
        c.is_Integer and (m == 1 or not m.is_number) for m, c in terms.items()
    )


@dataclass(frozen=True)
class Formula:
    """A function, the system that it is applied to, and what is known of the parameters."""

    system: Realization
    f: Scalar
    known: tuple[symbolic.Inequality, ...] = ()

    def checked(self) -> Formula:
        """Return the same formula, or raise where f lacks a derivative that the matrix needs."""
        plain = self.plain
        if not isinstance(plain.f, Evolution):
            deepest = sorted(plain.expansion.components, key=lambda component: len(component.terms))
            for component in {component.factor: component for component in deepest}.values():
                plain.f.require_defined(component)
        return self

    @lazy
    def parameters(self) -> dict[str, Any]:
        """The symbols of the system, by their names."""
        return self.system.parameters()

    @lazy
    def variables(self) -> tuple[str, ...]:
        """The function's own variables, then the parameters."""
        return tuple(dict.fromkeys([*self.f.variables, *self.parameters]))

    def symbols(self) -> dict[str, Any]:
        """Return the variables as SymPy symbols."""
        return self.f.symbols() | self.parameters

    @lazy
    def plain(self) -> Formula:
        """The same value. A rational function has been computed, and is the exponential of 0 times its result."""
        if _needs_no_rewriting(self.f):
            return self
        from fieldjordan.functions.analytic import as_analytic

        f = as_analytic(self.f)
        with Job(), exclusive():
            system = rational_system(self.system, f.formula, f.z)
        return Formula(self.system, f, self.known) if system is None else Formula(system, Exponential(Fraction(1)))

    @lazy
    def expansion(self) -> Expansion[Any]:
        """The spectral components."""
        with Job():
            return expansion(*self.system.matrices, self.system.free_columns())

    @lazy
    def entry(self) -> Callable[[int, int], Any]:
        """Writes one entry."""
        from fieldjordan.functions.spelling.entries import Writer

        plain = self.plain
        with exclusive():
            writer = Writer(plain.system, plain.expansion, plain.f, symbolic.Signs(self.known), set(self.variables))
        return cache(exclusive()(writer.entry))

    def substituted(self, values: Mapping[str, Any]) -> Formula:
        """Return the formula at some values of its variables, computed afresh."""
        try:
            with exclusive():
                system, f = self.system.substituted(values), self.f.substituted(values)
                return Formula(system, f, self._known_at(values)).checked()
        except FieldJordanError as error:
            place = ", ".join(f"{name} = {quote(as_expression(value), 30)}" for name, value in values.items())
            raise type(error)(f"at {shorten(place, 120)}: ", error) from None

    def _known_at(self, values: Mapping[str, Any]) -> tuple[symbolic.Inequality, ...]:
        """Return the inequalities that still say something. Those that the values break are dropped."""
        if not self.known:
            return ()
        own = {symbol: as_expression(values[name]) for name, symbol in self.symbols().items() if name in values}
        untouched = tuple(q for q in self.known if not q.gap.free_symbols & own.keys())
        moved = [q._replace(lower=q.lower.xreplace(own), upper=q.upper.xreplace(own)) for q in self.known]
        is_real = symbolic.Signs().is_real
        signs = symbolic.Signs(q for q in moved if q.gap.free_symbols and (q in untouched or is_real(q.gap)))
        return untouched if signs.is_contradictory() else signs.known

    @lazy
    def evaluator(self) -> Evaluator:
        """Evaluates a formula without parameters."""
        return Evaluator(self.system, lambda: self.expansion, self.f, {})

    def at(self, point: Values, count: int) -> Callable[[Values], list[complex]]:
        """Return what gives the entries, row by row, at a point of `plain.parameters`, for `count` calls."""
        plain = self.plain
        symbols = {plain.parameters[name]: value for name, value in point.items()}
        generic = Evaluator(plain.system, lambda: plain.expansion, plain.f, symbols) if point else plain.evaluator
        special = cache(lambda: self.substituted(point).at({}, count))
        side = plain.system.matrix.shape[0]
        generic.uses += count
        is_direct = bool(point) or generic.uses <= 1 + (side / crossovers.DIRECT_TO_SPECTRAL_SIDE) ** 2

        def entries(given: Values) -> list[complex]:
            found = generic.directly(given) if is_direct else None
            if found is None and not (point and isinstance(plain.f, Exponential)):
                found = generic.spectrally(given)
            if found is None and not point:
                raise InputError(f"{self.f.title} has no finite value here")
            return special()(given) if found is None else found

        return entries

    def limit(self, title: str) -> Matrix[Any]:
        """Return the limit as the variable of exp(tA) or A^n goes to infinity. An error has the title in it."""
        from fieldjordan.functions.limits import lasting_expansion, limit_of

        if not isinstance(self.f, Evolution) or self.f.time is None:
            raise InputError(f"a limit is taken of exp(t*A) or of A^n as the variable grows, not of {self.f.title}")
        self._require_constant_system(self.f.time, "take the limit")
        has_numbers_only = conditions_of(self.system.matrix.field) is None
        components = lasting_expansion(self.system, self.f) if has_numbers_only else self.expansion
        return limit_of(self.system, components, self.f, self.known, title)

    def _require_constant_system(self, name: str, task: str) -> None:
        if name in self.parameters:
            raise InputError(f"cannot {task}, since {name} occurs in a matrix too. Use SymPy on to_sympy()")

    def differentiated(self, name: str) -> Formula:
        """Return the derivative by a variable."""
        from fieldjordan.functions.analytic import as_analytic

        symbol = self.symbols()[name]
        if isinstance(self.f, Exponential) or name not in self.f.variables:
            rate = self.f.exponent.diff(symbol) if isinstance(self.f, Exponential) else 0
            return Formula(self.system.differentiated(symbol, rate), self.f, self.known).checked()
        self._require_constant_system(name, "differentiate")
        return Formula(self.system, as_analytic(self.f).differentiated(symbol), self.known).checked()

    def integrated(self, name: str) -> Formula:
        """Return the integral from 0 by one of the function's own variables."""
        from fieldjordan.functions.analytic import as_analytic

        self._require_constant_system(name, "integrate")
        if isinstance(self.f, Exponential) and self.f.time == name:
            return Formula(self.system.integrated(), self.f, self.known)
        return Formula(self.system, as_analytic(self.f).integrated(self.symbols()[name]), self.known).checked()


def _constants(e: Any, z: Any) -> list[Any] | None:
    """Return the largest parts that are free of z, or None unless the expression is a rational function of z."""
    if e == z or not e.has(z):
        return [] if e == z else [e]
    if e.is_Pow and e.exp.is_Integer:
        return _constants(e.base, z)
    found = [_constants(part, z) for part in e.args] if e.is_Add or e.is_Mul else [None]
    return None if None in found else [c for constants in found for c in constants or ()]


def rational_system(system: Realization, formula: Any, z: Any) -> Realization | None:
    """Return the system with L f(M) R as its L and 0 as its M, or None unless f is rational and has no pole at M."""
    constants = _constants(formula, z)
    if constants is None:
        return None
    try:
        row = read_factor([[1, *constants]], system.matrix.field, "decimal")
        wider = system.having(system.left, system.matrix.kron(row[:, :1]), system.right)
        field = wider.matrix.field
        values = dict(zip(constants, row.over(field)[0][1:], strict=True))
        identity = Matrix.identity(field, wider.matrix.shape[0])

        def at_matrix(e: Any) -> Matrix[Any]:
            if e == z or e in values:
                return wider.matrix if e == z else identity * values[e]
            if e.is_Pow:
                return at_matrix(e.base) ** int(e.exp)
            return reduce(add if e.is_Add else matmul, map(at_matrix, e.args))

        value = wider.left @ at_matrix(formula) @ wider.right
    except LimitError:
        raise
    except (InputError, InputTypeError):  # The pole may be removable, and a constant may lie in no field of ours.
        return None
    count = value.shape[1]
    return system.having(value, Matrix.zeros(field, count, count), Matrix.identity(field, count))


def closed_form_assumptions(system: Realization, expansion: Expansion[Any], f: Scalar) -> tuple[Assumption, ...]:
    """Return the factors of what the formula divides by. Eigenvalues may meet where it divides by no difference."""
    conditions = conditions_of(expansion.factoring.field)
    if conditions is not None:
        _require(conditions, system, expansion, f)
    found = [] if conditions is None else list(conditions.listed())
    deepest = sorted(expansion.components, key=lambda component: len(component.terms))
    for component in {component.factor: component for component in deepest}.values():
        for e in f.singularities(component):
            if not any(known.to_sympy() in (e.to_sympy(), -e.to_sympy()) for known in found):
                found.append(e)
    return tuple(found)


def _divisors(component: Component[Any], factoring: Factoring[Any]) -> Iterator[BasePower[Any]]:
    """Yield the factors that stay below the line, for a factor of degree 1 or 2."""
    q, root, radicand = component.factor, factoring.one, list[BasePower[Any]]()
    centre = -q.coefficients[-2] / q.degree
    if q.degree == 2:  # An entry is u + v s sqrt(D), and the root may go below the line if D divides there.
        square = factoring(centre * centre - q.coefficients[0]).powers
        root = Factored(q.field, root.unit, {factor: e // 2 for factor, e in square.items() if e // 2})
        radicand = [factor for factor, e in square.items() if e % 2]
    for term in component.terms:
        for column in term.T.tolist():
            halves = [(poly(column, q.field)(centre), factoring.one), *((v, root) for v in column[1:])]
            for value, weight in halves:
                powers = (component.scale * weight * factoring(value)).powers if value else {}
                divisors = [factor for factor, e in powers.items() if e < 0]
                yield from divisors
                yield from radicand if any(factor in radicand for factor in divisors) else ()


def _require(conditions: Conditions[Any], system: Realization, expansion: Expansion[Any], f: Scalar) -> None:
    field = expansion.factoring.field
    conditions.defined(e for a in system.matrices for row in a.over(field).tolist() for e in row)
    divisors: dict[BasePower[Any], None] = {}
    for component in expansion.components:
        q, bottom = component.factor, component.denominator
        if q.degree <= 2:
            divisors |= dict.fromkeys(_divisors(component, expansion.factoring))
        else:
            conditions.defined(e for term in component.terms for row in term.tolist() for e in row)
            divisors |= dict.fromkeys(factor for factor, e in component.scale.powers.items() if e < 0)
        if bottom != bottom**0:
            conditions.coprime(q, bottom, f"resultant({q}, {bottom})")
        if f.needs_nonzero(component) and not is_at_zero(component):
            conditions.invertible([q.coefficients[:1]], "an eigenvalue")
    for factor in divisors:
        conditions.invertible([[factor.element]], "a denominator")
