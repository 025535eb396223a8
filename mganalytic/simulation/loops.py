"""The compiled loops play 64 agents at a time, and use the random stream as `plain` does.

Scores are kept in 64 bits, and played in the narrower type of `clip`, to which they are clipped.
A `stretch` of play is too short for a clipped score to matter, or to leave that type's range.
"""

from typing import Any

import numpy as np

from mganalytic.simulation.compiling import compiled, inlined
from mganalytic.simulation.lanes import (
    INTERLEAVING,
    LANES,
    count,
    equal,
    interleaved,
    load,
    maximum,
    negative,
    store,
    subtract_multiple,
    uniform,
    zero,
)
from mganalytic.simulation.plain import COINS_PER_DRAW

_NO_DIRECTION = 1
unsigned: Any = np.uint64  # an index that need not be checked for counting from the end


@inlined
def _heads(coins: int, source: Any) -> int:
    """Return the number of heads in so many fair coins."""
    heads = 0
    while coins > 0:
        heads += count(int(uniform(source) * (1 << min(coins, COINS_PER_DRAW))))
        coins -= COINS_PER_DRAW
    return heads


@inlined
def _distance(k: Any, goal: Any) -> int:
    """Return the number of components in which k differs from the goal."""
    away = 0
    for axis in range(len(k)):
        away += k[axis] != goal[axis]
    return away


@inlined
def _settle(
    attendance: int, state: int, away: int, k: Any, goal: Any, variant: Any, source: Any
) -> tuple[int, int, int]:
    """Pay k, and return the loss of a strategy that said 1, the next state and the `_distance`."""
    dropped_bits, exogenous, _ = variant
    loss = (attendance >> dropped_bits) | 1  # the odd N·A itself, or only its sign
    offset = k[unsigned(state)] - goal[unsigned(state)]
    k[unsigned(state)] -= loss
    away += (offset == 0) - (offset == loss)
    if exogenous:
        return loss, int(uniform(source) * len(k)), away
    return loss, (2 * state + (attendance < 0)) & (len(k) - 1), away


@compiled
def add_up(record: Any, left: int, sums: Any) -> int:
    """Do what `Game.add_up` does."""
    squares = 0
    for t in range(record.shape[1]):
        state, attendance = unsigned(record[0, t]), record[1, t]
        sums[0, state] += 1
        sums[1, state] += attendance
        sums[2, state] -= ((attendance >> 63) | 1) * (left - 1 - t)
        squares += attendance * attendance
    return squares


@compiled
def cross_off(record: Any, unwon: Any) -> int:
    """Do what `Game.cross_off` does."""
    left = 0
    for i in range(len(unwon)):
        left += unwon[i]
    for t in range(record.shape[1]):
        win = unsigned(2 * record[0, t] + (record[1, t] < 0))
        if unwon[win]:
            unwon[win] = False
            left -= 1
            if not left:
                return t + 1
    return 0


@compiled
def pair_up(decisions: Any, directions: Any, both_one: Any) -> None:
    """Fill in each agent's direction ξ_a − ξ_b, and the number whose two strategies both say 1."""
    for state in range(len(decisions)):
        total = 0
        for i in range(decisions.shape[2]):
            first, second = decisions[state, 0, i], decisions[state, 1, i]
            directions[state, i] = first - second
            total += (first > 0) & (second > 0)
        both_one[state] = total


@compiled
def mask_votes(directions: Any, votes: Any) -> None:
    """Fill in, for each 64 agents, whose strategies disagree and whose first one then says 1."""
    for state in range(len(votes)):
        for word in range(votes.shape[1]):
            direction = interleaved(load(directions, state * directions.shape[1] + word * LANES))
            votes[state, word, 0], votes[state, word, 1] = ~zero(direction), ~negative(direction)


@compiled
def count_within(preferences: Any, reach: int) -> int:
    """Return the number of agents whose preference is within `reach` of zero."""
    near = 0
    for i in range(len(preferences)):
        near += abs(preferences[i]) <= reach
    return near


