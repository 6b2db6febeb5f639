"""Modules with a known structure, and answers by brute force."""

from itertools import combinations, product

from fieldjordan import Matrix, Module
from tests.support import draw


def drawn(field, rows, columns, rng, density=1):
    zero = field.element(0)
    cells = [[draw(field, rng) if rng.random() < density else zero for _ in range(columns)] for _ in range(rows)]
    return Matrix(cells, field)


def hidden(module, rng):
    n = module.dimension
    while (s := drawn(module.field, n, n, rng)).rank() < n:
        pass
    inverse = s.inverse()
    return Module([inverse @ a @ s for a in module.generators])


def sparse_module(field, n, count, rng):
    """Few entries give every kind of module, where dense ones are nearly always irreducible."""
    density = rng.choice([0.1, 0.2, 0.3, 0.5])
    return hidden(Module([drawn(field, n, n, rng, density) for _ in range(count)]), rng)


def direct_sum(*modules):
    return Module([Matrix.block_diagonal(parts) for parts in zip(*(m.generators for m in modules), strict=True)])


def extension(below, above, rng):
    pairs = zip(below.generators, above.generators, strict=True)
    corner = below.field, below.dimension, above.dimension
    return Module([Matrix.block([[a, drawn(*corner, rng)], [0, b]]) for a, b in pairs])


def written_over_prime_field(generators):
    """Write each entry of GF(p^k) as a k by k matrix over GF(p)."""
    field = generators[0].field
    prime = type(field)(field.characteristic)

    def block(e):
        columns = [(e * field.generator**i).coefficients for i in range(field.degree)]
        return Matrix([[*map(int, c), *[0] * (field.degree - len(c))] for c in columns], prime).T

    return Module([Matrix.block([[block(e) for e in row] for row in a]) for a in generators])


def subspaces(field, n):
    """Yield the reduced basis of every subspace, as columns. The field's elements must be numbered."""
    yield Matrix.zeros(field, n, 0)
    for pivots in (p for d in range(1, n + 1) for p in combinations(range(n), d)):
        places = [(i, j) for i, pivot in enumerate(pivots) for j in range(pivot, n) if j not in pivots]
        for values in product(range(field.order), repeat=len(places)):
            cells = dict(zip(places, values, strict=True)) | dict.fromkeys(enumerate(pivots), 1)
            yield Matrix([[cells.get((i, j), 0) for j in range(n)] for i in range(len(pivots))], field).T


def is_invariant(module, basis):
    return all(basis.solve(a @ basis) is not None for a in module.generators)


def equations_of(m, n):
    """Return the matrix whose kernel is the X with A X = X B, read row by row."""
    left, right = (Matrix.identity(m.field, side.dimension) for side in (m, n))
    return Matrix.block([[a.kron(right) - left.kron(b.T)] for a, b in zip(m.generators, n.generators, strict=True)])
