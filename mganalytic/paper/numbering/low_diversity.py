"""Secs. III and IV, Eqs. (25) to (34): the multinomial and scaling regimes."""

from mganalytic.paper.numbering.entry import RESULT, result, step

_ONE, _TWO = (("variance", m, "multinomial") for m in (1, 2))
_SCALING = ("variance", 1, "scaling")
_STEP = r"\sqrt{\frac{2}{\pi R}}"
_POWER = r"R+1+2\sum_{\nu\ne\mu}|k_\nu|"
_MEAN = r"\frac{1}{D} \sum_{\mu=0}^{D-1}"
_QUADRATURE = (
    " We check Eqs. (33) and (34) together against our series, to 12 digits at m = 1 and ρ = 1/20."
)

ENTRIES = [
    step(
        25,
        "The position when each payoff is 0 or ±1",
        rf"A^\mu(t) = k_\mu \angular (\cos \theta)^{{{_POWER}}} = k_\mu c_{{{_POWER}}}",
        "Eq. (23) for the payoffs of an attractor at small R, where c(n) = 2^(−n) C(n, n/2). We "
        "check it by counting agents at m = 2.",
        _ONE,
        "unit-position",
    ),
    result(
        26,
        "Multinomial variance, m = 1",
        r"\variance",
        "Eq. (10) averaged over the four attractors of Table I, for R ≪ N. Here c(n) = 2^(−n) "
        "C(n, n/2).",
        "multinomial-variance-m1",
        _ONE,
    ),
    result(
        27,
        "Multinomial variance, m = 2",
        r"\variance",
        "Eq. (10) averaged over the sixteen attractors of Table III, for R ≪ N. Here c(n) = "
        "2^(−n) C(n, n/2).",
        "multinomial-variance-m2",
        _TWO,
    ),
    step(
        28,
        "The mean step at large R",
        r"\langle\Delta A^\mu(t)\rangle = @0 \sgn A^\mu(t)",
        "The limit of Eq. (22), for the historical state μ. It no longer depends on the payoffs.",
        _SCALING,
        "scaling-steps",
        RESULT,
    ),
    step(
        29,
        "Motion along one axis at a time",
        rf"\Delta A^\mu(t) = -\delta_{{\mu,\mu^*(t)}} {_STEP} \sgn A^\mu(t)",
        "At large R, Eq. (24) vanishes. So while many agents switch together, a step has one "
        "length and moves only the historical component.",
        _SCALING,
        "scaling-steps",
    ),
    step(
        30,
        "The cell that holds an attractor",
        rf"-{_STEP} < A^\mu(0) [2\sigma(t_\mu)-1] < 0",
        "Both visits to a state must reverse its component, which therefore stays within one "
        "step of zero. Here t_μ is the time of the first visit.",
        _SCALING,
    ),
    step(
        31,
        "The two values of a component",
        rf"{_STEP} \start \quad \text{{and}} \quad {_STEP} \left\{{\start - 1\right\}}",
        "Whole steps are taken from the starting value until only its fractional part is left. "
        "The component then hops between these two values.",
        _SCALING,
    ),
    step(
        32,
        "The scaling function as an average",
        rf"f(\rho) = \left\langle {_MEAN} \left\{{\left[\start\right]^2 - \start "
        rf"+ \frac{{1}}{{2}}\right\}} - \left\{{{_MEAN} \left[\start "
        r"- \frac{1}{2}\right]\right\}^2 \right\rangle",
        "Eq. (10) for the values of Eq. (31), in units of a squared step, averaged over the "
        "starts. The variance is σ²/N = f(ρ)/(2πρ).",
        _SCALING,
    ),
    step(
        33,
        "The scaling function from two moments",
        r"f(\rho) = \left(1-\frac{1}{D}\right) \left\langle\left[\start\right]^2\right\rangle "
        r"+ \frac{1}{D} \left\langle\start\right\rangle^2",
        "Eq. (32) simplified, since the components start independently." + _QUADRATURE,
        _SCALING,
        "f-integral",
    ),
    step(
        34,
        "The moments of the fractional part",
        r"\left\langle\left[\start\right]^n\right\rangle = \int_0^1 d\xi "
        r"\left[\sum_{r=-\infty}^{\infty} \frac{e^{-\frac{(r+\xi)^2}{\pi\rho}}}{\sqrt{\pi^2 "
        r"\rho}}\right] \xi^n",
        "A component starts as a Gaussian of variance 1/N, which is wrapped here on to one step."
        + _QUADRATURE,
        _SCALING,
        "f-integral",
    ),
]
