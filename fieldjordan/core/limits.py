"""The size limits on input. docs/limits.md states each one."""

#: The largest n for the comatrix, whose n^3 entries are all held at once: over fields of word size, and over others.
COMATRIX_SIZE = 500
COMATRIX_SIZE_LARGE_ENTRIES = 200

#: Brackets, signs and powers nested in one entry.
NESTING = 100

#: The bits of a number that a power or a decimal exponent may produce.
NUMBER_BITS = 2**24

#: The degree of a field over its prime field, and of a polynomial given as text.
DEGREE = 4096

#: The bits of a field's characteristic, and of a finite field's order.
PRIME_BITS = 8192
FIELD_BITS = 16384

#: A float with more significant digits counts as rounded.
FLOAT_DIGITS = 12

#: The bytes of a matrix file or text, and of a saved result.
FILE_BYTES = 2**28
SAVED_BYTES = 2**30

#: The rows, and the columns, of a matrix that is read from a file or from a sparse matrix.
DIMENSION = 20_000
