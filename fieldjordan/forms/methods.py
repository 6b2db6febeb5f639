"""The one place that chooses an algorithm: by the size, by whether entries grow, and by whether the field factors."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul
from typing import Literal, TypeAlias, get_args

from fieldjordan.algorithms.cycles import comatrix_cycles
from fieldjordan.algorithms.decomposition import Block, Cycles, Primary, Summands, blocks_of, exponents_by_factor
from fieldjordan.algorithms.direct_sums import joined_cycles
from fieldjordan.algorithms.faddeev import faddeev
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
from fieldjordan.algorithms.shifted_form import Coordinates, SparseCoordinates
from fieldjordan.algorithms.splitting import orders, split
from fieldjordan.core import limits
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.bulk import identity
from fieldjordan.core.errors import InputError, LimitError, Use, quote
from fieldjordan.core.factoring.factors import factor, require_factoring
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.field import E, Field, Rational, can_factor, entries_grow, field_name, finite_order
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.pattern import FEW_BLOCKS, Pattern, has_telling_zeros, is_scattered
from fieldjordan.core.poly import Poly, monomial, poly, product_of
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import one
from fieldjordan.core.sparse_kernel import SparseKernel, sparse_kernel_for
from fieldjordan.core.stepping import stepper_of
from fieldjordan.forms.comatrix import Comatrix

Method: TypeAlias = Literal["auto", "comatrix", "faddeev", "hessenberg", "krylov"]
"""The values of `method` that a form takes."""
MethodRun: TypeAlias = Literal["faddeev", "hessenberg", "krylov"]
"""The method that ran, as `NormalForm.method` names it."""
METHODS: tuple[Method, ...] = get_args(Method)

#: Up to this size "auto" is the paper's method, unless that is estimated at more than so many seconds.
PAPER_SIZE, _PAPER_SECONDS = 16, 1
#: Up to this size no method is much quicker.
_ALWAYS_PAPER_SIZE = 4
#: Above this size, the Frobenius form gains more from what comes with the factors than it costs to find them anew.
_REFACTORED_SIZE = 128


def choose_method(a: Matrix[E], method: Method) -> MethodRun:
    """Return the method that will run, or raise if the named one cannot."""
    n, p = a.shape[0], a.field.characteristic
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {quote(method)}. Use one of {', '.join(METHODS)}")
    if method == "krylov" or (method == "auto" and _is_comatrix_slow(a)):
        return "krylov"
    word_sized = (finite_order(a.field) or 2**64) < 2**63
    limit = limits.COMATRIX_SIZE if word_sized else limits.COMATRIX_SIZE_LARGE_ENTRIES
    if n > limit:
        cause = f"the comatrix holds n^3 entries, so over {field_name(a.field)} its limit is n = {limit}, not {n}"
        raise LimitError(cause, ". Use ", Use("method", '"krylov"'))
    if method == "faddeev" and 0 < p <= n:
        cause = f"Faddeev's method divides by 1, ..., {n}, and {p} is zero in characteristic {p}"
        raise InputError(cause, ". Use ", Use("method", '"hessenberg"'))
    return "hessenberg" if method == "hessenberg" or 0 < p <= n else "faddeev"


def _is_comatrix_slow(a: Matrix[E]) -> bool:
    """The comatrix and its expansions take about n^4 products, of entries of A with those of its powers."""
    n = a.shape[0]
    if n > PAPER_SIZE:
        return True
    if n <= _ALWAYS_PAPER_SIZE:
        return False
    if has_telling_zeros(a) and len(Pattern(a).blocks()) > FEW_BLOCKS:
        return True  # With parameters, the comatrix would multiply all the blocks' polynomials out.
    return n**4 * kernel_of(a)._product_seconds(a, n - 1) > _PAPER_SECONDS


def comatrix_by(a: Matrix[E], method: MethodRun) -> Comatrix[E]:
    """Return the comatrix by one of the paper's two methods."""
    if method == "faddeev":
        return Comatrix(*faddeev(a), "faddeev")
    charpoly = hessenberg_charpoly(a)
    return Comatrix(charpoly, horner_comatrix(a, charpoly), "hessenberg")


def quick_charpoly(a: Matrix[E]) -> Poly[E]:
    """Return det(xI - A) in the cheapest way that the field allows."""
    if (s := _rational_conjugate(a)) is not None:
        return quick_charpoly(s).over(a.field)
    blocks = Pattern(a).blocks() if has_telling_zeros(a) else []
    if len(blocks) < 2:
        return _dense_charpoly(a)
    return product_of([_dense_charpoly(a[block, block]) for block in blocks])


