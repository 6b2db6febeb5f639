"""The result of a function of a matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, SupportsIndex, cast

from fieldjordan.core import upward
from fieldjordan.core.builtin import Assumption
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import Element, field_name
from fieldjordan.core.indexing import selected
from fieldjordan.core.matrix import Matrix, TakesProducts
from fieldjordan.core.operands import size_text
from fieldjordan.core.progress import Job, report
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import RawMatrix, RawVector
from fieldjordan.core.sympy_types import SymPyExpr, SymPyMatrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.reports.expressions import (
    NOTEBOOK_SIDE,
    EntryAt,
    expression_latex,
    matrix_lines,
    notebook_matrix,
)
from fieldjordan.forms.reports.summary import assumed, tolerance_lines
from fieldjordan.functions.formula import Formula, closed_form_assumptions
from fieldjordan.functions.inputs import Given, as_columns, exact_value, is_written_exactly, product, read_factor
from fieldjordan.functions.realization import substituted
from fieldjordan.functions.scalars import Evolution, Exponential
from fieldjordan_domains.shared.threads import exclusive, lazy

if TYPE_CHECKING:
    import numpy as np

#: The most digits of `numeric`.
_MOST_DIGITS = 10_000
_SHOWN_DIGITS = 6


@public
@dataclass(frozen=True, repr=False)
class ClosedForm(TakesProducts):
    """A function of a matrix, or its product with other matrices, held exactly.

    `F + G`, `F - G`, `F @ G`, `c * F` and `F.T` are closed forms again, and a matrix may stand for F or for G. In a
    product, a flat sequence is a column on the right, and a row on the left.

    See Also:
        `solve_ode`, `solve_recurrence`, `matrix_exp`, `matrix_power` and `matrix_function`, which return it.

    >>> from fieldjordan import matrix_exp
    >>> matrix_exp([[0, 1], [-1, 0]]) @ ["x0", "v0"]
    Closed form over QQ(v0, x0), 2 x 1
    exp(t*A)*B = [[v0*sin(t) + x0*cos(t)],
                  [v0*cos(t) - x0*sin(t)]]
    """

    _given: Given
    _formula: Formula
    #: Its name in print, in which {f} stands for the function at A and {t} for the variable.
    _name: str = "{f}"
    __array_ufunc__ = None  # Makes `array @ F` reach `__rmatmul__`.
    _op_priority = 20  # The same for a SymPy matrix.

    @property
    def A(self) -> Matrix[Element]:
        """The matrix that was given. For an equation of higher order, that of the same system in first order."""
        return Matrix(self._given.matrix)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._formula.system.shape

    @property
    def variables(self) -> tuple[str, ...]:
        """The names that `evaluate` needs: the function's own variables, then the parameters."""
        return self._formula.variables

    @lazy
    def assumptions(self) -> tuple[Assumption, ...]:
        """The expressions that must not vanish for `to_sympy()` to hold: its denominators, and where f is singular."""
        plain = self._formula.plain
        with Job():
            return closed_form_assumptions(self._formula.system, plain.expansion, plain.f)

    def to_sympy(self) -> SymPyMatrix:
        """Return a SymPy matrix. Roots without short radicals are summed over in a `RootSum`."""
        import sympy

        (height, width), entries = self.shape, []
        with Job():
            for index in range(height * width):
                entries.append(self._formula.entry(*divmod(index, width)))
                report("Writing entries", index, height * width)
        return sympy.Matrix(height, width, entries)

    def to_latex(self) -> str:
        """Return the matrix as LaTeX."""
        return expression_latex(self.to_sympy())

    def evaluate(self, /, **values: object) -> np.ndarray[tuple[int, ...], np.dtype[np.float64 | np.complex128]]:
        """Return the value as an array, each entry right to double precision. It is real if every entry is.

        Values are numbers, text such as "1/3" or "pi", or arrays of them, which broadcast in front of the matrix's two
        axes. The value is right where an assumption vanishes, too. An infinite t or n gives the limit.

        Raises:
            InputError: A variable has no value, a name is unknown, or the function has no value there.
            LimitError: A value is too large, or needs too much precision.

        >>> from fieldjordan import matrix_exp
        >>> matrix_exp([["k", 1], [0, 0]]).evaluate(t=[1, 2], k=0).tolist()
        [[[1.0, 1.0], [0.0, 1.0]], [[1.0, 2.0], [0.0, 1.0]]]
        """
        from fieldjordan.functions.numeric.grids import sampled

        with Job():
            return sampled(self._formula, values, lambda point: self._at(point, values.values()).limit())

    def numeric(self, digits: int = 15) -> SymPyMatrix:
        """Return a SymPy matrix with decimals of this many digits in place of roots. It is real where the value is.

        An entry whose terms cancel, as those of two close rates do, has as many more digits as it loses.

        Raises:
            InputError: `digits` is not from 1 to 10,000.

        >>> from fieldjordan import matrix_exp
        >>> matrix_exp([[0, 1, 0], [0, 0, 1], [-1, -2, -3]]).numeric(3)[0, 2]
        0.234*exp(-2.32*t) + 0.829*exp(-0.338*t)*sin(0.562*t) - 0.234*exp(-0.338*t)*cos(0.562*t)
        """
        from fieldjordan.functions.spelling.decimals import decimal_matrix

        if type(digits) is bool or not isinstance(digits, SupportsIndex) or not 0 < int(digits) <= _MOST_DIGITS:
            raise InputError(f"digits must be an integer from 1 to {_MOST_DIGITS}, not {quote(digits)}")
        with Job(), exclusive():
            return decimal_matrix(self._formula.plain, int(digits))

    def subs(self, /, *given: object, **named: object) -> ClosedForm:
        """Return the closed form at exact values of some variables. It is computed afresh, so it needs no assumption.

        Args:
            *given: A mapping from names or SymPy symbols to numbers, text or SymPy expressions, or one such pair.
            **named: The same, by name. All the values go in at the same time.

        Raises:
            InputError: A name is unknown, or the matrix or the function has no value there.

        >>> from fieldjordan import matrix_exp
        >>> matrix_exp([[0, 1], ["-w^2", "-2*z*w"]]).subs(z=1)[0, 1]  # Critical damping.
        t*exp(-t*w)
        """
        pairs: list[tuple[object, object]] = list(named.items())
        if len(given) == 1 and isinstance(given[0], Mapping):
            pairs += given[0].items()
        elif len(given) == 2:
            pairs.append((given[0], given[1]))
        elif given:
            raise InputTypeError(f'subs takes values as in subs(k=1) or subs({{"k": 1}}), not {quote(given[0])}')
        symbols, point = self._formula.symbols(), {}
        for key, value in pairs:
            name = self._variable(key, "subs")
            if name in point:
                raise InputError(f"{name} is given two values")
            point[name] = exact_value(f"the value of {name}", value, symbols)
        return self._at(point, (value for _, value in pairs))

    def _at(self, point: Mapping[str, Any], as_written: Iterable[object]) -> ClosedForm:
        if not point:
            return self
        with Job():
            formula, a = self._formula.substituted(point), self._given.matrix
            is_exact = self._given.is_exact and is_written_exactly(list(as_written))
            return ClosedForm(
                self._given._replace(matrix=substituted(a, point), is_exact=is_exact), formula, self._name
            )

    def _variable(self, given: object, call: str) -> str:
        """Return the name of a variable. By default it is the function's only one."""
        own, symbols = self._formula.f.variables, self._formula.symbols()
        if given is None and len(own) == 1:
            return own[0]
        for name, symbol in symbols.items():
            if given is not None and str(given) in (name, str(symbol)):
                return name
        known = f"Its variables are {shorten(', '.join(self.variables))}" if self.variables else "It has none"
        if given is None:
            raise InputError(f"{call} needs the name of a variable of {self._title}. {known}")
        raise InputError(f"{quote(given)} is not a variable of {self._title}. {known}")

    def diff(self, variable: object = None) -> ClosedForm:
        """Return the derivative by t, or by another variable or a parameter that is named.

        Raises:
            InputError: The name is unknown.

        >>> from fieldjordan import matrix_exp
        >>> flow = matrix_exp([["-k", 1], [0, "-k"]])
        >>> flow.diff()[0, 0], flow.diff("k")[0, 1]
        (-k*exp(-k*t), -t**2*exp(-k*t))
        """
        name = self._variable(variable, "diff")
        with Job():
            formula = self._formula.differentiated(name)
        is_in_f = formula.f is not self._formula.f and "{f}" in self._name
        return ClosedForm(self._given, formula, self._name if is_in_f else f"diff({self._name}, {name})")

    def integrate(self, variable: object = None) -> ClosedForm:
        """Return the integral from 0 to t, or by another of the function's own variables. A may be singular.

        Raises:
            InputError: The name is unknown, or the function does not depend on it as a forcing term does.

        >>> from fieldjordan import matrix_exp
        >>> matrix_exp([[0, 1], [0, "-k"]]).integrate()[1, 1]
        (1 - exp(-k*t))/k
        """
        name = self._variable(variable, "integrate")
        with Job():
            formula = self._formula.integrated(name)
        is_in_f = formula.f is not self._formula.f and "{f}" in self._name
        return ClosedForm(self._given, formula, self._name if is_in_f else f"integral({self._name}, {name})")

    def limit(self) -> Matrix[Any]:
        """Return the exact limit as t or n goes to infinity, or raise an error that names the eigenvalue in the way.

        Parameters count as real, and `assume=` must settle whether each eigenvalue decays. A limit that the rounding of
        decimals or floats decides is refused: for a Markov chain, make the closed form with `floats="stochastic"`.

        Raises:
            InputError: There is no limit, a sign is not settled, or rounding decides the answer.

        >>> from fieldjordan import matrix_power
        >>> print(matrix_power([["1/2", "1/2"], ["1/4", "3/4"]]).limit())
        [[1/3, 2/3],
         [1/3, 2/3]]
        """
        from fieldjordan.functions.limits import require_unrounded_limit

        f, given = self._formula.f, self._given
        with Job():
            if isinstance(f, Evolution) and f.time and not given.is_exact:
                a = given.matrix if isinstance(given.matrix, Matrix) else self._formula.system.matrix
                require_unrounded_limit(a, isinstance(f, Exponential))
            return self._formula.limit(self._title)

    @property
    def T(self) -> ClosedForm:
        """The transpose."""
        formula = replace(self._formula, system=self._formula.system.transposed())
        return ClosedForm(self._given, formula, f"transpose({self._name})")

    def _combined(self, other: object, sign: str) -> ClosedForm:
        """Return the sum, the difference or the product, for the sign +, - or *."""
        from fieldjordan.functions.arithmetic import combined, constant

        with Job():
            if not isinstance(other, ClosedForm):
                value = read_factor(as_columns(other), self._formula.system.matrix.field, "measured")
                other = ClosedForm(self._given, constant(value))
            if (self.shape[1] != other.shape[0]) if sign == "*" else (self.shape != other.shape):
                task = {"*": "multiply", "+": "add", "-": "subtract"}[sign]
                raise InputError(f"cannot {task} a {size_text(self)} matrix and a {size_text(other)} matrix")
            formula = combined(self._formula, (-other if sign == "-" else other)._formula, is_product=sign == "*")
            return ClosedForm(self._given.beside(other._given), formula, "F*G" if sign == "*" else f"(F {sign} G)")

    def __add__(self, other: ClosedForm | Matrix[Any] | RawMatrix | RawVector) -> ClosedForm:
        return self._combined(other, "+")

    def __radd__(self, other: Matrix[Any] | RawMatrix | RawVector) -> ClosedForm:
        return self + other

    def __sub__(self, other: ClosedForm | Matrix[Any] | RawMatrix | RawVector) -> ClosedForm:
        return self._combined(other, "-")

    def __rsub__(self, other: Matrix[Any] | RawMatrix | RawVector) -> ClosedForm:
        return replace(-self + other, _name="(F - G)")

    def __neg__(self) -> ClosedForm:
        return replace(self * -1, _name=f"(-{self._name})")

    def __mul__(self, scalar: object) -> ClosedForm:
        """Multiply by anything that an entry may be."""
        if isinstance(scalar, ClosedForm | Matrix | list | tuple) or getattr(scalar, "shape", None):
            raise InputTypeError("* multiplies a closed form by a scalar. Use @ for the product of two matrices")
        system = self._formula.system
        with Job():
            c = read_factor([[scalar]], system.matrix.field, "measured")
            formula = replace(self._formula, system=system.having(system.left.kron(c), system.matrix, system.right))
            formula = replace(formula, f=formula.f.in_symbols(formula.parameters))
            return ClosedForm(self._given, formula, f"c*{self._name}")

    def __rmul__(self, scalar: object) -> ClosedForm:
        return self * scalar

    def _times(self, other: object, *, on_left: bool) -> ClosedForm:
        with Job():
            system = product(self._formula.system, as_columns(other, row=on_left), "measured", on_left=on_left)
            formula = replace(self._formula, system=system)
            formula = replace(formula, f=formula.f.in_symbols(formula.parameters))
            return ClosedForm(self._given, formula, f"C*{self._name}" if on_left else f"{self._name}*B")

    def __matmul__(self, other: ClosedForm | Matrix[Any] | RawMatrix | RawVector) -> ClosedForm:
        return self._combined(other, "*") if isinstance(other, ClosedForm) else self._times(other, on_left=False)

    def __rmatmul__(self, other: Matrix[Any] | RawMatrix | RawVector) -> ClosedForm:
        return self._times(other, on_left=True)

    def __getitem__(self, key: tuple[int, int] | int) -> SymPyExpr:
        """`f[i, j]` is one entry as a SymPy expression, as is `f[i]` of a column. The others are not built."""
        height, width = self.shape
        pair: Any = (key, 0) if width == 1 and not isinstance(key, tuple) else key
        if not (isinstance(pair, tuple) and len(pair) == 2 and all(isinstance(k, SupportsIndex) for k in pair)):
            raise InputError(f"a closed form takes a row and a column, not {quote(key)}. Slice to_sympy() instead")
        return self._formula.entry(selected(pair[0], height, "row")[0], selected(pair[1], width, "column")[0])

    def __reduce__(self) -> tuple[Any, ...]:
        formula = self._formula
        system = (*formula.system.matrices, formula.system.row_radicands, formula.system.column_radicands)
        function = (
            formula.f.kind,
            *(getattr(formula.f, part.name) for part in fields(cast(Any, formula.f)) if part.compare),
        )
        return upward.restorers.closed_form, (
            tuple(self._given),
            system,
            function,
            list(map(tuple, formula.known)),
            self._name,
        )

    @property
    def _title(self) -> str:
        f = self._formula.f
        title = f.title if self._name == "{f}" or isinstance(f, Evolution) or " " not in f.title else f"({f.title})"
        return self._name.replace("{f}", title).replace("{t}", f.argument_text if isinstance(f, Evolution) else "")

    @lazy
    def _shown(self) -> EntryAt:
        """The exact formula of rounded floats is a wall of digits."""
        if not self._given.is_rounded or self._formula.parameters or max(self.shape) > NOTEBOOK_SIDE:
            return self._formula.entry
        decimals = self.numeric(_SHOWN_DIGITS)
        return lambda i, j: decimals[i, j]

    def __repr__(self) -> str:
        formula, given = self._formula, self._given.matrix
        heading = "Closed form"
        if isinstance(given, Matrix):
            field = given.field if formula.system.is_scaled else formula.system.matrix.field
            heading += f" over {shorten(field_name(field), 100)}"
        heading += f", {self.shape[0]} x {self.shape[1]}"
        heading += "" if self._shown is formula.entry else f", shown to {_SHOWN_DIGITS} digits"
        entries = matrix_lines(self._title, self.shape, self._shown)
        notes = tolerance_lines(given) if isinstance(given, Matrix) else []
        return "\n".join([heading, *entries, *assumed(self.assumptions, formula.known), *notes])

    def _repr_latex_(self) -> str | None:
        if max(self.shape) > NOTEBOOK_SIDE:
            return None
        return notebook_matrix(self.shape, self._shown, self.assumptions, self._formula.known)
