"""Kernels of GF(p) for an odd p."""
