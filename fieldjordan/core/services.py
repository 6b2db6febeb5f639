"""Calls from a low layer to a higher one, such as `Matrix.to_sympy`, without an import that points upward.

The package's `__init__` names the providers. Each is imported at its first use.
"""

from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from typing import Any

_providers: dict[str, str] = {}


def provide(providers: Mapping[str, str]) -> None:
    """Record, for each function name, the module that defines it."""
    _providers.update(providers)


@cache
def service(name: str) -> Callable[..., Any]:
    """Return the provided function of this name."""
    function: Callable[..., Any] = getattr(import_module(_providers[name]), name)
    return function
