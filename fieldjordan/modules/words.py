"""A fixed sequence of pseudo-random elements of the algebra that some matrices generate."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from random import Random

from fieldjordan.core.bulk import add_scaled, identity
from fieldjordan.core.field import E, Field, capabilities
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.scalars import integer, one, zero
from fieldjordan.modules.subspaces import Action

_POOL = 6
#: The first few elements are too short to tell much.
_SKIPPED = 3


def words(action: Action[E]) -> Iterator[Matrix[E]]:
    """Yield elements without end. Each is one polynomial in the generators for all actions of one field and length.

    An element is a random combination of 1, the generators and the last few products, and a product is the last element
    times one of those. The generators always stay, so over a finite field a bounded run of draws leads from any state
    to any element of the algebra. With probability 1, every element comes again and again.
    """
    return islice(_all_words(action), _SKIPPED, None)


def word(action: Action[E], place: int) -> Matrix[E]:
    """Return one element of `words`."""
    return next(islice(words(action), place, None))


def _all_words(action: Action[E]) -> Iterator[Matrix[E]]:
    field, rng = action[0].field, Random(0)
    fixed, products = [identity(action[0]), *action], deque[Matrix[E]](maxlen=_POOL)
    element = add_scaled(action[0], action[-1] @ action[0], one(field))
    while True:
        products.append(element @ rng.choice([*fixed, *products]))
        element = products[-1] * _coefficient(field, rng)
        for term in [*fixed, *products][:-1]:
            if (c := _coefficient(field, rng)) != zero(field):
                element = add_scaled(element, term, c)
        yield element


def _coefficient(field: Field[E], rng: Random) -> E:
    record = capabilities(field)
    if record.is_finite and record.random_element is not None:
        return record.random_element(rng)
    return integer(field, rng.randrange(-2, 3))
