"""numba's cache is never stale and never stops a call, and Ctrl-C during a compilation stays Ctrl-C."""

import inspect
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from numba.core import caching, codegen, registry

from fieldjordan_domains import finite
from fieldjordan_domains.finite import compiling

HEAD = "from fieldjordan_domains.finite.compiling import compiled\n"


def run(program, folder, **environment):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(folder / "cache"), **environment}
    return subprocess.check_output([sys.executable, "-c", program], cwd=folder, env=environment, text=True).strip()


def test_a_cache_follows_an_inlined_function_and_survives_damage_and_a_full_disk(tmp_path):
    shutil.copytree(
        Path(finite.__file__).parent.parent, tmp_path / "fieldjordan_domains", ignore=lambda *_: ["__pycache__"]
    )
    package = tmp_path / "fieldjordan_domains/finite"
    (package / "outer.py").write_text(f"{HEAD}from .inner import inner\n@compiled\ndef outer(): return inner()")
    program = "from fieldjordan_domains.finite.outer import outer; print(outer(), len(outer.stats.cache_hits))"
    for value, hits in ((1, 0), (1, 1), (22, 0)):
        (package / "inner.py").write_text(f"{HEAD}@compiled\ndef inner(): return {value}")
        assert run(program, tmp_path) == f"{value} {hits}"
    for path in (tmp_path / "cache").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:40])
    full = "import resource, signal; signal.signal(signal.SIGXFSZ, signal.SIG_IGN); resource.setrlimit(1, (99, 99)); "
    assert [run(start + program, tmp_path) for start in (full, "", "")] == ["22 0", "22 0", "22 1"]


def test_large_matrices_work_with_the_compiler_off(tmp_path):
    program = """
import fieldjordan as fj
for field, n in ((fj.GF(2), 170), (fj.GF(7), 60), (fj.GF(4), 60), (fj.GF(2**89 - 1), 50), (fj.QQ, 130)):
    fj.rational_jordan_form([[int(j in (i, (i + 1) % n)) for j in range(n)] for i in range(n)], field)
print(len(fj.survey(fj.all_matrices(fj.GF(11), 2), fj.Matrix.rank)))
"""
    assert run(program, tmp_path, NUMBA_DISABLE_JIT="1") == "3"


def test_ctrl_c_inside_a_callback_of_llvm_is_a_keyboard_interrupt(monkeypatch):
    getbuffer = codegen.CPUCodeLibrary._object_getbuffer_hook.__func__

    def interrupted(cls, module):
        signal.raise_signal(signal.SIGINT)
        return getbuffer(cls, module)

    def double(k):
        return 2 * k

    engine = registry.cpu_target.target_context.codegen()._engine
    library = codegen.JITCodeLibrary
    function = compiling._Compiled(double, targetoptions={"nopython": True})
    engine.set_object_cache(library._object_compiled_hook, lambda module: interrupted(library, module))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts with it ignored.
    try:
        with pytest.raises(KeyboardInterrupt):
            function(2)
    finally:
        engine.set_object_cache(library._object_compiled_hook, library._object_getbuffer_hook)
    assert function(2) == 4 and signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_the_private_parts_of_numba_that_we_lean_on_exist():
    assert all(hasattr(caching.FunctionCache, name) for name in ("load_overload", "save_overload", "flush"))
    assert "self._source_stamp" in inspect.getsource(caching.IndexDataCacheFile._load_index)
    assert "self._cache.load_overload" in inspect.getsource(registry.CPUDispatcher.compile)
