"""The fields and matrices of galois, SymPy and python-flint go in, and the answer comes back exactly in each."""

import inspect
import pickle
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction

import flint
import galois
import numpy as np
import pytest
import sympy
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.matrices import DomainMatrix

import fieldjordan as fj
from fieldjordan import GF, QQ, GaloisField, Matrix, Poly, SymPyField

k, w, x = sympy.symbols("k w x")
ROOT = sympy.sqrt(2)
ROWS = [[0, 2, 1, 0], [1, 0, 0, 1], [0, 0, 0, 2], [0, 0, 1, 0]]
DOMAINS = [
    sympy.QQ,
    sympy.QQ_I,
    sympy.GF(7),
    sympy.GF(2**89 - 1),
    *map(sympy.QQ.algebraic_field, (ROOT, -ROOT, ROOT / 3 + 1, sympy.CRootOf(x**3 - x - 1, 2))),
    sympy.QQ.algebraic_field(ROOT, sympy.I),
    sympy.QQ.cyclotomic_field(5),
    sympy.QQ.frac_field(w, k),
    sympy.ZZ.frac_field(k),
    sympy.QQ.algebraic_field(ROOT).frac_field(k),
    sympy.QQ.frac_field(sympy.sin(k), sympy.cos(w)),
    FiniteExtension(sympy.Poly(x**2 + 1, x, modulus=3)),
    FiniteExtension(sympy.Poly(x**2 - 2, x, domain=sympy.QQ)),
]


def an_element(domain):
    """Return an element that uses all that the domain adds to its prime field."""
    if domain.is_AlgebraicField:
        return domain([sympy.QQ(1, 2), 1])
    if domain.is_FractionField:
        inner = domain.convert_from(an_element(domain.domain), domain.domain) if domain.domain.is_Field else domain.one
        return (domain.gens[0] ** 2 + inner) / (domain.gens[-1] * 2 + 3)
    return domain.generator if isinstance(domain, FiniteExtension) else domain(1, 2) if domain.is_QQ_I else domain(5)


def matrix_over(domain):
    rows = [[domain.convert(e) for e in row] for row in ROWS]
    rows[0][3] = an_element(domain)
    return DomainMatrix(rows, (4, 4), domain)


@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_a_form_comes_back_in_the_users_domain_from_our_kernels_and_from_sympys_arithmetic(domain):
    theirs = matrix_over(domain)
    ours, computing = Matrix(theirs), Matrix(theirs, SymPyField(domain))
    assert ours == Matrix(theirs.to_list(), domain) and (ours.to_domain_matrix() - theirs).is_zero_matrix
    forms = [fj.rational_jordan_form(a) for a in (ours, computing)]
    for form in forms:
        p, j = form.P.to_domain_matrix(), form.J.to_domain_matrix(domain)
        assert p.domain == domain and (theirs * p - p * j).is_zero_matrix and p.charpoly()[-1]
    assert domain.of_type(forms[1].P[0, 0])
    assert sorted((q.degree, e) for q, e in forms[0].blocks) == sorted((q.degree, e) for q, e in forms[1].blocks)


@pytest.mark.parametrize("domain", DOMAINS[:9], ids=str)
def test_an_entry_keeps_its_complex_value(domain):
    e = an_element(domain)
    value = Matrix([[e]], domain).to_sympy()[0]
    assert (
        (value - domain.to_sympy(e)) % domain.mod == 0
        if domain.is_FiniteField
        else abs((value - domain.to_sympy(e)).n()) < 1e-9
    )
    f = sympy.Poly.from_list([domain.one, e], x, domain=domain)
    assert Poly(f, domain) == Poly([e, 1], domain) == Poly(domain[x].ring.from_list([domain.one, e]))


@pytest.mark.parametrize("field", ["QQ", "GF(5)", "GF(9)", "QQ(I)", "QQ(a, a^3 - 2)", "QQ(sqrt(3))(k)"])
def test_a_field_of_ours_has_an_equal_domain(field):
    a = Matrix([[1, "1/2"], [sum(fj.parse_field(field).generators.values()) or 2, 1]], field)
    theirs = a.to_domain_matrix()
    assert (a @ a).to_domain_matrix(theirs.domain) == theirs * theirs


