"""Where one method over a finite field gives way to another.

None of these depends on the processor or on the number of threads, so neither does P.
"""

#: The vectors that step together: over GF(2), where a tile's row is eight of them, and over the other fields.
BINARY_BLOCK_ROWS, BLOCK_ROWS = 192, 48
#: Below this size a matrix stays in the cache, and half as many serve. There are never fewer than the second number.
FULL_BLOCKS_OVER_HALF, LEAST_BLOCK_ROWS = 1500, 12
#: A form is found by block steps, and not by one chain and its elimination, once the matrix outgrows the cache: over an
#: odd prime from this many bytes on. Over GF(2), and over an extension, from these sizes on.
BLOCKS_OVER_CHAINS_BYTES = 2**19
BINARY_BLOCKS_OVER_CHAINS, EXTENSION_BLOCKS_OVER_CHAINS = 1600, 256
#: From this size on, a sparse matrix over GF(2) is stepped as it is, and its chains are not eliminated.
BINARY_SEQUENCES_OVER_CHAINS = 1024

#: From this many multiplications on, a product repays laying out its right factor for the tiles.
TILES_OVER_LOOP = 2**17

#: A matrix with fewer entries than one in the first number is multiplied as a sparse one, from the second size on.
SPARSE_OVER_DENSE, SPARSE_SIZE = 128, 2**16
#: The same for a prime of more than a word: one entry in the first number, and on FLINT from the second size on.
LONG_SPARSE_OVER_DENSE, FLINT_SPARSE_OVER_DENSE = 16, 64

#: Above these sizes a matrix gets a compiled kernel: over GF(2), over another prime field, and over an extension.
PACKED_OVER_INTS, ARRAYS_OVER_FLINT, ARRAYS_OVER_LISTS = 160, 48, 24
#: Beyond these degrees, the k^2 products of digits or of planes cost more than FLINT's products of elements.
FLINT_OVER_DIGITS, FLINT_OVER_PLANES = 512, 16
#: Beyond this many bits in a prime, converting to short primes and back costs more than FLINT's products.
FLINT_OVER_REMAINDERS = 4096
#: Over an odd GF(p^k), a chain of this depth steps over GF(p), if its shift has no more entries there than this.
DIGIT_STEPS_OVER_PRODUCTS, DIGIT_STEPS_ENTRIES = 6, 2**19

#: Over GF(2), from this many rows on the tiles step vectors sooner than sums of rows do.
BINARY_TILES_OVER_ROWS = 32
#: Columns of bits are moved run by run where the runs are this long on average, and else as rows of the transpose.
RUNS_OVER_TRANSPOSE = 32

#: Between these lengths, a polynomial from a large matrix over a small GF(p^k) is worked on by compiled loops.
POLY_LOOPS_OVER_FLINT, FLINT_OVER_POLY_LOOPS = 64, 2**14
#: Their products take quadratic time, so past this product of two lengths FLINT multiplies.
FLINT_OVER_LOOPED_PRODUCTS = 2**22
#: Above this degree, a polynomial over a user's tabulated field is converted to ours.
TABLES_OVER_OWN_POLYNOMIALS = 12

#: One by one, this many small matrices take about as long as loading the loops for batches.
BATCHES_OVER_SINGLES = 10_000
#: With more monic polynomials than this of half the degree, FLINT factors one sooner than they are tried.
FLINT_OVER_TRIAL_DIVISION = 2**13

#: Polynomials over GF(2) go to the compiled carry-less products: from this degree on, and for a power modulo a
#: polynomial also where the square of the degree times the bits of the exponent reaches the second number.
CARRYLESS_OVER_SHIFTS, CARRYLESS_POWERS_OVER_SPREAD = 8192, 2**32
#: From this degree on, a sparse polynomial over GF(2) is tested for irreducibility by squarings, and not by factoring.
SQUARINGS_OVER_BERLEKAMP = 2000

#: Modulo a prime below 256, Berlekamp's method gains more over FLINT's from this degree on than loading it costs.
BERLEKAMP_OVER_FLINT = 3000
#: Modulo a prime of more than so many bits, Berlekamp's cubic work loses to FLINT's method again past this degree.
FLINT_OVER_BERLEKAMP = ((32, 1024), (16, 2048), (8, 4096))

#: Past a recurrence of this degree, Euclid's steps are taken by halves: on FLINT's polynomials, and over GF(2).
HALF_GCD_OVER_EUCLID, BINARY_HALF_GCD_OVER_EUCLID = 32, 2**12
