"""Scenes of lines: drawings, plots, music, plans, maps, scales and sketches."""
import cv2
import numpy as np

from canvas import FINE, SIDE, Box, Canvas, Point, corners_of, towards
from printed import in_parts, paragraph, pen_for, table


def any_way(c: Canvas) -> float:
    return c.pick((0, 0, np.pi / 2, np.pi / 2, c.between(0, np.pi))) + c.pick((0, np.pi))


def arrowhead(c: Canvas, tip: Point, angle: float, size: float) -> None:
    c.fill([tip, towards(tip, angle + 0.2, size), towards(tip, angle - 0.2, size)])


def hatching(c: Canvas, box: Box, pen: float, pens_apart: float) -> None:
    pitch, lean = max(2.5, pen * pens_apart) * 2 ** 0.5, c.often(0.5)
    across, down = box[2] - box[0], box[3] - box[1]
    for reach in np.arange(pitch / 2, across + down, pitch):
        ends = np.array([(min(reach, across), max(0, reach - across)), (max(0, reach - down), min(reach, down))])
        ends[:, 0] = across - ends[:, 0] if lean else ends[:, 0]
        c.line(tuple(ends[0] + box[:2]), tuple(ends[1] + box[:2]), pen)


def dimension(c: Canvas, em: float, pen: float) -> None:
    """A line with arrowheads and a figure, between two others. A label may break it."""
    a, size, is_upright = c.place(), c.scale(3 * em, 300), c.often(0.5)
    angle = -np.pi / 2 if is_upright else 0
    b, style = towards(a, angle, size), c.style("figures")
    for tip, back in ((a, angle), (b, angle + np.pi)):
        arrowhead(c, tip, back, em * c.between(0.6, 1.2))
        c.line(towards(tip, angle - np.pi / 2, em / 2), towards(tip, angle + np.pi / 2, c.scale(em, 200)), pen)
    if c.often(0.3) and size > 7 * em:
        length = c.write(style, towards(a, angle + np.pi / 2, em / 3), em, size, 1, 0.5, upright=is_upright)
        for tip, way in ((a, angle), (b, angle + np.pi)):
            c.line(tip, towards(tip, way, (size - length) / 2 - em * c.between(0.2, 0.6)), pen)
    else:
        c.line(a, b, pen)
        c.write(style, towards(a, angle - np.pi / 2, em * c.between(0, 0.4)), em, size, 1, 0.5, upright=is_upright)


def rounded(c: Canvas, box: Box, radius: float, pen: float, ink: float = 1) -> None:
    """A side ends where its corner begins to turn. A small corner is no line of its own."""
    centres = corners_of((box[0] + radius, box[1] + radius, box[2] - radius, box[3] - radius))
    for k, centre in enumerate(centres):
        start, out = np.pi * (1 + k / 2), np.pi * (k - 1) / 2
        if radius > 16 + 2 * pen:
            c.arc(centre, radius, pen, ink, start, np.pi / 2)
        else:
            c.trace([towards(centre, angle, radius) for angle in np.linspace(start, start + np.pi / 2, 9)], pen, ink)
        c.line(towards(centre, out, radius), towards(centres[(k + 1) % 4], out, radius), pen, ink)


def brace(c: Canvas, x: float, top: float, height: float) -> None:
    """It swells and tapers, as letters do."""
    shares, reach = np.linspace(0, 1, 24), height * c.between(0.03, 0.08)
    spine = x - reach * (shares + c.between(0.15, 0.42) * np.sin(2 * np.pi * shares))
    half = reach * c.between(0.12, 0.3) * np.sin(np.pi * shares) ** 1.5 + 0.2
    for ys in (top + shares * height / 2, top + height - shares * height / 2):
        c.fill(np.vstack((np.c_[spine - half, ys], np.c_[spine + half, ys][::-1])))


def extensions(c: Canvas, box: Box, thin: float, bold: float) -> None:
    """Thin lines that go on from bold ones to a dimension, mostly after a small gap."""
    gap = c.pick((0, bold / 2 + c.scale(1.5, 10), bold / 2 + c.scale(1.5, 10)))
    for corner in corners_of(box):
        way = c.pick((0 if corner[0] == box[2] else np.pi, np.pi / 2 if corner[1] == box[3] else -np.pi / 2))
        c.line(towards(corner, way, gap), towards(corner, way, c.scale(25, 200)), thin)


