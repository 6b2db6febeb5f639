"""Invariant subspaces of a matrix, and the matrices that commute with it."""
