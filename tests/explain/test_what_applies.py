"""An explanation has the steps that its result needs, and no others."""

import pytest
from explain.reader import step_passages

import mganalytic as mg

LONG_STEPS, EVEN_COUNTS, TWO_THEORIES = "Let Γ", "Let J", "Weight the two theories"


@pytest.mark.parametrize(
    ("quantity", "point", "said", "unsaid"),
    [
        ("variance", {"m": 8, "N": 1023, "rho": 1}, [LONG_STEPS], [EVEN_COUNTS, "weighted mean"]),
        ("variance", {"m": 6, "N": 1023, "R": 1}, [EVEN_COUNTS, "σ² by J"], [TWO_THEORIES]),
        ("variance", {"m": 2, "N": 1023, "delta": 2}, [TWO_THEORIES], [EVEN_COUNTS, "1/√(48D)"]),
        ("variance", {"m": 8, "N": 101, "rho": 1}, ["Let z"], [LONG_STEPS, "Put the parts"]),
        ("variance", {"alpha": 0.1, "rho": 1}, ["step payoff"], ["linear payoff", "Let z"]),
        ("variance", {"alpha": 0.1, "payoff": "linear"}, ["adds −N·A"], ["adds 1", "κ"]),
        ("variance", {"m": 2, "regime": "multinomial"}, ["Let σ²"], ["Δ", "Let H"]),
        ("predictability", {"alpha": 1}, ["Let H"], ["σ²", "temperature"]),
        ("predictability", {"m": 2, "N": 1023, "rho": 1}, ["Let σ²"], ["Φ", "chance of a short"]),
        ("predictability", {"m": 6, "N": 1023, "rho": 0.1}, ["Δ = D/2"], ["vanish at α = 1"]),
        ("fickle", {"m": 1, "regime": "waiting"}, ["Count the fickle"], ["σ²"]),
    ],
)
def test_only_the_steps_that_apply(quantity, point, said, unsaid):
    steps = getattr(mg, quantity)(**point).explain().steps
    text = " ".join(passage for step in steps for passage in step_passages(step))
    assert [x for x in said if x not in text] == [] == [x for x in unsaid if x in text]
