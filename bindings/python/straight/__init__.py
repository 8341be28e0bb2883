"""Straight finds line segments, and keeps them whole through crossings, noise and texture.

>>> segments = straight.detect(image)
>>> segments.lines  # (N, 4) float32: x1, y1, x2, y2
"""
from ._camera import Camera, estimate_camera
from ._detector import Detector, detect
from ._drawing import draw
from ._matching import describe, homography, match
from ._native import Cancelled, cpu_level, version
from ._options import Options
from ._segments import Segments
from ._shapes import Graph, Quadrilaterals, connect, quadrilaterals, to_dxf
from ._tracker import Tracker
from ._vectorize import Drawing, vectorize

__version__ = version()
__all__ = [
    "Camera", "Cancelled", "Detector", "Graph", "Options", "Quadrilaterals", "Segments", "Tracker", "connect",
    "cpu_level", "describe", "detect", "draw", "estimate_camera", "homography", "match", "quadrilaterals", "to_dxf",
    "Drawing", "vectorize",
]
del version
