"""The finite fields GF(p) and GF(p^k)."""

from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.field import GF

__all__ = ["GF", "FiniteElement"]
