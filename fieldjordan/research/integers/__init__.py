"""Factoring integers within a stated effort."""
