"""The attractor sequences of Sec. II are the Eulerian circuits of the de Bruijn graph.

networkx lists them while they are few enough to list. For the rest, a circuit is fixed by the edge
on which it last leaves each state, and those edges form a tree that leads to state 0 (the BEST
theorem). Counting, sampling, and the first few sequences at large m work on the trees.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from random import Random
from typing import TYPE_CHECKING

from mganalytic.game.strategies import Vector

if TYPE_CHECKING:
    import networkx as nx

States = tuple[int, ...]

_MOST_LISTED = 4  # the next memory has 2^26 sequences


def successor(state: int, bit: int, D: int) -> int:
    """Return the historical state that follows when this bit wins, by Eq. (6)."""
    return (2 * state + bit) % D


def de_bruijn_graph(m: int, sequence: States | None = None) -> "nx.DiGraph[int]":
    """Return the graph with an edge for each state and winning `bit`.

    Given a sequence, each edge also has the step `t` at which the sequence takes it.

    >>> list(de_bruijn_graph(1, (0, 1, 1, 0)).edges.data("t"))
    [(0, 0, 3), (0, 1, 0), (1, 0, 2), (1, 1, 1)]
    """
    import networkx as nx

    D = 2**m
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from((state, {"bits": f"{state:0{m}b}"}) for state in range(D))
    graph.add_edges_from(
        (state, successor(state, bit, D), {"bit": bit}) for state in range(D) for bit in (0, 1)
    )
    if sequence is not None:
        for t, edge in enumerate(nx.utils.pairwise(sequence, cyclic=True)):
            graph.edges[edge]["t"] = t
    return graph


def _by_distance_from_zero(D: int) -> list[int]:
    """Return the states other than 0, by the number of zeros that lead from them to state 0."""
    found = [0]
    for state in found:
        if state % 2 == 0:
            found += [before for before in (state // 2, (state + D) // 2) if before]
    return found[1:]


def attractor_sequences(m: int) -> Iterator[States]:
    """Yield every attractor sequence, starting with the one that prefers ones.

    These are Eq. (7) at m = 1, and Eqs. (8) and (9) at m = 2.

    >>> list(attractor_sequences(2))
    [(0, 1, 3, 3, 2, 1, 2, 0), (0, 1, 2, 1, 3, 3, 2, 0)]
    """
    return iter(_all_sequences(m)) if m <= _MOST_LISTED else _first_sequences(m)


@cache
def _all_sequences(m: int) -> list[States]:
    """Return every sequence. Each takes every edge once, so it is a cycle of the line graph."""
    import networkx as nx

    edges = nx.line_graph(de_bruijn_graph(m))
    circuits = (cycle for cycle in nx.simple_cycles(edges) if len(cycle) == len(edges))
    inwards = _by_distance_from_zero(2**m)[::-1]

    def last_bits(sequence: States) -> list[int]:
        last = dict(zip(sequence, winning_bits(sequence), strict=True))
        return [last[state] for state in inwards]

    return sorted((relabel([state for state, _ in cycle]) for cycle in circuits), key=last_bits)


def _first_sequences(m: int) -> Iterator[States]:
    """Yield the sequences of `_all_sequences` in the same order, without listing them all.

    The order is by the last bit to win at each state, farthest state first.
    """
    D = 2**m
    last_bits = [0] * D
    # Turning edges to 1 from the far end inwards reaches each tree once, through trees only.
    outwards = _by_distance_from_zero(D)

    def trees(nearer_than: int) -> Iterator[States]:
        yield _circuit(last_bits)
        for rank, state in enumerate(outwards[:nearer_than]):
            ahead = successor(state, 1, D)
            while ahead not in (0, state):
                ahead = successor(ahead, last_bits[ahead], D)
            if ahead == 0:
                last_bits[state] = 1
                yield from trees(rank)
                last_bits[state] = 0

    return trees(D)


def random_sequence(m: int, rng: Random) -> States:
    """Return a uniformly random sequence, by Wilson's loop-erased walks."""
    D = 2**m
    last_bits, in_tree = [0] * D, {0}
    for start in range(D):
        state = start
        while state not in in_tree:
            last_bits[state] = rng.getrandbits(1)
            state = successor(state, last_bits[state], D)
        state = start
        while state not in in_tree:
            in_tree.add(state)
            state = successor(state, last_bits[state], D)
    return _circuit(last_bits)


