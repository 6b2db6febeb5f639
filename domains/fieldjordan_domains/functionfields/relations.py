"""From any leaves to parameters, roots and algebraic numbers, with the relations that can be found.

Exponentials, which include circular functions and powers such as 2^k, are written in a basis of their exponents, and
logarithms in a basis of their arguments. Leaves that are spelled differently but mean the same share one generator.
Each step is a true identity. A relation that is missed is the business of the guard.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import lcm
from typing import Any

import sympy

from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.symbolic import atoms_in, is_algebraic
from fieldjordan_domains.functionfields.enclosures import require_known
from fieldjordan_domains.functionfields.exponentials import exponent_of, exponents_are_independent
from fieldjordan_domains.functionfields.lattices import Coordinates, Rewriting, logarithm_vectors, relations
from fieldjordan_domains.functionfields.spelling import carried_out, is_calculus, spelling
from fieldjordan_domains.functionfields.symbols import is_indeterminate, is_undefined
from fieldjordan_domains.shared.leaves import is_leaf, skeleton

_CONSTANTS = (sympy.pi, sympy.EulerGamma, sympy.Catalan)

#: Gives an expression's unique form.
Normal = Callable[[Any], Any]


def is_root(leaf: Expr) -> bool:
    """Tell whether a leaf is a fractional power."""
    return bool(leaf.is_Pow and leaf.exp.is_Rational)


def _is_simple(leaf: Expr) -> bool:
    inner = leaf.args[0] if isinstance(leaf, sympy.conjugate) else leaf
    return leaf in _CONSTANTS or is_indeterminate(inner)


def _is_plain_logarithm(leaf: Expr) -> bool:
    return isinstance(leaf, sympy.log) and all(map(_is_simple, skeleton(leaf.args[0])[1]))


def rewrite_functions(atoms: Sequence[Expr], normal: Normal) -> Rewriting:
    """Write the atoms that are no exponentials, roots or algebraic numbers in generators, preferring earlier ones."""
    rewriting = Rewriting()
    seen: dict[Any, Any] = {}
    logarithms = []
    for atom in atoms:
        if is_algebraic(atom):
            continue
        require_known(atom)
        if is_root(atom) or exponent_of(atom) is not None or not atom.args:
            continue
        plain = _plain(atom, normal)
        if not is_leaf(plain) or plain.func != atom.func or (is_calculus(atom) and _holds_less(plain, atom)):
            rewriting.values[atom] = plain
        elif (same := seen.setdefault(_key(plain), atom)) != atom:
            rewriting.values[atom] = same
        elif _is_plain_logarithm(atom):
            logarithms.append(atom)
    _in_logarithms(logarithms, rewriting)
    return rewriting


def _plain(leaf: Expr, normal: Normal) -> Expr:
    """Return a leaf with its arguments in their unique forms. SymPy may then know its value, as it knows log(1)."""
    if is_calculus(leaf):
        return carried_out(leaf)
    if isinstance(leaf, sympy.Indexed):
        return leaf.base[tuple(map(sympy.expand, leaf.indices))]
    if not leaf.is_Function:
        return leaf
    plain = leaf.func(*map(normal, leaf.args))
    # Another look alone, such as -atan(1 - k) for atan(k - 1), would lead back here.
    is_simpler = not plain.has(leaf.func) or plain.free_symbols != leaf.free_symbols
    return plain if is_simpler or (is_leaf(plain) and plain.func == leaf.func) else leaf


def _holds_less(plain: Expr, leaf: Expr) -> bool:
    return bool(plain.args[0] != leaf.args[0] and not is_undefined(leaf.args[0]))


def _key(leaf: Expr) -> Expr:
    return spelling(leaf) if is_calculus(leaf) or is_undefined(leaf) else leaf


def _in_logarithms(leaves: Sequence[Expr], rewriting: Rewriting) -> None:
    """A relation holds as it stands if the arguments are positive. Otherwise it may be off by a multiple of pi I."""
    basis, rows = relations(logarithm_vectors([leaf.args[0] for leaf in leaves]))
    for i, (leaf, row) in enumerate(zip(leaves, rows, strict=True)):
        used = [(leaves[j], c) for j, c in zip(basis, row, strict=True) if c]
        unsigned = [(log, c) for log, c in used if not log.args[0].is_positive]
        if len(unsigned) == 1 and unsigned[0][1] == 1:  # A positive factor does not turn the other one.
            holds = sympy.factor(leaf.args[0] / unsigned[0][0].args[0]).is_positive
        else:
            holds = not unsigned and leaf.args[0].is_positive
        if holds and i not in basis:
            rewriting.values[leaf] = sympy.Add(*(c * rewriting.stand_in(log) for log, c in used))


def independent_by_schanuel(parameters: Sequence[Expr], coordinates: Coordinates) -> bool:
    """Tell whether parameters are constants and symbols that Schanuel's conjecture makes independent."""
    exponentials = [e for e in parameters if exponent_of(e) is not None]
    logarithms = [e for e in parameters if isinstance(e, sympy.log)]
    inner = [atom for e in exponentials for atom in atoms_in(exponent_of(e)) if not is_algebraic(atom)]
    for e in {*parameters, *inner} - set(exponentials):
        if not (
            e is sympy.pi or (e.is_Symbol and not e.is_rational) or (e.func is sympy.log and e.args[0].is_Rational)
        ):
            return False
    independent = relations(logarithm_vectors([log.args[0] for log in logarithms]))[0]
    return len(independent) == len(logarithms) and exponents_are_independent(exponentials, coordinates)


def common_roots(roots: Sequence[Expr]) -> Iterator[tuple[Expr, Expr, Expr, int]]:
    """Yield each root with a generator g, a number c and an exponent e for which it is c g^e.

    Radicands that differ by a positive rational factor share one generator, whose index is the lcm of theirs.
    """
    groups: dict[Any, list[tuple[Any, Any]]] = defaultdict(list)
    for root in roots:
        factor, core = sympy.expand(root.base).as_content_primitive()
        groups[core].append((root, factor))
    for members in groups.values():
        (first, scale), index = members[0], lcm(*(int(root.exp.q) for root, _ in members))
        generator = sympy.Pow(first.base, sympy.Rational(1, index))
        for root, factor in members:
            yield root, generator, (factor / scale) ** root.exp, int(root.exp * index)
