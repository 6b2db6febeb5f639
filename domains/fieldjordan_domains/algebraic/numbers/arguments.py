"""The arguments of `NumberField`: its polynomial, and the approximate value of its root."""

import cmath
import numbers
from typing import Any

from flint import fmpq, fmpq_poly

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import same_field
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan.core.text.evaluation import NotArithmeticError, parse_polynomial, rational_value
from fieldjordan.core.text.parser import Name, parse_expression
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy, skeleton

CONSTANTS = ("I", "pi")


def read_modulus(given: Any) -> tuple[fmpq_poly, str] | None:
    """Return a monic FLINT polynomial and the generator's name, or None where the argument is a number."""
    if isinstance(given, Poly):
        if not same_field(given.field, QQ):
            raise InputTypeError(f"a number field's modulus must be over QQ, not over {given.field}")
        f, name = given, "a"
    elif isinstance(given, str):
        leaves = skeleton(parse_expression(given))[1]
        if not any(isinstance(leaf, Name) and leaf.name not in CONSTANTS for leaf in leaves):
            return None
        f, name = parse_polynomial(given, QQ)
    elif is_sympy(given) and given.free_symbols:
        from fieldjordan_domains.algebraic.symbolic import to_text

        return read_modulus(to_text(given.as_expr()))
    else:
        return None
    if f.degree < 1:
        raise InputError(f"a number field's modulus must have degree at least 1, and {quote(given)} does not")
    return poly_storage(f.monic()), "a" if name == "x" else name


def read_root(root: Any) -> tuple[fmpq, fmpq]:
    """Return the real and imaginary parts, as FLINT rationals, of a number or of a text such as "0.3 - 1.2*I"."""
    if isinstance(root, str):
        try:
            value = rational_value(parse_expression(root))
            return fmpq(value.numerator, value.denominator), fmpq(0)
        except NotArithmeticError:
            f, name = parse_polynomial(root, QQ)
        if name == "I" and f.degree < 2:
            return poly_storage(f)[0], poly_storage(f)[1]
    elif isinstance(root, numbers.Complex) or (is_sympy(root) and root.is_number):
        point = complex(root)
        if cmath.isfinite(point):
            return fmpq(*point.real.as_integer_ratio()), fmpq(*point.imag.as_integer_ratio())
    raise InputError(f"a root is given by an approximate value such as -1.41 or 0.3 + 1.2*I, not by {quote(root)}")
