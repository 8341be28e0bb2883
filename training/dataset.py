"""Makes training examples of a labelled image, by running the engine's own detector on it.

The probe (bench/Straight.Probe) is a build of the engine that hands out the inputs of its two networks, so they are the
same in training as in use:

- The stroke network reads a strip: the intensities across each step of a traced path, with some features. A strip has a
  whole number of blocks of steps, and each step has a label.
- The ridge classifier reads a patch of intensities around a ridge, with some features.

All inputs are bytes, in which ZERO stands for 0 and a difference of ONE for 1.
"""
import ctypes
import sys
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from sampling import Array
from weights_file import decode

# These must agree with StrokeNetwork.cs. Two steps are stored as a pair: the samples of each, and then the features.
STEPS_PER_BLOCK = 16
SAMPLES_PER_STEP = 16
PAIR_SIZE = 44
BLOCK_SIZE = STEPS_PER_BLOCK // 2 * PAIR_SIZE

# These must agree with RidgeClassifier.cs. A patch is made of groups of rows.
GROUPS_PER_PATCH = 8
GROUP_SIZE = 72

# These must agree with QuantizedLayer.cs: the scale and the zero point of a quantized input.
ONE = 16
ZERO = 64

# The labels of a step. An ignored step takes no part in the loss.
POSITIVE = 1
NEGATIVE = 0
IGNORED = -1

# The capacity of the buffers for one image. The probe drops what does not fit.
MAX_STEPS = 1 << 20
MAX_RIDGES = 1 << 14

_SUFFIX = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
_PROBE = Path(__file__).resolve().parent.parent / "artifacts" / "work" / "probe" / "out" / f"Straight.Probe.{_SUFFIX}"


@dataclass
class StripDataset:
    """Strips of different lengths, stored one after another with one row for each block."""
    inputs: Array  # BLOCK_SIZE bytes in each row.
    labels: Array  # STEPS_PER_BLOCK labels in each row.
    block_counts: Array  # The number of rows of each strip.

    def __len__(self) -> int:
        return len(self.block_counts)

    def subset(self, strips: Array) -> "StripDataset":
        """A copy of the strips with the given indices, in that order."""
        counts = self.block_counts[strips]
        shifts = self._end_rows[strips] - np.cumsum(counts)
        rows = np.arange(counts.sum()) + np.repeat(shifts, counts)
        return StripDataset(self.inputs[rows], self.labels[rows], counts)

    @staticmethod
    def concatenate(parts: list["StripDataset"]) -> "StripDataset":
        return StripDataset(
            np.concatenate([part.inputs for part in parts]),
            np.concatenate([part.labels for part in parts]),
            np.concatenate([part.block_counts for part in parts]))

    @cached_property
    def _end_rows(self) -> Array:
        """The row after the last of each strip."""
        return np.cumsum(self.block_counts)


def strip_examples(image: Array, lines: Array) -> tuple[StripDataset, Array]:
    """The labelled strips of an image, and the log-odds that the probe's stroke network gave each of their steps.

    The lines are the image's ground truth, as labels.py describes it.
    """
    max_blocks = MAX_STEPS // STEPS_PER_BLOCK
    inputs = np.empty((max_blocks, BLOCK_SIZE), np.uint8)
    labels = np.empty((max_blocks, STEPS_PER_BLOCK), np.int8)
    log_odds = np.empty((max_blocks, STEPS_PER_BLOCK), np.float32)
    block_counts = np.empty(max_blocks, np.int32)
    image = np.ascontiguousarray(image, np.uint8)
    lines = np.ascontiguousarray(lines, np.float32)
    height, width = image.shape
    strips = probe().probe_examples(image.ctypes, width, height, lines.ctypes, len(lines), inputs.ctypes,
                                    labels.ctypes, log_odds.ctypes, block_counts.ctypes, MAX_STEPS)
    rows = block_counts[:strips].sum()
    return StripDataset(inputs[:rows], labels[:rows], block_counts[:strips]), log_odds[:rows]


def ridge_examples(image: Array, lines: Array) -> tuple[Array, Array]:
    """The patch of each ridge of an image, and the cost of missing that ridge.

    The cost is 0 for a ridge on no line. It goes up to 1 for a ridge on a short line, which may have no other.
    """
    patches = np.empty((MAX_RIDGES, GROUPS_PER_PATCH * GROUP_SIZE), np.uint8)
    miss_costs = np.empty(MAX_RIDGES, np.float32)
    image = np.ascontiguousarray(image, np.uint8)
    lines = np.ascontiguousarray(lines, np.float32)
    height, width = image.shape
    count = probe().probe_patches(image.ctypes, width, height, lines.ctypes, len(lines), patches.ctypes,
                                  miss_costs.ctypes, MAX_RIDGES)
    return patches[:count], miss_costs[:count]


def use_weights(weights: bytes) -> None:
    """Replaces the weights in this process's probe: the ridge classifier's, and perhaps the stroke network's next."""
    # A damaged file raises here. Within the probe it would end the process.
    decode(weights)
    probe().probe_use_weights(weights, len(weights))


@lru_cache
def probe() -> ctypes.CDLL:
    """The build of the engine that hands out the inputs of its networks."""
    return ctypes.CDLL(str(_PROBE))
