"""This module reads a typed polynomial, exactly, and without `eval` or `sympify`."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError, LimitError

if TYPE_CHECKING:
    from sympy.polys.rings import PolyElement, PolyRing

Term = tuple[str, ...]  # the names of its factors, sorted, with repeats

MAX_DEGREE = 12
MAX_TERMS = 2000

_LONGEST = 50_000  # characters
_DEEPEST = 100  # brackets, signs and powers within each other
_MOST_PRODUCTS = 100_000  # of two terms, in multiplying out
_MOST_DIGITS = 100  # above or below the bar of a coefficient
_TOKEN = r"(?:[0-9][0-9_]*\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\w+|\*\*|\S"
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789" * 2)
_SIGNS = {"**": "^", "·": "*", "×": "*"}


class Polynomial(NamedTuple):
    """A polynomial has `tokens` as they were typed, and `terms` multiplied out, highest first."""

    tokens: tuple[str, ...]
    terms: tuple[tuple[Term, Fraction], ...]

    def __str__(self) -> str:
        return re.sub(r"(?<=[^-+*/^(eE])([-+])", r" \1 ", "".join(self.tokens))


def polynomial(typed: object, names: Sequence[str], described: str) -> Polynomial:
    """Return the polynomial in these `names` that some text, or a SymPy expression, spells out.

    An error says which names are allowed in the words `described`.

    >>> found = polynomial("(x+1)**2 / 2", ["X"], "X")
    >>> str(found), [(term, str(number)) for term, number in found.terms]
    ('(X + 1)^2/2', [(('X', 'X'), '1/2'), (('X',), '1'), ((), '1/2')])
    """
    import sympy as sp  # late, since --help reads the limits above

    text = inputs.as_text(typed.as_expr() if hasattr(typed, "as_expr") else typed)
    spelled = {name.lower(): name for name in names} | _SIGNS
    tokens = tuple(spelled.get(token.lower(), token) for token in _tokens(text))
    ring = sp.ring(list(map(sp.Symbol, names)), sp.QQ, sp.grlex)[0]
    terms = []
    for powers, number in _Reader(tokens, ring, described).whole().terms():
        factors = (name for name, power in zip(names, powers, strict=True) for _ in range(power))
        terms.append(
            (tuple(sorted(factors)), Fraction(int(number.numerator), int(number.denominator)))
        )
    return Polynomial(tokens, tuple(terms))


def _tokens(text: str) -> list[str]:
    """Return the numbers, names and signs of the text, with raised and lowered digits undone."""
    if len(text) > _LONGEST:
        raise LimitError(f"the polynomial is limited to {_LONGEST} characters; split it up")
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda power: f"^{power[0].translate(_DIGITS)} ", text)
    text = re.sub("(?<=[A-Za-z])[₀-₉]+", lambda index: index[0].translate(_DIGITS), text)
    found = list(re.finditer(_TOKEN, text))
    for token in found:
        after = text[token.end() : token.end() + 2]
        if token[0][0] in ".0123456789" and re.fullmatch("·[0-9]", after):
            raise InputError(
                "a raised dot between two numbers could be a decimal point or a product: "
                "write . or * in place of it"
            )
    return [token[0] for token in found]


def _checked(found: "PolyElement") -> "PolyElement":
    """Return a polynomial unchanged, unless it has too many terms or too long a number."""
    if len(found) > MAX_TERMS:
        raise _too_long()
    if any(max(abs(x.numerator), x.denominator) > 10**_MOST_DIGITS for x in found.values()):
        raise LimitError(f"a number in the polynomial is limited to {_MOST_DIGITS} digits")
    return found


def _too_long() -> LimitError:
    return LimitError(
        f"the polynomial is limited to {MAX_TERMS} terms, once multiplied out; split it up"
    )


def _degree(found: "PolyElement") -> int:
    return max(map(sum, found.itermonoms()), default=0)


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(
            f"the polynomial is limited to degree {MAX_DEGREE}; for higher moments of a gap or of "
            "F, use the distribution command"
        )


def _inverse(divisor: "PolyElement") -> "PolyElement":
    """Return one over the divisor, which must be a number other than zero."""
    if not divisor.is_ground:
        raise InputError("this is not a polynomial: only a number can divide")
    if not divisor:
        raise InputError("the polynomial divides by zero")
    return divisor.ring(1 / divisor.LC)


class _Reader:
    """A reader parses a sum of products of signed powers, and does the algebra in a SymPy `ring`.

    Each of `_sum`, `_product`, `_power` and `_atom` reads one such thing from the tokens left.
    """

    def __init__(self, tokens: Sequence[str], ring: "PolyRing", described: str) -> None:
        self._left, self._ring, self._described = ["", *reversed(tokens)], ring, described
        self._names = {str(x): x for x in ring.gens}
        self._products = 0

    def whole(self) -> "PolyElement":
        """Return the polynomial that all the tokens make."""
        total = self._sum(0)
        self._close("")
        return total

    def _take(self, *wanted: str) -> str | None:
        """Remove and return the next token, if it is one of these."""
        return self._left.pop() if self._left[-1] in wanted else None

    def _close(self, end: str) -> None:
        """Remove the token that must `end` a sum, or else raise an error that names the fault."""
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

    def _sum(self, depth: int) -> "PolyElement":
        total = self._product(depth)
        while sign := self._take("+", "-"):
            term = self._product(depth)
            total = total + term if sign == "+" else total - term
        return _checked(total)

    def _product(self, depth: int) -> "PolyElement":
        total = self._power(depth)
        while sign := self._take("*", "/"):
            factor = self._power(depth)
            total = self._times(total, factor if sign == "*" else _inverse(factor))
        return total

    def _power(self, depth: int) -> "PolyElement":
        if depth > _DEEPEST:
            raise LimitError(f"the polynomial is limited to {_DEEPEST} levels of brackets")
        if sign := self._take("+", "-"):
            return self._times(self._ring(int(sign + "1")), self._power(depth + 1))
        base = self._atom(depth)
        if not self._take("^"):
            return base
        exponent = self._power(depth + 1)
        power = exponent.LC
        if not exponent.is_ground or power.denominator != 1 or (power < 0 and _degree(base)):
            raise InputError("this is not a polynomial: a power must be 0, 1, 2 and so on")
        _check_degree(_degree(base) * int(power.numerator))
        if abs(power) > 4 * _MOST_DIGITS:
            raise LimitError(f"a power of a number is limited to {4 * _MOST_DIGITS}")
        total = self._ring.one
        for _ in range(abs(power.numerator)):
            total = self._times(total, base if power > 0 else _inverse(base))
        return total

    def _atom(self, depth: int) -> "PolyElement":
        token = self._left.pop()
        if token == "(":
            inside = self._sum(depth + 1)
            self._close(")")
            return inside
        if token in self._names:
            return self._names[token]
        if token.isidentifier():
            fault = "no function" if self._left[-1] == "(" else "no name"
            raise InputError(f"a polynomial has {fault} {token[:20]!r}: use {self._described}")
        try:
            number = inputs.rational("", token, "")
        except InputError:
            raise self._misplaced(token) from None
        return _checked(self._ring(self._ring.domain(number.numerator, number.denominator)))

    def _times(self, left: "PolyElement", right: "PolyElement") -> "PolyElement":
        """Return a product, refusing it beforehand if it would pass a limit."""
        _check_degree(_degree(left) + _degree(right))
        self._products += len(left) * len(right)
        if self._products > _MOST_PRODUCTS:
            raise _too_long()
        return _checked(left * right)
