"""Each detector as a function from a gray image to (N, 4) segments, at its defaults unless stated."""
from typing import Any, Callable, Optional

import cv2
import numpy as np

import straight as library
from arrays import Array, Detector

cv2.setNumThreads(1)


def rows(lines: Optional[Array]) -> Array:
    return np.zeros((0, 4)) if lines is None else np.asarray(lines, float).reshape(-1, 4)


class Straight:
    """It keeps the scores of its last result."""

    def __init__(self, **options: Any) -> None:
        self._detector = library.Detector(**options)

    def __call__(self, image: Array) -> Array:
        found = self._detector.detect(image)
        self.scores = found.scores
        return rows(found.lines)


def lsd() -> Detector:
    detector = cv2.createLineSegmentDetector()
    return lambda image: rows(detector.detect(image)[0]) + 0.125  # undoes the shift of its 0.8 rescale


def edlines() -> Detector:
    detector = cv2.ximgproc.createEdgeDrawing()

    def detect(image: Array) -> Array:
        detector.detectEdges(image)
        return rows(detector.detectLines())

    return detect


def fld() -> Detector:
    detector = cv2.ximgproc.createFastLineDetector()
    return lambda image: rows(detector.detect(image))


def hough() -> Detector:
    """Canny, then the probabilistic Hough transform; neither has defaults."""
    return lambda image: rows(cv2.HoughLinesP(cv2.Canny(image, 50, 150), 1, np.pi / 180, 30, None, 15, 3))


DETECTORS: dict[str, Callable[[], Detector]] = {
    "straight": Straight,
    "straight-2t": lambda: Straight(threads=2),
    "fast": lambda: Straight(preset="fast"),
    "strokes": lambda: Straight(mode="strokes"),
    "strokes-2t": lambda: Straight(mode="strokes", threads=2),
    "paper": lambda: Straight(preset="paper"),
    "lsd": lsd,
    "edlines": edlines,
    "fld": fld,
    "hough": hough,
}
