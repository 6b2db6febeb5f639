"""Number fields: the rationals with one root, which all elements share, and the kernels that this allows."""