def decompose(a: Matrix[E], method: MethodRun) -> tuple[Coordinates[E], list[Cycles[E]]]:
    """Return the cycles of A in J's order, and the coordinates that their generators are given in."""
    require_factoring(a.field)
    b = a.T
    if method != "krylov":
        comatrix = comatrix_by(a, method)
        return Coordinates(stepper_of(b)), comatrix_cycles(b, comatrix.coefficients, factor(comatrix.charpoly))
    if entries_grow(a.field):
        return _cycles_by_kernels(b)
    coordinates, summands = split(b)
    return coordinates, primary_cycles(summands, irreducible_base([group.order for group in summands], kernel_of(a)))


def quick_divisors(a: Matrix[E]) -> tuple[Block[E], ...]:
    """Return the elementary divisors, without a basis."""
    if (s := _rational_conjugate(a)) is not None:
        return _divisors_over(quick_divisors(s), a.field)
    if a.shape[0] <= FEW_BLOCKS:
        return _divisors_by_ranks(a, _dense_charpoly(a))
    require_factoring(a.field)
    if not _by_ranks(a):
        found = orders(a)
        return divisors_of(found, irreducible_base([f for f, _ in found], kernel_of(a)))
    if not has_telling_zeros(a):
        return _divisors_by_ranks(a, _dense_charpoly(a))
    sizes: dict[Poly[E], list[int]] = defaultdict(list)
    for _, part, primaries in _parts(a, sparse_kernel_for(a)):
        for primary in primaries:
            sizes[primary.factor] += exponents(part, primary)
    return tuple(Block(q, e) for q in in_order(sizes) for e in sorted(sizes[q], reverse=True))


def quick_invariants(a: Matrix[E]) -> tuple[Poly[E], ...]:
    """Return the invariant factors, without a basis. The field need not factor."""
    if (s := _rational_conjugate(a)) is not None:
        return tuple(f.over(a.field) for f in quick_invariants(s))
    if has_telling_zeros(a) and can_factor(a.field):
        return tuple(invariants_of(quick_divisors(a)))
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
        coordinates, summands = split(b)
        return coordinates.summands_carried_back(divisibility_chain(coordinates.b, summands))
    # Splitting would swell the entries, and kernels need the factors.
    f = quick_charpoly(a)
    squarefree = _is_squarefree(f)
    if squarefree and (whole := whole_space(b, f)):
        return whole
    if has_telling_zeros(a) and a.shape[0] > _REFACTORED_SIZE:
        coordinates, decomposition = decompose(a, "krylov")
    else:
        coordinates = Coordinates(stepper_of(b))
        decomposition = nullspace_cycles(b, [Primary(q, multiplicity) for q, multiplicity in factor(f)])
    cyclic = len(blocks_of(decomposition)) == len({cycles.factor for cycles in decomposition})
    if cyclic and len(decomposition) > 1 and not squarefree and (whole := whole_space(b, f)):
        return whole
    return coordinates.summands_carried_back(merge_cycles(coordinates.b, decomposition))


def any_summands(a: Matrix[E]) -> list[Summands[E]]:
    """Return cyclic summands of any orders. Where entries grow they are primary, with the shortest bases."""
    b = a.T
    if not (entries_grow(a.field) and can_factor(a.field)):
        coordinates, summands = split(b)
        return coordinates.summands_carried_back(summands)
    coordinates, cycles = decompose(a, choose_method(a, "auto"))
    chains = (coordinates.b.krylov(c.generators, c.factor.degree * c.exponent) for c in cycles)
    return [
        Summands(c.factor**c.exponent, coordinates.carried_back(rows)) for c, rows in zip(cycles, chains, strict=True)
    ]


def _rational_conjugate(a: Matrix[E]) -> Matrix[Rational] | None:
    """Return a similar matrix over QQ, where the field finds one."""
    field = a.field
    found = field._rational_conjugate(a) if field.characteristic == 0 and isinstance(field, BuiltInField) else None
    return None if found is None else found[1]


def _divisors_over(blocks: Sequence[Block[Rational]], field: Field[E]) -> tuple[Block[E], ...]:
    """Return the elementary divisors over a larger field. Each piece of a factor has that factor's exponents."""
    sizes = {piece: es for q, es in exponents_by_factor(blocks) for piece, _ in factor(q.over(field))}
    return tuple(Block(q, e) for q in in_order(sizes) for e in sizes[q])


