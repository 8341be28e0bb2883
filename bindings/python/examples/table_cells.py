"""Prints the cells of the largest ruled table in an image, each as its row, column and four corners."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, save


def find_rules(image: Array, slack: float) -> Array:
    """A rule may stop a little short of the one that it meets, so each is drawn out. Open sides are closed."""
    found = straight.detect(image, mode="strokes", ink="dark", channel_order="bgr", min_length=max(image.shape) / 20,
                            max_gap=int(np.clip(5 * slack, 2, 64)))
    is_rule = found.fills > 0.7  # so wide a gap also joins a column of ones
    ends, is_level = found.lines[is_rule].reshape(-1, 2, 2), np.abs(found.angles[is_rule] - 90) > 45
    rows, (tops, bottoms) = ends[is_level][ends[is_level, 0, 1].argsort()], ends[~is_level, :, 1].T
    sides = [(one, other) for side in (rows[:, 0], rows[:, 1]) for one, other in zip(side, side[1:])
             if abs(one[0] - other[0]) < slack and ((tops < one[1] + slack) & (bottoms > other[1] - slack)).any()]
    ways = np.diff(ends, axis=1) / found.lengths[is_rule, None, None]
    return np.vstack([ends + slack * ways * [[-1], [1]], np.reshape(sides, (-1, 2, 2))])


def faces(graph: straight.Graph) -> list[Array]:
    """What the edges enclose: from each edge, keep turning right until it comes round."""
    onward: dict[int, list[int]] = {}
    for start, end in np.vstack([graph.edges, graph.edges[:, ::-1]]).tolist():
        onward.setdefault(start, []).append(end)
    for start, others in onward.items():
        others[:] = sorted(set(others), key=lambda end: np.arctan2(*(graph.points[end] - graph.points[start])[::-1]))
    left, found = {(start, end) for start in onward for end in onward[start]}, []
    while left:
        start, end = min(left)
        ring: list[int] = []
        while (start, end) in left:
            left.remove((start, end))
            if start in ring:  # what hangs on by one edge is a ring of its own
                found.append(graph.points[ring[ring.index(start):]])
                del ring[ring.index(start):]
            ring.append(start)
            start, end = end, onward[end][onward[end].index(start) - 1]
        found.append(graph.points[ring])
    return found


def ranks(places: Array, slack: float) -> Array:
    """Places that lie together get one number, in order."""
    ordered = np.sort(places)
    return np.searchsorted(ordered[1:][np.diff(ordered) > 2 * slack], places, "right")


def find_cells(image: Array) -> list[tuple[int, int, Array]]:
    slack = 0.008 * max(image.shape)
    rings = faces(straight.connect(find_rules(image, slack)))
    if not rings:
        return []

    # The ring around a table runs the other way. The gap in a double rule is too narrow for a cell.
    table = min(rings, key=lambda ring: cv2.contourArea(ring, True))
    cells = [ring for ring in rings if cv2.contourArea(ring, True) > slack / 2 * cv2.arcLength(ring, True)
             and cv2.pointPolygonTest(table, ring.mean(axis=0).tolist(), False) > 0]
    if not cells:
        return []
    outward = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], np.float32)
    corners = np.array([ring[(ring @ outward.T).argmax(axis=0)] for ring in cells])
    points = corners.reshape(-1, 2)
    to_square = cv2.getPerspectiveTransform(points[(points @ outward.T).argmax(axis=0)], outward * max(image.shape) / 2)
    x, y = cv2.perspectiveTransform(corners[None, :, 0], to_square)[0].T
    return sorted(zip(ranks(y, slack).tolist(), ranks(x, slack).tolist(), corners), key=lambda cell: cell[:2])


if __name__ == "__main__":
    (picture,), output = arguments(__doc__, "cells.png")
    for row, column, cell in find_cells(picture):
        print(row, column, *(f"{value:.1f}" for value in cell.flat))
        inset = np.rint(0.85 * cell + 0.15 * cell.mean(axis=0)).astype(np.int32)
        colour = (0, 160, 0) if (row + column) % 2 else (255, 80, 0)
        cv2.polylines(picture, [inset], True, colour, 2 + len(picture) // 1000, cv2.LINE_AA)
    save(output, picture)
