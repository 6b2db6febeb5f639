from typing import Any

from sympy import Expr

class AddWithLimits(Expr):
    def __new__(cls: type[Any], function: Expr, *limits: object, **assumptions: object) -> Any: ...
