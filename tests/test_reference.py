"""Every public call says what it returns and raises, and every public call and class names its neighbours."""

import builtins
import inspect
import re

import pytest

import fieldjordan as fj

EXPORTS = {name: getattr(fj, name) for name in fj.__all__}
CALLS = [name for name, value in EXPORTS.items() if inspect.isfunction(value)]
CLASSES = [name for name, value in EXPORTS.items() if inspect.isclass(value)]
#: The classes that users call. The others are results, elements, errors and protocols.
CONSTRUCTORS = [
    "FunctionField",
    "GF",
    "GaloisField",
    "Matrix",
    "Module",
    "NumberField",
    "Poly",
    "PolyMatrix",
    "SymPyField",
]


def section(documented, title):
    found = re.search(rf"^{title}:\n((?:    .+\n?)+)", inspect.cleandoc(documented.__doc__), re.MULTILINE)
    return found[1] if found else ""


def errors(documented):
    names = re.findall(r"^    (\w+):", section(documented, "Raises"), re.MULTILINE)
    return tuple(EXPORTS.get(name) or getattr(builtins, name) for name in names)


def required(name):
    return [p.name for p in inspect.signature(EXPORTS[name]).parameters.values() if p.default is p.empty]


@pytest.mark.parametrize("name", CALLS)
def test_a_call_says_what_it_returns(name):
    call = EXPORTS[name]
    assert section(call, "Returns") or call.__annotations__["return"] in (None, "None")


@pytest.mark.parametrize("name", CALLS + CONSTRUCTORS)
def test_a_call_says_what_it_raises(name):
    assert errors(EXPORTS[name])


@pytest.mark.parametrize("name", CALLS + CLASSES)
def test_a_call_or_a_class_names_neighbours_that_exist(name):
    neighbours = [text.partition(".") for text in re.findall(r"`([\w.]+)`", section(EXPORTS[name], "See Also"))]
    public = [(owner, member) for owner, _, member in neighbours if owner in EXPORTS]
    assert public and (name, "") not in public
    assert [member for owner, member in public if member and not hasattr(EXPORTS[owner], member)] == []
    assert [owner for owner, _, _ in neighbours if owner not in EXPORTS] == []


@pytest.mark.parametrize("name", CLASSES)
def test_a_method_begins_with_what_it_returns(name):
    members = {key: getattr(EXPORTS[name], key) for key in vars(EXPORTS[name]) if not key.startswith("_")}
    for key, member in members.items():
        if inspect.isroutine(member) and callable(member):
            assert re.match("Return|Tell|Yield|Store|Order|Prove|Write|Prepare|Scale|Sweep", member.__doc__ or ""), key


@pytest.mark.parametrize("name", [name for name in CALLS if required(name) == ["A"]])
def test_a_call_names_the_errors_that_unfit_matrices_raise(name):
    inseparable = fj.Matrix.companion(fj.Poly("(x^2 + t)^2", "GF(2)(t)"))
    singular = fj.Matrix([[0, 1], [0, 0]])
    raised = set()
    for matrix in (fj.Matrix([[1, 2]]), singular, singular.over(fj.GF(7)), inseparable):
        try:
            EXPORTS[name](matrix)
        except fj.FieldJordanError as error:
            raised.add(type(error))
    assert raised and raised <= set(errors(EXPORTS[name]))
