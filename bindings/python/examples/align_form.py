"""Lays a filled form over its blank, and prints the homography. The picture shows what was filled in, in red."""
import cv2
import numpy as np

import straight
from recipe import arguments, save

if __name__ == "__main__":
    (blank, filled), output = arguments(__doc__, "form.png", count=2)
    detector = straight.Detector(describe=True, channel_order="bgr", min_length=15, max_segments=2000)
    to_blank = straight.homography(detector.detect(filled), detector.detect(blank))
    if to_blank is None:
        raise SystemExit("the two images do not show the same form")
    for row in to_blank:
        print(*row)

    laid = cv2.warpPerspective(filled.min(axis=2), to_blank, blank.shape[1::-1], borderMode=cv2.BORDER_REPLICATE)
    printed = cv2.erode(blank.min(axis=2), np.ones((5, 5))) < 160
    is_ink = laid < 0.7 * cv2.medianBlur(laid, 31)
    save(output, np.where((is_ink & ~printed)[..., None], np.array((0, 0, 220), np.uint8), blank))
