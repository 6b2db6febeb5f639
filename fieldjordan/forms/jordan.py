"""The Jordan form."""

from typing import Any

from fieldjordan.core.errors import NotSplitError
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.matrix import Matrix, RawMatrix, square_matrix
from fieldjordan.core.printing import shorten
from fieldjordan.core.progress import Job
from fieldjordan.forms.methods import Method, choose_method, decompose
from fieldjordan.forms.rational import assemble
from fieldjordan.forms.result import NormalForm


def jordan_form(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    extend: bool = True,
) -> NormalForm[Any]:
    """Return the Jordan form of a matrix that splits over its field."""
    with Job():
        a = square_matrix(A, field)
        run, b = choose_method(a, method), a.T
        decomposition = decompose(a, b, run)
        for cycles in decomposition:
            if cycles.factor.degree > 1:
                raise NotSplitError(
                    f"the matrix does not split over {field_name(a.field)}: {shorten(str(cycles.factor))} is"
                    " irreducible. Use rational_jordan_form, or extend=True"
                )
        return assemble("jordan", a, b, decomposition, run, check)
