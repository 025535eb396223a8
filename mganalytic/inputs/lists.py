"""An option may take many values: a Python collection, or a list or range as people type it."""

import re
from collections.abc import Callable, Iterable, Mapping, Set, Sized
from decimal import Context, Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_SWEEP

Value = TypeVar("Value")
Numbers = Number | Iterable[Number]

_SPACED_DIGITS = 12
_GROUPED = r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|[1-9]\d{0,2}(?:\.\d{3})+,\d+"
_DECIMAL_COMMA = r"\d+,\d+(?:e[+-]?\d+)?"


class Values(NamedTuple, Generic[Value]):
    """An option's values are counted before any is read, so that too many are refused at once.

    `many` is true even of a list of one, and `spaced` of a range.
    """

    size: int
    read: Callable[[], list[Value]]
    many: bool = False
    spaced: bool = False


def too_many(count: int | str, most: int = MAX_SWEEP, what: str = "a sweep") -> LimitError:
    """Return the error that refuses a sweep of more points than its limit."""
    return LimitError(f"{what} is limited to {most} points, and this has {count}; split it up")


def values(
    option: str,
    typed: Any,
    one: Callable[[Any], Value],
    span: Callable[[list[str]], Values[Value]],
    whole: bool,
) -> Values[Value]:
    """Read `one` value, a list of them, or a range, whose parts go to `span`.

    `whole` says that the option takes whole numbers, so that a comma is no decimal point.
    """
    if isinstance(typed, str) and "," not in typed and ":" in typed:
        return span(inputs.as_text(typed).split(":"))
    items = _typed_items(option, typed, whole) if isinstance(typed, str) else _items(option, typed)
    if items is None:
        value = one(typed)
        return Values(1, lambda: [value])
    if not items:
        raise InputError(f"--{option} takes at least one value, not an empty list")

    def read() -> list[Value]:
        found = []
        for place, item in enumerate(items, 1):
            try:
                found.append(one(item))
            except InputError as error:
                raise type(error)(f"{error} (item {place} of {len(items)})") from None
        return found

    return Values(len(items), read, many=True)


def _items(option: str, typed: Any) -> list[Any] | None:
    dimensions = getattr(typed, "ndim", None)
    if dimensions == 0 or isinstance(typed, bytes | bytearray) or not isinstance(typed, Iterable):
        return None
    if isinstance(typed, Set | Mapping) or dimensions not in (None, 1):
        raise InputError(
            f"--{option} takes a flat list of values in order, not this {type(typed).__name__}"
        )
    if hasattr(typed, "to_numpy"):  # pandas would widen a float32, and so spoil its digits
        typed = typed.to_numpy()
    items = list(islice(typed, MAX_SWEEP + 1))
    if len(items) > MAX_SWEEP:
        raise too_many(
            len(typed) if isinstance(typed, Sized) and not isinstance(typed, range) else "more"
        )
    return items


def _typed_items(option: str, typed: str, whole: bool) -> list[str] | None:
    text = inputs.as_text(typed)
    bare = text[1:-1] if text[:1] + text[-1:] in ("[]", "()") else text
    if "," not in bare and bare == text:
        return None
    items = [item.strip() for item in bare.strip().removesuffix(",").split(",")]
    if bare == text and len(text) <= 40:
        as_one = None
        if re.fullmatch(_GROUPED, text):
            european = "." in text.partition(",")[0]
            as_one = text.replace(".", "").replace(",", ".") if european else text.replace(",", "")
        if not whole and re.fullmatch(_DECIMAL_COMMA, text, re.IGNORECASE):
            as_one = " or ".join(filter(None, [text.replace(",", "."), as_one]))
        if as_one:
            raise InputError(
                f"--{option} {text} is ambiguous, because of its comma: write {as_one} for one "
                f"number, or end with a comma for a list, as in --{option} {text},"
            )
    if ":" in text:
        raise InputError(
            f"--{option} takes a list with commas or a range with colons, but not both; write a "
            "number with no comma, as 1023 or 0.5"
        )
    if not text.endswith(","):  # which says that every comma parts two items
        inputs.refuse_thousands(option, bare)
        if _mixes_commas(bare, whole):
            raise InputError(
                f"--{option} has commas that may lie inside its numbers: write those as 0.5 or "
                "1023, or end with a comma if each comma parts two items"
            )
    return items


def _mixes_commas(text: str, whole: bool) -> bool:
    """Return whether a list looks like '0,1,0,5', '0,01,1', '0,5, 1,5' or '255, 1,101'."""
    if not whole and re.search(r"\d,0\d|,0,\d", text):
        return True
    inside = _GROUPED if whole else rf"{_GROUPED}|{_DECIMAL_COMMA}"
    parts = re.split(r",\s+|\s*;\s*|\s+", text)
    return len(parts) > 1 and any(re.fullmatch(inside, part) for part in parts)


def log_spaced(
    option: str,
    parts: list[str],
    end: Callable[[str], Fraction],
    rounded: Callable[[Fraction], Value],
) -> Values[Value]:
    """Return the values of FIRST:LAST:POINTS. The ends stay as typed; the rest have 12 digits."""
    typed, takes = ":".join(parts), f"a sweep as FIRST:LAST:POINTS, with 2 to {MAX_SWEEP} points"
    if len(parts) != 3:
        raise InputError(inputs.refusal(option, takes, typed))
    first, last = map(end, parts[:2])
    count = inputs.rational(option, parts[2], takes)
    if count > MAX_SWEEP:
        raise LimitError(inputs.refusal(option, takes, typed))
    if count.denominator != 1 or count < 2:
        raise InputError(inputs.refusal(option, takes, typed))
    intervals = int(count) - 1

    def read() -> list[Value]:
        wide, narrow = Context(prec=40), Context(prec=_SPACED_DIGITS)
        here, ratio = (wide.divide(x.numerator, x.denominator) for x in (first, last / first))
        step = wide.power(ratio, wide.divide(1, intervals))
        inner: list[Decimal] = []
        for _ in range(intervals - 1):
            here = wide.multiply(here, step)
            inner.append(narrow.plus(here))
        return [rounded(x) for x in (first, *map(Fraction, inner), last)]

    return Values(intervals + 1, read, many=True, spaced=True)
