"""The one place that chooses an algorithm: by the size, by whether entries grow, and by whether the field factors."""

from functools import reduce
from operator import mul
from typing import Literal, TypeAlias, get_args

from fieldjordan.algorithms.cycles import comatrix_cycles
from fieldjordan.algorithms.decomposition import Block, Cycles, blocks_of
from fieldjordan.algorithms.faddeev import Comatrix, faddeev
from fieldjordan.algorithms.frobenius import (
    coprime_base,
    divisibility_chain,
    divisors_of,
    invariants_of,
    merge_cycles,
    whole_space,
)
from fieldjordan.algorithms.hessenberg import hessenberg_charpoly
from fieldjordan.algorithms.horner import horner_comatrix
from fieldjordan.algorithms.nullspaces import exponents, nullspace_cycles
from fieldjordan.algorithms.primary import irreducible_base, primary_cycles
from fieldjordan.algorithms.splitting import Summands, orders, split
from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.factoring.factors import factor, require_factoring
from fieldjordan.core.field import E, can_factor, entries_grow, field_name, finite_order
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial

Method: TypeAlias = Literal["auto", "comatrix", "faddeev", "hessenberg", "krylov"]
MethodRun: TypeAlias = Literal["faddeev", "hessenberg", "krylov"]
METHODS: tuple[Method, ...] = get_args(Method)

#: Up to this size "auto" is the paper's method.
PAPER_SIZE = 16


def choose_method(a: Matrix[E], method: Method) -> MethodRun:
    """Return the method that will run, or raise if the named one cannot."""
    n, p = a.shape[0], a.field.characteristic
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {quote(method)}. Use one of {', '.join(METHODS)}")
    if method == "krylov" or (method == "auto" and n > PAPER_SIZE):
        return "krylov"
    word_sized = (finite_order(a.field) or 2**64) < 2**63
    limit = limits.COMATRIX_SIZE if word_sized else limits.COMATRIX_SIZE_LARGE_ENTRIES
    if n > limit:
        raise LimitError(
            f"the comatrix holds n^3 entries, so over {field_name(a.field)} its limit is n = {limit}, not {n}."
            ' Use method="krylov"'
        )
    if method == "faddeev" and 0 < p <= n:
        raise InputError(
            f'Faddeev\'s method divides by 1, ..., {n}, and {p} is zero in characteristic {p}. Use method="hessenberg"'
        )
    return "hessenberg" if method == "hessenberg" or 0 < p <= n else "faddeev"


def comatrix_by(a: Matrix[E], method: MethodRun) -> Comatrix[E]:
    """Return the comatrix by one of the paper's two methods."""
    return faddeev(a) if method == "faddeev" else horner_comatrix(a, hessenberg_charpoly(a))


def quick_charpoly(a: Matrix[E]) -> Poly[E]:
    """Return det(xI - A) in the cheapest way that the field allows."""
    own = kernel_of(a).charpoly(a)
    if own is not None:
        return own
    if _by_ranks(a):
        return hessenberg_charpoly(a)
    return reduce(mul, (f**count for f, count in orders(a)), monomial(a.field, 0))


def decompose(a: Matrix[E], b: Matrix[E], method: MethodRun) -> list[Cycles[E]]:
    """Return the cycles of A in J's order, given B = A^T."""
    require_factoring(a.field)
    if method != "krylov":
        comatrix = comatrix_by(a, method)
        return comatrix_cycles(b, comatrix, factor(comatrix.charpoly))
    if entries_grow(a.field):
        charpoly = quick_charpoly(a)
        return nullspace_cycles(b, charpoly, factor(charpoly))
    summands = split(b)
    return primary_cycles(summands, irreducible_base([group.order for group in summands]))


def quick_divisors(a: Matrix[E]) -> tuple[Block[E], ...]:
    """Return the elementary divisors, without a basis."""
    require_factoring(a.field)
    if _by_ranks(a):
        return _divisors_by_ranks(a, quick_charpoly(a))
    found = orders(a)
    return divisors_of(found, irreducible_base([f for f, _ in found]))


def quick_invariants(a: Matrix[E]) -> tuple[Poly[E], ...]:
    """Return the invariant factors, without a basis. The field need not factor."""
    if _by_ranks(a):
        f = quick_charpoly(a)
        if f.degree > 0 and _is_squarefree(f):
            return (f,)
        if can_factor(a.field):
            return tuple(invariants_of(_divisors_by_ranks(a, f)))
    found = orders(a)
    return tuple(invariants_of(divisors_of(found, coprime_base([f for f, _ in found]))))


def cyclic_summands(a: Matrix[E]) -> list[Summands[E]]:
    """Return cyclic summands whose orders divide one another. The field need not factor."""
    b = a.T
    if not (a.shape[0] and entries_grow(a.field) and can_factor(a.field)):
        return divisibility_chain(b, split(b))
    # Splitting would swell the entries, and kernels need the factors.
    f = quick_charpoly(a)
    squarefree = _is_squarefree(f)
    if squarefree and (whole := whole_space(b, f)):
        return whole
    decomposition = nullspace_cycles(b, f, factor(f))
    cyclic = len(blocks_of(decomposition)) == len({cycles.factor for cycles in decomposition})
    if cyclic and len(decomposition) > 1 and not squarefree and (whole := whole_space(b, f)):
        return whole
    return merge_cycles(b, decomposition)


def _by_ranks(a: Matrix[E]) -> bool:
    """Tell whether the ranks of the powers of each Q(A) are cheaper than splitting."""
    return a.shape[0] <= PAPER_SIZE or entries_grow(a.field)


def _divisors_by_ranks(a: Matrix[E], f: Poly[E]) -> tuple[Block[E], ...]:
    return tuple([Block(q, e) for q, multiplicity in factor(f) for e in exponents(a, q, multiplicity)])


def _is_squarefree(f: Poly[E]) -> bool:
    return f.gcd(f.derivative()).degree == 0
