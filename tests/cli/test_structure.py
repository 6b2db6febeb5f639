import json

import gmpy2
import pytest

from fieldjordan import GF, Matrix, count_classes
from fieldjordan.cli import main


@pytest.fixture
def run(capsys):
    def call(*words):
        status = main(list(words))
        out, err = capsys.readouterr()
        assert (status == 2) == (err.count("\n") == 1) != bool(out)
        return status, (out or err).strip()

    return call


def test_similar_prints_a_witness(run):
    a, b = [[1, 2], [3, 4]], [[4, 3], [2, 1]]
    status, text = run("similar", str(a), str(b), "--field", "GF(7)", "--format", "json")
    p = Matrix(json.loads(text)["P"], GF(7))
    assert status == 0 and p.inverse() @ Matrix(a, GF(7)) @ p == Matrix(b, GF(7))


@pytest.mark.parametrize(
    ("b", "invariant", "value"),
    [("[[1,0],[0,2]]", "characteristic polynomial", "x^2 - 3*x + 2"), ("[[1,0],[0,1]]", "minimal polynomial", "x - 1")],
)
def test_similar_names_the_invariant_that_differs(b, invariant, value, run):
    wanted = f"Not similar over QQ: the {invariant} differs\n  A: x^2 - 2*x + 1\n  B: {value}"
    assert run("similar", "[[1,1],[0,1]]", b) == (1, wanted)


@pytest.mark.parametrize(("a", "b"), [("1", "sqrt(2)"), ("sqrt(3)", "sqrt(2)"), ("k", "1"), ("k", "w")])
def test_similar_works_over_the_field_of_both_matrices(a, b, run):
    assert run("similar", f"[[1,{a}],[0,1]]", f"[[1,{b}],[0,1]]")[0] == 0


def test_order_prints_a_number_or_infinite(run):
    assert run("order", "[[0,1],[1,1]]", "--field", "GF(7)") == (0, "16")
    assert run("order", "[[0,1],[1,1]]") == (0, "infinite")
    assert run("order", "[[0,1],[1,1]]", "--format", "json") == (0, '{"order": null}')
    assert run("order", "[[0,1],[0,0]]", "--eventual") == (0, "transient 2, period 1")


def test_order_asks_for_primes_in_its_own_words(run):
    r, s = (int(gmpy2.next_prime(3**k)) for k in (240, 250))
    p = next(p for k in range(2, 10**4, 2) if gmpy2.is_prime(p := k * r * s + 1))
    words = "order", f"[[{pow(5, (p - 1) // r, p)}]]", "--field", f"GF({p})"
    status, text = run(*words)
    assert status == 2 and "--primes" in text and str(r * s) in text
    assert run(*words, "--primes", f"{r}, {s}") == (0, str(r))


def test_classes_lists_and_counts(run):
    listing = json.loads(run("classes", "3", "--field", "GF(3)", "--invertible", "--format", "json")[1])
    assert listing["count"] == len(listing["classes"]) == 24 and sum(c["size"] for c in listing["classes"]) == 11232
    assert run("classes", "100", "--field", "GF(2)", "--count") == (0, str(count_classes(GF(2), 100)))
    assert len(run("classes", "150", "--field", "GF(2)", "--limit", "3")[1].splitlines()) == 5


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("similar", "[[1]]", "[[1,0],[0,1]]"), "different sizes"),
        (("order", "[[0]]"), "--eventual"),
        (("order", "[[1,2]]"), "square"),
        (("order", "[[1]]", "--primes", "two"), "--primes"),
        (("classes", "2", "--field", "QQ"), "infinite"),
        (("classes", "2"), "--field"),
        (("classes", "100", "--field", "GF(2)"), "--count"),
        (("classes", "2", "--field", "GF(2)", "--limit", "-1"), "--limit"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(words, said, run):
    status, text = run(*words)
    assert status == 2 and said in text
