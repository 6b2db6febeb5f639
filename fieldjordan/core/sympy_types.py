"""Names for SymPy's values in signatures. SymPy publishes no types, and importing it takes a second."""

from typing import TYPE_CHECKING, Any, Final, TypeAlias

if TYPE_CHECKING:
    import sympy

#: A SymPy expression inside the library, whose class is known only from its flags, such as `is_Pow`.
Expr: TypeAlias = Any
#: An entry or a leaf of one, as it was given: a parsed tree or a SymPy expression.
RawEntry: TypeAlias = Any

#: pyproject.toml makes this true for our own check, whose stubs have only a part of SymPy.
HAS_STUBS: Final = False

if TYPE_CHECKING and not HAS_STUBS:
    # What users get. mypy would take SymPy's own classes for `Any`, but it keeps a subclass.
    class SymPyExpr(sympy.Expr): ...

    class SymPyMatrix(sympy.Matrix): ...

else:
    SymPyExpr: TypeAlias = Any
    SymPyMatrix: TypeAlias = Any
