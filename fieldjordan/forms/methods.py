"""Choosing and running a method. Each ends in the same decomposition into cycles."""

from functools import reduce
from operator import mul
from typing import Literal, TypeAlias, get_args

from fieldjordan.algorithms.cycles import comatrix_cycles
from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.algorithms.faddeev import Comatrix, faddeev
from fieldjordan.algorithms.hessenberg import hessenberg_charpoly
from fieldjordan.algorithms.horner import horner_comatrix
from fieldjordan.algorithms.nullspaces import nullspace_cycles
from fieldjordan.algorithms.primary import irreducible_base, primary_cycles
from fieldjordan.algorithms.splitting import orders, split
from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.factoring.factors import factor, require_factoring
from fieldjordan.core.field import E, entries_grow, field_name, finite_order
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
    if a.shape[0] <= PAPER_SIZE or entries_grow(a.field):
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
