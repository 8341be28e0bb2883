"""Prints up to three vanishing points as homogeneous x y w, the vertical one first, and makes its lines upright."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, homogeneous, save


def misses(points: Array, segments: Array) -> Array:
    """(points, segments): the sine of the angle between a segment and the way from its middle to a point."""
    middles = (segments[:, :2] + segments[:, 2:]) / 2
    ways = points[:, None, :2] - points[:, None, 2:] * middles
    return np.asarray(np.abs(points @ homogeneous(segments).T) / (np.linalg.norm(ways, axis=2) + 1e-12))


def vanishing_points(image: Array) -> Array:
    """(N, 3), by how upright their direction from the image's centre is."""
    side, centre = max(image.shape), np.array(image.shape[1::-1]) / 2
    found = straight.detect(image, channel_order="bgr", min_length=side / 40, max_segments=1000)
    segments, weights = (found.lines - np.tile(centre, 2)) / side, found.lengths.astype(float)
    rng, points = np.random.default_rng(0), np.zeros((0, 3))
    while len(points) < 3 and len(segments) >= 5:
        lines = homogeneous(segments)
        pairs = rng.choice(len(lines), (2, 1000), p=weights / weights.sum())
        guesses = np.cross(*lines[pairs[:, pairs[0] != pairs[1]]])
        point = guesses[((misses(guesses, segments) < 0.015) @ weights).argmax()]
        for _ in range(3):
            near = misses(point[None], segments)[0] < 0.02
            point = np.linalg.svd(lines[near] * weights[near, None])[2][-1]
        points = np.vstack([points, point])
        others = misses(point[None], segments)[0] > 0.05
        segments, weights = segments[others], weights[others]
    if len(points) == 0:
        raise SystemExit("the image has too few lines")
    points = points[np.argsort(-np.abs(points[:, 1]))]
    return np.column_stack([points[:, :2] * side + points[:, 2:] * centre, points[:, 2]])


def uprighting(vertical: Array, centre: Array) -> Array:
    """The homography that keeps the centre, and sends the vertical point infinitely far up or down."""
    to_centre = np.array([[1, 0, -centre[0]], [0, 1, -centre[1]], [0, 0, 1]])
    x, y, w = to_centre @ vertical
    x, y, w = np.array([x, y, w]) / np.copysign(np.hypot(x, y), y)
    return np.asarray(np.linalg.inv(to_centre) @ np.array([[y, -x, 0], [x, y, 0], [-w * x, -w * y, 1]]) @ to_centre)


if __name__ == "__main__":
    (photo,), output = arguments(__doc__, "upright.png")
    vanishing = vanishing_points(photo)
    print(*(f"{x:.6g} {y:.6g} {w:.6g}" for x, y, w in vanishing), sep="\n")
    size = photo.shape[1::-1]
    save(output, cv2.warpPerspective(photo, uprighting(vanishing[0], np.array(size) / 2), size))