def part(c: Canvas, thin: float, bold: float) -> None:
    """An outline with steps, rounded corners or lines close beside it, or some circles."""
    box, kind = c.box(12, 260), c.pick("bbbrscchpn")
    left, top, right, bottom = box
    if kind == "c":
        squash, radius = c.pick((1, 1, 1, c.between(0.4, 1))), c.scale(4, 110)
        for share in (1, c.between(0.4, 0.9))[:c.count(1, 2)]:
            c.arc(box[:2], radius * share, bold, 1, c.between(0, 6), c.pick((6.3, 6.3, c.between(1, 4))), squash)
        for angle in (0, np.pi / 2)[:c.count(0, 2)]:
            c.line(towards(box[:2], angle, -1.3 * radius), towards(box[:2], angle, 1.3 * radius), thin, 1,
                   c.pattern(thin) if radius > 25 else ())
    elif kind == "r":
        rounded(c, box, min(right - left, bottom - top) * c.between(0.05, 0.5), bold)
    elif kind == "s":
        step, middle = c.scale(3, 25), c.between(left, right)
        c.outline([box[:2], (middle, top), (middle, top - step), (right, top - step), box[2:], (left, bottom)], bold)
    elif kind == "p":
        c.outline([towards(box[:2], angle, c.scale(20, 150)) for angle in np.sort(c.rng.uniform(0, 6.3, 5))], bold)
    elif kind == "n":
        angle, size, place = any_way(c), c.scale(30, 300), c.place()
        for _ in range(c.count(2, 6)):
            place = towards(place, angle + np.pi / 2, bold + c.scale(0.7, 10))
            c.line(towards(place, angle, c.pick((0, 0, c.between(-40, 40)))), towards(place, angle, size), bold)
    else:
        if kind == "h":
            hatching(c, box, c.pick((thin, bold)), c.scale(2, 12))
        elif c.often(0.2):
            c.block(box, c.between(0.05, 0.8))
        c.outline(corners_of(box), bold, 1, c.pattern(bold) if kind == "b" and c.often(0.3) else ())
        if c.often(0.7):
            extensions(c, box, thin, bold)


def drawing(c: Canvas) -> None:
    em = c.scale(4, 26)
    thin = max(0.25, em * c.scale(0.025, 0.1))
    bold = thin * c.pick((1, 2, 2, c.between(1, 4)))
    if c.often(0.3):
        table(c, (c.between(0, 200), c.between(200, 330), SIDE, SIDE), em)
    for _ in range(c.count(3, 14)):
        part(c, thin, bold)
    for _ in range(c.count(1, 7)):
        dimension(c, em, thin)
    for _ in range(c.count(1, 5)):
        a = c.place()
        c.line(a, towards(a, any_way(c), c.scale(50, 450)), thin, 1, c.pattern(thin) if c.often(0.7) else ())
    for _ in range(c.count(1, 9)):
        c.write(c.style(c.pick(("capitals", ""))), c.place(), em * c.pick((1, 1, 1.6)), SIDE, c.count(1, 4),
                upright=c.often(0.2))


def sections(c: Canvas) -> None:
    """Hatched parts side by side."""
    for column, row in np.ndindex(2, 2):
        pen, (left, top, right, bottom), half = c.scale(1, 4), c.rng.uniform(4, 50, 4), SIDE / 2
        box = column * half + left, row * half + top, (column + 1) * half - right, (row + 1) * half - bottom
        hatching(c, box, pen, c.scale(1.8, 6))
        c.outline(corners_of(box), pen * c.pick((1, 1, 2)))


