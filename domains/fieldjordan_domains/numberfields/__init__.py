"""Number fields, given by a polynomial or by radicals."""

from fieldjordan_domains.numberfields.element import AlgebraicNumber
from fieldjordan_domains.numberfields.field import NumberField

__all__ = ["AlgebraicNumber", "NumberField"]
