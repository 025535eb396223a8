"""Sec. II, Eqs. (1) to (24): the game and its mean steps."""

from mganalytic.paper.numbering.entry import DEFINITION, RESULT, STEP, Entry

_RULES, _ATTRACTORS, _MEAN_STEPS = "lesson 1", "lesson 2", "lesson 3"
_STEPS = "mganalytic steps --k=2,-1,0,3 --mu 0"
_DIFFERENCE = r"\xi_a^\mu-\xi_b^\mu"
_LOSES = rf"\delta({_DIFFERENCE} \pm 2 \sgn A^\mu(t))"
_MARGINAL = r"S_{ab}(\mp 1-\Omega_a(t)+\Omega_b(t))"
_BIAS = r"\binom{R}{\frac{R-\omega}{2}}"
_TRIED = (
    " We find the same mean by counting agents, and compare the two exactly at R = 5, for trial "
    "payoffs at m = 1 and m = 2."
)


def _factor(state: str) -> str:
    """One state's share of the phase in Eq. (20)."""
    angle, a, b = rf"k_{state} \theta", rf"\xi_a^{state}", rf"\xi_b^{state}"
    return (
        rf"\left[\cos^2 {angle} + ({a}-{b}) i \sin {angle} \cos {angle}"
        rf" + {a} {b} \sin^2 {angle}\right]"
    )


