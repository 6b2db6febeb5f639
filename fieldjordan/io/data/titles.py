"""Prose above a matrix is a title, unless it holds an assignment or names a field."""

import re
from collections.abc import Iterable
from typing import Any

from fieldjordan.core.builtin import constants_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field, field_name, finite_order
from fieldjordan.io.data.carried_fields import agreed_field, prime_field
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import prime_power

_LONGEST = 2000
_ASSIGNS = re.compile(r"[\w)\]>] *(?:[-+*/^%@:]?=|<-) *[^\s=>,;|\"]")
_ORDER = r"([0-9]{1,100})(?: *(?:\^|\*\*|,) *\{?([0-9]{1,4}))?"
_FINITE = re.compile(
    r"(?:\b(?:GF|FiniteField|GaloisField) ?[(_]?|\b(?i:over +(?:the +field +)?|field:? +)F_?\(?|\U0001d53d_?"
    rf"|\b(?i:(?:finite|galois) field) (?:in \w+ )?of (?:size|order) |\bfield (?:of|with) (?=\S+ elements))\{{?{_ORDER}"
)
_RESIDUES = re.compile(
    r"(?:\b(?:mod|[Mm]odulo):? +|\A\W*[Mm]od(?:ulus)?:? +|\bZmod\(|\bIntegers\("
    r"|\b[Oo]ver +[Z\u2124][_/]?\(?|\u2124[/_])"
    r"\{?([0-9]{1,100})(?![.,]?[0-9])(?! *[^\W\dZ\u2124])"
)
#: These may name a field, but do not fix one.
_VAGUE = re.compile(
    r"\bGF\(\w|\bQQ\(\w|\b[Oo]ver +(?:[QF]\(|F_)|\bZ/[0-9p]+Z|\b(?i:mod(?:ulo)?):? +(?:[0-9]|p\b)"
    r"|\b(?i:(?:finite|galois|number|cyclotomic|quadratic) ?field\b|characteristic:? [1-9p]\b|prime: *[0-9])"
)
#: A call that stands alone, or a statement with its end: code, which may change what the matrix means.
_CODE = re.compile(r"\s*[\w.]+(?:[(\[].*[)\]][;:$]*|(?: \S+)?;)\s*")


def is_title(line: str) -> bool:
    """Tell whether a line above a matrix may be prose, and not a row of a table."""
    line = line[:_LONGEST]
    words = re.findall(r"[^\s,;]+", line)
    numbers = sum(word[0] in "-+.0123456789" for word in words)
    is_prose = bool(re.search(r"[^\W\d]{3}", line)) or bool(_FINITE.match(line.strip()))
    return is_prose and 2 * numbers <= len(words)


def refuse_code(lines: Iterable[str], title: str) -> None:
    """Raise for a line above a literal that is a statement of some kind, and no title."""
    for line in lines:
        if "[" in line or (_CODE.fullmatch(line[:_LONGEST]) and not _FINITE.match(line.strip())):
            raise InputError(
                f"the line {quote(line.strip(), 40)} is not understood in {title}, and may change what the matrix"
                " means. Remove it if it does not"
            )


def names_a_field(line: str) -> bool:
    """Tell whether a line names a field or a modulus."""
    return any(pattern.search(line[:_LONGEST]) for pattern in (_FINITE, _RESIDUES, _VAGUE))


def _named_field(line: str, given: Field[Any] | None) -> Field[Any] | None:
    finite, residues = _FINITE.findall(line), _RESIDUES.findall(line)
    orders = {prime_power(int(base), None if degree in ("", "1") else int(degree)) for base, degree in finite}
    orders |= {(prime_field(int(modulus)).order, 1) for modulus in residues}
    if len(orders) == 1:
        p, k = orders.pop()
        if k == 1:
            return GF(p)
        if given is not None and finite_order(constants_of(given)) != p**k:
            raise InputError(f"the title names GF({p}^{k}), which conflicts with the field {field_name(given)}")
    if given is None and names_a_field(line):
        raise InputError(f"the line {quote(line, 40)} names a field, but does not fix it. Give the field")
    return None


def field_of_titles(lines: Iterable[str], given: Field[Any] | None) -> Field[Any] | None:
    """Return the prime field that these lines name, if any. Raise for an assignment, or a field that is left open."""
    field = None
    for line in lines:
        line = re.sub(r"\w://\S+", "", line[:_LONGEST]).strip()  # An address may hold any sign.
        field = agreed_field(field, _named_field(line, given))
        cells = [cell for cell in re.split(r"[,;\t|]| (?=\w+=)", line) if cell.strip()]
        is_header = len({cell.partition("=")[0].strip() for cell in cells if "=" in cell}) < line.count("=") > 1
        if _ASSIGNS.search(line) and not is_header:
            raise InputError(
                f"the line {quote(line, 40)} holds an assignment that is not understood. If it is only a title, put #"
                " before it"
            )
    return field
