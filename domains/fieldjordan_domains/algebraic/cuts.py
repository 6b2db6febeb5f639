"""Balls at a branch cut. Every cut of a function that we evaluate lies on the real or the imaginary axis."""

from flint import acb

from fieldjordan_domains.shared.threads import current_precision

#: From this precision on, a ball that still meets an axis is taken to lie on it.
CUT_BITS = 4096


def at_cut(z: acb) -> acb:
    """Return the argument for a function with a branch cut.

    FLINT's value of a ball across a cut holds both sides, so a loop raises the precision and the ball leaves the cut.
    A number on the cut never does, unless its ball is exactly real, and no test tells it from one that is very near.
    """
    if current_precision() < CUT_BITS or z.contains(0):
        return z
    if z.imag.contains(0):
        return acb(z.real)
    return acb(0, z.imag) if z.real.contains(0) else z
