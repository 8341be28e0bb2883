"""Scenes of technical drawing: machine parts, sections, symbols, circuits and floor plans.

Lengths are in pixels, angles in radians, and ink is a coverage from 0 to 1, as in canvas.py. The numbers are the bounds
of the distributions that a scene is drawn from: wider bounds give more varied scenes, and fewer of the usual ones.
"""
import numpy as np

from canvas import SIDE, Canvas, Point, corners_of, towards
from labels import Box
from tables import table

# The angle between an arrowhead's axis and each of its sides.
ARROWHEAD_HALF_ANGLE = 0.2

# A rounded corner is labelled only if its radius passes this many pixels, plus twice its pen.
MIN_LABELLED_CORNER_RADIUS = 16

# Shapes and components are drawn uniformly from these, so a repeated one is more frequent.
PART_SHAPES = (
    "box", "box", "box", "rounded", "shaded", "stepped", "circles", "circles", "hatched", "polygon", "parallels")
COMPONENTS = ("junction", "box", "zigzag", "capacitor", "circle")


def drawing(canvas: Canvas) -> None:
    """A machine drawing: parts in a bold pen, dimensions and centre lines in a thin one, notes and a title block."""
    em = canvas.log_uniform(4, 26)
    thin = max(0.25, em * canvas.log_uniform(0.025, 0.1))
    bold = thin * canvas.choice((1, 2, 2, canvas.uniform(1, 4)))
    if canvas.bernoulli(0.3):
        table(canvas, (canvas.uniform(0, 200), canvas.uniform(200, 330), SIDE, SIDE), em)
    for _ in range(canvas.integer(3, 14)):
        _part(canvas, thin, bold)
    for _ in range(canvas.integer(1, 7)):
        _dimension(canvas, em, thin)
    for _ in range(canvas.integer(1, 5)):
        start = canvas.random_point()
        end = towards(start, _random_direction(canvas), canvas.log_uniform(50, 450))
        canvas.line(start, end, thin, dashes=canvas.maybe_dashes(thin, 0.7))
    for _ in range(canvas.integer(1, 9)):
        style = canvas.random_style(canvas.choice(("capitals", "")))
        origin = canvas.random_point()
        size = em * canvas.choice((1, 1, 1.6))
        canvas.text(style, origin, size, SIDE, words=canvas.integer(1, 4), vertical=canvas.bernoulli(0.2))


def _random_direction(canvas: Canvas) -> float:
    """An angle that is along an axis four times in five."""
    orientation = canvas.choice((0, 0, np.pi / 2, np.pi / 2, canvas.uniform(0, np.pi)))
    return orientation + canvas.choice((0, np.pi))


def _part(canvas: Canvas, thin: float, bold: float) -> None:
    """One of PART_SHAPES, at a random position."""
    box = canvas.random_box(12, 260)
    left, top, right, bottom = box
    shape = canvas.choice(PART_SHAPES)
    if shape == "circles":
        _circles(canvas, (left, top), thin, bold)
    elif shape == "rounded":
        _rounded_rectangle(canvas, box, min(right - left, bottom - top) * canvas.uniform(0.05, 0.5), bold)
    elif shape == "shaded":
        _shaded_part(canvas, box, thin, bold)
    elif shape == "stepped":
        step_y = top - canvas.log_uniform(3, 25)
        step_x = canvas.uniform(left, right)
        corners = [(left, top), (step_x, top), (step_x, step_y), (right, step_y), (right, bottom), (left, bottom)]
        canvas.polygon(corners, bold)
    elif shape == "polygon":
        angles = np.sort(canvas.rng.uniform(0, 6.3, 5))
        canvas.polygon([towards((left, top), angle, canvas.log_uniform(20, 150)) for angle in angles], bold)
    elif shape == "parallels":
        _parallels(canvas, bold)
    else:
        _rectangular_part(canvas, box, thin, bold, is_hatched=shape == "hatched")


def _circles(canvas: Canvas, centre: Point, thin: float, bold: float) -> None:
    """One or two concentric circles, ellipses or arcs, with up to two centre lines."""
    aspect = canvas.choice((1, 1, 1, canvas.uniform(0.4, 1)))
    radius = canvas.log_uniform(4, 110)
    radii = (radius, radius * canvas.uniform(0.4, 0.9))
    for arc_radius in radii[:canvas.integer(1, 2)]:
        start = canvas.uniform(0, 6)
        sweep = canvas.choice((6.3, 6.3, canvas.uniform(1, 4)))
        canvas.arc(centre, arc_radius, bold, start=start, sweep=sweep, aspect=aspect)
    reach = 1.3 * radius
    for angle in (0, np.pi / 2)[:canvas.integer(0, 2)]:
        dashes = canvas.random_dashes(thin) if radius > 25 else ()
        canvas.line(towards(centre, angle, -reach), towards(centre, angle, reach), thin, dashes=dashes)


