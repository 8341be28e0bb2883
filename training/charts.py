"""Scenes in which symbols lie on lines: plots and sheet music.

Lengths are in pixels, and ink is a coverage from 0 to 1, as in canvas.py. The numbers are the bounds of the
distributions that a scene is drawn from: wider bounds give more varied scenes, and fewer of the usual ones.
"""
from dataclasses import dataclass

import numpy as np

from canvas import SIDE, Canvas, Point, towards
from labels import Box
from sampling import Array

# The directions of a marker's corners or arms, in quarter turns.
POLYGON_MARKERS = {"square": (0.5, 1.5, 2.5, 3.5), "diamond": (0, 1, 2, 3), "triangle": (1 / 3, 5 / 3, 3)}
CROSS_MARKERS = {"cross": (0.5, 1.5), "plus": (0, 1), "star": (0.5, 1, 1.5)}
MARKERS = ("disc", "hollow square", *POLYGON_MARKERS, *CROSS_MARKERS)


def plot(canvas: Canvas) -> None:
    """A bar chart or a line chart, with ticks, their numbers and perhaps a grid."""
    em = canvas.log_uniform(6, 24)
    pen = canvas.random_pen(em)
    style = canvas.random_style("figures")
    left = 3 * em
    top = canvas.uniform(-20, 50)
    right = SIDE - canvas.uniform(-20, 50)
    bottom = SIDE - 2.5 * em
    box = (left, top, right, bottom)
    xs = np.arange(left, right, em * canvas.log_uniform(1.5, 7))
    ys = np.arange(bottom, top, -em * canvas.log_uniform(1.2, 6))
    canvas.fill_box(box, canvas.choice((0, 0, 0, canvas.uniform(0.05, 0.25))))

    grid_ink = canvas.uniform(0.3, 0.7) ** canvas.choice((1, 1.5))
    tick = em * canvas.uniform(-0.6, 0.6)
    has_bars = canvas.bernoulli(0.35)
    dashes = canvas.maybe_dashes(pen, 0.35)
    grid = canvas.choice(("none", "horizontal", "both", "both"))
    for y in ys:
        if grid != "none":
            canvas.line((left, y), (right, y), pen, grid_ink, dashes)
        canvas.line((left, y), (left + tick, y), pen)
        canvas.text(style, (0, y + em / 3), em, left - em * 0.7, words=1, align=1)
    for x in xs:
        if grid == "both":
            canvas.line((x, top), (x, bottom), pen, grid_ink, dashes)
        canvas.line((x, bottom), (x, bottom - tick), pen)
        canvas.text(style, (x - em, bottom + 1.5 * em), em, 2 * em, words=1, align=0.5)

    bar_width = (xs[1] - xs[0]) * canvas.uniform(0.3, 0.8) if len(xs) > 1 else 9
    bar_ink = canvas.uniform(0.15, 1)
    if has_bars:
        for x in xs[1:]:
            _bar(canvas, box, x, bar_width, bar_ink, pen)
    canvas.rectangle(box, pen)
    if not has_bars:
        for _ in range(canvas.integer(1, 4)):
            _series(canvas, box, em, pen)
    if grid != "none":
        _annotations(canvas, left, right, ys, em)
    scatter_points = canvas.choice((0, 0, 60))
    for _ in range(scatter_points):
        canvas.fill_ellipse(canvas.random_point(30), em / 5, em / 5)


def _bar(canvas: Canvas, axes: Box, x: float, width: float, ink: float, pen: float) -> None:
    """A bar of random height. It could as well be a wide line, so it is an ignore region. A pale one is outlined."""
    bottom = axes[3]
    top = canvas.uniform(axes[1], bottom)
    box = (x - width / 2, top, x + width / 2, bottom)
    canvas.fill_box(box, ink)
    canvas.ignore_box(box)
    if ink < 0.6:
        canvas.rectangle(box, pen * canvas.choice((1, 0.4)))


