"""A k-th root of a matrix over a finite field: find the blocks of one, and conjugate its power to the matrix."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import gcd
from random import Random
from typing import Any

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.chain import chain
from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.arithmetic.cyclic_groups import field_root, random_residue
from fieldjordan.arithmetic.cyclotomic import divisors
from fieldjordan.arithmetic.factoring import read_primes, remove
from fieldjordan.core.bulk import coefficient_rows, first_relation, krylov, stack, sweep_of, unit_rows
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Entry, Field
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.rational import pseudo_rational_form
from fieldjordan.forms.similarity import similarity
from fieldjordan.io.arguments import natural, require_finite
from fieldjordan.io.matrices import square_matrix


def matrix_root(
    A: Matrix[Entry] | RawMatrix,
    k: int,
    field: Field[Entry] | NamedField | None = None,
    *,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> Matrix[Entry] | None:
    """Return an X over the same finite field with X^k = A, or None if there is none.

    A may be singular, and the characteristic may divide k. X is one of many, and need not be a polynomial in A.

    Args:
        A: A square `Matrix`, or data for one.
        k: An integer of at least 1.
        field: The field of the data. By default, the data's own.
        primes: Primes of a huge k. They are needed only if the call raises `FactoringError`.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `Matrix`, proved, or None.

    Raises:
        InputError: A is not square, the field is infinite, or k is less than 1.
        CapabilityError: The field is your own, and does not say that it is finite.
        FactoringError: The answer needs the primes of a number that does not factor. Pass them as `primes`.

    See Also:
        `discrete_log`; `matrix_sqrt` in characteristic 0.

    >>> from fieldjordan import GF, matrix_root
    >>> x = matrix_root([[3, 0], [0, 3]], 2, GF(7))
    >>> (x @ x).tolist(), matrix_root([[3]], 2, GF(7))
    ([[3, 0], [0, 3]], None)
    """
    with Job():
        a: Matrix[Any] = square_matrix(A, field, floats)
        k, hints = natural(k, "k", 1), read_primes(primes)
        q, p = require_finite(a.field, "matrix_root"), a.field.characteristic
        if k == 1 or not a.shape[0]:
            return a
        plans = []
        for f, exponents in exponents_by_factor(pseudo_rational_form(a).blocks):
            is_nilpotent = f == monomial(a.field, 1)
            degree = 1 if is_nilpotent else _least_degree(f, q, k, gcd(*Counter(exponents).values()))
            if degree is None:
                return None
            lengths = _joined(exponents[::degree], k if is_nilpotent else p ** remove(k, p)[1])
            if lengths is None:
                return None
            plans.append((f, is_nilpotent, degree, lengths))
        blocks = []
        for f, is_nilpotent, degree, lengths in plans:
            factor = f if is_nilpotent else _root_polynomial(f, q, k, degree, hints)
            blocks += [Block(factor, length) for length in lengths]
        model = block_matrix(kernel_of(a), blocks, "identity")
        basis = similarity(a, model**k)
        if basis is None or (root := basis @ model @ basis.inverse()) ** k != a:
            raise VerificationError("the k-th power of the root that was found is not A")
        return root


def _joined(lengths: Sequence[int], count: int) -> list[int] | None:
    """Return the blocks of a nilpotent matrix whose power to `count` has these falling ones, or None.

    The power cuts a block into `count` blocks, some perhaps empty, whose lengths differ by at most 1. If any grouping
    undoes that, grouping them in their order does.
    """
    groups = [lengths[start : start + count] for start in range(0, len(lengths), count)]
    if any(group[0] - (group[-1] if len(group) == count else 0) > 1 for group in groups):
        return None
    return [sum(group) for group in groups]


def _least_degree(f: Poly[E], q: int, k: int, copies: int) -> int | None:
    """Return the least degree t in which a root of f has a k-th root, or None unless t divides `copies`.

    The power of a block for a k-th root of degree t is t equal sets of blocks for f. The least order of a k-th root
    divides the order of every other, so the least degree divides every other too, and no other root does better.
    """
    x, size = monomial(f.field, 1), q**f.degree
    for t in divisors(copies):
        units = size**t - 1
        if pow(x, units // gcd(k, units) % (size - 1), f) == x**0:
            return t
    return None


def _root_polynomial(f: Poly[E], q: int, k: int, degree: int, hints: tuple[int, ...]) -> Poly[E]:
    """Return the minimal polynomial of a k-th root of a root of f, in the extension of this degree."""
    modulus, root_of_f = (f, monomial(f.field, 1) % f) if degree == 1 else _extension(f, degree)
    root = field_root(root_of_f, k, modulus, q**modulus.degree - 1, hints)
    powers = [root**0]
    for _ in range(modulus.degree):
        powers.append(powers[-1] * root % modulus)
    return first_relation(sweep_of(coefficient_rows(Matrix.companion(modulus), powers, modulus.degree)))


def _extension(f: Poly[E], degree: int) -> tuple[Poly[E], Poly[E]]:
    """Return an irreducible polynomial of `degree` times f's degree, and a root of f modulo it.

    It is the norm of a random monic polynomial over K[x]/(f). Half the extension's elements or more generate it over
    K, so a draw succeeds with a probability of at least 1 / (2 degree).
    """
    rng, d, n = Random(0), f.degree, f.degree * degree
    times_x = Matrix.block_diagonal([Matrix.companion(f).T] * degree)
    start, shifts = unit_rows(times_x, [0]), unit_rows(times_x, range(d, n))
    while True:
        coefficients = coefficient_rows(times_x, [random_residue(monomial(f.field, n), rng)], n)
        times_y = stack([shifts, krylov(coefficients, times_x, d)])
        powers = chain(start, times_y, n)
        if powers.order.degree == n and powers.order.is_irreducible():
            root = sweep_of(stack([powers.rows, start @ times_x])).relations()
            return powers.order, poly(root[0], f.field)
