"""Prints the cells of the largest ruled table in an image: row, column, four corners, and rows and columns spanned."""
import sys
from typing import NamedTuple

import cv2
import numpy as np

import straight
from recipe import Array, arguments, save

# As a share of the image's longer side, the slack: how far a rule may stop short of the one that it meets.
SLACK = 0.006

# In slacks: the least length of a rule that needs no other to be told from a letter, and the widest break in a rule.
LONG_RULE = 8
WIDEST_BREAK = 7

# The least share of a rule that is inked. The stems of a column of letters may pass for a dashed line.
MIN_FILL = 0.85

# The directions from a cell's middle to its corners, clockwise from the top left.
OUTWARD = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], np.float32)


class Cell(NamedTuple):
    row: int
    column: int
    corners: Array
    row_span: int
    column_span: int


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-9)


def cross(one: Array, other: Array) -> Array:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def find_rules(image: Array, slack: float) -> Array:
    """(N, 2, 2): the long strokes, and the short ones that join two of those, each drawn out by the slack."""
    found = straight.detect(image, mode="strokes", ink="dark", channel_order="bgr", min_length=slack)
    ends = found.lines.reshape(-1, 2, 2)
    ways = unit(ends[:, 1] - ends[:, 0])
    is_solid = found.fills > MIN_FILL
    is_long = is_solid & (found.lengths > LONG_RULE * slack)

    # For each end of each stroke, whether it lies in the ink of a long one that runs across it.
    offsets = ends[:, :, None] - ends[is_long].mean(axis=1)
    is_touching = ((np.abs(cross(offsets, ways[is_long])) < found.widths[is_long] / 2 + 1.5)
                   & (np.abs((offsets * ways[is_long]).sum(axis=3)) < found.lengths[is_long] / 2 + slack)
                   & (np.abs(cross(ways[:, None, None], ways[is_long])) > 0.9))
    is_rule = is_long | (is_solid & is_touching.any(axis=2).all(axis=1))
    return (ends + slack * ways[:, None] * [[-1], [1]])[is_rule]


def parts_of(graph: straight.Graph) -> Array:
    """For each point, a number that it shares with all that are connected to it."""
    parts = np.arange(len(graph.points))
    for one, other in graph.edges:
        parts[parts == parts[one]] = parts[other]
    return parts


def missing_rules(graph: straight.Graph, slack: float) -> Array:
    """(N, 2, 2): lines between the rules' free ends, which mend broken rules and close a table's open sides."""
    tips, bases = np.vstack([graph.edges, graph.edges[:, ::-1]]).T
    outwards = graph.points[tips] - graph.points[bases]
    is_free = (np.bincount(tips)[tips] == 1) & (np.linalg.norm(outwards, axis=1) > 2 * slack)
    ways = unit(outwards[is_free])
    ends = graph.points[tips[is_free]] - slack * ways
    parts = parts_of(graph)[tips[is_free]]
    lines = []
    for end, way, part in zip(ends, ways, parts):
        ahead = (ends - end) @ way
        aside = cross(way, ends - end)
        is_facing = (ways @ way < -0.99) & (np.abs(aside) < slack / 2) & (np.abs(ahead) < WIDEST_BREAK * slack)
        is_beside = (ways @ way > 0.99) & (aside > slack) & (np.abs(ahead) < slack + 0.02 * aside) & (parts == part)
        others = ends[is_facing if is_facing.any() else is_beside]
        if len(others):
            other = others[np.linalg.norm(others - end, axis=1).argmin()]
            lines.append([end, other + unit(other - end)])
    return np.reshape(lines, (-1, 2, 2))


def grid_lines(places: Array, slack: float) -> Array:
    """From the (N, 4) places of the cells' corners on one axis, the (N, 2) numbers of the grid lines of their sides."""
    sides = np.c_[places.min(axis=1), places.max(axis=1)]

    # Sides that lie much nearer than any cell's own, as those of a double rule do, are on one line.
    tolerance = min(2 * slack, np.diff(sides).min() / 2)
    ordered = np.sort(sides, axis=None)
    return np.searchsorted(ordered[1:][np.diff(ordered) > tolerance], sides, "right")