def outlined_bars(canvas: Canvas) -> None:
    """Rows of shaded bars, upright or lying and perhaps over a grid. An outline may be barely darker than its bar.

    Most rows stand on an axis, which goes on under their outlines, however pale it is.
    """
    pen = canvas.log_uniform(0.2, 2)
    if canvas.bernoulli(0.5):
        grid_ink = canvas.uniform(0.2, 1)
        for position in np.arange(canvas.uniform(0, 30), SIDE, canvas.log_uniform(15, 90)):
            canvas.line((0, position), (SIDE, position), pen, grid_ink)
    is_lying = canvas.bernoulli(0.5)
    row_height = canvas.log_uniform(50, 200)
    for base in np.arange(row_height, SIDE + row_height / 2, row_height):
        axis = ((base, -5), (base, SIDE + 5)) if is_lying else ((-5, base), (SIDE + 5, base))
        axis_pen = pen * canvas.log_uniform(0.5, 1.5)
        axis_ink = canvas.choice((0, 1, canvas.log_uniform(0.12, 0.6), canvas.log_uniform(0.12, 0.6)))
        canvas.paint_line(*axis, axis_pen, axis_ink)
        width = canvas.log_uniform(6, 70)
        shade = canvas.choice((canvas.uniform(0.05, 0.35), canvas.uniform(0.05, 0.8)))
        for left in np.arange(canvas.uniform(0, 20), SIDE, width * canvas.choice((1, 1.5, canvas.uniform(1.1, 3)))):
            top = base - row_height * canvas.uniform(0.15, 0.9)
            box = (top, left, base, left + width) if is_lying else (left, top, left + width, base)
            canvas.fill_box(box, shade)
            canvas.ignore_box(box)
            canvas.rectangle(box, pen)
        if axis_ink:
            canvas.label(*axis, axis_pen, ink=axis_ink)


def _series(canvas: Canvas, axes: Box, em: float, axis_pen: float) -> None:
    """A smooth curve or a jagged one of few points, and an entry of the legend that repeats its line and marker."""
    left, top, right, bottom = axes
    xs = np.arange(left, right, canvas.choice((3, canvas.log_uniform(25, 90))))
    pen = axis_pen * canvas.uniform(1, 3)
    ink = canvas.uniform(0.45, 1)
    trend = canvas.uniform(top, bottom) + canvas.uniform(-0.6, 0.6) * (xs - left)
    variation = canvas.uniform(0, 40) * canvas.noise_curve(len(xs), 1 + len(xs) / 8)
    points = np.column_stack((xs, trend + variation))
    if len(points) < 20:
        points[:, 1] += canvas.rng.normal(0, canvas.log_uniform(3, 40), len(points))

    legend_x, legend_y = canvas.random_point(30)
    marker = canvas.choice(MARKERS)
    marker_radius = max(em * canvas.uniform(0.2, 0.4), pen)
    canvas.polyline(points, pen, ink)
    canvas.line((legend_x - 2 * em, legend_y), (legend_x + 2 * em, legend_y), pen, ink)
    canvas.text(canvas.random_style(), (legend_x + 2.3 * em, legend_y + em / 3), em, SIDE, words=1)
    if canvas.bernoulli(0.6):
        stride = 1 + len(points) // 14
        for point in [(legend_x, legend_y), *points[::stride]]:
            _marker(canvas, tuple(point), marker, marker_radius, pen, ink)


def marked_series(canvas: Canvas) -> None:
    """Jagged series one above another, with a marker at each point. The pieces between markers are short lines."""
    em = canvas.log_uniform(6, 22)
    xs = np.arange(canvas.uniform(0, 30), SIDE, em * canvas.uniform(2.5, 6))
    for y in np.arange(2 * em, SIDE, em * canvas.log_uniform(2.5, 8)):
        pen = em * canvas.log_uniform(0.06, 0.2)
        ink = canvas.uniform(0.25, 1)
        marker = canvas.choice(MARKERS)
        radius = em * canvas.uniform(0.2, 0.4)
        points = np.column_stack((xs, y + canvas.rng.normal(0, em * canvas.log_uniform(0.3, 1.5), len(xs))))
        canvas.polyline(points, pen, ink)
        for point in points:
            _marker(canvas, tuple(point), marker, radius, pen, ink)


def legends(canvas: Canvas) -> None:
    """Rows of the entries of a legend: short lines with a marker in the middle or at each end, and their names."""
    em = canvas.log_uniform(6, 24)
    style = canvas.random_style()
    length = em * canvas.uniform(2, 5)
    pen = canvas.random_pen(em) * canvas.uniform(1, 2)
    radius = max(em * canvas.uniform(0.2, 0.4), pen)
    for y in np.arange(em, SIDE, em * canvas.uniform(1.3, 4)):
        x = canvas.uniform(0, 3 * em)
        while x < SIDE:
            ink = canvas.uniform(0.35, 1)
            marker = canvas.choice(MARKERS)
            canvas.line((x, y), (x + length, y), pen, ink)
            for fraction in canvas.choice(((0.5,), (0.5,), (0, 1), ())):
                _marker(canvas, (x + fraction * length, y), marker, radius, pen, ink)
            x += length + em * canvas.uniform(0.5, 0.9)
            x += canvas.text(style, (x, y + em / 3), em, 8 * em, words=2) + em * canvas.uniform(1, 3)


