"""Functions for compiled code whose body is chosen, while compiling, by the class of their first argument."""

from collections.abc import Callable
from functools import singledispatch
from typing import TYPE_CHECKING, Any, TypeVar

from numba.extending import overload

if TYPE_CHECKING:
    from functools import _SingleDispatchCallable

T = TypeVar("T")


def by_class(default: Callable[..., T]) -> "_SingleDispatchCallable[T]":
    """Do what `functools.singledispatch` does, for a first argument that is a named tuple."""
    function = singledispatch(default)

    def body(first: Any, *rest: Any) -> Callable[..., T]:
        return function.dispatch(first.instance_class)

    overload(function, jit_options={"error_model": "numpy", "forceinline": True}, strict=False)(body)
    return function
