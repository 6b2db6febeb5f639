"""The cases against Singular, which finds them from their definition: the components of each structure's set."""

import shutil
import subprocess
from itertools import combinations, combinations_with_replacement
from random import Random

import pytest
from sympy.utilities.iterables import partitions

import fieldjordan as fj

pytestmark = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")

FAMILIES = {
    "general 2 by 2": [["a", "b"], ["c", "d"]],
    "irrational points": [["a", 1, 0], [1, 0, 1], [0, 1, "a^2 - 1"]],
    "gain and loss": [["I*g", "k", 0], ["k", 0, "k"], [0, "k", "-I*g"]],
    "Bloch": [["-a", "d", 0], ["-d", "-a", "w"], [0, "-w", "-b"]],
    "blocks that break off a curve": [[0, "a^2 - 2*b^2", 1], [0, 0, "a*b - 1"], [0, 0, 0]],
    "a double quadratic": [[0, 1, "a", 0], [2, 0, "b", "a"], [0, 0, 0, 1], [0, 0, 2, 0]],
    "a curve that splits over QQ(I)": [["I", "a^2 + b^2", 0], [1, "I", "a"], [0, 0, "b"]],
    "a symmetric pencil": [["a", "b", 1], ["b", "-a", 0], [1, 0, 0]],
}


def random_family(seed, n=3):
    rng = Random(seed)
    entries = [0, 0, 0, 0, 0, 1, 1, -1, 2, "a", "b", "a", "-b", "a - 1", "b"]
    rows = [[rng.choice(entries) for _ in range(n)] for _ in range(n)]
    rows[rng.randrange(n)][rng.randrange(n)] = "a"
    return rows


def structures(n):
    blocks = [tuple(sorted((k for k, count in p.items() for _ in range(count)), reverse=True))
              for m in range(1, n + 1) for p in partitions(m)]  # fmt: skip
    choices = (c for d in range(1, n + 1) for c in combinations_with_replacement(sorted(blocks, reverse=True), d))
    return [c for c in choices if sum(map(sum, c)) == n]


def components_of(structure, n):
    """Name the eigenvalues, bound the ranks, keep the components where the bounds are met, and forget the names."""
    values = [f"l{i}" for i in range(len(structure))]
    product = "*".join(f"(x - {value})^{sum(sizes)}" for value, sizes in zip(values, structure, strict=True))
    ranks = [
        (f"power(A - {value}*E, {k})", n - sum(min(size, k) for size in sizes))
        for value, sizes in zip(values, structure, strict=True)
        for k in range(1, sizes[0] + 1)
        if sum(sizes) > 1
    ]
    bounds = "".join(f" + minor({matrix}, {rank + 1})" for matrix, rank in ranks)
    apart = "*".join(f"({u} - {v})" for u, v in combinations(values, 2)) or "1"
    met = "".join(f" && size(reduce(minor({matrix}, {rank}), P)) > 0" for matrix, rank in ranks if rank)
    return f"""
        L = minAssGTZ(constants + ideal(coeffs(det(x*E - A) - {product}, x)){bounds});
        for (j = 1; j <= size(L); j++) {{
            P = std(L[j]);
            if (reduce({apart}, P) != 0{met}) {{ report("theirs {structure}", eliminate(P, {"*".join(values)})); }}
        }}"""


def disagreements(rows, seconds=60):
    a, cases = fj.Matrix(rows), fj.jordan_cases(rows)
    n, is_complex = len(rows), "I" in str(a.field)
    names = ["x", *(f"l{i}" for i in range(n)), *a.field.names, *["I"] * is_complex]
    script = f"""
        LIB "primdec.lib"; option(redSB); ring R = 0, ({", ".join(names)}), dp; short = 0;
        matrix A[{n}][{n}] = {", ".join(str(e) for row in rows for e in row)};
        matrix E = unitmat({n}); ideal constants = {"I^2 + 1" if is_complex else 0}; list L; ideal P; int j;
        proc report(string label, ideal J) {{ print(label + " " + string(simplify(std(J + constants), 1))); }}
    """
    special = [s for s in structures(n) if len(s) < n]
    script += "".join(components_of(s, n) for s in special)
    for case in (case for case in cases if case.structure in special):
        script += f'report("ours {case.structure}", ideal({", ".join(map(str, case.equations)) or 0}));\n'
    done = subprocess.run(["Singular", "-q"], input=script + "quit;", capture_output=True, text=True, timeout=seconds)
    found = {"ours": [], "theirs": []}
    for line in done.stdout.splitlines():
        assert not line.lstrip().startswith("?"), done.stdout
        who, _, text = line.partition(" ")
        found.get(who, []).append(text)
    assert len(set(found["ours"])) == sum(case.structure in special for case in cases)
    return set(found["ours"]) ^ set(found["theirs"])


@pytest.mark.parametrize("name", FAMILIES)
def test_singular_finds_the_same_ideals_for_each_structure(name):
    assert not disagreements(FAMILIES[name])


@pytest.mark.parametrize("seed", range(4))
def test_singular_agrees_on_a_random_family(seed):
    assert not disagreements(random_family(seed))
