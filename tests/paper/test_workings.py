"""Every step and result is worked from earlier equations, and its check can fail."""

import json
import re
from contextlib import suppress
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
import sympy as sp

import mganalytic as mg
from mganalytic.paper import audit
from mganalytic.paper.notation import signs
from mganalytic.paper.notation.formulas import Written, as_written, pm, tex, value
from mganalytic.paper.sections import (
    CONTENTS,
    DEFINITION,
    RESULT,
    STEP,
    worked as working,
)
from mganalytic.paper.sections.kinetic import gaps, shared_agents
from mganalytic.paper.sections.worked import Verification, formula, passes, worked

STEPS, RESULTS = ([n for n, x in CONTENTS.items() if x.kind == kind] for kind in (STEP, RESULT))


def changed(part):
    """Yield the formula with one sign or factor changed, for each place that has one."""
    if part.is_Integer:
        yield part + 1
    for i, argument in enumerate(part.args):
        if isinstance(part, Written) and i == 0:
            continue
        variants = list(changed(argument))
        if isinstance(part, sp.Add):
            variants.append(sp.Mul(-1, argument, evaluate=False))
        for variant in variants:
            arguments = (*part.args[:i], variant, *part.args[i + 1 :])
            yield as_written(lambda x=arguments: part.func(*x))


def doubled(equation):
    """Return the equation with its last side doubled, or raised from 0 to 1."""
    *others, last = equation.args
    if isinstance(last, sp.Eq):
        return as_written(lambda: equation.func(*others, doubled(last)))
    return as_written(lambda: equation.func(*others, 2 * last if last != 0 else sp.S.One))


@pytest.fixture
def misprint(monkeypatch):
    """Return a function that puts another formula in the place of an equation."""

    def forget():
        for cached in (formula, working.steps, gaps.gap_counts, shared_agents._common):
            cached.cache_clear()

    def put(number, wrong):
        monkeypatch.setitem(working._WORKED, number, worked(number)._replace(build=lambda: wrong))
        forget()

    forget()
    yield put
    forget()


def test_all_sixty_have_a_status_and_a_check_and_their_sources_have_no_circle():
    listed = {each["number"]: each for each in json.loads(mg.equation().render("json"))}
    assert len(STEPS + RESULTS) == 60
    for number, each in listed.items():
        if each["kind"] == DEFINITION:
            assert (each["checked"], each["uses"]) == (None, [])
        else:
            assert each["status"] in ("agrees", "erratum")
            assert each["checked"] in ("symbolic", "exhaustive", "examples")
            assert all(0 < source < number for source in each["uses"])
    assert (
        len(list(TopologicalSorter({n: x["uses"] for n, x in listed.items()}).static_order())) == 70
    )
    assert listed[56]["uses"] == [3, 8, 47, 48, 49] and listed[19]["uses"] == []


def test_every_working_is_in_sentences_and_ends_with_a_check():
    for number in STEPS + RESULTS:
        found = mg.equation(number, explain=True)
        *_, last = steps = found.explain().steps
        assert isinstance(last, Verification) and last.passed
        assert all(re.fullmatch(r"[^a-z].*[.:a-z]", step.why, re.DOTALL) for step in steps)
        lines = found.render().splitlines()
        assert len(lines) < 125 and max(map(len, lines)) <= 80 and "$" not in "".join(lines)
        assert all(f"({source})" in steps[1].why for source in found.uses)


def test_a_working_defines_only_its_own_symbols():
    symbols = {n: mg.equation(n).explain().steps[0].why for n in (19, 21, 46, 56)}
    assert "decision of strategy" in symbols[19] and "agents" not in symbols[19] + symbols[21]
    assert "kinetic step size" in symbols[46] and "payoff" not in symbols[46] + symbols[56]


def test_equation_56_is_worked_as_at_the_board():
    steps = mg.equation(56).explain().steps
    assumed = " ".join(step.why for step in steps if step.title == "Assumption")
    assert "share a midpoint" in assumed and "flat measure" in assumed
    text = mg.equation(56, explain=True).render()
    assert "5 × 58713 - 64 × 336 = 272061" in text and "128 Δ⁴ + 336 Δ³ + 169 Δ² + 8 Δ" in text
    (table,) = (x for step in steps for x in step.shown if hasattr(x, "rows"))
    means = {adds: mean for classes, _, mean in table.rows for adds in classes.split(", ")}
    assert len(means) == 15 and (means["0110"], means["2000"], means["2112"]) == (84, 60, 4)
    sources = (path.read_text() for path in Path(working.__file__).parent.rglob("*.py"))
    assert not any(re.search("272061|58713", source) for source in sources)


