"""What is public presents itself as `fieldjordan.X`, so that neither a traceback nor a pickle names its file."""

import ast
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

T = TypeVar("T")


def public(exported: T) -> T:
    """Mark a function, or a class with its methods, as one that the package exports under its own name."""
    members = vars(exported).values() if isinstance(exported, type) else ()
    for member in (exported, *(m for m in members if isinstance(m, FunctionType))):
        member.__module__ = "fieldjordan"
    return exported


def lazy_exports(namespace: dict[str, Any]) -> tuple[Callable[[str], object], Callable[[], list[str]], list[str]]:
    """Return a module's `__getattr__`, `__dir__` and `__all__`, from the imports that it lists for type checkers."""
    module = ast.parse(Path(namespace["__file__"]).read_bytes())
    listed = next(statement for statement in module.body if isinstance(statement, ast.If)).body
    homes = {
        alias.name: str(line.module) for line in listed if isinstance(line, ast.ImportFrom) for alias in line.names
    }
    names = sorted(homes)

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        value = getattr(__import__(homes[name], fromlist=[name]), name)  # As `from home import name` does.
        namespace[name] = public(value) if isinstance(value, FunctionType) else value
        return value

    return load, names.copy, names
