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

from labels import directions_of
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
FEATURES_PER_GROUP = 8

# So must these. In pixels: each output of the ridge classifier says whether a ridge is on a line of at least one.
MIN_LINE_LENGTHS = (0, 32, 64)

# These must agree with QuantizedLayer.cs: the scale and the zero point of a quantized input.
ONE = 16
ZERO = 64

# The labels of a step. An ignored step takes no part in the loss.
POSITIVE = 1
NEGATIVE = 0
IGNORED = -1

# The line of a ridge that lies on none.
NO_LINE = -1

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


@dataclass
class RidgeDataset:
    """The patches of ridges, and the true lines that they lie on."""
    patches: Array  # One row of bytes for each ridge.
    lines: Array  # For each ridge, an index into `line_lengths`, or NO_LINE.
    chances: Array  # For each ridge, the chance that it leads to its line. It is 0 if that need not be found.
    line_lengths: Array  # In pixels.

    def __len__(self) -> int:
        return len(self.patches)

    def subset(self, ridges: Array) -> "RidgeDataset":
        """A copy of the ridges with the given indices."""
        return RidgeDataset(self.patches[ridges], self.lines[ridges], self.chances[ridges], self.line_lengths)

    @staticmethod
    def concatenate(parts: list["RidgeDataset"]) -> "RidgeDataset":
        first_lines = np.cumsum([0, *(len(part.line_lengths) for part in parts)])
        lines = [np.where(part.lines == NO_LINE, NO_LINE, first + part.lines)
                 for part, first in zip(parts, first_lines)]
        return RidgeDataset(
            np.concatenate([part.patches for part in parts]),
            np.concatenate(lines),
            np.concatenate([part.chances for part in parts]),
            np.concatenate([part.line_lengths for part in parts]))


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


def ridge_examples(image: Array, lines: Array) -> RidgeDataset:
    """The labelled patch of each ridge of an image."""
    patches = np.empty((MAX_RIDGES, GROUPS_PER_PATCH * GROUP_SIZE), np.uint8)
    labels = np.empty(MAX_RIDGES, [("line", np.int32), ("chance", np.float32)])
    image = np.ascontiguousarray(image, np.uint8)
    lines = np.ascontiguousarray(lines, np.float32)
    height, width = image.shape
    count = probe().probe_patches(image.ctypes, width, height, lines.ctypes, len(lines), patches.ctypes,
                                  labels.ctypes, MAX_RIDGES)
    line_lengths = np.hypot(*directions_of(lines).T)
    return RidgeDataset(patches[:count], labels["line"][:count], labels["chance"][:count], line_lengths)


def use_weights(weights: bytes) -> None:
    """Replaces the weights in this process's probe: the ridge classifier's, and perhaps the stroke network's next."""
    # A damaged file raises here. Within the probe it would end the process.
    decode(weights)
    probe().probe_use_weights(weights, len(weights))


@lru_cache
def probe() -> ctypes.CDLL:
    """The build of the engine that hands out the inputs of its networks."""
    return ctypes.CDLL(str(_PROBE))
