"""Factoring polynomials, by a field's own method or by the generic ones for finite fields."""
