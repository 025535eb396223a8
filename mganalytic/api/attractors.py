"""These functions list attractor sequences, number attractors, and find their fickle agents."""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import TYPE_CHECKING

from mganalytic import catalogue, inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.game import sequences as de_bruijn
from mganalytic.game.sequences import States
from mganalytic.game.walk import Attractor
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_LISTED_M, MAX_SEQUENCE_M
from mganalytic.results.attractors import Attractors

if TYPE_CHECKING:
    import networkx as nx

    from mganalytic.theory.fickle import FickleType

_MOST_STATES = 2**21  # in all the sequences listed
_NO_LIMIT = "in Python, attractor_sequences(m) has no limit"
_QUADRANTS = {"a": (0, 0), "b": (0, -1), "c": (-1, -1), "d": (-1, 0)}


def _memory(m: Number) -> int:
    return inputs.integer("m", m, 1, MAX_SEQUENCE_M, "past it, the count is 2^D/2D with D = 2^m")


def _most_sequences(m: int) -> int:
    """Return how many sequences may be listed at this memory."""
    return _MOST_STATES // 2 ** (m + 1)


def attractor_sequences(m: Number) -> Iterator[States]:
    """Yield every attractor sequence, lazily, starting with the one that prefers ones.

    >>> next(attractor_sequences(2))
    (0, 1, 3, 3, 2, 1, 2, 0)
    """
    return de_bruijn.attractor_sequences(_memory(m))


def de_bruijn_graph(m: Number, sequence: Number | None = None) -> "nx.DiGraph[int]":
    """Return the states 0 to 2^m − 1 and the steps between them, as a `networkx.DiGraph`.

    Each state has its `bits`, oldest first, and each edge its winning `bit`. Given the number of a
    `sequence`, as `attractors` lists them, each edge also has the step `t` that takes it.

    >>> de_bruijn_graph(m=2, sequence=1).edges[1, 3]
    {'bit': 1, 't': 1}
    """
    memory = _memory(m)
    traced = None if sequence is None else numbered_sequence(memory, sequence)
    return de_bruijn.de_bruijn_graph(memory, traced)


def attractors(
    m: Number,
    *,
    count: bool = False,
    limit: Number | None = None,
    random: Number | None = None,
    seed: Number | None = None,
) -> Attractors:
    """Return the attractor sequences: all, the first `limit`, `random` ones, or just the count.

    Random sequences are drawn uniformly, and the `seed` fixes them.

    >>> attractors(m=4, count=True).count
    2048
    """
    memory = _memory(m)
    if limit is not None and random is not None and not count:
        raise InputError("give only one of --limit and --random")
    given = {"limit": limit, "random": random, "seed": seed}
    idle = list(given) if count else ["seed"] if random is None else []
    why = "with --count" if count else "without --random"
    unused = tuple(f"--{x} has no effect {why}." for x in idle if given[x] is not None)
    total = de_bruijn.count_sequences(memory)
    if count:
        return Attractors(memory, total, _unused=unused)
    most = _most_sequences(memory)
    if random is not None:
        wanted = inputs.integer("random", random, 1, most, "draw more with another --seed")
        used = inputs.seed(seed)
        rng = Random(used)
        drawn = [de_bruijn.random_sequence(memory, rng) for _ in range(wanted)]
        return Attractors(memory, total, drawn, used)
    if limit is None and memory > MAX_LISTED_M:
        raise LimitError(
            f"--m is limited to {MAX_LISTED_M} for the whole list; use --count, --limit or --random"
        )
    first = None if limit is None else inputs.integer("limit", limit, 1, most, _NO_LIMIT)
    listed = list(islice(de_bruijn.attractor_sequences(memory), first))
    return Attractors(memory, total, listed, _unused=unused)


def numbered_sequence(m: int, sequence: Number | None) -> States:
    """Return the attractor sequence with the number that the user typed, or else the first."""
    count = de_bruijn.count_sequences(m)
    most, advice = min((count, ""), (_most_sequences(m), _NO_LIMIT))
    number = inputs.integer("sequence", 1 if sequence is None else sequence, 1, most, advice)
    return next(islice(de_bruijn.attractor_sequences(m), number - 1, None))


def numbered_attractors(sequence: States, only: Number | None = None) -> dict[str, Attractor]:
    """Return a sequence's attractors under the paper's labels, or `only` one of them.

    On the plane they are (a) to (d), by quadrant. Otherwise attractor n starts in cell 0, and not
    −1, at the states where n − 1 has a binary one, state 0 being the leading digit.
    """
    D = len(sequence) // 2
    letter = inputs.as_text(only).strip("()").lower()
    if D == 2 and letter in _QUADRANTS:
        only = list(_QUADRANTS).index(letter) + 1
    numbers = range(2**D) if only is None else [inputs.integer("attractor", only, 1, 2**D) - 1]
    if D == 2:
        letters = [list(_QUADRANTS)[n] for n in numbers]
        return {f"({x})": Attractor(sequence, _QUADRANTS[x]) for x in letters}
    return {
        str(n + 1): Attractor(sequence, tuple(int(bit) - 1 for bit in f"{n:0{D}b}"))
        for n in numbers
    }


def fickle_types(m: Number, attractor: Number = 1, sequence: Number = 1) -> "list[FickleType]":
    """Return the types (a, b, omega) that switch strategy on one multinomial attractor.

    The attractors and the sequences are numbered as in `table`.

    >>> fickle_types(m=1, attractor="a")[0]
    FickleType(a=0, b=1, omega=-1)
    """
    from mganalytic.theory.fickle import types

    most = catalogue.ENTRIES["fickle"]["multinomial"].reach.exact
    memory = inputs.integer("m", m, 1, most, "the fickle-types table counts them without listing")
    (chosen,) = numbered_attractors(numbered_sequence(memory, sequence), attractor).values()
    return types(chosen)
