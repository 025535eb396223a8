"""Every result can turn itself into each output format, by the methods of this base class."""

import io
import json
import pickle
from typing import Any, ClassVar, Self

from mganalytic import inputs
from mganalytic.render.tex import page

FORMATS = ("text", "latex", "json", "markdown", "csv")
BARE = "bare"  # in place of a format: LaTeX with no room for notes


class Digits(float):
    """JSON and CSV write this float with the digits of its `text`, be they more or fewer."""

    text: str

    def __new__(cls, text: str) -> Self:
        self = super().__new__(cls, text)
        self.text = text
        return self

    def __getnewargs__(self) -> tuple[Any]:
        return (self.text,)

    def __str__(self) -> str:
        return self.text


def as_data(value: Any) -> Any:
    """Return a value for `to_dict`: a sentence loses its marks, since YAML takes no kind of str."""
    return str(value) if isinstance(value, str) else value


def to_json(value: Any, indent: str = "") -> str:
    """Return `value` as JSON, with each short, flat list or object on one line."""
    if isinstance(value, Digits):
        return value.text
    if not isinstance(value, dict | list | tuple):
        return json.dumps(value, allow_nan=False)
    inner = indent + "  "
    if isinstance(value, dict):
        items = [f"{json.dumps(key)}: {to_json(item, inner)}" for key, item in value.items()]
        opening, closing, members = "{", "}", list(value.values())
    else:
        items = [to_json(item, inner) for item in value]
        opening, closing, members = "[", "]", list(value)
    if all(not isinstance(x, dict | list | tuple) and len(str(x)) < 30 for x in members):
        return opening + ", ".join(items) + closing
    return f"{opening}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closing}"


def _product(*factors: Any) -> Any:
    from sympy import Mul

    return Mul(*factors, evaluate=False)


class _Pickler(pickle.Pickler):
    """This pickler keeps (a + b)/32 as it is. SymPy would multiply it out in the copy."""

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, Renderable):
            return object.__reduce_ex__(thing, pickle.DEFAULT_PROTOCOL)
        if getattr(type(thing), "is_Mul", False) is True:
            return _product, thing.args
        return NotImplemented


class Renderable:
    """A subclass defines `to_dict`, and a method `_<format>` for each other format it offers."""

    _formats: ClassVar[tuple[str, ...]] = FORMATS

    def to_dict(self) -> Any:
        """Return the data that the JSON format holds."""
        raise NotImplementedError

    def render(
        self,
        format: str = "text",
        *,
        bare: bool = False,
        width: float | str | None = None,
        label: str | None = None,
    ) -> str:
        """Return what the command line prints for `--format`.

        LaTeX fits `width`: 'page', 'column' or a number of points. `bare` gives only the
        mathematics or the tabular, and `label` a numbered equation or a float with that label.
        """
        format = inputs.choice("format", format, self._formats)
        target = page.read_page(format, bare, width, label)
        if target is None:
            return getattr(self, "_" + format)()
        with page.fitting(target):
            return page.finished(getattr(self, "_" + format)(), target)

    def _json(self) -> str:
        return to_json(self.to_dict())

    def _asides(self, format: str) -> list[str]:
        """Return the notes that the command line adds on standard error in this format."""
        return []

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        stream = io.BytesIO()
        _Pickler(stream).dump(self)
        return pickle.loads, (stream.getvalue(),)

    def __repr__(self) -> str:
        return self.render()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.render())


def asides(result: Renderable, format: str) -> list[str]:
    """Return the result's notes for which this format has no place."""
    return result._asides(format)  # noqa: SLF001