def _parallels(canvas: Canvas, pen: float) -> None:
    """Some lines close beside each other, of which a few start earlier or later."""
    angle = _random_direction(canvas)
    length = canvas.log_uniform(30, 300)
    origin = canvas.random_point()
    for _ in range(canvas.integer(2, 6)):
        origin = towards(origin, angle + np.pi / 2, pen + canvas.log_uniform(0.7, 10))
        start = towards(origin, angle, canvas.choice((0, 0, canvas.uniform(-40, 40))))
        canvas.line(start, towards(origin, angle, length), pen)


def _rectangular_part(canvas: Canvas, box: Box, thin: float, bold: float, is_hatched: bool) -> None:
    """A rectangle that is hatched, or else perhaps shaded or dashed. Most have extension lines."""
    if is_hatched:
        _hatching(canvas, box, canvas.choice((thin, bold)), canvas.log_uniform(2, 12))
        canvas.rectangle(box, bold)
    else:
        if canvas.bernoulli(0.2):
            canvas.fill_box(box, canvas.uniform(0.05, 0.8))
        canvas.rectangle(box, bold, dashes=canvas.maybe_dashes(bold, 0.3))
    if canvas.bernoulli(0.7):
        _extension_lines(canvas, box, thin, bold)


def _shaded_part(canvas: Canvas, box: Box, thin: float, bold: float) -> None:
    """A part with rounded corners that is filled with gray, as a rendered view is, and may have extension lines."""
    left, top, right, bottom = box
    radius = min(right - left, bottom - top) * canvas.log_uniform(0.03, 0.4)
    shade = canvas.choice((canvas.uniform(0.05, 0.3), canvas.uniform(0.5, 0.8)))
    canvas.fill_box((left + radius, top, right - radius, bottom), shade)
    canvas.fill_box((left, top + radius, right, bottom - radius), shade)
    for centre in corners_of((left + radius, top + radius, right - radius, bottom - radius)):
        canvas.fill_ellipse(centre, radius, radius, shade)
    canvas.ignore_box(box)
    _rounded_rectangle(canvas, box, radius, bold)
    if canvas.bernoulli(0.4):
        _extension_lines(canvas, box, thin, bold)


def _hatching(canvas: Canvas, box: Box, pen: float, pens_apart: float) -> None:
    """Fills a box with lines along one of the two diagonals."""
    left, top, right, bottom = box
    width = right - left
    height = bottom - top
    pitch = max(2.5, pen * pens_apart) * 2 ** 0.5
    is_mirrored = canvas.bernoulli(0.5)
    # Each line is x + y = total, from the top left corner and clipped to the box.
    for total in np.arange(pitch / 2, width + height, pitch):
        ends = np.array([(min(total, width), max(0, total - width)), (max(0, total - height), min(total, height))])
        if is_mirrored:
            ends[:, 0] = width - ends[:, 0]
        canvas.line(tuple(ends[0] + (left, top)), tuple(ends[1] + (left, top)), pen)


def _extension_lines(canvas: Canvas, box: Box, thin: float, bold: float) -> None:
    """From each corner, a thin line that continues one bold side towards a dimension, mostly after a small gap."""
    gap = canvas.choice((0, bold / 2 + canvas.log_uniform(1.5, 10), bold / 2 + canvas.log_uniform(1.5, 10)))
    for corner in corners_of(box):
        horizontal = 0 if corner[0] == box[2] else np.pi
        vertical = np.pi / 2 if corner[1] == box[3] else -np.pi / 2
        angle = canvas.choice((horizontal, vertical))
        canvas.line(towards(corner, angle, gap), towards(corner, angle, canvas.log_uniform(25, 200)), thin)


def _rounded_rectangle(canvas: Canvas, box: Box, radius: float, pen: float, ink: float = 1) -> None:
    """A side's label ends where its corner begins to turn. A small corner is no line of its own."""
    left, top, right, bottom = box
    centres = corners_of((left + radius, top + radius, right - radius, bottom - radius))
    for index, centre in enumerate(centres):
        start = np.pi * (1 + index / 2)
        if radius > MIN_LABELLED_CORNER_RADIUS + 2 * pen:
            canvas.arc(centre, radius, pen, ink, start, sweep=np.pi / 2)
        else:
            angles = np.linspace(start, start + np.pi / 2, 9)
            canvas.paint_polyline([towards(centre, angle, radius) for angle in angles], pen, ink)
        outwards = np.pi * (index - 1) / 2
        next_centre = centres[(index + 1) % 4]
        canvas.line(towards(centre, outwards, radius), towards(next_centre, outwards, radius), pen, ink)


