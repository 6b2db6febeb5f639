"""Varieties in the space of a function field's parameters: ideals, their components, and matrices on them."""

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.generic_points import GenericPoint, Solution, solve
from fieldjordan_domains.varieties.groebner import graph, lifted, projected, whole_space
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.parameters import (
    denominators_under_roots,
    either_sign,
    equations_of,
    fractions_of,
    is_possible,
    never_zero,
    space_of,
)
from fieldjordan_domains.varieties.points import images_on
from fieldjordan_domains.varieties.primes import components
from fieldjordan_domains.varieties.ranks import Rows, Span, minors_of_size, rank_drops, row_times
from fieldjordan_domains.varieties.space import Space, monic_factors
from fieldjordan_domains.varieties.subresultants import Subresultants
from fieldjordan_domains.varieties.work import Work
