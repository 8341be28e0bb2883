"""Levels a photograph of a building and makes its verticals upright. Prints its vanishing points as x y w."""
import cv2

import straight
from recipe import arguments, save

if __name__ == "__main__":
    (photo,), output = arguments(__doc__, "upright.png")
    camera = straight.estimate_camera(photo, channel_order="bgr")
    if (forward := camera.upright()) is None:
        raise SystemExit("the photograph shows no upright walls")
    for point in camera.vanishing_points:
        print(*point)
    save(output, cv2.warpPerspective(cv2.undistort(photo, camera.matrix, camera.distortion), forward,
                                     photo.shape[1::-1]))
