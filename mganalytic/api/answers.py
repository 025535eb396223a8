"""From requests to results: refuse what the catalogue does not reach, and derive the rest."""

from collections.abc import Iterator

from mganalytic.api.options import Batch
from mganalytic.catalogue.request import Derivations, Request
from mganalytic.errors import LimitError
from mganalytic.inputs import lists
from mganalytic.inputs.limits import MAX_SAMPLED_SWEEP
from mganalytic.progress import track
from mganalytic.results.answer import Answer
from mganalytic.results.result import Result
from mganalytic.results.sweep import Results
from mganalytic.trust.notes import Note, announce
from mganalytic.trust.placing import Placed, placed
from mganalytic.version import versions


def _answered(where: Placed, derive: Derivations) -> Answer:
    request, moves = where
    found = derive(request)
    return Answer(request, found, moves, None if found.error is None else versions())


def answer(request: Request, derive: Derivations | None = None) -> Answer:
    return _answered(placed(request), derive or Derivations())


class Plan:
    """A batch whose every request has been accepted. Iterating works out the results in turn."""

    def __init__(self, batch: Batch) -> None:
        self.many = batch.many
        self._placed: list[Placed] = []
        self._left_out: dict[Note, None] = {}
        self._alone = not batch.many and len(batch.by_memory[0]) == 1
        for by_regime in batch.by_memory:
            self._accept(by_regime)
        sampled = sum(request.sampled for request in self.requests)
        if sampled > MAX_SAMPLED_SWEEP:
            raise lists.too_many(sampled, MAX_SAMPLED_SWEEP, "a sweep of sampled results")

    def _accept(self, by_regime: list[list[Request]]) -> None:
        """A regime that cannot answer is left out, unless none can."""
        refusals = []
        for requests in by_regime:
            try:
                self._placed += list(map(placed, requests))
            except LimitError as refusal:
                refusals.append(refusal)
                self._left_out[Note("left-out", f"No {requests[0].regime} result: {refusal}")] = (
                    None
                )
        if len(refusals) == len(by_regime):
            # Of regimes side by side, the middle one reaches furthest.
            raise refusals[len(refusals) // 2]

    @property
    def requests(self) -> list[Request]:
        return [request for request, _ in self._placed]

    def __iter__(self) -> Iterator[Result]:
        derive = Derivations()
        for where in self._placed:
            found = _answered(where, derive)
            if self.many:
                _ = found.value  # so that the work is done while the progress bar counts it
            yield Result(found)

    def tracked(self) -> Iterator[Result]:
        return track(self, len(self._placed), "Sweeping") if self.many else iter(self)

    def gathered(self, found: list[Result]) -> Result | Results:
        return found[0] if self._alone else Results(found, self.many, self._left_out)


def results(batch: Batch) -> Result | Results:
    plan = Plan(batch)
    whole = plan.gathered(list(plan.tracked()))
    announce(Note(**warning) for warning in whole.warnings)
    return whole._following(batch.typed) if isinstance(whole, Results) else whole  # noqa: SLF001
