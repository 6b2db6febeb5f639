"""Each script in examples/ prints the known answers."""

import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
KNOWN = {
    "aes_layer": ["order 16", "factors x + 1", "blocks 15 15 14 14 10 10 9 9 7 7 4 4 4 4 1 1"],
    "census": [
        "65536 matrices in 34 classes",
        "14 classes are invertible",
        "4096 are nilpotent",
        "the formula gives the same sizes: True",
        "GL(3,3) has 24 classes; M(3,3) adds up: True",
        "GL(2,4) has 15 classes; M(2,4) adds up: True",
    ],
    "generators": [
        "xoroshiro128: order 2^128 - 1: True; primitive: True",
        "xoshiro256: order 2^256 - 1: True; primitive: True",
        "xorshift1024: order 2^1024 - 1: True; primitive: True",
    ],
    "jumping": [
        "xoroshiro128: degree 128, primitive: True",
        "jump polynomial for 2^64 steps: 0xdf900294d8f554a5 0x170865df4b3201fc",
        "the jump is 2^64 steps long: True",
        "Mersenne Twister: degree 19937, 135 terms",
        "its next 1000 bits are predicted: True",
    ],
    "midori_mantis": ["similar: True", "orders: 8 8"],
    "poseidon": ["circulant: 1 inactive dimension", "Cauchy: 0 inactive dimensions"],
    "rule_90": ["17 cells: Period(transient=1, period=15), cycles {1: 1, 5: 51, 15: 4352}"],
    "tensor_blocks": [
        "QQ: 11 9 7 5 3",
        "GF(2): 8 8 8 8 3",
        "GF(3): 9 9 9 5 3",
        "GF(5): 10 10 5 5 5",
        "GF(7): 7 7 7 7 7",
    ],
}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda script: script.stem)
def test_a_script_prints_its_known_answers(script, capsys):
    runpy.run_path(str(script), run_name="__main__")
    assert set(KNOWN[script.stem]) <= set(capsys.readouterr().out.splitlines())
