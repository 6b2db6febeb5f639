"""python-flint's contexts, matrices, polynomials and elements as ours, and ours as its."""

import gc
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import modulus_way_out
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.convert import to_fmpq

CONTEXTS = (flint.fmpz_mod_ctx, flint.fq_default_ctx)
MODULAR_MATRICES = (flint.nmod_mat, flint.fmpz_mod_mat)
_RATIONAL = (flint.fmpz_mat, flint.fmpq_mat, flint.fmpz_poly, flint.fmpq_poly)

#: The fields that last came as an `fmpz_mod` or `fq_default` type, with that context. Answers go back in it.
_contexts: dict[GF, Any] = {}


def prime_field(modulus: int) -> GF:
    """Return the integers modulo a prime, or raise. `GF(9)` is another ring than the integers modulo 9."""
    if modulus < 2 or not flint.fmpz(modulus).is_probable_prime():
        raise InputError(
            f"the integers modulo {quote(modulus)} are no field, since that is no prime",
            *modulus_way_out(modulus),
            ". For a field of a prime power's order, use fieldjordan's GF",
        )
    return GF(modulus)


def field_of(context: Any) -> GF:
    """Return the field of an `fmpz_mod_ctx` or an `fq_default_ctx`, on the same modulus."""
    if isinstance(context, flint.fmpz_mod_ctx):
        field = prime_field(int(context.modulus()))
    else:
        prime = prime_field(int(context.characteristic()))
        modulus = poly([prime.element(int(c)) for c in context.modulus().coeffs()], prime)
        field = GF(prime.order, modulus.degree, irreducible_poly=modulus)
    _contexts[field] = context
    return field


def _field_around(value: Any) -> GF:
    """Return the field of a modular matrix, polynomial or element."""
    if isinstance(value, flint.nmod | flint.nmod_mat | flint.nmod_poly):
        field = prime_field(int(value.modulus()))
        _contexts.pop(field, None)
        return field
    if isinstance(value, flint.fq_default_poly):
        return field_of(value.context().base_field())
    if isinstance(value, flint.fmpz_mod_mat | flint.fmpz_mod_poly):
        return field_of(flint.fmpz_mod_ctx(value.modulus()))
    for context in gc.get_referents(value):  # An element has no method that gives its context.
        if isinstance(context, CONTEXTS):
            return field_of(context)
    raise InputTypeError(f"FLINT's {type(value).__name__} is not over an exact field that fieldjordan reads")


def _number(value: Any, p: int) -> int:
    if isinstance(value, flint.fq_default):
        return sum(int(digit) * p**i for i, digit in enumerate(value.to_list()))
    return int(value)


def element_of(value: Any) -> Any:
    """Return a scalar as an int, a fraction or an element of ours."""
    if isinstance(value, flint.fmpz | flint.fmpq):
        return int(value) if isinstance(value, flint.fmpz) else Fraction(int(value.p), int(value.q))
    field = _field_around(value)
    return field.element(_number(value, field.characteristic))


def content(data: Any, rows: Sequence[Sequence[Any]]) -> tuple[Field[Any] | None, list[list[Any]]]:
    """Return the field of a matrix or a polynomial, and these entries of it as ints or fractions."""
    if isinstance(data, _RATIONAL):
        return None, [list(map(element_of, row)) for row in rows]
    field = _field_around(data)
    return field, [[_number(e, field.characteristic) for e in row] for row in rows]


def _prime_context(field: GF) -> Any:
    """Return the `fmpz_mod_ctx` in which a prime field's answers go back, or None for FLINT's types of one word."""
    if isinstance(_contexts.get(field), flint.fmpz_mod_ctx) or field.order >= 2**64:
        return flint.fmpz_mod_ctx(field.order)
    return None


def matrix_to_flint(a: Matrix[Any]) -> object:
    """Return an `fmpq_mat`, an `nmod_mat` or an `fmpz_mod_mat`."""
    field: object = a.field
    entries = [e for row in a.tolist() for e in row]
    if field is QQ:
        return flint.fmpq_mat(*a.shape, list(map(to_fmpq, entries)))
    if not isinstance(field, GF) or field.degree > 1:
        raise InputTypeError(
            f"python-flint has matrices over QQ and GF(p) only, and this one is over {field_name(field)}"
        )
    context, numbers = _prime_context(field), list(map(int, entries))
    return (
        flint.nmod_mat(*a.shape, numbers, field.order)
        if context is None
        else flint.fmpz_mod_mat(*a.shape, numbers, context)
    )


def poly_to_flint(f: Poly[Any]) -> object:
    """Return an `fmpq_poly`, an `nmod_poly`, an `fmpz_mod_poly` or an `fq_default_poly`."""
    field: object = f.field
    if field is QQ:
        return flint.fmpq_poly(list(map(to_fmpq, f.coefficients)))
    if not isinstance(field, GF):
        raise InputTypeError(
            f"python-flint has polynomials over QQ and GF only, and this one is over {field_name(field)}"
        )
    if field.degree > 1:
        extension = _contexts.get(field, field._arithmetic.context)
        ring: Any = flint.fq_default_poly_ctx(extension)
        return ring([extension(list(c.coefficients)) for c in f.coefficients])
    context = _prime_context(field)
    numbers: list[Any] = list(map(int, f.coefficients))
    return flint.nmod_poly(numbers, field.order) if context is None else flint.fmpz_mod_poly_ctx(context)(numbers)
