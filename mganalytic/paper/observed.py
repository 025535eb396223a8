"""The measurements behind the paper's claims that only simulation can test."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from mganalytic.paper.experiments import Effort, ensemble, holders_by_preference, probe
from mganalytic.results.simulation import Average

_STANDARD_ERRORS = 4


class Observation(NamedTuple):
    name: str
    section: str
    printed: object
    measured: object
    holds: bool
    rule: str


def _variance(
    effort: Effort, games: int, m: int, N: int, R: int, history: str = "endogenous"
) -> Average:
    found = ensemble(effort, games, m, N, R, history).variance
    assert found is not None
    return found


def observations(effort: Effort, printed: Mapping[str, float]) -> Iterator[Observation]:
    """Judge the `printed` numbers, and the two claims that come without one."""
    name, N = "waiting-limit", 255
    mean, stderr = (N * (x or 0) for x in _variance(effort, 8000, 1, N, 10**9 + 1))
    holds = abs(mean - printed[name]) <= 0.005 + _STANDARD_ERRORS * stderr
    rule = "σ² at N = 255 and R = 1e9, within the printed rounding and four standard errors."
    yield Observation(name, "V", printed[name], Average(mean, stderr), holds, rule)

    for m in (1, 2):
        counts = holders_by_preference(effort, probe(m))
        name, peak = f"preference-peak-m{m}", max(counts, key=lambda x: counts[x].mean)
        yield Observation(
            name, "V", printed[name], peak, peak == printed[name], "The commonest preference."
        )

    name, sizes = "variance-minimum", [round(64 * 1.2**n) | 1 for n in range(12)]
    lowest = 64 / min(sizes, key=lambda size: _variance(effort, 100, 6, size, 1).mean)
    rule = (
        "The α of least variance at m = 6 and R = 1. It agrees only to the factor of 2 that "
        "separates one memory from the next."
    )
    yield Observation(
        name, "II", printed[name], f"{lowest:.2f}", 0.5 < lowest / printed[name] < 2, rule
    )

    N = 65535
    ratios = [
        _variance(effort, 500, 1, N, R, "exogenous").mean / _variance(effort, 500, 1, N, R).mean
        for R in (N // 64, N)
    ]
    rule = "Exogenous over endogenous variance at ρ = 1/64 and 1, within 10%."
    shown, holds = ", ".join(f"{x:.2f}" for x in ratios), all(abs(x - 1) < 0.1 for x in ratios)
    yield Observation("exogenous-scaling", "V", 1, shown, holds, rule)

    periods = {2 ** (m + 1): ensemble(effort, 2000, m, 1023, 1023).periods for m in (1, 2, 3, 4)}
    shares = [1 - found.get(basic, 0) / 2000 for basic, found in periods.items()]
    multiples = all(period % basic == 0 for basic in periods for period in periods[basic])
    holds = multiples and all(less < more for less, more in pairwise(shares))
    rule = "The share of games whose period is not 2D, at m = 1 to 4; each is a multiple of 2D."
    shown = ", ".join(f"{share:.0%}" for share in shares)
    yield Observation("longer-periods", "IX", "rising with m", shown, holds, rule)
