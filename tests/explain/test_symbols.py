"""Every explanation in the catalogue, read by someone who has only the paper."""

import re
from dataclasses import replace

import entries
import pytest
import sympy as sp
from explain.reader import (
    CITATION,
    defined_twice,
    named_in_legend,
    not_typeset,
    passages,
    private_words,
    repeated,
    step_passages,
    symbols,
    undefined_symbols,
    undefined_terms,
    unused,
)

import mganalytic as mg
from mganalytic import catalogue
from mganalytic.catalogue import variance
from mganalytic.catalogue.entry import SAMPLED, SERIES, Reach, Source
from mganalytic.render.explanation import Step, as_markdown
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table
from mganalytic.render.text import Math, ascii_only, plain, to_ascii
from mganalytic.results import display

# No parameters; then low and high diversity, and a game past the transition.
POINTS = ({}, {"N": 1023, "R": 15}, {"N": 1023, "rho": 10**4}, {"N": 7, "R": 3})


def _routes():
    plain = [(x, False) for x in catalogue.ALL]
    for entry, from_cells in plain + [(x, True) for x in catalogue.FROM_CELLS.values()]:
        exact, most, beyond = entry.reach
        for how, least, last in (("exact", 1, exact), (beyond, exact + 1, most)):
            # The paper stops at m = 2, and a series reads the same at any m.
            memories = [3] if how == SERIES else range(least, min(last, 2) + 1) or [least]
            if entry.games[0]:  # these only add steps to the paper's game
                memories = [2] if least == 1 else []
            for m in memories if least <= last else []:
                yield pytest.param(
                    (entry, how, m, from_cells), id=f"{entries.name(entry)}-{how}-{m}"
                )


def route_results(entry, how, m, from_cells, monkeypatch):
    """One route's results, by every method, with and without parameters."""
    if how == SERIES:
        monkeypatch.setattr(variance, "KINETIC", replace(entry, reach=Reach(2, 4, SERIES)))
    needs_R = entry.sample_needs_R and how == SAMPLED
    options = [{"R": 15} if needs_R and not at else at for at in POINTS]
    if from_cells:
        options = [{"cell": list(range(-1, 2**m - 1))}]
    if how == SAMPLED:
        options = [at | {"samples": 20} for at in options]
    if entry.has_methods and how != SERIES:
        options += ({"method": method} for method in catalogue.METHODS)
    return [entries.ask(entry, m, **at) for at in options]


# The mean field's steps depend on the point as well as the route.
ELSEWHERE = [
    {"alpha": 0.1},
    {"alpha": 0.1, "rho": 1},
    {"alpha": 2},
    {"m": 6, "N": 1023, "rho": 1, "payoff": "linear"},
    {"m": 6, "payoff": "linear"},
    {"m": 6, "N": 63, "rho": 1},
    {"m": 6, "N": 101, "rho": 1},
    {"m": 6, "N": 1023, "R": 1},
    {"m": 4, "N": 1023, "R": 1},
    {"m": 2, "N": 1023, "delta": 2},
    {"m": 8, "N": 1023, "rho": 1},
    {"m": 4, "N": 191, "delta": 10, "payoff": "linear"},
    {"m": 2, "N": 1023, "delta": 10, "payoff": "linear"},
    {"m": 4, "N": 1023, "rho": 1, "s": 4},
    {"m": 4, "N": 1023, "rho": 1, "bias": "gaussian"},
    {"m": 1, "N": 1023, "bias": {1: 0.5, -3: 0.5}},
    {"m": 5, "N": 1023, "R": 3, "history": "exogenous", "regime": "multinomial"},
]


@pytest.fixture(
    params=[*_routes(), *(pytest.param(at, id=str(at)) for at in ELSEWHERE)],
)
def results(request, monkeypatch):
    if isinstance(request.param, dict):
        other_game = request.param.keys() & {"s", "bias", "history"}
        quantities = [mg.variance] if other_game else [mg.variance, mg.predictability]
        return [quantity(**request.param) for quantity in quantities]
    return route_results(*request.param, monkeypatch)


def uncited(result, explanation):
    """What is wrong with the citations of a result that comes from the paper."""
    origin = next(
        note for note in result.notes if note.startswith(("The paper's", "New", "Not in"))
    )
    if origin.startswith(("New", "Not in")):
        return []
    if not (places := CITATION.findall(origin)):
        return [origin]
    steps = " ".join(text for step in explanation.steps for text in step_passages(step))
    return [place for place in places if place.replace("Eqs.", "Eq.") not in steps]


def test_each_symbol_is_defined_before_it_is_used_and_the_paper_is_cited(results):
    read = []
    for result in results:
        assert_a_line_names_the_symbols(result)
        explanation = result.explain()
        if explanation in read:
            continue
        read.append(explanation)
        assert undefined_symbols(explanation.steps) == {}
        assert undefined_terms(explanation.steps) == []
        assert uncited(result, explanation) == []
        assert defined_twice(explanation.steps) == not_typeset(explanation.steps) == {}
        assert repeated(explanation.steps) == unused(explanation.steps) == []
        assert private_words(x for step in explanation.steps for x in step_passages(step)) == []
        narrow = ascii_only.set(True)
        try:
            text = explanation.render()
        finally:
            ascii_only.reset(narrow)
        assert text.isascii() and explanation.render("latex").isascii()
        assert max(map(len, text.splitlines())) <= 80