def _by_ranks(a: Matrix[E]) -> bool:
    """Tell whether the ranks of the powers of each Q(A) are cheaper than splitting."""
    return a.shape[0] <= PAPER_SIZE or entries_grow(a.field)


def _dense_charpoly(a: Matrix[E]) -> Poly[E]:
    if a.shape[0] == 1:
        return poly([a.field.neg(a[0, 0]), one(a.field)], a.field)
    own = kernel_of(a).charpoly(a)
    if own is not None:
        return own
    if _by_ranks(a):
        return hessenberg_charpoly(a)
    return reduce(mul, (f**count for f, count in orders(a)), monomial(a.field, 0))


def _parts(b: Matrix[E], sparse: SparseKernel[E] | None) -> Iterator[tuple[list[int], Matrix[E], list[Primary[E]]]]:
    """Yield the direct summands that the zeros show: the coordinates, the matrix and the factors of each."""
    pattern = Pattern(b)
    summands, blocks, everything = pattern.summands(), pattern.blocks(), list(range(b.shape[0]))
    for done, places in enumerate(summands):
        if len(places) > FEW_BLOCKS:
            places = _lower_triangular(places, blocks)
        part = b if places == everything else b[places, places]
        if len(places) == 1:
            yield places, part, [Primary(_dense_charpoly(part), 1)]
        else:
            primaries = _primaries(part, pattern if part is b else Pattern(part))
            if sparse is not None and primaries[0].support is not None:
                part = sparse.from_dense(part)
            yield places, part, primaries
        report("Direct summands", done + 1, len(summands))


def _lower_triangular(places: list[int], blocks: Sequence[list[int]]) -> list[int]:
    """Order a summand's coordinates so that it is block lower triangular, if it has many blocks.

    A kernel's basis is the identity at the last coordinates that it can be. In any other order its entries are minors.
    """
    inside = set(places)
    own = [block for block in reversed(blocks) if block[0] in inside]
    return [i for block in own for i in block] if is_scattered(own) else places


def _cycles_by_kernels(b: Matrix[E]) -> tuple[Coordinates[E], list[Cycles[E]]]:
    """Decompose the direct summands that the zeros show, one by one."""
    n, sparse, parts = b.shape[0], sparse_kernel_for(b), []
    for places, part, primaries in _parts(b, sparse):
        if len(places) == 1:
            found = [Cycles(primaries[0].factor, 1, identity(part))]
        else:
            found = nullspace_cycles(part, primaries)
        parts.append((places, found))
    if sparse is not None:
        return SparseCoordinates(stepper_of(sparse.from_dense(b))), joined_cycles(sparse, n, parts)
    is_whole = len(parts) == 1 and parts[0][0] == list(range(n))
    return Coordinates(stepper_of(b)), parts[0][1] if is_whole else joined_cycles(kernel_of(b), n, parts)


def _primaries(b: Matrix[E], pattern: Pattern) -> list[Primary[E]]:
    """Return the factors in J's order. Those of a triangular form come block by block, and are never multiplied."""
    blocks = pattern.blocks()
    scattered = is_scattered(blocks)
    own = None if scattered else kernel_of(b).primary_factors(b)
    if own is not None:
        known = {q: Primary(q, multiplicity, longest) for q, multiplicity, longest in own}
        return [known[q] for q in in_order(known)]
    if len(blocks) == 1:
        return [Primary(q, multiplicity) for q, multiplicity in factor(_dense_charpoly(b))]
    counts, places = Counter[Poly[E]](), defaultdict[Poly[E], list[int]](list)
    for block in blocks:
        for q, multiplicity in factor(_dense_charpoly(b[block, block])):
            counts[q] += multiplicity
            places[q] += block
    return [Primary(q, counts[q], None, pattern.span(places[q]) if scattered else None) for q in in_order(counts)]


def _divisors_by_ranks(a: Matrix[E], f: Poly[E]) -> tuple[Block[E], ...]:
    blocks = []
    for q, multiplicity in factor(f):
        if multiplicity == 1:
            blocks.append(Block(q, 1))
        else:
            blocks += [Block(q, e) for e in exponents(a, Primary(q, multiplicity))]
    return tuple(blocks)


def _is_squarefree(f: Poly[E]) -> bool:
    return f.gcd(f.derivative()).degree == 0
