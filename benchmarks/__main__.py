"""Time the normal forms beside FLINT, LinBox, PARI, GAP and SymPy, for docs/internals/performance.md."""

import argparse
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

TABLE = """
qq-diagonal-500 qq-permutation-1000 qq-cube-512 qq-acyclic-500 qq-grid-400 qq-tree-400 qq-mixed-300 qq-random-300
gf2-random-2000 gf3-random-2000 gf256-random-500 gf65521-random-2000 goldilocks-random-300 gfp255-random-200
gcm128-random-80
"""
LARGE = """
gf2-random-10000 gf3-random-4000 gf251-random-4000 gf256-random-2000 gf65521-random-4000 gfp31-random-2000
goldilocks-random-1000 gf3-mixed-2000 gf65521-pairs-2000 gf65521-grid-2025
"""
CORES = "gf2-random-10000 gf251-random-4000 gf65521-random-4000 qq-random-300 qq-random-500 qq-grid-400"
FORMS = "qq-mixed-20 qq-mixed-60 gfp255-random-100 sqrt2-random-30"
FURTHER = """
gf2-twister-19937 gf2-mixed-1000 gf243-random-500 gfp61-random-500 gf3^20-random-100 gfp31^2-random-200 qq-random-100
qq-fractions-50 qq-long-50
"""
OTHER_CALLS = [("qq-mixed-60", "frobenius_form"), ("qq-mixed-40", "rational_jordan_form", "comatrix")]
SMALL = [
    ("rational_jordan_form", "QQ"),
    ("rational_jordan_form", "GF(7)"),
    ("elementary_divisors", "GF(2)"),
    ("elementary_divisors", "GF(4)"),
]
WITH_PEERS = ("closed_forms", "pencils", "sequences")
GROWTH = {"gf2": (500, 1000, 2000, 4000), "gf65521": (250, 500, 1000, 2000)}
GROWTH_SHAPES = ("random", "mixed", "unipotent", "chain", "hook", "pairs")


@dataclass(frozen=True)
class Run:
    """What a process printed, or "late" or "fails", and its peak memory."""

    output: str
    mebibytes: int

    def cell(self, limit: int) -> str:
        words = {"None": "none", "late": f"over {limit}", "fails": "fails", "absent": "skipped"}
        return words.get(self.output) or f"{float(self.output):.3g}"


ABSENT = Run("absent", 0)
#: The seconds that GAP gets to read a matrix.
_GAP_READING = 15


def run(*command: object) -> Run:
    with subprocess.Popen(
        list(map(str, command)), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True
    ) as child:
        output = child.stdout.read().strip()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    output = "late" if child.returncode == -signal.SIGALRM else "fails" if child.returncode or not output else output
    return Run(output, usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10))


