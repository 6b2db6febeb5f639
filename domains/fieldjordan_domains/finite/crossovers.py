"""Where one method over a finite field gives way to another.

None of these depends on the processor or on the number of threads, so neither does P.
"""

#: The vectors that step together: over GF(2), where a tile's row is eight of them, and over the other fields.
BINARY_BLOCK_ROWS, BLOCK_ROWS = 192, 48
#: Below this size a matrix stays in the cache, and half as many serve. There are never fewer than the second number.
FULL_BLOCKS_OVER_HALF, LEAST_BLOCK_ROWS = 1500, 12
#: From these sizes on, a form is found by block steps, and not by one chain and its elimination.
BINARY_BLOCKS_OVER_CHAINS, BLOCKS_OVER_CHAINS = 1024, 256

#: A matrix with fewer entries than one in the first number is multiplied as a sparse one, from the second size on.
SPARSE_OVER_DENSE, SPARSE_SIZE = 128, 2**16
