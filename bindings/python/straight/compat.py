"""Stand-ins for OpenCV's line detectors, with its arguments and result shapes, and None for no lines."""
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _images
from ._detector import Detector, detect
from ._drawing import draw

__all__ = [
    "LSD_REFINE_ADV", "LSD_REFINE_NONE", "LSD_REFINE_STD",
    "HoughLinesP", "LineSegmentDetector", "createLineSegmentDetector",
]

LSD_REFINE_NONE, LSD_REFINE_STD, LSD_REFINE_ADV = 0, 1, 2

_Column = Optional[NDArray[np.float64]]


class LineSegmentDetector:
    """What `createLineSegmentDetector` returns."""

    def __init__(self, refine: int, ang_th: float, log_eps: float) -> None:
        self._detector = Detector(channel_order="bgr")
        self._advanced = refine == LSD_REFINE_ADV
        self._precision = ang_th / 180
        self._least_score = log_eps if self._advanced else -np.inf

    def detect(
        self, image: Any, lines: Any = None, width: Any = None, prec: Any = None, nfa: Any = None
    ) -> tuple[Optional[NDArray[np.float32]], _Column, _Column, _Column]:
        """Lines (N, 1, 4), widths, precisions and, with LSD_REFINE_ADV, scores. The output arguments are unused."""
        found = self._detector.detect(image)
        kept = found.scores > self._least_score
        if not kept.any():
            return None, None, None, None
        widths, scores = (values[kept, None].astype(np.float64) for values in (found.widths, found.scores))
        precisions = np.full_like(widths, self._precision)
        return found.lines[kept, None], widths, precisions, scores if self._advanced else None

    def drawSegments(self, image: Any, lines: Any) -> NDArray[np.uint8]:
        """Draws in red: on the image itself if it is 8-bit BGR, else on a colour copy."""
        drawn = draw(image, lines, color=(0, 0, 255))
        if isinstance(image, np.ndarray) and (image.shape, image.dtype) == (drawn.shape, drawn.dtype):
            image[...] = drawn
            return image
        return drawn


def createLineSegmentDetector(
    refine: int = LSD_REFINE_STD,
    scale: float = 0.8,
    sigma_scale: float = 0.6,
    quant: float = 2.0,
    ang_th: float = 22.5,
    log_eps: float = 0,
    density_th: float = 0.7,
    n_bins: int = 1024,
) -> LineSegmentDetector:
    """`scale`, `sigma_scale`, `quant`, `density_th` and `n_bins` have no meaning here; `ang_th` is only echoed."""
    return LineSegmentDetector(refine, ang_th, log_eps)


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

    `rho`, `theta` and `lines` have no meaning here. `threshold` is the fewest pixels that a line may span.
    """
    edges = _images.as_array(image)
    if edges.shape[2] != 1:
        raise ValueError(f"the edge map must have one channel, not {edges.shape[2]}")
    max_gap = int(np.clip(maxLineGap + 1, 2, 64))
    found = detect(edges != 0, mode="strokes", max_gap=max_gap, min_length=max(minLineLength, 0)).lines
    starts, ends = found[:, :2], found[:, 2:]
    spans = np.abs(ends - starts).max(axis=1, keepdims=True)
    # Ends lie on the outer border of their pixel, where rounding could go either way.
    inward = (ends - starts) / spans / 2
    pixels = np.rint(np.hstack([starts + inward, ends - inward])[spans[:, 0] >= threshold])
    last = np.tile((edges.shape[1] - 1, edges.shape[0] - 1), 2)
    return np.array(np.clip(pixels, 0, last)[:, None], np.int32) if len(pixels) else None
