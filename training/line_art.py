"""Scenes of lines and little else: robots' maps, scales, sketches and test charts.

Lengths are in pixels, angles in radians, and ink is a coverage from 0 to 1, as in canvas.py. The numbers are the bounds
of the distributions that a scene is drawn from: wider bounds give more varied scenes, and fewer of the usual ones.
"""
import cv2
import numpy as np

from canvas import SIDE, SUPERSAMPLING, Canvas, Point, corners_of, towards
from printed import paragraph
from sampling import Array
from tables import interrupted_rule

# The ink of an occupancy grid's cells, as bytes.
FREE = 0
OCCUPIED = 255

# The corners of an L-shaped room, as indices into three x and three y coordinates.
ROOM_CORNERS = ((0, 0), (1, 0), (1, 1), (2, 1), (2, 2), (0, 2))

# The hits to a pixel of length that leave no hole in a wall.
SOLID_WALL_DENSITY = 30

# Items are drawn uniformly from these, so a repeated one is more frequent.
BARCODE_MODULES = (1, 1, 1, 2, 2, 3, 4)
SKETCH_STROKES = ("freehand", "freehand", "circle", "dashed", "dashed", "dashed", "solid", "solid", "corner", "gap")


def occupancy_grid(canvas: Canvas) -> None:
    """A robot's map, one cell to a pixel: four rooms with ragged walls between free and unknown space.

    A wall is made of a range sensor's hits. They scatter about it with a Gaussian, or else fill a band evenly.
    """
    unknown = canvas.choice((50, 50, 0, 120))
    cells = np.full((SIDE, SIDE), unknown, np.uint8)
    degrees = canvas.choice((0, canvas.uniform(0, 90), canvas.uniform(-12, 12)))
    rotation = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), degrees, 1)
    sigma = canvas.choice((0, canvas.uniform(0.2, 0.9)))
    hits_per_pixel = canvas.uniform(1.2, 6)
    band_width = canvas.uniform(1, 3)
    for row, column in np.ndindex(2, 2):
        xs = _room_coordinates(canvas) + SIDE // 2 * column
        ys = _room_coordinates(canvas) + SIDE // 2 * row
        room = np.array([(xs[i], ys[j]) for i, j in ROOM_CORNERS])
        room = room @ rotation[:, :2].T + rotation[:, 2]
        cv2.fillPoly(cells, [np.rint(room).astype(np.int32)], FREE)
        for start, end in zip(room, np.roll(room, -1, axis=0)):
            length = np.hypot(*(end - start))
            if sigma:
                offsets = canvas.rng.normal(0, sigma, int(length * hits_per_pixel))
                width = 1 + 2 * sigma
            else:
                offsets = canvas.rng.uniform(-0.5, 0.5, int(length * SOLID_WALL_DENSITY)) * (band_width - 0.9)
                width = band_width
            _mark_hits(canvas, cells, start, end, offsets)
            canvas.label(tuple(start), tuple(end), width)
    is_speckle = canvas.rng.random(cells.shape) < canvas.choice((0, 0.002, 0.01))
    cells[is_speckle] = OCCUPIED
    canvas.ink[:] = cv2.resize(cells, None, fx=SUPERSAMPLING, fy=SUPERSAMPLING, interpolation=cv2.INTER_NEAREST)


def _room_coordinates(canvas: Canvas) -> Array:
    """Three increasing coordinates within half the canvas."""
    return np.cumsum([canvas.uniform(5, 25), canvas.uniform(20, 75), canvas.uniform(20, 75)])


def _mark_hits(canvas: Canvas, cells: Array, start: Array, end: Array, offsets: Array) -> None:
    """Occupies one cell for each offset across a wall, at a random position along it."""
    direction = end - start
    normal = direction[::-1] * (1, -1) / np.hypot(*direction)
    fractions = canvas.rng.random((len(offsets), 1))
    hits = np.rint(start + fractions * direction + offsets[:, None] * normal).astype(int)
    hits = hits[((hits >= 0) & (hits < SIDE)).all(axis=1)]
    cells[hits[:, 1], hits[:, 0]] = OCCUPIED


