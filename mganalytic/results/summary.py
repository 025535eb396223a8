"""From the outcomes of an ensemble's games to its `Simulation`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from mganalytic.results.doubts import doubts, is_heavily_censored
from mganalytic.results.notes import as_dicts, texts
from mganalytic.results.simulation import QUANTITIES, Layout, Simulation, average
from mganalytic.simulation.measure import Outcome, Schedule
from mganalytic.simulation.plain import Rules
from mganalytic.simulation.settling import Games


def summarise(
    outcomes: NDArray[np.float64],
    rules: Rules,
    schedule: Schedule,
    *,
    seed: int,
    notes: list[str],
    layout: Layout,
) -> Simulation:
    games = dict(zip(Outcome._fields, outcomes.T, strict=True))
    periods = Counter(games["period"][~np.isnan(games["period"])].astype(int).tolist())
    run = {"samples": len(outcomes), "seed": seed}
    warnings = list(doubts(games, rules, schedule))
    return Simulation(
        parameters=asdict(rules) | run | {"burn_in": schedule.burn_in, "steps": schedule.steps},
        variance=average(games["variance"]),
        fickle=average(games["fickle"]),
        convergence=None if is_heavily_censored(games) else average(games["convergence"]),
        wealth=average(games["wealth"]),
        predictability=average(games["predictability"]),
        periods=dict(sorted(periods.items())),
        aperiodic=len(outcomes) - periods.total(),
        games={name: games[name].copy() for name in (*QUANTITIES, "period")},
        notes=[*texts(warnings), *notes, *_method(games, rules, schedule)],
        warnings=as_dicts(warnings),
        _layout=layout,
    )


def _method(games: Games, rules: Rules, schedule: Schedule) -> Iterator[str]:
    averaged, window = np.isnan(games["period"]), f"averaged over {schedule.steps} steps"
    if not averaged.any():
        return
    if schedule.seek_cycle:
        yield (
            f"The games without a cycle are then {window}. They count in every mean but the "
            "convergence time."
        )
    else:
        yield f"Each game is {window}, after a burn-in of {schedule.burn_in}."
    excess = min(1, rules.D / schedule.steps) * (games["variance"] * averaged).mean()
    yield f"A finite average overstates the predictability, here by up to about {excess:.1g}."
