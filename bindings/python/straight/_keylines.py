"""Segments as OpenCV's KeyLines."""
import importlib
import math
from typing import Any, Optional

import numpy as np


def to_keylines(segments: Any, image_shape: Optional[tuple[int, ...]] = None) -> list[Any]:
    """KeyLines for `cv2.line_descriptor`, from a result or any rows of x1, y1, x2, y2. `class_id` is the row.

    As in OpenCV, `response` is the length over the image's longer side. A result knows that; for other rows, give the
    image's shape, or else the furthest end stands in for it.

    It needs OpenCV with its contrib modules.
    """
    module = getattr(importlib.import_module("cv2"), "line_descriptor", None)
    if module is None:
        raise ImportError("this OpenCV has no line_descriptor module; install opencv-contrib-python")
    rows = [] if segments is None else np.asarray(segments, float).reshape(-1, 4).tolist()
    shape = image_shape or getattr(segments, "image_shape", None)
    side = max(shape[:2]) if shape else max((1 + max(row) for row in rows), default=1)
    keylines = []
    for number, (x1, y1, x2, y2) in enumerate(rows):
        line = module.KeyLine()
        line.class_id, line.octave = number, 0
        line.startPointX, line.startPointY, line.endPointX, line.endPointY = x1, y1, x2, y2
        line.sPointInOctaveX, line.sPointInOctaveY, line.ePointInOctaveX, line.ePointInOctaveY = x1, y1, x2, y2
        line.pt = ((x1 + x2) / 2, (y1 + y2) / 2)
        line.angle = math.atan2(y2 - y1, x2 - x1)
        line.lineLength = math.hypot(x2 - x1, y2 - y1)
        line.numOfPixels = round(max(abs(x2 - x1), abs(y2 - y1))) + 1
        line.size = abs((x2 - x1) * (y2 - y1))
        line.response = line.lineLength / max(side, 1)
        keylines.append(line)
    return keylines
