"""A matrix in the syntax of another system, or in a file format."""

import json
import re
from collections.abc import Callable
from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.matrix import Matrix, RawMatrix
from fieldjordan.core.progress import Job
from fieldjordan.io.formats.residues import conway_field
from fieldjordan.io.texts import integer_text, require_built_in, text_rows
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ

_Rows = list[list[str]]
_Writer = Callable[[Matrix[Any]], str]
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*\b(?!\()")


class _Inexpressible(Exception):
    """The syntax has no exact way to write this matrix's field."""


def format_matrix(A: Matrix[E] | RawMatrix, syntax: str, field: Field[E] | None = None) -> str:
    """Return a whole matrix as text for another system. `parse_matrix(text, A.field)` reads it back.

    Args:
        A: A `Matrix`, or data for one.
        syntax: "python", "sympy", "sage", "pari", "gap", "giac", "magma", "hecke", "mathematica", "matlab", "latex",
            "csv", "json", "matrixmarket", "sms" or "meataxe".
        field: The field of the data. By default, the data's own.

    >>> from fieldjordan import GF, Matrix, format_matrix
    >>> print(format_matrix(Matrix([[1, 2], [3, 4]], GF(7)), "pari"))
    [1, 2; 3, 4] * Mod(1, 7)
    """
    name = syntax.lower() if isinstance(syntax, str) else None
    writer = _WRITERS.get(_ALIASES.get(name or "", name or ""))
    if writer is None:
        raise InputError(f"unknown syntax {quote(syntax)}. Use one of {', '.join(_WRITERS)}")
    a = Matrix(A, field)
    require_built_in(a.field, "write a matrix")
    if 0 in a.shape and (a.shape != (0, 0) or name == "csv") and writer not in (_market, _sms):
        raise InputError(f'a {a.shape[0]} x {a.shape[1]} matrix has no entries to write. Use "matrixmarket"')
    try:
        with Job():
            return writer(a)
    except _Inexpressible:
        raise InputTypeError(
            f'this matrix over {field_name(a.field)} cannot be written in {name} syntax. Use "json", which holds any'
            " field"
        ) from None


def _is_extension(field: object) -> bool:
    return isinstance(field, GF) and field.degree > 1


def _modulus(field: Any, name: str) -> str | None:
    """Return the modulus of a field that is given by one, written in a name."""
    return str(field.modulus).replace("x", name) if getattr(field, "names", ()) and hasattr(field, "modulus") else None


def _numbers(a: Matrix[Any]) -> _Rows:
    if a.field is not QQ and not isinstance(a.field, GF):
        raise _Inexpressible
    return list(text_rows(a))


def _formulas(a: Matrix[Any]) -> _Rows:
    """Return the entries as formulas that mean the same in any algebra system."""
    rows = [list(map(str, row)) for row in a.tolist()] if _is_extension(a.field) else list(text_rows(a))
    if any("root(" in cell for row in rows for cell in row):
        raise _Inexpressible
    return rows


def _complex_formulas(a: Matrix[Any], change: Callable[[str], str] = str) -> _Rows:
    """Return the entries for a system that knows only numbers and symbols. A finite element is its number."""
    field = a.field
    if isinstance(field, GF):
        return _numbers(a)
    if field.characteristic or _modulus(getattr(field, "base", field), "x"):
        raise _Inexpressible
    return [list(map(change, row)) for row in _formulas(a)]


def _nested(rows: _Rows, brackets: str = "[]") -> str:
    start, end = brackets[0], brackets[1]
    return start + ", ".join(start + ", ".join(row) + end for row in rows) + end


def _semicolons(rows: _Rows) -> str:
    return "[" + "; ".join(map(", ".join, rows)) + "]"


def _symbols(rows: _Rows, declaration: str) -> str:
    names = sorted({name for row in rows for cell in set(row) for name in _NAME.findall(cell)} - {"I", "pi"})
    return f"{', '.join(names)} = {declaration}('{' '.join(names)}')\n" if names else ""


def _python(a: Matrix[Any]) -> str:
    short = re.compile("-?[0-9]{1,4000}")  # Python refuses longer literals.
    return _nested([[cell if short.fullmatch(cell) else json.dumps(cell) for cell in row] for row in text_rows(a)])


def _sympy(a: Matrix[Any]) -> str:
    quotient = re.compile(r"(?<![\w^/])([0-9]+)/([0-9]+)\b(?!\^)")  # Python would divide ints as floats.
    rows = _complex_formulas(a)
    exact = [[quotient.sub(r"Rational(\1, \2)", cell).replace("^", "**") for cell in row] for row in rows]
    return f"{_symbols(rows, 'symbols')}Matrix({_nested(exact)})"


def _sage(a: Matrix[Any]) -> str:
    field: Any = a.field
    if modulus := _modulus(field, "x"):
        order = f"{field.characteristic}^{field.degree}"
        ring = f"GF({order}, modulus={modulus})" if field.characteristic else f"NumberField({modulus})"
        return f"K.<{field.names[0]}> = {ring}\nmatrix(K, {_nested(_formulas(a))})"
    rows = _complex_formulas(a)
    return f"{_symbols(rows, 'var')}matrix({field if field is QQ or field.characteristic else 'SR'}, {_nested(rows)})"


def _pari(a: Matrix[Any]) -> str:
    rows, p = _formulas(a), a.field.characteristic
    if any(re.search(r"\w\(|\^\(|\bpi\b", cell) for row in rows for cell in row):  # PARI would make floats of these.
        raise _Inexpressible
    text = _semicolons(rows) if len(rows) > 1 else f"Mat({_semicolons(rows)})" if rows else "[;]"
    text += f" * Mod(1, {p})" if p else ""
    field: Any = a.field
    base = getattr(field, "base", field)
    if _modulus(base, "x") is None:
        return text
    if base is not field:
        raise _Inexpressible
    return f"Mod({text}, {_modulus(base, base.names[0])})"


def _conway(a: Matrix[Any]) -> Any:
    """Return the field, if it is QQ, a prime field, or on its Conway polynomial, which GAP, Magma and Hecke assume."""
    field = a.field
    if field is not QQ and not (isinstance(field, GF) and field == conway_field(field.characteristic, field.degree)):
        raise _Inexpressible
    return field


def _gap(a: Matrix[Any]) -> str:
    field = _conway(a)
    if not _is_extension(field):
        return _nested(_numbers(a)) + ("" if field is QQ else f" * One({field})")
    z = f"Z({field.characteristic},{field.degree})"
    return f"{_nested(_formulas(a)).replace(field.names[0], z)} * {z}^0"


def _giac(a: Matrix[Any]) -> str:
    if _is_extension(a.field):
        raise _Inexpressible
    rows = _complex_formulas(a)
    if any(re.search(r"\b[ie]\b", cell) for row in rows for cell in row):  # These are constants there.
        raise _Inexpressible
    text = re.sub(r"\bI\b", "(1i)", _nested(rows))
    return f"{text} % {a.field.characteristic}" if a.field.characteristic else text


def _flat(a: Matrix[Any]) -> str:
    return f"{a.shape[0]}, {a.shape[1]}, [{', '.join(map(', '.join, _formulas(a)))}]"


def _magma(a: Matrix[Any]) -> str:
    field = _conway(a)
    if _is_extension(field):
        return f"K<{field.names[0]}> := GF({field.characteristic}, {field.degree});\nMatrix(K, {_flat(a)});"
    return f"Matrix({'Rationals()' if field is QQ else field}, {_flat(a)});"


def _hecke(a: Matrix[Any]) -> str:
    field = _conway(a)
    if _is_extension(field):
        name = field.names[0]
        return f'K, {name} = finite_field({field.characteristic}, {field.degree}, "{name}")\nmatrix(K, {_flat(a)})'
    return f"matrix({field}, {_flat(a).replace('/', '//')})"


def _square_calls(cell: str) -> str:
    """Write sqrt(2) as Sqrt[2]."""
    if "_" in cell:  # That starts a pattern there.
        raise _Inexpressible
    closers: list[str] = []

    def respell(match: re.Match[str]) -> str:
        if match[0] == ")":
            return closers.pop()
        if match[0] == "pi":
            return "Pi"
        if match[0] not in ("(", "sqrt("):
            raise _Inexpressible
        closers.append(")" if match[0] == "(" else "]")
        return "(" if match[0] == "(" else "Sqrt["

    return re.sub(r"\b\w+\(|[()]|\bpi\b", respell, cell)


def _matlab(a: Matrix[Any]) -> str:
    text = re.sub(r"\bI\b", "(1i)", _semicolons(_complex_formulas(a)))
    return f"str2sym('{text}')" if re.search(r"[^-0-9,; \[\]]|[0-9]{16}", text) else text  # A double would round.


def _latex(a: Matrix[Any]) -> str:
    from fieldjordan.io.latex import whole_matrix_latex

    return whole_matrix_latex(a)


def _csv(a: Matrix[Any]) -> str:
    rows = list(text_rows(a))
    names = a.field is not QQ and not isinstance(a.field, GF)
    if names and len(rows) != len(rows[0]):
        raise InputError('names in a table that is not square could be taken for its header. Use "json"')
    if len(rows[0]) == 1 and len(rows) > 1:  # A bare column of digits could be rows of bits.
        rows = [[*row, ""] for row in rows]

    def cell(text: str) -> str:
        # A spreadsheet would take a leading minus before a name for a formula.
        text = f" {text}" if names and text[0] == "-" and not text[1:].isdigit() else text
        return f'"{text}"' if "," in text or " " in text else text

    return "".join(",".join(map(cell, row) if names else row) + "\n" for row in rows)


def _json(a: Matrix[Any]) -> str:
    return json.dumps({"field": str(a.field), "matrix": list(text_rows(a))})


def _triples(a: Matrix[Any]) -> list[str]:
    return [f"{i} {j} {e}\n" for i, row in enumerate(_numbers(a), 1) for j, e in enumerate(row, 1) if e != "0"]


def _market(a: Matrix[Any]) -> str:
    triples = _triples(a)
    if any("/" in triple for triple in triples):
        raise InputError('Matrix Market has no exact fractions. Use "sms"')
    sizes = f"{a.shape[0]} {a.shape[1]} {len(triples)}"
    return f"%%MatrixMarket matrix coordinate integer general\n{sizes}\n{''.join(triples)}"


def _sms(a: Matrix[Any]) -> str:
    return f"{a.shape[0]} {a.shape[1]} M\n{''.join(_triples(a))}0 0 0\n"


def _meataxe(a: Matrix[Any]) -> str:
    field = _conway(a)
    if field is QQ:
        raise _Inexpressible
    gap, length = ("", 80) if field.order < 10 else (" ", 12)
    lines = (gap.join(row[at : at + length]) + "\n" for row in _numbers(a) for at in range(0, len(row), length))
    return f"matrix field={integer_text(field.order)} rows={a.shape[0]} cols={a.shape[1]}\n{''.join(lines)}"


_WRITERS: dict[str, _Writer] = {
    "python": _python,
    "sympy": _sympy,
    "sage": _sage,
    "pari": _pari,
    "gap": _gap,
    "giac": _giac,
    "magma": _magma,
    "hecke": _hecke,
    "mathematica": lambda a: _nested(_complex_formulas(a, _square_calls), "{}"),
    "matlab": _matlab,
    "latex": _latex,
    "csv": _csv,
    "json": _json,
    "matrixmarket": _market,
    "sms": _sms,
    "meataxe": _meataxe,
}
_ALIASES = {"gp": "pari", "xcas": "giac", "oscar": "hecke", "mtx": "matrixmarket", "tex": "latex"}
SYNTAXES = tuple(_WRITERS)
