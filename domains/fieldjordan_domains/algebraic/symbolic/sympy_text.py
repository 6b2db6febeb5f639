"""Between parsed text and SymPy. Expressions are built by SymPy's constructors, so no text is ever evaluated."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from flint import fmpz
from sympy.core.function import AppliedUndef

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, NotInvertibleError, quote
from fieldjordan.core.poly import Poly
from fieldjordan.core.sympy_types import Expr, RawEntry
from fieldjordan.core.text.evaluation import evaluate, polynomial_ring, rational_value
from fieldjordan.core.text.names import identifier, looks_undefined, name_behind
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, walk
from fieldjordan_domains.algebraic.symbolic.evaluation import require_true_signs
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import exclusive

#: The bits of a number under a root or in a function's argument. SymPy tries to factor it.
ARGUMENT_BITS = 2**14
#: The degree of a `CRootOf` given as text.
ROOT_DEGREE = 128

_ELEMENTARY = (
    "sqrt cbrt exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asinh acosh atanh"
    " conjugate re im Abs erf erfc erfi arg atan2 sinc airyai airybi LambertW Si Ci Ei"
)
_COMBINATORIAL = ("gamma", "zeta", "factorial", "binomial", "besselj", "bessely", "besseli", "besselk")
_ALIASES = {"ln": "log", "abs": "Abs", "conj": "conjugate", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_FUNCTIONS = {*_ELEMENTARY.split(), *_COMBINATORIAL, "root", "Derivative", "Integral", "Subs"}
#: How many arguments each function takes, where that is not one.
_ARGUMENTS: dict[str, Sequence[int]] = {
    **dict.fromkeys(("root", "atan2", "binomial", "besselj", "bessely", "besseli", "besselk"), (2,)),
    "log": (1, 2),
    "Derivative": range(2, 10),
    "Integral": (2, 4),
    "Subs": (3,),
}
_RESERVED = {*_FUNCTIONS, *_ALIASES, "CRootOf", "at"}
#: In lower case, the names of functions that have a meaning, in SymPy or elsewhere, but none here.
_UNSUPPORTED = {*map(str.lower, {*sympy.functions.__all__} - _RESERVED), "ceil", "round", "sgn", "mod", "sum"}
_INDEX_WORDS = {"+": "plus", "-": "minus", "*": "times", "/": "over", "^": "pow", "(": "of", ")": "end"}


def rational(x: Any) -> Expr:
    """Return SymPy's number for an int or any library's fraction. SymPy would turn gmpy2's into a float."""
    return sympy.Rational(int(x.numerator), int(x.denominator))


@exclusive()
def to_expression(entry: RawEntry, symbols: Mapping[str, Expr], *, declare: bool = False) -> Expr:
    """Return a parsed expression as SymPy's. With `declare`, an unknown function is an undefined one."""
    if not isinstance(entry, Node):
        return entry
    value = _build(entry, lambda part: to_expression(part, symbols, declare=declare), symbols, declare)
    if is_infinite(value):
        raise NotInvertibleError("the expression has no finite value")
    if any(max(abs(r.p), r.q).bit_length() > ARGUMENT_BITS for r in value.atoms(sympy.Rational)):
        raise LimitError(f"a number under a root or in a function's argument may have {ARGUMENT_BITS} bits at most")
    return value


def refuse_unsupported(node: Node) -> None:
    """Raise if a text applies a function such as floor. As an undefined one, it would lose its values and relations."""
    for call in (part for part in walk(node) if isinstance(part, Call)):
        if call.name.lower() in _UNSUPPORTED and call.name not in _RESERVED and not looks_undefined(call):
            raise InputError(
                f"a field cannot hold the function {quote(call.name)}. Use a new symbol for its value, or"
                f" sympy.Function({quote(call.name)}) for an undefined function of that name"
            )


