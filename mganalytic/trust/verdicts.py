"""A verdict judges a theoretical value by simulated games."""

from mganalytic.trust.measured_errors import Discrepancy

PASS, KNOWN_GAP, FAIL = "pass", "known-gap", "fail"
OUTSIDE, UNSETTLED = "outside", "unsettled"

TOLERANCE = 0.1
STANDARD_ERRORS = 3


def allowed(error: float) -> float:
    """Return the largest relative difference that passes, given its standard `error`."""
    return TOLERANCE + STANDARD_ERRORS * error


def _explains(discrepancy: Discrepancy, difference: float, error: float) -> bool:
    """Return whether the difference is the one on record, so that no wrong formula hides in it."""
    slack = discrepancy.margin + STANDARD_ERRORS * error
    if discrepancy.measured:
        return abs(difference - discrepancy.error) <= slack
    # Away from where it was measured, a discrepancy may have closed by any amount.
    return difference * discrepancy.error > 0 and abs(difference) <= abs(discrepancy.error) + slack


def verdict(difference: float, error: float, discrepancy: Discrepancy | None) -> str:
    """Judge theory/simulation − 1, with its standard `error` and any `discrepancy` measured before.

    >>> verdict(0.12, 0.01, None), verdict(0.14, 0.01, None)
    ('pass', 'fail')
    """
    within = abs(difference) <= allowed(error)
    if (
        discrepancy is None
        or abs(difference) <= TOLERANCE
        or not _explains(discrepancy, difference, error)
    ):
        return PASS if within else FAIL
    # Few games allow much, but that must not pass a discrepancy that many games have established.
    established = discrepancy.measured and abs(discrepancy.error) - discrepancy.margin > TOLERANCE
    if within and not established:
        return PASS
    return KNOWN_GAP if discrepancy.bound > TOLERANCE else FAIL
