"""Fuzz the readers with atheris, which is not a dependency: `pip install atheris`, then

    python -m tests.fuzz.reading CORPUS_FOLDER -max_total_time=60 -max_len=500 -timeout=10

Any input must give matrices, or a `FieldJordanError` of one line. The first byte chooses the field and the float rule,
and the second the syntax.
An empty corpus is filled with the inputs of the tests.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fieldjordan"], enable_loader_override=False):
    import fieldjordan as fj
    from fieldjordan.forms.reports.saving import form_from_bytes
    from fieldjordan.io.detection import Request, from_bytes
    from fieldjordan.io.syntaxes import SYNTAXES

FIELDS = [None, fj.QQ, fj.GF(2), fj.GF(7), fj.GF(9), fj.GF(256), None, None]
FLOATS = ["decimal", "exact", "nearest", "decimal", 1e-9]


def read(data):
    (choice, named), content = data[:2].ljust(2), data[2:]
    syntax = SYNTAXES[named % len(SYNTAXES)] if named > 127 else None
    try:
        if b'"version"' in content:
            form_from_bytes(content)
        else:
            from_bytes(content, Request(FIELDS[choice % len(FIELDS)], FLOATS[choice % len(FLOATS)], syntax)).matrices()
    except fj.FieldJordanError as error:
        assert "\n" not in str(error) and len(str(error)) < 1000, error


def seed(corpus):
    from tests.io.pasted import test_literals, test_several, test_sparse_files, test_systems, test_tables

    texts = [*test_literals.PASTED, *test_tables.SAVED, *(case[1] for case in test_systems.CASES)]
    texts += [text.replace("¶", "\n") for text in test_systems.REFUSED]
    for module in (test_literals, test_several, test_sparse_files, test_tables):
        marks = [
            mark
            for name, test in vars(module).items()
            if name.startswith("test_")
            for mark in getattr(test, "pytestmark", ())
        ]
        texts += [
            case[0] for mark in marks for case in mark.args[1] if type(case) is tuple and type(case[0]) in (str, bytes)
        ]
    texts += [" ".join(path.read_text().split()) for path in Path("tests/io/version1").glob("*.json")]
    corpus.mkdir(exist_ok=True)
    for i, text in enumerate(texts):
        (corpus / f"seed{i}").write_bytes(b"\0\0" + (text if type(text) is bytes else text.encode()))


if __name__ == "__main__":
    if not any(Path(sys.argv[1]).glob("*")):
        seed(Path(sys.argv[1]))
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
