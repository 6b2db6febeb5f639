"""The values whose pickles are kept beside this file. Running it under a release writes that release's file."""

import lzma
import pickle
import sys
from contextlib import suppress

import fieldjordan as fj

CUBIC = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]
#: The rows of a matrix, and its field or None for the rows' own.
MATRICES = {
    "rationals": ([["1/2", 1, 0], [0, "1/2", 0], [1, 2, 3]], None),
    "a square root": ([[1, 1], [1, 0]], None),
    "a cubic's roots": (CUBIC, None),
    "bits": (CUBIC, "GF(2)"),
    "a prime field": ([[0, 3], [1, 0]], "GF(7)"),
    "a large prime": (CUBIC, "GF(2^127 - 1)"),
    "an extension": ([["a", 1], [1, 0]], "GF(9)"),
    "a chosen modulus": ([["b", 1], [1, 1]], "GF(16, b^4 + b^3 + 1)"),
    "a named root": ([["b", 1], [1, "b^2"]], "QQ(b, b^3 - b - 1)"),
    "another root": ([["a", 1], [2, 0]], "QQ(a, a^4 - a + 1, -0.727 - 0.934*I)"),
    "radicals": ([["sqrt(2)", "I"], [1, "2^(1/3)"]], None),
    "a cosine": ([["cos(pi/7)", 1], [0, "cos(2*pi/7)"]], None),
    "a product of radicals": ([["sqrt(3)*I", 1], [1, 0]], "QQ(sqrt(3)*I)"),
    "parameters": ([[0, 0, "k"], [1, 0, 1], [0, 1, 0]], None),
    "functions": ([["cos(k)", "sqrt(2)"], ["sin(k)", "sqrt(k)"]], None),
    "a parameter modulo 3": ([["t", 1], [1, 0]], "GF(3)(t)"),
}


def values(name):
    """Return one value of each kind that can be pickled, for one of the matrices."""
    rows, field = MATRICES[name]
    a = fj.Matrix(rows, field and fj.parse_field(field))
    jordan = fj.jordan_form(a)
    found = {"field": a.field, "element": a[0, 0], "polynomial": fj.charpoly(a), "matrix": a}
    found |= {"closure": jordan.field, "eigenvalue": jordan.J[0, 0], "basis": jordan.P}
    found["linear factor"] = fj.Poly([-jordan.J[0, 0], 1], jordan.field)
    found |= {"jordan": jordan, "splitting": jordan.over_splitting_field(), "frobenius": fj.frobenius_form(a)}
    found |= {"rational": fj.rational_jordan_form(a), "pseudo": fj.pseudo_rational_form(a)}
    if name == "parameters":
        found["root in SymPy"] = jordan.J[0, 0].to_sympy()
    return found


def texts(value):
    """Return what must print as it did: a field or an element, and of a matrix or a form, its field and entries."""
    if isinstance(value, fj.NormalForm):
        return texts(value.J)
    if isinstance(value, fj.Matrix):
        return [str(value.field), *(str(e) for row in value.tolist() for e in row)]
    return [str(value)]


A5 = ([[2, 1, 0], [0, 2, 0], [1, 0, 3]], "GF(5)")
SPRING = [[0, 1], ["-w^2", "-2*z*w"]]


def finite():
    return fj.Matrix(A5[0], fj.parse_field(A5[1]))


def at(**point):
    return lambda f: f.evaluate(**point).round(9).tolist()


def attributes(*names):
    return lambda value: [getattr(value, name) for name in names]


def as_sympy(value):
    return value.to_sympy()


def unexpanded():
    from fieldjordan_domains.functionfields.conditions import Determinant

    k = fj.Matrix([["k"]])[0, 0]
    return Determinant("det(P)", ((k,),))


def raised():
    try:
        return fj.Matrix([[0]]).inverse()
    except fj.FieldJordanError as error:
        return error


def with_odd_names():
    import sympy

    k, x = sympy.Symbol("k_{1}", positive=True), sympy.IndexedBase("x")
    return fj.jordan_form([[k, x[1]], [0, sympy.Function("f", real=True)(k)]])


