"""A sweep on matplotlib axes: one series for each value of whatever else was varied."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from mganalytic import inputs
from mganalytic.errors import InputError, require
from mganalytic.render.text import Math, greek

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each axis's label, and the options that move a point along it.
_AXES = {
    "m": ("memory $m$", ("m",)),
    "N": ("agents $N$", ("N", "alpha", "m")),
    "alpha": (r"complexity $\alpha = 2^m/N$", ("alpha", "m", "N")),
    "R": ("randomness $R$", ("R", "rho", "Delta", "N")),
    "rho": (r"diversity $\rho = R/N$", ("R", "rho", "Delta", "N")),
    "Delta": (r"step size $\Delta$", ("R", "rho", "Delta", "N")),
}
_LOG_FROM = 20  # the ratio of the largest value to the least
_MOST_IN_LEGEND = 16
_DOUBTFUL = "has a warning"


class Plotted(NamedTuple):
    """`asked` holds the options as they were given, and `used` the coordinates that they fix."""

    asked: Mapping[str, Any]
    used: Mapping[str, float]
    value: float
    error: float | None
    trusted: bool = True


def axis_label(title: str, symbol: Math) -> str:
    return f"{title.lower()} {f'${symbol.latex}$' if '_' in symbol else symbol}"


def _across(points: Sequence[Plotted], x: str | None) -> tuple[str, list[str]]:
    """The coordinate to plot against, and the options that tell the series apart."""
    counts = {name: len({point.asked.get(name) for point in points}) for name in points[0].asked}
    varied = [name for name, count in counts.items() if count > 1]

    def longest(names: Sequence[str]) -> str | None:
        return max(
            reversed([x for x in varied if x in names]), key=counts.__getitem__, default=None
        )

    if x is None:
        given = [name for name in counts if name in _AXES]
        x = longest(["alpha"]) or longest(given) or given[-1]
    else:
        spellings = {name.lower(): name for name in _AXES}
        x = spellings[inputs.choice("x", x, spellings)]
    if any(x not in point.used for point in points):
        raise InputError(f"these parameters do not fix {x}, so it cannot be the x axis")
    driver = x if x in varied else longest(_AXES[x][1])
    return x, [name for name in varied if name != driver]


def _named(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{greek(name)} = {value if isinstance(value, int) else format(float(value), '.4g')}"


def _is_wide(values: Sequence[float]) -> bool:
    return min(values) > 0 and max(values) >= _LOG_FROM * min(values)


def draw(
    points: Sequence[Plotted],
    *,
    label: str,
    source: str,
    ax: "Axes | None",
    x: str | None,
    style: Mapping[str, Any],
) -> "Axes":
    """`label` names the y axis, and `source` the series; `style` is for matplotlib."""
    require("matplotlib", "all", "plot()")
    if not points:
        raise InputError("there are no numbers to plot")
    x, series_names = _across(points, x)
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    series: dict[str, list[Plotted]] = {}
    for point in sorted(points, key=lambda point: point.used[x]):
        name = ", ".join(_named(option, point.asked[option]) for option in series_names)
        series.setdefault(name, []).append(point)
    for name, members in series.items():
        # The same series drawn before, from another source, lends its colour.
        lent = [{"color": line.get_color()} for line in ax.lines if line.get_gid() == f"mg {name}"]
        settings = {"label": f"{name}, {source}" if name else source, **next(iter(lent), {})}
        _draw_series(ax, x, members, f"mg {name}", settings | dict(style))
    ax.set(xlabel=_AXES[x][0], ylabel=label)
    if x != "m" and _is_wide([point.used[x] for point in points]):
        ax.set_xscale("log")
    if _is_wide([point.value for point in points]):
        ax.set_yscale("log")
    if 1 < len(ax.get_legend_handles_labels()[1]) <= _MOST_IN_LEGEND:
        ax.legend(fontsize="small")
    return ax


def _draw_series(
    ax: "Axes", x: str, members: Sequence[Plotted], identity: str, style: dict[str, Any]
) -> None:
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    # A later spelling of a setting, such as the user's `ls`, replaces an earlier one.
    style = {
        k: v for item in style.items() for k, v in normalize_kwargs(dict([item]), Line2D).items()
    }
    if len(members) == 1:
        style.setdefault("marker", "o")
    across, up = [point.used[x] for point in members], [point.value for point in members]
    if any(point.error is not None for point in members):
        errors = [point.error or 0 for point in members]
        style.setdefault("capsize", 2)
        line = ax.errorbar(across, up, errors, **style).lines[0]
    else:
        (line,) = ax.plot(across, up, **style)
    line.set_gid(identity)
    if doubtful := [(point.used[x], point.value) for point in members if not point.trusted]:
        named = _DOUBTFUL in ax.get_legend_handles_labels()[1]
        marks: dict[str, Any] = {"s": 14, "marker": "x", "color": "0.25", "linewidths": 0.7}
        ax.scatter(
            *zip(*doubtful, strict=True), zorder=3, label="" if named else _DOUBTFUL, **marks
        )