def is_infinite(e: Expr) -> bool:
    """Tell whether an expression holds an infinity, other than as the limit of an integral, or an undefined value."""
    if not e.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        return False
    if not isinstance(e, sympy.Integral):
        return not e.args or any(map(is_infinite, e.args))
    ends = (end for limit in e.limits for end in limit if end not in (sympy.oo, -sympy.oo))
    return any(map(is_infinite, (e.function, *ends)))


def _build(node: Node, inner: Callable[[Node], Expr], symbols: Mapping[str, Expr], declare: bool) -> Expr:
    match node:
        case Number(value):
            return rational(value)
        case Name(name):
            return {"I": sympy.I, "pi": sympy.pi}.get(name) or symbols.get(name, symbol_of(name))
        case Sum(parts):
            return sympy.Add(*(-inner(part) if minus else inner(part) for part, minus in parts))
        case Product(parts):
            return sympy.Mul(*(1 / inner(part) if divides else inner(part) for part, divides in parts))
        case Power(base, exponent):
            return _power(inner(base), inner(exponent))
        case Call("CRootOf", arguments):
            return _indexed_root(arguments)
        case Call(name, arguments):
            return _call(
                _ALIASES.get(name, name), [inner(part) for part in arguments], symbols, declare or looks_undefined(node)
            )


def _require_small(e: Expr, what: str) -> None:
    if any(abs(r) > limits.DEGREE for r in e.atoms(sympy.Rational)):
        raise LimitError(f"a number in {what} may be {limits.DEGREE} at most")


def _power(base: Expr, exponent: Expr) -> Expr:
    _require_small(exponent, "an exponent beside a root or a function")
    if base.is_Rational and exponent.is_Rational and exponent.q > limits.DEGREE:
        raise LimitError(f"the index of a root may be {limits.DEGREE} at most")
    if not exponent.is_Integer:
        require_true_signs(base)
    return sympy.Pow(base, exponent)


def _call(name: str, arguments: list[Expr], symbols: Mapping[str, Expr], declare: bool) -> Any:
    if name not in _FUNCTIONS:
        if f"{name}()" in symbols or declare:
            function: Any = symbols.get(f"{name}()") or function_of(name)
            return function(*arguments)
        raise InputError(f"{quote(name)} is not a known function. For a product, write {quote(name + '*(...)')}")
    if name in _COMBINATORIAL or (name == "exp" and arguments[0].has(sympy.log)):
        _require_small(sympy.Tuple(*arguments), f"the argument of {name}")
    if len(arguments) not in _ARGUMENTS.get(name, (1,)):
        raise InputError(f"{name} cannot take these {len(arguments)} arguments")
    if name in ("Derivative", "Integral", "Subs"):
        return _calculus(name, *arguments)
    require_true_signs(sympy.Tuple(*arguments))
    return _power(arguments[0], 1 / arguments[1]) if name == "root" else getattr(sympy, name)(*arguments)


def _calculus(name: str, e: Expr, *rest: Expr) -> Expr:
    """Build Derivative(e, x, y, ...), Integral(e, x), Integral(e, x, from, to) or Subs(e, x, value)."""
    for variable in rest if name == "Derivative" else rest[:1]:
        if not (variable.is_Symbol or (name == "Derivative" and variable._diff_wrt)):
            raise InputError(f"the variable of {name} must be a name, not {quote(variable)}")
    if name != "Integral":
        return sympy.Derivative(e, *rest) if name == "Derivative" else sympy.Subs(e, *rest)
    infinities = {sympy.Symbol("oo"): sympy.oo}
    return sympy.Integral(e, (rest[0], *(end.xreplace(infinities) for end in rest[1:])))


