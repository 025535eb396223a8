"""The paper's seven tables for general m, and three that it does not have."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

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
from mganalytic.render.text import Math, lowered, raised
from mganalytic.symbolic.symbols import Delta
from mganalytic.theory.fickle import type_counts
from mganalytic.theory.kinetic import smallest_attractors
from mganalytic.theory.kinetic.classes import FickleClass, identical_steps, shared_agents
from mganalytic.theory.steps import unit_position

Labelled = dict[str, Attractor]


def _axes(D: int) -> list[int]:
    """The paper draws the plane as (A¹, A⁰), and otherwise lists the states in order."""
    return [1, 0] if D == 2 else list(range(D))


def _position(k: Vector, state: int, bit: int | None, starred: bool = False) -> Math:
    """A mean position; a zero is signed by the `bit` that wins there, if that is known."""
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
    """Attractors side by side, two to a block, as in Table I."""
    own = {label: [row[1:] for row in each] for label, each in groupby(rows, lambda row: row[0])}
    labels, width = list(own), len(columns) - 2
    bands: list[list[list[Cell | Span]]] = [[[columns[1], *columns[2:] * 2]]]
    for pair in zip(labels[::2], labels[1::2], strict=True):
        lines = zip(*(own[label] for label in pair), strict=True)
        heading: list[Cell | Span] = ["", *(Span(str(label), width) for label in pair)]
        bands.append([heading, *([*left, *right[1:]] for left, right in lines)])
    return Arrangement(bands, "c" + "rrcc" * 2)


def _in_halves(columns: list[str], rows: list[list[Cell]]) -> Arrangement:
    """The first half of the attractors above the second, as in Table III."""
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
        "Payoff components and mean positions in the multinomial regime. An asterisk marks the "
        "historical state, and the sign of a zero is its sign at order 1/√N."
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
    caption = "The historical component of A on each attractor of the multinomial regime."
    columns = ["attractor", *attractors]
    arranged = _in_halves(columns, rows) if len(attractors) == 16 else None
    return Table(columns, rows, caption, _arranged=arranged)


def _shared_agents(sequence: States) -> Table:
    D, shared = len(sequence) // 2, shared_agents(sequence)
    largest = max(map(len, shared))
    # The paper goes by size, then by falling value, except that its largest sets rise in value.
    order = sorted(
        shared, key=lambda s: (len(s), shared[s] if len(s) == largest else -shared[s], s)
    )
    comma = "," if len(sequence) > 10 else ""
    rows = []
    for (size, weight), sets in groupby(order, lambda steps: (len(steps), shared[steps])):
        mean = Delta * sp.Rational(weight, 4**D)
        value = Math(inline(mean).replace(" ", ""), value=mean)
        names = [comma.join(map(str, steps)) for steps in sets]
        per_row = max(1, 56 // (size * (1 + 2 * len(comma)) + 4))
        for start in range(0, len(names), per_row):
            row = names[start : start + per_row]
            texts = (f"b({x})" if comma else f"b{x}" for x in row)
            latex = [f"b_{{{x}}}" for x in row]
            symbols = sp.Tuple(*(sp.Symbol(f"b_{{{x}}}" if comma else f"b{x}") for x in row))
            rows.append([value, Math(", ".join(texts), ", ".join(latex), symbols)])
    twins = "; ".join(f"t = {first} and {second}" for first, second in identical_steps(sequence))
    caption = (
        "The mean number b of agents who switch at all of the given steps; the rest are zero. "
        f"These steps are identical: {twins}."
    )
    columns = ["mean", "steps"]
    return Table(
        columns, rows, caption, _arranged=Arrangement([[columns], rows], "cl") if D <= 4 else None
    )


def _fickle_types(sequence: States, attractors: Labelled) -> Table:
    counts = [type_counts(attractor.payoffs()) for attractor in attractors.values()]
    rows: list[list[Cell]] = []
    for omega in sorted(set().union(*counts)):
        row = [each.get(omega, 0) for each in counts]
        rows.append([omega, *row, sum(row)])
    rows.append(["Total", *(sum(each.values()) for each in counts), ""])
    caption = "The number of types of fickle agent with each bias, on each attractor."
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
    caption = "Each strategy's wealth averaged over a period, and its spread, on each attractor."
    return Table(columns, rows, caption, _arranged=_with_a_foot(columns, rows) if D == 2 else None)


def _basins(m: int) -> Table:
    weights, sequences = basin_weights(m), list(attractor_sequences(m))
    columns = [numbered_attractors(sequence) for sequence in sequences]
    rows: list[list[Cell]] = [
        [label, *(weights[column[label]] for column in columns)] for label in columns[0]
    ]
    rows.append(["Total", *(sum(weights[x] for x in column.values()) for column in columns)])
    caption = "The number of initial conditions that reach each attractor of each sequence."
    return Table(["attractor", *map(str, range(1, len(sequences) + 1))], rows, caption)


def _type_of(agent: FickleClass) -> tuple[int, int, int]:
    return (*smallest_attractors.strategy_pair(agent.direction), agent.bias)


def _fewest_agents(m: int) -> Table:
    sequence, team = smallest_attractors.fewest_agents(m)
    caption = (
        f"No fewer than {len(team)} can make every step of an attractor. These do so on the "
        f"sequence {listed(sequence)}, with k = 0 at t = 0."
    )
    rows: list[list[Cell]] = [[*_type_of(agent), listed(agent.steps())] for agent in team]
    return Table([Math("a"), Math("b"), Math("ω", r"\omega"), "switches at steps"], rows, caption)


def _smallest_attractors(m: int) -> Table:
    rows: list[list[Cell]] = []
    for size in (1, 2):
        found = list(smallest_attractors.attractors_of(m, size))
        examples = {attractor.variance: attractor for attractor in reversed(found)}
        for variance, count in sorted(Counter(x.variance for x in found).items()):
            team = " ".join(str(_type_of(agent)) for agent in examples[variance].agents)
            rows.append([size, fraction_cell(variance), count, team])
    caption = "The attractors of period 2D that one or two agents carry, by their exact variance."
    columns = ["fickle agents", Math("σ²", r"\sigma^2"), "attractors", "example (a, b, ω)"]
    return Table(columns, rows, caption)


def _cascade(m: int) -> Table:
    from mganalytic.theory.other_games.swings import onset

    rows = [[states, Digits(f"{onset(states):.10g}")] for states in range(1, 2**m + 1)]
    caption = (
        "With the linear payoff and many agents, the Δ from which so many states swing from side "
        "to side. A longer memory only adds rows."
    )
    return Table(["states", Math("Delta", r"\Delta")], rows, caption)


class Kind(NamedTuple):
    """`build` takes m alone (depth 0), a sequence (1), or a sequence and its attractors (2)."""

    build: Callable[..., Table]
    depth: int
    default_m: int
    most_m: int
    shows: str
    most_m_for_one: int = 0  # with a single attractor


KINDS = {
    "attractor-states": Kind(_attractor_states, 2, 1, 3, "k and A at each step", 4),
    "historical-states": Kind(_historical_states, 2, 2, 3, "the historical A at each step", 4),
    "shared-agents": Kind(_shared_agents, 1, 2, 3, "agents common to several steps"),
    "fickle-types": Kind(_fickle_types, 2, 1, 3, "fickle types by bias", 4),
    "wealth": Kind(_wealth, 2, 1, 3, "each strategy's mean wealth"),
    "basins": Kind(_basins, 0, 2, 3, "basin weights (new)"),
    "fewest-agents": Kind(_fewest_agents, 0, 2, 3, "a smallest team of agents"),
    "smallest-attractors": Kind(_smallest_attractors, 0, 1, 2, "attractors of 1 or 2 agents (new)"),
    "cascade": Kind(_cascade, 0, 2, 5, "onsets with the linear payoff (new)"),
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


def _index() -> Table:
    rows: list[list[Cell]] = [
        [name, ", ".join(x for x in NUMERALS if NUMERALS[x][0] == name), kind.most_m, kind.shows]
        for name, kind in KINDS.items()
    ]
    return Table(["name", "paper", "max m", "shows"], rows)


def table(
    name: str | None = None,
    m: Number | None = None,
    *,
    attractor: Number | None = None,
    sequence: Number | None = None,
) -> Table:
    """A table by its name or the paper's numeral; without a name, the list of tables.

    `sequence` counts as `attractors` lists them, and `attractor` as the paper labels them.

    >>> table("V").rows[-1]
    ['Total', 7, 7, 7, 7, '']
    """
    if name is None:
        return _index()
    numeral = NUMERALS.get(inputs.as_text(name).upper())
    if numeral:
        name, default_m, default_attractor = numeral
        attractor = default_attractor if attractor is None else attractor
    elif (name := inputs.as_text(name).lower().replace("_", "-")) in KINDS:
        numbered = name == "attractor-states" and inputs.as_text(attractor).isdigit()
        default_m = 2 if numbered else KINDS[name].default_m
    else:
        raise InputError(f"there is no table {name[:40]!r}: use I to VII, or {', '.join(KINDS)}")
    kind = KINDS[name]
    memory = default_m if m is None else inputs.integer("m", m, 1, MAX_M)
    for option, value, depth in (("sequence", sequence, 1), ("attractor", attractor, 2)):
        if value is not None and kind.depth < depth:
            raise InputError(f"--{option} does not apply to the {name} table")
    if memory > max(kind.most_m, 0 if attractor is None else kind.most_m_for_one):
        one = f", or to {kind.most_m_for_one} with --attractor" if kind.most_m_for_one else ""
        raise LimitError(
            f"the {name} table is too large to print at m = {memory}: --m is limited to "
            f"{kind.most_m}{one}; variance, fickle and wealth give the averages"
        )
    if kind.depth == 0:
        built, which = kind.build(memory), ""
    else:
        states = numbered_sequence(memory, sequence)
        chosen = [numbered_attractors(states, attractor)] if kind.depth == 2 else []
        built, which = kind.build(states, *chosen), f", on the sequence {listed(states, 32)}"
        if attractor is not None:
            which += f"; this is attractor {next(iter(chosen[0]))}"
    return replace(built, name=name, m=memory, caption=f"{built.caption} Here m = {memory}{which}.")
