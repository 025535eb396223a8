"""The same game compiled by numba. It uses the random stream exactly as `plain` does.

With two strategies and the step payoff an agent is one 16-bit preference, so a vector
instruction plays 16 or 32 agents. The true preferences stay in 64 bits: a stretch of play is
too short to carry a clipped one across zero or past the 16-bit range.
"""

from typing import Any

import numpy as np
from numba import njit

from mganalytic.simulation.plain import COINS_PER_DRAW, Game, Integers

_STRETCH = 4096
_CLIP = 4 * _STRETCH
_LANES = 128  # padding to this leaves no scalar remainder loop
_TILE = 2**14  # agents per 16-bit sum

_inlined: Any = njit(inline="always")
# Casts that tell the compiler how narrow each value is.
i16: Any = np.int16
i64: Any = np.int64
u64: Any = np.uint64


def _compiled(function: Any) -> Any:
    try:
        return njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # nowhere to write the cache
        return njit(function, nogil=True, error_model="numpy")


class CompiledGame(Game):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        paired = self.rules.s == 2 and self.rules.payoff == "step"
        self._pairs = _pair_up(self.decisions) if paired else None

    def play(self, steps: int, until: Game | None = None) -> Integers:
        rules, record = self.rules, np.empty((2, steps), np.int64)
        goal = (self.k, -1) if until is None else (until.k, until.state)
        position = (self.scores, self.switched, self.k, self.state, *goal, record)
        # Handing numba a generator is slow, so a game that needs none gets None.
        coins = self.rng if rules.can_tie else None
        states = self.rng if rules.history == "exogenous" else None
        if self._pairs:
            played, self.state = _play_pairs(*self._pairs, *position, coins, states)
        else:
            linear = rules.payoff == "linear"
            played, self.state = _play_any(self.decisions, linear, *position, coins, states)
        return record[:, :played]


@_compiled
def _heads(coins: int, rng: Any) -> int:
    heads = 0
    for left in range(coins, 0, -COINS_PER_DRAW):
        bits = int(rng.random() * (1 << min(left, COINS_PER_DRAW)))
        while bits:
            bits &= bits - 1
            heads += 1
    return heads


@_compiled
def _next_state(state: int, bit: int, D: int, rng: Any) -> int:
    if rng is None:
        return (2 * state + bit) & (D - 1)
    return int(rng.random() * D)


@_compiled
def _pair_up(decisions: Any) -> tuple[Any, Any]:
    """Each agent's direction, and N·A if everyone plays her first strategy."""
    D, _, N = decisions.shape
    directions, all_first = np.zeros((D, _padded(N)), np.int8), np.zeros(D, np.int64)
    for state in range(D):
        total = i64(0)
        for i in range(N):
            directions[state, i] = (decisions[state, 0, i] - decisions[state, 1, i]) >> 1
            total += decisions[state, 0, i]
        all_first[state] = total
    return directions, all_first


