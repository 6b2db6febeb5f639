"""The proofs of a module's decompositions."""

from collections.abc import Sequence

from fieldjordan.core.bulk import is_zero, stack
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.forms.proof import prove_similarity
from fieldjordan.modules.subspaces import Action, span_of


def prove_direct_sum(action: Action[E], bases: Sequence[Matrix[E]]) -> None:
    """Raise unless these rows span invariant subspaces whose direct sum is the whole space."""
    whole = stack(bases)
    if whole.shape != action[0].shape or whole.rank() < whole.shape[0]:
        raise VerificationError("the module is not the direct sum of the summands that were found")
    for rows in bases:
        span_of(rows).restricted(action)


def prove_series(generators: Sequence[Matrix[E]], p: Matrix[E], factors: Sequence[Sequence[Matrix[E]]]) -> None:
    """Raise unless each P^-1 A_i P is block upper triangular, with the factors' i-th generators on its diagonal."""
    inverse = p.inverse()
    for i, a in enumerate(generators):
        triangular, end = inverse @ a @ p, 0
        prove_similarity(a, p, triangular)
        for blocks in factors:
            start, end = end, end + blocks[i].shape[0]
            strip = triangular[start:end]
            if not is_zero(strip[:, :start]) or strip[:, start:end] != blocks[i]:
                raise VerificationError("a generator is not block triangular in the basis of the composition series")
