"""Every error that the library raises."""

from fieldjordan.core.public import public


@public
class FieldJordanError(Exception):
    """The base of every error that fieldjordan raises."""


@public
class InputError(FieldJordanError, ValueError):
    """An argument has a value that the call cannot take."""


@public
class InputTypeError(FieldJordanError, TypeError):
    """An argument is the wrong kind of object, or belongs to another field."""


@public
class LimitError(InputError):
    """The input passes one of the documented size limits."""


@public
class NotInvertibleError(InputError, ZeroDivisionError):
    """A division by zero, or the inverse of a singular matrix."""


class NameClashError(InputError):
    """Two different symbols have one name, so no field holds both."""

    @classmethod
    def of(cls, name: str) -> "NameClashError":
        """Return the error for the symbols of this name."""
        return cls(f"two different symbols are written {name}. Give them the same assumptions, or two names")


@public
class NotSplitError(InputError):
    """The matrix has an eigenvalue outside its field."""


@public
class CapabilityError(InputTypeError):
    """The field lacks an optional capability that the call needs."""


@public
class VerificationError(FieldJordanError):
    """A result, or a field under `check_field`, fails its proof."""


def quote(value: object, limit: int = 60) -> str:
    """Show a user's value on one short line of an error message."""
    try:
        text = repr(value[: limit + 1] if isinstance(value, str) else value)
    except ValueError:  # Python refuses to print an int of over 4300 digits.
        return "a very long number"
    text = " ".join(text.split())
    return text if len(text) <= limit else text[: limit - 3] + "..."
