"""The working that `--explain` shows is that of the answer."""

from math import pi, sqrt

import naive
import pytest

from mganalytic.game.parameters import Sampling
from mganalytic.game.walk import settle
from mganalytic.paper.published import RESULTS
from mganalytic.symbolic.symbols import N, R, cell_symbols
from mganalytic.theory import fickle, multinomial
from mganalytic.theory.derivation import Derivation, from_draws
from mganalytic.theory.transient import convergence


@pytest.mark.parametrize("sampling", [None, *(Sampling(20, seed) for seed in (1, 2, 3))])
def test_the_example_walk_has_the_mean_positions_of_explicit_agents(sampling):
    _, followed = multinomial.follow(2, sampling)
    assert (followed.sampled, followed.total) == ((True, 20) if sampling else (False, 64))
    example = followed.example
    assert all(x.time == naive.walk(x.cells, x.state)[0] for x in followed.first)
    assert example == settle(*followed.first[0][:2]).attractor
    path = zip(example.payoffs(), example.sequence, strict=True)
    values = [naive.mean_position(k, 1)[state] for k, state in path]
    assert [x.subs(R, 1) for x in followed.historical] == values
    means = [x.subs(R, 1) for x in multinomial.period_means(example)]
    assert means == [naive.mean(values), naive.mean(x * x for x in values)]


@pytest.mark.parametrize(("rho", "carried"), [(0.5, False), (10**6, True)])
def test_a_sampled_time_says_whether_its_walks_were_carried(rho, carried):
    started = convergence.sampled_scaling(1, rho, Sampling(10, 1)).working
    assert started.carried == carried
    assert (started.walked == pytest.approx(sqrt(pi * rho / 2))) != carried


def test_the_sampled_law_at_large_rho_is_the_papers():
    found = convergence.sampled_scaling(1, None, Sampling(20000, 1))
    assert abs(found.draws.mean - (2 + sqrt(2))) < 4 * found.draws.stderr < 0.1
    assert (found.working.walked, found.working.carried) == (None, True)


def test_the_time_on_the_plane_has_the_papers_limits_and_the_far_walks_forms():
    found = convergence.scaling(1)
    assert found.limits["rho -> 0"] == RESULTS["VII"]["multinomial-time"]
    for cells in [(900, 300), (-900, 300), (300, -900), (-300, -900), (-300, 900)]:
        at = dict(zip(cell_symbols(2), cells, strict=True))
        assert abs(max(x.xreplace(at) for x in found.working) - settle(cells, 0).time) < 6


def test_the_fickle_fraction_at_large_R_is_the_papers_scaling_result():
    found = fickle.multinomial(2)
    assert found.limits["R -> oo"] == RESULTS["VI"]["m2scale"]
    assert found.working.followed.total == 64


def test_a_sample_of_sequences_keeps_its_first_few_and_counts_every_draw():
    sampling = Sampling(40, 1)
    scaling = fickle.sampled_scaling(3, sampling)
    assert scaling.working.sequences.first
    assert scaling.draws.size == fickle.sampled_multinomial(2, 1, sampling).draws.size == 40


def test_derivations_are_equal_whatever_their_working():
    assert Derivation(N, "one way") == Derivation(N, "another") != Derivation(R, "another")
    assert from_draws([[1.0, 2.0]], "one way") == from_draws([[1.0, 2.0]], "another")
