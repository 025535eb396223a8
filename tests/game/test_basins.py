"""Many walks at once, against the literal walk."""

from collections import Counter
from itertools import product

import naive
import numpy as np
import pytest

from mganalytic.game import basins
from mganalytic.game.sequences import attractor_sequences, conjugacy_classes, conjugate
from mganalytic.game.walk import settle


@pytest.mark.parametrize("m", [1, 2])
def test_every_initial_condition_is_followed_once(m, monkeypatch):
    monkeypatch.setattr(basins, "_BATCH_CELLS", 12)
    found = Counter(
        (tuple(cells), time)
        for walks in basins.all_walks(m)
        for cells, time in zip(walks.cells.tolist(), walks.times.tolist(), strict=True)
    )
    starts = list(product(product((0, -1), repeat=2**m), range(2**m)))
    assert found == Counter((cells, naive.walk(cells, state)[0]) for cells, state in starts)
    assert 2 ** (2**m) * 2**m == len(starts)


@pytest.mark.parametrize("D", [2, 4, 8])
def test_each_row_describes_the_literal_walk(D):
    rng = np.random.default_rng(D)
    cells, states = rng.integers(-4, 4, (25, D)), rng.integers(D, size=25)
    walks = basins.settle_all(cells, states)
    for row, start in enumerate(zip(map(tuple, cells.tolist()), states.tolist(), strict=True)):
        time, cycle = naive.walk(*start)
        first = next(t for t, (_, state, margin) in enumerate(cycle) if state == 0 > margin)
        path, history, margins = zip(*cycle[first:], *cycle[:first], strict=True)
        assert walks.times[row] == time
        assert tuple(walks.states[row]) == history
        assert walks.bits[row].tolist() == [int(margin < 0) for margin in margins]
        assert tuple(walks.first_payoffs()[row]) == path[0]
        assert list(walks.steps_below()[row]) == list((cells[row] + path < 0).sum(axis=0))
        alone = settle(*start)
        assert (alone.time, (alone.entry + first) % len(cycle)) == (time, 0)
        assert alone.attractor.mean_payoffs() == tuple(map(naive.mean, zip(*path, strict=True)))
        assert alone.attractor.wealth_spread() == naive.wealth(cycle)


def test_random_walks_start_uniformly(monkeypatch):
    monkeypatch.setattr(basins, "_BATCH_CELLS", 4 * 1500)
    monkeypatch.setattr(basins, "settle_all", lambda *start: np.column_stack(start).tolist())
    batches = basins.random_walks(2, 6400, np.random.default_rng(1))
    counts = Counter(tuple(start) for batch in batches for start in batch)
    assert set(counts) == set(product(*[(0, -1)] * 4, range(4)))
    assert counts.total() == 6400
    assert sum((n - 100) ** 2 / 100 for n in counts.values()) < 103.4  # chi-squared at 0.1%


@pytest.mark.parametrize("m", [1, 2, 3])
def test_conjugacy_classes_stand_for_every_sequence_once(m):
    classes = conjugacy_classes(m)
    assert all(size == len({x, conjugate(x)}) for x, size in classes.items())
    assert sorted(y for x in classes for y in {x, conjugate(x)}) == sorted(attractor_sequences(m))
