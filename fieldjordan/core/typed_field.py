"""A property called `field`, which type checkers see as `GF` where the elements are finite."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Never, Self, overload

    from fieldjordan.core.field import E, Field
    from fieldjordan.core.matrix import Matrix
    from fieldjordan.core.poly import Poly
    from fieldjordan.forms.result import NormalForm
    from fieldjordan.modules.module import Module
    from fieldjordan_domains.finite import GF, FiniteElement

    class field_property:
        """`property` itself cannot be overloaded on the type of its owner."""

        def __init__(self, getter: Callable[[Never], object], /) -> None: ...

        @overload
        def __get__(self, owner: None, kind: object, /) -> Self: ...
        @overload
        def __get__(
            self,
            owner: Matrix[FiniteElement] | Poly[FiniteElement] | NormalForm[FiniteElement] | Module[FiniteElement],
            kind: object,
            /,
        ) -> GF: ...
        @overload
        def __get__(self, owner: Matrix[E] | Poly[E] | NormalForm[E] | Module[E], kind: object, /) -> Field[E]: ...
        def __get__(self, owner: object, kind: object, /) -> object: ...

        def __set__(self, owner: object, value: Never, /) -> None: ...

else:
    field_property = property
