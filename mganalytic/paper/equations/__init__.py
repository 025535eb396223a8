"""`equation` gives the paper's equations by number. Their list loads no SymPy."""

import re
from typing import TYPE_CHECKING

from mganalytic import inputs
from mganalytic.errors import InputError
from mganalytic.paper.equations.index import Index
from mganalytic.paper.sections import CONTENTS

if TYPE_CHECKING:
    from mganalytic.paper.equations.numbered import Numbered


def _read_number(number: int | str) -> int:
    typed = inputs.as_text(number)
    found = re.fullmatch(
        r"(?:eq(?:n|uation)?\.?)? *(?:\( *([0-9]{1,9}) *\)|([0-9]{1,9})(?:\.0)?)", typed.lower()
    )
    if not found or int(found[1] or found[2]) not in CONTENTS:
        raise InputError(
            f"there is no equation {typed[:40]!r}: give one number from 1 to {len(CONTENTS)}, "
            "or none for the list"
        )
    return int(found[1] or found[2])


def equation(number: int | str | None = None, *, explain: bool = False) -> "Numbered | Index":
    """Return the paper's equation of this number, or the list of all 70 if no number is given.

    A result is derived, and a step is checked. With `explain`, the equation is shown with its
    working from the earlier equations that it `uses`.

    >>> equation("Eq. (69)").expr
    sqrt(rho)*(sqrt(2) + 2)
    """
    if number is None:
        if explain:
            raise InputError("--explain needs the number of an equation")
        return Index()
    chosen = _read_number(number)
    from mganalytic.paper.equations.numbered import numbered

    return numbered(chosen, explain)
