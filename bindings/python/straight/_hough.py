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
    longest_gap, shortest = max(round(maxLineGap), 0), max(round(minLineLength), 1)
    found: list[NDArray[np.int64]] = []
    is_used = np.zeros_like(ink)
    for ends, width in _candidates(ink, longest_gap):
        steps, band, is_ink = _band(ink, ends, width)
        inked = is_ink.any(axis=1)
        steps, pixels = steps[inked], band[inked, is_ink[inked].argmax(axis=1)]
        if len(steps) >= max(threshold, 1) and is_used[pixels[:, 1], pixels[:, 0]].mean() < 0.5:
            is_used[band[..., 1], band[..., 0]] = True
            found += [pixels[[a, b]] for a, b in _runs(steps, longest_gap) if steps[b] - steps[a] >= shortest]
    return np.array(np.reshape(found, (-1, 1, 4)) - _BORDER, np.int32) if found else None


def _candidates(ink: NDArray[np.bool_], longest_gap: int) -> Iterator[tuple[NDArray[Any], float]]:
    """Ends and widths: of the strokes, and then of the ink just inside edges, for lines too crowded to be strokes."""
    max_gap = min(max(longest_gap + 1, 2), 64)
    strokes = detect(ink, mode="strokes", ink="light", max_bend=0, max_gap=max_gap)
    yield from zip(strokes.lines.reshape(-1, 2, 2), strokes.widths)
    edges = detect(ink, max_bend=0, scale=1)
    for (start, end), length in zip(edges.lines.reshape(-1, 2, 2), edges.lengths):
        yield np.array([start, end]) + (end - start)[::-1] * (1, -1) / length, 1


def _band(
    ink: NDArray[np.bool_], ends: NDArray[Any], width: float
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.bool_]]:
    """The steps along a line's longer axis; for each, the x and y of its pixels, nearest first; and which are ink."""
    along = int(np.abs(ends[1] - ends[0]).argmax())
    (first, start), (last, end) = sorted(ends[:, [along, 1 - along]].tolist())
    steps = np.arange(int(np.floor(first)), int(np.ceil(last)) + 1)
    centres = start + (steps - first) * (end - start) / (last - first)
    reach = int(width / 2 + 1)
    across = np.rint(centres).astype(np.int64)[:, None] + sorted(range(-reach, reach + 1), key=abs)
    band = np.stack(np.broadcast_arrays(steps[:, None], across), axis=2)[..., [along, 1 - along]]
    band = np.clip(band, 0, np.array(ink.shape[::-1]) - 1)
    return steps, band, ink[band[..., 1], band[..., 0]]


def _runs(steps: NDArray[np.int64], longest_gap: int) -> Iterator[tuple[int, int]]:
    """The first and last place of each run. The detector joins dashes, but here the caller decides."""
    breaks = np.flatnonzero(np.diff(steps) > longest_gap + 1).tolist()
    return zip([0, *(place + 1 for place in breaks)], [*breaks, len(steps) - 1])
