"""Matrices of polynomials and of integers: the Smith, Hermite and Kronecker forms, and Sylvester's equation."""
