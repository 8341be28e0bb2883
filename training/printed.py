"""Scenes of type: pages, tables, forms, headlines and screens."""
import numpy as np

from canvas import FINE, SIDE, Box, Canvas, corners_of
from fonts import FORMATS, PER_FORMAT, WORDS_PER_STYLE


def pen_for(c: Canvas, em: float) -> float:
    return max(0.25, em * c.scale(0.025, 0.16))


def paragraph(c: Canvas, box: Box, em: float, light: bool = False) -> None:
    style, pitch, ink = c.style(), em * c.between(0.95, 1.7), c.pick((1, 1, 1, c.between(0.4, 1)))
    align, ragged, same = c.pick((0, 0, 0, 0.5, 1)), c.pick((0, 0.1, 0.7)), c.often(0.1)
    for y in np.arange(box[1] + em, box[3], pitch):
        x, room = box[0], (box[2] - box[0]) * (1 - ragged * c.between(0, 1))
        if same:
            x += c.write(style, (x, y), em, room, 1, ink=ink, light=light, word=0) + em / 3
        size = c.write(style, (x, y), em, room, align=align, ink=ink, light=light)
        if not light and not align and c.often(0.06):
            under = y + em * c.between(0.08, 0.3)
            c.line((x + size * c.pick((0, 0.3)), under), (x + size, under), pen_for(c, em), ink)
        elif not light and not align and ragged > 0.5 and c.often(0.3):
            pen = em * c.between(0.04, 0.12)
            c.line((x + size + em / 2, y), (box[2], y), pen, ink, c.pick(((), (pen, max(1.5, 2 * pen)))))


def rule(c: Canvas, a: tuple[float, float], b: tuple[float, float], pen: float, ink: float = 1) -> None:
    """Solid, broken or double."""
    c.line(a, b, pen, ink, c.pattern(pen) if c.often(0.2) else ())
    if c.often(0.15):
        apart, other = pen + c.between(1, 5), pen * c.pick((1, 1, 0.4))
        shift = np.array((0, apart) if a[1] == b[1] else (apart, 0))
        c.line(tuple(a + shift), tuple(b + shift), other, ink)
        if apart < pen + 2.5:
            c.note(tuple(a + shift / 2), tuple(b + shift / 2), apart + pen, sure=False)


def in_parts(c: Canvas, left: float, right: float, y: float, pen: float, ink: float = 1) -> None:
    """Rules in line, as under the headings of groups of columns. Each is far longer than a dash."""
    gap = max(3, 1.5 * pen) * c.scale(1, 4)
    while left < right - 20:
        end = min(left + c.between(80, 280), right)
        c.line((left, y), (end, y), pen, ink)
        left = end + gap


def tint(c: Canvas, box: Box) -> None:
    """The dots of a printed screen, or the grain of a dithered one."""
    y, x = np.mgrid[:int((box[3] - box[1]) * FINE / 2), :int((box[2] - box[0]) * FINE / 2)].astype(np.float32)
    angle, rate = c.pick((np.pi / 4, np.pi / 4, 0, c.between(0, 1.6))), np.pi / c.scale(2.2, 11)
    along, across = np.float32(rate * np.cos(angle)), np.float32(rate * np.sin(angle))
    screen = np.cos(along * x + across * y) + np.cos(along * y - across * x)
    dots = screen > c.between(-0.3, 1.6) + c.between(-0.8, 0.8) * x / (x.shape[1] + 1)
    c.paste(np.repeat(np.repeat(dots.astype(np.uint8) * 255, 2, 0), 2, 1), box[:2])


