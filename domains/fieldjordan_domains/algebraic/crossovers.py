"""Where one method over a number field gives way to another. Each is the last size, degree or count of the first."""

#: How a matrix is stored. Lists also serve up to the field's degree, if that is more.
LISTS_TO_PLANES_SIZE = 6

#: Above it, it pays to look for a diagonal scaling that makes a matrix rational.
OWN_FIELD_TO_RATIONAL_CONJUGATE_DEGREE = 15

#: The characteristic polynomial of a small matrix. Above it, the modular method's bounds are far too large.
MODULAR_TO_BERKOWITZ_DEGREE = 8

#: The same polynomial from planes. One large integer matrix is quicker than a search for primes.
SUBSTITUTION_TO_PRIMES_SIZE = 8

#: That search gives up where fewer than one prime in this many splits.
PRIMES_TO_SUBSTITUTION_RARITY = 300

#: The primes that may show a polynomial irreducible before its norm is factored.
REDUCTION_TO_TRAGER_PRIMES = 12
