"""The modules that released pickles name, and that have since moved. Each stays importable, as a stand-in."""

import sys
from importlib import import_module
from itertools import accumulate
from types import ModuleType

#: Each old module, with its present name and what pickles take from it.
MOVED = {
    "closures.element": ("algebraic.closures.element", ["Algebraic"]),
    "closures.evalf": ("algebraic.symbolic.evaluation", ["Root"]),
    "closures.field": ("algebraic.closures.field", ["Closure", "closure"]),
    "closures.roots": ("algebraic.extensions", ["Extension", "Root"]),
    "numberfields.element": ("algebraic.numbers.element", ["AlgebraicNumber", "_restore"]),
    "numberfields.field": ("algebraic.numbers.field", ["NumberField", "_by_polynomial"]),
}


class _StandIn(ModuleType):
    """Imports the present module only when a pickle asks for one of its names."""

    def __init__(self, old: str, new: str, names: list[str]) -> None:
        super().__init__(f"{__package__}.{old}")
        self._new, self._names = f"{__package__}.{new}", names

    def __getattr__(self, name: str) -> object:
        if name not in self._names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        for level in accumulate(self._new.split("."), "{}.{}".format):  # Packages first, as other threads import them.
            module = import_module(level)
        return vars(module)[name]


def install() -> None:
    """Make the old modules, and their packages, importable."""
    for old, (new, names) in MOVED.items():
        module = _StandIn(old, new, names)
        package = module.__name__.rpartition(".")[0]
        sys.modules.setdefault(package, ModuleType(package))
        sys.modules[module.__name__] = module
