"""The comments in which our writers say what a syntax cannot: the field, and the names that had to change."""

import re
from collections.abc import Mapping

_OVER = re.compile(r"fieldjordan: over ([^\n]+?)(?: \*[)/])? *$", re.MULTILINE)
_RENAMED = re.compile(r"fieldjordan: (\w+) stands for (\w+)")


def write_notes(field: str | None, renamed: Mapping[str, str]) -> list[str]:
    """Return the comments' texts. `renamed` has the written name of each of ours that changed."""
    changes = [f"fieldjordan: {written} stands for {name}" for name, written in renamed.items()]
    return changes if field is None else [*changes, f"fieldjordan: over {field}"]


def read_notes(text: str) -> tuple[set[str], dict[str, str]]:
    """Return the fields that a text's comments name, and what each changed name stands for."""
    if "fieldjordan: " not in text:
        return set(), {}
    return set(_OVER.findall(text)), dict(_RENAMED.findall(text))
