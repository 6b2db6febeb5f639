"""Tallying a statistic over many matrices."""