def rulers(canvas: Canvas) -> None:
    """Scales whose ticks point down or up. Every fifth tick is longer, and every tenth longer still."""
    y = canvas.uniform(0, 30)
    style = canvas.random_style("figures")
    while y < SIDE:
        margin = canvas.uniform(5, 60)
        pitch = canvas.log_uniform(3.8, 11)
        tick = canvas.uniform(9, 10 + 2 * pitch)
        pen = pitch * canvas.uniform(0.15, 0.42)
        tick_sign = canvas.choice((1, 1, -1))
        base = y if tick_sign > 0 else y + 2 * tick
        em = pitch * canvas.uniform(2, 4.5)
        for index, x in enumerate(np.arange(margin, SIDE - margin, pitch)):
            lengthening = 1 + 0.4 * (index % 5 == 0) + 0.4 * (index % 10 == 0)
            canvas.line((x, base), (x, base + tick_sign * tick * lengthening), pen)
            if index % 10 == 0 and tick_sign > 0:
                canvas.text(style, (x - 3 * pitch, y + 1.9 * tick + 0.85 * em), em, 6 * pitch, words=1, align=0.5)
        if canvas.bernoulli(0.5):
            canvas.line((margin - 8, base), (SIDE - margin + 8, base), pen)
        y += 2 * tick + em + canvas.uniform(8, 30)


def barcodes(canvas: Canvas) -> None:
    """Bars and gaps that are one to four modules wide, with digits below them."""
    y = canvas.uniform(0, 30)
    style = canvas.random_style("figures")
    while y < SIDE:
        margin = canvas.uniform(5, 60)
        module = canvas.log_uniform(1.5, 6)
        height = canvas.uniform(60, 170)
        x = margin
        while x < SIDE - margin:
            width = module * canvas.choice(BARCODE_MODULES)
            canvas.line((x + width / 2, y), (x + width / 2, y + height - 7 * module), width)
            x += width + module * canvas.choice(BARCODE_MODULES)
        canvas.text(style, (margin, y + height + module), 8 * module, SIDE - 2 * margin)
        y += height + canvas.uniform(8, 30)


def graph_paper(canvas: Canvas) -> None:
    """A pale grid, or its horizontal lines alone, with darker lines at intervals and perhaps some writing."""
    pitch = canvas.log_uniform(5, 20)
    pen = canvas.log_uniform(0.6, 1.8)
    ink = canvas.log_uniform(0.08, 0.6)
    major_interval = canvas.choice((5, 5, 10, 99))
    low = canvas.choice((-9, 20))
    high = SIDE + canvas.choice((9, -20))
    has_verticals = canvas.choice((True, True, False))

    def draw_lines(positions: Array, line_ink: float) -> None:
        for position in positions:
            canvas.line((low, position), (high, position), pen, line_ink)
            if has_verticals:
                canvas.line((position, low), (position, high), pen, line_ink)

    positions = np.arange(low, high, pitch)
    is_major = np.arange(len(positions)) % major_interval == 0
    draw_lines(positions[~is_major], ink)
    draw_lines(positions[is_major], min(1, ink * 3))
    if canvas.bernoulli(0.3):
        paragraph(canvas, canvas.random_box(100, 400), em=canvas.log_uniform(12, 36))


def sketch(canvas: Canvas) -> None:
    """A few strokes of every sort, and a few words, on an empty sheet."""
    for _ in range(canvas.integer(2, 10)):
        _sketch_stroke(canvas)
    for _ in range(canvas.integer(0, 3)):
        style = canvas.random_style()
        origin = canvas.random_point()
        em = canvas.log_uniform(8, 40)
        canvas.text(style, origin, em, SIDE, words=canvas.integer(1, 4))


