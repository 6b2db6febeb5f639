"""Where one method over a function field gives way to another. Each is the last size or count of the first."""

#: The points that may show a polynomial irreducible before it is factored.
REDUCTION_TO_FACTORING_POINTS = 12

#: The points that are tried for Hensel's lifting before Trager's norm is taken.
LIFTING_TO_NORM_POINTS = 30

#: An element in a closed form, as a product or in one piece.
FACTORED_TO_WHOLE_ELEMENT_TERMS = 3000

#: The same for a condition on the parameters.
FACTORED_TO_WHOLE_CONDITION_TERMS = 2000

#: A determinant among the conditions, by the products of terms that it takes.
EXPANDED_TO_NAMED_DETERMINANT_PRODUCTS = 2 * 10**7

#: A polynomial in SymPy, and in a shortened display.
EXPANDED_TO_FACTORED_TERMS = 200

#: The entry by which `primitive` tries to divide, to remove a factor that only the relations reveal.
RATIONALIZED_TO_PLAIN_GCD_TERMS = 12

#: The degrees, in each of two variables, at which a polynomial is moved to a far point before it is factored.
SHIFTED_FACTORING_DEGREES = range(4, 400)

#: A cycle of P, as polynomials or with the denominators that keep it shorter.
CLEARED_TO_FRACTIONS_TERMS = 5000

#: A denominator of more terms often divides the other one in a sum, and a division is ten times as quick as a gcd.
DIVISION_BEFORE_GCD_TERMS = 50
