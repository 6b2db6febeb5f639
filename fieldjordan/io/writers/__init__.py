"""Matrices as text for other programs."""
