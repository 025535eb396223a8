"""Sec. V, Eqs. (35) to (56): kinetic sampling."""

from mganalytic.paper.numbering.entry import DEFINITION, RESULT, STEP, Entry, result, step

_ONE, _TWO = (("variance", m, "kinetic") for m in (1, 2))
_MOMENTS = "lesson 6"
_STEPS = r"\Delta\mathbf{A}"
_BOTH = r"\Delta A^+ \Delta A^-"
_SQUARE = r"(\Delta A^\pm)^2"
_TYPES = (
    r"\frac{2}{N} \sum_{a<b} \sum_{r=\pm 1} S_{ab}(-r-\Omega_a+\Omega_b) "
    r"\, \delta(\xi_a^\pm-\xi_b^\pm+2r)"
)
_MEAN = r"\frac{1}{D} \sum_{\mu=0}^{D-1}"
WEIGHT = r"\Delta A(0) [\Delta A(1)+\Delta A(5)] \, \Delta A(2) [\Delta A(4)+\Delta A(6)]"
ASSUMES = (
    "It takes the steps to be Poisson and all positions to be equally likely, and is too low at "
    "small Δ, where waiting sets in."
)


def _chance(count: str, mean: str) -> str:
    return rf"\frac{{e^{{-{mean}}}}}{{{count}!}} \left({mean}\right)^{{{count}}}"


