"""Where one method for a polynomial matrix gives way to another. Each is the last size of the first."""

#: Of the shorter side. On so few rows or columns, Euclid's algorithm has no room to swell.
EUCLID_TO_STATE_SPACE_SIDE = 2

#: Of a determinant, whatever its degree. Berkowitz's method never divides, but takes n^4 products.
BERKOWITZ_TO_STATE_SPACE_SIDE = 6
