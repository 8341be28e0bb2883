"""Stand-ins for OpenCV's line detectors, with OpenCV 4's arguments and result shapes, and None for no lines."""
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._detector import Detector
from ._drawing import draw
from ._hough import HoughLinesP
from ._images import is_umat
from ._keylines import to_keylines

__all__ = [
    "LSD_REFINE_ADV", "LSD_REFINE_NONE", "LSD_REFINE_STD",
    "HoughLinesP", "LineSegmentDetector", "createLineSegmentDetector", "to_keylines",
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
        """Draws in red: on the image itself if it is 8-bit BGR and writable, else on a colour copy."""
        drawn = draw(image, lines, color=(0, 0, 255))
        return _in_place(image, drawn)

    def compareSegments(
        self, size: tuple[int, int], lines1: Any, lines2: Any, image: Any = None
    ) -> tuple[int, Optional[NDArray[np.uint8]]]:
        """The number of pixels that only one set of lines covers, within (width, height) or else the image.

        An image gets the first set in blue and the second in red, as `drawSegments` would draw them.
        """
        canvas = None if image is None else draw(image, [])
        blank = np.zeros(size[::-1] if canvas is None else canvas.shape[:2], np.uint8)
        sets = (lines.get() if is_umat(lines) else lines for lines in (lines1, lines2))
        first, second = (draw(blank, [] if lines is None else np.rint(lines))[:, :, 0] for lines in sets)
        if canvas is not None:
            covered = (first | second) > 0
            canvas[covered] = np.dstack([first, blank, second])[covered]
            canvas = _in_place(image, canvas)
        return int(np.count_nonzero(first ^ second)), canvas


def _in_place(image: Any, drawn: NDArray[np.uint8]) -> NDArray[np.uint8]:
    if isinstance(image, np.ndarray) and image.flags.writeable and (image.shape, image.dtype) == (drawn.shape, "u1"):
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
