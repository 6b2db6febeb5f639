"""The public face of several matrices that act on one space. Here vectors are columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Generic, overload

from fieldjordan.core.bulk import echelon, identity, is_zero, primitive, stack
from fieldjordan.core.errors import InputError, InputTypeError, VerificationError, quote
from fieldjordan.core.field import E, Element, Field, Rational, entries_grow, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix, RawVector
from fieldjordan.core.text.printing import shorten
from fieldjordan.core.typed_field import field_property
from fieldjordan.forms.proof import prove_similarity
from fieldjordan.forms.similarity import similarity
from fieldjordan.io.arguments import require_finite
from fieldjordan.io.operands import over_one_field, read_columns, read_generators
from fieldjordan.modules.factors import CompositionFactor, classify
from fieldjordan.modules.homomorphisms import Homomorphisms, isomorphism
from fieldjordan.modules.lattice import Lattice
from fieldjordan.modules.meataxe import Simple, chop, examine
from fieldjordan.modules.subspaces import Action, Subspace, span_of, spin
from fieldjordan.modules.words import word
from fieldjordan.structure.centralizer import LazyBasis, intertwiners


@public
class Module(Generic[E]):
    """The space of columns under some square matrices, such as the generators of a group. They need not be invertible.

    Args:
        generators: One or more matrices of one size, or data for them, or an array of three dimensions.
        field: The field of the data. By default, one that holds all of it.
        floats: How floats in the data are read, as in `Matrix`.

    Raises:
        InputError: The generators are not square and of one size.

    See Also:
        `read_matrices`, `similarity`, `count_invariant_subspaces`.

    >>> from fieldjordan import GF, Module
    >>> m = Module([[[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1], [1, 0, 0]]], GF(2))
    >>> m
    Module of dimension 3 over GF(2), with 2 generators
    >>> [(factor.dimension, count) for factor, count in m.composition_factors()]
    [(1, 1), (2, 1)]
    """

    _generators: tuple[Matrix[E], ...]

    @overload
    def __init__(
        self: Module[Rational], generators: Iterable[RationalRows], field: None = None, *, floats: Floats = "decimal"
    ) -> None: ...
    @overload
    def __init__(self, generators: Iterable[Matrix[E]], field: None = None, *, floats: Floats = "decimal") -> None: ...
    @overload
    def __init__(
        self, generators: Iterable[Matrix | RawMatrix], field: Field[E], *, floats: Floats = "decimal"
    ) -> None: ...
    @overload
    def __init__(
        self: Module[Element],
        generators: Iterable[Matrix | RawMatrix],
        field: NamedField | None = None,
        *,
        floats: Floats = "decimal",
    ) -> None: ...
    def __init__(
        self, generators: object, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
    ) -> None:
        self._generators = read_generators(generators, field, floats)

    @property
    def generators(self) -> tuple[Matrix[E], ...]:
        """The matrices, in their order."""
        return self._generators

    @property
    def dimension(self) -> int:
        """The length of a column."""
        return self._generators[0].shape[0]

    @field_property
    def field(self) -> Field[E]:
        """The field of the entries."""
        return self._generators[0].field

    def span(self, vectors: Matrix[E] | RawMatrix | RawVector, *, floats: Floats = "decimal") -> Matrix[E]:
        """Return a basis of the least invariant subspace that holds these columns, or this one flat sequence.

        Its transpose is in reduced row echelon form, so equal subspaces give equal matrices.

        Raises:
            InputError: The vectors have another length.

        >>> from fieldjordan import Module
        >>> Module([[[0, 1, 0], [0, 0, 1], [1, 0, 0]]]).span([1, -1, 0]).T
        Matrix([[1, 0, -1],
                [0, 1, -1]], QQ)
        """
        with Job():
            action, seeds = self._action, self._rows(vectors, "vectors", floats)
            stride = action[0] if len(action) == 1 else None
            if stride is None and not entries_grow(self.field):  # Elsewhere a long chain has long entries.
                stride = word(action, 0)
            space = spin(seeds, action, stride)
            space.restricted(action)  # This is the proof.
            return echelon(space.basis())[0].T

    def submodule(self, basis: Matrix[E] | RawMatrix | RawVector, *, floats: Floats = "decimal") -> Module[E]:
        """Return the module with the generators H_i for which A_i basis = basis H_i.

        The columns of `basis` must be independent and span an invariant subspace.

        Raises:
            InputError: The columns are dependent, or their span is not invariant.

        >>> from fieldjordan import Module
        >>> Module([[[1, 2], [0, 3]]]).submodule([1, 1]).generators
        (Matrix([[3]], QQ),)
        """
        with Job():
            rows = self._rows(basis, "basis", floats)
            space, images = self._invariant(rows)
            inverse = rows[:, space.pivots].inverse()
            return _acting(tuple(image[:, space.pivots] @ inverse for image in images))

    def quotient(self, basis: Matrix[E] | RawMatrix | RawVector, *, floats: Floats = "decimal") -> Module[E]:
        """Return the module modulo an invariant subspace, which is given as for `submodule`.

        Its basis is the images of the unit vectors whose places are not pivots of `basis.T.rref()`, in their order.

        Raises:
            InputError: The columns are dependent, or their span is not invariant.

        >>> from fieldjordan import Module
        >>> Module([[[1, 2], [0, 3]]]).quotient([1, 1]).generators
        (Matrix([[1]], QQ),)
        """
        with Job():
            space, _ = self._invariant(self._rows(basis, "basis", floats))
            return _acting(tuple(map(space.on_quotient, self._action)))

    def intertwiners(self, other: Module[E]) -> Sequence[Matrix[E]]:
        """Return a basis of the X with A_i X = X B_i, where the other module has the generators B_i.

        These are the homomorphisms from the other module to this one. There can be n^2 of them, so each is built, and
        proved, when it is read.

        Raises:
            InputError: The numbers of generators differ.

        >>> from fieldjordan import Module
        >>> swap, sign = Module([[[0, 1], [1, 0]]]), Module([[[-1]]])
        >>> len(swap.intertwiners(swap)), swap.intertwiners(sign)[0].T
        (2, Matrix([[1, -1]], QQ))
        """
        with Job():
            m, n = self._beside(other, "intertwiners")
            if len(m.generators) == 1:
                return intertwiners(m.generators[0], n.generators[0])
            maps = Homomorphisms(n._action, m._action)
            return LazyBasis(len(maps), lambda place: maps.at(place).T, m.generators, n.generators)

    def isomorphism(self, other: Module[E]) -> Matrix[E] | None:
        """Return an invertible P with A_i P = P B_i for every i, or None if there is none. Both answers are certain.

        Raises:
            InputError: The numbers of generators differ.

        >>> from fieldjordan import Module
        >>> e, up, down = [[1, 0], [0, 0]], [[0, 1], [0, 0]], [[0, 0], [1, 0]]
        >>> Module([e, up]).isomorphism(Module([e, [[0, 2], [0, 0]]])).tolist() == [[1, 0], [0, 2]]
        True
        >>> print(Module([e, up]).isomorphism(Module([e, down])))
        None
        """
        with Job():
            m, n = self._beside(other, "isomorphism")
            if m.dimension != n.dimension:
                return None
            if m == n:
                return identity(m.generators[0])
            if len(m.generators) == 1:
                return similarity(m.generators[0], n.generators[0])
            found = isomorphism(n._action, m._action)
            if found is None:
                return None
            p = primitive(found.T, m.dimension)
            for a, b in zip(m.generators, n.generators, strict=True):
                prove_similarity(a, p, b)
            return p

    def is_irreducible(self) -> bool:
        """Tell whether exactly two subspaces are invariant, over a finite field. Both answers are proved.

        An irreducible module stays so over every extension exactly if `len(M.intertwiners(M))` is 1.

        Raises:
            InputError: The field is infinite.

        >>> from fieldjordan import GF, Module
        >>> [Module([[[0, 1], [1, 1]]], GF(q)).is_irreducible() for q in (2, 4)]
        [True, False]
        """
        self._require_finite("is_irreducible")
        if not self.dimension:
            return False
        with Job():
            result = examine(self._action)
            if isinstance(result, Subspace):
                result.restricted(self._action)  # This is the proof.
            return isinstance(result, Simple)

    def composition_series(self) -> ModuleSeries[E]:
        """Return a longest chain of invariant subspaces, over a finite field.

        Every P^-1 A_i P is block upper triangular, and its diagonal blocks generate irreducible modules.

        Raises:
            InputError: The field is infinite.

        >>> from fieldjordan import GF, Module
        >>> Module([[[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1], [1, 0, 0]]], GF(3)).composition_series()
        ModuleSeries(dimensions=(1, 2, 3))
        """
        self._require_finite("composition_series")
        with Job():
            p = stack([self._action[0][:0], *(rows for _, rows in self._series)]).T
            factors = tuple(_acting(simple.action) for simple, _ in self._series)
            series = ModuleSeries(p, tuple(accumulate(factor.dimension for factor in factors)), factors)
            _prove_series(self._generators, series)
            return series

    def composition_factors(self) -> tuple[tuple[Module[E], int], ...]:
        """Return each isomorphism class of the series' factors with its multiplicity, by rising dimension.

        The field must be finite. Modules with equal factors need not be isomorphic.

        Raises:
            InputError: The field is infinite.

        >>> from fieldjordan import GF, Module
        >>> m = Module([[[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1], [1, 0, 0]]], GF(3))
        >>> [([g[0, 0] for g in factor.generators], count) for factor, count in m.composition_factors()]
        [([1, 1], 2), ([2, 1], 1)]
        """
        self._require_finite("composition_factors")
        with Job():
            return tuple((_acting(factor.simple.action), len(factor.places)) for factor in self._factors)

    def submodules(self) -> Iterator[Matrix[E]]:
        """Yield a basis of every invariant subspace once, zero first, as `span` gives it. The field must be finite.

        Each is found when it is asked for, so the first few of a huge number come at once.

        Raises:
            InputError: The field is infinite.

        >>> from fieldjordan import GF, Module
        >>> [basis.T.tolist() for basis in Module([[[1, 1], [0, 1]]], GF(5)).submodules()]
        [[], [[1, 0]], [[1, 0], [0, 1]]]
        """
        self._require_finite("submodules")
        with Job():
            lattice = Lattice(self._action, [rows for _, rows in self._series], self._factors)
        return (rows.T for rows in lattice)

    def __eq__(self, other: object) -> bool:
        """Tell whether the generators are equal. For equality up to a change of basis, use `isomorphism`."""
        return self._generators == other._generators if isinstance(other, Module) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._generators)

    def __reduce__(self) -> tuple[type[Module[E]], tuple[tuple[Matrix[E], ...]]]:
        return Module, (self._generators,)

    def __repr__(self) -> str:
        count = len(self._generators)
        generators = f"{count} generator{'' if count == 1 else 's'}"
        return f"Module of dimension {self.dimension} over {field_name(self.field)}, with {generators}"

    @cached_property
    def _action(self) -> Action[E]:
        return tuple(a.T for a in self._generators)

    @cached_property
    def _series(self) -> list[tuple[Simple[E], Matrix[E]]]:
        return chop(self._action)

    @cached_property
    def _factors(self) -> list[CompositionFactor[E]]:
        return classify([simple for simple, _ in self._series])

    def _rows(self, data: object, role: str, floats: Floats) -> Matrix[E]:
        return read_columns(data, self._generators[0], role, floats).T

    def _invariant(self, rows: Matrix[E]) -> tuple[Subspace[E], list[Matrix[E]]]:
        """Return the span of a user's basis, and the basis's image under each generator."""
        space, images = span_of(rows), [rows @ b for b in self._action]
        if space.dimension < rows.shape[0]:
            raise InputError(
                f"the {rows.shape[0]} columns are no basis: their rank is {space.dimension}. Use basis.image()"
            )
        for i, image in enumerate(images, 1):
            outside = space.grown(image)[1]
            if outside:
                raise InputError(
                    f"the subspace is not invariant: generator {i} takes column {outside[0] + 1} out of it."
                    " M.span(basis) is the least invariant one that holds it"
                )
        return space, images

    def _beside(self, other: Module[E], call: str) -> tuple[Module[E], Module[E]]:
        """Return both modules over one field."""
        if not isinstance(other, Module):
            raise InputTypeError(f"{call} takes a Module, not {quote(other)}. Wrap the matrices in Module([...])")
        count, others = len(self._generators), len(other._generators)
        if count != others:
            raise InputError(f"the modules have different numbers of generators: {count} and {others}")
        both = over_one_field([*self._generators, *other._generators], "the modules")
        return Module(both[:count]), Module(both[count:])

    def _require_finite(self, call: str) -> None:
        try:
            require_finite(self.field, call)
        except InputError as error:
            raise InputError(
                f"{error}: there the MeatAxe leaves the question open. Reduce the generators with A.over(GF(p)), or use"
                " span and intertwiners, or composition_series(A) for one matrix"
            ) from None


@public
@dataclass(frozen=True, repr=False)
class ModuleSeries(Generic[E]):
    """A chain of submodules into which no other one fits.

    Attributes:
        P: An invertible matrix whose first `dimensions[i]` columns span the i-th submodule.
        dimensions: The dimensions of the submodules other than zero, rising to n.
        factors: Each submodule modulo the one before. Their generators are the diagonal blocks of the P^-1 A_i P.

    See Also:
        `Module.composition_series`, which returns it.
    """

    P: Matrix[E]
    dimensions: tuple[int, ...]
    factors: tuple[Module[E], ...]

    def __repr__(self) -> str:
        return f"ModuleSeries(dimensions={shorten(str(self.dimensions), 100)})"


def _acting(action: Action[E]) -> Module[E]:
    return Module([b.T for b in action])


def _prove_series(generators: Sequence[Matrix[E]], series: ModuleSeries[E]) -> None:
    inverse = series.P.inverse()
    for i, a in enumerate(generators):
        triangular = inverse @ a @ series.P
        prove_similarity(a, series.P, triangular)
        for end, factor in zip(series.dimensions, series.factors, strict=True):
            start = end - factor.dimension
            strip = triangular[start:end]
            if not is_zero(strip[:, :start]) or strip[:, start:end] != factor.generators[i]:
                raise VerificationError("a generator is not block triangular in the basis of the composition series")