def test_data_over_a_ring_takes_its_fractions_and_goes_back():
    for ring, entry in ((sympy.ZZ, 3), (sympy.ZZ_I, 1 + sympy.I), (sympy.QQ[k], k / 2), (sympy.EX, sympy.exp(k))):
        theirs = DomainMatrix([[ring.from_sympy(sympy.sympify(entry))]], (1, 1), ring)
        assert Matrix(theirs).to_sympy()[0] == entry and Matrix(theirs).to_domain_matrix(ring) == theirs
    with pytest.raises(fj.InputError, match="row 1, column 2"):
        Matrix([[1, "1/2"]]).to_domain_matrix(sympy.ZZ)


@pytest.mark.parametrize(
    ("field", "words"),
    [
        (sympy.ZZ, "no field"),
        (sympy.QQ[k], "no field"),
        (sympy.GF(9), "modulo 9"),
        (flint.fmpz_mod_ctx(9), "modulo 9"),
        (sympy.RR, "exactly"),
        (sympy.EX, "exactly"),
        (sympy.QQ.algebraic_field((sympy.Poly(x**4 - 4), ROOT)), "reducible"),
        (FiniteExtension(sympy.Poly(x**2 + 1, x, modulus=5)), "reducible"),
        ("ZZ", "not a field"),
        (int, "class"),
    ],
    ids=str,
)
def test_what_is_no_exact_field_is_refused_by_name(field, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        Matrix(ROWS, field)


def test_data_that_carries_another_field_is_refused():
    nine, other = flint.fq_default_ctx(3, 2), GF(9, irreducible_poly="x^2 + 1")
    for data, field in (
        (flint.nmod_mat(ROWS, 5), "GF(7)"),
        (flint.nmod_mat(ROWS, 4), None),
        (flint.arb_mat(ROWS), None),
        (matrix_over(sympy.GF(7)), QQ),
        (matrix_over(sympy.GF(7)), SymPyField(sympy.GF(5))),
        (DomainMatrix([[sympy.RR(1)]], (1, 1), sympy.RR), None),
        ([[flint.nmod(1, 5)]], GF(7)),
        ([[sympy.GF(5)(1)]], SymPyField(sympy.GF(7))),
        ([[nine.gen()]], other),
        ([[an_element(DOMAINS[4])]], None),
        ([[an_element(DOMAINS[4])]], sympy.QQ.algebraic_field(sympy.sqrt(3))),
        ([[an_element(DOMAINS[4])]], SymPyField(sympy.QQ.algebraic_field(sympy.sqrt(3)))),
        (galois.GF(5)(ROWS), GaloisField(galois.GF(7))),
    ):
        with pytest.raises(fj.FieldJordanError):
            Matrix(data, field)


def test_flints_matrices_and_polynomials_come_back_in_their_own_types():
    short, long, nine = flint.fmpz_mod_ctx(7), flint.fmpz_mod_ctx(2**127 - 1), flint.fq_default_ctx(3, 2, "b")
    for theirs in (
        flint.fmpq_mat(ROWS) / 3,
        *(flint.fmpz_mod_mat(ROWS, c) for c in (short, long)),
        flint.nmod_mat(ROWS, 7),
    ):
        p, j = (m.to_flint() for m in fj.rational_jordan_form(theirs))
        assert type(p) is type(theirs) and theirs * p == p * j and p.det()
        f = theirs.charpoly()
        assert Poly(f) == fj.charpoly(theirs) and Poly(f).to_flint() == f
    f = flint.fq_default_poly_ctx(nine)([nine.gen(), 1])
    assert Poly(f) == Poly(["a", 1], GF(9)) == Poly([nine.gen(), 1]) and Poly(f).to_flint() == f
    assert Matrix(flint.fmpz_mat(0, 3)).shape == (0, 3) and Matrix([[1]], GF(7)) * flint.nmod(3, 7) == Matrix(
        [[3]], GF(7)
    )


def test_every_call_takes_another_librarys_field():
    values = {"A": [[1, 1], [0, 1]], "B": [[1, 2], [0, 1]], "n": 2, "count": 1, "k": 2, "v": [0, 1], "text": "[[1]]"}
    values |= {"f": [2, 1, 1], "matrices": [[[1]]], "generators": [[[1]]], "syntax": "gap", "seed": 1}
    tried = 0
    for name in fj.__all__:
        call = getattr(fj, name)
        parameters = inspect.signature(call).parameters if inspect.isfunction(call) else {}
        place = next((p for p in ("field", "F", "K") if p in parameters), None)
        needed = {p for p, info in parameters.items() if info.default is info.empty and p != place}
        if place is None or not needed <= set(values) or name.startswith("plot"):
            continue
        arguments = {p: values[p] for p in needed | ({"seed", "n"} & set(parameters) if "random" in name else set())}

        def outcome(field, call=call, arguments=arguments, place=place):
            try:
                result = call(**arguments, **{place: field})
            except fj.FieldJordanError as error:
                return str(error)
            return list(result) if inspect.isgenerator(result) else repr(result) if call is fj.classify else result

        given = ("GF(3)", galois.GF(3), sympy.GF(3), flint.fmpz_mod_ctx(3))
        assert all(outcome(field) == outcome(GF(3)) for field in given), name
        tried += 1
    assert tried > 35
    a = Matrix([[1]])
    assert a.over("GF(3)") == Matrix.identity(sympy.GF(3), 1) != Matrix.zeros("GF(3)", 1, 1) == 0
    assert fj.FunctionField("t", base=galois.GF(3)) == fj.parse_field("GF(3)(t)") and Poly("x").over(
        "GF(2)"
    ).field == GF(2)
    assert fj.matrix_exp([["k"]], "QQ(k)") == fj.matrix_exp([["k"]]) and fj.Module([[[1]]], "GF(2)").field == GF(2)


def test_recognising_a_field_loads_no_library():
    code = """
import sys, flint, fieldjordan as fj
fj.rational_jordan_form(flint.nmod_mat([[1, 1], [0, 1]], 7)).P.to_flint(), fj.charpoly([["1/2"]], "GF(9)")
print(*{"galois", "sympy", "numpy", "numba"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "\n"


def test_sympys_own_ground_types_work_too():
    code = """
import sympy, fieldjordan as fj
from sympy.polys.matrices import DomainMatrix
for domain in (sympy.QQ, sympy.GF(7), sympy.QQ.algebraic_field(sympy.sqrt(2)), sympy.QQ.frac_field("k")):
    a = DomainMatrix.from_list([[0, 2], [1, 0]], domain) * (domain.one / domain.convert(3))
    for given in (fj.Matrix(a), fj.Matrix(a.to_list(), domain), fj.Matrix(a, fj.SymPyField(domain))):
        p, j = (m.to_domain_matrix() for m in fj.rational_jordan_form(given))
        assert a * p == p * j
"""
    subprocess.run([sys.executable, "-c", f"import os; os.environ['SYMPY_GROUND_TYPES'] = 'python'{code}"], check=True)


def test_a_galois_field_computes_in_galois_and_keeps_its_entries_safe(monkeypatch):
    nine = galois.GF(9, irreducible_poly="x^2 + 1", compile="python-calculate")
    field, array = GaloisField(nine), nine.Random((6, 6), seed=1)
    a = Matrix(array, field)
    form = fj.rational_jordan_form(a)
    assert type(form.P[0, 0]) is nine and form.method == "hessenberg"
    assert np.array_equal(form.J.to_galois(), fj.rational_jordan_form(array).J.to_galois())
    assert Matrix(list(map(list, array)), field) == a and Poly(galois.Poly(array[0]), field).to_galois() == galois.Poly(
        array[0]
    )
    for entry in (a[0, 0], a.trace(), *fj.charpoly(a).coefficients, Matrix.zeros(field, 1, 1).det()):
        with suppress(ValueError):
            entry += nine(1)
    assert fj.rational_jordan_form(a) == form == pickle.loads(pickle.dumps(form))
    with pytest.raises(fj.InputError, match="ambiguous"):
        a * 4
    large = GF(2**63).galois
    monkeypatch.setattr(large, "_ufunc_mode", "jit-calculate")
    with pytest.raises(fj.InputError, match="overflows"):
        GaloisField(large)


@pytest.mark.parametrize("domain", [DOMAINS[i] for i in (2, 4, 14)], ids=str)
def test_a_sympy_field_keeps_the_laws(domain):
    fj.check_field(SymPyField(domain))


def test_a_sympy_field_reads_text_and_gives_each_fraction_one_spelling():
    field = SymPyField(sympy.QQ.algebraic_field(ROOT).frac_field(k))
    assert Matrix([["1/(2*k + 2)"]], field) == Matrix([["sqrt(2)/(k + 1)"]], field) / "sqrt(8)"
    assert Matrix([["k/2 + sqrt(8)", 0.5]], field) == Matrix([[k / 2 + 2 * ROOT, Fraction(1, 2)]], field)


def test_small_conveniences():
    a = Matrix([[1, 2], [0, 3]], GF(7))
    assert (GF(7).zero, GF(7).one, GF(7)(10), GF(4)("a + 1"), QQ("1/2")) == (0, 1, 3, 3, Fraction(1, 2))
    assert a.map(lambda e: 2 * e) == a + a and a - a == 0 != a and a - a != 1 and a - a == GF(7).zero
    assert a.map(int, QQ) == Matrix([[1, 2], [0, 3]]) and Matrix([[2]]).map(lambda e: f"sqrt({e})") == Matrix(
        [["sqrt(2)"]]
    )
    for make in (
        lambda: fj.centralizer(a),
        lambda: fj.centralizer(a).basis(),
        lambda: fj.primary_components(a),
        lambda: fj.random_matrices(GF(2), 2, 3, seed=1),
        lambda: fj.jordan_form([[1, 1], [1, 1]]).orthonormal(),
        lambda: fj.jordan_form(a).explain(),
        lambda: fj.jordan_cases([["k"]]),
    ):
        assert make() == make() != fj.centralizer(a.T)


@pytest.mark.parametrize("is_extended", [False, True])
@pytest.mark.parametrize("constants", [sympy.ZZ, sympy.QQ, sympy.QQ_I])
def test_equal_fractions_of_a_sympy_field_make_equal_matrices(constants, is_extended):
    fractions = constants.frac_field(k)
    domain = FiniteExtension(sympy.Poly(w**2 - 3, w, domain=fractions)) if is_extended else fractions
    spellings = [1 / (1 - k), -1 / (k - 1), "2/(2 - 2*k)", domain.from_sympy(1 / (1 - k))]
    first, *others = (Matrix([[entry]], SymPyField(domain)) for entry in spellings)
    assert all(other == first for other in others) and first @ first**0 == first
    assert first * sympy.Rational(1, 3) + first * sympy.Rational(2, 3) == first


@pytest.mark.parametrize(
    ("coefficients", "words"),
    [
        (sympy.RR, "what is zero"),
        (sympy.EX, "what is zero"),
        (sympy.EX.frac_field(k), "what is zero"),
        (sympy.GF(9), "integers modulo 9"),
        (sympy.GF(3).frac_field(k), "not reliable"),
    ],
)
def test_an_extension_is_refused_where_its_coefficients_are(coefficients, words):
    with pytest.raises(fj.InputError, match=words):
        Matrix([[1]], FiniteExtension(sympy.Poly(x**2 + 1, x, domain=coefficients)))


@pytest.mark.parametrize(("source", "target"), [(sympy.GF(7), sympy.GF(5)), (sympy.QQ, sympy.RR)])
def test_a_sympy_fields_matrix_is_not_rounded_or_reduced_again(source, target):
    with pytest.raises(fj.InputError, match="no exact map"):
        Matrix([["1/3"]], SymPyField(source)).to_domain_matrix(target)


@pytest.mark.parametrize("coefficients", [sympy.QQ.frac_field(w), sympy.ZZ[w]])
def test_a_matrix_comes_back_in_a_fraction_field_over_another(coefficients):
    domain, entry = coefficients.frac_field(k), (k + 2) / (3 * w * k - 1)
    back = Matrix([[entry]], domain).to_domain_matrix()
    assert back.domain == domain and sympy.cancel(back.to_Matrix()[0] - entry) == 0


@pytest.mark.parametrize("generators", [(sympy.sin(k), sympy.cos(k)), (ROOT,), (k, sympy.sqrt(k))])
def test_a_fraction_field_whose_generators_may_be_related_is_refused(generators):
    with pytest.raises(fj.InputError, match="independent"):
        fj.Matrix([[1]], sympy.QQ.frac_field(*generators))


def test_a_polynomial_over_an_extension_in_x_prints_in_another_variable():
    field = fj.SymPyField(FiniteExtension(sympy.Poly(x**2 - 2, x, domain=sympy.QQ)))
    assert str(fj.charpoly([[x]], field)).startswith("x1 ")