def _marker(canvas: Canvas, centre: Point, kind: str, radius: float, pen: float, ink: float) -> None:
    """One of MARKERS. The arms of a cross and the sides of a hollow square are ignore regions."""
    reach = 1.3 * radius
    if kind == "disc":
        canvas.fill_ellipse(centre, radius, radius, ink)
    elif kind == "hollow square":
        corners = [towards(centre, turns * np.pi / 2, reach) for turns in POLYGON_MARKERS["square"]]
        canvas.fill_polygon(corners, ink=0)
        canvas.polyline(corners + corners[:1], 0.7 * pen, ink, certain=False)
    elif kind in POLYGON_MARKERS:
        canvas.fill_polygon([towards(centre, turns * np.pi / 2, reach) for turns in POLYGON_MARKERS[kind]], ink)
    else:
        for turns in CROSS_MARKERS[kind]:
            angle = turns * np.pi / 2
            canvas.polyline([towards(centre, angle, -reach), towards(centre, angle, reach)], pen, ink, certain=False)


def _annotations(canvas: Canvas, left: float, right: float, grid_ys: Array, em: float) -> None:
    """Words and discs that lie over the horizontal lines of a grid."""
    for _ in range(canvas.integer(0, 6)):
        x = canvas.uniform(left, right)
        y = canvas.choice(grid_ys) + canvas.uniform(-em, em)
        radius = canvas.log_uniform(4, 22)
        if canvas.bernoulli(0.4):
            canvas.fill_ellipse((x, y), radius, radius, canvas.uniform(0.3, 1))
        else:
            canvas.text(canvas.random_style(), (x, y), em, SIDE, words=1)


@dataclass
class _Staff:
    """Five lines from `top` down, `space` pixels apart and `pen` pixels wide."""
    left: float
    right: float
    top: float
    space: float
    pen: float


def music(canvas: Canvas) -> None:
    """Staves with notes, bar lines and lyrics. Staff lines, stems and beams are lines, but heads and signs are not."""
    space = canvas.log_uniform(3.5, 22)
    y = canvas.uniform(-10, 50)
    pen = space * canvas.uniform(0.07, 0.16)
    left = canvas.uniform(-40, 40)
    right = SIDE - canvas.uniform(-40, 60)
    bar_xs = canvas.rng.uniform(0, SIDE, canvas.integer(0, 3))
    if canvas.bernoulli(0.7):
        left = max(left, 0) + 3 * space
        top = y
        while top < SIDE:
            height = space * canvas.uniform(12, 24)
            _brace(canvas, left - space / 2, top, height)
            canvas.line((left, top), (left, top + height), 1.5 * pen)
            top += height + 5 * space
    while y < SIDE:
        for x in bar_xs.clip(left, right):
            canvas.line((x, y), (x, y + 4 * space), 1.5 * pen)
        _staff(canvas, _Staff(left, right, y, space, pen))
        if canvas.bernoulli(0.5):
            canvas.text(canvas.random_style(), (left, y + 8 * space), 2 * space, SIDE)
        y += space * canvas.uniform(8, 14)


def braces(canvas: Canvas) -> None:
    """Curly braces of all sizes, most of them beside the line that joins some staves."""
    for x in np.arange(canvas.uniform(20, 60), SIDE, canvas.uniform(50, 90)):
        height = canvas.log_uniform(50, 500)
        pen = max(0.3, height * canvas.uniform(0.004, 0.01))
        for top in np.arange(canvas.uniform(-0.3, 0.1) * height, SIDE, 1.2 * height):
            _brace(canvas, x - 0.02 * height, top, height)
            if canvas.bernoulli(0.7):
                canvas.line((x, top), (x, top + height), pen)


