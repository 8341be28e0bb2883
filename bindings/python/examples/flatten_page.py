"""Flattens a photographed page, and prints its corners clockwise from the top left."""
import cv2
import numpy as np

import straight
from recipe import arguments, save

if __name__ == "__main__":
    (photo,), output = arguments(__doc__, "page.png")
    found = straight.quadrilaterals(photo, channel_order="bgr")
    if not found:
        raise SystemExit("no page was found")
    corners, aspect = found.corners[0], found.aspects[0]
    for x, y in corners:
        print(f"{x:.1f} {y:.1f}")

    top, right, bottom, left = np.linalg.norm(corners - np.roll(corners, -1, axis=0), axis=1)
    height = round(max(left, right))
    width = round(max(top, bottom) if np.isnan(aspect) else aspect * height)
    flat = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32) - 0.5
    save(output, cv2.warpPerspective(photo, cv2.getPerspectiveTransform(corners, flat), (width, height)))
