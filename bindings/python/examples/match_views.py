"""Matches the lines of two views, and prints each pair as x1 y1 x2 y2 in the first and in the second."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, save


def match(first: Array, second: Array) -> Array:
    """(N, 2, 4): each line in both views, surest first."""
    detector = straight.Detector(describe=True, channel_order="bgr", min_length=20, max_segments=1000)
    one, other = detector.detect(first), detector.detect(second)
    pairs = straight.match(one, other)
    return np.stack([one.lines[pairs[:, 0]], other.lines[pairs[:, 1]]], axis=1)


if __name__ == "__main__":
    images, output = arguments(__doc__, "matches.png", count=2)
    pairs = match(*images)
    height = max(len(image) for image in images)
    panels = [np.pad(image, ((0, height - len(image)), (0, 0), (0, 0))) for image in images]
    for pair, colour in zip(pairs, np.random.default_rng(0).integers(40, 256, (len(pairs), 3)).tolist()):
        print(*(f"{value:.1f}" for value in pair.flat))
        for panel, line in zip(panels, np.rint(pair).astype(int).tolist()):
            cv2.line(panel, line[:2], line[2:], colour, 2 + height // 1000, cv2.LINE_AA)
    save(output, np.hstack(panels))
