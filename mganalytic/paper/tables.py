"""The paper's seven tables for general m, and three that it does not have."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

import sympy as sp

from mganalytic import inputs
from mganalytic.api.attractors import numbered_attractors, numbered_sequence
from mganalytic.errors import InputError, LimitError
from mganalytic.explain.shared_steps import indexed, listed
from mganalytic.game.basins import basin_weights
from mganalytic.game.sequences import States, attractor_sequences, winning_bits
from mganalytic.game.strategies import Vector, decisions
from mganalytic.game.walk import Attractor
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_M
from mganalytic.render.base import Digits
from mganalytic.render.formula import inline
from mganalytic.render.table import Arrangement, Cell, Span, Table, fraction_cell
from mganalytic.render.text import Math, Sentence, lowered, marked, raised
from mganalytic.theory.fickle import type_counts
from mganalytic.theory.kinetic import smallest_attractors
from mganalytic.theory.kinetic.classes import FickleClass, identical_steps, shared_means
from mganalytic.theory.steps import unit_position

Labelled = dict[str, Attractor]

_MOST_ORDER = 1000


def _axes(D: int) -> list[int]:
    """Return the states in the paper's order, which at m = 1 has A¹ before A⁰."""
    return [1, 0] if D == 2 else list(range(D))


def _position(k: Vector, state: int, bit: int | None, starred: bool = False) -> Math:
    """Return a mean position. A zero is signed by the `bit` that wins there, if that is known."""
    if k[state]:
        position = unit_position(k, state)
        text, latex = inline(position).replace(" ", ""), sp.latex(position).replace(" ", "")
    else:
        sign, latex_sign = {0: ("+", "+"), 1: ("-", "-"), None: ("±", r"\pm")}[bit]
        text, latex, position = f"0{sign}", f"0^{latex_sign}", sp.S.Zero
    if starred:
        text, latex = text + "*", f"{{{latex}}}^*"
    return Math(text, latex, position)


def _in_pairs(columns: list[str], rows: list[list[Cell]]) -> Arrangement:
    """Return a layout with the attractors side by side, two to a block, as in Table I."""
    own = {label: [row[1:] for row in each] for label, each in groupby(rows, lambda row: row[0])}
    labels, width = list(own), len(columns) - 2
    bands: list[list[list[Cell | Span]]] = [[[columns[1], *columns[2:] * 2]]]
    for pair in zip(labels[::2], labels[1::2], strict=True):
        lines = zip(*(own[label] for label in pair), strict=True)
        heading: list[Cell | Span] = ["", *(Span(str(label), width) for label in pair)]
        bands.append([heading, *([*left, *right[1:]] for left, right in lines)])
    return Arrangement(bands, "c" + "rrcc" * 2)


def _in_halves(columns: list[str], rows: list[list[Cell]]) -> Arrangement:
    """Return a layout with half of the attractors above the other half, as in Table III."""
    middle = 1 + len(columns) // 2
    halves = [
        [[row[0], *row[half]] for row in band]
        for half in (slice(1, middle), slice(middle, None))
        for band in ([columns], rows)
    ]
    return Arrangement(halves, "c" * middle)


def _with_a_foot(columns: list[str], rows: list[list[Cell]]) -> Arrangement:
    return Arrangement([[columns], rows[:-1], rows[-1:]], "c" + "r" * (len(columns) - 1))


def _attractor_states(sequence: States, attractors: Labelled) -> Table:
    D, bits = len(sequence) // 2, winning_bits(sequence)
    axes, several = _axes(D), len(attractors) > 1
    rows: list[list[Cell]] = []
    for label, attractor in attractors.items():
        path = attractor.payoffs()
        winners = {(k, state): bit for k, state, bit in zip(path, sequence, bits, strict=True)}
        for t, (k, historical) in enumerate(zip(path, sequence, strict=True)):
            # Table I signs a zero wherever the same k fixes its sign; Table II, only where starred.
            signed = axes if D == 2 else [historical]
            positions = [
                _position(k, x, winners.get((k, x)) if x in signed else None, x == historical)
                for x in axes
            ]
            row: list[Cell] = [t, *(k[x] for x in axes), *positions]
            rows.append([label, *row] if several else row)
    columns = [
        *(["attractor"] if several else []),
        Math("t"),
        *(indexed("k", x) for x in axes),
        *(Math("A" + raised(x), f"A^{{{x}}}") for x in axes),
    ]
    caption = (
        "The payoff components $k$ and the mean position $A$ at each step $t$ of an attractor, in "
        "the multinomial regime. An asterisk marks the historical state, and the sign of a zero is "
        "its sign at order $1/√N$."
    )
    if not several:
        arranged = Arrangement([[columns], rows], "c" + "r" * D + "c" * D)
        return Table(columns, rows, caption, _arranged=arranged)
    arranged_in_pairs = _in_pairs(columns, rows) if D == 2 else None
    return Table(columns, rows, caption, key_columns=2, _arranged=arranged_in_pairs)


