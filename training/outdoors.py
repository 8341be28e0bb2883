"""Scenes for a camera: painted markings, wires and joints. Their backgrounds are added by imaging.py.

Lengths are in pixels, angles in radians, and ink is a coverage from 0 to 1, as in canvas.py. The numbers are the bounds
of the distributions that a scene is drawn from: wider bounds give more varied scenes, and fewer of the usual ones.
"""
import numpy as np

from canvas import SIDE, SUPERSAMPLING, Canvas, corners_of, towards

# A band of a facade may be taken for a line if it is no wider than the first of these, in pixels. Up to the second, it
# also may if the lesser step at its sides is this share of the greater, and this much of the canvas's 255.
MAX_THIN_BAND = 3
MAX_BAND_WIDTH = 48
MIN_BAND_EVENNESS = 0.6
MIN_BAND_CONTRAST = 40


def parking_bays(canvas: Canvas) -> None:
    """A car park from above, with cars in some bays."""
    pitch = canvas.log_uniform(12, 50)
    pen = pitch * canvas.uniform(0.035, 0.1)
    depth = pitch * canvas.uniform(1.7, 3.5)
    car_probability = canvas.choice((0, 0.2, 0.6))
    for top in np.arange(canvas.uniform(0, 40), SIDE, depth * canvas.uniform(1.3, 2.2)):
        for x in np.arange(canvas.uniform(5, 30), SIDE, pitch):
            canvas.line((x, top), (x, top + depth), pen)
            if canvas.bernoulli(car_probability):
                _car(canvas, x + pitch / 2, top, pitch)
        if canvas.bernoulli(0.4):
            canvas.line((0, top), (SIDE, top), pen)


def _car(canvas: Canvas, x: float, top: float, bay_width: float) -> None:
    """A body with a windscreen. It could as well be a short, wide line, so it is an ignore region."""
    width = 0.6 * bay_width
    bottom = top + 1.6 * bay_width
    canvas.paint_line((x, top + 4), (x, bottom), width, canvas.uniform(0.3, 1))
    canvas.paint_line((x, top + 0.5 * bay_width), (x, top + 0.7 * bay_width), 0.5 * bay_width, ink=0)
    canvas.label((x, top), (x, bottom), width, certain=False)


def road(canvas: Canvas) -> None:
    """Road markings side by side: solid and dashed lines, arrows and words. An arrow's head is an ignore region."""
    pen = canvas.log_uniform(3, 22)
    for x in np.arange(canvas.uniform(15, 80), SIDE, 4 * pen + canvas.uniform(25, 120)):
        kind = canvas.choice(("solid", "solid", "dashed", "arrow", "words"))
        top = canvas.uniform(-60, 140)
        if kind == "words":
            canvas.text(canvas.random_style("capitals"), (x + pen, SIDE), 4 * pen + 10, SIDE, words=2, vertical=True)
            continue
        dashes = (5 * pen, min(3 * pen, 40)) if kind == "dashed" else ()
        canvas.line((x, top), (x, SIDE - canvas.uniform(-30, 80)), pen, dashes=dashes)
        if kind == "arrow":
            tip = (x, top - 7 * pen)
            canvas.fill_polygon([(x - 2 * pen, top), (x + 2 * pen, top), tip])
            canvas.label((x, top), tip, 1.5 * pen, certain=False)


def wires(canvas: Canvas) -> None:
    """Long lines of one width, most of which are nearly parallel and cross the whole image."""
    angle = canvas.uniform(0, np.pi)
    pen = canvas.log_uniform(1, 13)
    is_opaque = canvas.bernoulli(0.6)
    for _ in range(canvas.integer(1, 7)):
        middle = canvas.random_point(20)
        angle += canvas.choice((0, canvas.uniform(-0.08, 0.08), canvas.uniform(-0.08, 0.08), 1))
        start = towards(middle, angle, -500)
        end = towards(middle, angle, canvas.choice((500, 500, 150)))
        canvas.line(start, end, pen, 1 if is_opaque else canvas.uniform(0.5, 1))


