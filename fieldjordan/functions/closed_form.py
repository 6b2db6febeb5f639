"""The result of a function of a matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, SupportsIndex

from fieldjordan.core.errors import FieldJordanError, InputError, quote
from fieldjordan.core.field import Element, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.printing import shorten
from fieldjordan.core.progress import Job, report
from fieldjordan.functions.conditions import closed_form_assumptions, parameters_of
from fieldjordan.functions.evaluating import Evaluator, exact_value
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.showing import NOTEBOOK_SIDE, assumed, expression_latex, matrix_lines
from fieldjordan.functions.spectral import Component, components
from fieldjordan_domains.shared.threads import lazy

if TYPE_CHECKING:
    import numpy as np

    from fieldjordan.core.builtin import Assumption

_Point = Callable[[Mapping[str, Any]], list[complex]]


@dataclass(frozen=True, repr=False)
class ClosedForm:
    """A function of a matrix, held exactly as one term for each factor of the minimal polynomial.

    Attributes:
        A: The matrix that was given.
    """

    A: Matrix[Element]
    _f: Scalar
    _components: tuple[Component[Any], ...] = field(compare=False)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self.A.shape

    @lazy
    def variables(self) -> tuple[str, ...]:
        """The names that `evaluate` needs: the function's own variables, then the parameters of A."""
        return tuple(dict.fromkeys([*self._f.variables, *self._parameters]))

    @lazy
    def assumptions(self) -> tuple[Assumption, ...]:
        """Over a function field, the elements that must not vanish for `to_sympy()` to hold."""
        return closed_form_assumptions(self.A, self._components, self._f)

    def to_sympy(self) -> Any:
        """Return a SymPy matrix. Roots without short radicals are summed over in a `RootSum`."""
        import sympy

        n, entries = self.shape[0], []
        with Job():
            for index in range(n * n):
                entries.append(self._entry(index))
                report("Writing entries", index, n * n)
        return sympy.Matrix(n, n, entries)

    def to_latex(self) -> str:
        """Return the matrix as LaTeX."""
        return expression_latex(self.to_sympy())

    def evaluate(self, /, **values: object) -> np.ndarray[tuple[int, ...], np.dtype[np.float64 | np.complex128]]:
        """Return the value as an array, each entry right to double precision. It is real if every entry is.

        Values are numbers, text such as "1/3" or "pi", or arrays of them, which broadcast in front of the matrix's two
        axes. Where an assumption vanishes, the function is computed afresh for the matrix at that point.

        >>> from fieldjordan import matrix_exp
        >>> matrix_exp([["k", 1], [0, 0]]).evaluate(t=[1, 2], k=0).tolist()
        [[[1.0, 1.0], [0.0, 1.0]], [[1.0, 2.0], [0.0, 1.0]]]
        """
        import numpy as np

        if set(values) != set(self.variables):
            wanted, found = (", ".join(names) or "no value" for names in (self.variables, list(values)))
            raise InputError(f"evaluate takes {wanted}, and was given {shorten(found)}")
        try:
            arrays = np.broadcast_arrays(*(_objects(values[name]) for name in self.variables))
        except ValueError:
            raise InputError("the arrays of values have shapes that do not broadcast") from None
        shape = arrays[0].shape if arrays else ()
        result, at = np.zeros((*shape, self.shape[0] ** 2), np.complex128), cache(self._at)
        with Job():
            for done, index in enumerate(np.ndindex(shape) if self._components else ()):
                given = {
                    name: exact_value(name, array[index]) for name, array in zip(self.variables, arrays, strict=True)
                }
                result[index] = at(tuple(given[name] for name in self._parameters))(given)
                report("Evaluating", done, result.size // self.shape[0] ** 2)
        result = result.reshape(*shape, *self.shape)
        return result if result.imag.any() else result.real.copy()

    @lazy
    def _parameters(self) -> dict[str, Any]:
        return parameters_of(self.A)

    @lazy
    def _entry(self) -> Callable[[int], Any]:
        from fieldjordan.functions.writing import entry_writer

        return cache(entry_writer(self._components, self._f, set(self.variables)))

    @lazy
    def _without_parameters(self) -> Evaluator:
        return Evaluator(self._components, self._f, {})

    def _at(self, values: tuple[Any, ...]) -> _Point:
        """Return what evaluates the function at these values of the parameters."""
        point = dict(zip(self._parameters.values(), values, strict=True))
        generic = Evaluator(self._components, self._f, point) if point else self._without_parameters
        special = cache(lambda: self._specialized(point)._at(()))

        def entries(given: Mapping[str, Any]) -> list[complex]:
            found = generic(given)
            if found is None and not point:
                raise InputError(f"{self._f.title} has no finite value here")
            return special()(given) if found is None else found

        return entries

    def _specialized(self, point: Mapping[Any, Any]) -> ClosedForm:
        import sympy

        place = ", ".join(f"{symbol} = {quote(sympy.S.One * value, 30)}" for symbol, value in point.items())
        exact = {symbol: sympy.S.One * value for symbol, value in point.items()}
        try:
            entries = self.A.to_sympy().xreplace(exact)
            if entries.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
                raise InputError("an entry of the matrix has no value")
            return closed_form(Matrix(entries), self._f)
        except FieldJordanError as error:
            raise type(error)(f"at {shorten(place, 120)}: {error}") from None

    def __getitem__(self, key: tuple[int, int]) -> Any:
        """`f[i, j]` is one entry as a SymPy expression. The others are not built."""
        self.A[key]  # Raises for a bad index.
        n = self.shape[0]
        if not (isinstance(key, tuple) and all(isinstance(k, SupportsIndex) for k in key)):
            raise InputError(f"a closed form takes a row and a column, not {quote(key)}. Slice to_sympy() instead")
        return self._entry(key[0] % n * n + key[1] % n)

    def __reduce__(self) -> tuple[Any, ...]:
        return ClosedForm, (self.A, self._f, self._components)

    def __repr__(self) -> str:
        n = self.shape[0]
        heading = f"Closed form over {shorten(field_name(self.A.field), 100)}, {n} x {n}"
        entries = matrix_lines(self._f.title, n, lambda i, j: self._entry(i * n + j))
        return "\n".join([heading, *entries, *assumed(self.assumptions)])

    def _repr_latex_(self) -> str | None:
        if self.shape[0] > NOTEBOOK_SIDE:
            return None
        conditions = [rf",\quad {expression_latex(e.to_sympy())} \neq 0" for e in self.assumptions]
        return rf"$\displaystyle {self.to_latex()}{''.join(conditions)}$"


def _objects(value: object) -> Any:
    """Return a value, or an array of them, as an array of objects. A float32 stays the decimal that was typed."""
    import numpy as np

    if isinstance(value, np.ndarray):
        array = np.empty(value.size, object)
        array[:] = list(value.flat)
        return array.reshape(value.shape)
    return np.array(list(value) if isinstance(value, range) else value, object)


def closed_form(a: Matrix[Any], f: Scalar) -> ClosedForm:
    """Return f(A), or raise where it does not exist."""
    with Job():
        found = components(a)
        for component in found:
            f.require_defined(component)
        return ClosedForm(a, f, found)
