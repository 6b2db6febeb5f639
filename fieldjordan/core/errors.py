"""Every error that the library raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from fieldjordan.core.public import public


class Use(NamedTuple):
    """A way out that an error names: a call, or a keyword with its value. The command has other words for it."""

    name: str
    #: The value as it is typed in Python.
    value: str | None = None

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name}={self.value}"


@public
class FieldJordanError(Exception):
    """The base of every error that fieldjordan raises.

    See Also:
        `InputError`, `InputTypeError`, `VerificationError`, `FactoringError`, `SurveyError`.
    """

    def __init__(self, *parts: object) -> None:
        """The parts are text, ways out and other errors. Their texts in turn are the message."""
        super().__init__("".join(map(str, parts)))
        self._parts = parts

    def __reduce__(self) -> tuple[object, ...]:
        state = {name: value for name, value in vars(self).items() if name != "_parts"}
        return type(self), self.args, state


def parts_of(error: FieldJordanError) -> Iterator[object]:
    """Yield the text and the ways out of an error, and of those inside it."""
    for part in error._parts:
        yield from parts_of(part) if isinstance(part, FieldJordanError) else [part]


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put these words in front of any of our errors that the block raises."""
    try:
        yield
    except FieldJordanError as error:
        raise type(error)(place, error) from None


@public
class InputError(FieldJordanError, ValueError):
    """An argument has a value that the call cannot take.

    See Also:
        Its subclasses `LimitError`, `NotInvertibleError` and `NotSplitError`.
    """


@public
class InputTypeError(FieldJordanError, TypeError):
    """An argument is the wrong kind of object, or belongs to another field.

    See Also:
        Its subclass `CapabilityError`; `Matrix.over`, which changes the field.
    """


@public
class LimitError(InputError):
    """The input is larger than one of the documented limits allows.

    See Also:
        `InputError`, its base.
    """


@public
class NotInvertibleError(InputError, ZeroDivisionError):
    """A division by zero, or the inverse of a singular matrix.

    See Also:
        `Matrix.solve` and `drazin_inverse`, which take a singular matrix.
    """


class NameClashError(InputError):
    """Two different symbols have one name, so no field holds both."""

    @classmethod
    def of(cls, name: str) -> "NameClashError":
        """Return the error for the symbols of this name."""
        return cls(f"two different symbols are written {name}. Give them the same assumptions, or two names")


@public
class NotSplitError(InputError):
    """The matrix has an eigenvalue outside its field.

    See Also:
        `jordan_form`, which raises it under `extend=False`; `rational_jordan_form`.
    """


@public
class CapabilityError(InputTypeError):
    """The field lacks an optional capability that the call needs.

    See Also:
        `FiniteField`, `FactoringField`; `frobenius_form`, which needs no capability.
    """


@public
class VerificationError(FieldJordanError):
    """A result, or a field under `check_field`, fails its proof.

    See Also:
        `NormalForm.verify`, `load`, `check_field`.
    """


def quote(value: object, limit: int = 60) -> str:
    """Show a user's value on one short line of an error message."""
    try:
        text = repr(value[: limit + 1] if isinstance(value, str) else value)
    except ValueError:  # Python refuses to print an int of over 4300 digits.
        return "a very long number"
    text = " ".join(text.split())
    return text if len(text) <= limit else text[: limit - 3] + "..."
