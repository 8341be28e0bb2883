"""What the lines of one photograph tell of its camera; docs/figures.md explains each row."""
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Optional

import cv2
import numpy as np
from scipy.optimize import linear_sum_assignment

import speed
from arrays import Array, Figures
from field import gray, table
from straight import estimate_camera

# York Urban's camera.
FOCAL, CENTRE = 674.92, (306.55, 250.45)
MATRIX = np.array([[FOCAL, 0, CENTRE[0]], [0, FOCAL, CENTRE[1]], [0, 0, 1]])
GRID = (0.05 + 0.075 * np.indices((13, 13)).T.reshape(-1, 2)) * (640, 480)


def area_under(errors: Any, limit: float) -> float:
    """Under the curve of the share of errors below t, for t up to a limit, in percent."""
    return float(100 * np.maximum(0, 1 - np.ravel(errors) / limit).mean())


def direction_errors(points: Array, true: Array) -> Array:
    """Degrees from each true direction to one of the first three vanishing points, paired one to one."""
    found, angles = points[:3] @ np.linalg.inv(MATRIX).T, np.full((3, 3), 90.0)
    angles[:len(found)] = np.degrees(np.arccos(np.minimum(abs(found @ true.T) / np.linalg.norm(found, axis=1)[:, None],
                                                          1)))
    return angles[linear_sum_assignment(angles)]


def horizon_error(found: Optional[Array], true: Array, shape: tuple[int, ...]) -> float:
    """The widest gap between two lines across the image, over its height."""
    if found is None:
        return 1
    one, other = (-(line[0] * np.array([0, shape[1] - 1]) + line[2]) / line[1] for line in (found, true))
    return float(abs(one - other).max() / shape[0])


def crookedness(points: Array, true: Array) -> float:
    """How far points lie from their true places, once a homography, which bends no line, has done what it can."""
    fitted = cv2.perspectiveTransform(points[None], cv2.findHomography(points, true)[0])[0]
    return float(np.sqrt(np.mean(np.sum((fitted - true) ** 2, axis=1))))


def bowed(images: list[Array]) -> Iterator[tuple[Array, Array, Array]]:
    """Each through a barrel or a pincushion, with a grid and its true places."""
    centre, rng = np.array([319.5, 239.5]), np.random.default_rng(0)

    def source(points: Array, bow: float) -> Array:
        scale = 1 + bow * np.sum((points - centre) ** 2, axis=-1, keepdims=True) / 400 ** 2
        return centre + (points - centre) * scale / max(1 + bow, 1 + 0.36 * bow)

    for image in images:
        bow, pixels = rng.choice([0.1, 0.2, 0.35, -0.1]), np.indices((640, 480)).T
        yield cv2.remap(image, np.float32(source(pixels, bow)), None, cv2.INTER_CUBIC), GRID, source(GRID, bow)


def bow_left(image: Array, points: Array, true: Array) -> float:
    return min(1, crookedness(estimate_camera(image).undistort(points), true) / crookedness(points, true))


def on_york(images: list[Array], truths: list[Array]) -> Figures:
    found = list(map(estimate_camera, images))
    errors = [direction_errors(camera.vanishing_points, true) for camera, true in zip(found, truths)]
    known = [direction_errors(estimate_camera(image, FOCAL, CENTRE).vanishing_points, true)
             for image, true in zip(images, truths)]
    levels = [np.cross(*(np.delete(true, abs(true[:, 1]).argmax(), axis=0) @ MATRIX.T)) for true in truths]
    misses, doubts = np.array([(abs(camera.focal - FOCAL), camera.focal_error) for camera in found if camera.focal]).T
    timed: dict[str, Any] = {"camera time": estimate_camera}
    return {
        "directions AUC 5": area_under(errors, 5), "directions AUC 10": area_under(errors, 10),
        "focal known, AUC 5": area_under(known, 5),
        "york horizon AUC": area_under([horizon_error(c.horizon, true, (480, 640)) for c, true in zip(found, levels)],
                                       0.25),
        "focal within 5%": np.sum(misses < 0.05 * FOCAL) / len(found),
        "focal off by 20%": np.sum(misses > 0.2 * FOCAL) / len(found),
        "focal as stated": float(np.mean(misses <= 2 * doubts)),
        "added bow, left": float(np.mean([bow_left(*case) for case in bowed(images[1::2])])),
        "good lens, bent px": max(crookedness(camera.undistort(GRID), GRID) for camera in found[::2]),
    } | speed.against_edlines(timed, images[::2])


def measure(field: Path, photos: Optional[Path]) -> Figures:
    figures, labels = {}, sorted(field.glob("directions/*.csv"))
    if photos and labels:
        figures = on_york([gray(photos / f"{path.stem}.jpg") for path in labels], list(map(table, labels)))
    if cities := [(gray(path), table(path.with_suffix(".csv"))[0]) for path in sorted(field.glob("cities/*.jpg"))]:
        errors = [horizon_error(estimate_camera(image).horizon, true, image.shape) for image, true in cities]
        figures["cities horizon AUC"] = area_under(errors, 0.25)
    if lenses := list(field.glob("lenses/*/lens.csv")):
        shares = [[bow_left(gray(path), *np.hsplit(table(lens), 2)) for path in lens.parent.glob("*.jpg")]
                  for lens in lenses]
        figures["real lenses, left"] = float(np.mean(list(map(np.mean, shares))))
    if silent := sorted(field.glob("wires/PLDM*.jpg")) + sorted(field.glob("pages/*[0-9].png"))[::4]:
        figures["focal from nothing"] = float(np.mean([estimate_camera(gray(path)).focal is not None
                                                       for path in silent]))
    return figures
