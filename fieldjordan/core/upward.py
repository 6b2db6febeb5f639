"""The modules above `core` that `Matrix(data)`, `Poly(data)` and their conversions need, each loaded at its first use.

No other module imports upward.
"""

from typing import TYPE_CHECKING

from fieldjordan.core.public import lazy_exports

if TYPE_CHECKING:
    from fieldjordan.forms import powers as powers
    from fieldjordan.io import (
        arrays as arrays,
        building as building,
        display as display,
        entries as entries,
        latex as latex,
        polynomials as polynomials,
        substitution as substitution,
        symbolic as symbolic,
    )
    from fieldjordan.pickles import restorers as restorers
else:
    __getattr__ = lazy_exports(globals())[0]
