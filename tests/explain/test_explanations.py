"""The steps show the working that gave the answer, and fit on the page."""

import itertools

import entries
import pytest
import sympy as sp

import mganalytic as mg
from mganalytic import catalogue
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table


def shown(result, kind):
    return [x for step in result.explain().steps for x in step.shown if isinstance(x, kind)]


def equations(result):
    """The first equation with each label."""
    return {x.label: x.expr for x in reversed(shown(result, Equation))}


@pytest.mark.parametrize("gaps", [(2, 2), (4, 10), (6, 2, 8, 4)])
def test_the_averages_over_positions_are_those_found_by_listing_them(gaps):
    steps = equations(mg.variance(len(gaps) // 2, "kinetic"))
    periods = [
        sp.Matrix([*highs, *(high - gap for high, gap in zip(highs, gaps, strict=True))])
        for highs in itertools.product(*(range(1, gap, 2) for gap in gaps))
    ]
    square = sum(x.dot(x) / len(x) for x in periods) / len(periods)
    mean = sum((sum(x) / len(x)) ** 2 for x in periods) / len(periods)
    at = {sp.Symbol("L"): sum(gap**2 for gap in gaps), mg.N: 1}
    assert steps["mean of ⟨(N·A)²⟩_t"].subs(at) == square
    assert steps["mean of (⟨N·A⟩_t)²"].subs(at) == mean
    assert steps["σ²/N"].subs(at) == (square - mean) / 4


@pytest.mark.parametrize("m", [1, 2])
def test_each_kinetic_equation_follows_from_those_before(m):
    result = mg.variance(m, "kinetic")
    steps = equations(result)
    terms = next(x for x in shown(result, Table) if "cumulants" in x.columns)
    typed = (row[-1].replace(" ", "*").replace("Δ", "Delta") for row in terms.rows)
    powers = str.maketrans({"²": "**2", "³": "**3", "⁴": "**4"})
    total = sum(sp.parse_expr(x.translate(powers), {"Delta": mg.Delta}) for x in typed)
    assert total == steps["⟨ΠG⟩_Poi"]
    assert sp.cancel(steps["⟨ΣG² ΠG⟩_Poi"] / steps["⟨ΠG⟩_Poi"] - steps["⟨ΣG²⟩_att"]) == 0
    assert sp.cancel(steps["σ²/N"].subs("L", steps["⟨ΣG²⟩_att"]) - result.expr) == 0


def test_the_steps_are_the_stated_multiples_of_the_papers_equations():
    one, two = (equations(mg.variance(m, "kinetic")) for m in (1, 2))
    x, Delta = mg.Delta / 8, mg.Delta
    assert one["⟨ΠG⟩_Poi"] == 4 * (16 * x**2 + x)  # Eq. (41)
    assert one["⟨G₀² ΠG⟩_Poi"] == 16 * (256 * x**4 + 240 * x**3 + 40 * x**2 + x)  # Eq. (42)
    assert one["⟨ΣG² ΠG⟩_Poi"] == 2 * one["⟨G₀² ΠG⟩_Poi"]
    assert (
        4 * two["⟨ΠG⟩_Poi"] == (32 * Delta**4 + 84 * Delta**3 + 169 * Delta**2 / 4 + 2 * Delta) / 8
    )


def test_a_walk_from_given_cells_is_shown_to_its_first_return():
    (table,) = shown(mg.convergence(1, cell="1,-1", mu=1), Table)
    places = [tuple(row[1:3]) for row in table.rows]
    assert places[0] == ("1, -1", 1) and len(set(places)) == len(places) - 1
    assert places.index(places[-1]) == mg.convergence(1, cell="1,-1", mu=1).value


def test_explanation_shows_the_objects_that_gave_the_answer():
    text = mg.variance(2, "kinetic").explain().render()
    for part in (
        "0, 1, 3, 3, 2, 1, 2, 0",
        "⟨ΠG⟩_Poi = Δ⁴",
        "5 L - 16",
        "(272061/64) Δ²",
        "17/(128 N)",
    ):
        assert part in text


def test_every_entrys_explanation_compiles(tmp_path, compile_latex):
    results = [entries.ask(entry, 1, N=1023, R=15, explain=True) for entry in catalogue.ALL]
    results += [
        *mg.variance(3, explain=True),  # whose formulas are the longest
        mg.fickle(2, "crossover", explain=True),
        mg.predictability(alpha=2, explain=True),
        mg.convergence(6, "multinomial", R=3, samples=20, explain=True),
        mg.variance(2, "waiting", samples=20, explain=True),
        mg.wealth(2, cell="1,2,3,4", explain=True),
        mg.average("S2*S6 + F", 2, explain=True),
    ]
    texts = [result.render().splitlines() for result in results]
    assert [line for text in texts for line in text if len(line) > 80] == []
    lengths = {
        (x.quantity, x.m, x.regime): len(x.explain().render().splitlines())
        for x in reversed(results)
    }
    # The default H goes through the whole of the variance first.
    lengths["predictability", 1, "crossover"] -= lengths["variance", 1, "crossover"]
    assert max(lengths.values()) < 450
    points = [{"alpha": 0.1}, {"alpha": 2}, {"m": 4, "N": 1023, "R": 1}]
    points += [{"m": 2, "N": 1023, "delta": 2}, {"m": 6, "N": 1023, "rho": 1, "payoff": "linear"}]
    results += [mg.variance(explain=True, **at) for at in points]
    results += [
        mg.equation(47, explain=True),
        mg.critical(explain=True),
        mg.distribution("attendance", 1, delta=4, explain=True),
        mg.variance(1, "kinetic", N=999, delta="4:9:3", explain=True),
    ]
    # Each is a whole document, and all share one preamble, so one run of LaTeX serves.
    starts, bodies = zip(
        *(x.render("latex").split(r"\begin{document}") for x in results), strict=True
    )
    (start,) = set(starts)
    others = [
        mg.attractors(3),
        mg.simulate(1, 11, R="1:99:2", samples=5, workers=1),
        mg.check(1, 255, R=1, samples=30, workers=1),
    ]
    parts = [body.removesuffix(r"\end{document}") for body in bodies]
    body = "\n\\clearpage\n".join(parts + [x.render("latex") for x in others])
    (tmp_path / "all.tex").write_text(
        f"{start}\\begin{{document}}{body}\\end{{document}}", encoding="ascii"
    )
    compile_latex(tmp_path / "all.tex")