#: Every other kind of result: how it is made, and what must still be read from it.
RESULTS = {
    "exp": (lambda: fj.matrix_exp(SPRING, assume="z < 1"), at(t=1, w=2, z=0.5)),
    "exp of roots": (lambda: fj.matrix_exp(CUBIC), as_sympy),
    "exp of floats": (lambda: fj.matrix_exp([[1 / 3, 1], [0, 0.5]], t=2), at()),
    "scaled exp": (
        lambda: fj.matrix_exp([[f"sqrt({i + j + 1})" * (abs(i - j) == 1) or 0 for j in range(9)] for i in range(9)]),
        at(t=1),
    ),
    "sum over roots": (lambda: fj.matrix_exp(CUBIC)[0, 0], lambda e: e.diff()),
    "numbered root": (lambda: fj.jordan_form(CUBIC).J[1, 1].to_sympy(), complex),
    "power": (lambda: fj.matrix_power([[0, 1], ["k", 1]]), at(n=9, k=2)),
    "log": (lambda: fj.matrix_log([[2, 1], [1, 1]]), at()),
    "sqrt": (lambda: fj.matrix_sqrt([[2, 1], [1, 1]]), at()),
    "function": (lambda: fj.matrix_function(CUBIC, "sin(t*x)"), at(t=1)),
    "ode": (lambda: fj.solve_ode(CUBIC, [1, 0, 0], [0, 0, "cos(t)"]), at(t=1)),
    "recurrence": (lambda: fj.solve_recurrence([[2]], [0], [1]), as_sympy),
    "real": (lambda: fj.real_jordan_form(CUBIC), lambda f: (f.verify(), str(f))),
    "real with a parameter": (lambda: fj.real_jordan_form(SPRING, assume="0 < z < 1, w > 0"), lambda f: f.J.to_sympy()),
    "real radicals": (lambda: fj.real_jordan_form([[0, 0, 2], [1, 0, 0], [0, 1, 0]]).P, as_sympy),
    "resolvent": (lambda: fj.resolvent(CUBIC), str),
    "chevalley": (lambda: fj.jordan_chevalley(CUBIC), tuple),
    "orthonormal": (lambda: fj.jordan_form([[1, 1], [1, 2]]).orthonormal(), as_sympy),
    "explanation": (lambda: fj.jordan_form(CUBIC).explain(), str),
    "layout": (lambda: fj.frobenius_form(CUBIC).convention("gap"), attributes("P", "J", "blocks", "relation")),
    "comatrix": (lambda: fj.comatrix(finite()), attributes("charpoly", "coefficients", "method")),
    "assumptions": (lambda: fj.jordan_form(SPRING).assumptions, lambda found: list(map(as_sympy, found))),
    "long assumption": (unexpanded, as_sympy),
    "odd names": (with_odd_names, lambda form: (form.verify(), form.A.to_sympy())),
    "cases": (lambda: fj.jordan_cases(SPRING), lambda cases: [case.structure for case in cases]),
    "case": (lambda: fj.jordan_cases(SPRING)[1], attributes("structure", "equations")),
    "form of a case": (
        lambda: fj.jordan_cases([[0, 1], ["a^3 + b^3 + 1", 0]])[0].form,
        lambda f: (f.verify(), str(f.J)),
    ),
    "tolerance": (lambda: fj.Matrix([[0.1 + 0.2]], floats=1e-9), lambda a: str(fj.jordan_form(a))),
    "large": (lambda: fj.random_matrix(fj.GF(2), 170, seed=1), lambda a: a.rank()),
    "module": (lambda: fj.Module([finite(), finite().T]), lambda m: (m.generators, m.is_irreducible())),
    "module series": (lambda: fj.Module([finite()]).composition_series(), attributes("dimensions")),
    "centralizer": (lambda: fj.centralizer(finite()), lambda c: (c.dimension, c.order, len(c.basis()))),
    "components": (lambda: fj.primary_components(finite())[0], attributes("factor", "basis", "projector")),
    "series": (lambda: fj.composition_series(finite()), attributes("dimensions", "factors")),
    "cyclic": (lambda: fj.cyclic_subspace(finite(), [1, 0, 0]), attributes("minpoly", "basis")),
    "class": (lambda: list(fj.similarity_classes(fj.GF(3), 2))[3], lambda c: (c.size, c.representative())),
    "period": (lambda: fj.eventual_period(finite()), lambda period: (period.transient, period.period)),
    "all": (lambda: fj.all_matrices(fj.GF(2), 2)[3:9], list),
    "sample": (lambda: fj.random_matrices(fj.GF(4), 2, 5, seed=1), list),
    "tally": (lambda: fj.survey(fj.all_matrices(fj.GF(2), 2)), dict),
    "error": (raised, lambda error: (type(error), error.args)),
    "calls": (lambda: [fj.charpoly, fj.order, fj.survey, fj.matrix_exp, fj.Matrix.rank, fj.GF, fj.parse_matrix], list),
}

#: The kinds that no release has pickled yet.
NEW_RESULTS = {
    "polynomial matrix": (lambda: fj.PolyMatrix([["k*s^2", 1]], variable="s"), lambda m: (m, str(m))),
    "smith": (lambda: fj.smith_form([["s", 1], [0, "s"]]), attributes("diagonal", "D", "U", "V")),
    "smith of integers": (lambda: fj.smith_form([[2, 4], [6, 8]]), attributes("diagonal", "D", "U", "V")),
    "hermite": (lambda: fj.hermite_form([["k*x", 1], [1, 0]]), attributes("H", "U", "assumptions")),
    "kronecker": (lambda: fj.kronecker_form(CUBIC, A5[0]), attributes("canonical", "U", "V", "eigenvalues", "index")),
    "second order": (lambda: fj.solve_ode(fj.Poly("x^2 + k"), [1, 0], ["t"]), at(t=1, k=2)),
    "product": (lambda: fj.matrix_exp(CUBIC) @ fj.matrix_exp(CUBIC).T - fj.matrix_exp(CUBIC), at(t=1)),
}
RESULTS |= NEW_RESULTS


def fingerprints(fingerprint):
    """Return the hash under which a checkpoint knows each value, if a statistic has captured it."""
    made = {f"{name}: {kind}": value for name in MATRICES for kind, value in values(name).items()}
    made |= {name: RESULTS[name][0]() for name in CAPTURED}
    return {name: fingerprint(value) for name, value in made.items() if "SymPy" not in name}


CAPTURED = ["module", "centralizer", "components", "series", "cyclic", "class", "period", "all", "sample", "tally"]
CAPTURED += ["comatrix", "layout", "large", "calls"]


def released():
    """Return what the running release pickles. One that lacks a call has no sample of it."""
    samples = {"results": {}}
    for name in MATRICES:
        made = values(name)
        samples[name] = pickle.dumps(made), {kind: texts(value) for kind, value in made.items()}
    for name, (make, read) in RESULTS.items():
        with suppress(AttributeError, TypeError, fj.FieldJordanError):
            value = make()
            read(value)  # So that what it remembers is in the pickle too.
            samples["results"][name] = pickle.dumps(value)
    return samples


if __name__ == "__main__":
    with lzma.open(sys.argv[1], "wb") as file:
        pickle.dump(released(), file)