ENTRIES = [
    step(
        35,
        "The chance of an attractor's steps",
        rf"P\att({_STEPS}) = \sum_{{\mathbf{{A}}}} P\att({_STEPS}, \mathbf{{A}})",
        "The chance of given steps is summed over the positions at which an attractor can have "
        "them. The start is taken to favour no position.",
        _ONE,
    ),
    step(
        36,
        "Each step must cross zero",
        rf"P\att({_STEPS}, \mathbf{{A}}) = P\Poi({_STEPS}) \, "
        r"\prod_\mu \Theta[-A^\mu (A^\mu+\Delta A^\mu)]",
        "At m = 1, a position belongs to an attractor if the step along each axis reverses that "
        "component. Left to themselves, the steps are Poisson.",
        _ONE,
    ),
    step(
        37,
        "The kinetic sampling weight",
        rf"P\att({_STEPS}) \propto P\Poi({_STEPS}) \, \prod_\mu \Delta A^\mu",
        "A longer step crosses zero from more positions, so attractors favour long steps.",
        _ONE,
    ),
    step(
        38,
        "An attractor average, m = 1",
        rf"\langle{_SQUARE}\rangle\att = \frac{{\langle{_SQUARE} "
        rf"{_BOTH}\rangle\Poi}}{{\langle{_BOTH}\rangle\Poi}}",
        "With the weight of Eq. (37), an average over attractors is a ratio of two Poisson "
        "moments. The signs + and − name the two states.",
        _ONE,
    ),
    step(
        39,
        "Shared and unshared agents, m = 1",
        rf"\Delta A^\pm = {_TYPES} \, \delta(\xi_a^\mp-\xi_b^\mp-2r) + {_TYPES} \, "
        r"\left[\delta(\xi_a^\mp-\xi_b^\mp) + \delta(\xi_a^\mp-\xi_b^\mp+2r)\right]",
        "Eq. (14) in two parts: the agents who make both steps, and those who make only this "
        "one. The first part correlates the steps.",
        _ONE,
    ),
    step(
        40,
        "The weight as a Poisson sum, m = 1",
        rf"\langle{_BOTH}\rangle\Poi = \frac{{4}}{{N^2}} \sum_{{a_0,a_+,a_-}} "
        + r" \, ".join(
            [_chance("a_0", "@0"), _chance("a_+", "@1"), _chance("a_-", "@2"), "(a_0+a_+)(a_0+a_-)"]
        ),
        "The three groups of Eq. (39) have independent Poisson sizes: a₀ agents make both steps, "
        "and a₊ and a₋ make one each. Their means are derived here.",
        _ONE,
        "class-means-m1",
    ),
    step(
        41,
        "The Poisson mean of the weight, m = 1",
        rf"\langle{_BOTH}\rangle\Poi = @0",
        "The sum of Eq. (40), which is the denominator of Eq. (38).",
        _ONE,
        "poisson-weight-m1",
        RESULT,
    ),
    step(
        42,
        "The weighted square of a step, m = 1",
        rf"\langle{_SQUARE} {_BOTH}\rangle\Poi = @0",
        "The numerator of Eq. (38), from the same three groups of agents.",
        _ONE,
        "poisson-numerator-m1",
        RESULT,
    ),
    step(
        43,
        "The mean square step, m = 1",
        rf"\langle{_SQUARE}\rangle\att = @0",
        "Eq. (42) over Eq. (41).",
        _ONE,
        "attdelta",
        RESULT,
    ),
    step(
        44,
        "The variance at one position",
        rf"\variance = \frac{{N}}{{4}} \left\langle {_MEAN} "
        r"\left[\left(\frac{m_\mu}{N}\right)^2 - \Delta A^\mu "
        r"\left(\frac{m_\mu}{N}\right) + \frac{1}{2} (\Delta A^\mu)^2\right] - "
        rf"\left[{_MEAN} \left(\frac{{m_\mu}}{{N}} "
        r"- \frac{1}{2} \Delta A^\mu\right)\right]^2 \right\rangle",
        "Eq. (10) for components that hop between m_μ/N and one step below it. The odd number "
        "m_μ runs over the positions.",
        _ONE,
    ),
    step(
        45,
        "The variance from the steps, m = 1",
        r"\variance = @0",
        "Eq. (44) averaged over the positions.",
        _ONE,
        "attvar",
        RESULT,
    ),
    result(
        46,
        "Kinetic variance, m = 1",
        r"\variance",
        f"Eq. (45) with Eq. (43) put in, for ρ ~ N. {ASSUMES}",
        "m1kinetic",
        _ONE,
    ),
    step(
        47,
        "The variance from the steps, m = 2",
        r"\variance = @0",
        "The counterpart of Eq. (45), with the steps numbered by their time in Eq. (8). Two "
        "different steps along one axis are taken to share a midpoint.",
        _TWO,
        "m2var",
        RESULT,
    ),
    step(
        48,
        "An attractor average, m = 2",
        rf"\langle\Delta A(0)^2\rangle\att = \frac{{\langle{WEIGHT} "
        rf"\, \Delta A(0)^2\rangle\Poi}}{{\langle{WEIGHT}\rangle\Poi}}",
        "The counterpart of Eq. (38). The weight counts the positions along each of the four axes.",
        _TWO,
        kind=DEFINITION,
    ),
    Entry(
        49,
        STEP,
        "The mean product of set sizes",
        r"\langle|B_1| \cdots |B_k|\rangle = \prod_{r=1}^k \langle|B_r|\rangle + "
        r"\sum_{r<s} \langle|B_r \cap B_s|\rangle \prod_{u\ne r,s} \langle|B_u|\rangle + \cdots "
        r"+ \left\langle|\bigcap_{r=1}^k B_r|\right\rangle",
        "For Poisson sets there is one term for each way to divide the k sets into groups: the "
        "product of the mean sizes of the groups' intersections. We check it for three general "
        "sets.",
        _MOMENTS,
        "set-identity",
        _TWO,
    ),
    Entry(
        50,
        STEP,
        "A product of sizes as a count",
        r"|B_1| \cdots |B_k| = \sum_{i_1=1}^M \cdots "
        r"\sum_{i_k=1}^M \Theta(i_1 \in B_1) \cdots \Theta(i_k \in B_k)",
        "The product counts the ways to pick one of M elements from each set. Sorting them by "
        "which picks coincide proves Eq. (49).",
        _MOMENTS,
        None,
        _TWO,
    ),
    step(
        51,
        "The mean product of steps",
        r"\langle\Delta A(1) \cdots \Delta A(k)\rangle = \left(\frac{2}{N}\right)^k "
        r"\left\{\prod_{r=1}^k b_r + \sum_{r<s} b_{rs} \prod_{u\ne r,s} b_u + \cdots "
        r"+ b_{1\cdots k}\right\}",
        "Eq. (49) for the agents who switch at each step. Each b is the mean number who switch "
        "at all of its steps, as in Table IV. Two slips in the printed subscripts are mended "
        "here: an a for the u, and a stray plus sign in the last.",
        _TWO,
    ),
    step(
        52,
        "The step at t = 2",
        r"\Delta A(2) = \frac{2}{N} \sum_{a<b} \sum_{r=\pm 1} S_{ab}(-r-\Omega_a(2)+\Omega_b(2)) "
        r"\, \delta(\xi_a^3-\xi_b^3-2r)",
        "Eq. (14) on the sequence of Eq. (8), where state 3 is historical and bit 1 wins.",
        _TWO,
    ),
    step(
        53,
        "The step at t = 6",
        r"\Delta A(6) = \frac{2}{N} \sum_{a<b} "
        r"\sum_{r'=\pm 1} S_{ab}(-r'-\Omega_a(2)+\Omega_b(2)+\xi_a^1-\xi_b^1-\xi_a^2+\xi_b^2) "
        r"\, \delta(\xi_a^2-\xi_b^2+2r')",
        "The same where state 2 is historical and bit 0 wins, with the payoffs traced back to t "
        "= 2.",
        _TWO,
        "step-6-formula",
    ),
    Entry(
        54,
        STEP,
        "The agents common to two steps",
        r"b_{26} = \sum_{a<b} \sum_{r=\pm 1} \langle S_{ab}(-r-\Omega_a(2)+\Omega_b(2))\rangle "
        r"\, \delta(\xi_a^3-\xi_b^3-2r) \, \left\{\delta(\xi_a^1-\xi_b^1+2r) "
        r"\delta(\xi_a^2-\xi_b^2+2r) + \delta(\xi_a^1-\xi_b^1) "
        r"\delta(\xi_a^2-\xi_b^2-2r)\right\} = @2",
        "Those whom both Eq. (52) and Eq. (53) select. The value is derived here, with the rest "
        "of Table IV.",
        "mganalytic table IV",
        "b2-b6-b26",
        _TWO,
    ),
    step(
        55,
        "The Poisson mean of the weight, m = 2",
        r"\langle\Delta A(0) [\Delta A(1)+\Delta A(5)] "
        r"\, [\Delta A(4)+\Delta A(6)] \Delta A(2)\rangle\Poi = @0",
        "The denominator of Eq. (48), from Eq. (51) and Table IV.",
        _TWO,
        "poisson-weight-m2",
        RESULT,
    ),
    result(
        56,
        "Kinetic variance, m = 2",
        r"\variance",
        f"Eq. (47) with its averages worked out, for ρ ~ N. {ASSUMES} Its limit as Δ → 0 is "
        "invalid, as the paper says.",
        "m2kinetic",
        _TWO,
    ),
]
