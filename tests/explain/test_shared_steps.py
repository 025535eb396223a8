"""Explanations that are read in a row say each thing once, and lose nothing."""

import re

import pytest
from explain.reader import defined_twice, repeated, undefined_symbols, undefined_terms

import mganalytic as mg
from mganalytic.catalogue import QUANTITIES
from mganalytic.explain.shared_steps import said_once
from mganalytic.render.explanation import Explanation, Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math

LONG = "A reason that is too long to give twice. " * 4
ONE, TWO, THREE, FOUR = (Step(title, LONG + title) for title in "abcd")


def in_a_row(*rows):
    named = ((f"for m = {m}", Explanation("", steps)) for m, steps in enumerate(rows, 1))
    return [explanation.steps for explanation in said_once(named)]


@pytest.mark.parametrize(
    ("again", "pointer"),
    [
        ((TWO,), "step 2 for m = 1"),
        ((ONE, TWO), "steps 1 and 2 for m = 1"),
        ((TWO, THREE, FOUR), "steps 2 to 4 for m = 1"),
        ((ONE, TWO, FOUR), "steps 1, 2 and 4 for m = 1"),
    ],
)
def test_a_run_of_old_steps_becomes_one_pointer(again, pointer):
    new = Step("e", "New.")
    first, second = in_a_row((ONE, TWO, THREE, FOUR), (*again, new))
    assert first == (ONE, TWO, THREE, FOUR)
    assert [step.why for step in second] == [f"Take over {pointer}.", "New."]


def test_a_pointer_gives_the_number_that_was_printed():
    *_, (third,) = in_a_row((ONE, TWO, THREE), (ONE, TWO, THREE, FOUR), (ONE, FOUR))
    assert third.why == "Take over step 1 for m = 1, then step 2 for m = 2."


def test_a_step_with_new_working_keeps_that_and_its_citation():
    old, new = (Equation(Math("S"), value) for value in (mg.N, mg.R))
    _, (step,) = in_a_row(
        (Step("a", f"{LONG} Compare Eq. (46).", "An aside.", old),),
        (Step("a", f"{LONG} Compare Eq. (56).", "An aside.", new),),
    )
    assert step == Step("a", "As in step 1 for m = 1. Compare Eq. (56).", new)


def _sets():
    for quantity in QUANTITIES:
        yield pytest.param(lambda q=quantity: getattr(mg, q)(2), id=quantity)
    yield pytest.param(lambda: mg.variance([1, 2], "kinetic", N=1023, delta=4), id="memories")
    yield pytest.param(lambda: mg.variance(2, N=1023, delta=[9, 2, 0.5]), id="joined")
    yield pytest.param(lambda: mg.variance(alpha=[0.1, 1], rho=1), id="phases")
    yield pytest.param(lambda: mg.variance(2, N=4095, delta=[1, 10], payoff="linear"), id="linear")


@pytest.mark.parametrize("ask", list(_sets()))
def test_real_explanations_in_a_row_are_whole_and_repeat_nothing(ask):
    whole = [result.explain().steps for result in ask()]
    short = in_a_row(*whole)
    read = [step for steps in short for step in steps]
    assert repeated(step for steps in whole for step in steps) != [] == repeated(read)
    assert undefined_symbols(read) == {} and undefined_terms(read) == []
    assert defined_twice(read) == {}
    shown = [item for step in read for item in step.shown]
    assert all(item in shown for steps in whole for step in steps for item in step.shown)
    for step in read:
        if found := re.match(r"As in step (\d+) for m = (\d)", step.why):
            assert short[int(found[2]) - 1][int(found[1]) - 1].title == step.title


@pytest.mark.parametrize("form", ["text", "markdown", "latex"])
def test_what_is_printed_has_one_preamble_and_every_formula_of_a_sweep(form):
    side_by_side = " ".join(mg.fickle(2, explain=True).render(form).split())
    assert side_by_side.count("The symbols are the paper's") == 1
    assert side_by_side.count("Find the attractor sequences") == 1
    sweep = " ".join(mg.variance(alpha=[0.1, 0.2, 1], rho=1, explain=True).render(form).split())
    for once in ("See the game as a descent", "Assume a temperature", "Clip her choice"):
        assert sweep.count(once) == 1
