"""Prints the cells of the largest ruled table in an image, each as its row, column and four corners."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, crossings, save, shares


def find_cells(image: Array) -> list[tuple[int, int, Array]]:
    rules = straight.detect(image, mode="strokes", ink="dark", channel_order="bgr", min_length=max(image.shape) / 20)
    is_level = np.abs(rules.angles - 90) > 45
    rows, columns = rules.lines[is_level], rules.lines[~is_level]
    points = crossings(rows, columns)
    # A rule may stop a little short of the one that it meets.
    slack = 0.012 * max(image.shape)
    meet = np.abs(shares(points, rows) - 0.5) < 0.5 + slack / rules.lengths[is_level, None]
    meet &= np.abs(shares(points.swapaxes(0, 1), columns) - 0.5).T < 0.5 + slack / rules.lengths[~is_level]
    if meet.sum() < 4:
        return []

    # The table is what hangs together with the row that meets the most, less what meets only one rule.
    in_rows = np.arange(len(rows)) == meet.sum(axis=1).argmax()
    for least in (1, 1, 1, 2, 2):
        in_columns = meet[in_rows].sum(axis=0) >= least
        in_rows = meet[:, in_columns].sum(axis=1) >= least
    if not (in_rows.any() and in_columns.any()):
        return []
    down = np.flatnonzero(in_rows)[points[in_rows][:, in_columns, 1].mean(axis=1).argsort()]
    across = np.flatnonzero(in_columns)[points[in_rows][:, in_columns, 0].mean(axis=0).argsort()]
    meet, points = meet[down][:, across], points[down][:, across]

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
