"""The data that a statistic can reach, by name and hash, so that a checkpoint notices when it has changed."""

import copyreg
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType, NoneType, SimpleNamespace

from fieldjordan.core import upward
from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.structure.components import _Coordinates
from fieldjordan.surveys.identity import outer_variables
from fieldjordan.surveys.streams import MatrixStream
from fieldjordan.surveys.values import Codec, attributes_of

#: For each name, the hashes that its value is known to have had. Only a value that a run changed has several.
Record = dict[str, list[str]]

_OUR_PACKAGES = ("fieldjordan", "fieldjordan_domains")
_CONSTANTS = (int, float, complex, str, bytes, tuple, frozenset, range, Matrix, Poly, NoneType)
_CONTAINERS = (list, tuple, dict, set, frozenset)


class Captured:
    """The record of one statistic's data.

    A log, a counter or a cache changes while the survey runs, and a parameter does not. That tells them apart.
    """

    def __init__(self, statistic: object) -> None:
        self._statistic = statistic
        self._start = {name: fingerprint(value) for name, value in _reachable(statistic).items()}
        self._record: Record = {name: [digest] for name, digest in self._start.items()}

    @property
    def mutable_names(self) -> list[str]:
        """The names of the data, but for the plain constants, which the statistic's own name covers."""
        values = _reachable(self._statistic).items()
        return [name for name, value in values if "." in name or not isinstance(value, _CONSTANTS)]

    def continue_from(self, saved: Record) -> tuple[list[str], list[str]]:
        """Take over a file's record. Return the names of the parameters that differ from it, and of the other data."""
        parameters: list[str] = []
        others: list[str] = []
        for name, digest in self._start.items():
            known = saved.get(name, [])
            if len(known) > 1:
                self._record[name] = [known[0], digest]
            if digest not in known:
                (parameters if len(known) == 1 else others).append(name)
        return parameters, others

    def record(self, *, final: bool) -> Record:
        """Return what the file is to hold. A log may be long, so it is hashed again only when the run ends."""
        values = _reachable(self._statistic)
        for name, value in values.items():
            known = self._record.get(name)
            if known is None:  # The run made it, as it may make an attribute.
                self._record[name] = ["", fingerprint(value)]
            elif final or len(known) == 1:
                digest = fingerprint(value)
                if digest not in known:
                    self._record[name] = [*known[:2], digest]
        return self._record


@cache
def _is_library(module_name: str) -> bool:
    """Tell whether a module came with Python or was installed, rather than written for this survey."""
    package = module_name.partition(".")[0]
    if package in _OUR_PACKAGES or package in sys.builtin_module_names:
        return True
    module = sys.modules.get(module_name)
    file = vars(module).get("__file__") if module else None
    if not file or module_name == "__main__":
        return False
    path = Path(file)
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or path.is_relative_to(
        sysconfig.get_path("stdlib")
    )


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _reachable(statistic: object) -> dict[str, object]:
    """Return the data of a callable by name: its variables, and those of the user's functions and objects in it."""
    found: dict[str, object] = {}
    used: set[str] = {"__call__"}  # The names that the code seen so far mentions.
    seen: dict[int, object] = {}
    namespaces: list[tuple[str, Mapping[str, object]]] = []

    def visit(name: str, value: object) -> None:
        members = _members(value)
        if members is None:
            found[name or "self"] = value
        elif id(value) not in seen:
            seen[id(value)] = value
            if isinstance(value, FunctionType) and members is not _NOTHING:
                used.update(_names_in(value.__code__))
            for key, member in members.items():
                visit(f"{name}.{key}".strip("."), member)
            namespaces.extend((name, namespace) for namespace in _namespaces(value))

    visit("", statistic)
    # Of a module or a class only the members that some code names count. Each pass takes a new one, or is the last.
    taken: set[tuple[int, str]] = set()
    while new := [
        (i, key)
        for i, (_, names) in enumerate(namespaces)
        for key in sorted(used & set(names))
        if (i, key) not in taken
    ]:
        taken.update(new)
        for i, key in new:
            owner, namespace = namespaces[i]
            name = f"{owner}.{key}".strip(".")
            if name not in found:  # An instance's own attribute hides that of its class.
                visit(name, namespace[key])
    return found


_NOTHING: Mapping[str, object] = {}


