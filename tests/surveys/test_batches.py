"""`survey` and `classify` on batches, against the statistic on each matrix."""

import json
import pickle
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from hashlib import shake_256
from pathlib import Path

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix
from fieldjordan.structure.numbering import uniform_batch, uniform_rows
from fieldjordan.surveys import chunks
from fieldjordan.surveys.statistics import KnownValues
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.batches import kernel

STATISTICS = [
    fj.elementary_divisors,
    fj.invariant_factors,
    fj.minpoly,
    fj.charpoly,
    fj.eventual_period,
    fj.order,
    fj.cycle_structure,
    Matrix.rank,
    Matrix.det,
    Matrix.trace,
    partial(fj.order, primes=[7]),
]


@pytest.fixture(autouse=True)
def batches(monkeypatch):
    """Send even a few matrices to the loops, in short stretches, and list the sizes of the batches."""
    sizes, by_keys = [], chunks.Task._by_keys
    monkeypatch.setattr(crossovers, "BATCHES_OVER_SINGLES", 1)
    monkeypatch.setattr(chunks, "_STRETCH_ENTRIES", 256)
    monkeypatch.setattr(chunks.Task, "_by_keys", lambda s, batch, *r: sizes.append(len(batch)) or by_keys(s, batch, *r))
    return sizes


def each(matrices, statistic=fj.elementary_divisors, **options):
    values, index = fj.classify(matrices, statistic, **options)
    assert [values.index(value) for value in values] == list(dict.fromkeys(index.tolist())) == [*range(len(values))]
    return [values[i] for i in index]


def numbers(q, n, count=300):
    return np.random.default_rng(q).integers(q, size=(count, n, n))


@pytest.mark.parametrize("statistic", STATISTICS, ids=lambda call: getattr(call, "__name__", "partial"))
@pytest.mark.parametrize("field", [GF(2), GF(4), GF(65521)], ids=str)
def test_each_statistic_of_the_class_is_what_the_call_gives(field, statistic, batches):
    stream = fj.random_matrices(field, 3, 60, seed="é", invertible="order" in repr(statistic))
    assert repr(each(stream, statistic)) == repr(list(map(statistic, stream))) and sum(batches) == 60


@pytest.mark.parametrize(("q", "n"), [(2, 16), (2, 7), (3, 1), (3, 16), (4, 8), (9, 5), (89, 4), (251, 2), (256, 3)])
def test_trial_division_of_keys_agrees_with_factoring(q, n, monkeypatch):
    monkeypatch.setattr(kernel, "_MANY_KEYS", 1)
    dense = numbers(q, n, 40)
    triangular = np.triu(dense * (numbers(q, n, 80)[40:] < 2))  # These have repeated factors, in several blocks.
    matrices = [Matrix(a, GF(q)) for a in (*dense, *triangular, *(dense % 2), np.eye(n, dtype=int))]
    assert GF(q)._batch_kernel(n, 10**6).prime_powers(np.zeros((1, 2 * n), np.uint64)) == [()]
    for statistic in (fj.elementary_divisors, fj.eventual_period):
        assert repr(each(matrices, statistic)) == repr(list(map(statistic, matrices)))
    invertible = [a for a in matrices if a.det()]
    assert each(invertible, fj.order) == list(map(fj.order, invertible))
    with pytest.raises(fj.SurveyError, match="singular") as error:
        each([*invertible, Matrix.zeros(GF(q), n, n), *invertible], fj.order)
    assert error.value.index == len(invertible)


@pytest.mark.parametrize(("q", "n"), [(2, 4), (3, 3), (4, 3)])
def test_a_census_finds_the_sizes_of_the_classes(q, n, monkeypatch):
    monkeypatch.setattr(chunks, "_STRETCH_ENTRIES", 2**13)
    assert fj.survey(fj.all_matrices(GF(q), n)) == {c.blocks: c.size for c in fj.similarity_classes(GF(q), n)}


def test_slices_of_streams_hold_the_same_matrices():
    huge, sample = fj.all_matrices(GF(3), 7), fj.random_matrices(GF(5), 2, 10**30, seed=1, invertible=True)
    for stream in (huge[3**45 - 20 :][:40], huge[:: -(7**20)][:40], sample[:: -(10**28)], huge[:0]):
        assert each(stream, fj.charpoly) == list(map(fj.charpoly, stream))