def _dimension(canvas: Canvas, em: float, pen: float) -> None:
    """A dimension line with arrowheads, between two extension lines. Its number stands beside it or in a gap."""
    start = canvas.random_point()
    length = canvas.log_uniform(3 * em, 300)
    is_vertical = canvas.bernoulli(0.5)
    angle = -np.pi / 2 if is_vertical else 0
    end = towards(start, angle, length)
    above = angle - np.pi / 2
    below = angle + np.pi / 2
    style = canvas.random_style("figures")
    tips = ((start, angle), (end, angle + np.pi))
    for tip, inwards in tips:
        _arrowhead(canvas, tip, inwards, em * canvas.uniform(0.6, 1.2))
        canvas.line(towards(tip, above, em / 2), towards(tip, below, canvas.log_uniform(em, 200)), pen)
    if canvas.bernoulli(0.3) and length > 7 * em:
        origin = towards(start, below, em / 3)
        text_length = canvas.text(style, origin, em, length, words=1, align=0.5, vertical=is_vertical)
        for tip, inwards in tips:
            reach = (length - text_length) / 2 - em * canvas.uniform(0.2, 0.6)
            canvas.line(tip, towards(tip, inwards, reach), pen)
    else:
        canvas.line(start, end, pen)
        origin = towards(start, above, em * canvas.uniform(0, 0.4))
        canvas.text(style, origin, em, length, words=1, align=0.5, vertical=is_vertical)


def _arrowhead(canvas: Canvas, tip: Point, angle: float, length: float) -> None:
    """A filled triangle. The angle points from its tip to its base."""
    one_corner = towards(tip, angle + ARROWHEAD_HALF_ANGLE, length)
    other_corner = towards(tip, angle - ARROWHEAD_HALF_ANGLE, length)
    canvas.fill_polygon([tip, one_corner, other_corner])


def sections(canvas: Canvas) -> None:
    """A hatched part in each quarter of the canvas."""
    half = SIDE / 2
    for column, row in np.ndindex(2, 2):
        pen = canvas.log_uniform(1, 4)
        left, top, right, bottom = canvas.rng.uniform(4, 50, 4)
        box = (column * half + left, row * half + top, (column + 1) * half - right, (row + 1) * half - bottom)
        _hatching(canvas, box, pen, canvas.log_uniform(1.8, 6))
        canvas.rectangle(box, pen * canvas.choice((1, 1, 2)))


def symbols(canvas: Canvas) -> None:
    """Rows of equal boxes with text. Their collinear sides are separate lines, and not the dashes of one."""
    em = canvas.log_uniform(6, 22)
    pen = canvas.random_pen(em)
    style = canvas.random_style(canvas.choice(("capitals", "figures", "")))
    y = canvas.uniform(0, 20)
    while y < SIDE:
        width = em * canvas.log_uniform(2, 9)
        row_height = em * canvas.uniform(1.2, 2.2)
        has_ellipse = canvas.bernoulli(0.4)
        rows = canvas.integer(1, 2)
        height = rows * row_height
        radius = canvas.choice((0, min(width, height) * canvas.uniform(0.1, 0.4)))
        shade = canvas.choice((0, canvas.uniform(0.05, 0.25)))
        ink = canvas.uniform(0.4, 1)
        for x in np.arange(canvas.uniform(0, 30), SIDE, width + em * canvas.log_uniform(0.5, 4)):
            box = (x, y, x + width, y + height)
            if radius:
                canvas.fill_box((x + pen, y + pen, x + width - pen, y + height - pen), shade)
                _rounded_rectangle(canvas, box, radius, pen, max(ink, shade + 0.2))
            else:
                canvas.rectangle(box, pen)
            for row in range(rows):
                baseline = y + (row + 0.5) * row_height + em / 3
                canvas.text(style, (x + em / 5, baseline), em, width - em * 0.4, words=1, align=0.5)
            if rows > 1:
                canvas.line((x, y + row_height), (x + width, y + row_height), pen)
                if has_ellipse:
                    canvas.arc((x + width / 2, y + row_height), width / 2, pen, aspect=2 * row_height / width)
        y += height + em * canvas.log_uniform(0.5, 4)


def circuit(canvas: Canvas) -> None:
    """Chains of wires and components, most of which have a name. A wire turns at each junction."""
    em = canvas.log_uniform(6, 24)
    pen = canvas.random_pen(em)
    style = canvas.random_style()
    for _ in range(canvas.integer(4, 12)):
        position = canvas.random_point()
        angle = _random_direction(canvas)
        for _ in range(canvas.integer(2, 5)):
            wire_end = towards(position, angle, em * canvas.log_uniform(1, 12))
            size = em * canvas.uniform(1.5, 4)
            kind = canvas.choice(COMPONENTS)
            canvas.line(position, wire_end, pen)
            if kind == "junction":
                canvas.fill_ellipse(wire_end, pen + em / 8, pen + em / 8)
                position = wire_end
                angle += canvas.choice((-1, 1)) * np.pi / 2
            else:
                position = _component(canvas, kind, wire_end, angle, size, em, pen)
            if canvas.bernoulli(0.6):
                origin = (wire_end[0] + em / 4, wire_end[1] + canvas.choice((em / 3, -em)))
                canvas.text(style, origin, em * 0.8, size, words=1)


