"""The stand-in for cv2.HoughLinesP."""
from collections.abc import Iterator
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _images
from ._detector import detect

# A line on the border needs ground on its outer side too.
_BORDER = 8


def HoughLinesP(
    image: Any,
    rho: float,
    theta: float,
    threshold: int,
    lines: Any = None,
    minLineLength: float = 0,
    maxLineGap: float = 0,
) -> Optional[NDArray[np.int32]]:
    """The lines, (N, 1, 4), that the non-zero pixels of an edge map form.

    `rho`, `theta` and `lines` have no meaning here. `threshold` is the fewest pixels on a line. As in OpenCV, lengths
    and gaps count steps along the line's longer axis.
    """
    edges = _images.as_array(image)
    if edges.shape[2] != 1:
        raise ValueError(f"the edge map must have one channel, not {edges.shape[2]}")
    ink = np.pad(edges[:, :, 0] != 0, _BORDER)
    strokes = detect(ink, mode="strokes", ink="light", max_bend=0, max_gap=int(np.clip(maxLineGap + 1, 2, 64)))
    found: list[NDArray[np.int64]] = []
    for line, width in zip(strokes.lines, strokes.widths):
        steps, pixels = _inked_pixels(ink, line.reshape(2, 2), width)
        if len(steps) >= max(threshold, 1):
            runs = _runs(steps, max(round(maxLineGap), 0))
            found += [pixels[[a, b]] for a, b in runs if steps[b] - steps[a] >= max(round(minLineLength), 1)]
    return np.array(np.reshape(found, (-1, 1, 4)) - _BORDER, np.int32) if found else None


def _inked_pixels(
    ink: NDArray[np.bool_], ends: NDArray[np.float32], width: float
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The steps along a stroke's longer axis that have ink, and for each the x and y of the ink nearest its centre."""
    along = int(np.abs(ends[1] - ends[0]).argmax())
    (first, start), (last, end) = sorted(ends[:, [along, 1 - along]].tolist())
    steps = np.arange(int(np.floor(first)), int(np.ceil(last)) + 1)
    centres = start + (steps - first) * (end - start) / (last - first)
    reach = int(width / 2 + 1)
    across = np.rint(centres).astype(np.int64)[:, None] + np.arange(-reach, reach + 1)
    rows = ink.T if along == 0 else ink
    is_ink = rows[np.clip(steps, 0, len(rows) - 1)[:, None], np.clip(across, 0, rows.shape[1] - 1)]
    nearest = np.where(is_ink, np.abs(across - centres[:, None]), np.inf).argmin(axis=1)
    pixels = np.column_stack([steps, across[np.arange(len(steps)), nearest]])[:, [along, 1 - along]]
    inked = is_ink.any(axis=1)
    return steps[inked], pixels[inked]


def _runs(steps: NDArray[np.int64], longest_gap: int) -> Iterator[tuple[int, int]]:
    """The first and last place of each run. The detector joins dashes, but here the caller decides."""
    breaks = np.flatnonzero(np.diff(steps) > longest_gap + 1).tolist()
    return zip([0, *(place + 1 for place in breaks)], [*breaks, len(steps) - 1])
