"""The size limits on input. docs/reference/limits.md states each one."""

#: The largest n for the comatrix, whose n^3 entries are all held at once: over fields of word size, and over others.
COMATRIX_SIZE = 500
COMATRIX_SIZE_LARGE_ENTRIES = 200

#: Brackets, signs and powers nested in one entry.
NESTING = 64

#: The bits of a number that a power or a decimal exponent may produce.
NUMBER_BITS = 2**20

#: The digits of a number that is written out. A saved result over QQ has no such limit.
DIGITS = 10**6

#: The characters of one entry.
ENTRY_LENGTH = 2**22

#: The total degree and the terms that one entry may expand to.
EXPRESSION_DEGREE = 10_000
TERMS = 100_000

#: The bits that powers and decimal exponents may produce in all: in one entry, and in one file.
TOTAL_BITS = 2**28

#: The degree of a field over its prime field, and of a polynomial given as text.
DEGREE = 4096

#: The degree of the algebra in which two different roots of a closure are combined.
MIXED_DEGREE = 144

#: The degree of a splitting field: over QQ for a number field, and over any other infinite field.
SPLITTING_DEGREE = 48
SPLITTING_DEGREE_OTHER = 12

#: The bits of all the entries of a power A ** k.
POWER_BITS = 2**31

#: The bits before the point of a value at which a closed form is evaluated, and of its matrix's entries there.
VALUE_BITS = 2**16

#: The matrices that `classify` labels, and those of an iterable whose length is not known, which may be endless.
CLASSIFIED = 2**29
CLASSIFIED_UNSIZED = 2**26

#: The functions that the forcing term of an equation spans, with its derivatives.
FORCING = 100

#: The degree of the determinant of a polynomial matrix, where the work is done on a constant matrix of that size.
DETERMINANT_DEGREE = 10_000

#: The bits of the m in `modulus=m`.
MODULUS_BITS = 16384

#: The size of the matrix that holds a product of two closed forms.
PRODUCT_SIZE = 2048

#: The bits of a field's characteristic, and of a finite field's order.
PRIME_BITS = 8192
FIELD_BITS = 16384

#: The degree times the bits of the order, for a finite field whose modulus has to be searched for.
MODULUS_SEARCH = 2**21

#: A float with more significant digits counts as rounded.
FLOAT_DIGITS = 12

#: The bits of a long decimal for which floats="nearest" looks for the simplest fraction.
ROUNDED_BITS = 4096

#: The bytes of a matrix file or text, and of a saved result.
FILE_BYTES = 2**29
SAVED_BYTES = 2**30

#: The bytes that a matrix may take in dense storage: one that is read from text, a file or a sparse matrix, and one
#: that is built from a size or from blocks.
READ_BYTES, BUILT_BYTES = 2**29, 2**32

#: The bits of the prime in GAP's Z(p), whose value needs the factors of p - 1.
PRIMITIVE_ROOT_BITS = 128
#: The degree of a `Poly` that is given as a sum of terms in text.
SPARSE_DEGREE = 2**20

#: The bytes of Berlekamp's matrix. A longer polynomial is factored without one.
FACTORING_BYTES = 2**27

#: The matrices in one file, and how many of the largest size they may add up to.
MATRICES = 10_000
LARGEST_MATRICES = 2

#: The names that a text may define, and the different rings that it may name.
DEFINITIONS = 1_000
DEFINED_FIELDS = 30

#: The parts (numbers, names, operations and listed characters) that defined names may expand to, and their depth.
SUBSTITUTED = 2**20
SUBSTITUTED_DEPTH = 32

#: The steps of work in `jordan_cases`, unless it is given another number.
CASE_STEPS = 40_000_000
#: For a case's form, n times the degree of its field times the machine words of the field's equations: where these
#: adjoin numbers, and where they bind a parameter.
CASE_FIELD = 6_000
CASE_FIELD_BOUND = 600

#: The largest n for `form.explain()`.
EXPLAINED_SIZE = 20
