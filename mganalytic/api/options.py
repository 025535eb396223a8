"""The quantities share these options, which are read once into a question for each point."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial, wraps
from typing import Any, ParamSpec, TypedDict, TypeVar, get_args

from mganalytic import catalogue, inputs
from mganalytic.catalogue.entry import Entry, Quantity
from mganalytic.catalogue.question import Question
from mganalytic.errors import InputError, LimitError
from mganalytic.game.biases import mean_square
from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.inputs import Number, limits
from mganalytic.inputs.lists import Numbers
from mganalytic.inputs.points import Allowed, Grid, read_grid
from mganalytic.inputs.rules import TypedBias, read_rules
from mganalytic.trust.advice import unserved

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

SWEPT = ("N", "alpha", "R", "rho", "delta")
_MOST_WORK = 2**27  # samples times states
# With more states a walk seldom repeats itself, so it cannot jump and must start nearer.
_MOST_JUMPING_M, _MOST_WALKED_CELL = 4, 100


class Options(TypedDict, total=False):
    """Every quantity takes these keywords."""

    method: str | None
    N: Numbers | None
    R: Numbers | None
    rho: Numbers | None
    delta: Numbers | None
    alpha: Numbers | None
    payoff: str | None
    s: Number | None
    history: str | None
    bias: TypedBias | None
    digits: Number | None
    series: Number | None
    explain: bool
    samples: Number | None
    seed: Number | None


class TransientOptions(Options, total=False):
    """A quantity of the transient can also be had for one walk from given cells."""

    cell: str | Iterable[Number] | None
    mu: Number | None


def spelled_out(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Show, and check, a function's `**options` as the keywords that their type lists."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    keywords = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False if kind is bool else None,
            annotation=kind,
        )
        for name, kind in get_args(rest.annotation)[0].__annotations__.items()
    ]
    spelled = signature.replace(parameters=own + keywords)

    @wraps(function)
    def checked(*positional: Arguments.args, **named: Arguments.kwargs) -> Returned:
        if unknown := [name for name in named if name not in spelled.parameters]:
            raise TypeError(
                f"{function.__name__}() got an unexpected keyword argument {unknown[0]!r}"
            )
        return function(*positional, **named)

    checked.__dict__["__signature__"] = spelled
    return checked


def read(
    facts: Quantity, m: Numbers | None, regime: str | None, **options: Any
) -> tuple[list[list[list[Question]]], bool]:
    """Return a question for each memory, each regime to show and each point, in that nesting.

    The flag that goes with them says whether any argument was a list or a range.
    """
    quantity = facts.name
    given = {name: value for name, value in options.items() if value is not None}
    method = inputs.choice("method", given.get("method", "midpoint"), catalogue.METHODS)
    named = _named_regime(quantity, regime, method)
    if named:  # a regime that has one payoff implies it
        given.setdefault("payoff", catalogue.ENTRIES[quantity][named].payoff)
    rules = read_rules(*map(given.get, ("s", "payoff", "history", "bias")))
    entries = catalogue.serving(quantity, rules.traits)
    if m is None and entries and (named is None or named in entries):
        named = _without_memory(quantity, named, entries, rules, "alpha" in given)
    grid = _grid(quantity, m, given, rules, entries, named)
    largest = max(memory or 0 for memory in grid.memories)
    most_samples = min(limits.MAX_SAMPLES, max(2, _MOST_WORK >> largest))
    samples = given.get("samples")
    question = partial(
        Question,
        quantity=quantity,
        method=method,
        **how_shown(facts.most_digits, given),
        samples=None if samples is None else inputs.integer("samples", samples, 2, most_samples),
        seed=inputs.seed(given.get("seed"), default=0),
    )
    games = [replace(rules, m=memory) for memory in grid.memories]
    if not entries or (named and named not in entries):
        raise unserved(question(regime=named or "", rules=games[0], point=grid.points[0]))
    if "cell" in given:
        walked = catalogue.FROM_CELLS[quantity].regime
        if named not in (None, walked) or grid.points != [Point()] or grid.many:
            raise InputError("--cell fixes the start, so leave out --regime, --N and the diversity")
        start = question(regime=walked, rules=games[0], point=Point())
        return [[[_from_cells(start, given["cell"], given.get("mu"))]]], False
    if "mu" in given:
        raise InputError("--mu is the initial state of a walk from --cell: give both")
    sized = bool(given.keys() & {"N", "alpha"})
    shown = [name for name in facts.side_by_side if name in entries]
    by_default = not named and sized and (grid.points[0].name is not None or not shown)
    if named or by_default or not shown:
        shown = [named or default_regime(quantity, rules)]
    questions = [
        [
            [question(regime=name, rules=game, point=x, by_default=by_default) for x in grid.points]
            for name in shown
        ]
        for game in games
    ]
    return questions, grid.many


def how_shown(most_digits: int, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields of a question that say how its result is shown, from the given options."""
    most = {"digits": most_digits, "series": limits.MAX_SERIES_TERMS}
    counts = {x: inputs.integer(x, given[x], 1, most[x]) for x in most if x in given}
    return counts | {"explain": bool(given.get("explain")), "options": frozenset(given)}


