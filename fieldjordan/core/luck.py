"""Ending a loop of random draws where a field's `random_element` is far from uniform."""

from typing import Any

from fieldjordan.core.errors import CapabilityError
from fieldjordan.core.field import Field, field_name

#: Where a draw succeeds with probability 1/4 or more, so many fail in a row with probability below 2^-200.
_MOST_FAILURES = 500


class Luck:
    """The draws that have failed in a row."""

    def __init__(self, field: Field[Any]) -> None:
        self._field, self._failures = field, 0

    def note(self, has_succeeded: bool) -> None:
        """Count a draw, and raise once chance cannot explain the failures."""
        self._failures = 0 if has_succeeded else self._failures + 1
        if self._failures >= _MOST_FAILURES:
            raise CapabilityError(
                f"the random elements of {field_name(self._field)} are not uniform. Run check_field on it"
            )