def symbols(c: Canvas) -> None:
    """Like things in rows, whose sides are lines each and no dashes: boxes with labels, and perhaps a circle within."""
    em = c.scale(6, 22)
    pen, style, y = pen_for(c, em), c.style(c.pick(("capitals", "figures", ""))), c.between(0, 20)
    while y < SIDE:
        across, down, has_circle, rows = em * c.scale(2, 9), em * c.between(1.2, 2.2), c.often(0.4), c.count(1, 2)
        radius = c.pick((0, min(across, rows * down) * c.between(0.1, 0.4)))
        tone, ink = c.pick((0, c.between(0.05, 0.25))), c.between(0.4, 1)
        for x in np.arange(c.between(0, 30), SIDE, across + em * c.scale(0.5, 4)):
            if radius:
                c.block((x + pen, y + pen, x + across - pen, y + rows * down - pen), tone)
                rounded(c, (x, y, x + across, y + rows * down), radius, pen, max(ink, tone + 0.2))
            else:
                c.outline(corners_of((x, y, x + across, y + rows * down)), pen)
            for row in range(rows):
                c.write(style, (x + em / 5, y + (row + 0.5) * down + em / 3), em, across - em * 0.4, 1, 0.5)
            if rows > 1:
                c.line((x, y + down), (x + across, y + down), pen)
            if has_circle and rows > 1:
                c.arc((x + across / 2, y + down), across / 2, pen, squash=2 * down / across)
        y += rows * down + em * c.scale(0.5, 4)


def circuit(c: Canvas) -> None:
    """Wires with dots, coils and labelled boxes."""
    em = c.scale(6, 24)
    pen, style = pen_for(c, em), c.style()
    for _ in range(c.count(4, 12)):
        place, angle = c.place(), any_way(c)
        for _ in range(c.count(2, 5)):
            end, size, kind = towards(place, angle, em * c.scale(1, 12)), em * c.between(1.5, 4), c.pick("dbzgo")
            c.line(place, end, pen)
            place = end if kind == "d" else towards(end, angle, size / 5 if kind == "g" else size)
            if kind == "d":
                c.oval(end, pen + em / 8, pen + em / 8)
                angle += c.pick((-1, 1)) * np.pi / 2
            elif kind == "z":
                c.curve([towards(towards(end, angle, size * k / 7), angle + np.pi / 2, (0 < k < 7) * (-1) ** k * em / 3)
                         for k in range(8)], 1.5 * pen, sure=False)
            elif kind == "o":
                c.arc(towards(end, angle, size / 2), size / 2, pen * c.pick((1, 2)))
            else:
                half = em * c.between(0.35, 1.5)
                sides = [towards(at, angle + np.pi / 2, way * half) for at, way in
                         ((end, -1), (end, 1), (place, 1), (place, -1))]
                for k in range(0, 4, 2 if kind == "g" else 1):
                    c.line(sides[k], sides[(k + 1) % 4], pen * c.pick((1, 1, 2)))
            if c.often(0.6):
                c.write(style, (end[0] + em / 4, end[1] + c.pick((em / 3, -em))), em * 0.8, size, 1)


def marker(c: Canvas, place: Point, kind: str, size: float, pen: float, ink: float) -> None:
    """A disc, a square, a diamond, a triangle, or a cross of four or six arms."""
    if kind == "o":
        c.oval(place, size, size, ink)
    elif kind in "sdt":
        turns = {"s": (0.5, 1.5, 2.5, 3.5), "d": (0, 1, 2, 3), "t": (1 / 3, 5 / 3, 3)}[kind]
        c.fill([towards(place, turn * np.pi / 2, 1.3 * size) for turn in turns], ink)
    else:
        for turn in {"x": (0.5, 1.5), "+": (0, 1), "*": (0.5, 1, 1.5)}[kind]:
            ends = [towards(place, turn * np.pi / 2, way * 1.3 * size) for way in (-1, 1)]
            c.curve(ends, pen, ink, sure=False)