def _historical_states(sequence: States, attractors: Labelled) -> Table:
    paths = [attractor.payoffs() for attractor in attractors.values()]
    rows: list[list[Cell]] = [
        [
            Math(f"μ*({t})={state}", rf"\mu^*({t})={state}"),
            *(_position(path[t], state, bit) for path in paths),
        ]
        for t, (state, bit) in enumerate(zip(sequence, winning_bits(sequence), strict=True))
    ]
    caption = (
        "The historical component of $A$ at each step, on each attractor of the multinomial "
        "regime. The sign of a zero is its sign at order $1/√N$."
    )
    columns = ["attractor", *attractors]
    arranged = _in_halves(columns, rows) if len(attractors) == 16 else None
    return Table(columns, rows, caption, _arranged=arranged)


def _set_names(sets: list[tuple[int, ...]], commas: bool) -> Math:
    """Return a cell that lists the b of each set of steps, with commas if a step has two digits."""
    names = [("," * commas).join(map(str, steps)) for steps in sets]
    texts = [f"b({x})" if commas else f"b{x}" for x in names]
    latex = [f"b_{{{x}}}" for x in names]
    symbols = sp.Tuple(*map(sp.Symbol, latex if commas else texts))
    shown = texts if commas else [f"b{lowered(x)}" for x in names]
    return Math(", ".join(texts), ", ".join(latex), symbols, ", ".join(shown))


