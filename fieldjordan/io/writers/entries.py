"""A matrix's entries as exact text that `Matrix` reads back."""

from collections.abc import Iterable, Iterator
from typing import Any

from fieldjordan.core.builtin import BuiltInField, is_built_in, is_numbered
from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report
from fieldjordan_domains.finite import GF
from fieldjordan_domains.shared.text import integer_text


def require_built_in(field: Field[Any], action: str) -> None:
    """Raise for a user's field or a case's, whose elements we could write but never read."""
    if not is_built_in(field):
        raise InputTypeError(
            f"cannot {action} over {field_name(field)}: only a built-in field can be rebuilt from text. Use pickle"
        )
    if isinstance(field, BuiltInField) and not field._is_rebuilt_by_text:
        raise InputTypeError(
            f"cannot {action} over {field_name(field)}: text does not rebuild a case's field. Use pickle"
        )


def element_texts(elements: Iterable[Any], field: Field[Any]) -> list[str]:
    """Write elements. One of a finite field is its number, which is far shorter than its polynomial."""
    return [integer_text(int(e)) for e in elements] if is_numbered(field) else list(map(str, elements))


def text_rows(a: Matrix[Any]) -> Iterator[list[str]]:
    """Yield the rows as `element_texts` writes them."""
    field, kernel, count = a.field, kernel_of(a), a.shape[0]
    array = kernel.to_array(a) if isinstance(field, GF) and count > 100 else None
    if isinstance(field, GF) and array is not None:
        text = list(map(str, range(field.order))).__getitem__ if field.order <= 2**16 else str
        yield from (list(map(text, row.tolist())) for row in array)
        return
    for start in range(0, count, 64):
        for row in kernel.rows(kernel.take_rows(a, range(start, min(count, start + 64)))):
            yield element_texts(row, field)
        report("Writing", start, count)
