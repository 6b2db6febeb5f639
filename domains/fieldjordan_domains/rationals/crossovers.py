"""Where one method over QQ gives way to another. None of these depends on the processor or on the threads."""

#: Above this size a new matrix gets the kernel on limbs, which waits for NumPy and numba to load.
LIMBS_OVER_FLINT = 128
#: A product of limbs costs the product of the lengths, and FLINT's about their sum. It wins past so many limbs.
FLINT_OVER_SPARSE_LIMBS, FLINT_OVER_FULL_LIMBS = 4, 64
#: With fewer entries than one in so many, a loop beats BLAS: on a row of the left factor, and on the right factor.
SPARSE_LINES_OVER_BLAS, LISTED_OVER_BLAS = 12, 24
#: Where a number and a matrix both have more limbs than this, their product is one with the number's Toeplitz matrix.
TOEPLITZ_OVER_PASSES = 6

#: Up to this size FLINT's determinant is quicker, and soon over.
LIFTED_OVER_FLINT_DETERMINANT = 300
#: Each lifted digit costs calls of NumPy for each limb. Up to this rank, FLINT wins past so many limbs and digits.
LOW_RANK, FLINT_OVER_LIFTED_LIMBS, FLINT_OVER_LIFTED_DIGITS = 128, 4, 32

#: With more limbs in an entry, the exact sequence costs more than a characteristic polynomial modulo each prime.
REMAINDERS_OVER_SEQUENCE = 4
#: The sequence's work is (its degree times the limbs of an entry)^2, and that of the remainders n times their bits.
#: A step of the first takes as long as so many of the second.
SEQUENCE_OVER_REMAINDERS = 3
#: From this degree on, cyclotomic factors are divided out first. Below it FLINT is quick whatever the factors are.
CYCLOTOMIC_OVER_FLINT = 60
