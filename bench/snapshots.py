"""The camera and four corners on everyday photographs, where a wrong answer costs more than none.

Each photograph counts three times: as it is, mirrored, and as a smaller JPEG. docs/figures.md explains each row.
"""
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

import straight
from arrays import Array, Figures, Scene
from cameras import crookedness, horizon_error
from field import table
from shapes import overlap

# The RMS displacement, over the diagonal, that a barrel distortion of 8% gives.
STRONG_DISTORTION = 0.004

# A correction harms if it keeps less of the picture, or turns it by more degrees.
MIN_AREA_KEPT = 0.6
MAX_TURN = 12

RIGHT_OVERLAP = 0.9
CONFIDENT = 0.5


def labelled(folder: Path) -> Iterator[Scene]:
    for path in sorted(folder.glob("*.jpg")):
        yield cv2.cvtColor(cv2.imread(str(path)), cv2.COLOR_BGR2RGB), table(path.with_suffix(".csv"))


def copies(image: Array) -> Iterator[Scene]:
    """Each copy comes with the homography from the image to it."""
    yield image, np.eye(3)
    yield image[:, ::-1].copy(), np.array([[-1.0, 0, image.shape[1] - 1], [0, 1, 0], [0, 0, 1]])
    smaller = cv2.resize(image, None, fx=0.75, fy=0.75, interpolation=cv2.INTER_AREA)
    encoded = cv2.imencode(".jpg", smaller, [cv2.IMWRITE_JPEG_QUALITY, 85])[1]
    yield cv2.imdecode(encoded, cv2.IMREAD_COLOR), np.diag([0.75, 0.75, 1])


def transformed(points: Array, homography: Array) -> Array:
    return cv2.perspectiveTransform(np.asarray(points, np.float32)[None], homography)[0]


def is_harmful(upright: Array, shape: tuple[int, ...]) -> bool:
    height, width = shape[:2]
    back = np.linalg.inv(upright)
    kept = cv2.contourArea(transformed(np.array([(0, 0), (width, 0), (width, height), (0, height)]), back))
    top, bottom = transformed(np.array([(width / 2, 0.4 * height), (width / 2, 0.6 * height)]), back)
    turn = np.degrees(np.arctan2(*(bottom - top)))
    return bool(kept < MIN_AREA_KEPT * width * height or abs(turn) > MAX_TURN)


def is_distorted(camera: straight.Camera, shape: tuple[int, ...]) -> bool:
    grid = (0.05 + 0.075 * np.indices((13, 13)).T.reshape(-1, 2)) * shape[1::-1]
    return bool(crookedness(camera.undistort(grid), grid) > STRONG_DISTORTION * np.linalg.norm(shape[:2]))


def everyday(folder: Path) -> Figures:
    """A photograph's label is its focal length in pixels."""
    distorted, harmed, focal_errors = [], [], []
    for image, focal in labelled(folder):
        for copy, forward in copies(image):
            camera = straight.estimate_camera(copy)
            upright = camera.upright()
            distorted.append(is_distorted(camera, copy.shape))
            harmed.append(upright is not None and is_harmful(upright, copy.shape))
            focal_errors.append(abs(np.log(camera.focal / forward[1, 1] / focal.item())) if camera.focal else np.nan)
    return {
        "distortion invented": float(np.mean(distorted)),
        "upright harms": float(np.mean(harmed)),
        "focal wrong": float(np.mean(np.greater(focal_errors, np.log(1.3)))),
        "focal right": float(np.mean(np.less(focal_errors, np.log(1.15)))),
    }


def streets(folder: Path) -> Figures:
    helped, unstable = [], []
    for image, _ in labelled(folder):
        cameras = [(straight.estimate_camera(copy), forward) for copy, forward in copies(image)]
        upright = cameras[0][0].upright()
        helped.append(upright is not None and not is_harmful(upright, image.shape))
        focals = [camera.focal / forward[1, 1] for camera, forward in cameras if camera.focal is not None]
        horizons = [camera.horizon @ forward for camera, forward in cameras if camera.horizon is not None]
        focals_differ = bool(focals) and max(focals) > 1.2 * min(focals)
        horizons_differ = any(horizon_error(horizons[0], other, image.shape) > 0.1 for other in horizons[1:])
        unstable.append(focals_differ or horizons_differ)
    return {"upright helps": float(np.mean(helped)), "camera unstable": float(np.mean(unstable))}


def documents(folder: Path) -> Figures:
    right, confident = [], []
    for image, corners in labelled(folder):
        for copy, forward in copies(image):
            found = straight.quadrilaterals(copy)
            right.append(overlap(found.corners, cv2.convexHull(transformed(corners, forward))) >= RIGHT_OVERLAP)
            confident.append(len(found) > 0 and found.confidences[0] >= CONFIDENT)
    is_right, is_confident = np.array(right), np.array(confident)
    return {
        "documents right": is_right.mean(),
        "confident and right": (is_confident & is_right).mean(),
        "confident and wrong": (is_confident & ~is_right).mean(),
    }


def measure(field: Path) -> Figures:
    figures: Figures = {}
    for name, rows in ("everyday", everyday), ("cities", streets), ("documents", documents):
        if (field / name).is_dir():
            figures |= rows(field / name)
    return figures