def _sketch_stroke(canvas: Canvas) -> None:
    """One of SKETCH_STROKES."""
    start = canvas.random_point()
    angle = canvas.uniform(0, 6.3)
    length = canvas.log_uniform(30, 500)
    kind = canvas.choice(SKETCH_STROKES)
    max_pen = 5 if kind in ("freehand", "circle") else 10
    pen = canvas.log_uniform(0.7, max_pen)
    ink = canvas.uniform(0.3, 1)
    if kind == "freehand":
        distances = np.arange(0, length, 4.0)
        amplitude = canvas.log_uniform(0.7, 4)
        offsets = amplitude * canvas.noise_curve(len(distances), canvas.uniform(4, 14))
        points = [towards(towards(start, angle, distance), angle + np.pi / 2, offset)
                  for distance, offset in zip(distances, offsets)]
        canvas.polyline(points, pen, ink)
    elif kind == "circle":
        canvas.arc(start, canvas.log_uniform(16, 120), pen, ink)
    elif kind in ("corner", "gap"):
        # Two lines that meet at a shallow corner, or that are collinear with a gap between them.
        canvas.line(start, towards(start, angle, length), pen, ink)
        turn = canvas.uniform(0.05, 0.5) if kind == "corner" else 0
        gap = 2 * pen + canvas.log_uniform(4, 30) if kind == "gap" else 0
        backwards = angle + np.pi + turn
        canvas.line(towards(start, backwards, gap), towards(start, backwards, 220), pen, ink)
    else:
        dashes = canvas.random_dashes(pen) if kind == "dashed" else ()
        canvas.line(start, towards(start, angle, length + 8 * pen), pen, ink, dashes)


def bars(canvas: Canvas) -> None:
    """Horizontal lines of all widths, as on a test chart. Thin ones may be interrupted or dashed."""
    y = canvas.uniform(10, 50)
    margin = canvas.uniform(-20, 70)
    ink = canvas.choice((1, 1, canvas.uniform(0.3, 1)))
    while y < SIDE:
        width = canvas.choice((canvas.log_uniform(0.7, 48), canvas.log_uniform(1, 6), canvas.uniform(15, 48)))
        middle = y + width / 2
        if width < 5 and canvas.bernoulli(0.4):
            interrupted_rule(canvas, margin, SIDE - margin, middle, width, ink)
        else:
            dashes = canvas.maybe_dashes(width, 0.6) if width < 9 else ()
            canvas.line((margin, middle), (SIDE - margin, middle), width, ink, dashes)
        y += width + canvas.uniform(25, 70)


def changing_lines(canvas: Canvas) -> None:
    """Bold lines that go on as hairlines, which are lines of their own. Blocks among them are no lines."""
    y = canvas.uniform(10, 40)
    while y < SIDE:
        hairline = canvas.log_uniform(0.4, 2.5)
        bold = hairline * canvas.log_uniform(4.2, 14)
        pens = [(hairline, canvas.choice((1, canvas.uniform(0.4, 1)))), (bold, 1)]
        joint = canvas.uniform(100, SIDE - 100)
        ends = canvas.rng.permutation([canvas.uniform(-20, 40), SIDE - canvas.uniform(-20, 40)])
        for end, (pen, ink) in zip(ends, pens):
            canvas.line((joint, y), (end, y), pen, ink)
        y += bold + canvas.uniform(12, 40)
        if canvas.bernoulli(0.3):
            side = canvas.log_uniform(6, 40)
            for left in np.arange(canvas.uniform(0, 60), SIDE, 2.3 * side + canvas.uniform(50, 120)):
                canvas.fill_box((left, y, left + side * canvas.uniform(0.8, 2.3), y + side))
            y += side + canvas.uniform(20, 40)


