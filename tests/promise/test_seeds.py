"""What a seed gives, in runs large enough to notice a change in one draw of 10,000.

NumPy promises its random stream, but not what it makes of it. Its release 2.5 changed a few of the
binomial draws, so those runs have a record for each family. If a later NumPy fails here, add a
family, and name the break in docs/simulator.md.
"""

from zlib import crc32

import numpy as np
import pytest

import mganalytic as mg

NUMPY = tuple(map(int, np.__version__.split(".")[:2]))
SHORT = {"burn_in": 40, "steps": 40}
# Each run, and its record by the first NumPy of each family.
RECORDS = {
    "binomial": ({"R": 1023}, {(2, 0): 185810397, (2, 5): 2645121964}),
    "three strategies": ({"R": 1023, "s": 3, **SHORT}, {(2, 0): 403981083, (2, 5): 4198165656}),
    "narrow": ({"R": 15}, {(2, 0): 4149290945}),
    "wide": ({"R": 10**6 + 1}, {(2, 0): 3117062853}),
    "gaussian": ({"R": 1023, "bias": "gaussian"}, {(2, 0): 791482934}),
    "uniform": ({"R": 1023, "bias": "uniform"}, {(2, 0): 3366122681}),
    "bimodal": ({"R": 9, "bias": "bimodal"}, {(2, 0): 3668213351}),
    "own": ({"bias": {-1: 0.25, 1: 0.25, 7: 0.5}}, {(2, 0): 3754153260}),
}


def digest(options):
    games = mg.simulate(2, 1023, samples=300, seed=1, workers=1, **options).games
    # Each is a ratio of exact integers, and so the same on every processor.
    return crc32(np.array([games["variance"], games["fickle"]], "<f8").tobytes())


@pytest.mark.parametrize("name", RECORDS)
def test_a_seed_gives_the_games_that_it_gave_on_this_family_of_numpy(name):
    options, families = RECORDS[name]
    assert digest(options) == families[max(first for first in families if first <= NUMPY)]
