"""What release 9112c0b pickled opens, prints as it did, and equals the same value made today."""

import lzma
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import fieldjordan as fj
from tests.released.samples import MATRICES, texts, values

SAMPLES = pickle.loads(lzma.decompress((Path(__file__).parent / "9112c0b.pickle.xz").read_bytes()))


@pytest.mark.parametrize("name", MATRICES)
def test_a_released_pickle_is_the_value_that_is_made_today(name):
    data, printed = SAMPLES[name]
    old = pickle.loads(data)
    for kind, value in values(name).items():
        assert texts(old[kind]) == texts(value) == printed[kind], kind
        if isinstance(value, fj.NormalForm):
            assert (old[kind].A, old[kind].J) == (value.A, value.J) and old[kind].verify(), kind
        else:
            assert old[kind] == value and hash(old[kind]) == hash(value), kind


def test_a_moved_name_is_found_before_anything_is_imported():
    code = "import pickle; print(pickle.loads(b'cfieldjordan_domains.numberfields.field\\nNumberField\\n.')('a^2 - 2'))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "QQ(a, a^2 - 2)\n"


def test_released_closed_forms_and_real_forms_open():
    data = lzma.decompress((Path(__file__).parent / "9112c0b-closed-forms.pickle.xz").read_bytes())
    flow, power, sine, logarithm, cubic, spring, written = pickle.loads(data)
    rows = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]
    assert flow == fj.matrix_exp(rows) and power == fj.matrix_power([[0, 1], ["k", 1]])
    assert logarithm == fj.matrix_log([[2, 1], [1, 1]]) and written == flow.to_sympy()
    assert sine.to_sympy() == fj.matrix_function(rows, "sin(t*x)").to_sympy()
    for form in (cubic, spring):
        assert form.verify() and str(form) == str(fj.real_jordan_form(form.complex_form.A))
