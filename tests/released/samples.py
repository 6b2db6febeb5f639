"""The values whose pickles are kept beside this file. Running it under a release writes that release's file."""

import lzma
import pickle
import sys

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


if __name__ == "__main__":
    samples = {}
    for name in MATRICES:
        made = values(name)
        samples[name] = pickle.dumps(made), {kind: texts(value) for kind, value in made.items()}
    with lzma.open(sys.argv[1], "wb") as file:
        pickle.dump(samples, file)
