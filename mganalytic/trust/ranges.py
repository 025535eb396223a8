"""A point is judged here against its entry's range, and a value against what is possible."""

from collections import defaultdict
from dataclasses import replace
from math import inf, log2, nan

from mganalytic import catalogue
from mganalytic.catalogue.entry import Biases, Entry
from mganalytic.catalogue.question import Question
from mganalytic.catalogue.variance import dominant_regime
from mganalytic.game.parameters import Point
from mganalytic.game.rules import EXOGENOUS
from mganalytic.notes import IMPOSSIBLE, Note
from mganalytic.render.text import greek
from mganalytic.theory.default.borders import AGENTS_PER_STATE
from mganalytic.trust.own_biases import is_uneven

_ROUNDING = 1e-9


def _known(point: Point) -> dict[str, float]:
    """Return the diversities, rounded so that moving to an odd R does not cross a border."""
    return {name: float(f"{value:.3g}") for name, value in point.approximate().items()}


def zone(m: int, point: Point) -> str:
    """Return the regime that dominates at this point."""
    return dominant_regime(m, _known(point))


def impossible(question: Question, value: float) -> Note | None:
    """Return a warning if no game of so many agents has this value."""
    quantity, N = question.entry.quantity, question.point.N
    least, most = quantity.possible(N or inf)
    if N is None or AGENTS_PER_STATE * 2**question.memory > N:
        least = min(least, 0)
    if least - _ROUNDING * abs(least) <= value <= most + _ROUNDING * abs(most):
        return None
    side = f"more than {most:.3g}" if value > most else f"less than {least:.3g}"
    return Note(IMPOSSIBLE, f"This value is impossible: here ${quantity.label}$ cannot be {side}.")


def broken_bound(entry: Entry, m: int, point: Point) -> str | None:
    """Return a phrase that says which bound of the entry's range this point breaks, if any."""
    sparse = point.N is not None and AGENTS_PER_STATE * 2**m > point.N
    if sparse and not entry.takes_alpha and m <= entry.dense_up_to:
        return (
            f"Outside the range of the paper's regimes, which needs $N ≥ {AGENTS_PER_STATE} × 2^m$ "
            "so that the strategies are dense"
        )
    known = _known(point)
    for bound in entry.holds(m):
        if bound.name in known and not bound.holds(known[bound.name]):
            symbol = greek(bound.name)
            return (
                f"Outside the {entry.regime} regime's range, which needs ${symbol} "
                f"{bound.relation} {bound.limit:g}$ (here ${symbol} = {known[bound.name]:.3g}$)"
            )
    return None


def out_of_range(question: Question) -> Note | None:
    """Return a warning if the point is outside the range, naming the regime that fits."""
    m, point = question.memory, question.effective
    if (broken := broken_bound(question.entry, m, point)) is None:
        return None
    others = catalogue.serving(question.quantity, question.rules.traits)
    here, widest = zone(m, point), question.entry.quantity.widest
    tried = (name for name in (here, widest, *others) if name in others and name != question.regime)
    fits = next((name for name in tried if in_range(as_regime(question, name))), None)
    advice = f"the {fits} regime fits here" if fits else "no other regime fits, so use simulate"
    dense = AGENTS_PER_STATE * 2**m <= (point.N or inf)
    if dense and here in others and here != question.regime and others[here].if_neglected:
        advice = f"{others[here].if_neglected}, and {advice}"
    return Note("out-of-range", f"{broken}: {advice}.")


def _alpha(question: Question) -> float:
    point = question.point
    if question.m is None or not point.N:
        return float(point.alpha or nan)
    return 2**question.memory / point.N


def failure(question: Question) -> Note | None:
    """Return a warning if the point lies where the result is known to fail."""
    if not question.entry.failures:
        return None
    point = question.effective
    known = defaultdict(lambda: nan, point.approximate(), m=question.memory, alpha=_alpha(question))
    known |= {
        "N": point.N or nan,
        "s": question.rules.s,
        "exogenous": question.rules.traits >= EXOGENOUS,
    }
    known["uneven"] = is_uneven(question.rules.bias, 2**question.memory, point.N)
    if question.m is None and point.alpha and point.N:
        known["m"] = log2(point.alpha * point.N)
    for region in question.entry.failures:
        if region.applies(known):
            return Note("out-of-range", region.text)
    return None


def as_regime(question: Question, regime: str) -> Question:
    """Return the question as it would be, had this regime been named."""
    return replace(question, regime=regime, method="midpoint", by_default=False, cells=None)


def below_transition(question: Question) -> bool:
    """Return whether the question fixes α, and α is below α_c."""
    from mganalytic.theory.mean_field.both_phases import FieldPoint

    return FieldPoint(question.m, question.point, step=True).above is False


def answers(question: Question) -> bool:
    """Return whether the question would get a result, and no refusal."""
    entry, point = question.entry, question.point
    if question.memory > entry.reach.most or (question.m is None and not entry.takes_alpha):
        return False
    if point.name and not point.value and not entry.takes_zero:
        return False
    if (
        entry.biases is Biases.ODD
        and point.name == "R"
        and not point.swept
        and point.value % 2 == 0
    ):
        return False
    if entry.sample_needs_R and question.sampled and point.bias() is None:
        return False
    return not (entry.above_transition and below_transition(question))


def in_range(question: Question) -> bool:
    """Return whether the question gets a result, inside its range and clear of its failures."""
    if not answers(question) or broken_bound(question.entry, question.memory, question.effective):
        return False
    return failure(question) is None