def covered_lines(canvas: Canvas) -> None:
    """Rules that go on under what lies on them or against them: beams with their stems, and the bars of a chart."""
    y = canvas.uniform(20, 50)
    while y < SIDE:
        pen = canvas.log_uniform(0.4, 3.5)
        size = max(pen, 0.7)
        canvas.line((-5, y), (SIDE + 5, y), pen)
        has_beams = canvas.bernoulli(0.7)
        x = canvas.uniform(0, 70)
        while x < SIDE - 40:
            length = size * canvas.uniform(12, 40) if has_beams else canvas.log_uniform(8, 70)
            length = min(length, SIDE - 20 - x)
            if has_beams:
                _beam(canvas, (x, y), length, size * canvas.uniform(3, 5.5), pen)
            else:
                box = (x, y - pen / 2 - canvas.uniform(8, 35), x + length, y - pen / 2)
                canvas.fill_polygon(corners_of(box), canvas.uniform(0.1, 1))
                canvas.ignore_box(box)
            x += length + size * canvas.log_uniform(4, 30)
        y += 10 * size + canvas.uniform(35, 50)


def _beam(canvas: Canvas, start: Point, length: float, width: float, pen: float) -> None:
    """A bold bar that touches a horizontal rule, from a point on that rule. It may slant, and has two stems."""
    offset = width * canvas.uniform(-0.7, 0.7)
    rise = width * canvas.choice((0, canvas.uniform(-0.4, 0.4), canvas.uniform(-1.2, 1.2)))
    ends = ((start[0], start[1] + offset - rise / 2), (start[0] + length, start[1] + offset + rise / 2))
    canvas.line(*ends, width)
    stem = canvas.choice((-1, 1)) * width * canvas.uniform(3, 6)
    for x, y in ends:
        canvas.line((x, y), (x, y + stem), pen)


def border_frame(canvas: Canvas) -> None:
    """A frame on the image's very border or just inside it, as a cropped table has, and perhaps some text."""
    pen = canvas.log_uniform(1, 7)
    inset = pen / 2 - 0.5 + canvas.choice((0, 0, canvas.uniform(0, 4)))
    ink = canvas.choice((1, canvas.uniform(0.3, 1)))
    canvas.rectangle((inset, inset, SIDE - 1 - inset, SIDE - 1 - inset), pen, ink)
    if canvas.bernoulli(0.5):
        margin = 2 * pen + canvas.uniform(3, 40)
        paragraph(canvas, (margin, margin, SIDE - margin, SIDE - margin), em=canvas.log_uniform(8, 30))


def dashed_lines(canvas: Canvas) -> None:
    """Dotted and dashed lines, alone or in pairs as the hidden edges of a hole are, and a few that cross them."""
    y = canvas.uniform(5, 40)
    while y < SIDE:
        pen = canvas.log_uniform(0.7, 4.5)
        left = canvas.uniform(-20, 120)
        right = SIDE - canvas.uniform(-20, 120)
        dashes = canvas.random_dashes(pen)
        ink = canvas.choice((1, 1, canvas.uniform(0.3, 1)))
        for _ in range(canvas.choice((1, 1, 1, 2))):
            canvas.line((left, y), (right, y), pen, ink, dashes)
            y += 2 * pen + canvas.log_uniform(3, 20)
        y += canvas.uniform(12, 45)
    for x in canvas.rng.uniform(0, SIDE, canvas.integer(0, 3)):
        canvas.line((x, 0), (x, SIDE), canvas.log_uniform(0.7, 4))


def small_shapes(canvas: Canvas) -> None:
    """Boxes, combs and circles in a grid of 4 by 4. They are as small as large letters, but no text is beside them."""
    cell = SIDE // 4
    margin = 12
    inner_side = cell - 2 * margin
    pen = canvas.log_uniform(0.8, 3)
    for row, column in np.ndindex(4, 4):
        x = cell * column + margin
        y = cell * row + margin
        width, height = (canvas.log_uniform(13 + 3 * pen, 70) for _ in range(2))
        kind = canvas.choice(("box", "box", "box", "comb", "circle"))
        if kind == "box":
            canvas.rectangle((x, y, x + width, y + height), pen)
        elif kind == "circle":
            canvas.arc((x + inner_side / 2, y + inner_side / 2), canvas.uniform(20, 40), pen)
        else:
            pitch = max(4, pen * canvas.uniform(2.5, 5))
            for tooth_x in np.arange(x, x + inner_side, pitch):
                canvas.line((tooth_x, y), (tooth_x, y + 8 + height / 4), pen)