def test_the_flat_measure_is_labelled_as_an_assumption():
    for number in (36, 45, 46, 47, 64, 67):
        steps = mg.equation(number).explain().steps
        assert any(x.title == "Assumption" and "flat measure" in x.why for x in steps)


def test_a_formula_is_typeset_as_it_is_evaluated():
    x, y = sp.symbols("x y")
    written = as_written(lambda: -pm * (x - y) - signs.frac(1, 2) * (x * y) ** 2 * pm)
    assert tex(written) == r"\mp (x - y) - \frac{1}{2} (x y)^{2} (\pm)"
    assert value(written, {x: 3, y: 2, pm: -1}) == 1 + 18


@pytest.mark.parametrize("number", STEPS)
def test_a_wrong_factor_in_a_step_is_shown_and_fails_its_check(number, misprint):
    right = formula(number)
    wrong = doubled(right)
    misprint(number, wrong)
    found = mg.equation(number)
    assert (found.status, found.latex) == ("differs", tex(wrong)) and tex(wrong) != tex(right)


# In Eqs. (3) and (20) some changes of sign leave the value as it is, and in Eqs. (52) to (54) some
# numbers are labels, so these are given one change of sign each.
@pytest.mark.parametrize(
    ("number", "shown"),
    [
        (3, "2^{-2 D - 1}"),
        (20, r"\left[-1 \mp"),
        (52, r"S_{ab}(-r - \Omega_{a}(2) - \Omega_{b}(2))"),
        (53, r"- \xi_{a}^{1} - \xi_{b}^{1}"),
        (54, r"\delta(\xi_{a}^{1} - \xi_{b}^{1} - 2 r)"),
    ],
)
def test_one_wrong_sign_in_a_long_step_fails_its_check(number, shown, misprint):
    wrong = next(x for x in changed(formula(number)) if shown in tex(x))
    misprint(number, wrong)
    assert not passes(number)


@pytest.mark.slow
@pytest.mark.parametrize("number", sorted(set(STEPS) - {3, 20, 52, 53, 54}))
def test_every_sign_and_number_on_the_right_of_a_step_matters(number, misprint):
    *left, last = formula(number).args
    make = formula(number).func
    for side in list(changed(last)):
        wrong = as_written(lambda x=side: make(*left, x))
        misprint(number, wrong)
        with suppress(mg.InputError):  # Eq. (25) may get a negative index
            assert not passes(number), tex(wrong)


@pytest.mark.parametrize(
    ("number", "source"),
    [(12, 4), (13, 5), (20, 19), (22, 20), (24, 23), (27, 25), (33, 32), (37, 36), (41, 40),
     (45, 44), (51, 49), (55, 51), (56, 3), (56, 48), (58, 57), (61, 58), (69, 68), (70, 16)],
)  # fmt: skip
def test_a_check_reads_the_equations_that_it_is_worked_from(number, source, misprint):
    assert source in worked(number).uses
    misprint(source, doubled(formula(source)))
    assert not passes(number)


@pytest.mark.parametrize("number", RESULTS)
def test_a_wrong_result_does_not_follow_from_its_sources(number, monkeypatch, misprint):
    derive, name = working.derive, CONTENTS[number].name

    def wrong(section, which):
        found = derive(section, which)
        if which != name:
            return found
        return (0, *found) if isinstance(found, tuple) else found * sp.Rational(101, 100)

    monkeypatch.setattr(working, "derive", wrong)
    assert not passes(number)


def test_a_failed_check_fails_the_audit_and_says_so(misprint):
    misprint(19, doubled(formula(19)))
    assert "This check has failed." in " ".join(mg.equation(19, explain=True).render().split())
    claim = audit.judged("equation-19")
    assert (claim.published, claim.derived, claim.status) == ("holds", "fails", "differs")


def test_the_printed_forms_of_the_two_misprinted_steps_are_wrong(misprint):
    for number in (53, 57):
        printed = mg.equation(number).to_dict()["printed"]
        assert printed != mg.equation(number).latex
    sign = as_written(lambda: -pm * 2 * signs.sgn(signs.A(signs.mu, signs.t)))
    first, second = formula(57).args[1:]
    misprint(57, as_written(lambda: signs.both(first, sp.Eq(second.lhs, sign))))
    assert tex(formula(57)) == printed and not passes(57)
