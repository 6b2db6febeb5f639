"""Closed forms, linear equations, the resolvent and the real Jordan form.

Nothing here loads SymPy until an expression is asked for.
"""
