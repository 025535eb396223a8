"""A sweep is drawn on matplotlib axes, with a curve for each value of whatever else varies.

Axes that hold curves keep their meaning. A later sweep is drawn against their x, or refused.
"""

import re
import warnings
from collections.abc import Mapping, Sequence
from math import isfinite, nan
from typing import TYPE_CHECKING, Any, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError, ValidityWarning, require
from mganalytic.render import curves
from mganalytic.render.curves import DOUBTFUL, DrawnCurve
from mganalytic.render.text import Math, greek

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each axis's label, and how other people's labels name it.
_AXES = {
    "m": ("memory $m$", "m|[Mm]emory( size)?"),
    "N": ("agents $N$", "N|([Nn]umber of )?[Aa]gents"),
    "alpha": (r"complexity $\alpha = 2^m/N$", "α|alpha|[Cc]omplexity"),
    "R": ("randomness $R$", "R|[Rr]andomness"),
    "rho": (r"diversity $\rho = R/N$", "ρ|rho|[Dd]iversity"),
    "Delta": (r"step size $\Delta$", "Δ|[Dd]elta|[Ss]tep size"),
}
_DIVERSITIES = ("R", "rho", "Delta")
_RESIDUALS = "theory/games − 1"
_LOG_FROM = 20  # the ratio of the largest value to the least


class Plotted(NamedTuple):
    """One point to plot has its options as `asked`, the coordinates `used`, and its value.

    A value that is not finite leaves a gap. A `calibrated` one uses a number fitted to games.
    """

    asked: Mapping[str, Any]
    used: Mapping[str, float]
    value: float
    error: float | None
    trusted: bool = True
    calibrated: bool = False


def axis_label(title: str, symbol: Math) -> str:
    """Return the label of a quantity's axis, such as 'wealth spread W'."""
    return f"{title.lower()} {f'${symbol.latex}$' if '_' in symbol else symbol}"


def draw(
    points: Sequence[Plotted],
    *,
    label: str,
    source: str,
    ax: "Axes | None",
    x: str | None,
    style: Mapping[str, Any],
) -> "Axes":
    """Draw the points as curves on `ax`, or on new axes, and return the axes.

    `label` names the y axis, `source` names the curves, and `style` goes to matplotlib. The source
    'theory' is drawn as lines, and any other as points.
    """
    require("matplotlib", "all", "plot()")
    if not any(isfinite(point.value) for point in points):
        raise InputError("there are no numbers to plot")
    if ax is not None and (other := {curve.y for curve in curves.on(ax)} - {label}):
        raise InputError(
            f"the y axis shows the {_bare(other.pop())}, not the {_bare(label)}; plot on new "
            "axes, or on ax.twinx()"
        )
    x = _across(points, _counts(points), ax, x)
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    if lost := sum(not isfinite(point.used[x]) for point in points):
        text = f"{greek(x)} is infinite at {lost} of the points, which are left out."
        warnings.warn(text, ValidityWarning, stacklevel=3)
    before, series = curves.on(ax), _series(points, x)
    for facts, members in series.items():
        calibrated = any(point.calibrated for point in members)
        curve = DrawnCurve.of(facts, source, x, label, calibrated)
        _draw_series(ax, curve, members, style, len(series) == 1)
    _label_axes(ax, _AXES[x][0], label)
    _scale_axes(ax, before, x)
    curves.name_all(ax)
    return ax


def draw_residuals(ax: "Axes", residuals: Sequence[Plotted]) -> None:
    """Draw theory/games − 1 in a panel under `ax`, whose last curves are those same games.

    Each series of residuals has the colour and the marker of its games.
    """
    below, drawn = _panel_below(ax), curves.on(ax)
    x = drawn[-1].x
    for facts, members in _series(residuals, x).items():
        ours = DrawnCurve.of(facts, "simulation", x, drawn[-1].y, False)
        same = (c for c in reversed(drawn) if (c.source, c.facts) == (ours.source, ours.facts))
        line = next(same).line
        across, up, errors = zip(*((p.used[x], p.value, p.error) for p in members), strict=True)
        looks = {"color": line.get_color(), "marker": line.get_marker(), "linestyle": "none"}
        below.errorbar(across, up, errors, markersize=line.get_markersize(), capsize=2, **looks)


