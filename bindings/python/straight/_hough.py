"""The stand-in for cv2.HoughLinesP."""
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
    strokes = detect(ink, mode="strokes", ink="light", max_bend=0, max_gap=min(max(longest_gap + 1, 2), 64))
    found, is_used = _runs_along(strokes.lines, strokes.widths, ink, threshold, longest_gap, shortest)

    # Crowded ink makes no strokes.
    points = np.argwhere(ink & ~is_used)[:, ::-1]
    ends = np.vstack([found, points[_fullest(*_aligned(points, threshold, longest_gap, shortest))]])
    return np.array(ends.reshape(-1, 1, 4) - _BORDER, np.int32) if len(ends) else None


def _aligned(points: Indices, fewest: int, longest_gap: int, shortest: int) -> tuple[Indices, Indices]:
    """Runs of points in a row, on a line with enough of them: their indices, run by run, and the counts."""
    members, counts = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    # Directions lie just so close that one of them stays within a pixel of the shortest run.
    turns = np.linspace(-np.pi / 4, np.pi / 4, 2 * min(max(round(0.75 * shortest), 10), 45) + 1, dtype=np.float32)
    for along in (0, 1) if len(points) else ():
        numbers = points[:, along].argsort(kind="stable")
        steps, across = points[numbers][:, [along, 1 - along]].T.astype(np.float32, order="C")
        across += steps[-1] + 0.5
        for slope in np.tan(turns):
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


def _runs_along(lines: NDArray[Any], widths: NDArray[Any], ink: NDArray[np.bool_], fewest: int, longest_gap: int,
                shortest: int) -> tuple[Indices, NDArray[np.bool_]]:
    """The ends of the runs of ink on some strokes, and the pixels that those use.

    The detector joins dashes, but here the caller decides.
    """
    owners, steps, centres, sideways = _steps(lines, ink.shape[1])
    reaches, flat = (widths / 2 + 1).astype(int)[owners], ink.ravel()
    offsets = sorted(range(-reaches.max(initial=0), reaches.max(initial=0) + 1), key=abs)

    # For each step the nearest pixel of ink, as an index into the flat image.
    pixels, open_steps = np.full(len(steps), -1), np.arange(len(steps))
    for offset in offsets:
        open_steps = open_steps[(pixels[open_steps] < 0) & (reaches[open_steps] >= abs(offset))]
        places = (centres[open_steps] + offset * sideways[open_steps]).clip(0, ink.size - 1)
        pixels[open_steps] = np.where(flat[places], places, -1)
    inked = np.flatnonzero((pixels >= 0) & (np.bincount(owners, pixels >= 0, len(lines)) >= fewest)[owners])

    is_break = (np.diff(owners[inked]) != 0) | (np.diff(steps[inked]) > longest_gap + 1)
    bounds = np.flatnonzero(np.hstack((True, is_break, True)))[:len(inked) + 1]
    ends = inked[np.column_stack((bounds[:-1], bounds[1:] - 1))]
    is_kept = steps[ends[:, 1]] - steps[ends[:, 0]] >= shortest
    is_used, used = np.zeros(ink.size, bool), inked[is_kept.repeat(np.diff(bounds))]
    for offset in offsets:
        used = used[reaches[used] >= abs(offset)]
        is_used[(centres[used] + offset * sideways[used]).clip(0, ink.size - 1)] = True
    return np.stack(np.divmod(pixels[ends[is_kept]], ink.shape[1])[::-1], axis=2), is_used.reshape(ink.shape)


def _steps(lines: NDArray[Any], width: int) -> tuple[Indices, Indices, Indices, Indices]:
    """For each step along the longer axis of each line: the line's number, the step's place on that axis, the index of
    its pixel in a flat image, and what leads from there to a pixel beside the line."""
    is_steep = np.abs(lines[:, 3] - lines[:, 1]) > np.abs(lines[:, 2] - lines[:, 0])
    first, start, last, end = np.where(is_steep[:, None], lines[:, [1, 0, 3, 2]], lines).T
    lowest = np.floor(np.minimum(first, last)).astype(np.intp)
    counts = np.ceil(np.maximum(first, last)).astype(np.intp) - lowest + 1
    owners = np.arange(len(lines)).repeat(counts)
    steps = np.arange(len(owners)) + (lowest + counts - np.cumsum(counts))[owners]
    across = np.rint(start[owners] + (steps - first[owners]) * ((end - start) / (last - first))[owners]).astype(np.intp)
    sideways = np.where(is_steep, 1, width)[owners]
    return owners, steps, steps * (width + 1 - sideways) + across * sideways, sideways
