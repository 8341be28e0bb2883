"""The ground truth of a generated image: an array with one row for each line segment.

A row is x1, y1, x2, y2, the width, the sign, whether the label is certain, and the mass. It is the layout of the
probe's TrueLine. Positions and widths are in pixels, with (0, 0) at the centre of the top left pixel. On a canvas, the
sign is +1 for a line with more ink than its background and -1 for one with less. In a finished image, it is +1 for a
line that is lighter than its background and -1 for a darker one. A label that is not certain is an ignore region: to
find that line is as right as to miss it. The mass is the pen's width times its ink, which no blur changes. It tells a
hairline from the bold line that it continues.
"""
import numpy as np

from sampling import Array

# The columns after the two endpoints.
WIDTH = 4
SIGN = 5
IS_CERTAIN = 6
MASS = 7
COLUMNS = 8

# Left, top, right and bottom, in pixels.
Box = tuple[float, float, float, float]


def directions_of(lines: Array) -> Array:
    """The vector from the start of each line to its end."""
    return lines[:, 2:4] - lines[:, :2]


def clip_parameters(lines: Array, box: Box) -> tuple[Array, Array]:
    """Where each line enters a box and where it leaves it, as fractions of its length (Liang and Barsky, 1984).

    For a line that misses the box, the entry is not before the exit.
    """
    directions = directions_of(lines)
    # The axes are the box's two corners, the lines, and x and y.
    crossings = (np.reshape(box, (2, 1, 2)) - lines[:, :2]) / np.where(directions == 0, 1e-9, directions)
    entries = crossings.min(axis=0).max(axis=1, initial=0)
    exits = crossings.max(axis=0).min(axis=1, initial=1)
    return entries, exits


def parts_between(lines: Array, first: Array, last: Array) -> Array:
    """The part of each line between two fractions of its length. Empty parts are dropped."""
    directions = directions_of(lines)
    starts = lines[:, :2] + first[:, None] * directions
    ends = lines[:, :2] + last[:, None] * directions
    return np.hstack((starts, ends, lines[:, WIDTH:]))[last > first + 1e-6]


def as_ignored(lines: Array) -> Array:
    """A copy in which no label is certain."""
    ignored = lines.astype(np.float64)
    ignored[:, IS_CERTAIN] = 0
    return ignored