def plot(c: Canvas) -> None:
    em = c.scale(6, 24)
    pen, style = pen_for(c, em), c.style("figures")
    left, top, right, bottom = box = 3 * em, c.between(-20, 50), SIDE - c.between(-20, 50), SIDE - 2.5 * em
    xs, ys = np.arange(left, right, em * c.scale(1.5, 7)), np.arange(bottom, top, -em * c.scale(1.2, 6))
    c.block(box, c.pick((0, 0, 0, c.between(0.05, 0.25))))
    ink, tick, has_bars = c.between(0.3, 0.7) ** c.pick((1, 1.5)), em * c.between(-0.6, 0.6), c.often(0.35)
    dashes, ruled = c.pattern(pen) if c.often(0.35) else (), c.pick((0, 1, 2, 2))
    for y in ys:
        if ruled:
            c.line((left, y), (right, y), pen, ink, dashes)
        c.line((left, y), (left + tick, y), pen)
        c.write(style, (0, y + em / 3), em, left - em * 0.7, 1, 1)
    for x in xs:
        if ruled > 1:
            c.line((x, top), (x, bottom), pen, ink, dashes)
        c.line((x, bottom), (x, bottom - tick), pen)
        c.write(style, (x - em, bottom + 1.5 * em), em, 2 * em, 1, 0.5)
    width, tone = (xs[1] - xs[0]) * c.between(0.3, 0.8) if len(xs) > 1 else 9, c.between(0.15, 1)
    for x in xs[1:] if has_bars else xs[:0]:
        height = c.between(top, bottom)
        c.block((x - width / 2, height, x + width / 2, bottom), tone)
        c.note((x, height), (x, bottom), width, sure=False)
        if tone < 0.6:
            c.outline(corners_of((x - width / 2, height, x + width / 2, bottom)), pen * c.pick((1, 0.4)))
    c.outline(corners_of(box), pen)
    for _ in range(0 if has_bars else c.count(1, 4)):
        along = np.arange(left, right, c.pick((3, c.scale(25, 90))))
        bold, ink = pen * c.between(1, 3), c.between(0.45, 1)
        heights = c.between(top, bottom) + c.between(-0.6, 0.6) * (along - left)
        points = np.column_stack((along, heights + c.between(0, 40) * c.waver(len(along), 1 + len(along) / 8)))
        if len(points) < 20:
            points[:, 1] += c.rng.normal(0, c.scale(3, 40), len(points))
        # A legend repeats the line and its marker.
        (x, y), kind, size = c.place(30), c.pick("osdtx+*"), max(em * c.between(0.2, 0.4), bold)
        c.curve(points, bold, ink)
        c.line((x - 2 * em, y), (x + 2 * em, y), bold, ink)
        c.write(c.style(), (x + 2.3 * em, y + em / 3), em, SIDE, 1)
        for point in [(x, y), *points[::1 + len(points) // 14]] if c.often(0.6) else []:
            marker(c, tuple(point), kind, size, bold, ink)
    for _ in range(c.count(0, 6) if ruled else 0):
        # Labels and shapes lie over the grid.
        place, size = (c.between(left, right), c.pick(ys) + c.between(-em, em)), c.scale(4, 22)
        if c.often(0.4):
            c.oval(place, size, size, c.between(0.3, 1))
        else:
            c.write(c.style(), place, em, SIDE, 1)
    for _ in range(c.pick((0, 0, 60))):
        c.oval(c.place(30), em / 5, em / 5)


def music(c: Canvas) -> None:
    space, y = c.scale(3.5, 22), c.between(-10, 50)
    pen, beam = space * c.between(0.07, 0.16), space * 0.48
    left, right, bars = c.between(-40, 40), SIDE - c.between(-40, 60), c.rng.uniform(0, SIDE, c.count(0, 3))
    if c.often(0.7):
        left, top = max(left, 0) + 3 * space, y
        while top < SIDE:
            height = space * c.between(12, 24)
            brace(c, left - space / 2, top, height)
            c.line((left, top), (left, top + height), 1.5 * pen)
            top += height + 5 * space
    while y < SIDE:
        for x in bars.clip(left, right):
            c.line((x, y), (x, y + 4 * space), 1.5 * pen)
        for k in range(5):
            c.line((left, y + k * space), (right, y + k * space), pen)
        x = left + space * c.between(1, 4)
        while x < right - 3 * space:
            count, way, pace = c.pick((1, 1, 2, 3, 4, 6)), c.pick((-1, 1)), space * c.between(1.7, 3.5)
            heads = y + space / 2 * (c.count(-2, 9) + np.cumsum(c.rng.integers(-2, 3, count)))
            rise = c.pick((0, c.between(-0.3, 0.3), c.between(-1, 1))) * space
            tips = np.linspace(0, rise, count) + way * (max(way * heads) + 3 * space)
            if c.often(0.6):
                # Engravers let a beam sit on a staff line, or hang from it.
                tips += space * np.round((tips[0] - y) / space) + y - tips[0] + c.pick((-1, 1)) * (beam - pen) / 2
            for k, (head, tip) in enumerate(zip(heads, tips)):
                at = x + k * pace
                for chord in range(c.pick((1, 1, 1, 3))):
                    c.oval((at + way * 0.58 * space, head - way * chord * space), 0.66 * space, 0.46 * space, 1, -20)
                c.line((at, head), (at, tip), 1.2 * pen)
                if not y - space < head < y + 5 * space:
                    c.line((at + (way * 0.6 - 1) * space, head), (at + (way * 0.6 + 1) * space, head), 1.6 * pen)
            for k in range(c.count(1, 3) if count > 1 else 0):
                rise = way * k * 0.78 * space
                c.line((x, tips[0] - rise), (x + (count - 1) * pace, tips[-1] - rise), beam)
            if c.often(0.25):
                c.arc((x + pace, heads[0] + way * 5 * space), 6.5 * space, 1.3 * pen, 1, -way * np.pi / 2 - 0.5, 1)
            x += count * pace + space
            if c.often(0.3):
                for _ in range(c.count(1, 3)):
                    c.write(c.style("music"), (x - space, y + space * c.between(0, 7)), 3.8 * space, 1.8 * space, 1)
                x += 2 * space
            if c.often(0.3):
                c.line((x - space, y), (x - space, y + 4 * space), pen * c.pick((1.5, 1.5, 5)))
                x += space
        if c.often(0.5):
            c.write(c.style(), (left, y + 8 * space), 2 * space, SIDE)
        y += space * c.between(8, 14)


def plan(c: Canvas) -> None:
    """Walls of all widths, which hairlines continue as windows and doors."""
    thick, hair = c.pick((c.scale(3, 48), c.between(12, 50))), c.scale(0.5, 2)
    for turn in (0, np.pi / 2):
        for across in np.arange(c.between(10, 90), SIDE, 3 * thick + c.between(50, 220)):
            place: Point = (across, c.between(-40, 60)) if turn else (c.between(-40, 60), across)
            width = thick * c.pick((1, 1, 0.5))
            for k in range(c.count(1, 5)):
                end = towards(place, turn, c.scale(25, 90) if k % 2 else 3 * width + c.scale(25, 300))
                if k % 2 == 0:
                    c.line(place, end, width, c.pick((1, 1, 1, 0.6)))
                for side in c.pick(((-1, 1), (-1, 0, 1), (1,), (0,), ())) if k % 2 else ():
                    aside = turn + np.pi / 2, side * (width - hair) / 2
                    c.line(towards(place, *aside), towards(end, *aside), hair, c.between(0.5, 1))
                place = end
    for _ in range(c.count(0, 4)):
        c.arc(c.place(), c.between(15, 60), hair, 1, c.count(0, 3) * np.pi / 2, np.pi / 2)
        c.write(c.style(), c.place(), c.scale(8, 24), SIDE, 2)


def occupancy(c: Canvas) -> None:
    """A robot's map: ragged walls, a cell or a few thick, between free and unknown ground."""
    cells = np.full((SIDE, SIDE), c.pick((50, 50, 0, 120)), np.uint8)
    turn = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), c.pick((0, c.between(0, 90), c.between(-12, 12))), 1)
    scatter, density, thick = c.pick((0, c.between(0.2, 0.9))), c.between(1.2, 6), c.between(1, 3)
    for row, column in np.ndindex(2, 2):
        xs, ys = (np.cumsum([c.between(5, 25)] + [c.between(20, 75) for _ in range(2)]) + 192 * k
                  for k in (column, row))
        room = np.array([(xs[i], ys[j]) for i, j in ((0, 0), (1, 0), (1, 1), (2, 1), (2, 2), (0, 2))])
        room = room @ turn[:, :2].T + turn[:, 2]
        cv2.fillPoly(cells, [np.rint(room).astype(np.int32)], 0)
        for a, b in zip(room, np.roll(room, -1, axis=0)):
            count = int(np.hypot(*(b - a)) * (density if scatter else 30))
            normal = (b - a)[::-1] * (1, -1) / np.hypot(*(b - a))
            aside = c.rng.normal(0, scatter, count) if scatter else c.rng.uniform(-0.5, 0.5, count) * (thick - 0.9)
            hits = np.rint(a + c.rng.random((count, 1)) * (b - a) + aside[:, None] * normal).astype(int)
            hits = hits[((hits >= 0) & (hits < SIDE)).all(axis=1)]
            cells[hits[:, 1], hits[:, 0]] = 255
            c.note(tuple(a), tuple(b), 1 + 2 * scatter if scatter else thick)
    cells[c.rng.random(cells.shape) < c.pick((0, 0.002, 0.01))] = 255
    c.ink[:] = cv2.resize(cells, None, fx=FINE, fy=FINE, interpolation=cv2.INTER_NEAREST)