def corners_of(outline: Array) -> Array:
    return outline[(outline @ OUTWARD.T).argmax(axis=0)]


def vanishing_point(lines: Array) -> Array:
    """The point that lies nearest to some lines by least squares. All are homogeneous."""
    rows = lines.reshape(-1, 3)
    return np.linalg.eigh(rows.T @ rows)[1][:, 0]


def rectified(corners: Array) -> Array:
    """The (N, 4, 2) corners of a table's cells without its skew and perspective, at the scale of its middle."""
    centred = corners - corners.mean(axis=(0, 1))
    size = np.abs(centred).max()
    points = np.dstack([centred / size, np.ones((len(corners), 4))])
    sides = np.cross(points, np.roll(points, -1, axis=1))
    across = vanishing_point(sides[:, 0::2])
    down = vanishing_point(sides[:, 1::2])
    flat = points @ np.linalg.pinv(np.array([across * np.sign(across[0]), down * np.sign(down[1]), (0, 0, 1)]))
    return size * flat[..., :2] / flat[..., 2:]


def cells_of(outlines: list[Array], slack: float) -> list[Cell]:
    """Lays the faces of one table on its grid, the smallest first. No place of the grid is given twice."""
    corners = np.array([corners_of(outline) for outline in sorted(outlines, key=cv2.contourArea)])
    xs, ys = np.moveaxis(rectified(corners), 2, 0)
    columns = grid_lines(xs, slack)
    rows = grid_lines(ys, slack)

    is_taken = np.zeros((rows.max(), columns.max()), bool)
    cells = []
    for (top, bottom), (left, right), cell in zip(rows.tolist(), columns.tolist(), corners):
        places = is_taken[top:bottom, left:right]
        if places.size and not places.any():
            places[:] = True
            cells.append(Cell(top, left, cell, bottom - top, right - left))
    return sorted(cells, key=lambda cell: cell[:2])


def find_tables(image: Array) -> list[list[Cell]]:
    """The cells of each table, the largest table first."""
    slack = SLACK * max(image.shape)
    rules = find_rules(image, slack)
    graph = straight.connect(np.vstack([rules, missing_rules(straight.connect(rules), slack)]))
    parts = parts_of(graph)
    outlines: dict[int, list[Array]] = {}
    for face in graph.faces():
        # The gap in a double rule is too narrow for a cell.
        outline = graph.points[face]
        if cv2.contourArea(outline) > slack / 2 * cv2.arcLength(outline, True):
            outlines.setdefault(parts[face[0]], []).append(outline)
    tables = [cells_of(some, slack) for some in outlines.values() if len(some) > 1]
    return sorted((cells for cells in tables if len(cells) > 1),
                  key=lambda cells: -sum(cv2.contourArea(cell.corners) for cell in cells))


def count_holes(cells: list[Cell]) -> int:
    """The places of a table's grid that no cell covers."""
    rows = max(cell.row + cell.row_span for cell in cells)
    columns = max(cell.column + cell.column_span for cell in cells)
    return rows * columns - sum(cell.row_span * cell.column_span for cell in cells)


if __name__ == "__main__":
    (picture,), output = arguments(__doc__, "cells.png")
    for table in find_tables(picture)[:1]:
        for row, column, quad, row_span, column_span in table:
            print(row, column, *(f"{value:.1f}" for value in quad.flat), row_span, column_span)
            inset = np.rint(0.85 * quad + 0.15 * quad.mean(axis=0)).astype(np.int32)
            colour = (0, 160, 0) if (row + column) % 2 else (255, 80, 0)
            cv2.polylines(picture, [inset], True, colour, 2 + len(picture) // 1000, cv2.LINE_AA)
        if holes := count_holes(table):
            print(f"no cell covers {holes} of the table's places; a rule may be missing", file=sys.stderr)
    save(output, picture)
