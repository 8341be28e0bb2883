"""The stand-in for cv2.HoughLinesP."""
import ctypes
import math
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _abi, _images, _progress, _segments
from ._native import library

_MAX_INT32 = 2**31 - 1


def HoughLinesP(
    image: Any,
    rho: float,
    theta: float,
    threshold: int,
    lines: Any = None,
    minLineLength: float = 0,
    maxLineGap: float = 0,
) -> Optional[NDArray[np.int32]]:
    """The lines, (N, 1, 4), that the non-zero pixels of an edge map form. Those with the most pixels come first.

    `rho`, `theta` and `lines` have no meaning here. `threshold` is the fewest pixels on a line. As in OpenCV, lengths
    and gaps count steps along the line's longer axis.
    """
    edges = _images.as_array(image)
    if edges.shape[2] != 1:
        raise ValueError(f"the edge map must have one channel, not {edges.shape[2]}")
    view = _images.View((edges if edges.itemsize == 1 else edges != 0).view(np.uint8))
    limits = _count(threshold, "threshold"), _count(minLineLength, "minLineLength"), _count(maxLineGap, "maxLineGap")
    relay = _progress.Relay(None)
    result = ctypes.POINTER(_abi.Segments)()
    try:
        relay.check(library.straight_hough_lines(view.struct, *limits, relay.function, None, result))
        found = _segments.copy_of(result.contents, view.struct)
    finally:
        library.straight_segments_free(result)
    return found.lines.astype(np.int32).reshape(-1, 1, 4) if len(found) else None


def _count(value: float, name: str) -> int:
    """The nearest number of pixels or steps that the library can be given."""
    try:
        bounded = min(max(value, 0), _MAX_INT32)
    except TypeError:
        raise TypeError(f"{name} must be a number, not {value!r}") from None
    if math.isnan(bounded):
        raise ValueError(f"{name} must be a number, not NaN")
    return round(float(bounded))
