"""One module for each system whose text is read, and the choice among them."""

import re

from fieldjordan.io.pasted.system import System
from fieldjordan.io.pasted.systems.gap import GAP
from fieldjordan.io.pasted.systems.giac import GIAC
from fieldjordan.io.pasted.systems.julia import JULIA
from fieldjordan.io.pasted.systems.magma import MAGMA
from fieldjordan.io.pasted.systems.maple import MAPLE
from fieldjordan.io.pasted.systems.mathematica import MATHEMATICA
from fieldjordan.io.pasted.systems.matlab import MATLAB
from fieldjordan.io.pasted.systems.maxima import MAXIMA
from fieldjordan.io.pasted.systems.pari import PARI
from fieldjordan.io.pasted.systems.plain import BRACKETS, PLAIN
from fieldjordan.io.pasted.systems.python import PYTHON, SYMPY
from fieldjordan.io.pasted.systems.sage import SAGE

#: Where a text has the marks of two, or the hints of two, the earlier one has it.
SYSTEMS = {
    "giac": GIAC,
    "maxima": MAXIMA,
    "magma": MAGMA,
    "maple": MAPLE,
    "sage": SAGE,
    "python": PYTHON,
    "sympy": SYMPY,
    "gap": GAP,
    "mathematica": MATHEMATICA,
    "pari": PARI,
    "julia": JULIA,
    "hecke": JULIA,
    "matlab": MATLAB,
}
_START, _END = 10_000, 2_000
_NUMBERS_ONLY = re.compile(r"[-+0-9.,;/\s]*")


def find_system(lines: list[str]) -> tuple[System, bool]:
    """Return the system that wrote these lines, and whether that is sure. `PLAIN` stands for none in particular."""
    if _NUMBERS_ONLY.fullmatch(lines[0]):
        return PLAIN, False
    text = "\n".join(lines)
    sample = text if len(text) <= _START + _END else f"{text[:_START]} {text[-_END:]}"
    systems = list(SYSTEMS.values())
    prompts = [(rf"^ *+(?:{system.prompt})", system) for system in systems if system.prompt != ">"]
    headers = [(rf"^[ \t]*+(?:{system.header})", system) for system in systems]
    marks = [(mark, system) for system in systems for mark in system.marks]
    hints = [(hint, system) for system in (*systems, BRACKETS) for hint in system.hints]
    for signs, is_sure in ((prompts + headers + marks, True), (hints, False)):
        for sign, system in signs:
            if re.search(sign, sample, re.MULTILINE):
                return system, is_sure
    return PLAIN, False