def table(c: Canvas, box: Box, em: float) -> None:
    pitch, pen, ink = em * c.scale(1.0, 2.6), pen_for(c, em), c.pick((1, 1, c.between(0.15, 1)))
    ys = np.arange(box[1], box[3] + 1, pitch)
    xs = box[0] + np.cumsum([0] + [em * c.scale(2, 11) for _ in range(30)])
    xs = xs[:max(2, int(np.searchsorted(xs, box[2])))]
    rows, columns, shaded = c.pick((1, 1, 1, 0.3, 0.1)), c.often(0.7), c.pick((0, 0, 0.15, 0.5))
    dashes = c.pattern(pen) if c.often(0.12) else ()
    tones = [c.pick((c.between(0.06, 0.45),) * 3 + (c.between(0.6, 1),)), c.between(0.04, 0.3)]
    grounds = [tones[row > 0] if c.often(0.4 if row == 0 else shaded) else 0 for row in range(len(ys))]
    for top, ground in zip(ys[:-1], grounds):
        first = xs[c.pick((0, 0, 0, c.count(0, len(xs) - 2)))] if ground < 0.5 else xs[0]
        if ground:
            c.block((first, top, xs[-1], top + pitch), ground)
    is_white = shaded > 0.3 and c.often(0.25)
    if is_white:
        c.block((xs[0], ys[0], xs[-1], ys[-1]), tones[0])
        grounds, ink, pen = [tones[0]] * len(ys), 0, 1.5 * pen
    else:
        ink = max(ink, max(tone for tone in (0, *grounds) if tone < 0.5) + 0.15)
    merged = c.pick((0, 0, 0.5))
    for row, y in enumerate(ys):
        is_outer = row in (0, 1, len(ys) - 1)
        if is_outer or c.often(rows):
            first = xs[1] if not is_outer and len(xs) > 2 and c.often(merged) else xs[0]
            if first > xs[0]:
                c.write(c.style(), (xs[0], y + em * c.between(0, 0.8)), em, first - xs[0] - c.between(2, 8), 1, 1)
            width = pen * (c.pick((1, 1, 2.5)) if is_outer else 1)
            if not (columns or is_white) and c.often(0.3):
                in_parts(c, first, xs[-1], y, width, ink)
            else:
                c.line((first, y), (xs[-1], y), width, ink, dashes, is_white)
    for x in xs if columns else xs[[0, -1]] if c.often(0.3) else xs[:0]:
        top = ys[c.pick((0, 0, 0, min(1, len(ys) - 1)))]
        c.line((x, top), (x, ys[-1]), pen * c.pick((1, 1, 1, 1, 2)), ink, dashes, is_white)
    for x in xs if columns and not is_white and c.often(0.08) else xs[:0]:
        # Wear has nicked the rules.
        for y in ys[0] + np.cumsum(c.rng.uniform(5, 35, 30)):
            c.bar((x, y), (x, y + c.between(1, 4)), 2 * pen + 1, 0)
    figures, words, pad = c.style("figures"), c.style(), em * c.scale(0.08, 0.6)
    for left, right in zip(xs[:-1], xs[1:]):
        style, count, align = c.pick(((figures, 1, 1), (figures, 1, 1), (figures, 1, 0.5), (words, 3, 0),
                                      (words, 1, 0)))
        kinds, filled = c.pick((1, 3, 0, 0, 0)), c.pick((1, 1, 0.5))
        first_word = c.count(0, 50)
        if style is figures and c.often(0.6):
            # One format for a whole column, so that its commas and ones stand in line.
            kinds, first_word = PER_FORMAT, WORDS_PER_STYLE + PER_FORMAT * c.count(0, len(FORMATS) - 1)
        for y, ground in zip(ys[1:], grounds):
            if c.often(filled) and not (merged and left == xs[0]):
                c.write(style, (left + pad, y - (pitch - 0.72 * em) / 2), em, right - left - 2 * pad, count, align,
                        light=ground > 0.5, word=first_word + c.count(0, kinds - 1) if kinds else -1)


def page(c: Canvas) -> None:
    em, top = c.scale(6, 34), c.between(-20, 30)
    while top < SIDE:
        left, right, bottom = c.between(-30, 60), SIDE - c.between(-30, 60), top + em * c.scale(2.5, 22)
        part, box = c.pick("pppptttcbhs"), (left, top, right, bottom)
        if part == "t":
            table(c, box, em)
        elif part == "c":
            middle, gutter = c.between(120, 260), em * c.between(0.15, 1.2)
            paragraph(c, (left, top, middle - gutter, bottom), em)
            paragraph(c, (middle + gutter, top, right, bottom), em)
            if c.often(0.7):
                rule(c, (middle, top), (middle, bottom), pen_for(c, em))
        elif part == "b":
            pen, pad = pen_for(c, em) * c.pick((1, 2)), em * c.scale(0.15, 1)
            c.outline(corners_of(box), pen, 1, c.pattern(pen) if c.often(0.6) else ())
            paragraph(c, (left + pad + pen, top + pad, right - pad - pen, bottom - pad - pen), em)
        elif part in "hs":
            tone = c.between(0.05, 1)
            tint(c, box) if part == "h" else c.block(box, tone)
            if c.often(0.5):
                c.outline(corners_of(box), pen_for(c, em))
            if c.often(0.7):
                paragraph(c, (left + em / 2, top + c.between(0, em), right, bottom), em, part == "s" and tone > 0.5)
            else:
                c.plain(box)
        else:
            paragraph(c, box, em * c.pick((1, 1, 1.5)))
        top = bottom + em * c.between(0.3, 1.5)
        if c.often(0.4):
            rule(c, (left, top), (c.pick((right, SIDE / 2)), top), pen_for(c, em) * c.pick((1, 1, 3)))
            top += em * c.between(0.2, 1) + 4
    if c.often(0.1):
        pen = c.count(1, 4)
        c.outline(np.add(corners_of((0, 0, SIDE - pen, SIDE - pen)), (pen - 1) / 2), pen)