def _members(value: object) -> Mapping[str, object] | None:
    """Return the parts of a function or an object that are recorded one by one, or None for a piece of data."""
    if isinstance(value, ModuleType | type):
        return _NOTHING
    if isinstance(value, partial):
        return {"function": value.func, **{f"argument {i}": x for i, x in enumerate(value.args, 1)}, **value.keywords}
    if isinstance(value, MethodType):
        return {"self": value.__self__, value.__name__: value.__func__}
    if isinstance(value, staticmethod | classmethod | property):
        return {"": value.fget if isinstance(value, property) else value.__func__}
    if isinstance(value, FunctionType) and not _is_library(str(value.__globals__.get("__name__"))):
        defaults = {f"default {i}": x for i, x in enumerate(value.__defaults__ or (), 1)}
        return outer_variables(value) | defaults | (value.__kwdefaults__ or {}) | vars(value)
    if callable(value) and (inner := getattr(value, "__wrapped__", None)) is not None:
        return {"": inner}
    if isinstance(value, FunctionType):
        return _NOTHING
    if isinstance(value, SimpleNamespace) or not (
        _is_library(type(value).__module__) or isinstance(value, _CONTAINERS)
    ):
        return attributes_of(value) or (_NOTHING if type(value).__base__ is object else None)
    return None


def _namespaces(value: object) -> list[Mapping[str, object]]:
    """Return the members of a user's module or class, or of the classes of a user's object."""
    if isinstance(value, ModuleType):
        return [] if _is_library(value.__name__) else [vars(value)]
    classes = (value if isinstance(value, type) else type(value)).__mro__
    return [
        {key: member for key, member in vars(kind).items() if key == "__call__" or not key.startswith("__")}
        for kind in classes
        if not _is_library(kind.__module__)
    ]


def fingerprint(value: object) -> str:
    """Return a hash of a value's contents that is the same in every process."""
    try:
        return _Hasher().digest(value).hex()[:16]
    except RecursionError:
        return "too deep"


#: What stands for each restorer in a hash. Users' checkpoints hold these hashes, so they cannot follow its name.
_HASHED_RESTORERS = {
    **dict.fromkeys(("finite_element", "algebraic_number", "rational_function"), b"function_restore"),
    "finite_field": b"_lru_cache_wrapper" + sha256(b"'_field'").digest(),
    "number_field": b"_lru_cache_wrapper" + sha256(b"'_by_polynomial'").digest(),
    "function_field": b"functiondeclared_field",
    "matrix": b"functionrestore_matrix",
    "poly": b"functionpoly",
    "closure": b"functionclosure",
    "extension": b"typeExtension",
}


class _Hasher:
    def __init__(self) -> None:
        self._known: dict[int, tuple[object, bytes]] = {}  # Holding the object keeps its id from being used again.

    def digest(self, value: object) -> bytes:
        if value is None or type(value) in (bool, str, float, complex):
            return sha256(ascii(value).encode()).digest()
        if type(value) is int:
            return sha256(hex(value).encode()).digest()
        if isinstance(value, FunctionType) and value.__module__ == upward.restorers.__name__:
            return sha256(_HASHED_RESTORERS.get(value.__name__, value.__name__.encode())).digest()
        if id(value) not in self._known:
            self._known[id(value)] = value, b"itself"
            self._known[id(value)] = value, sha256(type(value).__name__.encode() + self._contents(value)).digest()
        return self._known[id(value)][1]

    def _contents(self, value: object) -> bytes:
        if isinstance(value, bytes | bytearray):
            return bytes(value)
        # Each is copied in one step, since a worker's thread may be adding to it.
        if isinstance(value, list | tuple):
            return b"".join(map(self.digest, tuple(value)))
        if isinstance(value, dict):
            return b"".join(sorted(map(self.digest, dict.copy(value).items())))
        if isinstance(value, set | frozenset):
            return b"".join(sorted(map(self.digest, tuple(value))))
        if isinstance(value, ModuleType | type):
            return value.__name__.encode()
        if isinstance(value, MatrixKernel | PolyKernel):  # What they remember changes no answer.
            return b""
        if isinstance(value, CodeType):
            return value.co_code + self.digest((value.co_names, value.co_consts))
        if isinstance(value, FunctionType):
            members = _members(value)
            return value.__qualname__.encode() if members is _NOTHING else self.digest((value.__code__, members))
        if isinstance(value, Matrix | Poly):
            with suppress(InputTypeError):
                return self.digest(Codec(value.field).encode(value))
        return self.digest(_as_pickled(value))


def _as_pickled(value: object) -> object:
    """Return what a pickle would hold of an object, or None for one that holds no data, as a lock or a file does."""
    if isinstance(value, MatrixStream | _Coordinates):  # Checkpoints know these by their attributes.
        return [vars(copyreg)["__newobj__"], (type(value),), vars(value), [], []]
    try:
        recipe = value.__reduce_ex__(4)
        return recipe if isinstance(recipe, str) else [*recipe[:3], *(list(items or ()) for items in recipe[3:5])]
    except Exception:  # A class may refuse in any way. FLINT's do, but they print all that they hold.
        return str(value) if type(value).__module__.startswith("flint") else None
