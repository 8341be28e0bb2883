"""Matches the lines of two views, and prints each pair as x1 y1 x2 y2 in the first and in the second."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, save
from straight import compat


def describe(image: Array) -> tuple[Array, Array]:
    segments = straight.detect(image, channel_order="bgr", min_length=20, max_segments=1000)
    if len(segments) < 2:
        raise SystemExit("an image has too few lines to match")
    describer = cv2.line_descriptor.BinaryDescriptor.createBinaryDescriptor()
    return segments.lines, describer.compute(image, compat.to_keylines(segments))[1]


def match(first: Array, second: Array) -> Array:
    """(N, 2, 4): the lines that are each other's best match, and clearly better than the next."""
    (lines, codes), (other_lines, other_codes) = describe(first), describe(second)
    matcher = cv2.BFMatcher(cv2.NORM_HAMMING)
    back = [pair.trainIdx for pair in matcher.match(other_codes, codes)]
    return np.reshape([
        (lines[best.queryIdx], other_lines[best.trainIdx])
        for best, next_best in matcher.knnMatch(codes, other_codes, k=2)
        if back[best.trainIdx] == best.queryIdx and best.distance < 0.85 * next_best.distance
    ], (-1, 2, 4))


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
