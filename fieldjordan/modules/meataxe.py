"""The MeatAxe of Holt and Rees over a finite field: a proper submodule, or Norton's proof that there is none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Generic

from fieldjordan.algorithms.chain import KrylovBasis, chain
from fieldjordan.core.bulk import coefficient_rows, identity, is_zero, left_kernel, random_nonzero_row
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan.modules.subspaces import Action, Subspace, fitting, span_of, spin
from fieldjordan.modules.words import words

#: So many factors are tried for each element, and so many elements before the step of Ivanyos and Lux joins in.
_FACTORS, _PLAIN_ELEMENTS = 2, 3
#: From this dimension on, a submodule below one part in `_LOPSIDED` is worth a search for a larger one.
_LARGE, _LOPSIDED = 32, 8


@dataclass(frozen=True, slots=True)
class Simple(Generic[E]):
    """An irreducible action with its proof, where a is the element at `place` in `words`.

    The kernel of factor(a) has the dimension deg factor, so a submodule holds all of it or none. It holds `seed`,
    which generates the whole space. So a proper submodule holds none, and its annihilator holds the kernel of the
    transpose. A vector of that kernel generates the whole dual space, so the submodule is zero.
    """

    action: Action[E]
    place: int
    factor: Poly[E]
    seed: Matrix[E]

    @property
    def dimension(self) -> int:
        return self.seed.shape[1]


def examine(action: Action[E]) -> Subspace[E] | Simple[E]:
    """Return a proper submodule of an action that is not empty, or the proof that it has none.

    This ends with probability 1, as `words` meets every element and some element settles it. An irreducible action has
    one with an irreducible characteristic polynomial. In any other, the image of a nonzero element of the radical, or
    if there is none a vector in the image of a primitive idempotent, generates a proper submodule.
    """
    n, rng = action[0].shape[0], Random(0)
    transposed, previous = tuple(b.T for b in action), action[0]
    elements = enumerate(words(action))
    while True:
        place, a = next(elements)
        cyclic = chain(random_nonzero_row(a, rng), a)
        factors = sorted(factor(cyclic.order), key=lambda pair: pair[0].degree * pair[1])
        for q, _ in factors[:_FACTORS]:
            seed = _of_order(q, cyclic)
            if q.degree == n:
                return Simple(action, place, q, seed)
            space = spin(seed, action, a)
            if space.is_proper:
                return _balanced(space, _larger_seeds(a, q, cyclic, factors), action, a)
            value = q(a)
            if not is_zero(seed @ value):
                raise VerificationError("a vector of the MeatAxe is not in the kernel that it was built for")
            kernel = left_kernel(value.T)[0]
            dual = spin(kernel[:1], transposed, a.T)
            if dual.is_proper:
                return span_of(left_kernel(dual.basis().T)[0])
            if kernel.shape[0] == q.degree:
                return Simple(action, place, q, seed)
            if place >= _PLAIN_ELEMENTS:
                space = spin(_commutator_row(a, previous, value, rng), action, a)
                if space.is_proper:
                    return space
        previous = a


def _of_order(f: Poly[E], cyclic: KrylovBasis[E]) -> Matrix[E]:
    """Return a vector of the chain whose order is f, a divisor of the chain's."""
    return coefficient_rows(cyclic.rows, [cyclic.order // f], cyclic.order.degree) @ cyclic.rows


def _commutator_row(a: Matrix[E], other: Matrix[E], value: Matrix[E], rng: Random) -> Matrix[E]:
    """Return a vector in the image of [a, i other i], where i projects onto the kernel of a high power of `value`.

    This is the step of Ivanyos and Lux, for a module whose factors are all alike and not absolutely irreducible, so
    that kernels seldom meet a submodule. Modulo the radical i A i is often a field, and then the commutator lies in it.
    """
    primary = fitting(value)[1]
    x, y = (primary.basis @ b @ primary.projection for b in (a, other))
    v = random_nonzero_row(x, rng)
    return (v @ x @ y - v @ y @ x) @ primary.basis


def _larger_seeds(
    a: Matrix[E], q: Poly[E], cyclic: KrylovBasis[E], factors: Sequence[tuple[Poly[E], int]]
) -> Iterator[Matrix[E]]:
    """Yield a vector from the middle of the chain, for long series, and half of q(a)'s kernel, for many copies."""
    half = q**0
    for f, multiplicity in factors:
        half *= f ** min(multiplicity, (cyclic.order.degree // 2 - half.degree) // f.degree)
    if half.degree > q.degree:
        yield _of_order(half, cyclic)
    kernel = left_kernel(q(a))[0]
    if kernel.shape[0] > 2 * q.degree:
        yield kernel[: kernel.shape[0] // (2 * q.degree)]


def _balanced(space: Subspace[E], seeds: Iterator[Matrix[E]], action: Action[E], a: Matrix[E]) -> Subspace[E]:
    """Return a larger submodule than a small one, if these seeds give one. Peeling off small ones would cost n^4."""
    n = a.shape[0]
    while n >= _LARGE and space.dimension * _LOPSIDED < n and (rows := next(seeds, None)) is not None:
        other = spin(rows, action, a)
        if other.is_proper and other.dimension > space.dimension:
            space = other
    return space


def chop(action: Action[E]) -> list[tuple[Simple[E], Matrix[E]]]:
    """Return the factors of a composition series from the bottom, each with the rows on which it acts."""
    n, done = action[0].shape[0], 0
    found: list[tuple[Simple[E], Matrix[E]]] = []
    pending = [(action, identity(action[0]))] if n else []
    while pending:
        piece, rows = pending.pop()
        result = examine(piece)
        if isinstance(result, Simple):
            found.append((result, rows))
            done += result.dimension
            report("Composition factors", done, n)
        else:
            pending.append((tuple(map(result.on_quotient, piece)), rows[result.free]))
            pending.append((result.restricted(piece), result.basis() @ rows))
    return found
