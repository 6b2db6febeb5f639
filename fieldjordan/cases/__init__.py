"""Every case of a matrix with parameters. docs/internals/symbolic.md states the method."""
