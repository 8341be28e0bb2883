"""Draws the DXF of `vectorize` again, and compares it with its image; docs/figures.md explains each row."""
import io
from pathlib import Path
from typing import Any

import cv2
import ezdxf
import ezdxf.path
import numpy as np

import speed
import straight
from arrays import Array, Figures
from field import gray
from sheets import copy_of

DPI = 254
PIXELS_PER_MM = DPI / 25.4

# In pixels: how far a line may lie from its ink, the same for a dashed one, and unbroken ink that is no dash.
TOLERANCE = 1.5
MAX_GAP = 16
SOLID_RUN = 80

# A blob of ink under this share of the diagonal may be text, and need not be restored.
MIN_SHAPE = 0.04


def dxf_of(image: Array) -> str:
    return straight.vectorize(image, dpi=DPI, ink="dark").to_dxf()


def points_along(path: Any, height: int) -> Array:
    """In pixels, and about one apart."""
    vertices = PIXELS_PER_MM * np.array([(vertex.x, vertex.y) for vertex in path.flattening(0.01)])
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(vertices, axis=0).T))]
    steps = np.linspace(0, along[-1], int(along[-1]) + 2)
    x, y = (np.interp(steps, along, values) for values in vertices.T)
    return np.c_[x - 0.5, height - 0.5 - y]


def pen_width(entity: Any) -> int:
    own_width = entity.dxf.const_width if entity.dxftype() == "LWPOLYLINE" else 0
    return max(1, round(PIXELS_PER_MM * max(own_width, entity.dxf.lineweight / 100)))


def distance_to(pixels: Array) -> Array:
    return cv2.distanceTransform(np.uint8(~pixels), cv2.DIST_L2, cv2.DIST_MASK_PRECISE)


def length_in_solid_runs(is_inked: Array) -> int:
    runs = np.diff(np.flatnonzero(np.diff(np.r_[0, is_inked, 0])))[::2]
    return int(runs[runs >= SOLID_RUN].sum())


def outline_of_shapes(ink: Array) -> Array:
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(np.uint8(ink))
    is_large = boxes[:, 2:4].max(axis=1) >= MIN_SHAPE * np.linalg.norm(ink.shape)
    shapes = ink & is_large[labels]
    return shapes & (cv2.erode(np.uint8(shapes), None) == 0)


def compare(image: Array, dxf: str) -> Figures:
    paper = np.percentile(image, 75)
    to_ink = distance_to(image < paper - 30)
    drawn, stray = np.zeros((2, *image.shape), np.uint8)
    length = pieces = wrongly_dashed = 0
    for entity in ezdxf.read(io.StringIO(dxf)).modelspace():
        path = ezdxf.path.make_path(entity)
        if not len(path):
            continue
        points = points_along(path, len(image))
        cv2.polylines(drawn, [np.int32(np.rint(16 * points))], False, 1, pen_width(entity), shift=4)
        is_dashed = entity.dxf.linetype.upper() not in ("BYLAYER", "CONTINUOUS")
        x, y = np.clip(np.rint(points).astype(int), 0, np.subtract(image.shape[::-1], 1)).T
        stray[y, x] |= to_ink[y, x] > (MAX_GAP if is_dashed else TOLERANCE)
        wrongly_dashed += length_in_solid_runs(to_ink[y, x] == 0) if is_dashed else 0
        length += len(points)
        pieces += len(entity) if entity.dxftype() == "LWPOLYLINE" else len(path)
    wanted = outline_of_shapes(image < 0.6 * paper)
    lost = wanted & (distance_to(drawn > 0) > TOLERANCE)
    length = max(length, 1)
    return {
        "restored": 1 - lost.sum() / max(wanted.sum(), 1),
        "off the ink": stray.sum() / length,
        "wrongly dashed": wrongly_dashed / length,
        "pieces per 1000 px": 1000 * pieces / length,
    }


def on_sheets(images: list[Array]) -> Figures:
    sheets = [compare(image, dxf_of(image)) for image in images]
    jobs: dict[str, Any] = {
        "strokes": (lambda image: straight.detect(image, mode="strokes", ink="dark"), images),
        "drawing": (lambda image: straight.vectorize(image, ink="dark"), images),
    }
    times = speed.seconds(jobs, rounds=2)
    means = {row: float(np.mean([sheet[row] for sheet in sheets])) for row in sheets[0]}
    return means | {"time / strokes": times["drawing"] / times["strokes"]}


def measure(field: Path) -> dict[str, Figures]:
    rng = np.random.default_rng(0)
    drawings = sorted(field.glob("drawings/*.csv"))
    kinds = {
        "plans": [gray(path) for path in sorted(field.glob("plans/*.png"))],
        "scans": [copy_of(gray(path.with_suffix(".png")), "scanned", rng)[0] for path in drawings],
    }
    return {kind: on_sheets(images) for kind, images in kinds.items() if images}
