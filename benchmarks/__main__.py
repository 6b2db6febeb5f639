"""Time the normal forms beside SymPy, FLINT and PARI, and print the tables of docs/performance.md."""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

TABLE = """
qq-mixed-20 qq-mixed-60 qq-split-100 qq-random-100 qq-chain-100 gf2-random-2000 gf2-mixed-1000 gf2-unipotent-1000
gf3-mixed-500 gf256-random-500 gf243-random-500 gf65521-random-1000 gf65521-split-500 gf65521-chain-500
gf65521-hook-500 gf65521-pairs-500 gfp61-random-500 gfp255-random-100 sqrt2-random-30 zeta5-random-20
"""
FURTHER = """
gf2-twister-19937 gf65521-random-2000 gf65521-stairs-1000 gfp31-random-500 gfp255-mixed-100 gf2^32-random-200
gf2^128-random-40 gf3^20-random-100 gfp31^2-random-200 qq-mixed-200 qq-random-200 qq-fractions-50 qq-long-50
sqrt2-mixed-30
"""
OTHER_CALLS = [
    *((name, "frobenius_form") for name in ("qq-mixed-60", "qq-random-100", "gf2-mixed-1000", "gf65521-pairs-500")),
    *((name, "rational_jordan_form", "comatrix") for name in ("qq-mixed-40", "gf3-mixed-100")),
]
SMALL = [("rational_jordan_form", "QQ"), ("rational_jordan_form", "GF(7)"), ("elementary_divisors", "GF(2)")]
GROWTH = {"gf2": (500, 1000, 2000, 4000), "gf65521": (250, 500, 1000, 2000)}
GROWTH_SHAPES = ("random", "mixed", "unipotent", "chain", "hook", "pairs")


@dataclass(frozen=True)
class Run:
    """What a process printed, or "late" or "fails", and its peak memory."""

    output: str
    mebibytes: int

    def cell(self, limit: int) -> str:
        words = {"None": "none", "late": f"over {limit}", "fails": "fails"}
        return words.get(self.output) or f"{float(self.output):.3g} ({self.mebibytes})"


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

    def table(self) -> None:
        limit, gp = self.options.limit, shutil.which("gp")
        print("" if gp else "PARI is skipped: gp is not installed (Debian's package is pari-gp).\n")
        heading("Workload", "Seconds", "Units", "MiB", "FLINT, no form", "PARI", "SymPy")
        for name in self.options.only or TABLE.split():
            ours, pari = self.ours(name), "skipped"
            if gp:
                self.step("pari", limit)
                settings = ["-q", "-f", "-D", "parisizemax=8G", "-D", "debugmem=0"]
                pari = run(gp, *settings, self.file.with_suffix(".gp")).cell(limit)
            flint, sympy = (self.step(peer, limit).cell(limit) for peer in ("flint", "sympy"))
            print(f"| {name} | {self.cells(ours)} | {flint} | {pari} | {sympy} |", flush=True)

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
        for module in ("fields", "closed_forms", "research", "files"):
            print(flush=True)
            subprocess.run([sys.executable, "-m", f"benchmarks.{module}"], check=True)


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
    parts = ["table", "further", "growth", "others"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--part", action="append", choices=parts, help="run only these parts")
    parser.add_argument("--only", nargs="+", metavar="FIELD-SHAPE-N", help="time just these workloads, with the peers")
    parser.add_argument("--limit", type=int, default=15, help="the seconds that a peer gets (default 15)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plot", metavar="FILE", help="save the plot of growth here; needs the plot extra")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(folder, options)
        print(f"One unit is {benchmark.unit:.3g} s. A peer's cell is its seconds and, in brackets, its peak MiB.")
        for part in options.part or (parts[:1] if options.only else parts):
            getattr(benchmark, part)()


if __name__ == "__main__":
    main()
