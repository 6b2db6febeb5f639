"""Factoring over a separable extension of a field that can factor: Trager's method, and a shortcut by reduction."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, poly


def shifted(f: Poly[E], c: E, modulus: Poly[E] | None = None) -> Poly[E]:
    """Return f(x + c), or its remainder by a modulus."""
    field = f.field
    step, total = poly([c, field.element(1)], field), poly([], field)
    for coefficient in reversed(f.coefficients):
        total = total * step + poly([coefficient], field)
        if modulus is not None and total.degree >= modulus.degree:
            total %= modulus
    return total


def irreducible_factors(
    f: Poly[E],
    degree: int,
    shift: Callable[[int], E],
    norm_factors: Callable[[Poly[E]], Sequence[Poly[E]]],
    is_plainly_irreducible: Callable[[Poly[E]], bool],
) -> list[Poly[E]]:
    """Return the distinct monic irreducible factors of a monic f over an extension of this degree.

    `norm_factors` returns the distinct irreducible factors, over the smaller field, of a polynomial's norm. `shift(k)`
    gives different multiples of the extension's generator.

    The norm of an irreducible g is a power of an irreducible h, so deg g >= deg h / degree. A common factor of f and
    h of just that degree is therefore irreducible, whether or not f is squarefree or separable.

    The loop ends. A shift c leaves two factors together only if r + c and s + c' are equal for roots r and s of f's
    conjugates and two different conjugates c and c' of the shift. Finitely many multiples of the generator do that.
    """
    found: list[Poly[E]] = []
    pending = [f]
    for attempt in count():
        if not pending:
            break
        c, parts, pending = shift(attempt), pending, []
        for part in parts:
            if part.degree == 1 or is_plainly_irreducible(part):
                found.append(part)
                continue
            for h in norm_factors(shifted(part, f.field.neg(c))):
                g = part if h.degree == part.degree * degree else part.gcd(shifted(h, c, part))
                (found if g.degree * degree == h.degree else pending).append(g)
                part //= g
    return found


def multiplicities(f: Poly[E], factors: Iterable[Poly[E]]) -> list[tuple[Poly[E], int]]:
    """Return each of f's distinct irreducible factors with its multiplicity."""
    pairs = []
    for q in factors:
        exponent = 0
        while f.degree >= q.degree and not (division := divmod(f, q))[1]:
            f, exponent = division[0], exponent + 1
        pairs.append((q, exponent))
    return pairs


def degrees_forbid_a_factor(degree: int, patterns: Iterable[Iterable[int]]) -> bool:
    """Tell whether no proper factor fits the degrees of a polynomial's irreducible factors in each of its images."""
    possible = (1 << degree) - 2
    for pattern in patterns:
        sums = 1
        for part in pattern:
            sums |= sums << part
        possible &= sums
        if not possible:
            return True
    return False
