"""Eqs. (49) to (51) of Sec. V give the mean of a product of overlapping Poisson counts."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from math import prod
from typing import Any

import sympy as sp
from sympy.utilities.iterables import multiset_partitions

from mganalytic.paper.notation.formulas import Cases, Meanings, notation, same
from mganalytic.paper.notation.signs import (
    curly,
    dots,
    each,
    frac,
    mean,
    product_over,
    r,
    rounded,
    sum_over,
)
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    holds,
    line,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.symbolic.symbols import Delta, N

Group = tuple[int, ...]

_LESSON = "lesson 6"
s, u, labels = sp.symbols("s u labels")  # `labels` lists what r, s and u run over
_order = sp.Symbol("k")
_sizes = sp.Symbol(r"|B_1| \cdots |B_k|")
_size = notation("|B_{#0}|", lambda *group: group)
_overlap = notation(r"|B_{#0} \cap B_{#1}|", lambda *group: group)
_common_to_all = sp.Symbol(r"|\bigcap_{r=1}^k B_r|")
_steps = sp.Symbol(r"\Delta A(1) \cdots \Delta A(k)")
_b_of_all = sp.Symbol(r"b_{1\cdots k}")
b_of_one, b_of_two = notation("b_{#0}"), notation("b_{#0#1}")


def choices(*indices: sp.Symbol) -> Cases:
    """Return the cases in which these indices take rising values from the labels."""
    size = len(indices)
    return lambda at: (dict(zip(indices, x, strict=True)) for x in combinations(at[labels], size))


_over_sets = product_over("_{r=1}^k", choices(r))
over_two = sum_over("_{r<s}", choices(r, s))
_over_the_rest = product_over(
    r"_{u\ne r,s}", each(u, lambda at: [x for x in at[labels] if x not in (at[r], at[s])])
)


@cache
def _unwritten(order: int) -> list[list[Group]]:
    """Return the ways to group the sets that the dots stand for in Eqs. (49) and (51)."""
    ways = (list(map(tuple, groups)) for groups in multiset_partitions(order))
    return [groups for groups in ways if 1 < len(groups) < order - 1]


def _sharing(order: int, common: Callable[[Group], Any]) -> Meanings:
    """Return the meanings for three or more sets, given the mean size `common` to each group."""
    everything = tuple(range(order))
    return {
        _order: order,
        labels: everything,
        mean: common,
        _common_to_all: everything,
        dots: sum(prod(map(common, groups)) for groups in _unwritten(order)),
        b_of_one: lambda *group: common(group),
        b_of_two: lambda *group: common(group),
        _b_of_all: common(everything),
    }


class Counts:
    """Sums of independent Poisson counts of agents, such as the steps or the gaps.

    A key of `types` says what one agent adds to each sum, and its value is the number of types of
    agent who add that. Every type has the mean size `size`, which is a multiple of Δ.
    """

    def __init__(self, types: Counter[Group], size: sp.Expr) -> None:
        self.types, self._size = types, sp.QQ[Delta].from_sympy(size)
        self._cumulant = cache(self._sum_over_types)

    def _sum_over_types(self, sums: Group) -> Any:
        return self._size * sum(n * prod(x[i] for i in sums) for x, n in self.types.items())

    def cumulant(self, *sums: int) -> sp.Expr:
        """Return the joint cumulant of these sums: what Eq. (49) calls a mean intersection."""
        return self._cumulant(sums).as_expr(Delta)

    def moment(self, *sums: int) -> sp.Expr:
        """Return the mean product of three or more of the sums, by Eq. (49)."""
        at = _sharing(len(sums), lambda group: self._cumulant(tuple(sums[i] for i in group)))
        return right(49, at).as_expr(Delta)

    def averaging(self, symbols: Sequence[sp.Symbol]) -> Callable[[sp.Expr], Any]:
        """Return the Poisson mean of a polynomial in these symbols, which stand for the sums."""
        return lambda x: sum(
            n * self.moment(*Counter(dict(enumerate(powers))).elements())
            for powers, n in sp.Poly(x, *symbols).terms()
        )


def _by_generating_function(order: int) -> bool:
    """Differentiate the generating function of so many sets, and compare with Eq. (49)."""
    regions = [x for size in range(order) for x in combinations(range(order), size + 1)]
    _, *symbols = sp.ring(f"z:{order}, x:{len(regions)}", sp.ZZ)
    z, means = symbols[:order], dict(zip(regions, symbols[order:], strict=True))
    exponent: Any = sum(x * (prod(z[i] for i in region) - 1) for region, x in means.items())
    factor: Any = exponent**0  # each derivative is this factor times the generating function
    for variable in z:
        factor = factor.diff(variable) + factor * exponent.diff(variable)
    at = _sharing(order, lambda group: sum(x for y, x in means.items() if set(group) <= set(y)))
    return bool(right(49, at) == factor.subs([(variable, 1) for variable in z]))


@work(
    49,
    lambda: sp.Eq(
        mean(_sizes),
        _over_sets(mean(_size(r)))
        + over_two(mean(_overlap(r, s)) * _over_the_rest(mean(_size(u))))
        + dots
        + mean(_common_to_all),
    ),
    "There is one term for each way to divide the $k$ sets into groups. The term is the product, "
    "over the groups, of the mean number of elements common to the sets of a group.",
    _LESSON,
    uses=(),
    checked="symbolic",
)
def _mean_product_of_sizes() -> Working:
    yield assumption(
        "The sets cut each other into regions, as in a Venn diagram. The numbers of elements in "
        "the regions are independent Poisson counts. Let $x_j$ be the mean of region $j$."
    )
    yield Step(
        "Write the generating function",
        "A Poisson count $n$ with the mean $x$ has $⟨z^n⟩ = exp(x(z − 1))$. Let each set $B_r$ "
        "have a variable $z_r$. The regions are independent, so their generating functions "
        "multiply:",
        line(r"\left\langle\prod_r z_r^{|B_r|}\right\rangle", "e^K"),
        line("K", r"\sum_j x_j \left(\prod_{r \in j} z_r - 1\right)"),
        "The last product is over the sets that contain region $j$.",
    )
    yield Step(
        "Differentiate",
        "Differentiate once by each $z_r$, and set them all to 1. The left side becomes the mean "
        "product of the sizes. On the right, each derivative either brings down a new factor from "
        "the exponent, or acts on a factor that is already there. So there is one term for each "
        "way to divide the sets into groups.",
    )
    yield Step(
        "Read off a factor",
        "The derivative of $K$ by the variables of one group is the sum of $x_j$ over the regions "
        "that lie in all of that group's sets. That is the mean size of their intersection, which "
        "is also called their joint cumulant.",
    )
    yield Verification(
        "SymPy differentiates the generating function for three and for four sets, with a symbol "
        "for the mean of every region.",
        all(map(_by_generating_function, (3, 4))),
    )


def _picks(at: Meanings) -> Iterator[Meanings]:
    """Yield each way to pick an element for every set. A set lists 0 or 1 for each element."""
    for inside in product(*at[_sets]):
        yield {_inside: lambda place, x=inside: x[place - 1], dots: prod(inside[1:-1])}


_sets, _inside = sp.Symbol("sets"), notation(r"\Theta(i_{#0} \in B_{#0})")
_over_picks = sum_over(r"_{i_1=1}^M \cdots \sum_{i_k=1}^M", _picks)


@work(
    50,
    lambda: sp.Eq(_sizes, _over_picks(_inside(1) * dots * _inside(_order))),
    "The product of the sizes counts the ways to pick one element from each set. Sorting those "
    "ways by which picks coincide is the paper's proof of Eq. (49).",
    _LESSON,
    uses=(),
    checked="exhaustive",
)
def _product_as_count() -> Working:
    yield Step(
        "Count each set",
        "Let there be $M$ elements in all, and let $Θ$ of a statement be 1 if it is true and 0 if "
        "it is not. The size of $B_r$ is the sum over all elements $i_r$ of $Θ(i_r ∈ B_r)$. "
        "Multiply $k$ such sums, each with its own index.",
    )

    def agrees(sets: tuple[tuple[int, ...], ...]) -> bool:
        return holds(50, {_order: len(sets), _sizes: prod(map(sum, sets)), _sets: sets})

    yield Verification(
        "We try every choice of two sets from three elements, and of three sets from two.",
        all(
            agrees(sets)
            for elements, order in ((3, 2), (2, 3))
            for sets in product(product((0, 1), repeat=elements), repeat=order)
        ),
    )


@work(
    51,
    lambda: sp.Eq(
        mean(_steps),
        rounded(frac(2, N)) ** _order
        * curly(
            _over_sets(b_of_one(r))
            + over_two(b_of_two(r, s) * _over_the_rest(b_of_one(u)))
            + dots
            + _b_of_all
        ),
    ),
    "This is Eq. (49) for the sets of agents who switch at each step. Each $b$ is the mean number "
    "who switch at all of its steps, as in Table IV. We have mended two slips in the printed "
    "subscripts: an $a$ in place of the $u$, and a stray plus sign in the last term.",
    "mganalytic variance --m 2 --regime kinetic --explain",
    uses=(49,),
    checked="symbolic",
)
def _mean_product_of_steps() -> Working:
    yield assumption(
        "The numbers of agents of each type are independent Poisson counts. Let $B_r$ be the set "
        "of agents who switch at step $r$. Each region of these sets is a union of types, so "
        "Eq. (49) applies."
    )
    yield Step(
        "Change the units",
        "Each agent who switches moves the historical component by $2/N$, so $ΔA(r) = 2|B_r|/N$. "
        "Multiply Eq. (49) by one such factor for each step, and write $b$ for the mean size of an "
        "intersection.",
    )
    cases = [_sharing(order, lambda group: sp.Symbol(f"b{group}")) for order in (3, 4)]
    yield Verification(
        "With a symbol for each $b$, this is $(2/N)^k$ times Eq. (49), for three and four steps.",
        all(same(right(51, at), (2 / N) ** at[_order] * right(49, at)) for at in cases),
    )


def mean_product_of_steps(times: Group, common: Callable[..., sp.Expr]) -> sp.Expr:
    """Return Eq. (51) for the steps at these times, given the mean number `common` to any set."""
    return right(51, _sharing(len(times), lambda group: common(*(times[i] for i in group))))
