"""The built wheel, as a user outside the checkout meets it."""

import ast
import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import typing
import venv
import zipfile
from pathlib import Path

import pytest

import fieldjordan as fj

ROOT = Path(__file__).parent.parent
COMPILED_JOB = "import fieldjordan as fj; a = fj.random_matrix(fj.GF(5), 60, seed=0); print(a + a + a == -a - a)"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Return the Python and the packages of an environment that has the wheel, and borrows its dependencies."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    venv.create(folder / "env", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": folder / "env", "platbase": folder / "env"})
    packages = Path(paths["purelib"])
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(packages)
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return Path(paths["scripts"], Path(sys.executable).name), packages


def run(command, folder, **options):
    done = subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, text=True, **{"stderr": subprocess.PIPE} | options
    )
    assert done.returncode == 0, f"{done.stdout}{done.stderr}"
    return done


def test_the_wheel_runs_the_main_job_without_a_heavy_import(installed, tmp_path):
    python, packages = installed
    code = f"""if True:
        import sys, fieldjordan as fj
        print(fj.__file__, fj.rational_jordan_form(fj.read_matrix({str(ROOT / "examples/paper.txt")!r})))
        fj.rational_jordan_form([[1, 1], [0, 1]], fj.GF(256)), fj.frobenius_form([[1] * 128] * 128, fj.GF(2))
        assert not {{"galois", "sympy", "numba", "numpy"}} & set(sys.modules)
    """
    output = run([python, "-c", code], tmp_path).stdout
    assert output.startswith(str(packages)) and "x^2 - 2    block  2" in output


def test_a_downstream_module_sees_real_types_and_cannot_mix_them(installed, tmp_path):
    modules = [shutil.copy(path, tmp_path) for path in ROOT.glob("tests/downstream*.py")]
    flags = ["--strict", "--disallow-any-expr", "--python-executable", installed[0]]
    assert "Success" in run([sys.executable, "-m", "mypy", *flags, *modules], tmp_path).stdout
    settings = {"enableTypeIgnoreComments": True, "reportUnnecessaryTypeIgnoreComment": "error"}
    (tmp_path / "pyrightconfig.json").write_text(json.dumps(settings))
    flags = ["--level", "error", "--pythonpath", installed[0]]
    assert "0 errors" in run([sys.executable, "-m", "basedpyright", *flags, *modules], tmp_path).stdout
    run([installed[0], "downstream.py"], tmp_path)


def test_the_typed_example_package_passes_both_checkers_and_runs(installed, tmp_path):
    folder = shutil.copytree(ROOT / "examples/typed_package", tmp_path / "package")
    assert "Success" in run([sys.executable, "-m", "mypy", "--python-executable", installed[0], "lfsr"], folder).stdout
    assert "0 errors" in run([sys.executable, "-m", "basedpyright", "--pythonpath", installed[0]], folder).stdout
    printed = run([installed[0], "-m", "lfsr"], folder).stdout
    assert "period 21 from [3, 7]" in printed and "gives 2880067194370816120" in printed


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_compiling_is_announced_once_and_needs_no_writable_cache(installed, tmp_path):
    python, packages = installed
    blocked = tmp_path / "file"
    blocked.touch()
    environment = {**os.environ, "HOME": str(blocked), "XDG_CACHE_HOME": str(blocked), "NUMBA_CACHE_DIR": ""}

    def on_a_terminal():
        reader, terminal = os.openpty()
        assert run([python, "-c", COMPILED_JOB], tmp_path, stderr=terminal, env=environment).stdout == "True\n"
        os.write(terminal, b".")
        return os.read(reader, 10**5).decode()

    assert "compiling" in on_a_terminal()
    assert "compiling" not in on_a_terminal()
    for cache in list(packages.rglob("__pycache__")):  # A file in a folder's place stops even the superuser.
        shutil.rmtree(cache)
        cache.touch()
    done = run([python, "-c", COMPILED_JOB], tmp_path, env=environment)
    assert (done.stdout, done.stderr) == ("True\n", "")


@pytest.mark.skipif(os.name == "nt", reason="needs SIGINT")
def test_ctrl_c_stops_a_long_compiled_loop():
    code = """if True:
        import signal, numpy as np, fieldjordan as fj
        signal.signal(signal.SIGINT, signal.default_int_handler)
        kernel = fj.GF(65521).matrix_kernel(3000)
        a = kernel.from_array(np.ones((3000, 3000), np.uint16))
        kernel.krylov(a[:1], a, 2)
        print(flush=True)
        kernel.krylov(a[:6], a, 100_000)  # An hour's work.
    """
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()


def test_type_checkers_and_programs_see_the_same_names():
    tree = ast.parse((ROOT / "fieldjordan/__init__.py").read_text())
    declared = {node.name for node in ast.walk(tree) if isinstance(node, ast.alias) and node.name == node.asname}
    assert declared == set(fj.__all__)
    values = [getattr(fj, name) for name in fj.__all__]
    assert all(value.__doc__ or typing.get_origin(value) for value in values)
    reference = (ROOT / "docs/reference/api.md").read_text()
    assert [name for name in fj.__all__ if f"::: fieldjordan.{name}\n" not in reference] == []
