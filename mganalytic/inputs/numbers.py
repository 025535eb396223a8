"""Typed numbers and names are read exactly, and without `eval` or `sympify`."""

import re
import secrets
import warnings
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from typing import Any, SupportsFloat

from mganalytic.errors import InputError, LimitError

Number = str | SupportsFloat

# The exponent is capped because Fraction would otherwise build 10**999999999.
_DECIMAL = r"[+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:e[+-]?\d{1,4})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.IGNORECASE | re.ASCII)
_FORMULA = re.compile(r"\^|\*|√|π|sqrt|\bpi\b|\w\(|\d ?[x×] ?\d")
_LONGEST = 1100
_MOST_SEED = 2**128 - 1
_ROUNDED = (
    "An irrational argument is rounded to 16 digits. For an exact value, leave it out and "
    "substitute it in the result's expr."
)


def as_text(value: object) -> str:
    """Return a value as it would be typed: 0.1 becomes '0.1', and not its binary expansion."""
    try:
        return str(value).strip().replace("−", "-")
    except ValueError:  # Python will not print an integer of over 4300 digits
        return "a number of thousands of digits"


def refusal(option: str, takes: str, value: object) -> str:
    """Return the message that says what an option takes, and what it was given."""
    text = as_text(value)
    return f"--{option} takes {takes}, not {text if len(text) <= 40 else text[:37] + '...'!r}"


def rational(option: str, value: Number, takes: str) -> Fraction:
    """Read an integer, a decimal or a fraction.

    >>> [str(rational("rho", typed, "a number")) for typed in (0.1, " 1/10 ", "1e-1")]
    ['1/10', '1/10', '1/10']
    """
    text = as_text(value)
    if isinstance(value, str) and "," in text:
        raise InputError(
            refusal(option, takes, value) + ": a comma is ambiguous, so write 0.5 or 1023"
        )
    match = _NUMBER.fullmatch(text) if len(text) <= _LONGEST else None
    if match is None and (number := _evaluated(value)):
        return Fraction(repr(number))
    if match is None and isinstance(value, str) and _FORMULA.search(text):
        raise InputError(refusal(option, takes, value) + ": work it out first, as a decimal")
    if match is None and getattr(value, "free_symbols", None) and hasattr(value, "is_number"):
        raise InputError(refusal(option, takes, value) + ": leave it out for a formula")
    if match is None or Decimal(match[2] or 1) == 0:
        raise InputError(refusal(option, takes, value))
    return Fraction(Decimal(match[1])) / Fraction(Decimal(match[2] or 1))


def _evaluated(value: Any) -> float | None:
    """Return the float of a real number that does not print as one, such as SymPy's √2."""
    symbolic = hasattr(value, "is_number")
    if not (symbolic or isinstance(getattr(value, "value", None), float)):
        return None
    with suppress(TypeError, ValueError, OverflowError):
        if isfinite(number := float(value)) and not getattr(value, "is_Number", False):
            if symbolic:
                warnings.warn(_ROUNDED, stacklevel=1)
            return number
    return None


def is_zero(value: Number) -> bool:
    """Return whether a typed value is the number 0."""
    try:
        return rational("", value, "") == 0
    except InputError:
        return False


def short(limit: int) -> str:
    """Return a limit as a person would write it: 1e15, and not fifteen zeros."""
    digits = str(abs(limit))
    if len(digits) > 5 and digits[:-1].rstrip("0") == "1":
        power = f"{'-' if limit < 0 else ''}1e{len(digits) - 1}"
        return power if digits[-1] == "0" else f"{power} + {digits[-1]}"
    return str(limit)


def integer(option: str, value: Number, least: int, most: int, instead: str = "") -> int:
    """Read a whole number; `instead` is the advice for one past the limit."""
    takes = f"a whole number from {short(least)} to {short(most)}"
    number = rational(option, value, takes)
    if number > most:
        raise LimitError(refusal(option, takes, value) + (f"; {instead}" if instead else ""))
    if number.denominator != 1 or number < least:
        raise InputError(refusal(option, takes, value))
    return int(number)


def seed(value: Number | None, default: int | None = None) -> int:
    """Read a seed; without one, use the `default`, or else draw one."""
    if value is not None:
        return integer("seed", value, 0, _MOST_SEED)
    return secrets.randbits(32) if default is None else default


def odd(option: str, number: int, why: str) -> int:
    """Return an odd number as it is, and refuse an even one by naming its two odd neighbours."""
    if number % 2 == 0:
        raise InputError(
            f"--{option} must be odd, {why}: use {number - 1} or {number + 1}, not {number}"
        )
    return number


def refuse_thousands(option: str, typed: str) -> None:
    """No item of a list is written 023, so there the comma before it sets off thousands."""
    if found := re.search(r"(?<![\d.])[1-9]\d{0,2}(?:,0\d\d)+(?!\d)", typed):
        raise InputError(
            f"--{option}: a comma parts the items of a list, so write {found[0]} without one, as "
            f"{found[0].replace(',', '')}"
        )


def integers(option: str, value: str | Iterable[Number], most: int) -> tuple[int, ...]:
    """Read a list such as '2,-1,0,3'."""
    if isinstance(value, str):
        refuse_thousands(option, value)
        value = re.split(r"\s*,\s*|\s+", value.strip().strip("()[]").strip())
    if not isinstance(value, Iterable):
        raise InputError(refusal(option, "whole numbers such as 2,-1,0,3", value))
    return tuple(integer(option, item, -most, most) for item in value)


def choice(option: str, value: object, names: Iterable[str]) -> str:
    """Read one of `names`, in any case."""
    known = list(names)
    name = as_text(value).lower()
    if name not in known:
        listed = " or ".join(filter(None, [", ".join(known[:-1]), known[-1]]))
        raise InputError(refusal(option, listed, value))
    return name
