"""How a checkpoint knows its statistic: by a name, with a hash of the code where that is the user's."""

import dis
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum
from functools import partial
from hashlib import sha256
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.surveys.hashing import compact_json
from fieldjordan.surveys.values import Codec, attributes_of, is_built_in
from fieldjordan_domains.finite import FiniteElement


def statistic_name(statistic: Any) -> str:
    """Return the name of one of the library's calls, or a name with a hash of the code and the parameters."""
    if _is_ours(statistic):
        return _name(statistic)
    return f"{_name(statistic)}#{sha256(compact_json(_Description().of(statistic)).encode()).hexdigest()[:16]}"


def _is_ours(function: Any) -> bool:
    return isinstance(function, FunctionType) and str(function.__module__).partition(".")[0] == "fieldjordan"


def _name(function: Any) -> str:
    if isinstance(function, partial):
        return _name(function.func)
    if _is_ours(function):
        return f"fieldjordan.{function.__qualname__}"
    return str(getattr(function, "__name__", type(function).__name__))


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _globals_read(code: CodeType) -> set[str]:
    return {step.argval for step in _instructions(code) if step.opname == "LOAD_GLOBAL"}


def outer_variables(function: FunctionType) -> dict[str, object]:
    """Return the globals that a function reads and the variables that it closes over."""
    code, module = function.__code__, function.__globals__
    outer = {name: module[name] for name in sorted(_globals_read(code)) if name in module}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # The variable has no value yet.
            outer[name] = cell.cell_contents
    return outer


def _assigned(function: Any) -> set[str]:
    """Return the outer variables and the attributes that a function sets. They are its state, not its parameters."""
    stores = ("STORE_GLOBAL", "STORE_DEREF", "STORE_ATTR")
    code = getattr(function, "__code__", None)
    return {step.argval for step in _instructions(code) if step.opname in stores} if code else set()


class _Description:
    """JSON data for what a callable computes, without addresses, file names or line numbers."""

    def __init__(self) -> None:
        self._open: list[int] = []  # The objects being described, so that recursion ends.

    def of(self, value: Any) -> Any:
        if id(value) in self._open:
            return "itself"
        self._open.append(id(value))
        try:
            return self._describe(value)
        finally:
            self._open.pop()

    def _describe(self, value: Any) -> Any:
        if isinstance(value, type | ModuleType) or _is_ours(value):
            return _name(value)
        if isinstance(value, CodeType):
            return [value.co_code.hex(), value.co_names, self.of(value.co_consts)]
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, partial):
            return [self.of(value.func), self.of(value.args), self.of(dict(sorted(value.keywords.items())))]
        if isinstance(value, MethodType):
            return [self.of(value.__func__), self._instance(value.__self__, value.__func__)]
        if isinstance(value, tuple | list):
            return [self.of(part) for part in value]
        if isinstance(value, dict | set | frozenset):
            return sorted((self.of(part) for part in (value.items() if isinstance(value, dict) else value)), key=repr)
        if isinstance(value, Matrix) or _has_coefficients(value):
            with suppress(InputTypeError):
                return Codec(getattr(value, "field", None)).encode(value)
        with suppress(InputTypeError):
            return Codec().encode(value)
        return self._other(value)

    def _other(self, value: Any) -> Any:
        if is_built_in(value):
            return field_name(value)
        if isinstance(value, Enum | range) or type(value).__module__ == "operator":
            return repr(value)
        if hasattr(value, "tolist"):
            return self.of(value.tolist())
        if hasattr(value, "__wrapped__"):
            return self.of(value.__wrapped__)
        call = type(value).__call__ if callable(value) else None
        frozen = getattr(getattr(value, "__dataclass_params__", None), "frozen", False)
        known = frozen or isinstance(call, FunctionType)
        return [self.of(call), self._instance(value, call)] if known else _name(value)

    def _function(self, function: FunctionType) -> Any:
        code, state = function.__code__, _assigned(function)
        read, outer = _globals_read(code), outer_variables(function)
        foreign = {
            name
            for name in read
            if getattr(outer.get(name), "__globals__", function.__globals__) is not function.__globals__
        }
        captured = {name: _name(value) if name in foreign else value for name, value in outer.items()}
        return [
            self.of(code),
            self.of(function.__defaults__),
            self.of(function.__kwdefaults__),
            self._parameters(captured, state),
        ]

    def _instance(self, instance: Any, method: Any) -> Any:
        if isinstance(instance, Matrix | type) or _has_coefficients(instance) or is_built_in(instance):
            return self.of(instance)
        return [type(instance).__name__, self._parameters(attributes_of(instance), _assigned(method))]

    def _parameters(self, variables: dict[str, Any], state: set[str]) -> Any:
        """Describe variables, but not lists, dicts and sets, which may be logs or caches. `Captured` follows those."""
        return [
            [name, None if name in state or isinstance(value, list | dict | set) else self.of(value)]
            for name, value in sorted(variables.items())
        ]


def _has_coefficients(value: object) -> bool:
    """A finite element is left out, since version 1 checkpoints identify it in another way."""
    return hasattr(value, "coefficients") and not isinstance(value, FiniteElement)
