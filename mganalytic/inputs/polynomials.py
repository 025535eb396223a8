"""Reading a typed polynomial, exactly, and without `eval` or `sympify`."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError

Term = tuple[str, ...]  # the names of its factors, sorted, with repeats
Terms = dict[Term, Fraction]

MAX_DEGREE = 12
MAX_TERMS = 2000

_LONGEST = 50_000  # characters
_DEEPEST = 100  # brackets, signs and powers within each other
_MOST_PRODUCTS = 100_000  # of two terms, in multiplying out
_MOST_DIGITS = 100  # above or below the bar of a coefficient
_TOKEN = r"(?:[0-9][0-9_]*\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\w+|\*\*|\S"
_AS_PRINTED = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹·×", "0123456789" * 2 + "**")


class Polynomial(NamedTuple):
    """The `tokens` as they were typed, and the `terms` multiplied out, with their coefficients."""

    tokens: tuple[str, ...]
    terms: tuple[tuple[Term, Fraction], ...]

    def __str__(self) -> str:
        return re.sub(r"(?<=[^-+*/^(eE])([-+])", r" \1 ", "".join(self.tokens))


def polynomial(typed: object, names: Sequence[str], described: str) -> Polynomial:
    """Read text, or whatever prints as such, as a SymPy expression does.

    >>> found = polynomial("(x+1)**2 / 2", ["X"], "X")
    >>> str(found), [(term, str(number)) for term, number in found.terms]
    ('(X + 1)^2/2', [(('X', 'X'), '1/2'), (('X',), '1'), ((), '1/2')])
    """
    text = inputs.as_text(typed.as_expr() if hasattr(typed, "as_expr") else typed)
    if len(text) > _LONGEST:
        raise LimitError(f"the polynomial is limited to {_LONGEST} characters; split it up")
    text = re.sub("([⁰¹²³⁴-⁹]+)", r"^\1 ", text).translate(_AS_PRINTED)
    spelled = {name.lower(): name for name in names} | {"**": "^"}
    tokens = tuple(spelled.get(token.lower(), token) for token in re.findall(_TOKEN, text))
    terms = _Reader(tokens, names, described).whole()
    return Polynomial(tokens, tuple(terms.items()))


def _checked(terms: Terms) -> Terms:
    if len(terms) > MAX_TERMS:
        raise _too_long()
    if any(max(abs(x.numerator), x.denominator) > 10**_MOST_DIGITS for x in terms.values()):
        raise LimitError(f"a number in the polynomial is limited to {_MOST_DIGITS} digits")
    return {term: number for term, number in terms.items() if number}


def _too_long() -> LimitError:
    return LimitError(
        f"the polynomial is limited to {MAX_TERMS} terms, once multiplied out; split it up"
    )


def _degree(terms: Terms) -> int:
    return max(map(len, terms), default=0)


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(
            f"the polynomial is limited to degree {MAX_DEGREE}; for higher moments of a gap or of "
            "F, use the distribution command"
        )


def _inverse(terms: Terms) -> Terms:
    if _degree(terms):
        raise InputError("this is not a polynomial: only a number can divide")
    if not terms:
        raise InputError("the polynomial divides by zero")
    return {(): 1 / terms[()]}


class _Reader:
    """A sum of products of signed powers, each method reading one of these from the tokens left."""

    def __init__(self, tokens: Sequence[str], names: Sequence[str], described: str) -> None:
        self._left, self._names, self._described = ["", *reversed(tokens)], names, described
        self._products = 0

    def whole(self) -> Terms:
        terms = self._sum(0)
        self._close("")
        return terms

    def _take(self, *wanted: str) -> str | None:
        return self._left.pop() if self._left[-1] in wanted else None

    def _close(self, end: str) -> None:
        if (found := self._left.pop()) == end:
            return
        if found in ("", ")"):
            raise InputError("the polynomial's brackets do not match")
        if found == "(" or found[0].isalnum():
            raise InputError(f"the polynomial needs * or another sign before {found[:20]!r}")
        raise self._misplaced(found)

    def _misplaced(self, token: str) -> InputError:
        place = f"has {token[:20]!r} out of place" if token else "ends too soon"
        return InputError(
            f"the polynomial {place}: it takes numbers such as 0.5, + - * / ^, round brackets, "
            f"and {self._described}"
        )

    def _sum(self, depth: int) -> Terms:
        total = self._product(depth)
        while sign := self._take("+", "-"):
            for term, number in self._product(depth).items():
                total[term] = total.get(term, 0) + (number if sign == "+" else -number)
        return _checked(total)

    def _product(self, depth: int) -> Terms:
        total = self._power(depth)
        while sign := self._take("*", "/"):
            factor = self._power(depth)
            total = self._times(total, factor if sign == "*" else _inverse(factor))
        return total

    def _power(self, depth: int) -> Terms:
        if depth > _DEEPEST:
            raise LimitError(f"the polynomial is limited to {_DEEPEST} levels of brackets")
        if sign := self._take("+", "-"):
            return self._times({(): Fraction(sign + "1")}, self._power(depth + 1))
        base = self._atom(depth)
        if not self._take("^"):
            return base
        exponent = self._power(depth + 1)
        power = exponent.get((), Fraction(0))
        if _degree(exponent) or power.denominator != 1 or (power < 0 and _degree(base)):
            raise InputError("this is not a polynomial: a power must be 0, 1, 2 and so on")
        _check_degree(_degree(base) * int(power))
        if abs(power) > 4 * _MOST_DIGITS:
            raise LimitError(f"a power of a number is limited to {4 * _MOST_DIGITS}")
        total: Terms = {(): Fraction(1)}
        for _ in range(abs(int(power))):
            total = self._times(total, base if power > 0 else _inverse(base))
        return total

    def _atom(self, depth: int) -> Terms:
        token = self._left.pop()
        if token == "(":
            inside = self._sum(depth + 1)
            self._close(")")
            return inside
        if token in self._names:
            return {(token,): Fraction(1)}
        if token.isidentifier():
            fault = "no function" if self._left[-1] == "(" else "no name"
            raise InputError(f"a polynomial has {fault} {token[:20]!r}: use {self._described}")
        try:
            number = inputs.rational("", token, "")
        except InputError:
            raise self._misplaced(token) from None
        return _checked({(): number})

    def _times(self, left: Terms, right: Terms) -> Terms:
        _check_degree(_degree(left) + _degree(right))
        self._products += len(left) * len(right)
        if self._products > _MOST_PRODUCTS:
            raise _too_long()
        total: Terms = {}
        for first, x in left.items():
            for second, y in right.items():
                term = tuple(sorted(first + second))
                total[term] = total.get(term, 0) + x * y
        return _checked(total)
