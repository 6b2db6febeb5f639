"""Every case of a matrix with parameters. docs/cases.md states the method."""

from fieldjordan.functions.cases.result import JordanCase, JordanCases, jordan_cases

__all__ = ["JordanCase", "JordanCases", "jordan_cases"]
