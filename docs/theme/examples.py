"""A Griffe extension that shows a docstring's doctests as its Examples section. Markdown would take them for quotes."""

import re
import textwrap

import griffe

DOCTEST = re.compile(r"^>>> .*?(?=\n\n(?!>>> )|\Z)", re.MULTILINE | re.DOTALL)


class Examples(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: object) -> None:
        if obj.docstring:
            obj.docstring.value = DOCTEST.sub(_section, obj.docstring.value)


def _section(doctest: re.Match[str]) -> str:
    return "Examples:\n" + textwrap.indent(doctest[0], "    ")
