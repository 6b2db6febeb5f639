"""Kernels of GF(2)."""
