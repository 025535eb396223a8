"""Exact equality with the paper, through the public functions."""

import subprocess
import sys

import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.game.sequences import attractor_sequences
from mganalytic.paper.published import RESULTS
from mganalytic.theory.kinetic import kinetic_sampling
from mganalytic.theory.kinetic.classes import gap_names
from mganalytic.theory.kinetic.poisson import poisson_means

PRINTED = {name: value for section in RESULTS.values() for name, value in section.items()}


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize(
    ("quantity", "regime", "name"),
    [
        ("variance", "multinomial", "multinomial-variance-m{}"),
        ("variance", "kinetic", "m{}kinetic"),
        ("fickle", "multinomial", "m{}fickle"),
        ("fickle", "scaling", "m{}scale"),
        ("fickle", "kinetic", "m{}ficklek"),
    ],
)
def test_formula(quantity, regime, name, m):
    assert sp.cancel(getattr(mg, quantity)(m, regime).expr - PRINTED[name.format(m)]) == 0


@pytest.mark.parametrize(
    ("m", "regime", "where", "limit"),
    [
        (1, "multinomial", "R -> oo", 3 / (16 * sp.pi * mg.rho)),
        (2, "multinomial", "R -> oo", 7 / (32 * sp.pi * mg.rho)),
        (1, "scaling", "rho -> 0", 3 / (16 * sp.pi * mg.rho)),
        (2, "scaling", "rho -> oo", 5 / (32 * sp.pi * mg.rho)),
        (1, "kinetic", "Delta -> oo", 7 / (48 * sp.pi * mg.rho)),
        (2, "kinetic", "Delta -> oo", 5 / (32 * sp.pi * mg.rho)),
        (1, "kinetic", "Delta -> 0", 1 / (4 * mg.N)),
        (2, "kinetic", "Delta -> 0", 17 / (128 * mg.N)),
    ],
)
def test_limit(m, regime, where, limit):
    assert mg.variance(m, regime).limits[where] == limit


def test_poisson_averages_at_m1():
    found = kinetic_sampling.variance(1).working
    assert sp.expand(found.weight - mg.N**2 * PRINTED["poisson-weight-m1"]) == 0
    both_states = 2 * mg.N**4 * PRINTED["poisson-numerator-m1"]
    assert sp.expand(found.numerator - both_states) == 0


@pytest.mark.parametrize("method", ["midpoint", "counted"])
def test_both_sequences_at_m2_give_the_same_averages(method):
    gaps, terms = gap_names(4), [(), ("F",), *((G, G) for G in gap_names(4))]
    one, other = (poisson_means({x: 1}, method, terms, gaps) for x in attractor_sequences(2))
    assert (one[:2], sum(one[2:])) == (other[:2], sum(other[2:]))


def test_poisson_weight_at_m2():
    weight = kinetic_sampling.variance(2).working.weight
    assert sp.expand(4 * weight - mg.N**4 * PRINTED["poisson-weight-m2"]) == 0


def test_transient_results():
    assert mg.convergence(1, "multinomial").exact == PRINTED["multinomial-time"]
    assert mg.convergence(1, "scaling").limits["rho -> oo"] == PRINTED["scaling-time"]
    assert mg.wealth(1, "multinomial").exact == PRINTED["multinomial-wealth"]
    assert mg.wealth(1, "scaling").limits["rho -> oo"] == PRINTED["scaling-wealth"]


def test_derivations_never_import_the_published_values():
    script = """
import sys
import mganalytic as mg
from mganalytic.catalogue import ENTRIES, QUANTITIES
for quantity in QUANTITIES:
    for regime in ENTRIES[quantity]:
        N = 5 if ENTRIES[quantity][regime].above_transition else 1023
        getattr(mg, quantity)(1, regime, N=N, R=3).explain().render()
    getattr(mg, quantity)(2)
for name, *_ in mg.table().rows:
    mg.table(name)
mg.steps("1,2")
assert "mganalytic.theory.kinetic.kinetic_sampling" in sys.modules
assert "mganalytic.paper.published" not in sys.modules
assert "numba" not in sys.modules and "matplotlib" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