@compiled
def select(preferences: Any, reach: int, near: int) -> tuple[Any, Any]:
    """Return the `near` agents within reach, and the direction in which each other agent says 1."""
    who, found = np.empty(near + 1, np.int64), 0
    frozen = np.empty(len(preferences), np.int8)
    for i in range(len(preferences)):
        is_near = abs(preferences[i]) <= reach
        who[unsigned(found)] = i
        frozen[i] = _NO_DIRECTION if is_near else 2 if preferences[i] > 0 else -2
        found += is_near
    return who[:near], frozen


@compiled
def gather(directions: Any, who: Any, frozen: Any, gathered: Any, sure_ones: Any) -> None:
    """Fill in the directions of the selected agents, and add the 1s of the others."""
    for state in range(len(directions)):
        ones = 0
        for i in range(len(frozen)):
            ones += directions[state, i] == frozen[i]
        sure_ones[state] += ones
        for slot in range(len(who)):
            gathered[state, slot] = directions[state, unsigned(who[slot])]


@compiled
def pay_all(directions: Any, preferences: Any, gains: Any) -> None:
    """Add to every agent's preference what she earns from these gains of k."""
    for state in range(len(gains)):
        for i in range(len(preferences) if gains[state] else 0):
            preferences[i] += gains[state] * directions[state, i]


