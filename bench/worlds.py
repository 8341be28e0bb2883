"""Rooms and streets seen by known cameras, for the tests and pictures of the camera."""
from dataclasses import dataclass

import cv2
import numpy as np
from scipy.spatial.transform import Rotation

from arrays import Array
from scenes import to_bytes

WIDTH, HEIGHT, FINE = 800, 600, 3
CENTRE = np.array([WIDTH - 1, HEIGHT - 1]) / 2


@dataclass
class View:
    image: Array
    focal: float
    directions: Array  # In the camera's frame: down, and then along each wall.
    bow: float

    @property
    def matrix(self) -> Array:
        return np.array([[self.focal, 0, CENTRE[0]], [0, self.focal, CENTRE[1]], [0, 0, 1]])

    @property
    def horizon(self) -> Array:
        line = self.directions[0] @ np.linalg.inv(self.matrix)
        return line / np.hypot(*line[:2])

    def undistort(self, points: Array) -> Array:
        """By the usual polynomial, which is not the estimator's own model."""
        squares = ((points - CENTRE) ** 2).sum(axis=-1, keepdims=True) / (CENTRE @ CENTRE)
        return CENTRE + (points - CENTRE) * (1 + self.bow * squares)


def view(seed: int, is_room: bool = False, corner: float = 90, bow: float = 0, pitch: float = 0) -> View:
    """Two walls with windows that meet at an angle: from outside, or from within a room. The bow is a barrel's."""
    rng = np.random.default_rng(seed)
    focal, heading = rng.uniform(550, 1000), np.radians(rng.uniform(30, 60) - (corner - 90) / 2)
    turn = Rotation.from_euler("xz", [pitch or rng.uniform(-16, 4), rng.uniform(-9, 9)], degrees=True)
    ways = [np.array([np.cos(angle), 0, np.sin(angle) * (-1 if is_room else 1)])
            for angle in (heading, heading + np.radians(corner))]
    seen = View(np.zeros(0), focal, turn.apply([(0, 1, 0), *ways]), bow)
    foot, margin = np.array([rng.uniform(-1, 1), 2, 15 if is_room else 10]), 200
    fine = np.full((FINE * (HEIGHT + 2 * margin), FINE * (WIDTH + 2 * margin)), 200, np.uint8)

    def panel(way: Array, start: float, end: float, bottom: float, top: float, level: float) -> None:
        corners = [foot + along * way - (0, up, 0)
                   for along, up in ((start, bottom), (end, bottom), (end, top), (start, top))]
        places = turn.apply(corners) @ seen.matrix.T
        places = FINE * (places[:, :2] / places[:, 2:] + margin + 0.5) - 0.5
        cv2.fillPoly(fine, [np.int32(np.rint(16 * places))], level, cv2.LINE_8, 4)

    for way, level in zip(ways, (150, 115)):
        panel(way, 0, 11, 0, 9, level)
        for row in range(5):
            panel(way, 0, 11, 1.7 * row + 1.55, 1.7 * row + 1.75, level + 35)
            for start in np.arange(0.5, 10, 1.5):
                panel(way, start, start + rng.uniform(0.7, 1.1), 1.7 * row + 0.3, 1.7 * row + 1.3, rng.uniform(20, 80))
    ideal = cv2.resize(fine, None, fx=1 / FINE, fy=1 / FINE, interpolation=cv2.INTER_AREA)
    sources = seen.undistort(np.indices((WIDTH, HEIGHT)).T) + margin
    image = cv2.GaussianBlur(cv2.remap(ideal, np.float32(sources), None, cv2.INTER_CUBIC), (0, 0), 0.7)
    seen.image = to_bytes(image + rng.normal(0, 2, image.shape))
    return seen
