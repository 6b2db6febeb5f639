"""Reading the inequalities of `assume=`."""

import re
from collections.abc import Iterator, Mapping

import sympy

from fieldjordan.core.errors import InputError, InputTypeError, located, quote
from fieldjordan.core.sympy_types import Expr
from fieldjordan.core.text.parser import parse_expression
from fieldjordan_domains.algebraic.symbolic import Inequality, to_expression

_RELATION = re.compile("(<=|>=|<|>|≤|≥)")
_CONJUNCTION = re.compile(r"[,;&]+|\band\b")
_EXAMPLE = '"0 < z < 1, w > 0"'


def _clauses(text: str) -> Iterator[str]:
    """Split at each comma, semicolon, & or `and` outside brackets."""
    start = 0
    for found in _CONJUNCTION.finditer(text):
        if text.count("(", 0, found.start()) == text.count(")", 0, found.start()):
            yield text[start : found.start()]
            start = found.end()
    yield text[start:]


def _of_text(text: str, symbols: Mapping[str, Expr]) -> Iterator[Inequality]:
    for clause in _clauses(text):
        clause = clause.strip()
        before = _RELATION.split(clause)[0]
        if clause.startswith("(") and clause.endswith(")") and before.count("(") > before.count(")"):
            clause = clause[1:-1]
        pieces = _RELATION.split(clause)
        if len(pieces) < 3:
            way = " For an equation, use subs." if "=" in clause else ""
            raise InputError(f"assume takes inequalities, such as {_EXAMPLE}, not {quote(clause)}.{way}")
        with located("assume: "):
            sides = [to_expression(parse_expression(side), symbols) for side in pieces[::2]]
        for left, relation, right in zip(sides, pieces[1::2], sides[1:], strict=False):
            lower, upper = (left, right) if relation[0] in "<≤" else (right, left)
            yield Inequality(lower, upper, relation in ("<", ">"))


def _of_any(given: object, symbols: Mapping[str, Expr]) -> Iterator[Inequality]:
    if isinstance(given, str):
        yield from _of_text(given, symbols)
    elif isinstance(given, sympy.StrictLessThan | sympy.StrictGreaterThan | sympy.LessThan | sympy.GreaterThan):
        yield Inequality(given.lts, given.gts, given.rel_op in ("<", ">"))
    elif given is sympy.false or given is False:
        raise InputError("assume is False: SymPy found that it contradicts the assumptions of its symbols")
    elif isinstance(given, sympy.And | list | tuple | set | frozenset):
        for part in given.args if isinstance(given, sympy.And) else given:
            yield from _of_any(part, symbols)
    elif given is not sympy.true and given is not True:
        raise InputTypeError(f"assume takes inequalities, as text such as {_EXAMPLE} or SymPy's, not {quote(given)}")


def _in_symbols(side: Expr, symbols: Mapping[str, Expr]) -> Expr:
    """Return one side in the matrix's own symbols, with a float as the decimal that it prints as."""
    for symbol in side.free_symbols:
        if str(symbol) not in symbols:
            known = ", ".join(symbols) or "none"
            raise InputError(f"assume names {quote(symbol)}, which is no parameter. The parameters are: {known}")
    own = {symbol: symbols[str(symbol)] for symbol in side.free_symbols}
    return side.xreplace(own | {x: sympy.Rational(str(x)) for x in side.atoms(sympy.Float)})


def read_inequalities(given: object, symbols: Mapping[str, Expr]) -> tuple[Inequality, ...]:
    """Return the inequalities in some text, in SymPy's relations, or in a collection of these."""
    found = []
    for lower, upper, strict in _of_any(given, symbols):
        if upper is sympy.oo or lower == -sympy.oo:
            continue
        inequality = Inequality(_in_symbols(lower, symbols), _in_symbols(upper, symbols), strict)
        if inequality.gap.has(sympy.I) or any(symbol.is_real is False for symbol in inequality.gap.free_symbols):
            raise InputError(f"assume compares real numbers, and {quote(inequality.gap)} is not real")
        found.append(inequality)
    return tuple(found)
