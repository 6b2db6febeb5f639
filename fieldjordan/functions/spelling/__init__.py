"""A closed form's entries as short SymPy expressions."""
