"""The fields, matrices, polynomials and elements of galois, SymPy and python-flint, and the way back to them."""