def _indexed_root(arguments: tuple[Node, ...]) -> Expr:
    names = {part.name for part in walk(arguments[0]) if isinstance(part, Name)}
    if len(arguments) != 2 or len(names) != 1:
        raise InputError("CRootOf takes a polynomial in one variable and an index")
    f = evaluate(arguments[0], polynomial_ring(QQ), {names.pop(): Poly([0, 1], QQ)})
    index = rational_value(arguments[1])
    if f.degree > ROOT_DEGREE:
        raise LimitError(f"the polynomial of a CRootOf may have degree {ROOT_DEGREE} at most")
    if index.denominator != 1 or not 0 <= index < f.degree:
        raise InputError(f"the index of a root of {quote(f)} must be a whole number below its degree")
    return sympy.CRootOf(sympy.Poly([rational(c) for c in f.coefficients[::-1]], sympy.Symbol("x")), int(index))


def symbol_of(text: str, **facts: bool) -> Expr:
    """Return the symbol that an identifier stands for."""
    return sympy.Symbol(name_behind(text), **facts)


def function_of(text: str, **facts: bool) -> Any:
    """Return the undefined function that an identifier stands for."""
    return sympy.Function(name_behind(text, _RESERVED), **facts)


def function_text(function: Any) -> str:
    """Return the identifier of an undefined function, which is never that of a known one."""
    return identifier(function.__name__, _RESERVED)


def _joined_words(text: str) -> str:
    name = "_".join(re.findall(r"\w+", text))
    return identifier(name if re.match(r"[^\W\d]", name) else f"_{name}")


class _Printer(sympy.StrPrinter):
    printmethod = "_fieldjordan_text"  # So that no class's own way to print comes before these.

    def _print_Exp1(self, e: Expr) -> str:
        return "exp(1)"

    def _print_Integer(self, e: Expr) -> str:
        return str(fmpz(int(e.p)))

    def _print_Rational(self, e: Expr) -> str:
        return f"{fmpz(int(e.p))}/{fmpz(int(e.q))}"

    def _print_Symbol(self, e: Expr) -> str:
        return identifier(str(e))

    _print_Dummy = _print_Symbol

    def _print_MatrixElement(self, e: Expr) -> str:
        return _joined_words(str(e))

    def _print_AppliedUndef(self, e: Expr) -> str:
        return f"{function_text(e.func)}({', '.join(map(self.doprint, e.args))})"

    def _print(self, e: Expr, **settings: Any) -> str:
        # SymPy finds a method by the class's name, which for an undefined function is the user's to choose.
        return self._print_AppliedUndef(e) if isinstance(e, AppliedUndef) else super()._print(e, **settings)

    def _print_Indexed(self, e: Expr) -> str:
        """Spell out the signs, so that x[k - 1] is not written as x[k + 1] is. A lone index needs no word for plus."""
        words = _INDEX_WORDS | ({"+": ""} if len(e.indices) == 1 else {})
        indices = str(e).partition("[")[2].replace("**", "^")
        return _joined_words(f"{e.base} " + "".join(f" {words[c]} " if c in words else c for c in indices))

    def _print_Integral(self, e: Expr) -> str:
        text = self.doprint(e.function)
        for limit in e.limits:
            text = f"Integral({', '.join([text, *map(self.doprint, limit)])})"
        return text

    def _print_Subs(self, e: Expr) -> str:
        text = self.doprint(e.expr)
        for variable, value in zip(e.variables, e.point, strict=True):
            text = f"Subs({text}, {self.doprint(variable)}, {self.doprint(value)})"
        return text

    def _print_Derivative(self, e: Expr) -> str:
        return f"Derivative({', '.join(map(self.doprint, (e.expr, *e.variables)))})"

    def _print_ComplexRootOf(self, e: Expr) -> str:
        return f"CRootOf({self.doprint(e.poly.as_expr(sympy.Symbol('x')))}, {e.index})"


@exclusive()
def to_text(e: Expr) -> str:
    """Write a SymPy expression so that the parser of entries reads it back."""
    return _Printer().doprint(e).replace("**", "^")


def simplicity(e: Expr) -> tuple[int, int, str]:
    """Order expressions so that each comes after its own parts."""
    text = to_text(e)
    return sum(1 for _ in sympy.preorder_traversal(e)), len(text), text
