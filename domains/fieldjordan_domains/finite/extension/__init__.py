"""Kernels of GF(p^k) for k > 1."""