def _panel_below(ax: "Axes") -> "Axes":
    """Return the panel of residuals, which takes the lowest part of the axes' room when new."""
    for other in ax.get_shared_x_axes().get_siblings(ax):
        if other.get_label() == _RESIDUALS and other.get_gridspec() is ax.get_gridspec():
            return other
    room = ax.get_subplotspec()
    if room is None:
        raise InputError("the residuals need axes that were made by subplots()")
    grid = room.subgridspec(2, 1, height_ratios=(2, 1), hspace=0.04)
    ax.set_subplotspec(grid[0])
    below = ax.figure.add_subplot(grid[1], sharex=ax, label=_RESIDUALS)
    below.set(xlabel=ax.get_xlabel(), ylabel=_RESIDUALS)
    below.axhline(0, color="0.5", linewidth=0.8)
    ax.figure.align_ylabels([ax, below])
    ax.tick_params(labelbottom=False)
    ax.xaxis.label.set_visible(False)
    return below


def _counts(points: Sequence[Plotted]) -> dict[str, int]:
    """Return the number of values that each option takes."""
    return {name: len({point.asked.get(name) for point in points}) for name in points[0].asked}


def _series(points: Sequence[Plotted], x: str) -> dict[tuple[tuple[str, Any], ...], list[Plotted]]:
    """Return the points of each curve in the order of x, under the options that it holds fixed.

    A point at an infinite x is left out, and so is a curve without any finite value.
    """
    driver, series = _driver(x, _counts(points)), dict[Any, list[Plotted]]()
    for point in points:
        if isfinite(point.used[x]):
            facts = tuple((name, value) for name, value in point.asked.items() if name != driver)
            series.setdefault(facts, []).append(point)
    return {
        facts: sorted(members, key=lambda point: point.used[x])
        for facts, members in series.items()
        if any(isfinite(point.value) for point in members)
    }


def _bare(label: str) -> str:
    return re.sub(r" \$.*", "", label)


def _across(
    points: Sequence[Plotted], counts: Mapping[str, int], ax: "Axes | None", typed: str | None
) -> str:
    """Return the coordinate to plot against: the axes' own, the one typed, or the most varied."""
    spellings = {name.lower(): name for name in _AXES}
    x = None if typed is None else spellings[inputs.choice("x", typed, spellings)]
    sharing = [] if ax is None else ax.get_shared_x_axes().get_siblings(ax)
    there = next((curve.x for axes in sharing for curve in curves.on(axes)), None)
    title = next(filter(None, (axes.get_xlabel() for axes in sharing)), "")
    if there and x not in (None, there):
        raise InputError(f"the x axis shows {there}, not {x}; leave out x, or plot on new axes")
    chosen = there or x or _meant_by(title)
    given = [name for name in reversed(list(counts)) if name in _AXES]
    if chosen is None:
        if not given:
            raise InputError("these results have no parameter to plot against")
        chosen = "alpha" if counts.get("alpha", 1) > 1 else max(given, key=counts.__getitem__)
        if title:
            text = f"The x axis is labelled {title!r}, but this is drawn against {greek(chosen)}."
            warnings.warn(f"{text} Pass x to choose.", ValidityWarning, stacklevel=4)
    elif any(chosen not in point.used for point in points):
        why = "so it cannot be the x axis" if x else "which the x axis shows; plot on new axes"
        raise InputError(f"these parameters do not fix {chosen}, {why}")
    return chosen


def _meant_by(title: str) -> str | None:
    """Return the coordinate that a label such as 'diversity' or 'ρ = R/N' plainly names, if any."""
    words = " ".join(re.sub(r"[$\\,]", " ", title.partition("=")[0]).split())
    for name, (_, spellings) in _AXES.items():
        if re.fullmatch(rf"(({spellings}) ?)+", words):
            return name
    return None


