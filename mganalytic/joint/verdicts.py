"""Judging a theoretical value by simulated games."""

from mganalytic.joint.gaps import Gap

PASS, KNOWN_GAP, FAIL = "pass", "known-gap", "fail"
OUTSIDE, UNSETTLED = "outside", "unsettled"

TOLERANCE = 0.1
STANDARD_ERRORS = 3


def allowed(error: float) -> float:
    """The largest relative difference that passes, given its standard `error`."""
    return TOLERANCE + STANDARD_ERRORS * error


def _explains(gap: Gap, difference: float, error: float) -> bool:
    """Whether the difference is the one on record, so that a wrong formula cannot hide in it."""
    slack = gap.margin + STANDARD_ERRORS * error
    if gap.measured:
        return abs(difference - gap.error) <= slack
    # Away from where it was measured, a gap may have closed by any amount.
    return difference * gap.error > 0 and abs(difference) <= abs(gap.error) + slack


def verdict(difference: float, error: float, gap: Gap | None) -> str:
    """Judge theory/simulation − 1, with its standard `error` and any `gap` measured before.

    >>> verdict(0.12, 0.01, None), verdict(0.14, 0.01, None)
    ('pass', 'fail')
    """
    within = abs(difference) <= allowed(error)
    if gap is None or abs(difference) <= TOLERANCE or not _explains(gap, difference, error):
        return PASS if within else FAIL
    # Few games allow much, but that must not pass a gap that many games have established.
    established = gap.measured and abs(gap.error) - gap.margin > TOLERANCE
    if within and not established:
        return PASS
    return KNOWN_GAP if gap.bound > TOLERANCE else FAIL
