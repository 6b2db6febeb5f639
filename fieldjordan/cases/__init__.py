"""Every case of a matrix with parameters. docs/cases.md states the method."""
