"""Equations in matrices that the normal form solves: roots, logarithms, and a given determinant."""
