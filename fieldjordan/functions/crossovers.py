"""Where one method for a closed form gives way to another. Each is the last size or count of the first."""

#: Of the entries' field. Above it, it is worth trying to scale the square roots away.
OWN_FIELD_TO_SCALING_DEGREE = 7

#: Of the different roots in the entries. The field of more may take seconds to build, so scaling is tried first.
OWN_FIELD_TO_SCALING_ROOTS = 6

#: The components of an n by n matrix of numbers cost about as much as (n / this)^2 values without them.
DIRECT_TO_SPECTRAL_SIDE = 8

#: Each bit of an exponent costs a product of matrices.
SQUARING_TO_SPECTRAL_EXPONENT = 2**256

#: The blocks that one column of symbols feeds. The sum of their terms would be multiplied out.
JOINED_TO_APART_BLOCKS = 4
