"""Fields, planted matrices and a proof that uses nothing but a field's six members."""

from fractions import Fraction
from random import Random

import fieldjordan as fj
from fieldjordan.core.scalars import integer

PAPER_FIRST = [[3, -1, 1], [2, 0, 1], [1, -1, 2]]
PAPER_SECOND = [[3, 2, -2], [-1, 0, 1], [1, 1, 0]]
PAPER_SIXTH = [
    ["1", "-2", "4", "-2", "5", "-4"],
    ["0", "1", "5/2", "-7/2", "2", "-5/2"],
    ["1", "-5/2", "2", "-1/2", "5/2", "-3"],
    ["0", "-1", "9/2", "-7/2", "3", "-7/2"],
    ["0", "0", "2", "-2", "3", "-1"],
    ["1", "-3/2", "-1/2", "1", "3/2", "1/2"],
]


class Opaque:
    """An element with equality and nothing else: no hash, order or operators."""

    def __init__(self, value):
        self.value = value

    def __eq__(self, other):
        return self.value == other.value


class BareField:
    """GF(p) with the six members alone."""

    def __init__(self, p):
        self.characteristic = p

    def element(self, value):
        return value if isinstance(value, Opaque) else Opaque(value % self.characteristic)

    def add(self, a, b):
        return self.element(a.value + b.value)

    def neg(self, a):
        return self.element(-a.value)

    def mul(self, a, b):
        return self.element(a.value * b.value)

    def inv(self, a):
        return Opaque(pow(a.value, -1, self.characteristic))


class OwnFiniteField(BareField):
    @property
    def order(self):
        return self.characteristic

    def random_element(self, rng):
        return Opaque(rng.randrange(self.characteristic))


class Fractions:
    """QQ with the six members alone."""

    characteristic = 0

    def element(self, value):
        return Fraction(value)

    def add(self, a, b):
        return a + b

    def neg(self, a):
        return -a

    def mul(self, a, b):
        return a * b

    def inv(self, a):
        return 1 / a

    def __repr__(self):
        return "Fractions"


FIELD_NAMES = [
    "QQ",
    "GF(2)",
    "GF(3)",
    "GF(13)",
    "GF(65521)",
    "GF(2^61 - 1)",
    "GF(2^255 - 19)",
    "GF(4)",
    "GF(9)",
    "GF(2^8, a^8 + a^4 + a^3 + a + 1)",
    "GF(3^20)",
    "QQ(a, a^2 - 2)",
    "QQ(a, a^3 - a - 1)",
    "galois",
    "own",
    "sympy",
]


def field_named(name):
    if name == "galois":  # These two compute in libraries that share no code with our kernels.
        import galois

        return fj.GaloisField(galois.GF(5, compile="python-calculate"))
    if name == "sympy":
        import sympy

        return fj.SymPyField(sympy.QQ.algebraic_field(sympy.sqrt(2)))
    return OwnFiniteField(3) if name == "own" else fj.parse_field(name)


def draw(field, rng):
    if hasattr(field, "random_element") and field.characteristic:
        return field.random_element(rng)
    value = integer(field, rng.randint(-3, 3))
    for generator in getattr(field, "generators", {}).values():
        value = field.add(value, field.mul(generator, field.element(rng.randint(-1, 1))))
    return value


def irreducible(field, degree, rng):
    while True:
        q = fj.Poly([*(draw(field, rng) for _ in range(degree)), 1], field)
        if fj.elementary_divisors(block_rows([(q, 1)], field), field) == ((q, 1),):
            return q


def block_rows(blocks, field, corner=False):
    n = sum(q.degree * e for q, e in blocks)
    rows, start = [[field.element(0)] * n for _ in range(n)], 0
    for q, e in blocks:
        d = q.degree
        for k in range(d * e):
            i, place = start + k, k % d
            rows[i][i - place + d - 1] = field.neg(q.coefficients[place])
            if place:
                rows[i][i - 1] = field.element(1)
            if k >= d and not corner:
                rows[i - d][i] = field.element(1)
            if k >= d and corner and place == d - 1:
                rows[i - place - d][i] = field.element(1)
        start += d * e
    return rows


def planted(blocks, field, seed=0):
    """Return a matrix with these elementary divisors, in a basis that hides them."""
    rng, rows = Random(seed), block_rows(blocks, field)
    n = len(rows)
    for _ in range(3 * n if n > 1 else 0):
        i, j = rng.sample(range(n), 2)
        c = draw(field, rng) if field.characteristic > 2 else field.element(1)
        rows[i] = [field.add(x, field.mul(c, y)) for x, y in zip(rows[i], rows[j], strict=True)]
        for row in rows:
            row[j] = field.add(row[j], field.neg(field.mul(c, row[i])))
    return fj.Matrix(rows, field)


def plain_product(a, b, field):
    product = [[field.element(0)] * len(b[0]) for _ in a]
    for i, row in enumerate(a):
        for c, other in zip(row, b, strict=True):
            product[i] = [field.add(x, field.mul(c, y)) for x, y in zip(product[i], other, strict=True)]
    return product


def plain_is_invertible(rows, field):
    rows = [list(row) for row in rows]
    while rows:
        top = next((i for i, row in enumerate(rows) if row[0] != field.element(0)), None)
        if top is None:
            return False
        pivot = rows.pop(top)
        scale = field.neg(field.inv(pivot[0]))
        factors = [field.mul(row[0], scale) for row in rows]
        rows = [
            [field.add(x, field.mul(c, y)) for x, y in zip(row[1:], pivot[1:], strict=True)]
            for row, c in zip(rows, factors, strict=True)
        ]
    return True


def prove(form):
    """Check a form without any of the library's matrix arithmetic."""
    field, a, p, j = form.field, form.A.tolist(), form.P.tolist(), form.J.tolist()
    assert j == block_rows(form.blocks, field, corner=form.kind == "pseudo")
    assert plain_product(a, p, field) == plain_product(p, j, field)
    assert plain_is_invertible(p, field)


class Four:
    """GF(4) on the ints 0 to 3, as in the manual."""

    characteristic, order = 2, 4

    def element(self, value):
        if value not in range(4):
            raise ValueError("it is not 0, 1, 2 or 3")
        return value

    def add(self, a, b):
        return a ^ b

    def neg(self, a):
        return a

    def mul(self, a, b):
        return a and b and (a + b - 2) % 3 + 1

    def inv(self, a):
        return (1 - a) % 3 + 1

    def random_element(self, rng):
        return rng.randrange(4)

    def sort_key(self, a):
        return a
