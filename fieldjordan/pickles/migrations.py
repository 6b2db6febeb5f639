"""The private names in the pickles of releases 9112c0b and fa0c367, and what each is today.

`pickle` imports a module and asks it for a name. So an import hook makes each of these modules importable, even if it
is gone, and lets it answer for the names that it has lost.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from itertools import accumulate
from types import ModuleType
from typing import Any

_DOMAINS, _RESTORERS = "fieldjordan_domains", "fieldjordan.pickles.restorers"

#: For each module, where its private names are today. A public name is found without being listed.
RELEASED: dict[str, dict[str, str]] = {
    "fieldjordan.algorithms.faddeev": {},
    "fieldjordan.forms.conformance": {},
    "fieldjordan.functions.cases.result": {"_same_case": f"{_RESTORERS}:case", "_same_cases": f"{_RESTORERS}:cases"},
    "fieldjordan.functions.chevalley": {},
    "fieldjordan.functions.closed_form": {"ClosedForm": f"{__name__}:_closed_form"},
    "fieldjordan.functions.formulas": {"Formula": "fieldjordan.functions.formula"},
    "fieldjordan.functions.inequalities": {"Inequality": f"{_DOMAINS}.algebraic.symbolic"},
    "fieldjordan.functions.inverses": {},
    "fieldjordan.functions.operands": {"Given": "fieldjordan.functions.inputs"},
    "fieldjordan.functions.orthonormal": {},
    "fieldjordan.functions.quotient_field": {
        "Quotient": "fieldjordan.functions.resolvent:PolyFraction",
        "Quotients": "fieldjordan.functions.resolvent",
    },
    "fieldjordan.functions.real": {},
    "fieldjordan.functions.real_parts": {"Part": "fieldjordan.functions.real_parts:RealPart"},
    "fieldjordan.functions.root_sums": dict.fromkeys(
        ("Integral", "RootSum"), "fieldjordan.functions.spelling.root_sums"
    ),
    "fieldjordan.functions.singularities": {"Nonzero": "fieldjordan.functions.analytic"},
    "fieldjordan.functions.systems": {"System": "fieldjordan.functions.realization:Realization"},
    "fieldjordan.io.building": {"restore_matrix": f"{_RESTORERS}:matrix"},
    "fieldjordan.io.conventions": {},
    "fieldjordan.io.explanation": {},
    "fieldjordan.io.prose": {"Math": "fieldjordan.forms.reports.prose"},
    "fieldjordan.io.saving": {},
    "fieldjordan.io.writing": {},
    "fieldjordan.research.classes.counting": {},
    "fieldjordan.research.classes.enumeration": {},
    "fieldjordan.research.classes.sampling": {},
    "fieldjordan.research.conjugacy": {},
    "fieldjordan.research.dynamics.cycles": {},
    "fieldjordan.research.dynamics.finite": {},
    "fieldjordan.research.dynamics.periods": {},
    "fieldjordan.research.equations.logarithms": {},
    "fieldjordan.research.equations.roots": {},
    "fieldjordan.research.integers.factoring": {},
    "fieldjordan.research.modules.counting": {},
    "fieldjordan.research.modules.module": {},
    "fieldjordan.research.numbering": {"Numbering": "fieldjordan.structure.numbering"},
    "fieldjordan.research.plots.diagrams": {},
    "fieldjordan.research.plots.histogram": {},
    "fieldjordan.research.plots.pattern": {},
    "fieldjordan.research.reduction": {},
    "fieldjordan.research.structure.commutant": {},
    "fieldjordan.research.structure.components": {"_Coordinates": "fieldjordan.structure.components"},
    "fieldjordan.research.structure.cyclic": {},
    "fieldjordan.research.surveys.chunks": {},
    "fieldjordan.research.surveys.classifying": {},
    "fieldjordan.research.surveys.dealing": {},
    "fieldjordan.research.surveys.running": {},
    "fieldjordan.research.surveys.streams": dict.fromkeys(
        ("_AllMatrices", "_RandomMatrices"), "fieldjordan.surveys.streams"
    ),
    f"{_DOMAINS}.algebraic.numbers.element": {"_restore": f"{_RESTORERS}:algebraic_number"},
    f"{_DOMAINS}.algebraic.numbers.field": {"_by_polynomial": f"{_RESTORERS}:number_field"},
    f"{_DOMAINS}.closures.element": {},
    f"{_DOMAINS}.closures.evalf": {"Root": f"{_DOMAINS}.algebraic.symbolic.evaluation"},
    f"{_DOMAINS}.closures.field": {},
    f"{_DOMAINS}.closures.roots": dict.fromkeys(("Extension", "Root"), f"{_DOMAINS}.algebraic.extensions"),
    f"{_DOMAINS}.finite.element": {"_restore": f"{_RESTORERS}:finite_element"},
    f"{_DOMAINS}.finite.field": {"_field": f"{_RESTORERS}:finite_field"},
    f"{_DOMAINS}.functionfields.element": {"_restore": f"{_RESTORERS}:rational_function"},
    f"{_DOMAINS}.functionfields.field": {"_field_of_variety": f"{_RESTORERS}:field_of_variety"},
    f"{_DOMAINS}.numberfields.element": {"_restore": f"{_RESTORERS}:algebraic_number"},
    f"{_DOMAINS}.numberfields.field": {"_by_polynomial": f"{_RESTORERS}:number_field"},
}
_PACKAGES = {package for module in RELEASED for package in accumulate(module.split("."), "{}.{}".format)}


def _closed_form(given: Any, formula: Any, name: object) -> object:
    """The first release held only a matrix, a scalar function, and components that can be found again."""
    from fieldjordan import ClosedForm, Matrix
    from fieldjordan.functions.formula import Formula
    from fieldjordan.functions.inputs import Given
    from fieldjordan.functions.realization import Realization

    if isinstance(given, Matrix):
        return ClosedForm(Given(given), Formula(Realization.of(given), formula))
    return ClosedForm(given, formula, str(name))


def _today(module: str, name: str) -> object:
    place = RELEASED.get(module, {}).get(name, "fieldjordan")
    if place == "fieldjordan" and name not in dir(sys.modules[place]):
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    home, _, new_name = place.partition(":")
    for level in accumulate(home.split("."), "{}.{}".format):  # Packages first, as other threads import them.
        found = import_module(level)
    return getattr(found, new_name or name)


class _Hook:
    """Finds and creates the modules of the table."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name not in _PACKAGES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:
            return ModuleSpec(name, self, is_package=True) if path is not None else None  # type: ignore[arg-type]
        if name in RELEASED:
            vars(spec.loader)["create_module"] = self.create_module
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = ModuleType(spec.name)
        if spec.name in RELEASED:
            vars(module)["__getattr__"] = partial(_today, spec.name)
        return module

    def exec_module(self, module: ModuleType) -> None:
        pass


def install() -> None:
    """Let released pickles load."""
    sys.meta_path.insert(0, _Hook())