@compiled
def play_pairs(
    directions: Any,
    votes: Any,
    sure_ones: Any,
    N: int,
    preferences: Any,
    switched: Any,
    k: Any,
    state: int,
    goal: Any,
    goal_state: int,
    record: Any,
    t: int,
    stop: int,
    variant: Any,
    source: Any,
    clip: Any,
    stretch: int,
) -> tuple[int, int, bool]:
    """Play agents with two strategies, filling `record` from step `t`, at most to `stop`.

    Each agent is one preference. Of the N agents only those in `preferences` are played, and
    `sure_ones` counts the others' 1s. Return the step, the state, and whether the goal is reached.
    """
    width, can_tie = directions.shape[1], variant[2]
    narrow = np.empty(width, type(clip))
    # For each 64 agents: who prefers her second strategy, who is tied, and who has switched.
    masks = np.empty((width // LANES, 3), np.int64)
    away, arrived = _distance(k, goal), False
    while t < stop and not arrived:
        for i in range(len(preferences)):
            narrow[i] = max(-clip, min(clip, preferences[i]))
            preferences[i] -= narrow[i]
        for i in range(len(preferences), width):
            narrow[i] = clip
        for word in range(len(masks)):
            start = interleaved(load(narrow, word * LANES))
            masks[word, 0], masks[word, 1], masks[word, 2] = negative(start), zero(start), 0
        end, last, loss = min(t + stretch, stop), state, 0
        while True:
            # One pass pays the last step and counts the votes of this one.
            attendance, coins = 2 * sure_ones[unsigned(state)] - N, 0
            for word in range(len(masks)):
                at = word * LANES
                paid = interleaved(_pay(narrow, at, loss, directions, last * width + at))
                second, deciding = negative(paid), votes[unsigned(state), word, 0]
                changed = second ^ masks[word, 0]
                if can_tie:
                    tied = zero(paid)
                    changed |= tied ^ masks[word, 1]
                    coins += count(deciding & tied)
                    deciding &= ~tied
                masks[word, 2] |= changed
                attendance += 2 * count(deciding & (second ^ votes[unsigned(state), word, 1]))
            if t == end or arrived:
                break
            attendance, last = attendance + 2 * _heads(coins, source), state
            record[0, unsigned(t)], record[1, unsigned(t)] = state, attendance
            loss, state, away = _settle(attendance, state, away, k, goal, variant, source)
            t, arrived = t + 1, (away == 0) & (state == goal_state)
        for i in range(len(preferences)):
            preferences[i] += narrow[i]
        _mark(switched, masks[:, 2], True)
    return t, state, arrived


@inlined
def _mark(switched: Any, masks: Any, is_interleaved: bool) -> None:
    """Set `switched` for each agent whose bit is set in the masks."""
    for word in range(len(masks)):
        left = masks[word]
        while left:
            lane = count(~left & (left - 1))
            switched[word * LANES + (INTERLEAVING[lane] if is_interleaved else lane)] = True
            left &= left - 1


@compiled
def play_groups(
    decisions: Any,
    scores: Any,
    switched: Any,
    k: Any,
    state: int,
    goal: Any,
    goal_state: int,
    record: Any,
    t: int,
    stop: int,
    variant: Any,
    source: Any,
    clip: Any,
    stretch: int,
) -> tuple[int, int, bool]:
    """Do what `play_pairs` does, for any number of strategies.

    `decisions` is flat, with 64 spare bytes after its end.
    """
    s, N = scores.shape
    words = -(-N // LANES)
    narrow, tops = np.zeros((words, s, LANES), type(clip)), np.empty(N, np.int64)
    best = np.zeros((words, s), np.int64)
    # For each 64 agents: who exists, who has switched, and who is torn among three or more.
    masks = np.empty((words, 3), np.int64)
    for word in range(words):
        masks[word, 0] = ~(-2 << min(N - 1 - word * LANES, LANES - 1))
    away, arrived = _distance(k, goal), False
    while t < stop and not arrived:
        _narrow_down(scores, tops, narrow, clip)
        first, end, last, loss = t, min(t + stretch, stop), state, 0
        while True:
            ones = coins = crowded = 0
            for word in range(words):
                at, own = word * LANES, word * s * LANES
                top = _pay(narrow, own, loss, decisions, last * s * N + at)
                for a in range(1, s):
                    paid = _pay(narrow, own + a * LANES, loss, decisions, (last * s + a) * N + at)
                    top = maximum(top, paid)
                one = nought = twice = thrice = changed = 0
                for a in range(s):
                    leads = equal(load(narrow, own + a * LANES), top) & masks[word, 0]
                    says_nought = negative(load(decisions, (state * s + a) * N + at))
                    thrice |= twice & leads
                    twice |= (one | nought) & leads
                    one, nought = one | (leads & ~says_nought), nought | (leads & says_nought)
                    changed |= leads ^ best[word, a]
                    best[word, a] = leads
                masks[word, 1] = masks[word, 1] | changed if t > first else 0
                masks[word, 2] = one & nought & thrice
                crowded |= masks[word, 2]
                ones += count(one & ~nought)
                coins += count(one & nought & ~thrice)
            if t == end or arrived:
                break
            for word in range(words if crowded else 0):
                left = masks[word, 2]
                while left:
                    lane, tied, say_one = count(~left & (left - 1)), 0, 0
                    for a in range(s):
                        leads = (best[word, a] >> lane) & 1
                        decision = decisions[unsigned((state * s + a) * N + word * LANES + lane)]
                        tied, say_one = tied + leads, say_one + (leads & (decision > 0))
                    if 2 * say_one == tied:
                        coins += 1
                    else:
                        ones += uniform(source) < say_one / tied
                    left &= left - 1
            attendance, last = 2 * (ones + _heads(coins, source)) - N, state
            record[0, unsigned(t)], record[1, unsigned(t)] = state, attendance
            loss, state, away = _settle(attendance, state, away, k, goal, variant, source)
            t, arrived = t + 1, (away == 0) & (state == goal_state)
        for a in range(s):
            for i in range(N):
                scores[a, i] += narrow[i // LANES, a, i % LANES]
        _mark(switched, masks[:, 1], False)
    return t, state, arrived


@inlined
def _pay(narrow: Any, at: int, loss: int, decisions: Any, row: int) -> Any:
    """Pay the last step to 64 scores, and return their new values."""
    paid = subtract_multiple(load(narrow, at), loss, load(decisions, row))
    store(narrow, at, paid)
    return paid


@inlined
def _narrow_down(scores: Any, tops: Any, narrow: Any, clip: Any) -> None:
    """Move each strategy's lag behind its owner's best, up to `clip`, from `scores` to `narrow`."""
    s, N = scores.shape
    for a in range(s):
        for i in range(N):
            tops[i] = max(tops[i], scores[a, i]) if a else scores[a, i]
    for a in range(s):
        for i in range(N):
            lag = max(-clip, scores[a, i] - tops[i])
            narrow[i // LANES, a, i % LANES] = lag
            scores[a, i] -= lag
