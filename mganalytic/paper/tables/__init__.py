"""`table` gives the paper's seven tables for general m, and four that it does not have."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mganalytic import inputs
from mganalytic.api.attractors import numbered_attractors, numbered_sequence
from mganalytic.errors import InputError, LimitError
from mganalytic.explain.shared_steps import listed
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_M
from mganalytic.paper.tables import building
from mganalytic.render.table import Cell, Table
from mganalytic.render.text import Sentence, marked

_MOST_ORDER = 1000


class Kind(NamedTuple):
    """This describes one kind of table. `beyond` is the advice for a memory past `most_m`.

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
        building.attractor_states,
        _EACH,
        1,
        3,
        "$k$ and $A$ at each step",
        f"`variance` {_AVERAGE}",
        4,
    ),
    "historical-states": Kind(
        building.historical_states,
        _EACH,
        2,
        3,
        "the historical $A$ at each step",
        f"`variance` {_AVERAGE}",
        4,
    ),
    "shared-agents": Kind(
        building.shared_agents,
        ("sequence", "order"),
        2,
        3,
        "agents common to several steps",
        "`variance` with N and a diversity answers at any memory",
    ),
    "fickle-types": Kind(
        building.fickle_types, _EACH, 1, 3, "fickle types by bias", f"`fickle` {_AVERAGE}", 4
    ),
    "wealth": Kind(
        building.wealth, _EACH, 1, 3, "each strategy's mean wealth", f"`wealth` {_AVERAGE}"
    ),
    "basins": Kind(
        building.basins, (), 2, 3, "basin weights (new)", "`attractors` lists the sequences"
    ),
    "fewest-agents": Kind(
        building.fewest_agents,
        (),
        2,
        3,
        "a smallest team of agents",
        "`simulate --per-game` gives each game's share of fickle agents",
    ),
    "smallest-attractors": Kind(
        building.smallest,
        (),
        1,
        2,
        "attractors of 1 or 2 agents (new)",
        "`table fewest-agents` says how many agents an attractor needs at m = 3",
    ),
    "cascade": Kind(
        building.cascade,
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
    """This table was asked for by name. Its `notes` name any option that had no effect."""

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
    parts: dict[str, Any] = vars(built) | {"name": name, "m": memory, "caption": caption}
    return NamedTable(**parts, notes=tuple(notes))
