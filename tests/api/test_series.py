"""The first terms at large Δ, and the options that can have no effect."""

import pytest
import sympy as sp

import mganalytic as mg

KINETIC = [(m, "midpoint") for m in (1, 2, 3)] + [(m, "counted") for m in (1, 2)]


def by_sympy(expr, order):
    x = sp.Symbol("x", positive=True)
    return (
        sp.series(sp.cancel(expr.subs({mg.Delta: 1 / x, mg.N: 1})), x, 0, order)
        .removeO()
        .subs(x, 1 / mg.Delta)
    )


@pytest.mark.parametrize(("m", "method"), KINETIC)
@pytest.mark.parametrize(("quantity", "power"), [(mg.variance, 2), (mg.fickle, 1)])
def test_a_series_is_sympys_expansion_of_the_formula(quantity, power, m, method):
    whole, series = (quantity(m, "kinetic", method=method, series=x) for x in (None, 4))
    assert sp.expand(series.expr * mg.N - by_sympy(whole.expr, 4 - power)) == 0
    assert series.to_dict()["remainder"] == str(mg.Delta ** (power - 4) / mg.N)


def test_an_average_has_a_series_and_a_polynomial_ends():
    whole, series = (mg.average("G0*F - S1", 2, series=x) for x in (None, 3))
    assert sp.expand(series.expr - by_sympy(whole.expr, 1)) == 0
    plain = mg.average("G0^2", 1, poisson=True, series=5)
    assert plain.expr == mg.Delta**2 + 2 * mg.Delta and "remainder" not in plain.to_dict()
    assert mg.average("G0 - G0", 1, series=2).expr == 0


@pytest.mark.parametrize("game", [{}, {"s": 3}, {"bias": "uniform"}])
def test_a_series_warns_where_it_leaves_its_formula(game):
    def kinds(delta):
        result = mg.variance(2, "kinetic", N=10001, delta=delta, series=2, **game)
        assert result.accuracy is None
        return [warning["kind"] for warning in result.warnings]

    assert "truncated" in kinds(4) and "truncated" not in kinds(100)


@pytest.mark.parametrize("limit", ["--m 3 --series 21", "--m 4 --series 4", "--m 1 --series 0"])
def test_too_many_terms_are_refused(run, limit):
    done = run(f"variance --regime kinetic {limit}")
    assert done.status == 2 and "--series" in done.err


@pytest.mark.parametrize("form", ["text", "json", "csv", "latex"])
@pytest.mark.parametrize(
    ("arguments", "option"),
    [
        ("variance --m 2 --N 1023 --rho 1", "--series 2"),
        ("wealth --m 1 --regime kinetic", "--series 2"),
        ("variance --m 1 --regime scaling", "--method midpoint"),
        ("variance --m 1 --regime kinetic --delta 4:8:2", "--samples 10"),
        ("variance --m 1 --regime kinetic", "--seed 1"),
        ("convergence --m 2 --regime scaling --rho 1 --samples 20", "--digits 3"),
    ],
)
def test_an_option_with_no_effect_says_so(run, arguments, option, form):
    said = f"{option.split()[0]} has no effect"
    without, done = (
        run(f"{arguments} --format {form}"),
        run(f"{arguments} {option} --format {form}"),
    )
    assert done.status == 0 and said in done.out + done.err
    assert "no effect" not in without.out + without.err


def test_csv_has_no_room_for_an_explanation(run):
    assert "--explain has no effect" in run("variance --m 1 --explain --format csv").err