@pytest.mark.parametrize("bound", [2, 5, 256, 257, 2**17 + 1, 2**40 + 15, 2**64 - 59])
def test_a_batch_of_draws_is_the_single_draws(bound, monkeypatch):
    keys = [f"s/{i}" for i in range(200)]
    expected = [list(map(list, rows)) for rows in map(uniform_rows(bound, 3), keys)]
    assert uniform_batch(bound, 3, keys).tolist() == expected
    monkeypatch.setattr("fieldjordan.structure.numbering.isqrt", lambda _: 0)  # Half of the hashes are now too short.
    assert uniform_batch(bound, 3, keys).tolist() == expected


def reused(array):
    rows = [[0] * 3 for _ in range(3)]
    for matrix in array.tolist():
        for row, new in zip(rows, matrix, strict=True):
            row[:] = new
        yield rows


@pytest.mark.parametrize(
    "form",
    [
        lambda x: x,
        lambda x: np.asfortranarray(x - 7),
        lambda x: x.astype(np.float32),
        lambda x: x.astype(object),
        lambda x: np.ma.array(x),
        lambda x: (x + 7).tolist(),
        lambda x: iter(x),
        lambda x: [Matrix(a, GF(7)) for a in x],
        reused,
    ],
)
def test_arrays_and_other_streams_go_in_batches(form, batches):
    array = numbers(7, 3)
    assert each(form(array), field=GF(7)) == [fj.elementary_divisors(a, GF(7)) for a in array]
    assert sum(batches) >= len(array) - 1


def test_a_galois_array_brings_its_field(batches):
    array = GF(4).galois(numbers(4, 3))
    assert each(array) == list(map(fj.elementary_divisors, array)) and sum(batches) == len(array)
    with pytest.raises(fj.InputTypeError, match="index 0: the array is over"):
        fj.classify(array, field=GF(5))


def test_sizes_and_fields_may_change_within_a_stream():
    parts = [(2, 2, 300), (3, 2, 300), (3, 3, 2), (2**89 - 1, 2, 2), (3, 0, 2), (2, 2, 20)]
    matrices = [a for q, n, count in parts for a in fj.random_matrices(GF(q), n, count, seed=0)]
    matrices += [Matrix([[1, 2, 3]], GF(2)), Matrix([[Fraction(1, 2)]])]
    assert each(matrices, Matrix.rank) == each(iter(matrices), Matrix.rank) == list(map(Matrix.rank, matrices))


def test_other_statistics_see_every_matrix(batches):
    array = numbers(3, 2)
    assert each(array, lambda a: int(a[0, 1]), field=GF(3)) == array[:, 0, 1].tolist() and not batches
    assert each(array[:9], Matrix.det) == [Matrix(a).det() for a in array[:9]] and not batches
    like = partial(fj.is_similar, [[1, 1], [0, 1]])
    assert each(array, like, field=GF(3)) == [like(Matrix(a, GF(3))) for a in array] and batches


def test_floats_follow_the_rule_that_is_given():
    array = np.array([[[1 / 3]], [[0.5]]])
    assert fj.survey(array, Matrix.det, field=GF(7), floats="nearest") == {5: 1, 4: 1}
    assert each(array, Matrix.det, floats=1e-9) == [Fraction(1, 3), Fraction(1, 2)]
    with pytest.raises(fj.InputError, match=r"index 0: .*rounded"):
        fj.classify(array, field=GF(7))
    with pytest.raises(fj.InputError, match="floats must be"):
        fj.survey([], floats="some")


@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist])
def test_a_bad_entry_is_named_after_all_before_it_are_counted(form, tmp_path):
    array = numbers(4, 2)
    array[250, 1, 0] = 4
    with pytest.raises(fj.InputError, match="index 250: row 2, column 1"):
        fj.survey(form(array), field=GF(4), checkpoint=tmp_path / "run")
    assert json.loads((tmp_path / "run").read_text())["count"] == 250


