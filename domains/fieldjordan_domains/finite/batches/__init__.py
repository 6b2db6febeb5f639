"""Compiled loops from a batch of small matrices to keys for their similarity classes."""
