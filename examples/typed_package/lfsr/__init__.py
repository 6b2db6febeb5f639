"""Linear feedback shift registers over any field. The type of the elements follows the field through every call."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import fieldjordan as fj

E = TypeVar("E")


@dataclass(frozen=True)
class Register(Generic[E]):
    """The recurrence whose characteristic polynomial is `feedback`."""

    feedback: fj.Poly[E]

    @property
    def step(self) -> fj.Matrix[E]:
        """The matrix that takes each state to the next."""
        return fj.Matrix.companion(self.feedback).T

    def jump(self, state: Sequence[E], steps: int) -> tuple[E, ...]:
        """Return the state after any number of steps."""
        return self.step**steps @ state

    def parts(self) -> list["Register[E]"]:
        """Return the shorter registers whose outputs add up to this one's."""
        return [Register(factor**exponent) for factor, exponent in fj.elementary_divisors(self.step)]


def period(register: Register[fj.FiniteElement]) -> int:
    """Return the longest period. Over a finite field a checker knows that there is one."""
    return fj.order(register.step)


def describe(a: fj.Matrix) -> str:
    """Describe a matrix over any field at all."""
    return f"{a.shape[0]} x {a.shape[1]} of rank {a.rank()} over {a.field}"