def test_the_critical_point_defines_its_symbols():
    assert undefined_symbols(mg.critical().explain().steps) == {}


WRITTEN = {"text": plain, "markdown": as_markdown, "latex": lambda x: to_ascii(plain(x))}


def says(result, form, words):
    said = re.sub(r"(?m)^% ", "", result.render(form))
    return " ".join(WRITTEN[form](words).split()) in " ".join(said.split())


def assert_a_line_names_the_symbols(result):
    for form in WRITTEN:
        page = display.page(result, form)
        if any(isinstance(x, Equation) and x.expr.free_symbols for x in page.body):
            texts = (plain(text) for item in page.body for text in passages(item))
            line = next(x for x in reversed(page.notes) if x.startswith("Here "))
            assert {x for text in texts for _, x in symbols(text)} <= named_in_legend(plain(line))
            assert says(result, form, line)


@pytest.mark.parametrize("at", [{}, {"R": 5}])
@pytest.mark.parametrize("form", WRITTEN)
def test_the_mean_steps_name_their_symbols(at, form):
    result = mg.steps("1,-1", **at)
    for words in ("Here $A$ is the fraction", "$k$ is the wins", "$R$ is the number", "Eqs. (22)"):
        assert says(result, form, words)
    assert says(result, form, "coin tosses split evenly") == (not at)


def test_every_citation_is_of_an_equation_or_table_that_the_paper_has():
    for entry in (x for regimes in catalogue.ENTRIES.values() for x in regimes.values()):
        for m in range(1, min(entry.source.most, 3) + 1) if entry.source else ():
            sentence = entry.source.sentence(m)
            assert sentence.startswith("The paper's") and CITATION.search(sentence)
            assert all(1 <= int(n) <= 70 for n in re.findall(r"\((\d{1,3})\)", sentence))


# The checks themselves must be able to fail.

GOOD = Step("Start", "Let N be the size, and let ξ_a = 1. A step of N is a long one, Eq. (3).")


@pytest.mark.parametrize(
    ("bad", "symbol"),
    [
        (Step("Go on", "The mean is Δ/2."), "Δ"),
        (Step("Find S", "It is large."), "S"),
        (Step("Go on", "Square G, and then let G be the gap."), "G"),
        (Step("Go on", "Let u = 2v."), "v"),
        (Step("Go on", "Let us see how q can be found."), "q"),
        (Step("Go on", "It is 2πNy."), "y"),
        (Step("Go on", "It is N_c."), "N_c"),
        (Step("Go on", "So:", "It is ⟨N⟩."), "⟨"),
        (Step("Go on", "So:", Equation(Math("S"), mg.N)), "S"),
        (Step("Go on", "So:", Equation(Math("N"), 1 / mg.rho)), "ρ"),
        (Step("Go on", "So:", Equation(Math("N"), sp.Symbol("kappa"))), "kappa"),
        (Step("Go on", "So:", Equation(Math("N"), sp.Function("drift")(mg.N))), "drift"),
        (Step("Go on", "So:", Table(["G₀"], [[1]])), "G"),
        (Step("Go on", "So:", Table(["mean"], [["3 Δ/8"]])), "Δ"),
        (Step("Go on", "So:", Table(["mean"], [[1]], "For each x0.")), "x"),
    ],
)
def test_the_reader_finds_an_undefined_symbol(bad, symbol):
    assert undefined_symbols([GOOD]) == {}
    assert list(undefined_symbols([GOOD, bad])) == [symbol]


@pytest.mark.parametrize(
    ("again", "letter"),
    [("Let N be the noise.", "N"), ("Let x and ξ_a be two more.", "ξ_a"), ("Let N(x) = 2.", "N")],
)
def test_the_reader_finds_a_letter_with_two_meanings(again, letter):
    assert defined_twice([GOOD, Step("Go on", "Let f(N) be a rate, and let N_c = 2.")]) == {}
    assert list(defined_twice([GOOD, Step("Go on", again)])) == [letter]


def test_the_reader_finds_waste():
    assert list(not_typeset([Step("Go on", "It is $N$ times Tg.")])) == ["T", "g"]
    notation, rules, *_ = mg.variance(1, "kinetic").explain().steps
    assert {"Δ", "σ", "t"} <= set(unused([notation, rules]))
    assert repeated([notation, rules, rules]) == [rules.shown[1]]
    assert private_words(["Add the shift.", "A Matched curve"]) == ["shift", "Matched"]


def test_the_reader_misses_a_step_that_is_taken_out():
    steps = mg.variance(1, "kinetic").explain().steps
    assert "Δ" in undefined_symbols(steps[1:])
    without = [step for step in steps if step.title != "Define the gaps"]
    assert list(undefined_symbols(without)) == ["G"] and undefined_terms(without) == ["gap"]


@pytest.mark.parametrize("cites", [(), ("Eq. (70)",)])
def test_the_reader_finds_a_missing_or_stray_citation(monkeypatch, cites):
    result, source = mg.variance(1, "kinetic"), Source("V", 2, cites=cites)
    monkeypatch.setattr(
        type(result._question.entry), "origin", lambda self, m, method: source.sentence(m)
    )
    assert uncited(result, result.explain())
