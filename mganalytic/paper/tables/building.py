"""These functions build the rows and the caption of each kind of table."""

from collections import Counter
from fractions import Fraction
from itertools import groupby

import sympy as sp

from mganalytic.api.attractors import numbered_attractors
from mganalytic.explain.shared_steps import indexed, listed
from mganalytic.game.basins import basin_weights
from mganalytic.game.sequences import States, attractor_sequences, winning_bits
from mganalytic.game.strategies import Vector, decisions
from mganalytic.game.walk import Attractor
from mganalytic.render.base import Digits
from mganalytic.render.formula import inline
from mganalytic.render.table import Arrangement, Cell, Span, Table, fraction_cell
from mganalytic.render.text import Math, Sentence, lowered, raised
from mganalytic.theory.fickle import type_counts
from mganalytic.theory.kinetic import smallest_attractors
from mganalytic.theory.kinetic.classes import FickleClass, identical_steps, shared_means
from mganalytic.theory.steps import unit_position

Labelled = dict[str, Attractor]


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


def attractor_states(sequence: States, attractors: Labelled) -> Table:
    """Return the payoffs and the mean position at each step of each attractor: Tables I and II."""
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


def historical_states(sequence: States, attractors: Labelled) -> Table:
    """Return the historical component at each step of each attractor: Table III."""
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


def shared_agents(sequence: States, order: int | None = None) -> Table:
    """Return the mean number of agents common to each set of up to `order` steps: Table IV."""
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


def fickle_types(sequence: States, attractors: Labelled) -> Table:
    """Return the number of fickle types with each bias on each attractor: Tables V and VI."""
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


def wealth(sequence: States, attractors: Labelled) -> Table:
    """Return each strategy's mean wealth on each attractor: Table VII."""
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


def basins(m: int) -> Table:
    """Return the number of starts that reach each attractor."""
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


def fewest_agents(m: int) -> Table:
    """Return a smallest team of agents who make every step of an attractor."""
    sequence, team = smallest_attractors.fewest_agents(m)
    caption = (
        "The strategies $a$ and $b$ and the bias $ω$ of a smallest team of agents who make every "
        f"step of an attractor. It has {len(team)}, and follows the sequence {listed(sequence)}, "
        "with $k = 0$ at $t = 0$."
    )
    rows: list[list[Cell]] = [[*_type_of(agent), listed(sorted(agent.switches))] for agent in team]
    return Table([Math("a"), Math("b"), Math("ω", r"\omega"), "switches at steps"], rows, caption)


def smallest(m: int) -> Table:
    """Return the attractors that have one or two fickle agents, by their variance."""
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


def cascade(m: int) -> Table:
    """Return the step sizes at which further states start to swing, with the linear payoff."""
    from mganalytic.theory.other_games.swings import onset

    rows = [[states, Digits(f"{onset(states):.10g}")] for states in range(1, 2**m + 1)]
    caption = (
        "The step size $Δ$ from which each number of states swings from side to side, with the "
        "linear payoff and many agents. A longer memory only adds rows."
    )
    return Table(["states", Math("Delta", r"\Delta")], rows, caption)
