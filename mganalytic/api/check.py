"""The `check` command: the default theory beside simulation."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import hypot
from typing import Any, NamedTuple

from mganalytic import catalogue, inputs
from mganalytic.api.answers import Derivations, answer
from mganalytic.api.games import MOST_STEPS, read_settings
from mganalytic.api.options import default_regime
from mganalytic.api.simulate import simulate
from mganalytic.catalogue.question import Question
from mganalytic.errors import LimitError
from mganalytic.game.parameters import Point
from mganalytic.game.rules import EXOGENOUS, LINEAR
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_SAMPLES
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.rules import TypedBias, read_rules
from mganalytic.notes import Note, announce, as_dicts, quiet, texts
from mganalytic.render.text import marked
from mganalytic.results.check import Check, Comparison
from mganalytic.results.result import Result
from mganalytic.results.simulation import Simulation
from mganalytic.simulation.plain import Setup
from mganalytic.trust import doubts, ranges, verdicts
from mganalytic.trust.accuracy import discrepancy
from mganalytic.trust.placing import placed

_FEWEST_SAMPLES = 30  # below this a standard error is itself too uncertain for a verdict
_DEFAULT_MEMORIES, _MEAN_FIELD_MEMORY, _DEFAULT_AGENTS = (1, 2), 6, 1023
_DEFAULT_DIVERSITIES: tuple[dict[str, Any], ...] = (
    {"R": 1},
    {"rho": "1/4"},
    {"delta": 8},
    {"delta": "1/4"},
)
_LONGER = 10  # the burn-in of a second run, in lengths of the first
_FEW_UNFINISHED = 0.01  # of the games: so few are taken to drift for ever, and not to be slow

_RULE = (
    f"Allowed: {verdicts.TOLERANCE:.0%} plus {verdicts.STANDARD_ERRORS} standard errors. A "
    "known-gap is a larger difference that matches the measured error of the theory there."
)
_NOTHING_PASSED = Note("not-judged", "Nothing passed and nothing failed: this confirms nothing.")


class _Judged(NamedTuple):
    row: Comparison
    warnings: tuple[Note, ...] = ()
    note: str = ""


def _quantities(setup: Setup) -> Iterator[str]:
    """One that vanishes below the transition has no relative error there."""
    predictable = 3 * setup.D > setup.N
    for name, quantity in catalogue.QUANTITIES.items():
        played = hasattr(Simulation, name) or name in Simulation.__annotations__
        if played and (predictable or not quantity.vanishes_below_transition):
            yield name


def _theory(quantity: str, setup: Setup, derive: Derivations) -> Result | str:
    """The default value for this game, or the reason why there is none."""
    rules, point = setup.rules, Point(setup.N, "R", Fraction(setup.R))
    if setup.R and setup.R % 2 == 0 and not rules.traits - LINEAR - EXOGENOUS:
        return "The theory is for odd $R$; with an even $R$, strategies tie."
    entries = catalogue.serving(quantity, rules.traits)
    able = [name for name, entry in entries.items() if setup.R or entry.takes_zero]
    if not able:
        return f"There is no theory of {quantity} for this game{'' if setup.R else ' at R = 0'}."
    usual = default_regime(quantity, rules)
    regime = usual if usual in able else able[0]
    asked = Question(quantity=quantity, regime=regime, rules=rules, point=point)
    try:
        return answer(placed(replace(asked, by_default=regime == usual)), derive)
    except LimitError:
        return (
            f"No theory of {quantity} holds at $m = {setup.m}$, $N = {setup.N}$, $R = {setup.R}$."
        )


def _doubts(simulation: Simulation, quantity: str) -> tuple[Note, ...]:
    """Why these games cannot judge this quantity."""
    finished = simulation.aperiodic <= _FEW_UNFINISHED * simulation.parameters["samples"]
    return tuple(
        note
        for note in (Note(**warning) for warning in simulation.warnings)
        if doubts.concerns(note.kind, quantity) and not (finished and note.kind == doubts.CENSORED)
    )


def _settled(play: Callable[..., Any], worth_it: bool) -> Simulation:
    """Games in equilibrium, if one longer run can bring them there."""
    first: Simulation = play()
    if not worth_it or all(x["kind"] != doubts.NOT_EQUILIBRATED for x in first.warnings):
        return first
    burn_in, steps = first.parameters["burn_in"], first.parameters["steps"]
    return play(burn_in=min(_LONGER * (burn_in + steps), MOST_STEPS), steps=steps)


def _compare(quantity: str, setup: Setup, theory: Result | str, games: Simulation) -> _Judged:
    mean, error = getattr(games, quantity) or (None, None)
    game = (setup.m, setup.N, setup.R, quantity)
    row = Comparison(*game, None, mean, error, None, None, verdicts.OUTSIDE)
    if isinstance(theory, str):
        return _Judged(row, note=theory)
    assert theory.value is not None
    difference = theory.value / mean - 1 if mean else None
    row = row._replace(theory=theory.value, difference=difference)
    if theory._outside:
        return _Judged(row, theory._warnings)
    if (unsettled := _doubts(games, quantity)) or difference is None or not mean or error is None:
        why = "" if unsettled else f"The games give no mean {quantity} to compare with."
        return _Judged(
            row._replace(verdict=verdicts.UNSETTLED), (*unsettled, *theory._warnings), why
        )
    spread = hypot(error, theory.stderr or 0) / mean
    verdict = verdicts.verdict(difference, spread, discrepancy(theory._question))
    if verdict == verdicts.FAIL and ranges.failure(theory._question):
        return _Judged(row, theory._warnings)  # the theory makes no claim here
    row = row._replace(allowed=verdicts.allowed(spread), verdict=verdict)
    if verdict == verdicts.KNOWN_GAP:
        text = f"The theory differs by {difference:+.0%}, a known gap: use the simulated value."
        return _Judged(row, (Note(verdict, text),))
    return _Judged(row, theory._warnings)


def _judge(setup: Setup, play: Callable[..., Any], derive: Derivations) -> list[_Judged]:
    theories = {name: _theory(name, setup, derive) for name in _quantities(setup)}
    worth_it = any(isinstance(x, Result) and not x._outside for x in theories.values())
    with quiet():
        R = setup.R if isinstance(setup.rules.bias, str) else None
        games = _settled(partial(play, setup.m, setup.N, R=R), worth_it)
    return [_compare(name, setup, theory, games) for name, theory in theories.items()]


def _gathered(judged: list[_Judged]) -> list[Note]:
    """Each warning once, with the game and the quantities that it concerns."""
    concerned: dict[tuple[Any, ...], list[str]] = {}
    for row, warnings, _ in judged:
        for note in warnings:
            concerned.setdefault((row.m, row.N, row.R, *note), []).append(row.quantity)
    found = [
        Note(
            kind,
            f"At $m = {m}, N = {N}, R = {R}$, {', '.join(dict.fromkeys(names))}: {marked(text)}",
        )
        for (m, N, R, kind, text), names in concerned.items()
    ]
    decided = any(x.row.verdict in (verdicts.PASS, verdicts.FAIL) for x in judged)
    return found if decided else [*found, _NOTHING_PASSED]


def check(
    m: Numbers | None = None,
    N: Numbers | None = None,
    *,
    R: Numbers | None = None,
    rho: Numbers | None = None,
    delta: Numbers | None = None,
    alpha: Numbers | None = None,
    payoff: str = "step",
    s: Number = 2,
    history: str = "endogenous",
    bias: TypedBias = "binomial",
    samples: Number = 2000,
    seed: Number | None = None,
    workers: Number | None = None,
    scheduler: str | None = None,
    on_row: Callable[[Check], object] | None = None,
) -> Check:
    """Compare each quantity's default value with simulation; what is left out spans the regimes.

    A comparison passes within 10% plus three standard errors. After each point, `on_row` receives
    the comparisons so far.
    """
    count = inputs.integer("samples", samples, _FEWEST_SAMPLES, MAX_SAMPLES)
    game: dict[str, Any] = {"s": s, "payoff": payoff, "history": history, "bias": bias}
    used, rules = inputs.seed(seed), read_rules(**game)
    if m is None and (N is None or alpha is None):
        m = _DEFAULT_MEMORIES if alpha is None and rules.payoff == "step" else _MEAN_FIELD_MEMORY
    agents = _DEFAULT_AGENTS if N is None and alpha is None else N
    size: dict[str, Any] = {"m": m, "N": agents, "alpha": alpha}
    given: dict[str, Any] = {"R": R, "rho": rho, "delta": delta}
    is_given = any(x is not None for x in given.values()) or not isinstance(rules.bias, str)
    ladders = [
        read_settings(**game, **size, **diversity)[0]
        for diversity in ([given] if is_given else _DEFAULT_DIVERSITIES)
    ]
    settings = [setting for row in zip(*ladders, strict=True) for setting in row]
    notes = [note for setting in settings for note in setting.notes] if is_given else []
    judged: list[_Judged] = []

    def report(*caveats: Note) -> Check:
        warnings = [*caveats, *_gathered(judged)]
        said = [*texts(warnings), *notes, *(x.note for x in judged if x.note), _RULE]
        rows = [x.row for x in judged]
        unique, shown = list(dict.fromkeys(said)), rules.described()
        return Check(rows, count, used, unique, rules.payoff, as_dicts(warnings), _game=shown)

    play = partial(simulate, samples=count, seed=used, workers=workers, scheduler=scheduler, **game)
    derive: Derivations = {}
    for done, setting in enumerate(settings, 1):
        judged += _judge(setting.setup, play, derive)
        if on_row is not None:
            on_row(report(Note("unfinished", f"Only {done} of {len(settings)} points are here.")))
    result = report()
    announce(Note(**warning) for warning in result.warnings)
    return result
