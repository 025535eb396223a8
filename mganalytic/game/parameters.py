"""A game has N agents, and a diversity that is given as R, rho = R/N or Delta = N√(2/πR)."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from math import pi, sqrt
from typing import NamedTuple

_PI_BITS = 320  # R reaches 10^66, or 2^220


class Sampling(NamedTuple):
    """A sampled result draws this number of `samples`, which the `seed` fixes."""

    samples: int
    seed: int


@dataclass(frozen=True)
class Point:
    """A point holds the parameters that a user gave. `name` is 'R', 'rho', 'Delta' or None.

    `alpha` is the complexity D/N. A `swept` diversity was spaced out from a range, and not typed.
    """

    N: int | None = None
    name: str | None = None
    value: Fraction = Fraction(0)
    swept: bool = field(default=False, compare=False)
    alpha: Fraction | None = None

    @property
    def complete(self) -> bool:
        """Return whether both N and a diversity were given."""
        return self.N is not None and self.name is not None

    def given(self) -> dict[str, int | str]:
        """Return the parameters as JSON holds them: whole numbers, and fractions as strings."""
        given: dict[str, int | str] = {} if self.N is None else {"N": self.N}
        if self.alpha is not None:
            given["alpha"] = str(self.alpha)
        if self.name is not None:
            given[self.name] = int(self.value) if self.name == "R" else str(self.value)
        return given

    def approximate(self) -> dict[str, float]:
        """Return as floats whichever of R, rho and Delta are fixed, for judging ranges."""
        if self.name is None:
            return {}
        value = float(self.value)
        if self.N is None:
            return {self.name: value}
        R = value * self.N if self.name == "rho" else value
        if self.name == "Delta":
            R = 2 * self.N**2 / (pi * value**2)
        Delta = self.N * sqrt(2 / (pi * R)) if R else float("inf")
        return {"R": R, "rho": R / self.N, "Delta": Delta, self.name: value}

    def with_odd_R(self) -> "Point":
        """Return the nearest game without ties, if the parameters fix R, or else this point."""
        R = self.bias()
        return self if R is None else replace(self, name="R", value=Fraction(nearest_odd(R)))

    def bias(self) -> Fraction | None:
        """Return R, if it is fixed. From Delta, Eq. (11) gives it to ample digits."""
        if self.name == "R":
            return self.value
        if self.name is None or self.N is None:
            return None
        if self.name == "rho":
            return self.value * self.N
        return 2 * self.N**2 / (_long_pi() * self.value**2)


@cache
def _long_pi() -> Fraction:
    """Return π as a fraction with `_PI_BITS` binary places."""
    from mpmath.libmp.libelefun import pi_fixed

    return Fraction(int(pi_fixed(_PI_BITS)), 2**_PI_BITS)


def nearest_odd(number: Fraction) -> int:
    """Return the odd number nearest to this one, which is the greater of two that tie."""
    return 2 * (number // 2) + 1
