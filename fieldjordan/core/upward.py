"""The modules above `core` that `Matrix(data)`, `Poly(data)` and their conversions need, each loaded at its first use.

No other module imports upward.
"""

from typing import TYPE_CHECKING

from fieldjordan.core.public import lazy_exports

if TYPE_CHECKING:
    from fieldjordan.forms import powers as powers
    from fieldjordan.io import (
        arrays as arrays,
        entries as entries,
        matrices as matrices,
        polynomials as polynomials,
        progress_bar as progress_bar,
        subfields as subfields,
        substitution as substitution,
        symbolic as symbolic,
    )
    from fieldjordan.io.libraries import (
        flint_types as flint_types,
        recognition as recognition,
        sympy_domains as sympy_domains,
    )
    from fieldjordan.io.writers import latex as latex
    from fieldjordan.pencils import modular as modular
    from fieldjordan.pickles import restorers as restorers
    from fieldjordan_domains.finite import tabulated as tabulated
else:
    __getattr__ = lazy_exports(globals())[0]
