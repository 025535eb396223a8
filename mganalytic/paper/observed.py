"""These measurements judge the paper's claims that only simulation can test."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from math import hypot
from typing import NamedTuple

from mganalytic.api.simulate import simulate
from mganalytic.notes import quiet
from mganalytic.paper.experiments import Effort, ensemble, holders_by_preference, probe
from mganalytic.results.simulation import Average, Simulation

_STANDARD_ERRORS = 4
_RISE, _GAMES = 2, 2000  # the standard errors in a rise, and the games behind each share
_THE_SAME = 0.05  # two curves this close cannot be told apart on the paper's logarithmic axes

Printed = Mapping[str, float]


class Observation(NamedTuple):
    """An observation tests a claim by games. `rule` says what was measured, and the tolerance."""

    name: str
    section: str
    printed: object
    measured: object
    holds: bool
    rule: str


def rounding(printed: float) -> float:
    """Return the tolerance of an approximate number: half a unit of its last printed digit.

    >>> rounding(0.3), rounding(0.43)
    (0.05, 0.005)
    """
    return 10 ** int(Decimal(str(printed)).as_tuple().exponent) / 2


def _variance(
    effort: Effort, games: int, m: int, N: int, R: int, history: str = "endogenous"
) -> Average:
    found = ensemble(effort, games, m, N, R, history).variance
    assert found is not None
    return found


def waiting_limit(effort: Effort, printed: Printed) -> Observation:
    """Judge the limit of σ² at very high diversity, which the paper gives after Eq. (46)."""
    name, N = "waiting-limit", 255
    mean, stderr = (N * (x or 0) for x in _variance(effort, 8000, 1, N, 10**9 + 1))
    tolerance = rounding(printed[name]) + _STANDARD_ERRORS * stderr
    rule = (
        f"$σ²$ at $N = 255$ and $R = 10⁹$. Tolerance $±{tolerance:.3f}$: the printed rounding and "
        "four standard errors."
    )
    holds = abs(mean - printed[name]) <= tolerance
    return Observation(name, "V", printed[name], Average(mean, stderr), holds, rule)


def preference_peak(effort: Effort, printed: Printed, m: int) -> Observation:
    """Judge where the preferences have their peak, in Fig. 6 or Fig. 7."""
    counts = holders_by_preference(effort, probe(m))
    name, peak = f"preference-peak-m{m}", max(counts, key=lambda x: counts[x].mean)
    rule = "The commonest preference. No tolerance."
    return Observation(name, "V", printed[name], peak, peak == printed[name], rule)


def variance_minimum(effort: Effort, printed: Printed) -> Observation:
    """Judge the complexity at which the variance is least."""
    name, m = "variance-minimum", 7

    def settled_variance(alpha: float) -> float:
        """Return the variance after five times the usual burn-in, which these games need."""
        N = int(2**m / alpha) | 1
        with quiet():
            games = simulate(
                m,
                N,
                R=1,
                seed=effort.seed,
                workers=effort.workers,
                burn_in=1000 * 2**m,
                steps=200 * 2**m,
                samples=30,
            )
        assert isinstance(games, Simulation) and games.variance
        return games.variance.mean

    lowest = min((0.25, 0.3, 0.35, 0.4, 0.45, 0.5), key=settled_variance)
    tolerance = rounding(printed[name])
    rule = (
        f"The text after Eq. (10) has the variance rising from $α ≈ {printed[name]}$ on. This is "
        f"the $α$ of least variance at $m = {m}$ and $R = 1$, in steps of 0.05. Tolerance "
        f"$±{tolerance:g}$: the printed rounding."
    )
    holds = round(abs(lowest - printed[name]), 9) <= tolerance
    return Observation(name, "II", printed[name], f"{lowest:.2f}", holds, rule)


def exogenous_scaling(effort: Effort) -> Observation:
    """Judge whether an exogenous history leaves the scaling regime as it is."""
    # Both versions deal the same strategies, so most of the sampling error cancels in the ratio.
    N = 16383
    ratios = [
        _variance(effort, 500, 1, N, R, "exogenous").mean / _variance(effort, 500, 1, N, R).mean
        for R in (N // 64, N)
    ]
    rule = (
        "Exogenous over endogenous variance at $ρ = 1/64$ and 1, which the paper calls the same. "
        f"Tolerance $±{_THE_SAME:g}$."
    )
    shown = ", ".join(f"{x:.2f}" for x in ratios)
    holds = all(abs(x - 1) <= _THE_SAME for x in ratios)
    return Observation("exogenous-scaling", "V", 1, shown, holds, rule)


def _rising(
    name: str, what: str, shares: Sequence[Average | None], holds: bool = True
) -> Observation:
    """Judge a claim that some share of the games rises from each of these points to the next."""
    found = [share for share in shares if share is not None]
    rises = len(found) == len(shares) and all(
        more.mean - less.mean > _RISE * hypot(less.stderr or 0, more.stderr or 0)
        for less, more in pairwise(found)
    )
    rule = f"{what} Tolerance: each rise must be more than {_RISE} standard errors."
    shown = ", ".join(f"{share.mean:.0%}" for share in found)
    return Observation(name, "IX", "rising", shown, rises and holds, rule)


def longer_periods(effort: Effort, name: str, points: list[tuple[int, int]]) -> Observation:
    """Judge whether long cycles grow commoner along these values of m and N, at ρ = 1."""
    games = [ensemble(effort, _GAMES, m, N, N) for m, N in points]
    multiples = all(
        period % 2 ** (m + 1) == 0
        for (m, _), played in zip(points, games, strict=True)
        for period in played.periods
    )
    what = (
        "This is the share of games whose period is not $2D$, at $ρ = 1$ and "
        f"$α = {'$, $'.join(f'{2**m}/{N}' for m, N in points)}$. Every period must also be a "
        "multiple of $2D$."
    )
    return _rising(name, what, [played.long_cycles for played in games], multiples)


def towards_nash(effort: Effort) -> Observation:
    """Judge whether more games end in a Nash equilibrium as the diversity grows."""
    N, diversities = 255, (1, 17, 257, 4097)
    what = (
        "This is the share of games in which the minority wins by one agent at every step of the "
        f"cycle, at $m = 1$, $N = {N}$ and $ρ = {diversities[0]}$, "
        f"{', '.join(map(str, diversities[1:]))}."
    )
    shares = [ensemble(effort, _GAMES, 1, N, N * rho).nash for rho in diversities]
    return _rising("nash-diversity", what, shares)


def observations(effort: Effort, printed: Printed) -> Iterator[Observation]:
    """Judge the `printed` numbers, and the claims that come without one."""
    yield waiting_limit(effort, printed)
    yield preference_peak(effort, printed, m=1)
    yield preference_peak(effort, printed, m=2)
    yield variance_minimum(effort, printed)
    yield exogenous_scaling(effort)
    yield longer_periods(effort, "longer-periods", [(m, 1023) for m in (1, 2, 3, 4)])
    yield longer_periods(effort, "longer-periods-alpha", [(3, N) for N in (1023, 255, 63)])
    yield towards_nash(effort)
