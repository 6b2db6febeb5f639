"""Which eigenvalues are real, and the real and imaginary parts of elements of a closure."""

from itertools import product
from typing import Any, NamedTuple

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.printing import shorten
from fieldjordan.forms.conjugates import Placed, placed
from fieldjordan.forms.jordan import JordanForm
from fieldjordan_domains.algebraic import Algebraic, Extension, Root, closure, number_field_modulus, parts, rational_of
from fieldjordan_domains.shared.threads import working_precision

Rows = tuple[tuple["Part", ...], ...]


class Part(NamedTuple):
    """The real or the imaginary part of an element. Where its root is real or absent, the element is real."""

    element: Algebraic[Any]
    imaginary: bool = False

    def __float__(self) -> float:
        value = complex(self.element)
        return value.imag if self.imaginary else value.real

    def to_sympy(self) -> Any:
        """Return it as a SymPy expression."""
        import sympy

        from fieldjordan_domains.algebraic.symbolic import combine, expression, root_parts

        value, root = parts(self.element)
        if root is None or _side(root) == 0:
            return sympy.S.Zero if self.imaginary else self.element.to_sympy()
        short = root_parts(root)
        if short is None:  # Evaluating `re` would isolate the root and expand its powers.
            constant, rest = self.element.to_sympy().as_coeff_Add()
            factor, rest = rest.as_coeff_Mul()
            part = factor * (sympy.im if self.imaginary else sympy.re)(rest, evaluate=False)
            return part if self.imaginary else constant + part
        weights = [pair[self.imaginary] for pair in short.powers(value.degree + 1)]
        return combine(list(map(expression, value.coefficients)), weights)


def _side(root: Root[Any]) -> int:
    """Return the sign of the imaginary part of a root of a real polynomial. A parametric pair's second root is 1."""
    extension = root.extension
    if extension.is_numeric:
        with working_precision(128):
            imaginary = extension.values()[root.place].imag
        return int(imaginary > 0) - int(imaginary < 0)
    if "sides" not in extension.notes:
        extension.notes["sides"] = _parametric_sides(extension)
    return int(extension.notes["sides"][root.place])


def _parametric_sides(extension: Extension[Any]) -> list[int]:
    import sympy

    from fieldjordan_domains.algebraic.symbolic import expression, radicals

    way = "Use SymPy symbols whose assumptions settle it, such as positive=True, or jordan_form"
    if extension.is_radical:
        for side, sign in enumerate((1, -1)):
            if _is_real(sympy.sqrt(sign * expression(extension.radicand))):
                return [-side, side]
        raise InputError(f"the real form depends on the sign of {shorten(str(extension.radicand))}. {way}")
    short = radicals(extension.modulus)
    if short is None or not all(_is_real(y.real) and _is_real(y.imaginary) for y in short.roots):
        raise InputError(f"which roots of {shorten(extension.text)} are real depends on the parameters. {way}")
    return [side for y in short.roots for side in ((-1, 1) if y.imaginary != 0 else (0,))]


def _is_real(e: Any) -> bool:
    """Tell whether an expression is real for all real values of the parameters that their assumptions allow."""
    import sympy

    e = e.xreplace({symbol: sympy.Dummy(real=True) for symbol in e.free_symbols if symbol.is_real is None})
    roots = [power for power in e.atoms(sympy.Pow) if not power.exp.is_Integer]
    return all(r.base.is_nonnegative or r.base.factor().is_nonnegative for r in roots) and not e.has(sympy.I)


def require_real(a: Matrix[Any]) -> Matrix[Any]:
    """Return a real matrix over a real field, or raise."""
    field: Any = a.field
    if rational_of(field.element(1)) is not None:
        return a
    numbers = number_field_modulus(field) is not None
    if numbers and field.generator.is_real():
        return a
    for i, j in product(range(a.shape[0]), repeat=2):
        e = a[i, j]
        if not (e.is_real() if numbers else _seems_real(e.to_sympy())):
            raise InputError(f"row {i + 1}, column {j + 1}: {quote(e)} is not real. Use jordan_form")
    own: Any = Matrix(a.to_sympy())  # Over a field that is not real, a factor need not be real.
    scalars = getattr(own.field, "base", own.field)
    if number_field_modulus(scalars) is not None and not scalars.generator.is_real():
        raise InputError("the entries are real, but are written with numbers that are not. Write them in real radicals")
    result: Matrix[Any] = own
    return result


def _seems_real(e: Any) -> bool:
    """A root of a parameter counts as real, as the parameter does."""
    import sympy

    return not e.has(sympy.I) and all(symbol.is_real is not False for symbol in e.free_symbols)


def _chains(block: Placed[Any]) -> list[tuple[int, bool]]:
    """Return the conjugates whose chains are used, each with whether it stands for a pair."""
    root = parts(block.roots[-1])[1]
    if root is None:
        return [(0, False)]
    if not root.extension.is_radical:
        sides = [_side(other) for other in root.extension.roots]
        return [(i, side > 0) for i, side in enumerate(sides) if side >= 0]
    return [(1, True)] if _side(root) else [(0, False), (1, False)]


def real_layout(form: JordanForm[Any]) -> tuple[Rows, Rows]:
    """Return the rows of the real P and J."""
    field, n = closure(form.A.field), form.A.shape[0]
    zero, one = Part(field.element(0)), Part(field.element(1))
    complex_columns = form.P.T.tolist()
    columns: list[list[Part]] = []
    j = [[zero] * n for _ in range(n)]
    for block in placed(field, form.blocks):
        for (conjugate, pair), step in product(_chains(block), range(block.exponent)):
            at, eigenvalue = len(columns), block.roots[conjugate]
            for imaginary in range(1 + pair):
                columns.append(
                    [Part(field.element(e), bool(imaginary)) for e in complex_columns[block.column(conjugate, step)]]
                )
                j[at + imaginary][at + imaginary] = Part(eigenvalue)
                if step:
                    j[at + imaginary - 1 - pair][at + imaginary] = one
            if pair:
                j[at][at + 1], j[at + 1][at] = Part(eigenvalue, True), Part(-eigenvalue, True)
    return tuple(zip(*columns, strict=True)), tuple(map(tuple, j))
