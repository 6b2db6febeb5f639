"""Where one method on a variety gives way to another. Each is the last size of the first."""

#: Membership in the ideal of one equation.
REMAINDER_TO_GCD_TERMS = 16

#: Of a coefficient. Above it, one call that reduces in a block order may run for minutes.
FLINT_TO_STEPWISE_REDUCTION_WORDS = 7

#: Of a divisor in one variable.
SPARSE_TO_DENSE_DIVISION_TERMS = 40