def rulers(c: Canvas) -> None:
    y, style = c.between(0, 30), c.style("figures")
    while y < SIDE:
        left, pitch = c.between(5, 60), c.scale(3.8, 11)
        short, pen, way = c.between(9, 10 + 2 * pitch), pitch * c.between(0.15, 0.42), c.pick((1, 1, -1))
        base, em = y + (way < 0) * 2 * short, pitch * c.between(2, 4.5)
        for k, x in enumerate(np.arange(left, SIDE - left, pitch)):
            c.line((x, base), (x, base + way * short * (1 + 0.4 * (k % 5 == 0) + 0.4 * (k % 10 == 0))), pen)
            if k % 10 == 0 and way > 0:
                c.write(style, (x - 3 * pitch, y + 1.9 * short + 0.85 * em), em, 6 * pitch, 1, 0.5)
        if c.often(0.5):
            c.line((left - 8, base), (SIDE - left + 8, base), pen)
        y += 2 * short + em + c.between(8, 30)


def barcodes(c: Canvas) -> None:
    y, style = c.between(0, 30), c.style("figures")
    while y < SIDE:
        left = x = c.between(5, 60)
        module, height = c.scale(1.5, 6), c.between(60, 170)
        while x < SIDE - left:
            width = module * c.pick((1, 1, 1, 2, 2, 3, 4))
            c.line((x + width / 2, y), (x + width / 2, y + height - 7 * module), width)
            x += width + module * c.pick((1, 1, 1, 2, 2, 3, 4))
        c.write(style, (left, y + height + module), 8 * module, SIDE - 2 * left)
        y += height + c.between(8, 30)


