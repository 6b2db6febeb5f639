"""The type parameter of a kernel's storage."""

from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    import typing_extensions

    S = typing_extensions.TypeVar("S", default=Any)
else:
    S = TypeVar("S")


class StorageDefault:
    """Lets `MatrixKernel[E]` leave its storage out at run time too. Type variables have defaults from Python 3.13."""

    if not TYPE_CHECKING:

        def __class_getitem__(cls, parameters):
            given = parameters if isinstance(parameters, tuple) else (parameters,)
            return super().__class_getitem__((*given, Any) if cls.__parameters__[len(given) :] == (S,) else given)
