"""Scenes with known answers, for the recipes' tests and pictures."""
import cv2
import numpy as np

import scenes
from arrays import Array

WORDS = "a line is found whole when its pixels stay connected along one direction through noise and crossings".split()
OUTLINE = np.array([(60, 60), (420, 60), (420, 200), (640, 200), (640, 440), (60, 440)])


def two_views() -> tuple[Array, Array, Array]:
    """The sample photograph, another view of it, and the homography between them."""
    first = cv2.imread(str(scenes.SAMPLE))
    forward = np.array([[0.95, 0.08, 5], [-0.07, 0.97, 30], [-4e-5, 3e-5, 1]])
    return first, scenes.to_bytes(0.85 * cv2.warpPerspective(first, forward, first.shape[1::-1]) + 10), forward


def text_page(degrees: float, size: int, font: int) -> Array:
    """Black and white, of 850 by 1100 pixels times the size, and turned clockwise."""
    rng, page = np.random.default_rng(size), np.full((1100 * size, 850 * size), 255, np.uint8)
    for y in range(120 * size, 1000 * size, 22 * size):
        words = " ".join(rng.choice(WORDS, 20))[:72]
        cv2.putText(page, words, (90 * size, y), font, 0.48 * size, 0, size, cv2.LINE_AA)
    turn = cv2.getRotationMatrix2D((425 * size, 550 * size), -degrees, 1)
    return scenes.to_bytes(255 * (cv2.warpAffine(page, turn, page.shape[::-1], borderValue=255) > 128))


def table() -> Array:
    """A title across four columns, and six rows of figures."""
    page = np.full((700, 900), 255, np.uint8)
    for y in range(100, 591, 70):
        cv2.line(page, (100, y), (800, y), 0, 2)
    for x in range(100, 801, 175):
        cv2.line(page, (x, 100 if x in (100, 800) else 170), (x, 590), 0, 2)
    cv2.putText(page, "Rainfall by quarter", (290, 147), cv2.FONT_HERSHEY_DUPLEX, 1, 0, 1, cv2.LINE_AA)
    for row, column in np.ndindex(6, 4):
        place = (140 + 175 * column, 215 + 70 * row)
        cv2.putText(page, str(117 + 41 * row * column), place, cv2.FONT_HERSHEY_DUPLEX, 0.9, 0, 1, cv2.LINE_AA)
    return page


def form(is_filled: bool) -> Array:
    """Six boxes with labels, and perhaps with writing in them."""
    page = np.full((700, 900), 255, np.uint8)
    cv2.putText(page, "Request for a survey", (100, 90), cv2.FONT_HERSHEY_DUPLEX, 1.4, 0, 2, cv2.LINE_AA)
    for row, (label, entry) in enumerate(zip(("Site", "Parish", "Area", "Soil", "Access", "Due"), WORDS[2::2])):
        y = 140 + 85 * row
        cv2.putText(page, label, (100, y + 42), cv2.FONT_HERSHEY_DUPLEX, 1, 0, 2, cv2.LINE_AA)
        cv2.rectangle(page, (250, y), (800 - 90 * (row % 3), y + 62), 0, 2)
        if is_filled:
            cv2.putText(page, entry, (275, y + 44), cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 1.5, 40, 2, cv2.LINE_AA)
    return page


def plan() -> Array:
    """A bold outline around a circle, a thin line and a dashed one."""
    fine = np.full((2000, 2800), 255, np.uint8)
    cv2.polylines(fine, [np.int32(8 * OUTLINE + 3)], True, 0, 16, shift=1)
    cv2.circle(fine, (2003, 1843), 560, 0, 8, shift=1)
    cv2.line(fine, (1700, 1200), (2400, 1500), 0, 6)
    for x in range(400, 1500, 60):
        cv2.rectangle(fine, (x, 1500), (x + 39, 1507), 0, -1)
    return cv2.resize(fine, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)


def _view(flat: Array, corners: Array, ground: float, rng: np.random.Generator) -> tuple[Array, Array]:
    height, width = flat.shape
    frame = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32) - 0.5
    forward = cv2.getPerspectiveTransform(frame, corners.astype(np.float32))
    view = cv2.warpPerspective(flat.astype(np.float32), forward, (1200, 1200), borderValue=ground)
    light = np.linspace(0.8, 1, 1200)
    return scenes.to_bytes(cv2.GaussianBlur(view, (0, 0), 0.8) * light + rng.normal(0, 2, view.shape)), forward


def photographed(page: Array, seed: int, desk: int) -> tuple[Array, Array]:
    """A page seen askew on a desk, and its corners."""
    rng = np.random.default_rng(seed)
    half = 450 * np.array(page.shape[::-1]) / max(page.shape)
    corners = 600 + half * [(-1, -1), (1, -1), (1, 1), (-1, 1)] + rng.uniform(-70, 70, (4, 2))
    return _view(30 + 0.72 * page, corners, desk, rng)[0], corners
