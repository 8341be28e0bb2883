"""The networks that StepJudge.cs and Sieve.cs run, and their weights as Weights.cs reads them."""
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import pad

from chance import Array
from lessons import BLOCK, PAIR_SIZE, PATCH_SIZE

CHANNELS, FINE_STEPS = 32, 4

# As in Layer.cs: 1 in an input and in a weight, and what is added to the log-odds.
ONE, WEIGHT_ONE, LIFT = 1 << 8, 1 << 12, 32
LARGEST_WEIGHT = 6.9


class Residual(nn.Module):
    """Three taps, some places apart. Strips lie one after another, and a tap reads zeros beyond its own strip."""

    def __init__(self, spacing: int) -> None:
        super().__init__()
        self.spacing, self.taps = spacing, nn.Linear(3 * CHANNELS, CHANNELS)

    def forward(self, rows: Tensor, strips: Tensor) -> Tensor:
        gap = self.spacing
        same = (strips[gap:] == strips[:-gap]).to(rows.dtype)[:, None]
        before, after = pad(rows[:-gap] * same, (0, 0, gap, 0)), pad(rows[gap:] * same, (0, 0, 0, gap))
        return torch.relu(rows + self.taps(torch.cat((before, rows, after), dim=1)))


class Judge(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.pairs, self.fours = nn.Linear(PAIR_SIZE, CHANNELS), nn.Linear(2 * CHANNELS, CHANNELS)
        self.near = nn.ModuleList([Residual(1), Residual(2)])
        self.blocks = nn.Linear(BLOCK // FINE_STEPS * CHANNELS, CHANNELS)
        self.far = nn.ModuleList([Residual(1), Residual(2), Residual(4)])
        self.merged, self.odds = Residual(1), nn.Linear(CHANNELS, FINE_STEPS)
        for layer in (self.pairs, self.fours, self.blocks):
            nn.init.kaiming_normal_(layer.weight)

    def forward(self, numbers: Tensor, strips: Tensor) -> Tensor:
        """From a row of numbers for each block, and the strip that it belongs to, to a row of log-odds."""
        count = BLOCK // FINE_STEPS
        fine = strips.repeat_interleave(count)
        near = torch.relu(self.pairs(numbers.view(-1, PAIR_SIZE)))
        near = torch.relu(self.fours(near.view(-1, 2 * CHANNELS)))
        for layer in self.near:
            near = layer(near, fine)
        far = torch.relu(self.blocks(near.view(len(numbers), -1)))
        for layer in self.far:
            far = layer(far, strips)
        both = near.view(-1, count, CHANNELS) + far[:, None]
        return self.odds(self.merged(both.view(-1, CHANNELS), fine)).view(-1, BLOCK)

    def exported(self) -> bytes:
        return _exported(self.pairs, self.fours, *self.near, self.blocks, *self.far, self.merged, self.odds)


class Sieve(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first, self.second = nn.Linear(PATCH_SIZE, CHANNELS), nn.Linear(CHANNELS, CHANNELS)
        self.odds = nn.Linear(CHANNELS, 1)

    def forward(self, patches: Tensor) -> Tensor:
        return self.odds(torch.relu(self.second(torch.relu(self.first(patches)))))[:, 0]

    def exported(self) -> bytes:
        return _exported(self.first, self.second, self.odds)


def _exported(*layers: nn.Module) -> bytes:
    parts = []
    for layer in layers:
        linear = layer.taps if isinstance(layer, Residual) else layer
        weights, biases = np.zeros((CHANNELS, linear.in_features)), np.zeros(CHANNELS)
        weights[:linear.out_features] = linear.weight.detach().numpy().clip(-LARGEST_WEIGHT, LARGEST_WEIGHT)
        biases[:linear.out_features] = linear.bias.detach().numpy() + (LIFT if layer is layers[-1] else 0)
        if isinstance(layer, Residual):
            weights[:, CHANNELS:2 * CHANNELS] += np.eye(CHANNELS)
        # Half a unit in the bias makes the shift round.
        parts += [_whole(biases * ONE * WEIGHT_ONE + WEIGHT_ONE / 2, "<i4"),
                  _whole(weights.reshape(CHANNELS, -1, 2).transpose(1, 0, 2) * WEIGHT_ONE, "<i2")]
    return b"".join(parts)


def _whole(values: Array, kind: str) -> bytes:
    return bytes(np.rint(values).astype(kind).tobytes())