def coupons(c: Canvas) -> None:
    """Frames, mostly broken, with print close inside them."""
    em, top = c.scale(9, 30), c.between(5, 30)
    while top < SIDE:
        pen, left, bottom = em * c.scale(0.05, 0.2), c.between(5, 40), top + c.between(70, 200)
        dashes, pad = c.pattern(pen) if c.often(0.8) else (), pen / 2 + c.scale(1.5, 8)
        middle, gap = c.between(120, 260), max(dashes[1::2], default=4) * c.between(1.5, 3) + pen
        for first, last in c.pick(([(left, SIDE - left)], [(left, middle - gap), (middle + gap, SIDE - left)])):
            c.outline(corners_of((first, top, last, bottom)), pen, 1, dashes)
            paragraph(c, (first + pad, top + pad - 0.2 * em, last - pad, bottom - pad), em)
        top = bottom + c.between(12, 30)


def bands(c: Canvas) -> None:
    """Tints, and dark bands with pale print close to their borders."""
    em, top = c.scale(8, 28), c.between(0, 60)
    while top < SIDE:
        box = c.between(-20, 50), top, SIDE - c.between(-20, 50), top + em * c.scale(1.3, 10)
        if c.often(0.5):
            tint(c, box)
        else:
            c.block(box, c.between(0.55, 1))
            paragraph(c, (box[0] + em / 2, top + em * c.between(0, 0.8), box[2],
                          min(box[3], top + em * c.between(2, 9))),
                      em, light=True)
            for x in c.rng.uniform(30, SIDE - 30, c.pick((0, 0, 1, 3))) if box[3] > top + 30 else ():
                c.line((x, top), (x, box[3]), c.scale(1, 7), 0, light=True)
        top = box[3] + c.between(10, 70)


def ruled(c: Canvas) -> None:
    """Writing paper, whose rules run to its sides."""
    pen, ink, pitch = c.scale(0.7, 3.5), c.scale(0.2, 0.8), c.scale(14, 60)
    for y in np.arange(c.between(0, pitch), SIDE, pitch):
        c.line((-5, y), (SIDE + 5, y), pen, ink)
        if c.often(0.3):
            c.write(c.style(), (c.between(0, 200), y - pen), 0.7 * pitch, SIDE, c.count(1, 5))


def fine_print(c: Canvas) -> None:
    """The title block of a drawing at a low resolution: cells with a few words, barely legible."""
    em, y, style = c.scale(3.5, 8), c.between(0, 20), c.style(c.pick(("capitals", "capitals", "")))
    pen, ink, pitch = c.scale(0.25, 1.2), c.pick((1, c.between(0.4, 1))), c.between(1.1, 1.5)
    while y < SIDE:
        x, height = c.between(-20, 20), em * c.scale(1.6, 9)
        c.line((0, y), (SIDE, y), pen)
        while x < SIDE:
            width = em * c.scale(5, 30)
            c.line((x, y), (x, y + height), pen)
            for row in np.arange(y + 1.2 * em, y + height - 0.3 * em, pitch * em)[:c.pick((0, 1, 1, 2, 9))]:
                c.write(style, (x + em / 2, row), em, width - em, c.count(1, 4), ink=ink)
            x += width
        y += height