def test_a_failure_is_the_same_as_one_by_one_and_the_run_resumes_there(tmp_path):
    matrices = list(fj.random_matrices(GF(3), 2, 400, seed=0, invertible=True))
    broken = [*matrices[:333], Matrix([[1, 1], [2, 2]], GF(3)), *matrices[334:]]
    with pytest.raises(fj.SurveyError) as plain:
        fj.survey(broken, lambda a: fj.order(a))
    for call in (fj.classify, partial(fj.survey, checkpoint=tmp_path / "run")):
        with pytest.raises(fj.SurveyError) as caught:
            call(broken, fj.order)
        assert (str(caught.value), caught.value.index, caught.value.matrix) == (str(plain.value), 333, broken[333])
        assert isinstance(caught.value.__cause__, fj.NotInvertibleError)
    assert fj.survey(matrices, fj.order, checkpoint=tmp_path / "run") == Counter(map(fj.order, matrices))
    with pytest.raises(fj.SurveyError, match=r"index 0.*not hashable"):
        fj.survey(matrices, fj.cycle_structure)


@pytest.mark.parametrize("field", [GF(9), GF(2**64 - 59)], ids=str)
def test_a_checkpoint_is_the_same_however_the_matrices_came(field, tmp_path):
    stream, files = fj.random_matrices(field, 2, 200, seed=0), []
    array = np.array([a.to_numpy() for a in stream])
    for k, (matrices, statistic) in enumerate(
        [(stream, Matrix.rank), (array, Matrix.rank), (array, lambda a: a.rank())]
    ):
        fj.survey(matrices, statistic, field=field, checkpoint=tmp_path / str(k), statistic_id="rank")
        files.append(json.loads((tmp_path / str(k)).read_text()) | {"recipe": None})
    assert files[0] == files[1] == files[2]
    resume = partial(fj.survey, statistic=Matrix.rank, field=field, checkpoint=tmp_path / "0", statistic_id="rank")
    for other in (array[[*range(198), 199, 198]], array.transpose(0, 2, 1), np.concatenate([array[:-1], array[:1]])):
        with pytest.raises(fj.InputError, match="another run"):
            resume(other)
    assert resume(np.concatenate([array, array])).total() == 400


@pytest.mark.parametrize("statistic", [s for s in STATISTICS if s is not fj.cycle_structure])
def test_the_values_of_batches_come_back_from_a_checkpoint(statistic, tmp_path):
    stream = fj.random_matrices(GF(9, irreducible_poly="t^2 + 1"), 2, 40, seed=0, invertible=True)
    fj.survey(stream[:30], statistic, checkpoint=tmp_path / "run")
    assert repr(fj.survey(stream, statistic, checkpoint=tmp_path / "run")) == repr(Counter(map(statistic, stream)))


def test_the_word_hash_is_the_documented_one(tmp_path):
    fj.survey([[[1, 2], [3, 4]]], field=GF(5), checkpoint=tmp_path / "run")
    weights = np.frombuffer(shake_256(b"GF(5)/2/2").digest(40), "<u8").tolist()
    z = sum((w | 1) * term for w, term in zip(weights, [1, 1, 2, 3, 4], strict=True)) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    assert int(json.loads((tmp_path / "run").read_text())["hash"], 16) == z ^ z >> 31


def test_a_file_of_version_1_is_extended_and_then_resumes_again(tmp_path):
    path, stream = tmp_path / "run", fj.all_matrices(GF(4), 2)
    shutil.copy(Path(__file__).parent / "data" / "census-v1.json", path)
    counted = json.loads(path.read_text())["count"]
    fj.survey(stream[: counted + 50], checkpoint=path)
    assert json.loads(path.read_text())["text_hashed"] == counted
    assert fj.survey(list(stream), checkpoint=path) == Counter(map(fj.elementary_divisors, stream))


def test_an_executor_gets_batches(batches):
    stream = fj.random_matrices(GF(3), 3, 500, seed=0)
    with ThreadPoolExecutor(2) as pool:
        assert each(stream, executor=pool) == list(map(fj.elementary_divisors, stream))
        assert fj.survey(list(stream), executor=pool) == Counter(map(fj.elementary_divisors, stream))
    assert sum(batches) == 1000


def test_known_values_stay_in_their_process():
    known = KnownValues()
    known.table(GF(2), 2)[b"key"] = 1
    first, second = (pickle.loads(pickle.dumps(known)) for _ in range(2))
    assert first is second and not first.table(GF(2), 2)
