"""This package derives our own value for each result that the paper prints, section by section.

Each module's `VALUES` has a function under each of the audit's names, so that one result can be
derived without the rest.
"""

from importlib import import_module
from typing import Any

_MODULES = {
    "II": "game",
    "III": "multinomial",
    "IV": "scaling",
    "V": "kinetic",
    "VI": "fickle",
    "VII": "transient",
    "VIII": "transient",
    "IX": "discussion",
}


def derive(section: str, name: str) -> Any:
    """Return our own value for the claim of this name, from its section's module."""
    return import_module(f"{__name__}.{_MODULES[section]}").VALUES[name]()
