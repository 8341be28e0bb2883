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
    max_gap = min(max(longest_gap + 1, 2), 64)
    strokes = detect(ink, mode="strokes", ink="light", max_bend=0, max_gap=max_gap)

    def take(ends: NDArray[Any], width: float, fewest: int) -> None:
        steps, band, is_ink = _band(ink, ends, width)
        inked = is_ink.any(axis=1)
        steps, band, pixels = steps[inked], band[inked], band[inked, is_ink[inked].argmax(axis=1)]
        if len(steps) >= max(fewest, 1) and is_used[pixels[:, 1], pixels[:, 0]].mean() < 0.5:
            for first, last in _runs(steps, longest_gap):
                if steps[last] - steps[first] >= shortest:
                    is_used[band[first:last + 1, :, 1], band[first:last + 1, :, 0]] = True
                    found.append(pixels[[first, last]])

    for line, stroke_width in zip(strokes.lines, strokes.widths):
        take(line.reshape(2, 2), stroke_width, threshold)
    for run in _aligned_runs(ink & ~is_used, threshold, longest_gap, shortest):
        if 2 * np.count_nonzero(is_used[run[:, 1], run[:, 0]]) < len(run):
            take(run[[0, -1]], 1, 1)
    return np.array(np.reshape(found, (-1, 1, 4)) - _BORDER, np.int32) if found else None


def _aligned_runs(ink: NDArray[np.bool_], fewest: int, longest_gap: int, shortest: int) -> list[NDArray[np.intp]]:
    """The x and y of pixels that follow each other on a line, fullest run first. Crowded ink makes no strokes."""
    points, runs = np.argwhere(ink)[:, ::-1], []
    for along in (0, 1) if len(points) else ():
        ordered = points[points[:, along].argsort(kind="stable")]
        for slope in np.tan(np.radians(np.arange(-45, 46))):
            lines = np.rint(ordered[:, 1 - along] - slope * ordered[:, along]).astype(np.int32)
            lines -= lines.min()
            # NumPy sorts 16-bit numbers in linear time.
            order = lines.astype(np.min_scalar_type(lines.max())).argsort(kind="stable")
            lines, steps = lines[order], ordered[order, along]
            lasts = np.flatnonzero(np.r_[(np.diff(lines) != 0) | (np.diff(steps) > longest_gap + 1), True])
            firsts = np.r_[0, lasts[:-1] + 1]
            kept = (steps[lasts] - steps[firsts] >= shortest) & (np.bincount(lines)[lines[firsts]] >= fewest)
            runs += [ordered[order[first:last + 1]] for first, last in zip(firsts[kept], lasts[kept])]
    return sorted(runs, key=len, reverse=True)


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
