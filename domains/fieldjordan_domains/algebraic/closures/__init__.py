"""The algebraic closure of a field, in which each element stays in the simple extension of its own root."""
