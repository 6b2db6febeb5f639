"""The spot check of a field of characteristic 0, on the images of its matrices modulo a prime."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from flint import nmod_mat

from fieldjordan.core.matrix import Matrix
from fieldjordan.core.spot_check import fixed_numbers

E = TypeVar("E")


def agree_in_an_image(
    reductions: Iterable[Callable[[Matrix[E]], nmod_mat | None]], matrices: Sequence[Matrix[E]]
) -> bool:
    """Check A, P and J under the first reduction at which none has a pole. All but finitely many are such."""
    for reduction in reductions:
        a, p, j = map(reduction, matrices)
        if a is not None and p is not None and j is not None:
            n, prime = a.nrows(), a.modulus()
            v = nmod_mat(n, 1, list(fixed_numbers(prime, n)), prime)
            return bool(a * (p * v) == p * (j * v))
    raise AssertionError("the reductions do not end")
