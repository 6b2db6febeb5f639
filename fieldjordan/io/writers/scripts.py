"""A matrix as input for an algebra system: any definitions, and then one expression."""

import re
from functools import partial
from typing import Any

from fieldjordan.core.builtin import BuiltInField, base_field_of, is_numbered, names_of
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.text.parser import Name, Node, Number, Power, Sum, walk
from fieldjordan.core.text.trees import product_tree
from fieldjordan.io.writers import styles
from fieldjordan.io.writers.formulas import (
    Formulas,
    InexpressibleError,
    Rows,
    has_assumptions,
    has_numbers,
    is_conway,
    is_inferred,
    written_modulus,
)
from fieldjordan_domains.rationals import QQ


def nested(rows: Rows, brackets: str = "[]") -> str:
    """Return a list of lists."""
    start, end = brackets[0], brackets[1]
    return start + ", ".join(start + ", ".join(row) + end for row in rows) + end


def _semicolons(rows: Rows) -> str:
    return "[" + "; ".join(map(", ".join, rows)) + "]"


def _has_first_root(field: Field[Any]) -> bool:
    """Tell whether a field with a modulus is the one that this gives when no root is chosen."""
    return isinstance(field, BuiltInField) and field._root_index == 0


def _assignment(names: list[str], call: str, more: str = "") -> str:
    return f"{', '.join(names)} = {call}('{' '.join(names)}'{more})\n" if names else ""


def sympy(a: Matrix[Any]) -> str:
    """Write for SymPy, with what is assumed of each symbol."""
    formulas = Formulas(a, styles.SYMPY)
    rows = formulas.numbers_or_rows()
    assumed = a.field._assumptions if isinstance(a.field, BuiltInField) else {}
    alike: dict[str, list[str]] = {}
    for name, written in sorted(formulas.symbols.items()):
        facts = "".join(f", {fact}={holds}" for fact, holds in assumed.get(name, {}).items() if fact != "special")
        alike.setdefault(facts, []).append(written)
    lines = [_assignment(names, "symbols", facts) for facts, names in alike.items()]
    lines += [_assignment([name], "Function") for name in sorted(formulas.functions.values())]
    return f"{''.join(lines)}Matrix({nested(rows)}){formulas.notes(not a.field.characteristic)}"


def sage(a: Matrix[Any]) -> str:
    """Write for Sage."""
    field, modulus = a.field, written_modulus(a.field)
    if modulus is not None:
        formulas = Formulas(a, styles.SAGE, ("K", "x"))
        f = formulas.polynomial(modulus, "x")
        ring = (
            f"GF({field.characteristic}^{modulus.degree}, modulus={f})" if field.characteristic else f"NumberField({f})"
        )
        text = f"K.<{formulas.name(names_of(field)[0])}> = {ring}\nmatrix(K, {nested(formulas.rows())})"
        return text + formulas.notes(_has_first_root(field))
    formulas = Formulas(a, styles.SAGE)
    rows = formulas.numbers_or_rows()
    lines = [_assignment(sorted(formulas.symbols.values()), "var")]
    lines += [_assignment([name], "function") for name in sorted(formulas.functions.values())]
    ring = str(field) if field is QQ or field.characteristic else "SR"
    return f"{''.join(lines)}matrix({ring}, {nested(rows)}){formulas.notes(not has_assumptions(field))}"


def pari(a: Matrix[Any]) -> str:
    """Write for PARI/GP, in which a root or a function's value would be a float."""
    field, formulas = a.field, Formulas(a, styles.PARI)
    if written_modulus(base_field_of(field)) is not None:
        raise InexpressibleError
    rows, modulus = formulas.rows(), written_modulus(field)
    text = _semicolons(rows) if len(rows) > 1 else f"Mat({_semicolons(rows)})" if rows else "[;]"
    if field.characteristic:
        text += f" * Mod(1, {field.characteristic})"
    if modulus is None:
        return text + formulas.notes(is_inferred(field) or is_numbered(field))
    f = formulas.polynomial(modulus, formulas.name(names_of(field)[0]))
    return f"Mod({text}, {f}){formulas.notes(_has_first_root(field))}"


def _prime_field(field: Field[Any], rationals: str) -> str:
    """Return the name of the prime field under QQ, a finite field, or a number field that has a modulus."""
    if not has_numbers(field) and written_modulus(field) is None:
        raise InexpressibleError
    return f"GF({field.characteristic})" if field.characteristic else rationals


def _without_bare_constant(generator: str, tree: Node) -> Node:
    """GAP cannot add an integer to an element of an algebraic extension of a finite field, so a + 1 is a + a^0."""
    if not isinstance(tree, Sum) or Name(generator) in walk(tree.terms[-1][0]):
        return tree
    *terms, (constant, subtracted) = tree.terms
    return Sum((*terms, (product_tree(constant, Power(Name(generator), Number(0))), subtracted)))


