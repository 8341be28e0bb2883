"""Prints the corners of a photographed page, clockwise from the top left, and saves the page flat."""
import cv2
import numpy as np

import straight
from recipe import Array, arguments, crossings, save, shares


def find_corners(image: Array) -> Array:
    found = straight.detect(image, channel_order="bgr", polarity="any", min_length=min(image.shape[:2]) / 12)
    lines = found.lines[np.argsort(-found.lengths)[:120]].astype(float)
    # Each line in both directions, since the page may be lighter or darker than what it lies on.
    lines = np.vstack([lines, lines[:, [2, 3, 0, 1]]])
    way = lines[:, 2:] - lines[:, :2]
    size = np.hypot(*way.T)
    points = crossings(lines, lines)
    along = shares(points, lines)

    # A side leads to the next if it ends near their crossing, and the next starts there and turns clockwise.
    turn = (np.outer(way[:, 0], way[:, 1]) - np.outer(way[:, 1], way[:, 0])) / np.outer(size, size)
    leads = (turn > 0.6) & (along > 0.85) & (along < 2) & (along.T < 0.15) & (along.T > -1)
    best, best_score = None, 0.0
    for a, b in np.argwhere(np.triu(leads)):
        for c, d in np.argwhere(leads[b][:, None] & leads & leads[:, a]):
            sides = [a, b, c, d]
            corners = points[sides, np.roll(sides, -1)].astype(np.float32)
            spans = np.hypot(*(corners - np.roll(corners, 1, axis=0)).T)
            seen = np.minimum(size[sides] / spans, spans / size[sides]).mean()
            score = cv2.contourArea(corners) * seen ** 2
            if seen > 0.6 and score > best_score:
                best, best_score = corners, score
    if best is None:
        raise SystemExit("no page with four sides was found")
    return np.roll(best, -best.sum(axis=1).argmin(), axis=0)


if __name__ == "__main__":
    (photo,), output = arguments(__doc__, "page.png")
    page = find_corners(photo)
    print(*(f"{x:.1f} {y:.1f}" for x, y in page), sep="\n")
    top, right, bottom, left = np.hypot(*(np.roll(page, -1, axis=0) - page).T)
    width, height = round((top + bottom) / 2), round((left + right) / 2)
    flat = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32) - 0.5
    save(output, cv2.warpPerspective(photo, cv2.getPerspectiveTransform(page, flat), (width, height)))