ENTRIES = [
    Entry(
        1,
        DEFINITION,
        "The historical state",
        r"\mu^*(t) = \sum_{t'=0}^{m-1} \sigma(t-t') 2^{t'}",
        "The last m winning bits σ, read as a binary number whose lowest digit is the newest. "
        "There are D = 2^m such states.",
        _RULES,
    ),
    Entry(
        2,
        DEFINITION,
        "The label of a strategy",
        r"a = \sum_{\mu=0}^{D-1} \sigma_a^\mu 2^{D-1-\mu}",
        "A strategy's D decisions, read as a binary number with state 0 as its highest digit. "
        "Elsewhere a decision is written ξ = 2σ − 1, which is ±1.",
        _RULES,
    ),
    Entry(
        3,
        STEP,
        "Mean number of agents of one type",
        rf"\langle S_{{ab}}(\omega)\rangle = \frac{{N}}{{2^{{2D-1}}}} \frac{{1}}{{2^R}} {_BIAS}",
        "Of N agents, so many hold the strategies a and b, with the bias ω in favour of the "
        "first, once R points have been shared between the two at random. We check it by listing "
        "the pairs at m = 2.",
        _RULES,
        "type-population-m2",
    ),
    Entry(
        4,
        DEFINITION,
        "The position in phase space",
        r"A^\mu(t) = \frac{1}{N} \sum_{a<b,\omega} S_{ab}(\omega) "
        r"\left\{\Theta[\omega+\Omega_a(t)-\Omega_b(t)] \xi_a^\mu "
        r"+ \Theta[-\omega-\Omega_a(t)+\Omega_b(t)] \xi_b^\mu\right\} + \frac{1}{N} "
        r"\sum_a S_a \xi_a^\mu",
        "The mean decision that the agents would make in state μ. Each plays whichever of her "
        "strategies leads in payoff Ω plus bias, as the step function Θ selects. The last sum is "
        "over those who hold one strategy twice.",
        _RULES,
    ),
    Entry(
        5,
        DEFINITION,
        "How a payoff changes",
        r"\Omega_a(t+1) = \Omega_a(t) - \xi_a^{\mu^*(t)} \sgn A^{\mu^*(t)}(t)",
        "A strategy gains a point if it sided with the minority, and loses one if not.",
        _RULES,
    ),
    Entry(
        6,
        DEFINITION,
        "How the state changes",
        r"\mu^*(t+1) = \operatorname{mod}(2\mu^*(t)+\sigma(t), D)",
        "The new winning bit is shifted in, and the oldest drops out. These moves are the edges "
        "of a de Bruijn graph.",
        _ATTRACTORS,
    ),
    Entry(
        7,
        RESULT,
        "The attractor sequence, m = 1",
        r"\mu(t) = \sigma(t) = @0",
        "The states in one period of the steady state: the only cycle in which each state is won "
        "once by each bit.",
        "mganalytic attractors --m 1",
        "sequence-m1",
    ),
    Entry(
        8,
        RESULT,
        "The first attractor sequence, m = 2",
        r"\mu(t) = @0",
        "One of the two cycles in which each of the four states is won once by each bit.",
        "mganalytic attractors --m 2",
        "sequence-m2-first",
    ),
    Entry(
        9,
        RESULT,
        "The second attractor sequence, m = 2",
        r"\mu(t) = @0",
        "The other cycle. It is Eq. (8) with the bits 0 and 1 exchanged.",
        "mganalytic attractors --m 2",
        "sequence-m2-second",
    ),
    Entry(
        10,
        DEFINITION,
        "The variance of decisions",
        r"\variance = \lim_{t\to\infty} \frac{N}{4} \langle[A^{\mu^*}(t) "
        r"- \langle A^{\mu^*}(t)\rangle_t]^2\rangle_t",
        "The variance over time of the number who choose 1, for each agent, once the game has "
        "settled. Random play gives 1/4.",
        "mganalytic variance --m 2 --N 1023 --rho 1",
    ),
    Entry(
        11,
        DEFINITION,
        "The kinetic step size",
        r"\Delta \equiv N \sqrt{\frac{2}{\pi R}} = \sqrt{\frac{2N}{\pi\rho}}",
        "The mean distance that N·A moves in one step at large R, where ρ = R/N is the "
        "diversity. It is twice the mean number of agents who switch strategy.",
        _MEAN_STEPS,
        "step-size",
    ),
    Entry(
        12,
        STEP,
        "A step, from the change of preferences",
        r"\Delta A^\mu(t) = \frac{1}{N} \sum_{a<b,\omega} S_{ab}(\omega) "
        r"\left\{\Theta[\omega+\Omega_a(t+1)-\Omega_b(t+1)] "
        rf"- \Theta[\omega+\Omega_a(t)-\Omega_b(t)]\right\}} ({_DIFFERENCE})",
        "Eq. (4) at time t + 1 less the same at time t. Only an agent whose preference ω + Ω_a − "
        "Ω_b changes sign contributes.",
        _MEAN_STEPS,
    ),
    Entry(
        13,
        STEP,
        "A step, from the agents who switch",
        r"\Delta A^\mu(t) = \frac{1}{N} \sum_{a<b,\omega,\pm} S_{ab}(\omega) "
        rf"\, \delta(\omega+\Omega_a(t)-\Omega_b(t) \pm 1) \, {_LOSES} \, (\pm) ({_DIFFERENCE})",
        "An agent switches if she prefers one strategy by a single point, and it loses while the "
        "other wins. Here μ is historical, and δ(n) is 1 at n = 0 and otherwise 0.",
        _MEAN_STEPS,
    ),
    Entry(
        14,
        STEP,
        "The step along the historical state",
        rf"\Delta A^\mu(t) = -\sgn A^\mu(t) \frac{{2}}{{N}} \sum_{{a<b,\pm}} {_MARGINAL} "
        rf"\, {_LOSES}",
        "Each agent who switches moves the historical component by 2/N, against its sign.",
        _STEPS,
    ),
    Entry(
        15,
        STEP,
        "The step along another state",
        rf"\Delta A^\nu(t) = \frac{{1}}{{N}} \sum_{{a<b,\pm}} {_MARGINAL} \, {_LOSES} "
        r"\, (\pm) (\xi_a^\nu-\xi_b^\nu)",
        "The same agents move the component of a state ν that is not historical, either way, if "
        "their strategies differ there too.",
        _STEPS,
    ),
    Entry(
        16,
        DEFINITION,
        "The payoff components",
        r"\Omega_a(t) = \sum_\mu k_\mu(t) \xi_a^\mu",
        "All 2^D payoffs follow from D counts: k_μ is how often bit 1 has won in state μ, less "
        "how often it has lost.",
        _STEPS,
    ),
    Entry(
        17,
        STEP,
        "The marginal preference as an integral",
        r"\delta(\omega+\Omega_a(t)-\Omega_b(t) \pm 1) = \angular e^{i\theta(\omega\pm 1)} \, "
        r"\prod_\lambda e^{i\theta k_\lambda(\xi_a^\lambda-\xi_b^\lambda)}",
        "With Eq. (16), the Fourier form of δ splits into one factor for each state.",
        _MEAN_STEPS,
    ),
    Entry(
        18,
        STEP,
        "The losing condition as a polynomial",
        rf"{_LOSES} = \frac{{1}}{{4}} [1 \mp ({_DIFFERENCE}) \sgn A^\mu - \xi_a^\mu \xi_b^\mu]",
        "An identity, as the four choices of the two decisions show.",
        _MEAN_STEPS,
    ),
    Entry(
        19,
        STEP,
        "One state's phase as a polynomial",
        rf"e^{{i\phi({_DIFFERENCE})}} = \cos^2 \phi + ({_DIFFERENCE}) i \sin \phi \cos \phi "
        r"+ \xi_a^\mu \xi_b^\mu \sin^2 \phi",
        "Likewise an identity, since each decision is ±1.",
        _MEAN_STEPS,
    ),
    Entry(
        20,
        STEP,
        "The mean step, factorised over the states",
        r"\langle\Delta A^\mu(t)\rangle = \frac{1}{2^{2D-1}} "
        rf"\sum_{{a<b,\omega,\pm}} {_BIAS} \frac{{1}}{{2^R}} \angular e^{{i\theta(\omega\pm 1)}} "
        rf"\, \frac{{1}}{{4}} [1 \mp ({_DIFFERENCE}) \sgn A^\mu "
        rf"- \xi_a^\mu \xi_b^\mu] (\pm) ({_DIFFERENCE}) \, "
        + _factor(r"\mu")
        + r" \, \prod_{\lambda\ne\mu} "
        + _factor(r"\lambda"),
        "Eq. (13) averaged over populations by Eq. (3), with Eqs. (17) to (19) put in.",
        _MEAN_STEPS,
    ),
    Entry(
        21,
        STEP,
        "Unpaired decisions cancel",
        r"\sum_a \xi_a^\mu \xi_a^\nu \cdots \xi_a^\lambda = 0",
        "Over all strategies, a product of decisions in different states is as often +1 as −1. "
        "This removes most terms of Eq. (20).",
        _MEAN_STEPS,
    ),
    Entry(
        22,
        STEP,
        "The mean step along the historical state",
        r"\langle\Delta A^\mu(t)\rangle = -\sgn A^\mu \angular \cos^R \theta "
        r"\, \cos (2k_\mu-\sgn A^\mu)\theta \, \prod_{\nu\ne\mu} \cos^2 k_\nu \theta",
        "What is left of Eq. (20); it holds at any R." + _TRIED,
        _STEPS,
        "stephist",
    ),
    Entry(
        23,
        STEP,
        "The mean position at given payoffs",
        r"\langle A^\mu(t)-A^\mu(0)\rangle = \angular \cos^R \theta "
        r"\, \frac{\sin k_\mu \theta \cos k_\mu \theta}{\sin \theta} \, "
        r"\prod_{\nu\ne\mu} \cos^2 k_\nu \theta",
        "The steps of Eq. (22), added up from k = 0." + _TRIED,
        _STEPS,
        "stepsum",
    ),
    Entry(
        24,
        STEP,
        "The mean step along another state",
        r"\langle\Delta A^\nu(t)\rangle = \angular \cos^R \theta \sin k_\nu \theta \cos k_\nu "
        r"\theta \, \sin (2k_\mu \sgn A^\mu-1)\theta \, "
        r"\prod_{\lambda\ne\mu,\nu} \cos^2 k_\lambda \theta",
        "The change of Eq. (23) for state ν when μ is historical." + _TRIED,
        _STEPS,
        "stepnonh",
    ),
]