def gap(a: Matrix[Any]) -> str:
    """Write for GAP: in its own elements where the modulus is Conway's, and else in an algebraic extension."""
    field, formulas = a.field, Formulas(a, styles.GAP, ("x",))
    prime, modulus = _prime_field(field, "Rationals"), written_modulus(field)
    if modulus is None:
        return nested(formulas.rows()) + ("" if field is QQ else f" * One({prime})")
    if is_conway(field):
        z = formulas.symbols[names_of(field)[0]] = f"Z({field.characteristic},{modulus.degree})"
        return f"{nested(formulas.rows())} * {z}^0"
    name = formulas.name(names_of(field)[0])
    rows = formulas.rows(partial(_without_bare_constant, names_of(field)[0]))
    lines = [
        f'x := Indeterminate({prime}, "x");;',
        f'K := AlgebraicExtension({prime}, {formulas.polynomial(modulus, "x")}, "{name}");;',
        f"{name} := RootOfDefiningPolynomial(K);;",
        f"{nested(rows)} * One(K){formulas.notes(_has_first_root(field))}",
    ]
    return "\n".join(lines)


def _flat(formulas: Formulas) -> str:
    rows, columns = formulas.a.shape
    return f"{rows}, {columns}, [{', '.join(map(', '.join, formulas.rows()))}]"


def magma(a: Matrix[Any]) -> str:
    """Write for Magma."""
    field, formulas = a.field, Formulas(a, styles.MAGMA, ("x",))
    prime, modulus = _prime_field(field, "Rationals()"), written_modulus(field)
    if modulus is None:
        return f"Matrix({prime}, {_flat(formulas)});"
    name = formulas.name(names_of(field)[0])
    definition = f"K<{name}> := GF({field.characteristic}, {modulus.degree});"
    if not is_conway(field):
        f = formulas.polynomial(modulus, "x")
        definition = f"P<x> := PolynomialRing({prime});\nK<{name}> := ext<{prime} | {f}>;"
    return f"{definition}\nMatrix(K, {_flat(formulas)});{formulas.notes(_has_first_root(field))}"


def _spaced(rows: Rows) -> str:
    """Return Julia's literal. Without ;; one column would be a vector."""
    lines = (" ".join(f"({cell})" if " " in cell else cell for cell in row) for row in rows)
    return "[" + "; ".join(lines) + ("]" if rows and len(rows[0]) > 1 else ";;]")


def hecke(a: Matrix[Any]) -> str:
    """Write for Hecke and OSCAR."""
    field, formulas = a.field, Formulas(a, styles.JULIA, ("x",))
    prime, modulus = _prime_field(field, "QQ"), written_modulus(field)
    if modulus is None:
        # A flat list of fractions would be Sage's too, where 1//2 is 0.
        is_flat = field is not QQ or 0 in a.shape
        return f"matrix({prime}, {_flat(formulas) if is_flat else _spaced(formulas.rows())})"
    name = formulas.name(names_of(field)[0])
    definition = f'K, {name} = finite_field({field.characteristic}, {modulus.degree}, "{name}")'
    if not is_conway(field):
        call, f = "finite_field" if field.characteristic else "number_field", formulas.polynomial(modulus, "x")
        definition = f'R, x = polynomial_ring({prime}, "x")\nK, {name} = {call}({f}, "{name}")'
    return f"{definition}\nmatrix(K, {_flat(formulas)}){formulas.notes(_has_first_root(field))}"


def julia(a: Matrix[Any]) -> str:
    """Write for Julia without packages, which has exact rational and Gaussian numbers."""
    if names_of(a.field) and not is_numbered(a.field):
        raise InexpressibleError
    formulas = Formulas(a, styles.JULIA)
    return _spaced(formulas.numbers_or_rows()) + formulas.notes(is_inferred(a.field))


def giac(a: Matrix[Any]) -> str:
    """Write for Giac."""
    if is_numbered(a.field) and names_of(a.field):
        raise InexpressibleError
    formulas = Formulas(a, styles.GIAC)
    text = nested(formulas.numbers_or_rows())
    if a.field.characteristic:
        return f"{text} % {a.field.characteristic}"
    text += formulas.notes(is_inferred(a.field))
    # Giac takes a text with lambda and a colon for Python, even in a comment. Our reader takes the wide colon for one.
    return text.replace(":", "\N{FULLWIDTH COLON}") if "lambda" in text else text


def mathematica(a: Matrix[Any]) -> str:
    """Write for Mathematica."""
    formulas = Formulas(a, styles.MATHEMATICA)
    return nested(formulas.numbers_or_rows(), "{}") + formulas.notes(is_inferred(a.field))


def matlab(a: Matrix[Any]) -> str:
    """Write for MATLAB: as doubles where they are exact, and else for its symbolic toolbox."""
    formulas = Formulas(a, styles.MATLAB)
    text = _semicolons(formulas.numbers_or_rows())
    text = f"str2sym('{text}')" if re.search(r"[^-0-9,; \[\]]|[0-9]{16}", text) else text
    return text + formulas.notes(is_inferred(a.field))


def maple(a: Matrix[Any]) -> str:
    """Write for Maple."""
    formulas = Formulas(a, styles.MAPLE)
    return f"Matrix({nested(formulas.numbers_or_rows())}):{formulas.notes(is_inferred(a.field))}"


def maxima(a: Matrix[Any]) -> str:
    """Write for Maxima."""
    formulas = Formulas(a, styles.MAXIMA)
    return f"matrix({nested(formulas.numbers_or_rows())[1:-1]}){formulas.notes(is_inferred(a.field))}"
