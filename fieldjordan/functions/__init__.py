"""Closed forms, linear equations, the resolvent, the real Jordan form, and the Jordan-Chevalley decomposition.

Nothing here loads SymPy until an expression is asked for.
"""
