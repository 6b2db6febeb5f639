"""A matrix over an extension as one over a subfield, and its image under the Frobenius map."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any, cast

from fieldjordan.core import limits
from fieldjordan.core.assembly import new_kernel, times_x_rows
from fieldjordan.core.builtin import BuiltInField, is_numbered, modulus_of
from fieldjordan.core.bulk import krylov
from fieldjordan.core.digits import representation
from fieldjordan.core.errors import CapabilityError, InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import E, Field, field_name, finite_order, same_field
from fieldjordan.core.indexing import is_single
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.maps import extends
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.scalars import integer, one, power
from fieldjordan.io.libraries.recognition import as_field
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import digits, prime_power
from fieldjordan_domains.rationals import QQ

#: About this many entries of the answer are built at a time.
_BATCH_ENTRIES = 2**22


def read_subfield(field: Field[Any], given: Field[Any] | NamedField | None) -> Field[Any]:
    """Return the subfield that a call names, by default the prime field, for `GF` or a number field."""
    modulus = modulus_of(field)
    assert modulus is not None
    subfield = modulus.field if given is None else as_field(given)
    if same_field(field, subfield) or extends(field, subfield):
        return subfield
    if isinstance(field, GF) and isinstance(subfield, GF) and field.characteristic == subfield.characteristic:
        if field.degree % subfield.degree == 0:
            return subfield
        reason = f": {subfield.degree} does not divide {field.degree}"
    elif field.characteristic != subfield.characteristic:
        reason = f": their characteristics are {subfield.characteristic} and {field.characteristic}"
    else:
        reason = ""
    raise InputError(f"{field_name(subfield)} is not a subfield of {field}{reason}. Name none for {modulus.field}")


def restrict_scalars(a: Matrix[Any], given: Field[Any] | NamedField | None) -> Matrix[Any]:
    """Return the matrix in which each entry is that of its multiplication, in the powers of the generator."""
    is_prime_field = a.field is QQ or finite_order(a.field) == a.field.characteristic
    has_index_one = is_prime_field if given is None else same_field(a.field, as_field(given))
    if has_index_one:
        return a
    if modulus_of(a.field) is None:
        a = _over_ours(a)
    field = a.field
    assert isinstance(field, BuiltInField)
    subfield = read_subfield(field, given)
    if same_field(field, subfield):
        return a
    minimal, whole_degree = _minimal_polynomial(field, cast(Hashable, subfield))
    (height, width), d = a.shape, minimal.degree
    kernel = new_kernel(subfield, height * d, width * d)
    if 0 in a.shape:
        return kernel.zeros(height * d, width * d)
    times_generator = times_x_rows(kernel, minimal)
    powers = krylov(kernel.units([0], d), times_generator, whole_degree)
    strips, batch = [], max(1, _BATCH_ENTRIES // (width * d * max(d, 64)))
    for start in range(0, height, batch):
        coordinates = field._coordinates(a[start : start + batch], kernel)
        # For each entry e in turn, the coordinates of e, e a, e a^2, ..., which are the columns of its block.
        columns = krylov(coordinates if d == whole_degree else coordinates @ powers, times_generator, d)
        strips += [columns[at : at + width * d].T for at in range(0, columns.shape[0], width * d)]
        report("Restricting scalars", start, height)
    return kernel.stack(strips)


@lru_cache(maxsize=64)
def _minimal_polynomial(field: Any, subfield: Any) -> tuple[Poly[Any], int]:
    """Return the generator's minimal polynomial over a subfield, and its degree over the prime field."""
    modulus: Poly[Any] = field.modulus
    if same_field(modulus.field, subfield):
        return modulus, modulus.degree
    factors = (f for f, _ in modulus.over(subfield).factor())
    return next(f for f in factors if not f.over(field)(field.generator)), modulus.degree


def _over_ours(a: Matrix[Any]) -> Matrix[Any]:
    """Return a matrix over a user's finite field as one over `GF`, where the ints of its elements are their digits."""
    field, order = a.field, finite_order(a.field)
    if order is None:
        cause = f"restrict_scalars needs a finite field or a NumberField, and the matrix is over {field_name(field)}"
        if isinstance(field, BuiltInField):
            raise InputError(f"{cause}. Go to one that holds the entries, with .over(K) or subs")
        raise CapabilityError(f"{cause}. Map the entries to one, with A.map(function, K)")
    p, k = prime_power(order, None)
    generator = field.element(p) if k > 1 else one(field)
    numbers = [[representation(e, field) for e in row] for row in a.tolist()]
    top = representation(power(field, generator, k), field)
    for number in {top, *(number for row in numbers for number in row)}:
        value = field.element(0)
        for digit in reversed(digits(number, p, k)):
            value = field.add(field.mul(value, generator), integer(field, digit))
        if value != field.element(number):
            raise CapabilityError(
                f"{field_name(field)} has no known basis: the digits of {quote(number)} in base {p} are not its"
                f" coefficients in the powers of element({p}). Map the entries to a GF, with A.map(function, K)"
            )
    ours = GF(p, k, irreducible_poly=Poly([*(-digit for digit in digits(top, p, k)), 1], GF(p)))
    return matrix_kernel(ours, max(a.shape)).from_ints(numbers, a.shape[1])


def frobenius(a: Matrix[E], k: int) -> Matrix[E]:
    """Return the matrix of the entries to the power p^k."""
    field, kernel, p = a.field, kernel_of(a), a.field.characteristic
    if not is_single(k):
        raise InputTypeError(f"the Frobenius map is applied a whole number of times, not {quote(k)}")
    if not p:
        raise InputError(f"{field_name(field)} has characteristic 0, so no Frobenius map. Use .over(GF(p)) first")
    k, order = int(k), finite_order(field)
    if order is not None:
        k %= prime_power(order, None)[1]
    elif k < 0:
        raise InputError(f"k must be at least 0 over {field_name(field)}, which is not known to be finite")
    elif k * p.bit_length() > limits.FIELD_BITS:
        raise LimitError(f"over {field_name(field)}, p^k may have {limits.FIELD_BITS} bits at most")
    if not k:
        return a
    exponent = p**k

    def image(e: Any) -> Any:
        return e**exponent if isinstance(field, BuiltInField) else power(field, e, exponent)

    numbers = kernel.to_array(a) if is_numbered(field) else None
    if numbers is None:
        return kernel.from_rows([list(map(image, row)) for row in a.tolist()], a.shape[1])
    import numpy as np

    distinct, places = np.unique(numbers, return_inverse=True)
    images = np.array([int(image(field.element(number))) for number in distinct.tolist()], numbers.dtype)
    return kernel.from_array(images[places].reshape(a.shape))
