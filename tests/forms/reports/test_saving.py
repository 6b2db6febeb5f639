import json
from pathlib import Path

import pytest
import sympy

import fieldjordan as fj
from fieldjordan.core import limits
from tests.support import PAPER_SIXTH, OwnFiniteField

SAMPLES = Path(__file__).parent / "version1"
FORMS = [fj.jordan_form, fj.rational_jordan_form, fj.pseudo_rational_form, fj.frobenius_form]
CUBIC = [[0, 0, 1, 0], [1, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 1]]
CASES = [
    ("QQ", PAPER_SIXTH),
    ("QQ", CUBIC),
    ("QQ", []),
    ("GF(2)", CUBIC),
    ("GF(2^127 - 1)", [[1, -2], [3, 4]]),
    ("GF(256, x^8+x^4+x^3+x+1)", [[2, 3, 1], [1, 2, 3], [200, 1, 2]]),
    ("QQ(b, b^2 - 2, -1.4)", [["b", 1], [3, "1/2"]]),
    ("QQ(sqrt(2), I)", [["I", 1], [0, "sqrt(2)"]]),
    ("QQ(k, w)", [["k", "1/w"], [1, 0]]),
    ("QQ(k)", [[0, 0, "k"], [1, 0, 1], [0, 1, 0]]),
    ("GF(4)(t)", [["t", "a"], [1, 0]]),
    ("QQ(a, a^2 + 1)(x)", [["x", "a"], [1, 0]]),
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "result.json"


@pytest.mark.parametrize(("field", "rows"), CASES, ids=[case[0] for case in CASES])
def test_every_form_over_every_field_loads_as_it_was_saved(field, rows, path):
    for call in FORMS:
        form = call(rows, fj.parse_field(field))
        form.save(path)
        loaded = fj.load(path)
        assert loaded == form and loaded.field == form.field and str(loaded) == str(form)
        assert fj.read_matrix(path) == form.A


@pytest.mark.parametrize(("field", "rows"), [("QQ", CUBIC), ("GF(2)", CUBIC), ("QQ(k)", [["k", 1], [1, 0]])])
def test_a_form_over_its_splitting_field_loads_too(field, rows, path):
    form = fj.jordan_form(rows, fj.parse_field(field)).over_splitting_field()
    form.save(path)
    assert fj.load(path) == form


def test_what_is_assumed_of_a_symbol_survives(path):
    k, n = sympy.Symbol("k", positive=True), sympy.Symbol("n", integer=True, nonzero=True)
    form = fj.jordan_form(sympy.Matrix([[k, n], [1, 0]]))
    form.save(path)
    assert fj.load(path).J.to_sympy().free_symbols == {k, n}


def test_integers_longer_than_any_limit_on_input_survive(path):
    form = fj.frobenius_form([[10 ** (limits.DIGITS + 1)]])
    form.save(path)
    assert fj.load(path) == form


@pytest.mark.parametrize("field", [fj.GF(2), fj.GF(65521)])
def test_a_large_result_takes_the_quick_way_and_comes_back_equal(field, path):
    form = fj.frobenius_form(fj.random_matrix(field, 340, seed=1), check=False)
    form.save(path)
    assert fj.load(path) == form and fj.load(path).checked


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.json")), ids=lambda sample: sample.stem)
def test_a_sample_of_version_1_loads_and_is_written_with_the_same_keys(sample, path):
    fj.load(sample).save(path)
    new, old = (json.loads(file.read_text()) for file in (path, sample))
    assert list(new) == list(old) and all(new[key] == old[key] for key in old if key not in ("P", "J"))
    assert fj.load(path) == fj.load(sample)


@pytest.mark.parametrize("name", ["rational-qq", "jordan-closure", "pseudo-aes", "frobenius-parameters"])
def test_a_change_to_any_entry_of_a_or_j_or_the_blocks_is_caught(name, path):
    record = json.loads((SAMPLES / f"{name}.json").read_text())
    for row in [*record["A"], *record["J"], *(block["factor"] for block in record["blocks"])]:
        for j, entry in enumerate(row):
            row[j] = "1" if entry == "0" else "0"
            path.write_text(json.dumps(record))
            with pytest.raises(fj.VerificationError):
                fj.load(path)
            row[j] = entry


def claim(kind, j, blocks):
    """Return a record in which A = J and P = I, so that only the blocks can be wrong."""
    rows, unit = [list(map(str, row)) for row in j], [["1", "0"], ["0", "1"]]
    blocks = [{"factor": list(map(str, q)), "exponent": e} for q, e in blocks]
    return {
        "version": 1,
        "kind": kind,
        "method": "krylov",
        "field": "QQ",
        "blocks": blocks,
        "A": rows,
        "P": unit,
        "J": rows,
    }


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (claim("rational", [[0, 1], [1, 0]], [([-1, 0, 1], 1)]), "reducible"),
        (claim("jordan", [[0, 2], [1, 0]], [([-2, 0, 1], 1)]), "not linear"),
        (claim("frobenius", [[1, 0], [0, 2]], [([-1, 1], 1), ([-2, 1], 1)]), "does not divide"),
        (claim("rational", [[1, 0], [0, 1]], [([-1, 1], 10**18)]), "add up"),
        (claim("rational", [[1, 0], [0, 1]], [([], 2)]), "monic"),
        (claim("rational", [[1, 0], [0, 1]], [([-1, 1], 1)] * 2) | {"P": [["1"]]}, "one size"),
    ],
)
def test_a_true_similarity_with_a_false_claim_is_caught(record, words, path):
    path.write_text(json.dumps(record))
    with pytest.raises(fj.VerificationError, match=words):
        fj.load(path)


GOOD = json.dumps(claim("rational", [[0, 2], [1, 0]], [([-2, 0, 1], 1)]))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2\n3 4", "not a saved result"),
        (GOOD[:-9], "cut off"),
        ('{"a":' * 100_000, "nested"),
        (GOOD.replace('"version": 1', '"version": 2'), "format version 2"),
        (GOOD.replace('"version": 1', '"version": true'), "version"),
        (GOOD.replace('"P"', '"Q"'), 'no "P"'),
        (GOOD.replace('"P"', '"A"'), "same key twice"),
        (GOOD.replace('"rational"', "[]"), '"kind" must be'),
        (GOOD.replace('"2"', "2"), '"A": it must be rows'),
        (GOOD.replace('"2"', '"9^9^9^9"'), '"A": row 1, column 2.*too large'),
        (GOOD.replace('"-2"', '"exit(1)"'), '"blocks": block 1'),
        (GOOD.replace('"exponent": 1', '"exponent": 1.0'), "exponent"),
        (GOOD.replace('"field"', '"over_base": ["A"], "field"'), "over_base"),
    ],
    ids=range(13),
)
def test_a_malformed_file_is_bad_input(text, words, path):
    path.write_text(text)
    with pytest.raises(fj.InputError, match=words):
        fj.load(path)


def test_a_refused_save_leaves_the_old_file(path, monkeypatch):
    path.write_text("old")
    with pytest.raises(fj.InputTypeError, match="built-in"):
        fj.jordan_form([[0, 2], [1, 0]], OwnFiniteField(5)).save(path)
    monkeypatch.setattr(limits, "SAVED_BYTES", 100)
    with pytest.raises(fj.LimitError):
        fj.jordan_form([[1]]).save(path)
    assert path.read_text() == "old"
