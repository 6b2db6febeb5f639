"""Real programs read what we write, square it, and print the square in each of their styles. We read that."""

import random
import re
import string
import subprocess
from pathlib import Path

import pytest
import sympy

from fieldjordan import GF, QQ, Matrix, format_matrix, parse_field, parse_matrix, read_matrices, read_matrix
from fieldjordan.core.text.names import GREEK
from fieldjordan.io.writers import styles
from tests.io.pasted import programs
from tests.io.pasted.programs import needs

COMMANDS = {
    "gap": ["gap", "-q", "-A", "--quitonbreak"],
    "gp": ["gp", "-q", "-f"],
    "octave": ["octave", "-q", "-f", "--no-window-system"],
    "maxima": ["maxima", "--very-quiet"],
}
ATLAS = Path("/usr/share/gap/pkg/AtlasRep/datapkg")
CUT = "@@@"


def printed(program, script, count):
    """Return what the program prints after each cut."""
    done = subprocess.run(COMMANDS[program], input=script, capture_output=True, text=True, timeout=120)
    parts = re.split(rf"{CUT} *\n", done.stdout)[1:]
    assert len(parts) == count, done.stdout[-500:] + done.stderr[-500:]
    return parts


def drawn(field, n, rng):
    """Return a matrix whose square has small entries of every shape."""
    if field.characteristic and isinstance(field, GF):
        return Matrix(
            [[rng.choice([0, 1, *(rng.randrange(field.order) for _ in range(5))]) for _ in range(n)] for _ in range(n)],
            field,
        )
    atoms = [*field.names, *["I"] * ("I" in str(field)), "1", "1"]
    divisors = [1, 1, 1, 2 if field.characteristic != 2 else 3]
    cells = (f"{rng.randint(-4, 4)}*{rng.choice(atoms)}/{rng.choice(divisors)}" for _ in range(n * n))
    return Matrix([[next(cells) for _ in range(n)] for _ in range(n)], field)


def cases(fields, sizes):
    rng = random.Random(1)
    return [drawn(parse_field(field), n, rng) for field in fields for n in sizes]


def is_read_as(text, a, given=None, **options):
    """A printout may show only the subfield that its entries generate."""
    found = parse_matrix(text, given, **options)
    return found.shape == a.shape and found.over(a.field) == a


@needs("gap")
def test_gap_and_we_read_each_other():
    orders = ["2", "7", "4", "9", "16", "256", "257", "65521", "65537", "2^16", "257^2", "2^17", "3^11"]
    own = cases(["QQ", *(f"GF({q})" for q in orders)], (1, 3)) + cases(
        ["GF(3)", "GF(16)", "GF(65537)", "GF(2^20)"], (24,)
    )
    other = cases(["GF(256, x^8+x^4+x^3+x+1)", "GF(9, b^2+1)", "QQ(b, b^3 - 2)", "QQ(in, in^2 + 1/3)"], (3,))
    jobs = [(a, style) for a in own + other for style in ("Print", "Display", "PrintArray", "View")]
    script = ""
    for a, style in jobs:
        definitions, end, value = format_matrix(a, "gap").rpartition(";;")
        script += (
            f'{definitions}{end} m := ({value})^2;; Print("\\n{CUT}\\n"); {style}(List(m, r -> List(r, e -> e)));\n'
        )
    for (a, style), text in zip(jobs, printed("gap", script, len(jobs)), strict=True):
        is_short_view = style == "View" and a.field.characteristic and a.field.degree > 1 and a.field.order > 2**16
        if is_short_view or "GF2" in text or "in" in a.field.names:
            continue
        # Display does not name a small prime field, and no style names an algebraic extension.
        is_unnamed = a.field in [b.field for b in other] or not re.search("[Zz]", text)
        assert is_read_as(text, a @ a, a.field if is_unnamed and a.field is not QQ else None), (style, text)