def _shared_agents(sequence: States, order: int | None = None) -> Table:
    shared, commas = shared_means(sequence), len(sequence) > 10
    largest = max(map(len, shared))
    shares = {steps: b.LC for steps, b in shared.items() if len(steps) <= (order or largest)}
    # The paper goes by size, then by falling value, except that its largest sets rise in value.
    ranked = sorted(
        shares, key=lambda s: (len(s), shares[s] if len(s) == largest else -shares[s], s)
    )
    rows = []
    for (size, _), alike in groupby(ranked, lambda steps: (len(steps), shares[steps])):
        sets = list(alike)
        mean = shared[sets[0]].as_expr()
        value = Math(inline(mean).replace(" ", ""), value=mean)
        per_row = max(1, 56 // (size * (1 + 2 * commas) + 4))
        starts = range(0, len(sets), per_row)
        rows += [[value, _set_names(sets[i : i + per_row], commas)] for i in starts]
    twins = "; ".join(f"$t = {first}$ and {second}" for first, second in identical_steps(sequence))
    scope = "A set of steps that is not listed has $b = 0$."
    if order and order < largest:
        scope = f"Only sets of up to {order} step{'s' * (order > 1)} are listed, unless $b = 0$."
    caption = (
        "The mean number $b$ of agents who switch strategy at all of the steps in its index. "
        f"{scope} The same agents switch at both steps of these pairs, so only the earlier step of "
        f"each is listed: {twins}."
    )
    columns = ["mean", "steps"]
    arranged = None if commas else Arrangement([[columns], rows], "cl")
    return Table(columns, rows, caption, _arranged=arranged, _shorten="give --order 2")


def _fickle_types(sequence: States, attractors: Labelled) -> Table:
    counts = [type_counts(attractor.payoffs()) for attractor in attractors.values()]
    rows: list[list[Cell]] = []
    for omega in sorted(set().union(*counts)):
        row = [each.get(omega, 0) for each in counts]
        rows.append([omega, *row, sum(row)])
    rows.append(["Total", *(sum(each.values()) for each in counts), ""])
    caption = (
        "The number of types of fickle agent with each bias $ω$, on each attractor of the "
        "multinomial regime."
    )
    columns = [Math("ω", r"\omega"), *attractors, "Total"]
    arranged = _with_a_foot(columns, rows)
    if len(attractors) == 16:  # Table VI heads its columns as Table III does
        named = [[Math(f"ω={row[0]}", rf"\omega={row[0]}"), *row[1:]] for row in rows[:-1]]
        arranged = _with_a_foot(["attractor", *columns[1:]], [*named, rows[-1]])
    return Table(columns, rows, caption, _arranged=arranged)


def _wealth(sequence: States, attractors: Labelled) -> Table:
    D = len(sequence) // 2
    means = [attractor.mean_payoffs() for attractor in attractors.values()]
    whole = [[int(2 * D * k) for k in mean] for mean in means]
    rows: list[list[Cell]] = []
    for label in range(2**D):
        xi = decisions(label, D)
        sums = (sum(k * x for k, x in zip(mean, xi, strict=True)) for mean in whole)
        name = Math(f"⟨Ω{lowered(label)}⟩", rf"\langle\Omega_{{{label}}}\rangle_t")
        rows.append(
            [name, *(xi[x] for x in _axes(D)), *(fraction_cell(Fraction(s, 2 * D)) for s in sums)]
        )
    spreads = (fraction_cell(attractor.wealth_spread()) for attractor in attractors.values())
    rows.append(
        [Math("⟨⟨Ω⟩²⟩", r"\langle\langle\Omega_a\rangle_t^2\rangle_a"), *[""] * D, *spreads]
    )
    columns = ["wealth", *(Math("ξ" + raised(x), rf"\xi_a^{{{x}}}") for x in _axes(D)), *attractors]
    caption = (
        "Each strategy's decisions, and its wealth averaged over a period on each attractor of the "
        "multinomial regime. The last row is the variance of that wealth over the strategies."
    )
    return Table(columns, rows, caption, _arranged=_with_a_foot(columns, rows) if D == 2 else None)


def _basins(m: int) -> Table:
    weights, sequences = basin_weights(m), list(attractor_sequences(m))
    columns = [numbered_attractors(sequence) for sequence in sequences]
    rows: list[list[Cell]] = [
        [label, *(weights[column[label]] for column in columns)] for label in columns[0]
    ]
    rows.append(["Total", *(sum(weights[x] for x in column.values()) for column in columns)])
    caption = (
        "The number of initial conditions that reach each attractor of the multinomial regime, "
        "with a column for each attractor sequence."
    )
    return Table(["attractor", *map(str, range(1, len(sequences) + 1))], rows, caption)


def _type_of(agent: FickleClass) -> tuple[int, int, int]:
    return (*smallest_attractors.strategy_pair(agent.direction), agent.bias)


def _fewest_agents(m: int) -> Table:
    sequence, team = smallest_attractors.fewest_agents(m)
    caption = (
        "The strategies $a$ and $b$ and the bias $ω$ of a smallest team of agents who make every "
        f"step of an attractor. It has {len(team)}, and follows the sequence {listed(sequence)}, "
        "with $k = 0$ at $t = 0$."
    )
    rows: list[list[Cell]] = [[*_type_of(agent), listed(sorted(agent.switches))] for agent in team]
    return Table([Math("a"), Math("b"), Math("ω", r"\omega"), "switches at steps"], rows, caption)


def _smallest_attractors(m: int) -> Table:
    rows: list[list[Cell]] = []
    for size in (1, 2):
        found = list(smallest_attractors.attractors_of(m, size))
        examples = {attractor.variance: attractor for attractor in reversed(found)}
        for variance, count in sorted(Counter(x.variance for x in found).items()):
            team = " ".join(str(_type_of(agent)) for agent in examples[variance].agents)
            rows.append([size, fraction_cell(variance), count, team])
    caption = (
        "The number of attractors of period $2D$ that have one or two fickle agents, for each "
        "value of the variance, with the strategies and biases of one example."
    )
    columns = [
        "fickle agents",
        Math("σ²", r"\sigma^2"),
        "attractors",
        Sentence("example $(a, b, ω)$"),
    ]
    return Table(columns, rows, caption)


def _cascade(m: int) -> Table:
    from mganalytic.theory.other_games.swings import onset

    rows = [[states, Digits(f"{onset(states):.10g}")] for states in range(1, 2**m + 1)]
    caption = (
        "The step size $Δ$ from which each number of states swings from side to side, with the "
        "linear payoff and many agents. A longer memory only adds rows."
    )
    return Table(["states", Math("Delta", r"\Delta")], rows, caption)


class Kind(NamedTuple):
    """One kind of table. `beyond` is the advice for a memory past `most_m`.

    `build` takes m alone, or else those of the sequence, the attractors and the order that it has
    among its `options`.
    """

    build: Callable[..., Table]
    options: tuple[str, ...]
    default_m: int
    most_m: int
    shows: str
    beyond: str
    most_m_for_one: int = 0  # with a single attractor


_EACH, _AVERAGE = ("sequence", "attractor"), "gives the average over the attractors"
KINDS = {
    "attractor-states": Kind(
        _attractor_states, _EACH, 1, 3, "$k$ and $A$ at each step", f"`variance` {_AVERAGE}", 4
    ),
    "historical-states": Kind(
        _historical_states,
        _EACH,
        2,
        3,
        "the historical $A$ at each step",
        f"`variance` {_AVERAGE}",
        4,
    ),
    "shared-agents": Kind(
        _shared_agents,
        ("sequence", "order"),
        2,
        3,
        "agents common to several steps",
        "`variance` with N and a diversity answers at any memory",
    ),
    "fickle-types": Kind(
        _fickle_types, _EACH, 1, 3, "fickle types by bias", f"`fickle` {_AVERAGE}", 4
    ),
    "wealth": Kind(_wealth, _EACH, 1, 3, "each strategy's mean wealth", f"`wealth` {_AVERAGE}"),
    "basins": Kind(_basins, (), 2, 3, "basin weights (new)", "`attractors` lists the sequences"),
    "fewest-agents": Kind(
        _fewest_agents,
        (),
        2,
        3,
        "a smallest team of agents",
        "`simulate --per-game` gives each game's share of fickle agents",
    ),
    "smallest-attractors": Kind(
        _smallest_attractors,
        (),
        1,
        2,
        "attractors of 1 or 2 agents (new)",
        "`table fewest-agents` says how many agents an attractor needs at m = 3",
    ),
    "cascade": Kind(
        _cascade,
        (),
        2,
        5,
        "onsets with the linear payoff (new)",
        "the onsets do not depend on m, so --m 5 gives the first 32 of any longer memory",
    ),
}
# The name, m and attractor of each of the paper's tables.
NUMERALS = {
    "I": ("attractor-states", 1, None),
    "II": ("attractor-states", 2, 1),
    "III": ("historical-states", 2, None),
    "IV": ("shared-agents", 2, None),
    "V": ("fickle-types", 1, None),
    "VI": ("fickle-types", 2, None),
    "VII": ("wealth", 1, None),
}


@dataclass(frozen=True, repr=False)
class NamedTable(Table):
    """A table that was asked for by name. Its `notes` name any option that had no effect."""

    notes: tuple[str, ...] = field(default=(), compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Return the table's name, memory, columns and rows, and its notes if it has any."""
        return super().to_dict() | ({"notes": list(self.notes)} if self.notes else {})

    def _asides(self, format: str) -> list[str]:
        return list(self.notes)


def _index(notes: tuple[str, ...]) -> Table:
    rows: list[list[Cell]] = [
        [
            name,
            ", ".join(x for x in NUMERALS if NUMERALS[x][0] == name),
            kind.most_m,
            Sentence(kind.shows),
        ]
        for name, kind in KINDS.items()
    ]
    return NamedTable(["name", "paper", Sentence("max $m$"), "shows"], rows, notes=notes)


def _read_name(name: str, attractor: Number | None) -> tuple[str, int, Number | None]:
    """Return the kind of table that a name or numeral stands for, its usual m and its attractor."""
    if numeral := NUMERALS.get(inputs.as_text(name).upper()):
        return numeral[0], numeral[1], numeral[2] if attractor is None else attractor
    name = inputs.as_text(name).lower().replace("_", "-")
    if name not in KINDS:
        raise InputError(f"there is no table {name[:40]!r}: use I to VII, or {', '.join(KINDS)}")
    numbered = name == "attractor-states" and inputs.as_text(attractor).isdigit()
    return name, 2 if numbered else KINDS[name].default_m, attractor


def table(
    name: str | None = None,
    m: Number | None = None,
    *,
    attractor: Number | None = None,
    sequence: Number | None = None,
    order: Number | None = None,
) -> Table:
    """Return a table by its name or the paper's numeral, or the list of tables if there is no name.

    `sequence` counts as `attractors` lists them, and `attractor` as the paper labels them. `order`
    keeps only the sets of up to so many steps in the shared-agents table, which is Table IV.

    >>> table("V").rows[-1]
    ['Total', 7, 7, 7, 7, '']
    """
    most = None if order is None else inputs.integer("order", order, 1, _MOST_ORDER)
    options = {"attractor": attractor, "sequence": sequence, "order": order}
    given = [option for option, value in options.items() if value is not None]
    if name is None:
        unused = [*["m"] * (m is not None), *given]
        return _index(tuple(f"--{x} has no effect without the name of a table." for x in unused))
    name, default_m, attractor = _read_name(name, attractor)
    kind = KINDS[name]
    notes = [f"--{x} has no effect on the {name} table." for x in given if x not in kind.options]
    memory = default_m if m is None else inputs.integer("m", m, 1, MAX_M)
    if memory > max(kind.most_m, 0 if attractor is None else kind.most_m_for_one):
        one = f", or to {kind.most_m_for_one} with --attractor" if kind.most_m_for_one else ""
        raise LimitError(
            f"--m is limited to {kind.most_m} for the {name} table{one}; {kind.beyond}"
        )
    if not kind.options:
        built, which = kind.build(memory), ""
    else:
        states = numbered_sequence(memory, sequence)
        which = f", and the sequence is {listed(states, 32)}"
        if "order" in kind.options:
            built = kind.build(states, most)
        else:
            chosen = numbered_attractors(states, attractor)
            built = kind.build(states, chosen)
            if attractor is None:
                built = replace(built, _shorten="give --attractor")
            else:
                which += f"; this is attractor {next(iter(chosen))}"
    caption = f"{marked(built.caption)} Here $m = {memory}${which}."
    parts = vars(built) | {"name": name, "m": memory, "caption": caption}
    return NamedTable(**parts, notes=tuple(notes))
