"""Straight finds line segments, and keeps them whole through crossings, noise and texture.

>>> segments = straight.detect(image)
>>> segments.lines  # (N, 4) float32: x1, y1, x2, y2
"""
from ._detector import Detector, detect
from ._drawing import draw
from ._matching import describe, homography, match
from ._native import Cancelled, cpu_level, version
from ._options import Options
from ._segments import Segments
from ._tracker import Tracker

__version__ = version()
__all__ = [
    "Cancelled", "Detector", "Options", "Segments", "Tracker", "cpu_level", "describe", "detect", "draw",
    "homography", "match",
]
del version
