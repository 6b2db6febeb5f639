"""Linear relations over QQ between exponents, and between the arguments of logarithms."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mat, fmpz_mat

from fieldjordan.core.errors import NotInvertibleError, quote
from fieldjordan_domains.algebraic.symbolic import rational
from fieldjordan_domains.shared.contents import coprime_base

Vector: TypeAlias = Mapping[Hashable, Any]
#: Writes expressions as vectors that have the same linear relations over QQ.
Coordinates: TypeAlias = Callable[[Sequence[Any]], Sequence[Vector]]


class Rewriting:
    """Leaves as expressions in stand-ins for generators. SymPy would merge the generators themselves in a product."""

    def __init__(self) -> None:
        self.values: dict[Any, Any] = {}
        self.generators: dict[Any, Any] = {}
        self._stand_ins: dict[Any, Any] = {}

    def stand_in(self, generator: Any) -> Any:
        """Return the symbol that stands for a generator."""
        symbol = self._stand_ins.setdefault(generator, sympy.Dummy())
        self.generators[symbol] = generator
        return symbol

    def update(self, other: "Rewriting") -> None:
        """Take in the rewriting of other leaves."""
        self.values |= other.values
        self.generators |= other.generators


def relations(vectors: Sequence[Vector]) -> tuple[list[int], list[list[Any]]]:
    """Return the places of the vectors that do not depend on earlier ones, and each vector in that basis."""
    keys = list({key: None for vector in vectors for key in vector})
    if not keys:
        return [], [[] for _ in vectors]
    form, rank = fmpq_mat([[vector.get(key, 0) for vector in vectors] for key in keys]).rref()
    rows = form.tolist()[:rank]
    basis = [next(j for j, c in enumerate(row) if c) for row in rows]
    return basis, [[rational(row[j]) for row in rows] for j in range(len(vectors))]


def short_relations(vectors: Sequence[Vector]) -> list[list[int]]:
    """Return a reduced basis of the vectors' relations over the integers, the shortest first."""
    rows = relations(vectors)[1]
    scaled = fmpq_mat([[fmpq(int(c.p), int(c.q)) for c in row] for row in rows]).numer_denom()[0]
    form, transform = scaled.hnf(True)
    found = [row for row, image in zip(transform.tolist(), form.tolist(), strict=True) if not any(image)]
    reduced = [list(map(int, row)) for row in fmpz_mat(found).lll().tolist()] if found else []
    return sorted(reduced, key=lambda row: sum(c * c for c in row))


def vectors_with(known: Sequence[Sequence[int]], count: int) -> list[Vector]:
    """Return `count` vectors that have these relations, and no others."""
    if not known:
        return [{i: 1} for i in range(count)]
    return [dict(enumerate(row)) for row in fmpz_mat(known).nullspace()[0].tolist()]


def logarithm_vectors(arguments: Sequence[Any]) -> list[Vector]:
    """Return the exponents of rational functions over coprime integers and irreducible polynomials. Signs are lost."""
    vectors: list[dict[Hashable, Any]] = []
    numbers = []
    for argument in arguments:
        vector: dict[Hashable, Any] = {}
        number: Any = sympy.Integer(1)
        for side, sign in zip(sympy.fraction(sympy.together(argument)), (1, -1), strict=True):
            content, factors = (side, []) if side.is_Rational else sympy.factor_list(sympy.expand(side))
            if not content:
                raise NotInvertibleError(f"the logarithm of {quote(argument)} has no finite value")
            number *= abs(content) ** sign
            for q, e in factors:
                q = -q if q.could_extract_minus_sign() else q
                vector[q] = vector.get(q, 0) + fmpq(sign * int(e))
        vectors.append(vector)
        numbers.append(number)
    for part in coprime_base([int(n) for number in numbers for n in (number.p, number.q)]):
        for vector, number in zip(vectors, numbers, strict=True):
            vector[part] = int(sympy.multiplicity(part, number.p)) - int(sympy.multiplicity(part, number.q))
    return list(vectors)
