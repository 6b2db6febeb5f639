"""Every case of a matrix with parameters. docs/guides/cases.md states the method."""
