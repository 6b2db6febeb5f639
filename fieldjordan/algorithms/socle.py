"""That P is invertible, once A P = P J is known, without the rank of all of P.

The kernel of P is then invariant under J. If it is not zero, it holds a vector that an irreducible polynomial kills.
Such vectors span the *socle*, which J's blocks show. The socle's parts for coprime factors are tested one by one.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from random import Random

from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.algorithms.sequences import numerators, values
from fieldjordan.core.bulk import coefficient_rows, random_rows, stack
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, product_of, shift

#: Up to this many rows, a rank is quicker than a gcd.
_RANK_ROWS = 128
_FUNCTIONALS = 16


def is_injective_on_socle(columns: Matrix[E], blocks: Sequence[Block[E]]) -> bool:
    """Return True only if P is invertible, given its columns as rows and A P = P J. False proves nothing."""
    if not blocks:
        return False
    if all(e == 1 for _, e in blocks) and not any(g % f for (f, _), (g, _) in pairwise(blocks) if f != g):
        return _on_invariant_factors(columns, [f for f, _ in blocks])
    radical = product_of([q for q, _ in exponents_by_factor(blocks)])
    return radical.gcd(radical.derivative()).degree == 0 and _on_coprime_factors(columns, blocks)


def _on_invariant_factors(columns: Matrix[E], factors: Sequence[Poly[E]]) -> bool:
    """A vector of the socle is killed by the last factor but one, or else lies in the last block."""
    f = factors[-1]
    others, last = columns[: -f.degree], columns[-f.degree :]
    if len(factors) == 1:
        return _is_chain_independent(last, f)
    if others.shape[0] > _RANK_ROWS:
        return False
    multiples = [shift(cofactor, k) for cofactor in [f // factors[-2]] for k in range(factors[-2].degree)]
    killed = stack([others, coefficient_rows(last, multiples, f.degree) @ last])
    return _is_independent(killed) and _is_chain_independent(last, f)


def _on_coprime_factors(columns: Matrix[E], blocks: Sequence[Block[E]]) -> bool:
    """The factors are separable, so the socle lies in the first companion block of each cycle."""
    rows: list[int] = []
    first = 0
    for q, exponents in exponents_by_factor(blocks):
        *starts, first = accumulate((q.degree * e for e in exponents), initial=first)
        if len(starts) == 1 and q.degree > _RANK_ROWS:
            if not _is_chain_independent(columns[starts[0] : starts[0] + q.degree], q):
                return False
            continue
        rows += [start + k for start in starts for k in range(q.degree)]
        if len(rows) >= _RANK_ROWS:
            if not _is_independent(columns[rows]):
                return False
            rows = []
    return _is_independent(columns[rows])


def _is_independent(rows: Matrix[E]) -> bool:
    """In a dense basis, a few more columns than rows nearly always show it."""
    count, columns = rows.shape
    sample = sorted(Random(0).sample(range(columns), min(columns, count + _FUNCTIONALS)))
    return rows[:, sample].rank() == count or rows.rank() == count


def _is_chain_independent(chain: Matrix[E], f: Poly[E]) -> bool:
    """Tell whether some functionals show that a vector which f kills has the whole order f."""
    common, sequences = f, values(chain, random_rows(chain, _FUNCTIONALS, Random(0)))
    for i in range(_FUNCTIONALS):
        common = common.gcd(numerators(f, sequences[i : i + 1])[0])
        if common.degree == 0:
            return True
    return False