def graph_paper(c: Canvas) -> None:
    pitch, pen, ink, every = c.scale(5, 20), c.scale(0.6, 1.8), c.scale(0.08, 0.6), c.pick((5, 5, 10, 99))
    low, high, turns = c.pick((-9, 20)), SIDE + c.pick((9, -20)), c.pick((2, 2, 1))
    for is_bold in (False, True):
        for k, at in enumerate(np.arange(low, high, pitch)):
            for a, b in (((low, at), (high, at)),
                         ((at, low), (at, high)))[:turns] if (k % every == 0) == is_bold else ():
                c.line(a, b, pen, min(1, ink * 3) if is_bold else ink)
    if c.often(0.3):
        paragraph(c, c.box(100, 400), c.scale(12, 36))


def sketch(c: Canvas) -> None:
    """Wavering strokes of a pen, circles, and single lines of every sort on an empty sheet."""
    for _ in range(c.count(2, 10)):
        a, angle, size, kind = c.place(), c.between(0, 6.3), c.scale(30, 500), c.pick("wwcdddsskg")
        pen, ink = c.scale(0.7, 5 if kind in "wc" else 10), c.between(0.3, 1)
        if kind == "w":
            along = np.arange(0, size, 4.0)
            aside = c.scale(0.7, 4) * c.waver(len(along), c.between(4, 14))
            c.curve([towards(towards(a, angle, t), angle + np.pi / 2, s) for t, s in zip(along, aside)], pen, ink)
        elif kind == "c":
            c.arc(a, c.scale(16, 120), pen, ink)
        elif kind in "kg":
            # Two lines that meet at a shallow corner, or that lie in line with a gap between them.
            c.line(a, towards(a, angle, size), pen, ink)
            other = angle + np.pi + (c.between(0.05, 0.5) if kind == "k" else 0)
            c.line(towards(a, other, 0 if kind == "k" else 2 * pen + c.scale(4, 30)), towards(a, other, 220), pen, ink)
        else:
            c.line(a, towards(a, angle, size + 8 * pen), pen, ink, c.pattern(pen) if kind == "d" else ())
    for _ in range(c.count(0, 3)):
        c.write(c.style(), c.place(), c.scale(8, 40), SIDE, c.count(1, 4))


