"""Subresultants, which give the gcd of two polynomials at every point of the parameters at once."""

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.space import Space


class Subresultants:
    """The subresultant sequence of a monic f and a g of no higher degree, in the fiber variable.

    Attributes:
        principal: The principal coefficients that are not zero, by their degrees. Where that of degree j is the lowest
            that does not vanish, the gcd has degree j. That of degree 0 is the resultant, up to sign.
    """

    def __init__(self, space: Space, f: Native, g: Native) -> None:
        self._space = space
        self.principal: dict[int, Native] = {}
        #: Each remainder is (scale * dividend - quotient * divisor) / common.
        self._steps: list[tuple[Native, list[Native], Native]] = []
        self._cofactors = [[], [space.ring.one]]
        a, b = (space.ring.split(h, space.fiber) for h in (f, g))
        lead = h = space.ring.one
        while b:
            gap = len(a) - len(b)
            common = space.product([lead, *[h] * gap])
            lead = b[-1]
            if gap:
                h = space.divide(space.product([lead] * gap), space.product([h] * (gap - 1)))
            self.principal[len(b) - 1] = h
            if len(b) == 1:
                break
            scale, quotient, rest = self._pseudo_divide(a, b)
            self._steps.append((scale, quotient, common))
            a, b = b, [space.divide(c, common) for c in rest]

    def _pseudo_divide(self, a: list[Native], b: list[Native]) -> tuple[Native, list[Native], list[Native]]:
        """Return s, q and r with s a = q b + r, where s is a power of b's leading coefficient."""
        space, lead = self._space, b[-1]
        count = len(a) - len(b) + 1
        scale = space.product([lead] * count)
        quotient = [space.ring.zero] * count
        # Only the highest coefficients of a decide the quotient.
        top = a[-count:]
        for k in reversed(range(count)):
            c = top.pop()
            quotient[k] = space.product([c, *[lead] * k])
            below = [*[space.ring.zero] * k, *b[:-1]][len(b) - 1 :]
            top = [space.dot((lead, -c), pair) for pair in zip(top, below, strict=True)]
        return scale, quotient, self._combined(scale, a, quotient, b, len(b) - 1)

    def _combined(
        self, scale: Native, a: list[Native], quotient: list[Native], b: list[Native], n: int
    ) -> list[Native]:
        """Return the lowest n coefficients of scale * a - quotient * b, without leading zeros."""
        space = self._space
        rest = [space.mul(scale, c) for c in a[:n]] + [space.ring.zero] * (n - len(a))
        for i, q in enumerate(quotient):
            for k, c in enumerate(b[: max(n - i, 0)], i):
                rest[k] -= space.mul(q, c)
        while rest and not rest[-1]:
            rest.pop()
        return rest

    def quotient(self, degree: int) -> list[Native]:
        """Return f over the gcd, where the gcd has this positive degree. It leads with that principal coefficient."""
        index = list(self.principal).index(degree)
        for scale, quotient, common in self._steps[len(self._cofactors) - 2 : index + 1]:
            before, last = self._cofactors[-2:]
            cofactor = self._combined(scale, before, quotient, last, len(quotient) + len(last) - 1)
            self._cofactors.append([self._space.divide(c, common) for c in cofactor])
        return self._cofactors[index + 2]
