"""Data in and out: entries, arrays, text, files and LaTeX."""
