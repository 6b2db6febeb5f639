from sympy.core import function as function
