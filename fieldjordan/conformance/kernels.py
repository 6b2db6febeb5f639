"""The part of `check_field` that compares a field's kernels with the generic defaults."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from random import Random
from typing import Any

from fieldjordan.algorithms.hessenberg import hessenberg_charpoly
from fieldjordan.core.field import E, Field, entries_grow
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.poly_kernel import PolyKernel, poly_kernel
from fieldjordan.core.stepping import Shift
from fieldjordan.core.sweep import complement

_Law = tuple[str, Callable[[], bool], tuple[()]]

#: A field may choose its kernel by size, so it is asked for each of these. The matrices tested are small.
_SIZES = (1, 2**5, 2**10)


def poly_laws(field: Field[E], elements: list[E], rng: Random) -> Iterator[_Law]:
    """Yield a comparison for each polynomial operation."""
    own, default = poly_kernel(field), PolyKernel(field)
    if type(own) is PolyKernel:
        return

    def agrees(operation: Callable[..., Any], operands: list[list[E]]) -> bool:
        found = [k.coefficients(operation(k, *map(k.from_coefficients, operands))) for k in (own, default)]
        return tuple(found[0]) == tuple(found[1])

    nonzero = [e for e in elements if e != default.zero]
    c = rng.choice(nonzero)
    operations: dict[str, Callable[[PolyKernel[E], Any, Any], Any]] = {
        "coefficients": lambda k, f, g: f,
        "degree and coefficient": lambda k, f, g: k.from_coefficients(
            [k.coefficient(f, i) for i in range(k.degree(f) + 1)]
        ),
        "equal": lambda k, f, g: f if k.equal(k.sub(k.add(f, g), g), f) and not k.equal(k.add(f, g), f) else g,
        "add": lambda k, f, g: k.add(f, g),
        "sub": lambda k, f, g: k.sub(f, g),
        "neg": lambda k, f, g: k.neg(f),
        "scale": lambda k, f, g: k.scale(f, c),
        "shift": lambda k, f, g: k.shift(f, 3),
        "mul": lambda k, f, g: k.add(k.mul(f, g), k.mul(f, f)),
        "divmod": lambda k, f, g: k.add(k.shift(k.divmod(f, g)[0], 4), k.divmod(f, g)[1]),
        "remainder": lambda k, f, g: k.remainder(f, g),
        "monic": lambda k, f, g: k.monic(f),
        "gcd": lambda k, f, g: k.gcd(k.mul(f, g), k.shift(g, 1)),
        "inverse_part": lambda k, f, g: k.remainder(k.mul(k.inverse_part(f, g)[1], f), g),
        "derivative": lambda k, f, g: k.derivative(f),
        "pow_mod": lambda k, f, g: k.pow_mod(f, 3, g),
    }
    for length in (0, 1, 2, 4):
        operands = [rng.choices(elements, k=length), [*rng.choices(elements, k=2), rng.choice(nonzero)]]
        for name, operation in operations.items():
            yield f"the polynomial kernel's {name} agrees with the default", partial(agrees, operation, operands), ()


def matrix_laws(field: Field[E], elements: list[E], rng: Random) -> Iterator[_Law]:
    """Yield the comparisons of each of the field's matrix kernels, on full, deficient and empty matrices."""
    default, shapes = MatrixKernel(field), [(0, 0), (0, 2), (2, 0), (1, 1), (3, 3), (4, 2), (2, 4)]
    if not entries_grow(field):
        shapes += [(9, 9), (11, 7)]

    def draw(rows: int, columns: int) -> Matrix[E]:
        return default.from_rows([rng.choices(elements, k=columns) for _ in range(rows)], columns)

    for kernel in {type(k): k for k in (matrix_kernel(field, size) for size in _SIZES)}.values():
        for rows, columns in shapes if type(kernel) is not MatrixKernel else ():
            a = draw(rows, columns)
            repeated = default.take_rows(a, [i // 2 for i in range(rows)])
            for first in (a, repeated):
                yield from kernel_laws(kernel, first, draw(rows, columns), draw(columns, columns), rng.choice(elements))


def kernel_laws(kernel: MatrixKernel[E], a: Matrix[E], b: Matrix[E], s: Matrix[E], c: E) -> Iterator[_Law]:
    """Yield a comparison for each matrix operation, on a and b of one shape, a square s with as many columns, and c."""
    default, (rows, columns) = MatrixKernel(kernel.field), a.shape
    down, across = [*range(rows)][::-2], [*range(columns)][::-2]
    entries = [(i, j, e) for i, row in enumerate(a.tolist()) for j, e in enumerate(row) if (i + j) % 3 == 0]
    operations: dict[str, Callable[[MatrixKernel[E], Matrix[E], Matrix[E], Matrix[E]], Any]] = {
        "rows": lambda k, a, b, s: a,
        "from_ints": lambda k, a, b, s: k.from_ints(
            [[(i + j) % 2 for j in range(columns)] for i in range(rows)], columns
        ),
        "entry": lambda k, a, b, s: [k.entry(a, i, j) for i in down for j in across],
        "from_polys": lambda k, a, b, s: k.from_polys([poly(row, k.field) for row in a.tolist()], columns),
        "to_polys": lambda k, a, b, s: k.to_polys(a),
        "sparse": lambda k, a, b, s: k.sparse(rows, columns, entries),
        "units": lambda k, a, b, s: k.units(across, columns),
        "random": lambda k, a, b, s: k.random(rows, columns, Random(0)).shape,
        "transpose": lambda k, a, b, s: k.transpose(a),
        "take_rows": lambda k, a, b, s: [k.take_rows(a, down), k.take_rows(a, range(rows // 2, rows))],
        "take_columns": lambda k, a, b, s: [k.take_columns(a, across), k.take_columns(a, range(columns // 2, columns))],
        "stack": lambda k, a, b, s: k.stack([a, s, b]),
        "scatter": lambda k, a, b, s: k.scatter(a, range(2 * columns, 0, -2), 2 * columns + 1),
        "is_zero": lambda k, a, b, s: [k.is_zero(a), k.is_zero(k.sub(a, a))],
        "equal": lambda k, a, b, s: [k.equal(a, b), k.equal(a, k.transpose(k.transpose(a)))],
        "add, sub and neg": lambda k, a, b, s: [k.add(a, b), k.sub(a, b), k.neg(a)],
        "add_scaled and scale": lambda k, a, b, s: [k.add_scaled(a, b, c), k.scale(a, c)],
        "add_diagonal": lambda k, a, b, s: k.add_diagonal(s, c),
        "trace": lambda k, a, b, s: k.trace(s),
        "mul": lambda k, a, b, s: [k.mul(a, s), k.mul(k.transpose(a), b)],
        "sub_mul": lambda k, a, b, s: k.sub_mul(b, a, s),
        "krylov": lambda k, a, b, s: [k.krylov(a, s, 1), k.krylov(a, s, 3), k.krylov(k.take_rows(a, down[:1]), s, 4)],
        "stepper": lambda k, a, b, s: _steps(k, a, s),
        "recurrence": lambda k, a, b, s: _recurrence_facts(k, k.take_columns(k.stack([a, b]), across[:1])),
        "primitive": lambda k, a, b, s: k.echelon(k.primitive(a, 1))[0],
        "charpoly": lambda k, a, b, s: None if kernel.charpoly(kernel.identity(1)) is None else _charpoly(k, s),
        "rank": lambda k, a, b, s: [k.rank(a), list(k.independent_rows(a))],
        "determinant": lambda k, a, b, s: k.determinant(s),
        "pattern": lambda k, a, b, s: k.pattern(a),
        "echelon": lambda k, a, b, s: k.echelon(a),
        "left_kernel": lambda k, a, b, s: k.left_kernel(a),
        "rank_bound": lambda k, a, b, s: (k.rank_bound(a) or 0) <= k.rank(a),
        "inverse": lambda k, a, b, s: k.inverse(s) if k.rank(s) == columns else None,
        "sweep": lambda k, a, b, s: _sweep_facts(k, a, b),
    }

    @cache
    def stored(k: MatrixKernel[E]) -> tuple[list[Matrix[E]], list[Matrix[E]]]:
        """Return the operands, and copies that show whether an operation has changed them."""
        operands, copies = ([k.from_rows(m.tolist(), m.shape[1]) for m in (a, b, s)] for _ in range(2))
        return operands, copies

    def agrees(operation: Callable[..., Any]) -> bool:
        own, wanted = (_plain(operation(k, *stored(k)[0])) for k in (kernel, default))
        return bool(own == wanted) and all(map(kernel.equal, *stored(kernel)))

    for name, operation in operations.items():
        law = f"{type(kernel).__name__}'s {name} agrees with the default on a {rows} x {columns} matrix"
        yield law, partial(agrees, operation), ()


def _charpoly(kernel: MatrixKernel[E], a: Matrix[E]) -> Poly[E]:
    return kernel.charpoly(a) or hessenberg_charpoly(a)


def _steps(kernel: MatrixKernel[E], a: Matrix[E], s: Matrix[E]) -> list[Matrix[E]]:
    """Step the rows by a plain matrix, by one with every second row a shift, and by their transposes."""
    n = s.shape[0]
    shifts = [Shift(kernel.take_rows(s, ends), ends) for ends in (range(n), range((n + 1) % 2, n, 2))]
    steppers = [kernel.stepper(shift) for shift in shifts if n]
    return [rows for b in steppers for rows in (b.times(a), b.krylov(a, 3), b.T.times(a), b.T.krylov(a, 3))]


def _recurrence_facts(kernel: MatrixKernel[E], terms: Matrix[E]) -> tuple[int, Poly[E] | None] | None:
    """Return the degree, and the recurrence where so many terms leave only one."""
    if 0 in terms.shape:
        return None
    f = kernel.recurrence(terms)
    return f.degree, f if 2 * f.degree <= terms.shape[0] else None


def _sweep_facts(kernel: MatrixKernel[E], a: Matrix[E], b: Matrix[E]) -> list[Any]:
    """Return what a sweep fixes whatever the order of its pivots."""
    facts: list[Any] = []
    for whole, sweep in ((a, kernel.sweep(a)), (kernel.stack([a, b]), kernel.sweep(a).extended(b))):
        rows, pivots = list(sweep.rows), list(sweep.pivots)
        by_pivot = sorted(range(len(pivots)), key=pivots.__getitem__)
        products = kernel.mul(kernel.take_rows(whole, rows), kernel.transpose(sweep.functionals(range(len(rows)))))
        free = kernel.take_rows(sweep.free_part(), by_pivot)
        facts += [rows, complement(pivots, a.shape[1]), sweep.relations(), free, products]
    return facts


def _plain(value: Any) -> Any:
    if isinstance(value, Matrix):
        return value.shape, value.tolist()
    return [_plain(part) for part in value] if type(value) in (list, tuple) else value
