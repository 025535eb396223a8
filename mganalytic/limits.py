"""What is exact, sampled or refused. The checks, `--help` and the manual all read this."""

from typing import NamedTuple

from mganalytic.errors import LimitError

QUANTITIES = ("variance", "fickle", "convergence", "wealth")
PAPER_REGIMES = ("multinomial", "scaling", "kinetic")
REGIMES = (*PAPER_REGIMES, "crossover", "waiting")
METHODS = ("midpoint", "counted")

MAX_M = 1000
MAX_N = MAX_R = 10**15 + 1  # so that 1e15 has both its odd neighbours
MAX_COMPONENT = 10**15  # of k, and of a starting cell
MAX_RATIO = 10**18  # of rho and Delta, and of their inverses
MAX_DIGITS = 1000
MAX_CONVERGENCE_DIGITS = 50
MAX_SWEEP = 1000
MAX_SAMPLES = 10**7
MAX_COUNTED_M = 2
MAX_SIMULATED_M = 16
MAX_LISTED_M = 4
MAX_SEQUENCE_M = 16


class Reach(NamedTuple):
    """The largest m with an exact result, and the largest with any."""

    exact: int
    most: int
    beyond_exact: str = "sampled"

    def __str__(self) -> str:
        exact = f"exact to m = {self.exact}"
        rest = f", {self.beyond_exact} to m = {self.most}"
        return exact + rest * (self.most > self.exact)


_SERIES = "large-Delta series"
REACH = {
    "variance": {
        "multinomial": Reach(4, 10),
        "scaling": Reach(MAX_M, MAX_M),
        "kinetic": Reach(3, 4, _SERIES),
        "crossover": Reach(3, 4, _SERIES),
        "waiting": Reach(1, 2),
    },
    "fickle": {
        "multinomial": Reach(3, 10),
        "scaling": Reach(3, 10),
        "kinetic": Reach(3, 3),
        "crossover": Reach(3, 3),
        "waiting": Reach(1, 2),
    },
    "convergence": dict.fromkeys(REGIMES, Reach(1, 10)) | {"multinomial": Reach(4, 10)},
    "wealth": dict.fromkeys(REGIMES, Reach(2, 10)) | {"multinomial": Reach(4, 10)},
}


def check_reach(quantity: str, regime: str, m: int, method: str = "midpoint") -> None:
    """Refuse an m past the limit, naming what to use instead."""
    most = REACH[quantity][regime].most
    if m > most:
        others = [f"--regime {name}" for name, reach in REACH[quantity].items() if m <= reach.most]
        others += ["the simulate command"] * (m <= MAX_SIMULATED_M)
        raise LimitError(
            f"--m is limited to {most} for {quantity} in the {regime} regime; "
            f"use {' or '.join(others[-2:]) or 'variance --regime scaling'}"
        )
    if method == "counted" and m > MAX_COUNTED_M:
        raise LimitError(
            f"--m is limited to {MAX_COUNTED_M} for --method counted, since past it a gap "
            "can be negative; use --method midpoint"
        )
