"""Quadrilaterals, and the graphs of drawings; docs/figures.md explains each row."""
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from scipy.spatial import cKDTree

import speed
import straight
from arrays import Array, Figures, Scene
from field import gray, table
from laid_pages import KINDS, photographed
from metrics import lengths
from sheets import ZOOMS, copy_of


def corner_error(found: Array, true: Array) -> float:
    """How far the worst corner of the best of some quadrilaterals is off. All run clockwise."""
    errors = [np.linalg.norm(np.roll(one, k, axis=0) - true, axis=1).max() for one in found for k in range(4)]
    return float(min(errors, default=np.inf))


def overlap(found: Array, true: Array) -> float:
    """Intersection over union with the first quadrilateral."""
    if not len(found):
        return 0
    one, other = np.float32(found[0]), np.float32(true)
    shared = cv2.intersectConvexConvex(cv2.convexHull(one), other)[0]
    return float(shared / (cv2.contourArea(one) + cv2.contourArea(other) - shared))


def junctions(true: Array) -> Iterator[tuple[Array, Array]]:
    """Where two true lines cross or touch at 30 degrees or more: the point, and their two directions."""
    size = lengths(true[:, :4])
    ways = (true[:, 2:4] - true[:, :2]) / size[:, None]
    for i, j in itertools.combinations(range(len(true)), 2):
        if abs(turn := np.cross(ways[i], ways[j])) > 0.5:
            along = np.cross(true[j, :2] - true[i, :2], ways[[j, i]]) / turn
            if (along > -2).all() and (along < size[[i, j]] + 2).all():
                yield true[i, :2] + along[0] * ways[i], ways[[i, j]]


def free_ends(true: Array, sheet: Array) -> Iterator[Array]:
    """The ends of true lines with nothing but paper for 12 stored pixels ahead and to both sides."""
    ahead, aside = np.mgrid[-12:13, -14:15]
    for line in true:
        for end, other in (line[:2], line[2:4]), (line[2:4], line[:2]):
            way = (end - other) / np.linalg.norm(end - other)
            at = (end + ahead[..., None] * way + aside[..., None] * way[::-1] * (-1, 1)).astype(np.float32)
            near = cv2.remap(sheet, at[..., 0], at[..., 1], cv2.INTER_NEAREST, borderValue=255)
            if near[(ahead > line[4] / 2 + 2) | (abs(aside) > line[4] / 2 + 2)].min() > 240:
                yield end


def laid(field: Path, kind: str) -> Iterator[Scene]:
    rng = np.random.default_rng([0, KINDS.index(kind)])
    grounds: Any = [path for pattern, step in (("cities/*.jpg", 4), ("wires/*.jpg", 4), ("clips/*/*.jpg", 25))
                    for path in sorted(field.glob(pattern))[::step]]
    for path in sorted(field.glob("pages/*.csv"))[:24]:
        yield photographed(gray(path.with_suffix(".png")), gray(rng.choice(grounds)), kind, rng)


def quadrilaterals(field: Path) -> Figures:
    def labelled(folder: str) -> list[Scene]:
        return [(cv2.imread(str(path)), table(path.with_suffix(".csv")))
                for path in sorted(field.glob(f"{folder}/*.jpg"))]

    find: Any = straight.quadrilaterals
    errors = np.array([corner_error(find(image).corners[:1], true) for kind in KINDS
                       for image, true in laid(field, kind)])
    grids = [corner_error(find(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), mode="strokes").corners[:3],
                          true) < np.ptp(true) / 18
             for image, true in labelled("grids")]
    notebooks = [overlap(find(image, channel_order="bgr").corners, true) for image, true in labelled("notebooks")]
    return {
        "pages right": float(np.mean(errors < 8)), "page corners px": float(np.median(errors[errors < 8])),
        "notebooks IoU": float(np.mean(notebooks)), "grids among first 3": float(np.mean(grids)),
        "quads from nothing": float(np.mean([len(find(gray(path))) > 0 for path in field.glob("wires/PLDM*.jpg")])),
    } | speed.against_edlines({"quadrilaterals time": find}, [image for image, _ in laid(field, "plain")])


def graphs(field: Path) -> Figures:
    closed, free, rng = [], [], np.random.default_rng(0)
    for path, condition in itertools.product(sorted(field.glob("drawings/*.csv")), ZOOMS):
        sheet, true = gray(path.with_suffix(".png")), table(path)
        image, forward = copy_of(sheet, condition, rng)
        graph = straight.connect(straight.detect(image, mode="strokes", ink="dark"))
        points = cv2.perspectiveTransform(graph.points[None].astype(float), np.linalg.inv(forward))[0]
        ways, near, reach = np.diff(points[graph.edges], axis=1)[:, 0], cKDTree(points), max(3, 1.5 / ZOOMS[condition])
        ways /= np.linalg.norm(ways, axis=1, keepdims=True).clip(1e-9)
        for point, both in junctions(true):
            around = (ways[(graph.edges == node).any(axis=1)] for node in near.query_ball_point(point, reach))
            closed.append(any((abs(some @ both.T) > 0.98).any(axis=0).all() for some in around))
        for end in free_ends(true, sheet):
            free.append([(graph.edges == node).sum() for node in near.query_ball_point(end, 2 * reach)] == [1])
    return {"junctions closed": float(np.mean(closed)), "free ends kept": float(np.mean(free))}