@needs("gap")
def test_gaps_polynomials_cyclotomics_and_groups_are_read(tmp_path):
    jobs = {
        "[[x^2 + Z(4), x], [0*x, 1/(x + 1)]]": Matrix([["x^2 + a", "x"], [0, "1/(x + 1)"]], parse_field("GF(4)(x)")),
        "[[y^2 - y/2, 3*y^0], [y^-2, (y + 1)/(2*y - 1)]]": Matrix([["y^2 - y/2", 3], ["1/y^2", "(y + 1)/(2*y - 1)"]]),
        "[[E(3), Sqrt(5)], [Sqrt(-2), E(4)/2]]": Matrix([["(sqrt(-3) - 1)/2", "sqrt(5)"], ["sqrt(-2)", "I/2"]]),
        "Matrix(Integers, [[1, -2], [3, 4]])": Matrix([[1, -2], [3, 4]]),
        "PermutationMat((1,2,3), 4, GF(4))": parse_matrix("PermutationMat((1,2,3), 4, GF(2))"),
    }
    script = 'x := X(GF(4), "x");; y := X(Rationals, "y");;\n'
    script += "".join(f'Print("\\n{CUT}\\n"); {style}({job});\n' for job in jobs for style in ("Print", "Display"))
    script += f'PrintTo("{tmp_path}/group", Group(GeneratorsOfGroup(GL(2, 4))));'
    script += f'PrintTo("{tmp_path}/record", rec(size := 180, generators := GeneratorsOfGroup(GL(2, 4))));'
    texts = iter(printed("gap", script, 2 * len(jobs)))
    for job, a in jobs.items():
        assert is_read_as(next(texts), a) and is_read_as(next(texts), a, GF(2) if "Perm" in job else None), job
    generators = (Matrix([[2, 0], [0, 1]], GF(4)), Matrix([[1, 1], [1, 0]], GF(4)))
    for name in ("group", "record"):
        assert read_matrices(tmp_path / name) == generators and read_matrices(tmp_path / name)[1].field == GF(4)


@needs("gap")
@pytest.mark.skipif(not ATLAS.is_dir(), reason="GAP's package AtlasRep is not installed")
def test_atlasrep_and_we_agree_on_meataxe_files(tmp_path):
    matrices = cases([f"GF({q})" for q in (2, 3, 4, 5, 9, 16, 25, 67, 256)], (11,))
    script = 'LoadPackage("atlasrep", false);;\n'
    for i, a in enumerate(matrices):
        (tmp_path / f"{i}.ours").write_text(format_matrix(a, "meataxe"))
        script += f'm := ScanMeatAxeFile("{tmp_path}/{i}.ours")^2;; q := {a.field.order};;'
        script += f'CMtxBinaryFFMatOrPerm(m, q, "{tmp_path}/{i}.binary");'
        script += f'FileString("{tmp_path}/{i}.text", MeatAxeString(m, q));;'
        script += f'PrintTo("{tmp_path}/{i}.gap", m);\n'
    for base in (0, 1):
        script += f'CMtxBinaryFFMatOrPerm((1,2,4), 5, "{tmp_path}/{base}.permutation", {base});'
    script += f'FileString("{tmp_path}/2.permutation", MeatAxeString([(1,2,4)], 5));;'
    script += f'FileString("{tmp_path}/integers", MeatAxeString([[1, -2], [30, 4]]));;'
    shipped = sorted(ATLAS.glob("*-f*.m1"))
    script += "".join(f'Print("\\n{CUT}\\n", List(ScanMeatAxeFile("{path}"), ShallowCopy));' for path in shipped)
    for path, text in zip(shipped, printed("gap", script, len(shipped)), strict=True):
        assert is_read_as(text, read_matrix(path))
    for i, a in enumerate(matrices):
        assert all(read_matrix(tmp_path / f"{i}.{kind}", a.field) == a @ a for kind in ("binary", "text", "gap"))
    for i in range(3):
        assert read_matrix(tmp_path / f"{i}.permutation") == parse_matrix("PermutationMat((1,2,4), 5)")
    assert read_matrix(tmp_path / "integers") == Matrix([[1, -2], [30, 4]])
    for path in ATLAS.glob("*-Zr*.g"):
        assert [a.det() ** 2 for a in read_matrices(path)] == [1, 1]


@needs("gp")
def test_gp_and_we_read_each_other():
    fields = ["QQ", "GF(2)", "GF(2^61 - 1)", "GF(9)", "GF(256, x^8+x^4+x^3+x+1)", "QQ(I)", "QQ(b, b^3 - 2)", "QQ(k, w)"]
    matrices = cases([*fields, "GF(3)(t)"], (1, 2, 4))
    styles = ("print(m)", "m", "printp(m)", "default(output, 0); m", 'default(output, 1); print(m~, "~")')
    jobs = [(a, style) for a in matrices for style in styles]
    script = "".join(f'm = ({format_matrix(a, "pari")})^2; print("{CUT}"); {style}\n' for a, style in jobs)
    for (a, style), text in zip(jobs, printed("gp", script, len(jobs)), strict=True):
        assert is_read_as(text, a @ a), (style, text)


@needs("gp")
def test_gps_floats_and_tex_are_read():
    a = Matrix([["1/100000", "-5/2"], [0, 10**45]])
    script = "".join(
        f'print("{CUT}"); m = {format_matrix(a, "pari")}; {style}\n' for style in ("1.*m", "print(1.*m)", "printtex(m)")
    )
    assert [parse_matrix(text) for text in printed("gp", script, 3)] == [a] * 3