def _brace(canvas: Canvas, x: float, top: float, height: float) -> None:
    """A curly brace to the left of x. It swells and tapers as letters do, so it is no line."""
    fractions = np.linspace(0, 1, 24)
    depth = height * canvas.uniform(0.03, 0.08)
    spine = x - depth * (fractions + canvas.uniform(0.15, 0.42) * np.sin(2 * np.pi * fractions))
    half_widths = depth * canvas.uniform(0.12, 0.3) * np.sin(np.pi * fractions) ** 1.5 + 0.2
    upper_ys = top + fractions * height / 2
    lower_ys = top + height - fractions * height / 2
    for ys in (upper_ys, lower_ys):
        left_side = np.column_stack((spine - half_widths, ys))
        right_side = np.column_stack((spine + half_widths, ys))
        canvas.fill_polygon(np.vstack((left_side, right_side[::-1])))


def _staff(canvas: Canvas, staff: _Staff) -> None:
    """The five lines, and along them groups of notes, signs and bar lines."""
    space = staff.space
    for index in range(5):
        y = staff.top + index * space
        canvas.line((staff.left, y), (staff.right, y), staff.pen)
    x = staff.left + space * canvas.uniform(1, 4)
    while x < staff.right - 3 * space:
        x += _note_group(canvas, staff, x) + space
        if canvas.bernoulli(0.3):
            for _ in range(canvas.integer(1, 3)):
                style = canvas.random_style("music")
                baseline = staff.top + space * canvas.uniform(0, 7)
                canvas.text(style, (x - space, baseline), 3.8 * space, 1.8 * space, words=1)
            x += 2 * space
        if canvas.bernoulli(0.3):
            bar_pen = staff.pen * canvas.choice((1.5, 1.5, 5))
            canvas.line((x - space, staff.top), (x - space, staff.top + 4 * space), bar_pen)
            x += space


def _note_group(canvas: Canvas, staff: _Staff, x: float) -> float:
    """One note, or several under beams, perhaps with a slur. Returns the group's width."""
    space = staff.space
    beam_width = space * 0.48
    count = canvas.choice((1, 1, 2, 3, 4, 6))
    stem_sign = canvas.choice((-1, 1))
    advance = space * canvas.uniform(1.7, 3.5)
    pitches = canvas.integer(-2, 9) + np.cumsum(canvas.rng.integers(-2, 3, count))
    head_ys = staff.top + space / 2 * pitches
    beam_rise = canvas.choice((0, canvas.uniform(-0.3, 0.3), canvas.uniform(-1, 1))) * space
    tip_ys = np.linspace(0, beam_rise, count) + stem_sign * (max(stem_sign * head_ys) + 3 * space)
    if canvas.bernoulli(0.6):
        # Engravers let a beam sit on a staff line, or hang from it.
        nearest_line = space * np.round((tip_ys[0] - staff.top) / space) + staff.top
        tip_ys += nearest_line - tip_ys[0] + canvas.choice((-1, 1)) * (beam_width - staff.pen) / 2

    for index, (head_y, tip_y) in enumerate(zip(head_ys, tip_ys)):
        _note(canvas, staff, x + index * advance, head_y, tip_y, stem_sign)
    if count > 1:
        for index in range(canvas.integer(1, 3)):
            offset = stem_sign * index * 0.78 * space
            canvas.line((x, tip_ys[0] - offset), (x + (count - 1) * advance, tip_ys[-1] - offset), beam_width)
    if canvas.bernoulli(0.25):
        centre = (x + advance, head_ys[0] + stem_sign * 5 * space)
        canvas.arc(centre, 6.5 * space, 1.3 * staff.pen, start=-stem_sign * np.pi / 2 - 0.5, sweep=1)
    return count * advance


def _note(canvas: Canvas, staff: _Staff, x: float, head_y: float, tip_y: float, stem_sign: int) -> None:
    """A stem that points down (+1) or up (-1), with one head or a chord, and a ledger line if it is off the staff."""
    space = staff.space
    for index in range(canvas.choice((1, 1, 1, 3))):
        centre = (x + stem_sign * 0.58 * space, head_y - stem_sign * index * space)
        canvas.fill_ellipse(centre, 0.66 * space, 0.46 * space, degrees=-20)
    canvas.line((x, head_y), (x, tip_y), 1.2 * staff.pen)
    if not staff.top - space < head_y < staff.top + 5 * space:
        left = x + (stem_sign * 0.6 - 1) * space
        right = x + (stem_sign * 0.6 + 1) * space
        canvas.line((left, head_y), (right, head_y), 1.6 * staff.pen)
