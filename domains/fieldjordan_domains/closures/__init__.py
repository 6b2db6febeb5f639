"""The algebraic closure of a field, in which each element stays in the simple extension of its own root."""

from fieldjordan_domains.closures.element import Algebraic
from fieldjordan_domains.closures.field import Closure, closure

__all__ = ["Algebraic", "Closure", "closure"]