def bars(c: Canvas) -> None:
    """Lines of all widths side by side, as on a test chart."""
    y, left, ink = c.between(10, 50), c.between(-20, 70), c.pick((1, 1, c.between(0.3, 1)))
    while y < SIDE:
        width = c.pick((c.scale(0.7, 48), c.scale(1, 6), c.between(15, 48)))
        if width < 5 and c.often(0.4):
            in_parts(c, left, SIDE - left, y + width / 2, width, ink)
        else:
            c.line((left, y + width / 2), (SIDE - left, y + width / 2), width, ink,
                   c.pattern(width) if width < 9 and c.often(0.6) else ())
        y += width + c.between(25, 70)


def broken_lines(c: Canvas) -> None:
    """Dotted and dashed lines, alone or side by side as the hidden edges of a hole, and a few that cross them."""
    y = c.between(5, 40)
    while y < SIDE:
        pen, left, right = c.scale(0.7, 4.5), c.between(-20, 120), SIDE - c.between(-20, 120)
        dashes, ink = c.pattern(pen), c.pick((1, 1, c.between(0.3, 1)))
        for _ in range(c.pick((1, 1, 1, 2))):
            c.line((left, y), (right, y), pen, ink, dashes)
            y += 2 * pen + c.scale(3, 20)
        y += c.between(12, 45)
    for x in c.rng.uniform(0, SIDE, c.count(0, 3)):
        c.line((x, 0), (x, SIDE), c.scale(0.7, 4))


def small_parts(c: Canvas) -> None:
    """Boxes, combs and circles on an empty sheet, which no letter stands beside."""
    pen = c.scale(0.8, 3)
    for row, column in np.ndindex(4, 4):
        x, y, (across, down) = 96 * column + 12, 96 * row + 12, c.rng.uniform(12 + 3 * pen, 70, 2)
        kind = c.pick("bbtc")
        if kind == "b":
            c.outline(corners_of((x, y, x + across, y + down)), pen)
        elif kind == "c":
            c.arc((x + 36, y + 36), c.between(20, 40), pen)
        else:
            for at in np.arange(x, x + 72, max(4, pen * c.between(2.5, 5))):
                c.line((at, y), (at, y + 8 + down / 4), pen)


def flow_chart(c: Canvas) -> None:
    """Kept out of training."""
    em = c.scale(8, 20)
    pen, style = pen_for(c, em), c.style()
    for y in np.arange(3 * em, SIDE, 7 * em):
        for x in np.arange(5 * em, SIDE, 11 * em):
            shape = c.pick(([(-4, 0), (0, -2.4), (4, 0), (0, 2.4)], [(-3.4, -2), (4.6, -2), (3.4, 2), (-4.6, 2)]))
            c.outline(np.array(shape) * em + (x, y), pen)
            c.write(style, (x - 2.5 * em, y + em / 3), em, 5 * em, 2, 0.5)
            c.line((x + 4 * em, y), (x + 7 * em, y), pen)
            arrowhead(c, (x + 7 * em, y), np.pi, em * 0.8)
