"""Real programs that evaluate texts. Each gives, for every text, a `Value`, or None where it reports an error."""

import json
import re
import shutil
import subprocess
import warnings
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

#: The value of the parameter k.
K = sympy.Rational(7, 5)


class Value(NamedTuple):
    """A matrix, row by row: its entries are complex numbers, or in a finite field the numbers of its elements."""

    shape: tuple
    characteristic: int
    entries: list


def needs(command):
    return pytest.mark.skipif(not shutil.which(command), reason=f"{command} is not installed")


def _run(command, start, step, texts):
    """A script prints a line for each text: @, its index, the shape, the characteristic, and the entries' numbers."""
    steps = (
        step.replace("INDEX", str(i)).replace("TEXT", json.dumps(text, ensure_ascii=False))
        for i, text in enumerate(texts)
    )
    script = "\n".join([start, *steps, ""])
    done = subprocess.run(command, input=script, capture_output=True, text=True, errors="replace", timeout=600)
    values = [None] * len(texts)
    for line in re.findall(r"^@ ([-+0-9.e ]+)$", done.stdout.replace("\\\n", ""), re.MULTILINE):
        index, rows, columns, characteristic, *numbers = map(float, line.split())
        entries = numbers if characteristic else list(map(complex, numbers[::2], numbers[1::2]))
        values[int(index)] = Value((rows, columns), characteristic, entries)
    return values


def pari(texts):
    start = r"""
    number(e) = Strprintf(" %.15e %.15e", real(e), imag(e));
    shown(i, m) = {
      my(p = characteristic(m), line);
      if(type(m) == "t_COL", m = Mat(m)); if(type(m) == "t_VEC", m = matrix(1, #m, r, c, m[c]));
      line = Str("@ ", i, " ", #m[,1], " ", #m, " ", p);
      for(r = 1, #m[,1], for(c = 1, #m, my(e = m[r, c]);
        if(p && type(e) == "t_FFELT", e = e.pol);
        e = if(p, Str(" ", subst(lift(liftall(e) * Mod(1, p)), 'a, p)), number(subst(e, 'k, 7/5)));
        line = Str(line, e)));
      print(strjoin(strsplit(line, " e"), "e"))};
    """
    return _run(["gp", "-q", "-f"], start, "iferr(shown(INDEX, eval(TEXT)), error, 0)", texts)


def gap(texts):
    start = r"""
    BreakOnError := false;; SetPrintFormattingStatus("*stdout*", false); k := 7/5;;
    number := function(e) local n, c;
      if IsFloat(e) then return [e, 0]; fi;
      n := Conductor(e); c := CoeffsCyc(e, n);
      return List([Cos, Sin], f -> Sum([1 .. n], j -> Float(c[j]) * f(2 * FLOAT.PI * (j - 1) / n))); end;;
    digits := function(e, p) e := e * Z(p)^0;
      return [List(Coefficients(CanonicalBasis(GF(p^2)), e), IntFFE) * [1, p]]; end;;
    shown := function(i, text) local m, p, parts;
      m := List(EvalString(text), row -> List(row, e -> e));
      p := Maximum(List(Filtered(Flat(m), IsFFE), Characteristic), [0])[1];
      if ForAny(Flat(m), IsFFE) then parts := List(Flat(m), e -> digits(e, p)); else parts := List(Flat(m), number); fi;
      Print("\n@ ", JoinStringsWithSeparator(List(Flat([i, Length(m), Length(m[1]), p, parts]), String), " "), "\n");
    end;;
    """
    return _run(["gap", "-q", "-A"], start, "CALL_WITH_CATCH(shown, [INDEX, TEXT]);;", texts)


def matlab(texts):
    step = (
        'try; m = double(eval(TEXT)); e = reshape(m.\', 1, []); printf("@ INDEX %d %d 0%s\\n", size(m),'
        ' sprintf(" %.15e", [real(e); imag(e)])); end'
    )
    return _run(["octave", "-q", "-f", "--no-window-system"], "k = 7/5;", step, texts)


def maxima(texts):
    start = r"""
:lisp (defun $evaluated (s) (meval (third (mread (make-string-input-stream (concatenate 'string s ";"))))))
    display2d: false$ linel: 10000$
    parts(e) := (e: rectform(float(subst(7/5, k, e))), [float(realpart(e)), float(imagpart(e))])$
    shown(i, m) := print(lreduce(lambda([s, x], sconcat(s, " ", x)),
      flatten([i, length(m), length(m[1]), 0, map(parts, flatten(args(m)))]), "@"))$
    """
    return _run(["maxima", "--very-quiet"], start, 'print("")$ errcatch(shown(INDEX, evaluated(TEXT)))$', texts)


def giac(texts):
    start = (
        "Digits := 14; parts(z, p) := when(p, irem((z % p) % 0 + p, p), op(evalf([re(z), im(z)])));"
        'shown(n, m) := { local p, z, line; p := when(size(find("%", string(m))), 7, 0);'
        'line := "@ " + n + " " + nrows(m) + " " + ncols(m) + " " + p;'
        'for z in flatten(map(flatten(subst(m, k = 7/5)), z -> [parts(z, p)])) do line += " " + z; od; return line; };'
    )
    command = ["sh", "-c", "giac 2>/dev/null | tr -d '\"'"]
    return _run(command, start, "shown(INDEX, expr(TEXT))", texts)


def julia(texts):
    start = r"""
    using LinearAlgebra; k = 1.4
    function shown(i, text)
        m = include_string(Main, text)
        parts = [part(ComplexF64(m[r, c])) for r in 1:size(m, 1) for c in 1:size(m, 2) for part in (real, imag)]
        println("\n@ ", join(Any[i, size(m, 1), size(m, 2), 0, parts...], " "))
    end
    """
    return _run(["julia", "--compile=min", "-O0", "-q"], start, "try shown(INDEX, TEXT) catch end;", texts)


def sage(texts):
    start = """
from sage.all import *
def shown(i, text):
    try:
        lines, _, last = text.rpartition("\\n")
        m = sage_eval(last, {"k": var("k")}, cmds=lines)
        p = m.base_ring().characteristic()
        if p:
            parts = [e.polynomial().change_ring(ZZ)(p) for e in m.list()]
        else:
            parts = [part for e in m.list() for z in [complex(SR(e)(k=QQ(7) / 5))] for part in (z.real, z.imag)]
        print("@", i, m.nrows(), m.ncols(), p, *parts)
    except Exception:
        pass
"""
    return _run(["sage", "--python", "-"], start, "shown(INDEX, TEXT)", texts)


def _in_this_process(evaluate, texts):
    def value(text):
        try:
            m = sympy.Matrix(evaluate(text))
            return None if m.has(sympy.nan) else Value(m.shape, 0, [complex(e.subs("k", K).evalf()) for e in m])
        except Exception:
            return None

    with warnings.catch_warnings(action="ignore"):
        return list(map(value, texts))


def python(texts):
    names = {**vars(sympy), "np": np, "sp": sympy, "k": sympy.Symbol("k"), "Fraction": Fraction}

    def evaluate(text):
        m = eval(text, names)
        return np.atleast_2d(m) if isinstance(m, np.ndarray) else m

    return _in_this_process(evaluate, texts)


def mathematica(texts):
    """SymPy's parser stands in for the program. It misreads a minus sign after an operator."""
    texts = ["" if re.search(r"[-+*/^] *-", text) else text for text in texts]
    return _in_this_process(lambda text: [list(row) for row in parse_mathematica(text)], texts)
