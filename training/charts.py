"""Scenes in which symbols lie on lines: plots and music."""
import numpy as np

from canvas import SIDE, Canvas, Point, corners_of, towards
from printed import pen_for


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


def brace(c: Canvas, x: float, top: float, height: float) -> None:
    """It swells and tapers, as letters do."""
    shares, reach = np.linspace(0, 1, 24), height * c.between(0.03, 0.08)
    spine = x - reach * (shares + c.between(0.15, 0.42) * np.sin(2 * np.pi * shares))
    half = reach * c.between(0.12, 0.3) * np.sin(np.pi * shares) ** 1.5 + 0.2
    for ys in (top + shares * height / 2, top + height - shares * height / 2):
        c.fill(np.vstack((np.c_[spine - half, ys], np.c_[spine + half, ys][::-1])))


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
