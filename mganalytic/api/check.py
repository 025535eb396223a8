"""`check` sets the default value of each quantity beside simulated games."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import hypot, isfinite, nan
from pathlib import Path
from typing import Any, NamedTuple

from mganalytic import catalogue, inputs
from mganalytic.api.answers import Derivations, answer
from mganalytic.api.games import MOST_STEPS, AskedGame, read_settings
from mganalytic.api.options import default_regime
from mganalytic.api.simulate import simulate
from mganalytic.catalogue.question import Question
from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import Point
from mganalytic.game.rules import EXOGENOUS, LINEAR
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_SAMPLES
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.rules import TypedBias, read_rules
from mganalytic.notes import Note, announce, as_dicts, quiet, texts
from mganalytic.render import pictures
from mganalytic.render.files import PathLike, write_atomically
from mganalytic.render.plot import Plotted
from mganalytic.render.text import marked, plain
from mganalytic.results.check import Check, Comparison
from mganalytic.results.qualifying import provisos
from mganalytic.results.result import Result
from mganalytic.results.simulation import QUANTITIES as MEASURED, Simulation, doubts_about, plotted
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
_OTHER_GAME = "other-game"  # a game that the theory never covers gets a note, and not a warning
_NOTHING_PASSED = Note("not-judged", "Nothing passed and nothing failed: this confirms nothing.")


class _Judged(NamedTuple):
    """A judged comparison has the warnings that concern it, and perhaps a note."""

    row: Comparison
    warnings: tuple[Note, ...] = ()
    note: str = ""


def _quantities(setup: Setup) -> Iterator[str]:
    """Yield the quantities that have both a theory and a measurement to compare.

    One that vanishes below the transition is left out there, since it has no relative error.
    """
    predictable = 3 * setup.D > setup.N
    for name, quantity in catalogue.QUANTITIES.items():
        if name in MEASURED and (predictable or not quantity.vanishes_below_transition):
            yield name


def _theory(quantity: str, setup: Setup, derive: Derivations) -> Result | Note:
    """Return the default result for this game, or a note that says why there is none."""
    rules, point = setup.rules, Point(setup.N, "R", Fraction(setup.R))
    if setup.R and setup.R % 2 == 0 and not rules.traits - LINEAR - EXOGENOUS:
        return Note(_OTHER_GAME, "The theory is for odd $R$; with an even $R$, strategies tie.")
    entries = catalogue.serving(quantity, rules.traits)
    able = [name for name, entry in entries.items() if setup.R or entry.takes_zero]
    if not able:
        where = "" if setup.R else " at $R = 0$"
        return Note(_OTHER_GAME, f"There is no theory of {quantity} for this game{where}.")
    usual = default_regime(quantity, rules)
    regime = usual if usual in able else able[0]
    asked = Question(quantity=quantity, regime=regime, rules=rules, point=point)
    try:
        return answer(placed(replace(asked, by_default=regime == usual)), derive)
    except LimitError:
        return Note("no-theory", "No theory holds here, so only the games are given.")


def _doubts(simulation: Simulation, quantity: str) -> tuple[Note, ...]:
    """Return the warnings that keep these games from judging this quantity."""
    finished = simulation.aperiodic <= _FEW_UNFINISHED * simulation.parameters["samples"]
    said = doubts_about(simulation, quantity)
    return tuple(note for note in said if not (finished and note.kind == doubts.CENSORED))


def _settled(play: Callable[..., Any], worth_it: bool) -> Simulation:
    """Return the games, played again for longer if they have not settled and that is `worth_it`."""
    first: Simulation = play()
    if not worth_it or all(x["kind"] != doubts.NOT_EQUILIBRATED for x in first.warnings):
        return first
    burn_in, steps = first.parameters["burn_in"], first.parameters["steps"]
    return play(burn_in=min(_LONGER * (burn_in + steps), MOST_STEPS), steps=steps)


def _compare(quantity: str, setup: Setup, theory: Result | Note, games: Simulation) -> _Judged:
    """Return the comparison of one quantity, with its verdict."""
    mean, error = getattr(games, quantity) or (None, None)
    game = (setup.m, setup.N, setup.R, quantity)
    row = Comparison(*game, None, mean, error, None, None, verdicts.OUTSIDE)
    if isinstance(theory, Note):
        return (
            _Judged(row, note=theory.text)
            if theory.kind == _OTHER_GAME
            else _Judged(row, (theory,))
        )
    if theory.value is None or not isfinite(theory.value):
        return _Judged(row, theory._warnings)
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


def _theory_and_games(
    setup: Setup, play: Callable[..., Any], derive: Derivations
) -> tuple[dict[str, Result | Note], Simulation]:
    """Return the theory of each quantity at this point, and the games to set beside it."""
    theories = {name: _theory(name, setup, derive) for name in _quantities(setup)}
    worth_it = any(isinstance(x, Result) and not x._outside for x in theories.values())
    with quiet():
        R = setup.R if isinstance(setup.rules.bias, str) else None
        games = _settled(partial(play, setup.m, setup.N, R=R), worth_it)
    return theories, games


def _gathered(judged: list[_Judged]) -> list[Note]:
    """Return each warning once, with the game and the quantities that it concerns."""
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


def _by_R(game: AskedGame) -> dict[str, Any]:
    """Return the options of a point, as if its diversity had been given as R."""
    return {k: x for k, x in game.asked.items() if k not in ("rho", "Delta")} | {"R": game.setup.R}


def _for_a_plot(
    quantity: str, game: AskedGame, theory: Result | Note, games: Simulation
) -> tuple[Plotted, Plotted]:
    """Return the theory and the games as points of a plot, with NaN for one that is missing."""
    played = plotted(games, quantity)._replace(asked=game.asked)
    if isinstance(theory, Note):
        return played._replace(value=nan), played
    calibrated = any(note.kind == "calibrated" for note in provisos(theory))
    value, trusted = float(theory), not theory.warnings
    return Plotted(played.asked, played.used, value, theory.stderr, trusted, calibrated), played


def _read_plot(
    plot: PathLike | None, quantity: str | None, settings: list[AskedGame]
) -> tuple[Path, str] | None:
    """Return the file and the quantity of the plot, refusing a slip before any game is played."""
    if plot is None:
        if quantity is not None:
            raise InputError("--plot-quantity needs --plot FILE")
        return None
    compared = dict.fromkeys(name for x in settings for name in _quantities(x.setup))
    name = "variance" if quantity is None else inputs.choice("plot-quantity", quantity, compared)
    return pictures.picture_file("plot", plot, "check"), name


def _save_plot(result: Check, path: Path, quantity: str) -> None:
    """Write the result's plot, at a size whose lettering can be read in one column of a journal."""
    from matplotlib.figure import Figure

    with pictures.print_style():
        figure = Figure(figsize=(4.2, 4.4), layout="constrained")
        result.plot(figure.subplots(), quantity=quantity)
    write_atomically(path, pictures.picture_bytes(figure, path.suffix))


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
    plot: PathLike | None = None,
    plot_quantity: str | None = None,
) -> Check:
    """Compare each quantity's default value with simulation; what is left out spans the regimes.

    A comparison passes within 10% plus three standard errors. After each point, `on_row` receives
    the comparisons so far. `plot` is a PNG, SVG or PDF file for the result's `plot()`, which shows
    the variance or else the `plot_quantity`.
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
    if workers is not None and scheduler is not None:
        notes.append("--workers has no effect, since the cluster has its own.")
    if not is_given:  # the default diversities are in three measures, and a plot needs one
        settings = [x._replace(asked=_by_R(x)) for x in settings]
    picture = _read_plot(plot, plot_quantity, settings)
    judged: list[_Judged] = []
    drawn: list[tuple[Plotted, Plotted]] = []

    def report(*caveats: Note) -> Check:
        warnings = [*caveats, *_gathered(judged)]
        said = [*texts(warnings), *notes, *(x.note for x in judged if x.note), _RULE]
        rows = [x.row for x in judged]
        unique, shown = list(dict.fromkeys(map(plain, said))), rules.described()
        kept: dict[str, Any] = {"_game": shown, "_plotted": list(drawn)}
        return Check(rows, count, used, unique, rules.payoff, as_dicts(warnings), **kept)

    play = partial(simulate, samples=count, seed=used, workers=workers, scheduler=scheduler, **game)
    derive: Derivations = {}
    for done, setting in enumerate(settings, 1):
        theories, games = _theory_and_games(setting.setup, play, derive)
        for name, theory in theories.items():
            judged.append(_compare(name, setting.setup, theory, games))
            drawn.append(_for_a_plot(name, setting, theory, games))
        if on_row is not None:
            so_far = Note("unfinished", f"Only {done} of {len(settings)} points are here.")
            on_row(report(so_far) if done < len(settings) else report())
    result = report()
    if picture:
        _save_plot(result, *picture)
    announce(Note(**warning) for warning in result.warnings)
    return result