@needs("gp")
def test_no_name_of_gp_is_written_as_a_variable():
    (listing,) = printed("gp", f'print("{CUT}")\n\\c\n', 1)
    names = set(re.findall(r"[A-Za-z]\w*", listing))
    assert {"omega", "theta", "matdet"} <= names and [name for name in names - {"I"} if styles.PARI.accepts(name)] == []
    a = Matrix([["omega", "theta"], ["sum", "I"]])
    (text,) = printed("gp", f'print("{CUT}"); print(trace({format_matrix(a, "pari")}))', 1)
    assert text.strip() == "omega_ + I"


@needs("octave")
def test_octave_and_we_read_each_other():
    rng = random.Random(2)
    integers = [Matrix([[rng.randint(-9, 9) for _ in range(n)] for _ in range(n)]) for n in (1, 3, 26)]
    values = {
        "m": lambda m: m,
        "m / 4": lambda m: m / 4,
        "m + 1i * m.'": lambda m: m + m.T * Matrix([["I"]])[0, 0],
        "(1i * m)'": lambda m: m.T * Matrix([["-I"]])[0, 0],
        "int32(m)": lambda m: m,
        "single(m)": lambda m: m,
        "sparse(m)": lambda m: m,
        "sparse(m * 1i)": lambda m: m * Matrix([["I"]])[0, 0],
        "m > 0": lambda m: Matrix([[int(e > 0) for e in row] for row in m.tolist()]),
        "diag(diag(m))": lambda m: Matrix.block_diagonal([m[i : i + 1, i : i + 1] for i in range(m.shape[0])]),
        "eye(rows(m))(:, [2:end 1])": lambda m: Matrix.identity(QQ, m.shape[0])[:, [*range(1, m.shape[0]), 0]],
    }
    styles = [
        "A",
        "disp(A)",
        "save -text - A",
        "disp(mat2str(full(A)))",
        "format long; A",
        "format compact; A",
        "format rat; A",
    ]
    styles += ["fixed_point_format(true); A", "format short g; A"]
    jobs = [(a, value, style) for a in integers for value in values for style in styles]
    script = "".join(
        f'format; fixed_point_format(false);m = ({format_matrix(a, "matlab")})^2; A = {value}; disp("{CUT}"); {style}\n'
        for a, value, style in jobs
    )
    for (a, value, style), text in zip(jobs, printed("octave", script, len(jobs)), strict=True):
        if not ("fixed" in style and "/" in value):  # That style rounds quarters.
            assert is_read_as(text, values[value](a @ a), floats="exact"), (value, style, text[:500])


@needs("maxima")
def test_maxima_and_we_read_each_other():
    matrices = cases(["QQ", "QQ(I)", "QQ(k)", "QQ(k, w)"], (1, 2)) + cases(["QQ"], (5,))
    matrices += [
        Matrix([["exp(-k)", "sqrt(2)/3"], ["pi", "1/(k + 1)"]]),
        Matrix([["cos(t)", "-sin(t)"], ["sin(t)", "t^2"]]),
    ]
    styles = ("display2d: true$ m;", "display2d: false$ m;", "grind(m)$", "tex(m)$", "print(string(m))$")
    jobs = [(a, style) for a in matrices for style in styles]
    script = "linel: 300$\n" + "".join(
        f'm: expand({format_matrix(a, "maxima")}^^2)$ print("{CUT}")$ {style}\n' for a, style in jobs
    )
    for (a, style), text in zip(jobs, printed("maxima", script, len(jobs)), strict=True):
        difference = parse_matrix(text, syntax=None if "tex" in style else "maxima").to_sympy() - (a @ a).to_sympy()
        assert sympy.simplify(difference).is_zero_matrix, (style, text)
        assert a.shape == (1, 1) or sympy.simplify(parse_matrix(text).to_sympy() - (a @ a).to_sympy()).is_zero_matrix


@pytest.mark.parametrize("syntax", [pytest.param(name, marks=needs(name)) for name in ("giac", "maxima", "sage")])
def test_a_program_takes_every_name_that_is_written_for_it_as_a_parameter(syntax):
    names = sorted({*string.ascii_letters, *GREEK, "print", "if", "sum", "xlambda", "lambda_1"} - {"I", "pi", "k"})
    a = Matrix([names], parse_field(f"QQ({', '.join(names)}, k: real)"))
    text = format_matrix(a, syntax)
    written = re.findall(r"\w+", re.search(r"\[[^\[\]]*\]", text)[0])
    values = [f"{name}={i}" for i, name in enumerate(written)]
    expression, _, notes = text.replace("\n  #", "  #").partition("  #" if syntax == "sage" else " /*")
    call = {
        "giac": f"subst({expression}, [{', '.join(values)}]) /*{notes}",
        "maxima": f"subst([{', '.join(values)}], {expression}) /*{notes}",
        "sage": f"{expression}({', '.join(values)})",
    }[syntax]
    (value,) = getattr(programs, syntax)([call])
    assert value.entries == list(range(len(names))) and parse_matrix(text) == a
