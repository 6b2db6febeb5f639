"""Complex values: the two orders of roots, refinement, tiny parts, and all of it in threads."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import flint
import mpmath
import pytest

import fieldjordan as fj
from fieldjordan import QQ, Matrix, NumberField, Poly, closure
from fieldjordan_domains.shared.threads import Memo, current_precision, working_precision


def test_the_two_orders_sort_the_same_roots():
    modulus = "a^6 + 5*a^4 + 6*a^2 + 1"
    rising = closure(QQ).roots(Poly(modulus.replace("a", "x"), QQ))
    assert [round(complex(r).imag, 2) for r in rising] == [-0.45, 0.45, -1.25, 1.25, -1.8, 1.8]
    fields = [NumberField(modulus, root=complex(r)) for r in rising]
    assert [field._root_index for field in fields] == [1, 0, 3, 2, 5, 4]
    assert [field.generator for field in fields] == list(rising)
    assert NumberField("a^5 - 4*a + 1").generator == closure(QQ).roots(Poly("x^5 - 4*x + 1", QQ))[2]


@pytest.mark.parametrize("root", [1.17, 0.18 + 1.08j, -0.76 - 0.35j])
@pytest.mark.parametrize("bits", [20, 500, 20_000])
def test_a_refined_ball_holds_the_root_that_flint_finds(root, bits):
    z = NumberField("a^5 - a - 1", root=root).generator.ball(bits)
    with working_precision(2 * bits + 200):
        inside = [r for r, _ in flint.fmpz_poly([-1, -1, 0, 0, 0, 1]).complex_roots() if z.contains(r)]
    assert len(inside) == 1 and z.rel_accuracy_bits() >= bits and abs(complex(z) - root) < 0.02


@pytest.mark.parametrize("field", [NumberField("I", "sqrt(2)"), closure(QQ), closure(NumberField("I"))], ids=str)
def test_a_tiny_part_is_kept_and_a_zero_part_is_zero(field):
    tiny, none = Matrix([["sqrt(2) + I/10^200", "sqrt(2)*I"]], field)[0]
    assert complex(tiny).imag == pytest.approx(1e-200, rel=1e-14, abs=0) and complex(none).real == 0
    with pytest.raises(fj.InputTypeError, match="not real"):
        float(tiny)


@pytest.mark.parametrize(("shift", "sign"), [("-1/10^100", -1), ("0", 1), ("1/10^100", 1)])
def test_a_square_root_near_the_branch_cut_takes_the_right_side(shift, sign):
    for field in (None, closure(NumberField("I", "sqrt(2)"))):
        root = Matrix([[f"sqrt(-sqrt(2) + {shift}*I)"]], field)[0, 0]
        assert complex(root).imag == pytest.approx(sign * 2**0.25)


def test_the_precision_is_restored_after_an_error():
    before = flint.ctx.prec
    with pytest.raises(ZeroDivisionError), working_precision(777):
        _ = current_precision() / 0
    assert flint.ctx.prec == before


def job(k):
    """Everything here fills a shared table or sets a precision. Each k has its own numbers, and shares a field."""
    form = fj.jordan_form([[0, 0, k + 2], [1, 0, 1], [0, 1, 0]])
    over_radicals = fj.jordan_form([[f"sqrt({k % 5 + 2})", "I"], [k, "cos(pi/5)"]])
    mixed = form.J[1, 1] + Matrix([[f"sqrt({k + 2})"]])[0, 0]
    root = NumberField(f"a^4 - {k % 3 + 1}*a - 7").generator
    roots = form.J[2, 2].to_sympy(), root.to_sympy(), over_radicals.J[0, 0].to_sympy()
    return str(form), str(over_radicals), str(mixed), complex(mixed), complex((root - 2) ** (9 * k)), roots


def in_threads(call, inputs):
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            return list(pool.map(call, inputs, timeout=120))
    finally:
        sys.setswitchinterval(interval)


def test_threads_get_what_one_thread_gets_and_leave_the_precisions_alone():
    precisions = flint.ctx.prec, mpmath.mp.prec
    found = in_threads(job, range(24))
    assert (flint.ctx.prec, mpmath.mp.prec) == precisions
    assert found == list(map(job, range(24)))


def test_threads_may_make_the_first_calls_of_a_process():
    code = "from tests.domains.algebraic.test_values import *; print(len(in_threads(first_call, range(4))))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[3], text=True) == "4\n"


def first_call(k):
    """Each of these loads the bridge to SymPy by another way."""
    if k % 2:
        return NumberField("sqrt(2)") if k == 1 else Matrix([["pi", "sqrt(3)"]])
    return NumberField("a^2 - 2").generator.to_sympy() if k else fj.jordan_form([[1, 1], [1, 0]]).J.to_sympy()


def test_a_table_may_be_cleared_while_other_threads_read_it():
    memo = Memo(2)
    assert all(in_threads(lambda k: all(memo.get(i, lambda i=i: -i) == -i for i in range(k, k + 2000)), range(8)))
