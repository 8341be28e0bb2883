"""Takes the bow of an unknown lens out of a photograph. Prints OpenCV's eight coefficients."""
import cv2

import straight
from recipe import arguments, save

if __name__ == "__main__":
    (photo,), output = arguments(__doc__, "corrected.png")
    camera = straight.estimate_camera(photo, channel_order="bgr")
    print(*camera.distortion)
    save(output, cv2.undistort(photo, camera.matrix, camera.distortion))
