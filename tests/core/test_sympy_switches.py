"""A call gives the same under `sympy.evaluate(False)`, and leaves that setting as it was."""

import subprocess
import sys

import pytest
import sympy

import fieldjordan as fj

#: Each runs in a new process, since caches would hide the fault.
PROGRAM = """
import sys, sympy, fieldjordan as fj
with sympy.evaluate(sys.argv[1] == "on"), sympy.core.parameters.distribute(sys.argv[1] == "on"):
    found = []
    for rows in ([["sqrt(2)", 1], ["k/2", 0]], [[0, "1 + exp(-I*k)"], ["1 + exp(I*k)", 0]], [[0, 1], [-5, -2]]):
        a, form, flow = fj.Matrix(rows), fj.jordan_form(rows), fj.matrix_exp(rows)
        found += [str(a @ a), a.to_sympy(), a.to_latex(), fj.charpoly(a).to_sympy(), fj.resolvent(a), str(form)]
        found += [form.P.to_sympy(), form.to_latex(), str(form.assumptions), flow[0, 1], flow.diff().to_sympy()]
        found += [flow.numeric(3), flow.evaluate(**dict.fromkeys(flow.variables, "pi/3")), flow.subs(t="2*s")[0, 0]]
        found += [str(fj.matrix_power(a, n=2)), fj.matrix_function(a, "1/(x + x + 9)")[0, 0]]
        found += [fj.solve_ode(a, [1, 0], [0, "t"])[0], str(fj.jordan_cases(a))]
    found += [str(fj.real_jordan_form(a)), fj.real_jordan_form([[0, 1], ["-k", 0]], assume="k > 0").J.to_sympy()]
    found.append(fj.jordan_form([[0, "I"], ["-I", 1]]).orthonormal().to_sympy())
    assert (sympy.Add(1, 1) == 2) == (sys.argv[1] == "on")
print(*found, sep="\\n")
"""


def test_the_calls_give_the_same_without_evaluation():
    on, off = (subprocess.check_output([sys.executable, "-c", PROGRAM, word], text=True) for word in ("on", "off"))
    assert on == off


@pytest.mark.parametrize(("function", "argument"), [(sympy.log, 1), (sympy.Abs, -2), (sympy.gamma, 3), (sympy.sqrt, 4)])
def test_an_entry_that_was_built_without_evaluation_has_its_value(function, argument):
    with sympy.evaluate(False):
        entry = function(sympy.Integer(argument) + 0)
    assert fj.Matrix([[entry]]) == fj.Matrix([[function(argument)]])
