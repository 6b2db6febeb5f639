"""Fields, matrices, polynomials and their kernels. Standard library only."""
