"""Draws segments on an array."""
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _images


def draw(
    image: Any, segments: Any, *, color: Sequence[int] = (255, 0, 0), thickness: int = 1
) -> NDArray[np.uint8]:
    """A copy of the image, with three 8-bit channels, that has the segments drawn on it.

    segments: a detection's result, or any rows of x1, y1, x2, y2.
    color: in the image's own channel order.
    """
    if thickness < 1:
        raise ValueError(f"thickness must be at least 1, not {thickness}")
    canvas = _canvas(image)
    segments = segments.get() if _images.is_umat(segments) else segments
    lines = np.zeros((0, 4)) if segments is None else np.asarray(segments, float).reshape(-1, 4)
    if not np.isfinite(lines).all():
        raise ValueError("the segments hold NaN or an infinite value")
    for x1, y1, x2, y2 in lines:
        if abs(x2 - x1) >= abs(y2 - y1):
            _draw_flat(canvas, (x1, y1), (x2, y2), color, thickness)
        else:
            _draw_flat(canvas.swapaxes(0, 1), (y1, x1), (y2, x2), color, thickness)
    return canvas


def _canvas(image: Any) -> NDArray[np.uint8]:
    """What the detector sees: levels stretched to bytes and laid over white, with missing ones black."""
    array = _images.as_array(image)
    colours = array[:, :, :3] if array.shape[2] >= 3 else array[:, :, [0, 0, 0]]
    alpha = array[:, :, -1:] if array.shape[2] % 2 == 0 and array[:, :, -1].any() else None
    if colours.size == 0 or (colours.dtype == np.uint8 and colours.max() != 1 and alpha is None):
        return np.array(colours, np.uint8, order="C")
    levels = colours.astype(float)
    if np.ma.is_masked(image):
        levels[_images.as_array(np.ma.getmaskarray(image)).any(axis=2)] = np.nan
    present = levels[np.isfinite(levels)]
    black, white = (present.min(), present.max()) if present.size else (0, 0)
    if colours.dtype == np.uint8 and white != 1:
        black, white = 0, 255
    elif black == white:
        black, white = min(0, black), max(0, white) or 1
    shown = np.nan_to_num((levels - black) / (white - black), posinf=0, neginf=0)
    if alpha is not None:
        opaque = np.iinfo(alpha.dtype).max if alpha.dtype in (np.uint8, np.uint16) else np.nanmax(alpha)
        shown = 1 + np.clip(np.nan_to_num(alpha / opaque), 0, 1) * (shown - 1)
    return np.array(np.rint(255 * shown), np.uint8, order="C")


def _draw_flat(
    canvas: NDArray[np.uint8], one: tuple[float, float], other: tuple[float, float], color: Sequence[int], rows: int
) -> None:
    (x1, y1), (x2, y2) = sorted((one, other))
    xs = np.arange(max(0, round(x1)), min(canvas.shape[1], round(x2) + 1), dtype=np.int64)
    tops = np.floor(np.interp(xs, (x1, x2), (y1, y2)) + 1 - rows / 2)
    for row in range(rows):
        inside = (tops + row >= 0) & (tops + row < canvas.shape[0])
        canvas[tops[inside].astype(np.int64) + row, xs[inside]] = color