def joints(canvas: Canvas) -> None:
    """The gaps between tiles or cells, of which no two are equally bright. Corners may be cut, and joints dotted."""
    pitch = canvas.log_uniform(20, 90)
    pen = canvas.log_uniform(1, 5)
    ink = canvas.uniform(0.45, 1)
    positions = np.arange(canvas.uniform(-pitch, 0), SIDE, pitch)
    chamfer = canvas.choice((0, 0.14)) * pitch
    has_dots = canvas.bernoulli(0.4)
    for x in positions:
        for y in positions:
            canvas.fill_box((x, y, x + pitch, y + pitch), canvas.uniform(0, 0.75) * ink)
    for position in positions:
        canvas.line((position, -5), (position, SIDE + 5), pen, ink)
        canvas.line((-5, position), (SIDE + 5, position), pen, ink)
    for x in positions:
        for y in positions:
            canvas.fill_polygon([towards((x, y), turns * np.pi / 2, chamfer) for turns in range(4)])
            if has_dots:
                for fraction in (0.25, 0.5, 0.75):
                    canvas.fill_ellipse((x, y + fraction * pitch), pen, pen)


def facades(canvas: Canvas) -> None:
    """Walls, doors and rows of windows, as overlapping shades with edges and no drawn line.

    Their frames and ledges are bands between two other shades. One that stands out from both about equally could as
    well be a line, and so could a thin one, so those are ignore regions.
    """
    canvas.fill_box((-5, -5, SIDE + 5, SIDE + 5), canvas.uniform(0, 1))
    for _ in range(canvas.integer(4, 14)):
        left, top, right, bottom = canvas.random_box(14, 400)
        frame = canvas.log_uniform(2, 14)
        shades = canvas.uniform(0.2, 0.8) + canvas.log_uniform(0.05, 0.3) * canvas.rng.normal(size=3)
        pitch = right - left + 2 * frame + canvas.log_uniform(4, 60)
        for shift in pitch * np.arange(canvas.choice((1, 1, 3, 8))):
            for depth, shade in enumerate(shades.clip(0, 1)[:canvas.integer(1, 3)]):
                inset = frame * depth
                box = (left + shift + inset, top + inset, right + shift - inset, bottom - inset)
                if box[0] < min(box[2], SIDE) and box[1] < box[3]:
                    canvas.fill_polygon(corners_of(box), shade)
    _ignore_bands(canvas)


def _ignore_bands(canvas: Canvas) -> None:
    """Records the horizontal and vertical bands of a canvas of flat shades that may be taken for lines."""
    shades = canvas.ink[SUPERSAMPLING // 2::SUPERSAMPLING, SUPERSAMPLING // 2::SUPERSAMPLING].astype(int)
    for is_vertical, rows in ((True, shades), (False, shades.T)):
        # Equal rows follow one another, and each such run of rows is searched once.
        tops = np.flatnonzero(np.diff(rows, axis=0, prepend=-1).any(axis=1))
        for top, bottom in zip(tops, [*tops[1:], SIDE]):
            lefts = np.flatnonzero(np.diff(rows[top], prepend=-1))
            steps = np.diff(rows[top, lefts])
            for left, right, rise, fall in zip(lefts[1:], lefts[2:], steps, -steps[1:]):
                width = right - left
                lesser, greater = sorted((abs(rise), abs(fall)))
                is_even = lesser > max(MIN_BAND_EVENNESS * greater, MIN_BAND_CONTRAST)
                if rise * fall > 0 and (width <= MAX_THIN_BAND or (is_even and width <= MAX_BAND_WIDTH)):
                    x = (left + right - 1) / 2
                    ends = np.array([(x, top - 0.5), (x, bottom - 0.5)])[:, ::1 if is_vertical else -1]
                    canvas.label(tuple(ends[0]), tuple(ends[1]), width, light=rise < 0, certain=False)


def blots(canvas: Canvas) -> None:
    """A few ellipses and no line, so that the image gives only negatives."""
    for _ in range(canvas.integer(0, 12)):
        radius = canvas.log_uniform(1, 40)
        centre = canvas.random_point()
        minor_radius = radius * canvas.uniform(0.6, 1)
        canvas.fill_ellipse(centre, radius, minor_radius, ink=canvas.uniform(0.2, 1), degrees=canvas.uniform(0, 180))


def court(canvas: Canvas) -> None:
    """The markings of a sports court. This scene is held out of training."""
    pen = canvas.log_uniform(1.5, 7)
    left = canvas.uniform(10, 60)
    top = canvas.uniform(10, 60)
    side = canvas.uniform(220, 320)
    canvas.rectangle((left, top, left + side, top + side), pen)
    triangle = corners_of((left + side / 4, top + pen, left + 0.75 * side, top + side / 4))[1:]
    canvas.polygon(triangle, pen)
    centre_y = top + 0.6 * side
    canvas.line((left, centre_y), (left + side, centre_y), pen)
    canvas.arc((left + side / 2, centre_y), side / 6, pen)