def default_regime(quantity: str, rules: Rules) -> str:
    """Return the regime that gives a number, for a game that some theory of the quantity serves."""
    entries = catalogue.serving(quantity, rules.traits)
    default = catalogue.QUANTITIES[quantity].default
    return default if default in entries else next(iter(entries))


def _named_regime(quantity: str, regime: str | None, method: str) -> str | None:
    """Return the regime that was typed, or that the method implies."""
    entries = catalogue.ENTRIES[quantity]
    typed = None if regime is None else inputs.choice("regime", regime, entries)
    implied = catalogue.METHODS[method].regime
    if implied and (typed not in (None, implied) or implied not in entries):
        instead = f"the {typed} one" if typed else f"for {quantity}"
        raise InputError(f"--method {method} is for the {implied} regime, not {instead}")
    return typed or implied


def _without_memory(
    quantity: str, named: str | None, entries: dict[str, Entry], rules: Rules, has_alpha: bool
) -> str:
    """Return the regime that needs no memory, or raise an error if that cannot be meant."""
    able = [name for name, entry in entries.items() if entry.takes_alpha]
    if named in able or (able and not named and (has_alpha or rules.payoff != Rules.payoff)):
        return named or able[0]
    if not named and not has_alpha:
        raise InputError("give --m, the memory size" + (", or --alpha" if able else ""))
    subject = f"the {named} regime of {quantity}" if named else f"the theory of {quantity}"
    raise InputError(
        f"{subject} needs a memory: give --m" + (f", or use --regime {able[0]}" if able else "")
    )


def _grid(
    quantity: str,
    m: Any,
    given: dict[str, Any],
    rules: Rules,
    entries: dict[str, Entry],
    named: str | None,
) -> Grid:
    with_zero = [name for name, entry in entries.items() if entry.takes_zero]
    meant = [named] if named else entries
    bounds = Allowed(
        past_m=f"see {quantity} --help for each regime",
        zero=all(name in with_zero or name not in entries for name in meant),
        for_zero=f"0 is for --regime {' or '.join(with_zero)}" if with_zero else "",
    )
    grid = read_grid(bounds, m=m, **{x: given.get(x) for x in SWEPT})
    if isinstance(rules.bias, str):
        return grid
    if grid.points[0].name:
        raise InputError("biases with their own chances fix the diversity, so give no other")
    R = Fraction(round(mean_square(rules.bias)))
    return grid._replace(points=[replace(x, name="R", value=R) for x in grid.points])


def _from_cells(question: Question, cell: str | Iterable[Number], mu: Number | None) -> Question:
    entry, m = catalogue.FROM_CELLS[question.quantity], question.memory
    if m > entry.reach.most:
        raise LimitError(
            f"--m is limited to {entry.reach.most} with --cell; use --rho for the average"
        )
    farthest = limits.MAX_COMPONENT if m <= _MOST_JUMPING_M else _MOST_WALKED_CELL
    cells, D = inputs.integers("cell", cell, farthest), 2**m
    if len(cells) != D:
        raise InputError(
            f"--cell takes {D} numbers at m = {m}, one for each state, not {len(cells)}"
        )
    state = inputs.integer("mu", 0 if mu is None else mu, 0, D - 1)
    return replace(question, regime=entry.regime, cells=cells, state=state)
