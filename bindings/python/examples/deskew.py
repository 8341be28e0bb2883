"""Prints the degrees by which a scan is turned clockwise, from -45 to 45, and saves it level."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, save


def skew(image: Array) -> float:
    # Rules are lines at any scale. A row of text is one only at a scale that runs its letters together.
    scales = (None, int(np.clip(max(image.shape) // 250, 1, 16)))
    found = [straight.detect(image, channel_order="bgr", scale=scale) for scale in scales]
    angles = np.concatenate([segments.angles for segments in found], dtype=float)
    if len(angles) == 0:
        raise SystemExit("the page has no lines")
    # Level and upright lines vote alike. A line's angle is surer, and so its vote heavier, the longer it is.
    weights = np.concatenate([segments.lengths for segments in found], dtype=float) ** 2
    votes = np.bincount(np.rint(angles).astype(int) % 90, weights, 90)
    best = float((votes + np.roll(votes, 1) + np.roll(votes, -1)).argmax())
    for reach in (3, 1.5, 1):
        offsets = (angles - best + 45) % 90 - 45
        best += np.average(offsets, weights=weights * np.exp(-2 * (offsets / reach) ** 2))
    return (best + 45) % 90 - 45


if __name__ == "__main__":
    (scan,), output = arguments(__doc__, "level.png")
    degrees = skew(scan)
    print(f"{degrees:.2f}")
    height, width = scan.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    save(output, cv2.warpAffine(scan, turn, (width, height), borderMode=cv2.BORDER_REPLICATE))
