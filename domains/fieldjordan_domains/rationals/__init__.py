"""The rational numbers."""

from fieldjordan_domains.rationals.field import QQ

__all__ = ["QQ"]