def _component(canvas: Canvas, kind: str, start: Point, angle: float, size: float, em: float, pen: float) -> Point:
    """Draws a component with two terminals from the end of a wire, and returns where the next wire starts."""
    end = towards(start, angle, size / 5 if kind == "capacitor" else size)
    across = angle + np.pi / 2
    if kind == "zigzag":
        sides = (0, -1, 1, -1, 1, -1, 1, 0)
        points = [towards(towards(start, angle, size * index / 7), across, side * em / 3)
                  for index, side in enumerate(sides)]
        canvas.polyline(points, 1.5 * pen, certain=False)
    elif kind == "circle":
        canvas.arc(towards(start, angle, size / 2), size / 2, pen * canvas.choice((1, 2)))
    else:
        half_width = em * canvas.uniform(0.35, 1.5)
        corners = [
            towards(start, across, -half_width),
            towards(start, across, half_width),
            towards(end, across, half_width),
            towards(end, across, -half_width),
        ]
        # A capacitor has only the two sides that cross the wire.
        drawn_sides = (0, 2) if kind == "capacitor" else (0, 1, 2, 3)
        for index in drawn_sides:
            canvas.line(corners[index], corners[(index + 1) % 4], pen * canvas.choice((1, 1, 2)))
    return end


def floor_plan(canvas: Canvas) -> None:
    """Walls of all widths along both axes, the swings of doors, and the names of rooms."""
    wall_width = canvas.choice((canvas.log_uniform(3, 48), canvas.uniform(12, 50)))
    hairline = canvas.log_uniform(0.5, 2)
    for angle in (0, np.pi / 2):
        for offset in np.arange(canvas.uniform(10, 90), SIDE, 3 * wall_width + canvas.uniform(50, 220)):
            along = canvas.uniform(-40, 60)
            start = (offset, along) if angle else (along, offset)
            _wall(canvas, start, angle, wall_width * canvas.choice((1, 1, 0.5)), hairline)
    for _ in range(canvas.integer(0, 4)):
        hinge = canvas.random_point()
        door_width = canvas.uniform(15, 60)
        canvas.arc(hinge, door_width, hairline, start=canvas.integer(0, 3) * np.pi / 2, sweep=np.pi / 2)
        canvas.text(canvas.random_style(), canvas.random_point(), canvas.log_uniform(8, 24), SIDE, words=2)


def _wall(canvas: Canvas, start: Point, angle: float, width: float, hairline: float) -> None:
    """Solid parts and openings in turn. Up to three hairlines continue the wall through an opening, as a window."""
    across = angle + np.pi / 2
    for index in range(canvas.integer(1, 5)):
        if index % 2 == 0:
            end = towards(start, angle, 3 * width + canvas.log_uniform(25, 300))
            canvas.line(start, end, width, canvas.choice((1, 1, 1, 0.6)))
        else:
            end = towards(start, angle, canvas.log_uniform(25, 90))
            for side in canvas.choice(((-1, 1), (-1, 0, 1), (1,), (0,), ())):
                offset = side * (width - hairline) / 2
                ink = canvas.uniform(0.5, 1)
                canvas.line(towards(start, across, offset), towards(end, across, offset), hairline, ink)
        start = end


def flow_chart(canvas: Canvas) -> None:
    """Diamonds and parallelograms with text, joined by arrows. This scene is held out of training."""
    # The corners are in ems from the centre.
    diamond = [(-4, 0), (0, -2.4), (4, 0), (0, 2.4)]
    parallelogram = [(-3.4, -2), (4.6, -2), (3.4, 2), (-4.6, 2)]
    em = canvas.log_uniform(8, 20)
    pen = canvas.random_pen(em)
    style = canvas.random_style()
    for y in np.arange(3 * em, SIDE, 7 * em):
        for x in np.arange(5 * em, SIDE, 11 * em):
            shape = canvas.choice((diamond, parallelogram))
            canvas.polygon(np.array(shape) * em + (x, y), pen)
            canvas.text(style, (x - 2.5 * em, y + em / 3), em, 5 * em, words=2, align=0.5)
            canvas.line((x + 4 * em, y), (x + 7 * em, y), pen)
            _arrowhead(canvas, (x + 7 * em, y), np.pi, em * 0.8)
