"""Fuzz the readers with atheris, which is not a dependency: `pip install atheris`, then

    python -m tests.fuzz.reading CORPUS_FOLDER -max_total_time=60 -max_len=500 -timeout=10

Any input must give a matrix, or a `FieldJordanError` of one line. The first byte chooses the field and the float rule.
An empty corpus is filled with the inputs of the tests.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fieldjordan"], enable_loader_override=False):
    import fieldjordan as fj
    from fieldjordan.io.reading import matrix_from_bytes
    from fieldjordan.io.saving import form_from_bytes

FIELDS = [None, fj.QQ, fj.GF(2), fj.GF(7), fj.GF(9), fj.GF(256), None, None]
FLOATS = ["decimal", "exact", "nearest"]


def read(data):
    choice, content = data[0] if data else 0, data[1:]
    try:
        if b'"version"' in content:
            form_from_bytes(content)
        else:
            matrix_from_bytes(content, FIELDS[choice % len(FIELDS)], FLOATS[choice % len(FLOATS)])
    except fj.FieldJordanError as error:
        assert "\n" not in str(error) and len(str(error)) < 1000, error


def seed(corpus):
    from tests.io.formats import test_literals, test_sparse_files, test_tables

    texts = [*test_literals.PASTED, *test_tables.SAVED]
    for module in (test_literals, test_sparse_files, test_tables):
        marks = [
            mark
            for name, test in vars(module).items()
            if name.startswith("test_")
            for mark in getattr(test, "pytestmark", ())
        ]
        texts += [case[0] for mark in marks for case in mark.args[1] if type(case) is tuple and type(case[0]) is str]
    texts += [" ".join(path.read_text().split()) for path in Path("tests/io/version1").glob("*.json")]
    corpus.mkdir(exist_ok=True)
    for i, text in enumerate(texts):
        (corpus / f"seed{i}").write_bytes(b"\0" + text.encode())


if __name__ == "__main__":
    if not any(Path(sys.argv[1]).glob("*")):
        seed(Path(sys.argv[1]))
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
