"""Reading the parameters: what is accepted up to each limit, and what is refused past it."""

from fractions import Fraction
from itertools import product

import pytest

from mganalytic.errors import InputError, LimitError
from mganalytic.game.parameters import nearest_odd
from mganalytic.inputs.limits import MAX_RATIO
from mganalytic.inputs.points import Allowed, read_grid, read_point


def test_a_grid_is_every_combination_with_N_slowest():
    grid = read_grid(Allowed(), N=[3, 5], alpha="1/2,1/4", R=[1, 7, 9])
    assert [(x.N, x.alpha, x.value) for x in grid.points] == list(
        product([3, 5], [0.5, 0.25], [1, 7, 9])
    )
    assert (grid.memories, grid.many) == ([None], True)


@pytest.mark.parametrize(("option", "name"), [("R", "R"), ("rho", "rho"), ("delta", "Delta")])
def test_one_point_keeps_what_was_given_and_nothing_else(option, name):
    point = read_point(Allowed(points=1), "", m=1, N=1, **{option: 1})
    assert (point.N, point.name, point.value, point.alpha, point.swept) == (1, name, 1, None, False)
    with pytest.raises(InputError, match="one only"):
        read_point(Allowed(), "one only", **{option: [1]})


def test_nothing_given_is_one_empty_point():
    point = read_point(Allowed(points=1), "")
    assert point == type(point)()
    assert point.given() == {}


@pytest.mark.parametrize(
    ("typed", "memories"), [("2:4", [2, 3, 4]), ("4:2", [4, 3, 2]), ("3:3", [3])]
)
def test_a_range_of_m_runs_either_way_and_includes_its_ends(typed, memories):
    grid = read_grid(Allowed(), m=typed)
    assert (grid.memories, grid.many) == (memories, True)


@pytest.mark.parametrize("most", [99, 100])
def test_a_range_of_N_is_odd_and_within_the_limit(most):
    assert [x.N for x in read_grid(Allowed(N=most), N=f"1:{most}:3").points] in (
        [1, 9, 99],
        [1, 11, 99],
    )


def test_nearest_odd_is_the_nearest_and_ties_go_up():
    for number in (Fraction(n, 4) for n in range(40)):
        assert nearest_odd(number) == min(range(13, -2, -2), key=lambda x: abs(x - number))


def test_the_number_of_points_may_reach_its_limit_but_not_pass_it():
    options = {"m": "1:2", "N": [3, 5, 7], "rho": "1:4:2"}
    assert len(read_grid(Allowed(points=12), **options).points) == 6
    with pytest.raises(LimitError, match="has 12"):
        read_grid(Allowed(points=11), **options)
    with pytest.raises(LimitError, match="has 12"):
        read_grid(Allowed(points=11), m="1:12")


@pytest.mark.parametrize("edge", [Fraction(MAX_RATIO), Fraction(1, MAX_RATIO)])
def test_a_ratio_may_reach_its_limits_but_not_pass_them(edge):
    assert read_point(Allowed(), "", rho=edge).value == edge
    with pytest.raises(LimitError, match="from 1e-18 to 1e18"):
        read_point(Allowed(), "", rho=edge * Fraction(1001 if edge > 1 else 999, 1000))


@pytest.mark.parametrize("option", ["R", "rho"])
def test_zero_diversity_is_taken_only_where_it_is_allowed(option):
    assert read_point(Allowed(zero=True), "", **{option: "0"}).value == 0
    with pytest.raises(InputError, match=r"not '0'; simulate it$"):
        read_grid(Allowed(for_zero="simulate it"), **{option: 0})
    with pytest.raises(InputError, match=r"takes a (positive|whole) .* not '0'$"):
        read_grid(Allowed(), **{option: 0})
    with pytest.raises(InputError, match="not '-1'"):
        read_grid(Allowed(zero=True), **{option: -1})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"m": 0}, "--m takes a whole number from 1 "),
        ({"N": 0}, "--N takes a whole number from 1 "),
        ({"m": "1:2:3"}, "FIRST:LAST"),
        ({"m": 1, "N": 3, "alpha": 1}, "at most two"),
        ({"R": 1, "delta": 1}, "not --R and --delta"),
        ({"rho": "1,5"}, "ambiguous"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        read_grid(Allowed(), **options)


def test_a_comma_between_whole_numbers_is_no_decimal_point():
    grid = read_grid(Allowed(), m="1,5", N="1,5", R="1,5")
    assert grid.memories == [1, 5]
    assert [(x.N, x.value) for x in grid.points] == list(product([1, 5], repeat=2))
