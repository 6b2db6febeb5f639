from sympy.concrete import expr_with_limits as expr_with_limits
