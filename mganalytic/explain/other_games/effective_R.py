"""More strategies and other biases: the paper's results, carried over to them."""

from collections.abc import Iterator

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import Limits, Narrator
from mganalytic.game.biases import Bias
from mganalytic.game.rules import Rules
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation, inline
from mganalytic.render.text import Math
from mganalytic.symbolic.binomials import c, p
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.other_games.effective_R import Rescaled, effective_R
from mganalytic.theory.other_games.other_biases import Relawed, chance

EFFECTIVE = Math("R_eff", r"R_{\mathrm{eff}}")

_LAWS: dict[Bias, str] = {
    "gaussian": "Here ω is the odd number nearest to a Gaussian of variance R.",
    "uniform": "Here ω is equally likely to be any of ±1, ±3, and so on. The number of these "
    "values is the even number nearest to √(3R + 1).",
}
_ANY_LAW = (
    "The walk of k is the same for any law of ω that has agents at ±1. Only the length of a step "
    "changes. Let p(ω) be the chance of a bias. Then c(R + 1) stands for p(1), and each further "
    "component of k that is not zero moves a preference by −2, 0 or 2, with chances 1/4, 1/2 and "
    "1/4. So c(R + 3) stands for (3 p(1) + p(3))/4, and so on."
)


def _law(bias: Bias, omegas: list[int]) -> str:
    if isinstance(bias, str):
        return _LAWS[bias]
    chances = ", ".join(f"p({omega}) = {chance(bias, omega)}" for omega in omegas)
    return f"An agent's strategies are drawn alike, so ω and −ω share their chances: {chances}."


def _without_limits(steps: list[Step]) -> list[Step]:
    return [step for step in steps if not isinstance(step, Limits)]


def multinomial(found: Derivation[Relawed], narrate: Narrator, label: Math) -> list[Step]:
    binomial, general, bias = found.working
    steps = _without_limits(narrate(binomial))
    if binomial.expr.has(c):
        steps.append(Step("Allow any law of bias", _ANY_LAW, Equation(label, general)))
    omegas = sorted(int(x.args[1]) for x in general.atoms(p))
    why = "So far the biases were binomial, but the last formula holds for any p(ω). "
    return [
        *steps,
        Step("Put in the chances", why + _law(bias, omegas), Equation(label, found.expr)),
    ]


def _step_length(rules: Rules) -> str:
    if rules.s == 2:
        return (
            "A step is made by the agents whose preference is ±1, so its mean length is the "
            f"chance p(1) of that bias. {_law(rules.bias, [1])}"
        )
    return (
        f"Let s = {rules.s} be the number of strategies. Their biases differ as independent "
        "Gaussians of variance R/s would. Let e(s) be the mean of the greatest of s unit "
        "Gaussians. A component of k adds its square to that variance, and A is the slope of the "
        "mean best payoff along it, so a step has the mean length e(s) √(s/R)."
    )


def _rescaled(found: Derivation[Rescaled], narrate: Narrator) -> Iterator[Step]:
    rules, papers, general = found.working
    yield Step(
        "Solve the paper's game first",
        "This game acts as the paper's does at another R, which the last steps find.",
    )
    yield from _without_limits(narrate(papers))
    if general is not None:
        yield Step("Allow any law of bias", _ANY_LAW, Equation(VARIANCE, general))
    define = "Let p(ω) be the chance of a bias. " if rules.s == 2 and general is None else ""
    yield Step(
        "Find the effective R",
        f"{define}Where the biases are wide, a game enters only through the mean length of its "
        f"steps. {_step_length(rules)} Let R_eff be the R at which the paper's step √(2/(πR)) is "
        "as long.",
        Equation(EFFECTIVE, effective_R(rules)),
    )
    yield Step(
        "Put it in",
        "Replace R by R_eff, in ρ and Δ as well.",
        Equation(VARIANCE, found.expr),
    )


def rescaled(found: Derivation[Rescaled], narrate: Narrator) -> list[Step]:
    return list(_rescaled(found, narrate))


def note(rules: Rules, value: float | None) -> str:
    here = "" if value is None else f" ≈ {value:.6g}"
    return (
        f"The effective R is {inline(effective_R(rules))}{here}: there the paper's game takes "
        "steps of the same mean length. Ranges refer to it, and to its ρ and Δ."
    )
