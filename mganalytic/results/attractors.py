"""What `attractors` returns."""

from dataclasses import dataclass
from typing import Any

from mganalytic.game import sequences as de_bruijn
from mganalytic.game.sequences import States
from mganalytic.render.table import Table, Tabular
from mganalytic.render.text import paragraph

_LONGEST_COUNT_BITS = 13_000  # JSON readers refuse integers of over 4300 digits


@dataclass(frozen=True, repr=False)
class Attractors(Tabular):
    """The `count` of sequences at memory `m`, and those that were asked for."""

    m: int
    count: int
    sequences: list[States] | None = None
    seed: int | None = None

    @property
    def conjugates(self) -> list[States] | None:
        """For each sequence, the one with the roles of 0 and 1 exchanged."""
        return self.sequences and [de_bruijn.conjugate(sequence) for sequence in self.sequences]

    def _count(self) -> int | str:
        bits = self.count.bit_length()
        return self.count if bits <= _LONGEST_COUNT_BITS else f"2**{bits - 1}"

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {"m": self.m, "count": self._count()}
        if self.sequences is not None:
            data["sequences"] = [list(sequence) for sequence in self.sequences]
        return data if self.seed is None else data | {"seed": self.seed}

    def _table(self) -> Table:
        if self.sequences is None:
            return Table(["m", "count"], [[self.m, self._count()]])
        numbers = {sequence: number for number, sequence in enumerate(self.sequences, 1)}
        rows = [
            [number, " ".join(map(str, sequence)), numbers.get(de_bruijn.conjugate(sequence), "")]
            for number, sequence in enumerate(self.sequences, 1)
        ]
        return Table(["sequence", "historical states", "conjugate"], rows)

    def _text(self) -> str:
        if self.sequences is None:
            return str(self._count())
        total = self.count if self.count < 10**12 else f"2^{self.count.bit_length() - 1}"
        drawn = "" if self.seed is None else f", drawn uniformly with seed {self.seed}"
        lines = [f"{len(self.sequences)} of the {total} attractor sequences at m = {self.m}{drawn}"]
        for number, states, partner in self._table().rows:
            pair = f"  (conjugate of {partner})" if partner else ""
            lines.append(paragraph(f"{states}{pair}", f"{number}: "))
        return "\n".join(lines)
