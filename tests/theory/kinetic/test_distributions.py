"""The laws of the gaps and of the attendance, against the Poisson averages and each other."""

from fractions import Fraction

import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.theory.kinetic import distributions, kinetic_sampling
from mganalytic.theory.kinetic.averages import Sets


@pytest.mark.parametrize("m", [1, 2])
def test_the_weights_of_a_law_add_up_to_the_attractors_weight(m):
    weight = kinetic_sampling.variance(m, "counted").working.weight
    for law in (distributions.gap(m, 1), distributions.fickle(m), distributions.attendance(m)):
        assert sp.expand(law.count.weight) == weight


def test_the_attendance_at_all_times_is_the_mean_over_the_states():
    whole = distributions.attendance(2).table(Fraction(4))
    each = [distributions.attendance(2, state).table(Fraction(4)) for state in range(4)]
    for x in (1, -7):
        assert whole[x] == pytest.approx(sum(table[x] for table in each) / 4, rel=1e-12)


@pytest.mark.parametrize("delta", [Fraction(1, 2), 30, 1000])
def test_a_table_leaves_out_less_than_it_promises(delta):
    for law in (distributions.gap(1, 0), distributions.fickle(1), distributions.attendance(1)):
        assert 0 < 1 - sum(map(Fraction, law.table(Fraction(delta)).values())) < 1e-12


def test_the_explanation_of_the_attendance_counts_half_a_gap():
    text = " ".join(mg.distribution("attendance", 1).explain().render().split())
    assert "half the gap of a state picked at random" in text


def test_identical_steps_go_by_the_earlier_time():
    sets = Sets((0, 1, 3, 3, 2, 1, 2, 0), "midpoint")
    assert sets.cumulant(["S3"]) == {(("S", 2),): 2}
    assert sets.cumulant(["S7", "G3"]) == {(("S", 0), ("S", 2)): 4}
