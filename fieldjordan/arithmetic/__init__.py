"""Factoring integers within a stated effort, and the cyclic groups whose orders they are."""
