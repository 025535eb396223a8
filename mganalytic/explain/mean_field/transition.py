"""These steps explain the transition at α_c, and the phase above it."""

from mganalytic.explain.labels import PREDICTABILITY, VARIANCE
from mganalytic.explain.shared_steps import rules_step
from mganalytic.render.explanation import Step
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.symbolic.arithmetic import FLOATS
from mganalytic.theory.mean_field import transition
from mganalytic.theory.mean_field.both_phases import FieldPoint
from mganalytic.theory.mean_field.transition import Clipped


def landscape_steps(m: int | None, step: bool | None = None) -> list[Step]:
    """Return the steps that show the game as a descent, for one payoff or with None for both."""
    moves = {
        True: "The step payoff moves the historical component against the sign of that slope.",
        False: "The linear payoff moves the historical component by minus that slope.",
        None: "Each round moves the historical component against that slope.",
    }
    return [
        rules_step(m, step is not False),
        Step(
            "Take many agents and many states",
            "Let $α = D/N$. The theory is for large $N$ and $D$ at a fixed $α$. Call $ω + 2k·d$ an "
            "agent's preference. Each component of her $d$ is 0 with chance $1/2$, and otherwise "
            "$±1$. Let $u$ be her mean choice of strategy, from $−1$ for always $b$ to 1 for "
            "always $a$, and let $Q$ be the mean of $u²$ over the agents. The paper does not have "
            "this theory.",
        ),
        Step(
            "See the game as a descent",
            "Let $B$ be the sum over agents of the mean of their two strategies. By Eq. (4), "
            "$N·A = B + Σ d sgn(ω + 2k·d)$, summed over agents. Let $Φ = k·B + Σ |ω + 2k·d|/2$, "
            "which "
            "is convex; $N·A$ is its slope along each component of $k$. " + moves[step],
        ),
    ]


def where_step(asked: FieldPoint) -> Step:
    """Return the step that says on which side of α_c the point lies."""
    border = float(transition.critical(FLOATS.prec).alpha)
    why = (
        f"Let $α_c$ be the largest $α$ at which the agents can cancel $B$ in all $D$ states; it is "
        f"{border:.6g}, which `mganalytic critical --explain` derives."
    )
    if asked.alpha is None:
        return Step("Tell the two phases apart", why)
    side = "above" if asked.above else "below"
    return Step(
        "Find the phase", why, f"Here $α = {float(asked.alpha):.6g}$, which is {side} $α_c$."
    )


def _solution_table(solution: Clipped) -> Table:
    values = {"z": solution.z, "E": solution.fickle, "Q": solution.Q}
    return Table(["unknown", "value"], [[Math(name), float(x)] for name, x in values.items()])


def _response_steps() -> list[Step]:
    return [
        Step(
            "Follow the game above the transition",
            "Above $α_c$ the agents cannot cancel $B$ in every state, and $Φ$ falls for ever. "
            "Then $k$ grows without bound, the biases are forgotten, and diversity does not "
            "matter. The mean of $N·A$ is $B + Σ d u$, and each agent moves her $u$ to shorten "
            "that vector.",
        ),
        Step(
            "Find one agent's best choice",
            "Leave one agent out. The others push $N·A$ off zero in each state, by a random amount "
            "whose variance is $N(1 + Q)/2$. Of that, $N/2$ comes from the agents with $d = 0$ "
            "there, and $NQ/2$ from the rest. She acts in $D/2$ states, so the $u$ that best "
            "cancels the push along her $d$ is a mean of $D/2$ such pushes. That mean is Gaussian, "
            "of variance $N(1 + Q)/D$. The others' response shrinks the push and her own effect "
            "alike. Let $z$ be the inverse of that Gaussian's standard deviation:",
            "$α = z²(1 + Q)$",
        ),
        Step(
            "Clip her choice",
            "Her $u$ cannot pass $±1$, and there she is frozen. Let $E = erf(z/√2)$: the share of "
            "agents who stay inside, and so are fickle. The mean square of the clipped Gaussian is",
            "$Q = 1 − √(2/π) exp(−z²/2)/z − (1 − 1/z²) E$",
        ),
    ]


def clipped_steps(solution: Clipped | None, label: Math = VARIANCE) -> list[Step]:
    """Return the solution above α_c, as far as the quantity with this `label`."""
    table = [] if solution is None else [_solution_table(solution)]
    solve = Step(
        "Solve for $z$",
        "Those equations together have one root. It depends only on $α$, so the formulas write "
        "$z(α)$ and $E(α)$. This is the solution of Challet, Marsili and Zecchina, Phys. Rev. "
        "Lett. 84, 1824 (2000).",
        *table,
    )
    left = Step(
        "Find what is left of the push",
        "The $E·N$ fickle agents span a share $E/α$ of the $D$ dimensions, and their response "
        "leaves $1 − E/α$ of the push. So the mean of $N·A$ in a state has the mean square "
        "$N(1 + Q)(1 − E/α)²/2$, and dividing by $4N$ gives",
        "$H = (1 + Q)(1 − E/α)²/8$",
    )
    scatter = Step(
        "Add the fluctuations",
        "About its mean, each agent's choice varies independently with variance $1 − u²$. Half of "
        "them act in each state, which adds $N(1 − Q)/2$ to the variance of $N·A$. The literature "
        "counts $N·A$ itself, so its values are four times ours. Dividing by $4N$, and adding $H$, "
        "gives",
        "$σ²/N = H + (1 − Q)/8$",
    )
    further = {VARIANCE: [left, scatter], PREDICTABILITY: [left]}
    return [*_response_steps(), solve, *further.get(label, [])]


def critical(solution: Clipped) -> list[Step]:
    """Explain the critical complexity α_c."""
    return [
        *landscape_steps(None),
        *_response_steps(),
        Step(
            "Count the fickle agents",
            "The $E·N$ fickle agents can cancel the push in $E·N$ of the $D$ dimensions. As $α$ "
            "falls they first span them all at $E = α$, so $α_c$ is the value of $E$ at the root "
            "of",
            "$erf(z/√2) = z²(1 + Q)$",
            _solution_table(solution),
        ),
    ]
