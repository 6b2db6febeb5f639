"""From any leaves to algebraically independent parameters, roots and algebraic numbers.

Exponentials, which include circular functions and powers such as 2^k, are independent if their exponents are linearly
independent over QQ, and logarithms are if their arguments are multiplicatively independent. For functions that is a
theorem of Ax, and for constants it is Schanuel's conjecture. So each family is written in a basis. A leaf whose
relations are not known is refused, unless nothing else can be related to it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import lcm
from typing import Any

import sympy

from fieldjordan.core.errors import InputError, quote
from fieldjordan_domains.algebraic.symbolic import atoms_in, is_algebraic
from fieldjordan_domains.functionfields.exponentials import exponent_of, in_exponentials
from fieldjordan_domains.functionfields.lattices import Coordinates, Rewriting, logarithm_vectors, relations
from fieldjordan_domains.functionfields.symbols import is_indeterminate, is_undefined
from fieldjordan_domains.shared.leaves import skeleton

_CONSTANTS = (sympy.pi, sympy.EulerGamma, sympy.Catalan)
_PARTS = (sympy.conjugate, sympy.re, sympy.im, sympy.Abs, sympy.arg)
_INVERSES = (sympy.asin, sympy.acos, sympy.atan, sympy.acot, sympy.asinh, sympy.acosh, sympy.atanh)
_SPECIAL = (sympy.log, *_INVERSES, sympy.gamma, sympy.zeta, sympy.erf, sympy.erfc)
_BESSEL = (sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk)


def refusal(leaf: Any, reason: str) -> InputError:
    """Return the error for a leaf that could make the answer wrong."""
    return InputError(f"{quote(leaf)} {reason}, so the form could be wrong. Rewrite it, or use a new symbol for it")


def is_root(leaf: Any) -> bool:
    """Tell whether a leaf is a fractional power."""
    return bool(leaf.is_Pow and leaf.exp.is_Rational)


def _is_free(leaf: Any) -> bool:
    """Tell whether a leaf is independent of all others of its kind. A conjugate is independent of its symbol."""
    inner = leaf.args[0] if isinstance(leaf, sympy.conjugate) else leaf
    return leaf in _CONSTANTS or is_indeterminate(inner)


def _is_plain_logarithm(leaf: Any) -> bool:
    if not isinstance(leaf, sympy.log):
        return False
    return all(map(_is_free, skeleton(leaf.args[0])[1]))


def rewrite(atoms: Sequence[Any], coordinates: Coordinates, normal: Callable[[Any], Any]) -> Rewriting:
    """Write the atoms that are not algebraic numbers in generators. Earlier atoms are preferred as generators.

    `coordinates` gives expressions as vectors over QQ, and `normal` gives an expression's unique form.
    """
    atoms = [atom for atom in atoms if not is_algebraic(atom)]
    exponentials = [atom for atom in atoms if exponent_of(atom) is not None]
    logarithms = [atom for atom in atoms if _is_plain_logarithm(atom)]
    for atom in atoms:
        if atom in exponentials:
            _require_generic_exponent(atom)
        elif not (_is_free(atom) or is_root(atom) or atom in logarithms):
            _require_alone(atom, [other for other in atoms if other != atom and not is_root(other)], normal)
    _require_distinct_arguments([atom for atom in atoms if is_undefined(atom)], normal)
    rewriting = Rewriting()
    in_exponentials(exponentials, coordinates, rewriting)
    _in_logarithms(logarithms, rewriting)
    return rewriting


def _require_generic_exponent(leaf: Any) -> None:
    z = exponent_of(leaf)
    if z.has(*_INVERSES, sympy.arg):
        raise refusal(leaf, "may be algebraic in the argument of the inverse function in it")
    turns = z.has(sympy.pi) or any(not log.args[0].is_positive for log in z.atoms(sympy.log))
    if turns and any(symbol.is_rational for symbol in z.free_symbols):
        raise refusal(leaf, "may take only a few values, since its symbol is an integer or a fraction")


def _require_distinct_arguments(leaves: Sequence[Any], normal: Callable[[Any], Any]) -> None:
    seen: dict[Any, Any] = {}
    for leaf in leaves:
        same = seen.setdefault(leaf.func(*map(normal, leaf.args)), leaf)
        if same != leaf:
            raise refusal(leaf, f"is another way to write {quote(same)}")


def _require_alone(leaf: Any, others: Sequence[Any], normal: Callable[[Any], Any]) -> None:
    """Admit a special function only where no other leaf can be related to it."""
    if not isinstance(leaf, (*_PARTS, *_SPECIAL, *_BESSEL)):
        raise refusal(leaf, "is not a number or a function whose relations are known")
    inner = [atom for argument in leaf.args for atom in atoms_in(argument) if not is_root(atom)]
    simple = all(is_indeterminate(atom) or is_algebraic(atom) for atom in inner)
    plain = leaf.func(*map(normal, leaf.args))
    if plain.free_symbols != leaf.free_symbols or not plain.has(leaf.func):
        raise refusal(leaf, f"is {quote(plain)} in disguise")
    if isinstance(leaf, _PARTS):
        argument = leaf.args[0]
        if not (is_indeterminate(argument) or (argument.free_symbols and argument.is_polynomial())):
            raise refusal(leaf, "may be algebraic in its symbols")
        if isinstance(leaf, sympy.re | sympy.im):
            others = [other for other in others if other not in (sympy.re(argument), sympy.im(argument))]
    elif not leaf.free_symbols and not simple:
        raise refusal(leaf, "is not known to be transcendental")
    elif simple:  # It is transcendental over its own arguments.
        others = [other for other in others if not is_indeterminate(other)]
    for other in others:
        # A constant can hide in any function, as exp(1) does in exp(k + 1) / exp(k).
        if leaf.free_symbols & other.free_symbols or not (leaf.free_symbols or is_indeterminate(other)):
            raise refusal(leaf, f"may be related to {quote(other)}")


def _in_logarithms(leaves: Sequence[Any], rewriting: Rewriting) -> None:
    basis, rows = relations(logarithm_vectors([leaf.args[0] for leaf in leaves]))
    for i, (leaf, row) in enumerate(zip(leaves, rows, strict=True)):
        if i in basis:
            continue
        used = [leaves[j] for j, c in zip(basis, row, strict=True) if c]
        if not all(log.args[0].is_positive for log in (leaf, *used)):
            related = " and ".join(map(quote, used)) or "pi"
            raise refusal(
                leaf, f"is related to {related} by a branch that is not known unless the symbols are positive"
            )
        rewriting.values[leaf] = sympy.Add(
            *(c * rewriting.stand_in(leaves[j]) for j, c in zip(basis, row, strict=True) if c)
        )


def common_roots(roots: Sequence[Any]) -> Iterator[tuple[Any, Any, Any, int]]:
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