def _driver(x: str, counts: Mapping[str, int]) -> str | None:
    """Return the option that moves a point along x. The other options tell the curves apart."""
    if x in counts:
        return x
    sizes = ["alpha", "N", "m"] if "alpha" in counts or x not in _DIVERSITIES else ["N"]
    for names in (_DIVERSITIES if x in _DIVERSITIES else (), sizes):
        if varied := [name for name in names if counts.get(name, 1) > 1]:
            return max(varied, key=counts.__getitem__)
    return None


def _label_axes(ax: "Axes", across: str, up: str) -> None:
    """Label the axes that have no label yet. A twin's x axis is hidden, so its host is labelled."""
    for axes in curves.overlaid(ax):
        axes.set_xlabel(axes.get_xlabel() or across)
    ax.set_ylabel(ax.get_ylabel() or up)


def _is_wide(values: Sequence[float]) -> bool:
    return bool(values) and min(values) > 0 and max(values) >= _LOG_FROM * min(values)


def _scale_axes(ax: "Axes", before: Sequence[DrawnCurve], x: str) -> None:
    """Make an axis logarithmic once its values span much, but never so that a zero is hidden."""
    scales = [(ax.get_xscale, ax.set_xscale), (ax.get_yscale, ax.set_yscale)]
    for axis, (scale, set_scale) in enumerate(scales):
        old, new = (
            [value for curve in drawn for value in curve.line.get_data()[axis] if isfinite(value)]
            for drawn in (before, curves.on(ax))
        )
        if _is_wide(new) and not _is_wide(old) and (axis or x != "m"):
            set_scale("log")
        elif scale() == "log" and min(new, default=1) <= 0:
            set_scale("symlog", linthresh=min(filter(None, map(abs, new)), default=1))
            ax.autoscale_view()


def _looks(curve: DrawnCurve, values: Sequence[float], has_marker: bool) -> dict[str, Any]:
    """Return the line or marker of a curve. A value of a theory that has no neighbour is a ring."""
    if curve.source != "theory":
        return {"marker": curve.marker, "markersize": 4, "linestyle": "none"}
    known = [False, *map(isfinite, values), False]
    lone = [i for i in range(len(values)) if known[i : i + 3] == [False, True, False]]
    rings = {"marker": curve.marker, "markerfacecolor": "none", "markevery": lone}
    return {"linestyle": curve.dashes} | (rings if lone and not has_marker else {})


def _draw_series(
    ax: "Axes", curve: DrawnCurve, members: Sequence[Plotted], typed: Mapping[str, Any], alone: bool
) -> None:
    """Draw one curve, with its error bars, and a cross on each value that has a warning."""
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    # A later spelling of a setting, such as the user's `ls`, replaces an earlier one.
    style = {
        k: v for item in typed.items() for k, v in normalize_kwargs(dict([item]), Line2D).items()
    }
    colour, curve.look = curves.colour_and_look(curve, ax)
    across = [point.used[curve.x] for point in members]
    up = [point.value if isfinite(point.value) else nan for point in members]
    style = {"color": colour} | _looks(curve, up, "marker" in style) | style
    if any(point.error is not None for point in members):
        errors = [point.error or 0 if isfinite(point.value) else 0 for point in members]
        style.setdefault("capsize", 2)
        bars = ax.errorbar(across, up, errors, **style)
        curve.attach(bars.lines[0], bars, style.get("label"), alone)
    else:
        (line,) = ax.plot(across, up, **style)
        curve.attach(line, line, style.get("label"), alone)
    doubtful = [(p.used[curve.x], p.value) for p in members if isfinite(p.value) and not p.trusted]
    if doubtful:
        named = any(DOUBTFUL in x.get_legend_handles_labels()[1] for x in curves.overlaid(ax))
        marks: dict[str, Any] = {"s": 14, "marker": "x", "color": "0.25", "linewidths": 0.7}
        ax.scatter(*zip(*doubtful, strict=True), zorder=3, label="" if named else DOUBTFUL, **marks)
