"""Fields of functions of parameters, over QQ, a number field or a finite field."""

from fieldjordan_domains.functionfields.element import RationalFunction, shown as terms_of
from fieldjordan_domains.functionfields.field import FunctionField
from fieldjordan_domains.functionfields.maps import exponents_in, generators_in, specialized

__all__ = ["FunctionField", "RationalFunction", "exponents_in", "generators_in", "specialized", "terms_of"]
