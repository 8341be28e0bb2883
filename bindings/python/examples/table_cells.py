"""Prints the cells of the largest ruled table in an image, each as its row, column and four corners."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, crossings, save, shares


def find_rules(image: Array) -> tuple[Array, Array]:
    """The level strokes, each from left to right, and the upright ones."""
    found = straight.detect(image, mode="strokes", ink="dark", channel_order="bgr", min_length=max(image.shape) / 20)
    # Ones that stand under each other in tight rows can pass for a sparsely dashed rule.
    is_rule, is_level = found.fills > 0.5, np.abs(found.angles - 90) > 45
    rows = found.lines[is_rule & is_level]
    return np.where(rows[:, :1] < rows[:, 2:3], rows, np.roll(rows, 2, axis=1)), found.lines[is_rule & ~is_level]


def meetings(rows: Array, columns: Array, slack: float) -> tuple[Array, Array]:
    """For each row and each column: where their lines cross, and whether both reach to within `slack` of that."""
    def reach(rules: Array, points: Array) -> Array:
        lengths = np.linalg.norm(rules[:, 2:] - rules[:, :2], axis=1, keepdims=True)
        return np.asarray(np.abs(shares(points, rules) - 0.5) < 0.5 + slack / lengths)
    points = crossings(rows, columns)
    return points, reach(rows, points) & reach(columns, points.swapaxes(0, 1)).T


def sides(rows: Array, columns: Array, slack: float) -> Array:
    """Many tables are open at the sides. They close where the first and the last row of a column end alike."""
    points, meet = meetings(rows, columns, slack)
    found = []
    for column in np.flatnonzero(meet.sum(axis=0) > 2):
        met = np.flatnonzero(meet[:, column])
        outer = met[points[met, column, 1].argsort()[[0, -1]]]
        for ends in rows[outer, :2], rows[outer, 2:]:
            if np.ptp(np.linalg.norm(ends - points[outer, column], axis=1)) < slack:
                found.append(ends.ravel())
    return np.reshape(found, (-1, 4))


def largest_table(points: Array, meet: Array) -> tuple[Array, Array]:
    """The meetings of the rules that hang together over the largest area."""
    # A stroke that meets only one other, such as the stem of a figure, closes no cell.
    while (loose := meet & ((meet.sum(axis=1, keepdims=True) < 2) | (meet.sum(axis=0) < 2))).any():
        meet = meet & ~loose
    tables, left = [np.zeros(len(meet), bool)], meet.any(axis=1)
    while left.any():
        rows = np.arange(len(meet)) == left.argmax()
        while (more := meet[:, meet[rows].any(axis=0)].any(axis=1)).sum() > rows.sum():
            rows = more
        tables.append(rows)
        left &= ~rows
    rows = max(tables, key=lambda some: np.ptp(points[some][meet[some]], axis=0).prod() if some.any() else 0)
    table = np.ix_(rows, meet[rows].any(axis=0))
    return points[table], meet[table]


def merged(points: Array, meet: Array, axis: int, slack: float) -> tuple[Array, Array]:
    """The rows in order along an axis of the image. The pieces of a rule, or the lines of a double one, unite."""
    order = points[..., axis].mean(axis=1).argsort()
    points, meet = points[order], meet[order]
    apart = np.abs(np.diff(points[..., axis], axis=0))
    firsts = np.flatnonzero(np.r_[True, np.where(meet[1:] | meet[:-1], apart, np.inf).min(axis=1) > slack])
    # Where only one of them reaches, it says where the rule lies.
    weights = meet[..., None] + 1e-6
    points = np.add.reduceat(points * weights, firsts) / np.add.reduceat(weights, firsts)
    return points, np.logical_or.reduceat(meet, firsts)


def find_cells(image: Array) -> list[tuple[int, int, Array]]:
    # A rule may stop a little short of the one that it meets.
    slack = 0.008 * max(image.shape)
    rows, columns = find_rules(image)
    points, meet = largest_table(*meetings(rows, np.vstack([columns, sides(rows, columns, slack)]), slack))
    if not meet.any():
        return []
    points, meet = merged(points.swapaxes(0, 1), meet.T, 0, slack)
    points, meet = merged(points.swapaxes(0, 1), meet.T, 1, slack)

    # From each corner, the nearest rules that close a cell. So a cell may span several rows or columns.
    cells = []
    for i, j in np.argwhere(meet).tolist():
        closing = meet[i + 1:, j + 1:] & meet[i + 1:, j, None] & meet[i, j + 1:]
        for below, right in np.argwhere(closing)[:1] + (i + 1, j + 1):
            cells.append((i, j, points[[i, i, below, below], [j, right, right, j]]))
    return cells


if __name__ == "__main__":
    (picture,), output = arguments(__doc__, "cells.png")
    for row, column, corners in find_cells(picture):
        print(row, column, *(f"{value:.1f}" for value in corners.flat))
        inset = np.rint(0.85 * corners + 0.15 * corners.mean(axis=0)).astype(np.int32)
        colour = (0, 160, 0) if (row + column) % 2 else (255, 80, 0)
        cv2.polylines(picture, [inset], True, colour, 2 + len(picture) // 1000, cv2.LINE_AA)
    save(output, picture)
