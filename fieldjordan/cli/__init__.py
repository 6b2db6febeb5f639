"""The `fieldjordan` command."""

from fieldjordan.cli.program import main

__all__ = ["main"]