def panels(c: Canvas) -> None:
    """Pale lines on a dark field, which lies on a pale ground."""
    box = c.between(-30, 90), c.between(-30, 110), SIDE - c.between(-30, 90), SIDE - c.between(-30, 110)
    c.block(box, c.between(0.35, 1))
    for _ in range(c.count(1, 4)):
        x, y = c.between(box[0] + 25, box[2] - 25), c.between(box[1] + 25, box[3] - 25)
        start, end = c.pick((((x, box[1]), (x, box[3])), ((box[0], y), (box[2], y))))
        c.line(start, end, c.scale(1, 9), 0, light=True)


def prose(c: Canvas) -> None:
    box = c.between(-20, 60), c.between(-20, 40), SIDE + 20, SIDE - c.between(-20, 80)
    paragraph(c, box, c.pick((c.scale(5, 44), c.between(16, 36))))


def ledger(c: Canvas) -> None:
    table(c, (c.between(-20, 40), c.between(-20, 40), SIDE + 40, SIDE - c.between(-20, 60)), c.scale(4, 34))


def headlines(c: Canvas) -> None:
    y, is_light = 0.0, c.often(0.2)
    if is_light:
        c.block((0, c.between(0, 30), SIDE, SIDE - c.between(0, 30)), c.between(0.6, 1))
    while y < SIDE:
        em, style = c.scale(20, 110), c.style(c.pick(("capitals", "capitals", "")))
        pitch = em * c.between(0.8 if style.alphabet == "capitals" else 1, 1.2)
        for _ in range(c.count(1, 7)):
            y += pitch
            c.write(style, (12, y), em, SIDE, light=is_light)
        y += em * 0.4
        if c.often(0.5):
            c.line((12, y), (SIDE - 12, y), c.scale(0.7, 7), 0 if is_light else 1, light=is_light)


def puzzle(c: Canvas) -> None:
    """A grid of squares with a figure in some, among columns of print."""
    cell, left, top = c.between(18, 62), c.between(-40, 70), c.between(-40, 90)
    pen, ink, style = cell * c.scale(0.012, 0.05), c.between(0.35, 1), c.style("figures")
    bold, is_shaded = pen * c.between(1, 4), c.often(0.3)
    paragraph(c, (0, -20, SIDE, top - c.between(5, 25)), cell * c.between(0.25, 0.6))
    for row, column in np.ndindex(9, 9):
        x, y = left + column * cell, top + row * cell
        if is_shaded and (row // 3 + column // 3) % 2:
            c.block((x, y, x + cell, y + cell), 0.3 * ink)
        if c.often(0.4):
            c.write(style, (x + 0.3 * cell, y + 0.78 * cell), 0.75 * cell, 0.42 * cell, 1)
    for k in (1, 2, 4, 5, 7, 8, 0, 3, 6, 9):
        width, level = (pen, ink) if k % 3 else (bold, 1)
        c.line((left, top + k * cell), (left + 9 * cell, top + k * cell), width, level)
        c.line((left + k * cell, top), (left + k * cell, top + 9 * cell), width, level)


def screen(c: Canvas) -> None:
    """Bars, lists with pale dividers, and buttons, on whole pixels."""
    em, y, style, ink = c.scale(10, 26), 0, c.style(), c.scale(0.035, 0.3)
    left, pen = c.count(0, 24), c.pick((1, 1, 1, 2))
    while y < SIDE:
        height, part = int(em * c.between(1.4, 4)), c.pick("lllbfp")
        box = (left, y + c.count(2, 14), SIDE - left, y + height)
        if part == "b":
            tone = c.between(0.05, 0.95)
            c.block((-0.5, y - 0.5, SIDE, y + height - 0.5), tone)
            place = left, y + c.between(em, height - 0.3 * em)
            end = left + c.write(style, place, em, SIDE, c.count(0, 9), light=tone > 0.5)
            if end < SIDE / 2:
                c.plain((end, y, SIDE, y + height))
        elif part == "f":
            field = (left, y + 3, c.count(90, SIDE - left), y + height - 2)
            c.outline(corners_of(field), pen, c.pick((ink, 0.5)))
            c.write(style, (left + 8, y + height / 2 + em / 3), em, field[2] - left - 12, 3)
        elif part == "p":
            height *= 2
            paragraph(c, (*box[:3], y + height - c.count(4, 16)), em)
        for _ in range(c.count(1, 5) if part == "l" else 0):
            c.write(style, (left + 8, y + height / 2 + em / 3), em, SIDE, c.count(1, 5))
            y += height
            c.line((left, y), (SIDE - left, y), pen, ink)
        y += height if part != "l" else 2
