"""The characteristic polynomial over a number field, from FLINT's over the integers or modulo primes.

A matrix comes as integer planes in an algebraic integer, so the coefficients are integer polynomials in it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm, prod
from typing import TYPE_CHECKING

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from fieldjordan.core.progress import report
from fieldjordan_domains.algebraic import crossovers
from fieldjordan_domains.algebraic.numbers.primes import Prime
from fieldjordan_domains.shared.remainders import balanced, combine

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField


def charpoly(field: NumberField, planes: Sequence[fmpq_mat]) -> list[fmpq_poly]:
    """Return the native coefficients, lowest first, given the planes as FLINT's rational matrices."""
    modulus, n, d = field._native_modulus, planes[0].nrows(), field.degree
    scale = modulus.denom()  # scale * generator is an algebraic integer.
    pairs = [(plane / scale**i).numer_denom() for i, plane in enumerate(planes)]
    denominator = fmpz(lcm(*(int(bottom) for _, bottom in pairs)))
    integers = [top * (denominator // bottom) for top, bottom in pairs]
    integral = fmpz_poly([(c * scale ** (d - i)).p for i, c in enumerate(modulus.coeffs())])
    bits = _bound(integers, _power_norms(integral)) if n > crossovers.SUBSTITUTION_TO_PRIMES_SIZE else 0
    primes = field._primes.split(bits // 61 + 1) if bits else None
    values = _by_substitution(integers) if primes is None else _by_primes(integers, primes, int(scale))
    inner = fmpq_poly([0, scale])
    return [fmpq_poly(value)(inner) % modulus / denominator ** (n - k) for k, value in enumerate(values)]


def _power_norms(modulus: fmpz_poly) -> list[int]:
    """Return how much each power of the root can lengthen a sum of absolute coefficients."""
    d, power, lengths = modulus.degree(), fmpz_poly([1]), []
    for _ in range(2 * d - 1):
        lengths.append(int(sum(map(abs, power.coeffs()))))
        power = power.left_shift(1) % modulus
    return [max(lengths[i : i + d]) for i in range(d)]


def _bound(planes: Sequence[fmpz_mat], weights: Sequence[int]) -> int:
    """Return bits, sign included, that hold each integer of the answer: the product of the rows' lengths bounds it."""
    lengths = [[sum(map(abs, row)) for row in plane.tolist()] for plane in planes]
    rows = (1 + sum(w * x for w, x in zip(weights, row, strict=True)) for row in zip(*lengths, strict=True))
    return int(prod(rows)).bit_length() + 1


def _by_substitution(planes: Sequence[fmpz_mat]) -> list[list[int]]:
    """Put a power of two for the root, so large that the digits of each coefficient are its unreduced polynomial."""
    width, total = _bound(planes, [1] * len(planes)) // 8 + 1, planes[-1]
    for plane in reversed(planes[:-1]):
        total = total * 256**width + plane
    count, half = total.nrows() * (len(planes) - 1) + 1, 256**width // 2
    offset = int.from_bytes(half.to_bytes(width, "little") * count, "little")  # Makes every digit positive.
    texts = [(int(c) + offset).to_bytes(width * count, "little") for c in total.charpoly().coeffs()]
    return [[int.from_bytes(t[at : at + width], "little") - half for at in range(0, len(t), width)] for t in texts]


def _by_primes(planes: Sequence[fmpz_mat], primes: Sequence[Prime], scale: int) -> list[list[int]]:
    """Interpolate between the roots modulo each prime."""
    n, d = planes[0].nrows(), len(planes)
    known, modulus = [0] * ((n + 1) * d), 1
    for done, prime in enumerate(primes):
        p, images, columns = prime.p, [nmod_mat(plane, prime.p) for plane in planes], []
        for q in prime.factors:
            root, total = -q[0] * scale, images[-1]
            for image in reversed(images[:-1]):
                total = total * root + image
            columns.append(total.charpoly().coeffs())
        table, weights = (nmod_mat(columns, p).transpose() * prime.backward), [pow(scale, -i, p) for i in range(d)]
        residues = [c * w for row in table.tolist() for c, w in zip(row, weights, strict=True)]
        known, modulus = combine(known, modulus, residues, p), modulus * p
        report("Characteristic polynomial", done + 1, len(primes))
    signed = balanced(known, modulus)
    return [signed[at : at + d] for at in range(0, len(signed), d)]
