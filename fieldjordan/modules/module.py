"""The public face of several matrices that act on one space. Here vectors are columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Generic, overload

from fieldjordan.core.bulk import echelon, identity, left_kernel, primitive, stack
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import E, Element, Field, Rational, entries_grow, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix, RawVector
from fieldjordan.core.text.printing import shorten
from fieldjordan.core.typed_field import field_property
from fieldjordan.forms.proof import prove_similarity
from fieldjordan.forms.similarity import similarity
from fieldjordan.io.arguments import natural, require_finite
from fieldjordan.io.operands import over_one_field, read_columns, read_generators
from fieldjordan.modules.factors import CompositionFactor, classify, with_elements
from fieldjordan.modules.homomorphisms import Homomorphisms, isomorphism
from fieldjordan.modules.lattice import Lattice
from fieldjordan.modules.meataxe import Simple, chop, examine
from fieldjordan.modules.proofs import prove_direct_sum, prove_series
from fieldjordan.modules.subspaces import Action, Subspace, span_of, spin, transposed
from fieldjordan.modules.summands import SocleSeeds, block_summands, indecomposables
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
            return _spanned([self._rows(vectors, "vectors", floats)], self._action).T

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
            prove_series(self._generators, p, [factor.generators for factor in factors])
            return ModuleSeries(p, tuple(accumulate(factor.dimension for factor in factors)), factors)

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

    def submodules(self, *, dimension: int | None = None) -> Iterator[Matrix[E]]:
        """Yield a basis of every invariant subspace once, zero first, as `span` gives it. The field must be finite.

        Each is found when it is asked for, so the first few of a huge number come at once.

        Args:
            dimension: Yield only those of this dimension. The search then enters only submodules that composition
                factors could bring to it, from below or from above.

        Raises:
            InputError: The field is infinite, or the dimension is negative.

        See Also:
            `socle`, `radical`, and `count_invariant_subspaces` for one matrix.

        >>> from fieldjordan import GF, Module
        >>> m = Module([[[1, 1], [0, 1]]], GF(5))
        >>> [basis.T.tolist() for basis in m.submodules()]
        [[], [[1, 0]], [[1, 0], [0, 1]]]
        >>> [basis.T.tolist() for basis in m.submodules(dimension=1)]
        [[[1, 0]]]
        """
        self._require_finite("submodules")
        wanted = None if dimension is None else natural(dimension, "the dimension")
        if wanted is not None and self.dimension < 2 * wanted <= 2 * self.dimension:
            return map(_annihilator, self._transposed.submodules(dimension=self.dimension - wanted))
        with Job():
            lattice = Lattice(self._action, [rows for _, rows in self._series], self._factors, wanted)
        return (rows.T for rows in lattice)

    def socle(self) -> Matrix[E]:
        """Return the sum of the irreducible submodules, which is the largest semisimple submodule.

        Returns:
            A basis, as `span` gives it.

        Raises:
            InputError: The field is infinite.

        See Also:
            `radical`, and `submodule` for the action on it.

        >>> from fieldjordan import GF, Module
        >>> Module([[[0, 1, 0], [0, 0, 1], [1, 0, 0]]], GF(3)).socle().T
        Matrix([[1, 1, 1]], GF(3))
        """
        self._require_finite("socle")
        with Job():
            return _spanned([images for _, images in self._socle_seeds], self._action).T

    def radical(self) -> Matrix[E]:
        """Return the intersection of the maximal submodules, which is the least one with a semisimple quotient.

        Returns:
            A basis, as `span` gives it.

        Raises:
            InputError: The field is infinite.

        See Also:
            `socle`, and `quotient` for the head of the module.

        >>> from fieldjordan import GF, Module
        >>> Module([[[0, 1, 0], [0, 0, 1], [1, 0, 0]]], GF(3)).radical().T.tolist()
        [[1, 0, 2], [0, 1, 2]]
        """
        self._require_finite("radical")
        with Job():
            pairs = with_elements(self._action, self._factors)
            seeds = [factor.transposed_seed_images(self._action, element) for factor, element in pairs]
            return _annihilator(_spanned(seeds, self._generators).T)

    def indecomposables(self) -> tuple[Matrix[E], ...]:
        """Return indecomposable submodules whose direct sum is the module.

        They are unique up to isomorphism, by the theorem of Krull and Schmidt. Each is proved indecomposable: its ring
        of endomorphisms is local.

        Returns:
            Their bases, as `span` gives them, by rising dimension. There is one exactly if M is indecomposable.

        Raises:
            InputError: The field is infinite.

        See Also:
            `submodule` for the action on each, `isomorphism` to compare them, and `direct_sum`.

        >>> from fieldjordan import GF, Module
        >>> generators = [[[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1], [1, 0, 0]]]
        >>> [[basis.shape[1] for basis in Module(generators, GF(q)).indecomposables()] for q in (2, 3)]
        [[1, 2], [3]]
        """
        self._require_finite("indecomposables")
        if not self.dimension:
            return ()
        with Job():
            if len(self._generators) == 1:
                parts = block_summands(self._generators[0])
            else:
                parts = indecomposables(self._action, self._socle_seeds)
            stored_alike = (stack([self._action[0][:0], rows]) for rows in parts)
            bases = sorted((echelon(rows)[0] for rows in stored_alike), key=lambda rows: rows.shape[0])
            prove_direct_sum(self._action, bases)
            return tuple(rows.T for rows in bases)

    def dual(self) -> Module[E]:
        """Return the dual of a group's module, whose generators are the transposes of the inverses.

        Raises:
            NotInvertibleError: A generator is singular.

        See Also:
            `tensor`. `M.dual().tensor(N)` is the module of the linear maps from M to N.

        >>> from fieldjordan import GF, Module
        >>> Module([[[1, 1], [0, 1]]], GF(3)).dual().generators[0].tolist()
        [[1, 0], [2, 1]]
        """
        inverses = []
        for i, a in enumerate(self._generators, 1):
            try:
                inverses.append(a.inverse())
            except NotInvertibleError:
                raise NotInvertibleError(
                    f"generator {i} is singular, and the dual of a group's module needs its inverse."
                    " For the dual under the opposite algebra, use Module([a.T for a in M.generators])"
                ) from None
        return Module([inverse.T for inverse in inverses])

    def tensor(self, other: Module[E]) -> Module[E]:
        """Return the tensor product of two modules of one group, whose generators are the `A_i.kron(B_i)`.

        Args:
            other: A module whose generators B_i stand for the same elements, in the same order.

        Raises:
            InputError: The numbers of generators differ.

        See Also:
            `dual` and `direct_sum`.

        >>> from fieldjordan import GF, Module
        >>> m = Module([[[1, 1], [0, 1]]], GF(3))
        >>> [basis.shape[1] for basis in m.tensor(m).indecomposables()]
        [1, 3]
        """
        m, n = self._beside(other, "tensor")
        return Module([a.kron(b) for a, b in zip(m.generators, n.generators, strict=True)])

    def direct_sum(self, other: Module[E]) -> Module[E]:
        """Return the direct sum, whose generators are block diagonal, with this module's block first.

        Args:
            other: A module whose generators stand for the same elements, in the same order.

        Raises:
            InputError: The numbers of generators differ.

        See Also:
            `indecomposables`, which undoes it, and `tensor`.

        >>> from fieldjordan import Module
        >>> print(Module([[[2]]]).direct_sum(Module([[[3]]])).generators[0])
        [[2, 0],
         [0, 3]]
        """
        m, n = self._beside(other, "direct_sum")
        return Module([Matrix.block_diagonal(pair) for pair in zip(m.generators, n.generators, strict=True)])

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
        return transposed(self._generators)

    @cached_property
    def _series(self) -> list[tuple[Simple[E], Matrix[E]]]:
        return chop(self._action)

    @cached_property
    def _factors(self) -> list[CompositionFactor[E]]:
        return classify([simple for simple, _ in self._series])

    @cached_property
    def _socle_seeds(self) -> SocleSeeds[E]:
        pairs = with_elements(self._action, self._factors)
        return [(factor, factor.seed_images(self._action, element)) for factor, element in pairs]

    @cached_property
    def _transposed(self) -> Module[E]:
        """The module whose submodules are the annihilators of this one's."""
        return Module(self._action)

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


def _spanned(seeds: Sequence[Matrix[E]], action: Action[E]) -> Matrix[E]:
    """Return the reduced rows of the least invariant subspace that holds these rows."""
    stride = action[0] if len(action) == 1 else None
    if stride is None and not entries_grow(action[0].field):  # Elsewhere a long chain has long entries.
        stride = word(action, 0)
    space = spin(stack([action[0][:0], *seeds]), action, stride)
    space.restricted(action)  # This is the proof.
    return echelon(space.basis())[0]


def _annihilator(basis: Matrix[E]) -> Matrix[E]:
    """Return the reduced basis of the columns that are orthogonal to these."""
    return echelon(left_kernel(basis)[0])[0].T
