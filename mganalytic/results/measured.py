"""The table of measured errors, and how to read it between and beyond its points.

`accuracy.csv` has one row for each simulated game and one column for each result. A cell such as
`-36/2` says that theory/simulation − 1 was −36%, give or take 2%. With `?` for a margin, the gap is
at least that wide. Nothing here enters a value: the table only says how far to trust one.
"""

import csv
from functools import cache
from pathlib import Path

from mganalytic.joint.gaps import Gap, Grid, Site, with_memory

TABLE = Path(__file__).with_name("accuracy.csv")


@cache
def rows() -> dict[Site, dict[str, str]]:
    text = TABLE.read_text(encoding="utf-8")
    return {
        Site(row["payoff"], int(row["m"]), int(row["N"]), int(row["R"])): row
        for row in csv.DictReader(text.splitlines())
    }


@cache
def _grid(payoff: str, m: int) -> Grid:
    return Grid([site for site in rows() if site[:2] == (payoff, m)])


@cache
def gaps(column: str) -> dict[Site, Gap]:
    cells = ((site, row[column].split("/")) for site, row in rows().items() if row.get(column))
    return {
        site: Gap(int(error) / 100, int(margin.strip("?") or 0) / 100, margin != "?", site)
        for site, (error, margin) in cells
    }


@cache
def _longest_memory(column: str, payoff: str) -> int:
    return max((site.m for site in gaps(column) if site.payoff == payoff), default=0)


def look_up(column: str, site: Site) -> Gap | None:
    """The error of one result at any site, or None if no game nearby was measured."""
    m, known = min(site.m, _longest_memory(column, site.payoff)), gaps(column)
    if not m:
        return None
    around = list(_grid(site.payoff, m).around(site if m == site.m else with_memory(site, m)))
    found = [(weight, known[near]) for near, weight, _ in around if near in known]
    total = sum(weight for weight, _ in found)
    if not total:
        return None
    error = sum(weight * gap.error for weight, gap in found) / total
    # The more the neighbours disagree, the less a straight line between them can be trusted.
    margin = sum(weight * (gap.margin + abs(gap.error - error) / 2) for weight, gap in found)
    measured = m == site.m and all(
        inside and near in known and known[near].measured for near, _, inside in around
    )
    return Gap(error, margin / total, measured, max(found)[1].nearest)
