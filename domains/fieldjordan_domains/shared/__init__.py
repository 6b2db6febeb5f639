"""Kernels that more than one family of fields uses."""
