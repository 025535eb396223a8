"""These steps explain the average of a user's polynomial, by intersections of sets of agents."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, product

import sympy as sp

from mganalytic.explain import shared_steps
from mganalytic.explain.kinetic import gaps, polynomials
from mganalytic.explain.shared_steps import indexed, listed
from mganalytic.game.sequences import count_sequences
from mganalytic.inputs.polynomials import Polynomial, Term
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Cell, Table
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import Delta, rational
from mganalytic.theory.derivation import Derivation, Sequences
from mganalytic.theory.kinetic.averages import Intersection, Sets, TermByTerm

_MOST_GROUPS = 40  # rows of the table of cumulants
_MOST_INTERSECTIONS = 3  # in one cell of a table
_MOST_TERMS = 6
_SYMBOLS = {"S": "S_t", "G": "G_μ", "F": "F"}


def definitions(found: Derivation[TermByTerm], polynomial: Polynomial) -> Iterator[str]:
    """Yield sentences that say what was averaged, and over which sequences."""
    summed = found.working
    if not polynomials.is_short(polynomial):
        yield polynomials.definition(polynomial)
    if said := [
        f"${_SYMBOLS[x]}$ is {polynomials.MEANINGS[x]}" for x in polynomials.letters(polynomial)
    ]:
        yield "; ".join(said) + "."
    if summed.m > 1:
        yield _which_sequences(summed)


def remarks(found: Derivation[TermByTerm]) -> Iterator[str]:
    """Yield a remark if the average rests on the midpoint approximation."""
    summed = found.working
    if summed.m > 1 and summed.gaps and summed.method == "midpoint":
        yield "A gap is taken as the mean of its state's two steps, which fails as $Δ → 0$."


def _which_sequences(summed: TermByTerm) -> str:
    total = count_sequences(summed.m)
    if len(summed.sequences) > 1:
        every = "both" if total == 2 else f"all {total}"
        return f"The average is over {every} attractor sequences."
    ((number, states),) = summed.sequences.items()
    which = f"The average is on sequence {number} of {total}"
    return f"{which}, whose states from $t = 0$ are {listed(states)}."


def _name(sets: Intersection) -> str:
    """Return the b( ) that stands for the mean size of an intersection."""
    parts = (str(i) if letter == "S" else indexed("B", i) for letter, i in sets)
    return f"b({','.join(parts) or 'all'})"


def _in_rows(parts: list[str], sign: str) -> list[Math]:
    """Return a long list or sum, broken into the cells of a column."""
    starts = range(0, len(parts), _MOST_INTERSECTIONS)
    rows = [sign.join(parts[start : start + _MOST_INTERSECTIONS]) for start in starts]
    return [Math(row + sign.rstrip()) for row in rows[:-1]] + [Math(rows[-1] if rows else "0")]


def _groups(summed: TermByTerm) -> Iterator[Term]:
    """Yield every group of factors that some term holds, once each and the smallest first."""
    wholes = [Counter(term + summed.gaps) for term in summed.terms or [()]]
    level: set[Term] = {()}
    while level:
        level = {
            tuple(sorted((*group, name)))
            for group, whole in product(level, wholes)
            if Counter(group) <= whole
            for name in whole
            if group.count(name) < whole[name]
        }
        yield from sorted(level)


def _set_steps(summed: TermByTerm, sets: Sets) -> list[Step]:
    """Return the steps that count the intersections and make the cumulants from them."""
    groups = list(islice(_groups(summed), _MOST_GROUPS + 1))
    cumulants = {group: sets.cumulant(group) for group in groups[:_MOST_GROUPS]}
    by_size: dict[sp.Expr, list[str]] = {}
    for each in sorted(set().union(*cumulants.values()), key=lambda x: (len(x), x)):
        by_size.setdefault(sets.mean(each), []).append(_name(each))
    sizes: list[list[Cell]] = [
        ["" if i else math(mean), names]
        for mean in sorted(by_size, key=lambda mean: -mean / Delta)
        for i, names in enumerate(_in_rows(by_size[mean], ", "))
    ]
    rows: list[list[Cell]] = []
    for group, parts in cumulants.items():
        terms = [f"{n} {_name(x)}".removeprefix("1 ") for x, n in parts.items()]
        first, *more = _in_rows(terms, " + ")
        total = sp.Add(*(n * sets.mean(x) for x, n in parts.items()))
        rows.append([polynomials.product(group), first, math(total)])
        rows += [["", x, ""] for x in more]
    gap = (
        "A gap is the number who switch at one of its state's steps, plus the number at the other."
        if summed.method == "midpoint"
        else "Let $B$ be the set of agents who add to a state's gap; write $B₀$ for that of state "
        "0. Each adds 2, so the gap is twice their number. When a $B$ stands in the brackets of "
        "$b( )$, only the agents in that set are counted."
    )
    cut = f"Only the first {_MOST_GROUPS} groups are shown." if groups[_MOST_GROUPS:] else ""
    return [
        Step(
            "Count the agents that the steps share",
            "Let $b( )$ be the mean number of agents who switch at every step in the brackets, as "
            "in Eq. (51), and let $b(all)$ be that of all the fickle agents. Each is the sum of "
            "the mean numbers of the classes in that intersection. When the same agents switch "
            "at two steps, we write the earlier time for both. Only the intersections needed "
            "below are listed." + shared_steps.in_paper(summed.m, "Eq. (39)", "Table IV"),
            f"A step's length is twice the number who switch at it. {gap}",
            Table(["mean number", "intersections"], sizes),
        ),
        Step(
            "Multiply out each group of factors",
            "Write each factor as its sets, multiply out, and replace each product of sets by the "
            "mean number in their intersection; call this the group's cumulant. Every set is "
            "part of the fickle agents, so their number as a further factor changes no cumulant. "
            "Empty intersections are left out.",
            Table(["group", "intersections", "cumulant"], rows, cut),
        ),
    ]


def _moment_step(summed: TermByTerm) -> Step:
    """Return the step that takes the Poisson average of the weight and of the first few terms."""
    terms, first = [term for term in summed.terms if term], next(iter(summed.sequences.values()))
    weight = " ΠG" if summed.gaps else ""
    shown: list[Shown] = []
    if summed.gaps:
        shown += gaps.moment_tables(first, summed.method, summed.gaps)
        shown.append(Equation(gaps.WEIGHT, summed.weight))
    for term in terms[:_MOST_TERMS]:
        label = Math(f"⟨{polynomials.product(term)}{weight}⟩_Poi")
        shown += gaps.moment_tables(first, summed.method, term + summed.gaps)
        shown.append(Equation(label, summed.moments[term]))
    if terms[_MOST_TERMS:]:
        shown.append(f"That is {_MOST_TERMS} of the {len(terms)} terms; the others go likewise.")
    return Step(
        "Take the Poisson average of each term",
        "By Eq. (49), the Poisson average of a product is the sum, over all ways to split its "
        "factors into groups, of the product of the groups' cumulants.",
        *shown,
    )


def _polynomial_step(summed: TermByTerm, polynomial: Polynomial) -> Step:
    meanings = {
        "S": f"Let $S$ be {polynomials.MEANINGS['S']}; write $S₀$ for $t = 0$, and so on.",
        "F": f"Let $F$ be {polynomials.MEANINGS['F']}.",
    }
    named = [meanings[x] for x in polynomials.letters(polynomial) if x in meanings]
    rows = [[polynomials.product(term), math(rational(x))] for term, x in polynomial.terms]
    cut = f"Only {_MOST_GROUPS} of the {len(rows)} terms are shown." if rows[_MOST_GROUPS:] else ""
    return Step(
        "Multiply out the polynomial",
        " ".join([*named, "Let $X$ be the polynomial to average. It is the sum of these terms."]),
        Table(["term", "coefficient"], rows[:_MOST_GROUPS] or [[1, 0]], cut),
    )


def average(found: Derivation[TermByTerm], polynomial: Polynomial) -> list[Step]:
    """Return the steps to the average of the user's polynomial."""
    summed, m = found.working, found.working.m
    number, sequence = next(iter(summed.sequences.items()))
    label, several = polynomials.label(polynomial, not summed.gaps), len(summed.sequences) > 1
    if summed.gaps:
        weight = gaps.weight_step(m if several else 1, summed.method)
        combined = " Then divide by $⟨ΠG⟩_Poi$, as in Eq. (38)."
        whole = [Equation(Math("⟨X ΠG⟩_Poi"), summed.total)]
    else:
        over = " It includes the mean over the sequences; the tables are for the first."
        why = "Let $⟨ ⟩_Poi$ be the average over the Poisson numbers." + (over if several else "")
        weight = Step("Leave out the attractor's weight", why)
        combined, whole = "", []
    ends = "At large $Δ$ keep the highest powers of $Δ$, and at small $Δ$ the lowest."
    return [
        shared_steps.rules_step(m),
        shared_steps.sequences_step(Sequences.listed(m, count_sequences(m))),
        Step(
            "Follow the payoffs round a period",
            f"Take sequence {number}. Each row shows $k$ before that step, counted from its value "
            "at $t = 0$, which does not matter: at large $R$ the thresholds are evenly populated.",
            shared_steps.payoff_table(sequence),
        ),
        gaps.gap_step(m, summed.method),
        _polynomial_step(summed, polynomial),
        gaps.classes_step(),
        weight,
        *_set_steps(summed, Sets(sequence, summed.method)),
        _moment_step(summed),
        Step(
            "Combine",
            f"Add up the terms, each times its coefficient.{combined}",
            *whole,
            Equation(label, found.expr),
        ),
        *([shared_steps.Limits(label, found.limits, ends)] if found.limits else []),
    ]
