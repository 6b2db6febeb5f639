"""Berlekamp's factoring method, whose work is at most one product and one elimination on the matrix kernel."""

from random import Random
from typing import cast

from fieldjordan.core.bulk import first_relation
from fieldjordan.core.factoring.cantor_zassenhaus import halving_gcd
from fieldjordan.core.field import E, FactoringField, FiniteField
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.luck import Luck
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.stepping import Shift, Stepper

#: With no more factors than this, finding each value of a fixed element is cheaper than halving.
_FEW_FACTORS = 24
_SPARE_COEFFICIENTS = 16
#: A piece of up to this degree goes back to the field's own `factor`, which is quick on it.
_SHORT_PIECE = 24
#: Where a step has more dense rows than this, the powers are found in so many runs, which step together.
_FEW_TAILS, _RUNS = 32, 24


def _multiplication(kernel: MatrixKernel[E], exponent: int, power: Poly[E], f: Poly[E]) -> Stepper[E]:
    """Return the multiplication by a power of x modulo f. Below f's degree, it shifts all but so many coefficients."""
    n = f.degree
    overflow = kernel.from_polys([monomial(f.field, n) - f], n)
    times_x, stride = kernel.stepper(Shift(overflow, [n - 1])), min(exponent, n)
    first_tail = overflow if exponent <= n else kernel.from_polys([power], n)
    return kernel.stepper(Shift(times_x.krylov(first_tail, stride), range(n - stride, n), stride))


def _frobenius(kernel: MatrixKernel[E], f: Poly[E], order: int) -> Matrix[E]:
    """Return the matrix whose row i is x^(i q) modulo f."""
    n, x = f.degree, monomial(f.field, 1)
    power = monomial(f.field, order) if order < n else pow(x, order, f)
    starts, length = kernel.units([0], n), n
    if order > _FEW_TAILS:
        length = -(-n // _RUNS)
        leap = pow(x, order * length, f) if order < n else pow(power, length, f)  # A product with x costs nothing.
        starts = _multiplication(kernel, order * length, leap, f).krylov(starts, _RUNS)
    return _multiplication(kernel, order, power, f).krylov(starts, length)[:n]


def berlekamp(f: Poly[E], field: FiniteField[E], kernel: MatrixKernel[E]) -> list[Poly[E]]:
    """Return the irreducible factors of a monic squarefree polynomial.

    The g with g^q = g mod f are those that are constant modulo each factor, so the dimension of their space is the
    number of factors.
    """
    rng = Random(0)
    fixed = kernel.left_kernel(kernel.add_diagonal(_frobenius(kernel, f, field.order), kernel.minus_one))[0]
    count, luck = fixed.shape[0], Luck(field)
    factors, done = [f], list[Poly[E]]()
    # A random fixed element separates any two factors with probability 4/9 or more.
    while (most := count - len(done) - len(factors) + 1) > 1:
        (g,) = kernel.to_polys(kernel.mul(kernel.random(1, count, rng), fixed))
        pieces = [piece for h in factors for piece in _pieces(kernel, g % h, h, most, rng)]
        luck.note(len(pieces) > len(factors))
        # Where many factors are left, the field's own method takes the short pieces apart sooner.
        short = _SHORT_PIECE if most > _FEW_FACTORS else 0
        done += [q.monic() for h in pieces if h.degree <= short for q, _ in cast(FactoringField[E], field).factor(h)]
        factors = [h for h in pieces if h.degree > short]
    return done + factors


def _pieces(kernel: MatrixKernel[E], g: Poly[E], h: Poly[E], most: int, rng: Random) -> list[Poly[E]]:
    """Split h, which has at most `most` factors, by a g that is constant modulo each of them."""
    order = cast(FiniteField[E], h.field).order
    if g.degree < 1:
        return [h]
    if most <= _FEW_FACTORS and order > 3:
        return _by_values(kernel, g, h, most, rng)
    part = halving_gcd(g, h, order)
    return [piece for piece in (part, h // part) if piece.degree > 0]


def _by_values(kernel: MatrixKernel[E], g: Poly[E], h: Poly[E], most: int, rng: Random) -> list[Poly[E]]:
    """Split h by the at most `most` values that g takes on its factors: the roots of g's minimal polynomial.

    That is sought modulo a short random polynomial. If it comes out wrong, h only splits into fewer pieces.
    """
    field, powers, length = h.field, [g**0, g], most + _SPARE_COEFFICIENTS
    while len(powers) <= most:
        powers.append(powers[-1] * g % h)
    short = monomial(field, length) + kernel.to_polys(kernel.random(1, length, rng))[0]
    values = first_relation(kernel.sweep(kernel.from_polys([power % short for power in powers], length)))
    roots = [q.monic() for q, _ in cast(FactoringField[E], field).factor(values) if q.degree == 1]
    pieces = []
    for linear in roots[1:]:
        pieces.append(h.gcd(g + poly(linear.coefficients[:1], field)))
        h //= pieces[-1]
    return [piece for piece in (*pieces, h) if piece.degree > 0]
