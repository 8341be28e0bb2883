"""The stand-in for cv2.HoughLinesP."""
from collections.abc import Iterator
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _images
from ._detector import detect

# A line on the border needs ground on its outer side too.
_BORDER = 8

Indices = NDArray[np.intp]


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

    for line, width in zip(strokes.lines.reshape(-1, 2, 2), strokes.widths):
        if np.abs(line[1] - line[0]).max() + 3 < max(threshold, shortest):
            continue
        steps, band, is_ink = _band(ink, line, width)
        inked = is_ink.any(axis=1)
        steps, band, pixels = steps[inked], band[inked], band[inked, is_ink[inked].argmax(axis=1)]
        if len(steps) >= max(threshold, 1) and is_used[pixels[:, 1], pixels[:, 0]].mean() < 0.5:
            for first, last in _runs(steps, longest_gap):
                if steps[last] - steps[first] >= shortest:
                    is_used[band[first:last + 1, :, 1], band[first:last + 1, :, 0]] = True
                    found.append(pixels[[first, last]])

    # Crowded ink makes no strokes.
    points = np.argwhere(ink & ~is_used)[:, ::-1]
    ends = np.vstack([np.reshape(found, (-1, 2, 2)),
                      points[_fullest(*_aligned(points, threshold, longest_gap, shortest))]])
    return np.array(ends.reshape(-1, 1, 4) - _BORDER, np.int32) if len(ends) else None


def _aligned(points: Indices, fewest: int, longest_gap: int, shortest: int) -> tuple[Indices, Indices]:
    """Runs of points in a row, on a line with enough of them: their indices, run by run, and the counts."""
    members, counts = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    for along in (0, 1) if len(points) else ():
        numbers = points[:, along].argsort(kind="stable")
        steps, across = points[numbers][:, [along, 1 - along]].T.astype(np.float32, order="C")
        across += steps[-1] + 0.5
        for slope in np.tan(np.radians(np.arange(-45, 46, dtype=np.float32))):
            lines = (across - slope * steps).astype(np.intp)
            order = np.flatnonzero((np.bincount(lines) >= fewest).take(lines))
            if len(order):
                # NumPy sorts 16-bit numbers in linear time.
                lines = lines.take(order)
                order = order.take(ranks := lines.astype(np.min_scalar_type(lines.max())).argsort(kind="stable"))
                lines, places = lines.take(ranks), steps.take(order)
                is_break = (lines[1:] != lines[:-1]) | (places[1:] - places[:-1] > longest_gap + 1)
                bounds = np.flatnonzero(np.hstack((True, is_break, True)))
                sizes, is_kept = bounds[1:] - bounds[:-1], places[bounds[1:] - 1] - places[bounds[:-1]] >= shortest
                members.append(numbers.take(order[is_kept.repeat(sizes)]))
                counts.append(sizes[is_kept])
    return np.concatenate(members), np.concatenate(counts)


def _fullest(members: Indices, counts: Indices) -> Indices:
    """The first and last point of some runs, fullest first, none of which lies half on the others.

    In each round every free point goes to its fullest run, and a run that gets most of its points is taken.
    """
    order = np.argsort(-counts, kind="stable")
    firsts, counts = (np.cumsum(counts) - counts)[order], counts[order]
    owners = np.arange(len(counts)).repeat(counts)
    points = members[(firsts - np.cumsum(counts) + counts).repeat(counts) + np.arange(len(members))]
    is_taken, best = np.zeros(len(counts), bool), np.zeros(members.max(initial=0) + 1, np.intp)
    while len(points):
        # Of several assignments to one place, the last stands.
        best[points[::-1]] = owners[::-1]
        is_taken |= 2 * np.bincount(owners[best[points] == owners], minlength=len(counts)) > counts
        is_free = np.ones(len(best), bool)
        is_free[points[is_taken[owners]]] = False
        owners, points = owners[is_free[points]], points[is_free[points]]
        is_open = (2 * np.bincount(owners, minlength=len(counts)) > counts)[owners]
        owners, points = owners[is_open], points[is_open]
    return members[np.column_stack((firsts, firsts + counts - 1))[is_taken]]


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
