"""Each curve in a picture remembers what it shows, so that all of them can be told apart."""

from collections import Counter
from collections.abc import Iterable, Sequence
from colorsys import hsv_to_rgb
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from mganalytic.game.rules import Rules
from mganalytic.render.text import greek

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DOUBTFUL = "has a warning"

_PAPERS_GAME = {name: value for name, value in vars(Rules()).items() if value is not None}
_OF_THEORY = ("regime", "method")  # which a simulation lacks, without being another game
_NOUNS = {"payoff": " payoff", "history": " history", "bias": " biases"}
_KEPT_AS = "_mganalytic_curve"
_MOST_IN_LEGEND = 16
_MARKERS = "os^Dv<>ph*"
_DASHES = ("-", "--", "-.", ":")
_GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass
class DrawnCurve:
    """A curve shows the quantity `y` against the coordinate `x`, with the options `facts` fixed."""

    facts: dict[str, Any]
    source: str
    x: str
    y: str
    calibrated: bool = False
    look: int = 0  # the number of its marker and its dashes, which tell it apart without colour
    line: Any = None
    handle: Any = None  # what the legend reads
    title: str = ""  # the user's word for the source
    name: str | None = None  # the last label given here; any other is the user's, and stays

    @classmethod
    def of(
        cls, facts: Iterable[tuple[str, Any]], source: str, x: str, y: str, calibrated: bool
    ) -> Self:
        """Return a curve with these facts, and with the paper's rules wherever they say nothing."""
        given = dict(facts)
        if isinstance(given.get("bias"), tuple):
            given.pop("R", None)  # the user's own law fixes it
        return cls(given | _PAPERS_GAME | given, source, x, y, calibrated)

    @property
    def marker(self) -> str:
        """Return the curve's marker, in matplotlib's terms."""
        return _MARKERS[self.look % len(_MARKERS)]

    @property
    def dashes(self) -> Any:
        """Return the curve's line style. Past matplotlib's four, a dash has more and more dots."""
        dots = self.look - len(_DASHES) + 2
        return _DASHES[self.look] if self.look < len(_DASHES) else (0, (6, 1.5, *(1, 1.5) * dots))

    def attach(self, line: Any, handle: Any, label: str | None, alone: bool) -> None:
        """Keep this record on the drawn line itself, so that the record goes when the line does."""
        self.line, self.handle = line, handle
        setattr(line, _KEPT_AS, self)
        if label is None or not (alone or label[:1] in "_"):
            self.name, self.title = handle.get_label(), label or ""

    def is_same_game(self, other: "DrawnCurve") -> bool:
        """Return whether two curves show one game. A theory that needs no N fits games at any N."""
        ours, theirs = (
            {fact for fact in curve.facts.items() if fact[0] not in _OF_THEORY}
            for curve in (self, other)
        )
        return self.y == other.y and (ours <= theirs or theirs <= ours)


def on(ax: "Axes") -> list[DrawnCurve]:
    """Return the curves that have been drawn on these axes."""
    return [getattr(line, _KEPT_AS) for line in ax.lines if hasattr(line, _KEPT_AS)]


def overlaid(ax: "Axes") -> list["Axes"]:
    """Return these axes and their twins, from the lowest to the topmost."""
    sharing, place = ax.get_shared_x_axes().get_siblings(ax), ax.get_position().bounds
    return [x for x in ax.figure.axes if x in sharing and x.get_position().bounds == place] or [ax]


def colour_and_look(curve: DrawnCurve, ax: "Axes") -> tuple[Any, int]:
    """Return the colour and the look of the same game from another source, or else new ones."""
    drawn = [other for axes in overlaid(ax) for other in on(axes)]
    taken = {other.look for other in drawn if other.source == curve.source}
    for other in drawn:
        if other.look not in taken and other.is_same_game(curve):
            return other.line.get_color(), other.look
    return _new_colour(ax, drawn), max((other.look + 1 for other in drawn), default=0)


def _new_colour(ax: "Axes", drawn: Sequence[DrawnCurve]) -> Any:
    """Return a colour that no curve has: the axes' next, or one from round the colour wheel."""
    from matplotlib.colors import to_hex

    taken = {to_hex(curve.line.get_color()) for curve in drawn}
    for _ in range(len(taken) + 1):
        (probe,) = ax.plot([], [])  # the only public way to the axes' next colour
        probe.remove()
        if to_hex(probe.get_color()) not in taken:
            return probe.get_color()
    return hsv_to_rgb(len(drawn) * _GOLDEN_RATIO % 1, 0.9, 0.55)


def name_all(ax: "Axes") -> None:
    """Name each curve by what sets it apart, which a new one may change for those before it."""
    layers = overlaid(ax)
    drawn = [curve for axes in layers for curve in on(axes)]
    telling, seen = _telling(drawn), Counter[str]()
    for curve in drawn:
        quantity = [curve.y] if any(other.y != curve.y for other in drawn) else []
        name = ", ".join([*quantity, *_described(curve, telling), curve.title or curve.source])
        name += " (calibrated)" if curve.calibrated else ""
        if curve.handle.get_label() == curve.name:
            seen[name] += 1
            curve.name = name if seen[name] == 1 else f"{name} ({seen[name]})"
            curve.handle.set_label(curve.name)
    _show_legend(layers, drawn)


def _telling(drawn: Sequence[DrawnCurve]) -> set[str]:
    """Return the names of the facts in which some curves differ."""

    def differs(name: str) -> bool:
        rivals = [x for x in drawn if name not in _OF_THEORY or x.source == "theory"]
        return len({curve.facts.get(name) for curve in rivals}) > 1

    return set(filter(differs, {name for curve in drawn for name in curve.facts}))


def _described(curve: DrawnCurve, telling: set[str]) -> list[str]:
    """Return the curve's telling facts in words.

    Where the games differ in several rules, each gives only its departures from the paper's.
    """
    facts = {name: x for name, x in curve.facts.items() if name in telling}
    if len(telling & _PAPERS_GAME.keys()) < 2:
        return [_named(*fact) for fact in facts.items()]
    own = [_named(*fact) for fact in facts.items() if fact not in _PAPERS_GAME.items()]
    return [*own, "the paper's game"] if _PAPERS_GAME.items() <= curve.facts.items() else own


def _named(name: str, value: Any) -> str:
    if isinstance(value, str | tuple):
        return (value if isinstance(value, str) else "custom") + _NOUNS.get(name, "")
    return f"{greek(name)} = {value if isinstance(value, int) else format(float(value), '.4g')}"


def _show_legend(layers: Sequence["Axes"], drawn: Sequence[DrawnCurve]) -> None:
    """Show one legend for all the layers. If it would be too long, name each colour only once."""
    handles = [handle for axes in layers for handle in axes.get_legend_handles_labels()[0]]
    if len(handles) > _MOST_IN_LEGEND:
        firsts = {str(curve.line.get_color()): curve for curve in reversed(drawn)}.values()
        repeats = {id(x.handle) for x in drawn} - {id(x.handle) for x in firsts}
        handles = [handle for handle in handles if id(handle) not in repeats]
    handles.sort(key=lambda handle: handle.get_label() == DOUBTFUL)
    if len(handles) > 1 or (handles and any(curve.calibrated for curve in drawn)):
        for legend in filter(None, (axes.get_legend() for axes in layers)):
            legend.remove()
        if len(handles) <= _MOST_IN_LEGEND:
            layers[-1].legend(handles=handles, fontsize="small", handlelength=3)
