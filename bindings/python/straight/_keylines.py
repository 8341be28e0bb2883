"""Segments as OpenCV's KeyLines."""
import importlib
import math
from typing import Any

import numpy as np


def to_keylines(segments: Any) -> list[Any]:
    """KeyLines for `cv2.line_descriptor`, from a result or any rows of x1, y1, x2, y2. `class_id` is the row.

    It needs OpenCV with its contrib modules.
    """
    module = getattr(importlib.import_module("cv2"), "line_descriptor", None)
    if module is None:
        raise ImportError("this OpenCV has no line_descriptor module; install opencv-contrib-python")
    rows = [] if segments is None else np.asarray(segments, float).reshape(-1, 4).tolist()
    longest = max((math.hypot(x2 - x1, y2 - y1) for x1, y1, x2, y2 in rows), default=0)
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
        line.response = line.lineLength / (longest or 1)
        keylines.append(line)
    return keylines