class Benchmark:
    def __init__(self, folder: str, options: argparse.Namespace) -> None:
        self.file, self.options = Path(folder, "matrix.pickle"), options
        self.unit = float(self.step("unit").output)

    def step(self, name: str, *arguments: object) -> Run:
        return run(sys.executable, "-m", "benchmarks.steps", name, self.file, *arguments)

    def ours(self, name: str, *arguments: str) -> Run:
        if self.step("build", name, self.options.seed).output == "fails":
            sys.exit(f"cannot build {name}")
        return self.step("ours", *arguments)

    def cells(self, result: Run) -> str:
        seconds = float(result.output)
        return f"{seconds:.3g} | {seconds / self.unit:.2f} | {result.mebibytes}"

    def pari(self, suffix: str) -> Run:
        settings = ["-q", "-f", "-D", "parisizemax=8G", "-D", "parisize=512M", "-D", "debugmem=0"]
        return run("gp", *settings, self.file.with_suffix(suffix)) if shutil.which("gp") else ABSENT

    def linbox(self) -> Run:
        python, script = self.options.linbox, Path(__file__).with_name("linbox_peer.py")
        return run(python, "-I", script, self.file.with_suffix(".json"), self.options.limit) if python else ABSENT

    def gap(self) -> Run:
        """GAP has no alarm, so its time is counted from the line that it prints once it has read the matrix."""
        if not shutil.which("gap"):
            return ABSENT
        command = ["gap", "-q", "-A", "-T", "--quitonbreak", "-o", "8g", str(self.file.with_suffix(".g"))]
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, text=True, start_new_session=True, **streams) as child:
            is_ready = bool(select.select([child.stdout], [], [], _GAP_READING)[0])
            try:
                output = child.communicate(timeout=self.options.limit if is_ready else 0)[0].split()
            except subprocess.TimeoutExpired:
                os.killpg(child.pid, signal.SIGKILL)
                return Run("late" if is_ready else "fails", 0)
        return Run(output[1] if len(output) == 2 and not child.returncode else "fails", 0)

    def products(self) -> None:
        heading("Workload", "Form", "Units", "MiB", "Products", "Frobenius form", "Products", "One product", "AVX2")
        for name in LARGE.split():
            form = self.ours(name)
            frobenius, product = (float(self.step(*step).output) for step in (("ours", "frobenius_form"), ("product",)))
            figures = float(form.output) / product, frobenius, frobenius / product, product
            cells = [self.cells(form), *(f"{x:.3g}" for x in figures), self.step("on_avx2").cell(self.options.limit)]
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
        heading("Workload", "Every core", "One core", "Ratio")
        for name in CORES.split():
            every, one = float(self.ours(name).output), float(self.step("on_one_core").output)
            print(f"| {name} | {every:.3g} | {one:.3g} | {one / every:.2f} |", flush=True)

    def table(self) -> None:
        limit = self.options.limit
        heading("Workload", "Form", "Units", "MiB", "Divisors", "FLINT", "LinBox", "PARI", "GAP")
        for name in self.options.only or TABLE.split():
            form, divisors = self.ours(name), self.step("ours", "elementary_divisors")
            self.step("scripts", limit)
            peers = [divisors, self.step("flint", limit), self.linbox(), self.pari(".gp"), self.gap()]
            print(f"| {name} | {self.cells(form)} | {' | '.join(peer.cell(limit) for peer in peers)} |", flush=True)

    def forms(self) -> None:
        limit = self.options.limit
        heading("Workload", "Form", "Units", "MiB", "PARI", "SymPy")
        for name in FORMS.split():
            ours = self.ours(name)
            self.step("scripts", limit)
            peers = [self.pari(".form"), self.step("sympy", limit)]
            print(f"| {name} | {self.cells(ours)} | {' | '.join(peer.cell(limit) for peer in peers)} |", flush=True)

    def further(self) -> None:
        heading("Workload and call", "Seconds", "Units", "MiB")
        for name, *arguments in [*((name,) for name in FURTHER.split()), *OTHER_CALLS]:
            label = ", ".join([name, *(f"`{word}`" for word in arguments[-1:])])
            print(f"| {label} | {self.cells(self.ours(name, *arguments))} |", flush=True)
        for name in ("gf2-random-2000", "gf65521-random-1000"):
            self.step("build", name, self.options.seed)
            print(f"| {name}, from NumPy and back | {self.cells(self.step('convert'))} |", flush=True)
        for call, field in SMALL:
            print(
                f"| 1000 of size 4 over {field}, `{call}` | {self.cells(self.step('small', call, field))} |", flush=True
            )

    def growth(self) -> None:
        times = {}
        for field, sizes in GROWTH.items():
            heading(field, *(f"n = {n}" for n in sizes), "Largest ratio")
            for shape in GROWTH_SHAPES:
                printed = self.step("growth", f"{field}-{shape}", self.options.seed, *sizes).output
                row = times[field, shape] = list(map(float, printed.split()))
                ratio = max(later / earlier for earlier, later in pairwise(row))
                print(f"| {shape} | {' | '.join(f'{t:.3g}' for t in row)} | {ratio:.1f} |", flush=True)
        if self.options.plot:
            plot_growth(times, self.options.plot)

    def others(self) -> None:
        for module in (
            "algebra",
            "fields",
            "closed_forms",
            "pencils",
            "cases",
            "research",
            "sequences",
            "modules",
            "files",
        ):
            print(flush=True)
            limit = ["--limit", str(self.options.limit)] if module in WITH_PEERS else []
            subprocess.run([sys.executable, "-m", f"benchmarks.{module}", *limit], check=True)


def heading(*names: str) -> None:
    print(f"\n| {' | '.join(names)} |\n|---|{'--:|' * (len(names) - 1)}")


def plot_growth(times: dict[tuple[str, str], list[float]], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, (field, sizes) in zip(figure.subplots(1, len(GROWTH)), GROWTH.items(), strict=True):
        for shape in GROWTH_SHAPES:
            axes.loglog(sizes, times[field, shape], marker="o", markersize=3, label=shape)
        last = 2 * max(times[field, shape][-1] for shape in GROWTH_SHAPES)
        axes.loglog(sizes, [last * (n / sizes[-1]) ** 3 for n in sizes], "k:", label="slope of $n^3$")
        axes.set(title=f"GF({field[2:]})", xlabel="n", ylabel="seconds")
        axes.set_xticks(sizes, labels=map(str, sizes))
        axes.set_xticks([], minor=True)
    axes.legend(fontsize="small")
    figure.savefig(path, dpi=110)


def main() -> None:
    parts = ["table", "products", "forms", "further", "growth", "others"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--part", action="append", choices=parts, help="run only these parts")
    parser.add_argument("--only", nargs="+", metavar="FIELD-SHAPE-N", help="time just these workloads, with the peers")
    parser.add_argument("--limit", type=int, default=10, help="the seconds that a peer gets (default 10)")
    parser.add_argument("--linbox", metavar="PYTHON", help="a Python that has passagemath-linbox; by default, this one")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plot", metavar="FILE", help="save the plot of growth here; needs the plot extra")
    options = parser.parse_args()
    if options.linbox is None and find_spec("passagemath_linbox"):
        options.linbox = sys.executable
    for peer, found, way in (
        ("LinBox", options.linbox, "pip install passagemath-linbox passagemath-pari"),
        ("PARI", shutil.which("gp"), "Debian's package is pari-gp"),
        ("GAP", shutil.which("gap"), "Debian's package is gap-core"),
    ):
        if not found:
            print(f"{peer} is skipped, since it is not installed ({way}).")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(folder, options)
        print(f"One unit is {benchmark.unit:.3g} s.")
        for part in options.part or (parts[:1] if options.only else parts):
            getattr(benchmark, part)()


if __name__ == "__main__":
    main()
