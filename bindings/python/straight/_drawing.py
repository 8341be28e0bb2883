"""Draws segments on an array."""
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _images


def draw(
    image: Any, segments: ArrayLike, *, color: Sequence[int] = (255, 0, 0), thickness: int = 1
) -> NDArray[np.uint8]:
    """A copy of the image, with three 8-bit channels, that has the segments drawn on it.

    segments: a detection's result, or any rows of x1, y1, x2, y2.
    color: in the image's own channel order.
    """
    if thickness < 1:
        raise ValueError(f"thickness must be at least 1, not {thickness}")
    canvas = _canvas(_images.as_array(image))
    lines = np.zeros((0, 4)) if segments is None else np.asarray(segments, float).reshape(-1, 4)
    if not np.isfinite(lines).all():
        raise ValueError("the segments hold NaN or an infinite value")
    for x1, y1, x2, y2 in lines:
        if abs(x2 - x1) >= abs(y2 - y1):
            _draw_flat(canvas, (x1, y1), (x2, y2), color, thickness)
        else:
            _draw_flat(canvas.swapaxes(0, 1), (y1, x1), (y2, x2), color, thickness)
    return canvas


def _canvas(array: NDArray[Any]) -> NDArray[np.uint8]:
    colours = array[:, :, :3] if array.shape[2] >= 3 else array[:, :, [0, 0, 0]]
    if colours.dtype == np.uint8 or colours.size == 0:
        return np.array(colours, np.uint8, order="C")
    levels = colours.astype(np.float32)
    black, white = min(0, levels.min()), levels.max()
    return np.array(np.rint((levels - black) * (255 / ((white - black) or 1))), np.uint8, order="C")


def _draw_flat(
    canvas: NDArray[np.uint8], one: tuple[float, float], other: tuple[float, float], color: Sequence[int], rows: int
) -> None:
    (x1, y1), (x2, y2) = sorted((one, other))
    xs = np.arange(max(0, round(x1)), min(canvas.shape[1], round(x2) + 1), dtype=np.int64)
    tops = np.floor(np.interp(xs, (x1, x2), (y1, y2)) + 1 - rows / 2)
    for row in range(rows):
        inside = (tops + row >= 0) & (tops + row < canvas.shape[0])
        canvas[tops[inside].astype(np.int64) + row, xs[inside]] = color