def count_sequences(m: int) -> int:
    """Return the number of sequences, which the paper gives as 2^D/2D after Eq. (9).

    By the BEST theorem it is the number of trees, which is the product of the Laplacian's nonzero
    eigenvalues, over D. Merging two states with the same successors removes one eigenvalue, equal
    to the degree, and keeps the others. The merges leave a single state, so no determinant is
    needed.

    >>> [count_sequences(m) for m in (1, 2, 3, 4)]
    [1, 2, 16, 2048]
    """
    D = 2**m
    successors = {at: tuple(successor(at, bit, D) for bit in (0, 1)) for at in range(D)}
    eigenvalue_product = 1
    while len(successors) > 1:
        twins = Counter(successors.values())
        kept = {targets: state for state, targets in successors.items()}
        for targets, size in twins.items():
            eigenvalue_product *= len(targets) ** (size - 1)
        successors = {
            state: tuple(sorted(kept[successors[target]] for target in targets))
            for targets, state in kept.items()
        }
    return eigenvalue_product // D


def _circuit(last_bits: Sequence[int]) -> States:
    """Return the sequence on which these are the last bits to win at each state."""
    D = len(last_bits)
    next_bits = [1 - bit for bit in last_bits]
    states = [0]
    for _ in range(2 * D - 1):
        state = states[-1]
        states.append(successor(state, next_bits[state], D))
        next_bits[state] ^= 1
    return tuple(states)


def winning_bits(sequence: States) -> tuple[int, ...]:
    """Return the bit σ(t) that wins at each step of the sequence."""
    return tuple(state % 2 for state in sequence[1:] + sequence[:1])


def origin(cycle: Sequence[int]) -> int:
    """Return the step of a cycle that the paper labels t = 0: state 0, followed by state 1."""
    return next(t for t, state in enumerate(cycle) if (state, cycle[t + 1 - len(cycle)]) == (0, 1))


def relabel(cycle: Sequence[int]) -> States:
    """Return a cycle of states, turned so that it starts at the paper's t = 0."""
    start = origin(cycle)
    return (*cycle[start:], *cycle[:start])


def conjugate(sequence: States) -> States:
    """Return the sequence with the roles of 0 and 1 exchanged, as Eq. (9) is to Eq. (8)."""
    return relabel([len(sequence) // 2 - 1 - state for state in sequence])


def conjugacy_classes(m: int) -> Counter[States]:
    """Return the first of each conjugate pair of sequences, with the number that it stands for."""
    classes: Counter[States] = Counter()
    for sequence in attractor_sequences(m):
        partner = conjugate(sequence)
        classes[partner if partner in classes else sequence] += 1
    return classes


@lru_cache(maxsize=16)
def visits(sequence: States) -> tuple[tuple[int, int], ...]:
    """Return, for each state, the step at which bit 0 wins there and that at which bit 1 does."""
    times = {edge: t for t, edge in enumerate(zip(sequence, winning_bits(sequence), strict=True))}
    return tuple((times[state, 0], times[state, 1]) for state in range(len(sequence) // 2))


def payoff_path(sequence: States, start: Vector | None = None) -> list[Vector]:
    """Return the payoff components k(t) of Eq. (16) over one period, from `start` or from zero.

    >>> payoff_path((0, 1, 1, 0))
    [(0, 0), (1, 0), (1, 1), (1, 0)]
    """
    k = list(start or [0] * (len(sequence) // 2))
    path = []
    for state, bit in zip(sequence, winning_bits(sequence), strict=True):
        path.append(tuple(k))
        k[state] += 2 * bit - 1
    return path
