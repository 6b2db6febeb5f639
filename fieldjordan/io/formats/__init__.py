"""The input formats. Each reader finds a `Grid` of cells, and `assembly` makes a matrix of it."""
