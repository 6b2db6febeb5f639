"""What each release pickled opens and equals the same value made today, and a new pickle names no private module."""

import io
import json
import lzma
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import fieldjordan as fj
from tests.released.samples import MATRICES, NEW_RESULTS, RESULTS, fingerprints, texts, values

HERE = Path(__file__).parent
SAMPLES = {
    name: pickle.loads(lzma.decompress((HERE / f"{name}.pickle.xz").read_bytes())) for name in ("9112c0b", "fa0c367")
}


class PublicUnpickler(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("fieldjordan") or module in ("fieldjordan", "fieldjordan.pickles.restorers")
        return super().find_class(module, name)


def copied(value):
    return PublicUnpickler(io.BytesIO(pickle.dumps(value))).load()


@pytest.mark.parametrize("name", MATRICES)
def test_a_pickle_of_any_release_is_the_value_that_is_made_today(name):
    made = values(name)
    today = (pickle.dumps(copied(made)), SAMPLES["fa0c367"][name][1])
    for data, printed in (*(samples[name] for samples in SAMPLES.values()), today):
        old = pickle.loads(data)
        for kind, value in made.items():
            assert texts(old[kind]) == texts(value) == printed[kind], kind
            if isinstance(value, fj.NormalForm):
                assert (old[kind].A, old[kind].J) == (value.A, value.J) and old[kind].verify(), kind
            else:
                assert old[kind] == value and hash(old[kind]) == hash(value), kind


@pytest.mark.parametrize("name", RESULTS)
def test_every_kind_of_result_opens(name):
    make, read = RESULTS[name]
    value = make()
    wanted = read(value)
    released = [pickle.loads(samples["results"][name]) for samples in SAMPLES.values() if name in samples["results"]]
    assert released or name in NEW_RESULTS
    for old in (*released, *map(copied, released), copied(value)):
        assert read(old) == wanted


@pytest.mark.parametrize(
    ("module", "name"),
    [("fieldjordan_domains.numberfields.field", "NumberField"), ("fieldjordan_domains.finite.field", "_field")],
)
def test_a_released_name_is_found_before_anything_is_imported(module, name):
    code = f"import pickle; print(callable(pickle.loads(b'c{module}\\n{name}\\n.')))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "True\n"


def test_captured_data_has_the_hashes_that_released_checkpoints_hold():
    from fieldjordan.surveys.captured import fingerprint

    assert fingerprints(fingerprint) == json.loads((HERE / "fa0c367-fingerprints.json").read_text())


def test_released_closed_forms_and_real_forms_open():
    data = lzma.decompress((Path(__file__).parent / "9112c0b-closed-forms.pickle.xz").read_bytes())
    flow, power, sine, logarithm, cubic, spring, written = pickle.loads(data)
    rows = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]
    assert flow == fj.matrix_exp(rows) and power == fj.matrix_power([[0, 1], ["k", 1]])
    assert logarithm == fj.matrix_log([[2, 1], [1, 1]]) and written == flow.to_sympy()
    assert sine.to_sympy() == fj.matrix_function(rows, "sin(t*x)").to_sympy()
    for form in (cubic, spring):
        assert form.verify() and str(form) == str(fj.real_jordan_form(form.complex_form.A))


def test_a_resolvent_over_a_users_field_and_a_functions_singular_points_open():
    released = pickle.loads((HERE / "fa0c367-private.pickle").read_bytes())
    for resolvent, assumptions in (released, copied(released)):
        assert (str(resolvent), str(assumptions)) == ("[[1/(s + 1)]]", "(cos(k),)")
