"""Every kind of processor's products, on its own instructions where this one has them, and else emulated."""

import os
import platform
import re
import subprocess
import sys
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from flint import nmod_mat
from llvmlite import binding

from fieldjordan import GF, Matrix
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.compiling import target_features
from fieldjordan_domains.finite.prime.plans import plan_for
from fieldjordan_domains.finite.tiles import panels, processors, steps, tile
from fieldjordan_domains.finite.tiles.processors import PROCESSORS
from tests.domains.finite.tiles.emulation import emulated

#: The primes beside each change of step, of limbs or of storage.
PRIMES = [3, 5, 31, 127, 251, 257, 4093, 8191, 65521, 65537, 2**26 - 5, 2**31 - 1, 2**31 + 11, 2**47 + 5, 2**64 - 59]


@cache
def with_our_features(kind):
    """Tiles are compiled once for each processor, so the tests share these."""
    return replace(kind, features=processors.processor().features)


@pytest.fixture(params=PROCESSORS)
def processor(request, monkeypatch):
    kind = PROCESSORS[request.param]
    if not kind.features <= target_features():
        kind = with_our_features(kind)
        monkeypatch.setattr(steps, "assembly", emulated)
    monkeypatch.setattr(processors, "processor", lambda: kind)
    monkeypatch.setattr(crossovers, "TILES_OVER_LOOP", 0)
    return kind


def extremes(p, cut):
    """Return residues whose limbs are all as large as they can be, with either sign."""
    lowest = [-int(cut.bias) + sign * (cut.size - 1 << cut.width * (cut.limbs - 1)) for sign in (1, -1)]
    half, top = 1 << cut.width - 1, cut.width * (cut.limbs - 1)
    for lower in product((-half, half - 1), repeat=cut.limbs - 1):  # Opposite signs give the largest differences.
        low = sum(limb << cut.width * k for k, limb in enumerate(lower))
        lowest += [low + (sign * ((p // 2 >> top) - 1) << top) for sign in (1, -1)]
    return {x % p for x in (p - 1, p // 2, p // 2 + 1, int(cut.highest), int(cut.highest) + 1, *lowest)}


def test_products_modulo_primes_agree_with_flint(processor):
    for p in PRIMES:
        kernel, rng = GF(p).matrix_kernel(10**4), np.random.default_rng(p)
        for rows, terms, columns in ((1, 35, 17), (13, 131, 270)):
            a, b, c = (
                rng.integers(p, size=s, dtype=np.uint64) for s in ((rows, terms), (terms, columns), (rows, columns))
            )
            found = kernel.sub_mul(*map(kernel.from_array, (c, a, b)))
            left, right, total = (nmod_mat(m.tolist(), p) for m in (a, b, c))
            assert nmod_mat(found.to_numpy().tolist(), p) == total - left * right, p


def test_the_largest_sums_are_exact(processor):
    for p in PRIMES:
        kernel, plan, terms = GF(p).matrix_kernel(10**4), plan_for(processor, p), 20_001
        lefts, rights = sorted(extremes(p, plan.left)), sorted(extremes(p, plan.right))
        a = kernel.from_array(np.array(lefts, np.uint64)[:, np.newaxis].repeat(terms, axis=1))
        b = kernel.from_array(np.array([rights], np.uint64).repeat(terms, axis=0))
        assert (a @ b).to_numpy().tolist() == [[terms * x * y % p for y in rights] for x in lefts], p


@cache
def by_the_kernel_for_small_sizes(order):
    """Return some arrays c, a and b, each with c - a b."""
    small, rng, cases = GF(order).matrix_kernel(1), np.random.default_rng(order % 1000), []
    for rows, terms, columns in [(250, 2100, 300)] if order == 2 else [(1, 270, 3), (8, 3, 270)]:
        arrays = [
            rng.integers(order, size=s, dtype=np.uint64) for s in ((rows, columns), (rows, terms), (terms, columns))
        ]
        cases.append((arrays, small.sub_mul(*map(small.from_array, arrays)).to_numpy()))
    return cases


@pytest.mark.parametrize("order", [2, 4, 32, 2**8, 2**9, 2**64, 3**5])
def test_products_over_extensions_and_gf2_agree_with_the_kernel_for_small_sizes(processor, order):
    kernel = GF(order).matrix_kernel(10**4)
    for arrays, wanted in by_the_kernel_for_small_sizes(order):
        assert np.array_equal(kernel.sub_mul(*map(kernel.from_array, arrays)).to_numpy(), wanted)


@pytest.mark.parametrize(("order", "threads"), list(product([2, 3, 65521, 2**61 - 1, 2**8, 9], "13")))
def test_a_product_in_many_pieces_is_the_same(order, threads, monkeypatch):
    kernel, rng = GF(order).matrix_kernel(10**4), np.random.default_rng(0)
    a, b = (kernel.from_array(rng.integers(order, size=s, dtype=np.uint64)) for s in ((900, 70), (70, 600)))
    whole = [a @ b, a[:5] @ b]
    monkeypatch.setattr(panels, "LEAST_PIECE", 2**10)
    monkeypatch.setenv("OMP_NUM_THREADS", threads)
    assert [a @ b, a[:5] @ b] == whole


@pytest.mark.skipif(platform.machine().lower() not in ("x86_64", "amd64"), reason="needs the assembler for x86")
@pytest.mark.parametrize("name", [name for name in PROCESSORS if "AVX" in name])
def test_each_tile_assembles_and_keeps_its_sums_in_registers(name):
    kind = PROCESSORS[name]
    for step in filter(None, [*kind.integer_steps, kind.map_step, kind.ternary_step]):
        code = binding.parse_assembly(str(tile.tile_code(kind, step, tile.full_height(step))))
        loop = re.search(r"LBB0_1:.*?\bjl\b", tile.target_machine(kind).emit_assembly(code), re.DOTALL)[0]
        assert "%rsp" not in loop and ("%zmm" if kind.vector_bytes == 64 else "%ymm") in loop, step


def test_the_compilers_target_chooses_the_kind():
    program = "from fieldjordan_domains.finite.tiles.processors import *; print(processor() == PROCESSORS['portable'])"
    environment = {**os.environ, "NUMBA_CPU_NAME": "generic"}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment, text=True).strip() == "True"


def test_a_product_of_bits_in_strips_of_rows_is_numpys(monkeypatch):
    monkeypatch.setattr(panels, "_BLOCK_ROWS", 6)
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    rng = np.random.default_rng(0)
    a, b = rng.integers(2, size=(901, 170)), rng.integers(2, size=(170, 600))
    assert np.array_equal((Matrix(a, GF(2)) @ Matrix(b, GF(2))).to_numpy(), a @ b % 2)