@_compiled
def _padded(size: int) -> int:
    return -(-size // _LANES) * _LANES


@_compiled
def _within_reach(directions: Any, all_first: Any, scores: Any, reach: int) -> tuple[Any, Any, Any]:
    """The agents worth playing, their directions, and N·A with the rest frozen as they are."""
    D, N = len(directions), scores.shape[1]
    count = i64(0)
    for i in range(N):
        count += abs(scores[0, i] - scores[1, i]) <= reach
    # Gathering costs about as much as D scalar steps, so it must save more than that.
    if 2 * _padded(count) > N or reach < 64 * D:
        return np.arange(N), directions, all_first
    near = np.flatnonzero(np.abs(scores[0] - scores[1]) <= reach)
    frozen_second = scores[0] - scores[1] < -reach
    gathered, base = np.zeros((D, _padded(count)), np.int8), all_first.copy()
    for state in range(D):
        lost = i64(0)
        for i in range(N):
            lost += directions[state, i] * frozen_second[i]
        base[state] -= 2 * lost
        for slot, agent in enumerate(near):
            gathered[state, slot] = directions[state, agent]
    return near, gathered, base


@_inlined
def _sweep(d: Any, preference: Any, changed: Any, last: int, gain: int, state: int) -> int:
    """Pay the last step; return how far N·A falls short of everyone playing her first."""
    shortfall, move = 0, i16(2 * gain)
    for start in range(0, len(preference), _TILE):
        tile = i16(0)
        for i in range(u64(start), u64(min(start + _TILE, len(preference)))):
            old = preference[i]
            preference[i] = new = i16(old + i16(move * d[u64(last), i]))
            changed[i] |= old ^ new
            tile = i16(tile + (d[u64(state), i] & i16(new >> 15)))
        shortfall += 2 * tile
    return shortfall


@_inlined
def _sweep_ties(d: Any, preference: Any, changed: Any, last: int, gain: int, state: int) -> Any:
    """After `_sweep`: the number of tied agents who need a coin, and the sum of their d."""
    tied, lean, move = 0, 0, i16(2 * gain)
    for start in range(0, len(preference), _TILE):
        tile_tied, tile_lean = i16(0), i16(0)
        for i in range(u64(start), u64(min(start + _TILE, len(preference)))):
            is_tied = i16(-i16(preference[i] == 0))
            changed[i] |= is_tied ^ i16(-i16(preference[i] == i16(move * d[u64(last), i])))
            tile_tied = i16(tile_tied + (d[u64(state), i] & is_tied & 1))
            tile_lean = i16(tile_lean + (d[u64(state), i] & is_tied))
        tied, lean = tied + tile_tied, lean + tile_lean
    return tied, lean


@_compiled
def _play_pairs(
    directions: Any,
    all_first: Any,
    scores: Any,
    switched: Any,
    k: Any,
    state: int,
    goal_k: Any,
    goal_state: int,
    record: Any,
    coins: Any,
    states: Any,
) -> tuple[int, int]:
    D, t, arrived = len(k), 0, False
    while t < record.shape[1] and not arrived:
        end = min(t + _STRETCH, record.shape[1])
        near, d, base = _within_reach(directions, all_first, scores, 2 * (end - t))
        preference, changed = np.ones(d.shape[1], i16), np.zeros(d.shape[1], i16)
        for slot, i in enumerate(near):
            preference[slot] = max(-_CLIP, min(_CLIP, scores[0, i] - scores[1, i]))
        k_before, away, last, gain = k.copy(), np.count_nonzero(k != goal_k), 0, 0
        while True:
            attendance = base[state] - _sweep(d, preference, changed, last, gain, state)
            if coins is not None:
                tied, lean = _sweep_ties(d, preference, changed, last, gain, state)
            if t == end or arrived:
                break
            if coins is not None:
                attendance += 2 * _heads(tied, coins) - tied - lean
            record[0, t], record[1, t] = state, attendance
            bit = i64(attendance < 0)
            last, gain, gap = state, 2 * bit - 1, k[state] - goal_k[state]
            k[state] += gain
            away += i64(gap == 0) - i64(gap + gain == 0)
            state, t = _next_state(state, bit, D, states), t + 1
            arrived = (away == 0) & (state == goal_state)
        for slot, i in enumerate(near):
            switched[i] |= changed[slot] < 0
        for axis in range(D):
            moved = k[axis] - k_before[axis]
            if moved:
                # Only the difference of the two scores is kept up to date.
                for i in range(scores.shape[1]):
                    scores[0, i] += 2 * moved * directions[axis, i]
    return t, state


@_compiled
def _play_any(
    decisions: Any,
    linear: bool,
    scores: Any,
    switched: Any,
    k: Any,
    state: int,
    goal_k: Any,
    goal_state: int,
    record: Any,
    coins: Any,
    states: Any,
) -> tuple[int, int]:
    D, s, N = decisions.shape
    top, was_top = np.empty(N, np.int64), np.empty(N, np.int64)
    best, say_one = np.empty(N, np.int32), np.empty(N, np.int32)
    _highest(scores, top)
    for t in range(record.shape[1]):
        best[:] = say_one[:] = 0
        for a in range(s):
            for i in range(N):
                best[i] += scores[a, i] == top[i]
                say_one[i] += (scores[a, i] == top[i]) & (decisions[state, a, i] > 0)
        ones = even = split = 0
        for i in range(N):
            ones += say_one[i] == best[i]
            even += 2 * say_one[i] == best[i]
            split += (say_one[i] > 0) & (say_one[i] < best[i])
        if coins is not None:
            for i in range(N if split > even else 0):
                if 0 < say_one[i] < best[i] and 2 * say_one[i] != best[i]:
                    ones += coins.random() < say_one[i] / best[i]
            ones += _heads(even, coins)
        attendance = 2 * ones - N
        record[0, t], record[1, t] = state, attendance
        gain = -attendance if linear else 1 if attendance < 0 else -1
        k[state] += gain
        for a in range(s):
            for i in range(N):
                scores[a, i] += gain * decisions[state, a, i]
        top, was_top = was_top, top
        _highest(scores, top)
        for a in range(s):
            for i in range(N):
                was_best = scores[a, i] - gain * decisions[state, a, i] == was_top[i]
                switched[i] |= was_best != (scores[a, i] == top[i])
        state = _next_state(state, i64(attendance < 0), D, states)
        if state == goal_state and (k == goal_k).all():
            return t + 1, state
    return record.shape[1], state


@_compiled
def _highest(scores: Any, top: Any) -> None:
    for i in range(len(top)):
        top[i] = scores[0, i]
    for a in range(1, len(scores)):
        for i in range(len(top)):
            top[i] = max(top[i], scores[a, i])
