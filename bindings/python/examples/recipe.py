"""What the recipes share: their arguments, reading and saving, and lines in homogeneous coordinates."""
import argparse
from typing import Any, Optional

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def arguments(description: Optional[str], picture: str, count: int = 1) -> tuple[list[Array], str]:
    """The images that the command line names, in BGR, and where to save the picture."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("image", nargs=count)
    parser.add_argument("-o", "--output", default=picture, help=f"the picture to save; default: {picture}")
    given = parser.parse_args()
    images = [cv2.imread(path) for path in given.image]
    for path, image in zip(given.image, images):
        if image is None:
            parser.error(f"cannot read {path}")
    return images, given.output


def save(path: str, picture: Array) -> None:
    if not (cv2.haveImageWriter(path) and cv2.imwrite(path, picture)):
        raise SystemExit(f"cannot write {path}")


def homogeneous(segments: Array) -> Array:
    """(N, 3): a, b and c of ax + by + c = 0, scaled so that the left side gives a distance."""
    ends = np.insert(np.reshape(segments, (-1, 2, 2)).astype(float), 2, 1, axis=2)
    lines = np.cross(ends[:, 0], ends[:, 1])
    return np.asarray(lines / np.hypot(lines[:, :1], lines[:, 1:2]))


def crossings(some: Array, others: Array) -> Array:
    """(N, M, 2): where the lines of two sets of segments meet. Parallel ones meet far away."""
    points = np.cross(homogeneous(some)[:, None], homogeneous(others)[None])
    return np.asarray(points[..., :2] / np.where(np.abs(points[..., 2:]) < 1e-9, 1e-9, points[..., 2:]))


def shares(points: Array, segments: Array) -> Array:
    """(N, M): how far along segment n its point m lies, from 0 at the first end to 1 at the second."""
    start, way = segments[:, None, :2], (segments[:, 2:] - segments[:, :2])[:, None]
    return np.asarray(((points - start) * way).sum(axis=2) / (way * way).sum(axis=2))
